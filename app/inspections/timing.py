"""Which times an observation can have. Free of the database, so that `assess` starts quickly."""

from datetime import date, datetime, timedelta

from app.core.clock import local_day

# House rule: a clock this close is taken as right.
CLOCK_TOLERANCE = timedelta(minutes=10)


def time_fault(instant: datetime, first_installed: date, timezone: str, now: datetime) -> str | None:
    if instant > now + CLOCK_TOLERANCE:
        return f"{instant:%Y-%m-%d %H:%M} UTC is in the future."
    if local_day(instant, timezone) < first_installed:
        return f"This is before the bearing was installed, on {first_installed}."
    return None
