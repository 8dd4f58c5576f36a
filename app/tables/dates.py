"""Dates and times as people and spreadsheets write them."""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from app.tables.problems import BadCell, quoted

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    name[:length]: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for length in (3, 4, len(name))
}
_FILLER = re.compile(r"\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|of|at)\b|(?<=\d)(?:st|nd|rd|th)\b")
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d[\d:.+Z-]*)?|\d{8}(?:T\d{4}[\d+Z-]*)?")
_CLOCK = (
    r"(?P<hour>\d{1,2})"
    r"(?:[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,](?P<fraction>\d+))?)?|(?= ?[ap]\.?m))"
    r" ?(?:(?P<half>[ap])\.?m\.?)?"
    r" ?(?P<zone>[a-z]{1,5})? ?(?:(?P<sign>[+-])(?P<hours>\d{1,2})(?::?(?P<minutes>[0-5]\d))?)?"
)
_CLOCK_ALONE = re.compile(_CLOCK)
_CLOCK_AT_END = re.compile(rf"(?:[ ,]+|(?<=\d)t){_CLOCK}\Z")
_THREE_NUMBERS = re.compile(r"(\d{1,2}) ?[-/. ] ?(\d{1,2}) ?[-/. ] ?(?:\d{4}|\d\d)(?!\d)")
_SERIAL = re.compile(r"\d{5}(?:[.,]\d+)?")
_EXCEL_EPOCH = datetime.fromisoformat("1899-12-30")
# 1927 to 2119. Anything smaller is more likely a year, or a number in the wrong column.
_SERIALS = (10_000, 80_000)
_LONGEST = 80


def parse_moment(text: str, date_order: Callable[[str], str], this_year: int) -> datetime:
    """Midnight if the text has no time, and without a zone if it names none.

    `date_order(text)` gives "dmy" or "mdy", and is asked only if the text can be read both ways.
    """
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    if _SERIAL.fullmatch(text):
        return from_serial(float(text.replace(",", ".")))
    plain = _tidy(text) if len(text) <= _LONGEST else ""
    clock = _CLOCK_AT_END.search(plain)
    try:
        day = _day(plain[: clock.start()] if clock else plain, lambda: date_order(text), this_year)
        return datetime.combine(day, _time(clock) if clock else time.min)
    except (ValueError, KeyError):
        raise BadCell(f"{quoted(text)} is not a date. Write it like 2024-01-31 or 31 Jan 2024.") from None


def parse_time(text: str) -> time:
    if clock := _CLOCK_ALONE.fullmatch(_tidy(text)):
        with suppress(ValueError):
            return _time(clock)
    raise BadCell(f"{quoted(text)} is not a time of day. Write it like 06:30.")


def from_serial(days: float) -> datetime:
    """A spreadsheet's count of days, to the nearest second."""
    if not _SERIALS[0] <= days <= _SERIALS[1]:
        raise BadCell(f"{quoted(days)} is not a date. Give the day and month too, like 2024-01-31.")
    return _EXCEL_EPOCH + timedelta(seconds=round(days * 86_400))


def order_shown(text: str) -> str | None:
    """The order of day and month that this date proves its writer to use, if it proves one."""
    if match := _THREE_NUMBERS.match(_FILLER.sub("", _tidy(text)).lstrip(" ,")):
        first, second = int(match[1]), int(match[2])
        return "dmy" if second <= 12 < first <= 31 else "mdy" if first <= 12 < second <= 31 else None
    return None


def _tidy(text: str) -> str:
    return " ".join(re.sub("[−–—‐‑]", "-", text).lower().removeprefix("'").split())


def _day(text: str, date_order: Callable[[], str], this_year: int) -> date:
    first, second, third = re.findall(r"\d+|[^\W\d]+", _FILLER.sub(" ", text))
    if len(first) == 4 and first.isdigit():
        return date(int(first), _MONTHS.get(second) or int(second), int(third))
    if first.isalpha():
        month, day = _MONTHS[first], int(second)
    elif second.isalpha():
        month, day = _MONTHS[second], int(first)
    else:
        month, day = sorted((int(first), int(second)))
        if 0 < month < day <= 12 and (date_order() == "dmy") != (day == int(first)):
            month, day = day, month
    return date(_year(third, this_year), month, day)


def _year(text: str, this_year: int) -> int:
    """Two digits are the latest such year up to next year, since these files record the past."""
    if len(text) not in (2, 4):
        raise ValueError(text)
    return int(text) if len(text) == 4 else this_year + 1 - (this_year + 1 - int(text)) % 100


def _time(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(hour)
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    microsecond = int((clock["fraction"] or "0").ljust(6, "0")[:6])
    return time(hour, int(clock["minute"] or 0), int(clock["second"] or 0), microsecond, _zone(clock))


def _zone(clock: re.Match[str]) -> tzinfo | None:
    if clock["zone"] not in (None, "z", "utc", "gmt", "h", "hrs"):
        raise BadCell(
            f"{clock['zone'].upper()} can stand for more than one time zone. Write an offset such as "
            "+05:30, or leave it out for the bridge's own time."
        )
    if clock["sign"]:
        offset = timedelta(hours=int(clock["hours"]), minutes=int(clock["minutes"] or 0))
        return timezone(-offset if clock["sign"] == "-" else offset)
    return UTC if clock["zone"] in ("z", "utc", "gmt") else None
