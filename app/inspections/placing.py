"""Finding the unit that an observation is about, and a time for it that can be true."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from typing import Any

import sqlalchemy as sa
from marshmallow import ValidationError
from sqlalchemy.orm import Session

from app.core.clock import as_utc, local_day
from app.register.models import Position, Support, Unit

# House rule: a clock this close is taken as right.
CLOCK_TOLERANCE = timedelta(minutes=10)

_PLACES = (
    sa.select(
        Position.id,
        Support.name,
        Position.name,
        Position.label_code,
        Position.retired_at,
        Unit.installed,
        Unit.id,
        Unit.removed_at,
    )
    .join(Support, Support.id == Position.support_id)
    .join(Unit, Unit.position_id == Position.id)
    .where(Position.bridge_id == sa.bindparam("bridge_id"))
    .order_by(Unit.id)
)


@dataclass(slots=True)
class Place:
    position_id: int
    support: str
    bearing: str
    label_code: str
    retired_at: datetime | None
    first_installed: date
    # Oldest first: each unit's id, and when it was taken out.
    units: list[tuple[int, datetime | None]] = field(default_factory=list)

    def unit_at(self, instant: datetime) -> int:
        return unit_in_place(self.units, instant)


def unit_in_place(units: Sequence[tuple[int, datetime | None]], instant: datetime) -> int:
    return next(unit_id for unit_id, removed_at in units if removed_at is None or instant < removed_at)


class Places:
    """The positions of one bridge."""

    def __init__(self, session: Session, bridge_id: int) -> None:
        by_id: dict[int, Place] = {}
        for row in session.connection().execute(_PLACES, {"bridge_id": bridge_id}):
            place = by_id.get(row[0]) or by_id.setdefault(row[0], Place(*row[:6]))
            place.units.append((row[6], row[7]))
        self._by_name = {(place.support, place.bearing): place for place in by_id.values()}
        self._by_label = {place.label_code: place for place in by_id.values()}

    def find(self, observation: Mapping[str, Any]) -> Place:
        support, bearing = observation["support"], observation["bearing"]
        place = self._by_label.get(observation.get("label_code") or "") or self._by_name.get(
            (support, bearing)
        )
        if place:
            return place
        if all(known != support for known, _ in self._by_name):
            raise ValidationError({"support": [f"This bridge has no support {support}."]})
        raise ValidationError({"bearing": [f"Support {support} has no bearing {bearing}."]})


def clock_error(sent_at: datetime | None, now: datetime) -> timedelta | None:
    """How far the device's clock is behind: zero if it is right, None if it did not say."""
    if sent_at is None:
        return None
    behind = now - as_utc(sent_at, "UTC")
    return behind if abs(behind) > CLOCK_TOLERANCE else timedelta(0)


def true_time(
    claimed: datetime, place: Place, timezone: str, now: datetime, behind: timedelta | None = None
) -> datetime:
    """The instant to store. A device that reports its clock is corrected; other senders are refused."""
    claimed = as_utc(claimed, timezone)
    fault = _fault(claimed, place, timezone, now)
    if behind is None:
        if fault:
            raise ValidationError({"observed_at": [fault]})
        return claimed
    # The clock may have gone wrong, or been put right, between the reading and the sending.
    corrected = claimed + behind
    if not _fault(corrected, place, timezone, now):
        return corrected
    return now.astimezone(UTC) if fault else claimed


def check_in_service(place: Place, observed_at: datetime, bridge_retired_at: datetime | None) -> None:
    if bridge_retired_at and observed_at > bridge_retired_at:
        raise ValidationError({"bearing": ["Its bridge has been retired. An engineer can bring it back."]})
    if place.retired_at and observed_at > place.retired_at:
        message = (
            f"Bearing {place.support} / {place.bearing} has been retired. An engineer can bring it back."
        )
        raise ValidationError({"bearing": [message]})


def _fault(instant: datetime, place: Place, timezone: str, now: datetime) -> str | None:
    if instant > now + CLOCK_TOLERANCE:
        return f"{instant:%Y-%m-%d %H:%M} UTC is in the future."
    if local_day(instant, timezone) < place.first_installed:
        return f"This is before the bearing was installed, on {place.first_installed}."
    return None
