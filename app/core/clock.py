"""The one place that reads the clock, and the step between UTC and a bridge's own time."""

from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo


def now() -> datetime:
    return datetime.now(UTC)


def local_day(instant: datetime, timezone: str) -> date:
    return instant.astimezone(ZoneInfo(timezone)).date()


def start_of_day(day: date, timezone: str) -> datetime:
    return as_utc(datetime.combine(day, time.min), timezone)


def as_utc(moment: datetime, timezone: str) -> datetime:
    """A time with no zone of its own is the bridge's time."""
    return (moment if moment.tzinfo else moment.replace(tzinfo=ZoneInfo(timezone))).astimezone(UTC)
