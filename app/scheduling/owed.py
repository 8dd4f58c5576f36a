"""What each unit owes, worked out from its dates. Nothing here writes."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy.orm import Session

from analytics import schedule
from analytics.bearing import Bearing
from analytics.thresholds import ScheduleThresholds
from analytics.vocabulary import DutyKind, Fixity
from app.core.clock import local_day, start_of_day
from app.inspections.models import UnitState
from app.register.models import Bridge, Unit
from app.scheduling.models import EventBridge, Service, UnusualEvent

_IDS: sa.BindParameter[list[int]] = sa.bindparam("ids", expanding=True)
_BRIDGES = sa.select(Bridge).where(Bridge.id.in_(_IDS), Bridge.retired_at.is_(None))
_UNITS = (
    sa.select(
        *(Unit.id, Unit.bridge_id, Unit.installed, Unit.registered),
        *(Unit.type, Unit.fixity, Unit.sliding_material, Unit.oil_bath),
        *(UnitState.last_routine_on, UnitState.last_special_at),
        *(UnitState.last_winter_on, UnitState.last_summer_on, UnitState.monitored_since),
    )
    .join(Unit, Unit.id == UnitState.unit_id)
    .where(UnitState.bridge_id.in_(_IDS))
)
_SERVICES = (
    sa.select(Service.bridge_id, Service.unit_id, Service.kind, sa.func.max(Service.day))
    .where(Service.bridge_id.in_(_IDS))
    .group_by(Service.bridge_id, Service.unit_id, Service.kind)
)
_EVENTS = (
    sa.select(
        EventBridge.bridge_id,
        EventBridge.unit_ids,
        UnusualEvent.id,
        UnusualEvent.day,
        UnusualEvent.recorded_at,
    )
    .join(UnusualEvent, UnusualEvent.id == EventBridge.event_id)
    .where(EventBridge.bridge_id.in_(_IDS), EventBridge.waived_reason.is_(None))
)


class Owed(NamedTuple):
    kind: DutyKind
    due: date
    # None for the special inspection of a bridge whose bearings are not registered.
    unit: Any
    event_id: int | None = None
    missed: date | None = None


@dataclass(slots=True)
class Facts:
    """All that one bridge's schedule depends on."""

    bridge: Bridge
    units: list[Any] = field(default_factory=list)
    events: list[Any] = field(default_factory=list)
    last_service: dict[tuple[int, str], date] = field(default_factory=dict)


def load_facts(session: Session, bridge_ids: Collection[int]) -> list[Facts]:
    """Retired bridges are left out."""
    wanted, connection = {"ids": list(bridge_ids)}, session.connection()
    facts = {bridge.id: Facts(bridge) for bridge in session.scalars(_BRIDGES, wanted)}
    wanted = {"ids": list(facts)}
    for unit in connection.execute(_UNITS, wanted):
        facts[unit.bridge_id].units.append(unit)
    for event in connection.execute(_EVENTS, wanted):
        facts[event.bridge_id].events.append(event)
    for bridge_id, unit_id, kind, day in connection.execute(_SERVICES, wanted):
        facts[bridge_id].last_service[unit_id, kind] = day
    return list(facts.values())


def owed_on(facts: Facts, today: date, house: ScheduleThresholds) -> Iterator[Owed]:
    """The next duty of each kind for each unit."""
    bridge = facts.bridge
    regime, seasons = bridge.regime, season_months(bridge)
    for unit in facts.units:
        routine = schedule.next_routine(
            unit.installed,
            regime,
            last_visit=unit.last_routine_on,
            registered=unit.registered,
            early_days=house.early_days,
        )
        yield Owed(DutyKind.ROUTINE, routine, unit)
        if unit.fixity != Fixity.FIXED:
            for kind, last in (
                (DutyKind.WINTER, unit.last_winter_on),
                (DutyKind.SUMMER, unit.last_summer_on),
            ):
                due, missed = schedule.next_season(
                    unit.installed,
                    regime,
                    seasons[kind],
                    last_reading=last,
                    registered=unit.registered,
                    today=today,
                )
                yield Owed(kind, due, unit, missed=missed)
        if unit.monitored_since:
            yield Owed(DutyKind.FOLLOW_UP, unit.monitored_since + timedelta(days=house.follow_up_days), unit)
        for kind, years in service_years(unit, bridge).items():
            last = facts.last_service.get((unit.id, kind))
            due = schedule.next_service(unit.installed, years, last_service=last, registered=unit.registered)
            yield Owed(kind, due, unit)
    for event in facts.events:
        due = event.day + timedelta(days=house.special_days)
        units = [unit for unit in facts.units if _awaits_special(unit, event, bridge.timezone)]
        for unit in units if facts.units or event.unit_ids else [None]:
            yield Owed(DutyKind.SPECIAL, due, unit, event.id)


def season_months(bridge: Bridge) -> dict[DutyKind, int]:
    return dict(zip((DutyKind.WINTER, DutyKind.SUMMER), bridge.peak_months, strict=True))


def service_years(unit: Any, bridge: Bridge) -> dict[DutyKind, int]:
    bearing = Bearing(
        type=unit.type, fixity=unit.fixity, installed=unit.installed, sliding_material=unit.sliding_material
    )
    years = {}
    if bearing.needs_greasing:
        years[DutyKind.GREASING] = schedule.greasing_years(long_welded_rail=bool(bridge.long_welded_rail))
    if unit.oil_bath:
        years[DutyKind.OIL_CHANGE] = schedule.OIL_BATH_YEARS
    return years


def grouped(owed: Iterator[Owed], today: date) -> list[list[Owed]]:
    """One group for each kind and date. All that is overdue of a kind is one visit, so it is one group."""
    groups: dict[tuple[str, int | None, date | None], list[Owed]] = defaultdict(list)
    for each in owed:
        groups[each.kind, each.event_id, None if each.due < today else each.due].append(each)
    return list(groups.values())


def _awaits_special(unit: Any, event: Any, timezone: str) -> bool:
    if unit.installed > event.day or (event.unit_ids and unit.id not in event.unit_ids):
        return False
    if unit.last_routine_on and unit.last_routine_on > event.day:
        return False
    # A morning's visit says nothing of an aftershock that was entered that afternoon.
    is_same_day = local_day(event.recorded_at, timezone) == event.day
    happened_by = event.recorded_at if is_same_day else start_of_day(event.day, timezone)
    return unit.last_special_at is None or bool(unit.last_special_at < happened_by)
