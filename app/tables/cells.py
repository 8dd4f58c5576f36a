"""From a cell to a value that its schema field accepts."""

import json
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import MAXYEAR, UTC, date, datetime, time, timedelta
from typing import Any

from marshmallow import ValidationError, fields

from app.core import clock
from app.core.errors import flat_errors
from app.tables.columns import Column, key_of
from app.tables.conventions import Conventions
from app.tables.dates import from_serial, parse_moment, parse_time
from app.tables.error_cells import ERROR_TEXT
from app.tables.formulas import unguarded
from app.tables.measures import conversion_to
from app.tables.numerals import parse_number, split_unit
from app.tables.problems import BadCell, quoted

Parser = Callable[[Any], Any]

# With the spaces that are invisible, and the mark that joining two files leaves in the middle.
SPACES = " \t\r\n\v\f\u00a0\u2007\u2009\u202f\u3000\u200b\u200e\u200f\u2060\ufeff\x1a"
_NOT_RECORDED = frozenset(("-", "--", "–", "—", "n/a", "na", "nan", "n.a.", "#n/a", "null", "not recorded"))
_YES_NO = dict.fromkeys(("yes", "y", "true", "t", "1"), True) | dict.fromkeys(
    ("no", "n", "false", "f", "0"), False
)
_MOST_REMEMBERED = 30_000
# People wrap a long name inside its cell.
_LINE_BREAK = re.compile(r" *[\t\r\n]\s*")


@dataclass(frozen=True, slots=True)
class Fault:
    message: str


class Cells(dict[Any, Any]):
    """`cells[cell]` is its value, None for a blank, or a Fault.

    Columns repeat themselves, so each distinct cell is read once and the rest cost a look-up.
    """

    def __init__(self, column: Column, unit: str, conventions: Conventions, *, is_guarded: bool) -> None:
        self.has_faults = False
        self._field = column.field
        self._is_converted = bool((given := conversion_to(column.unit, unit)) and given.factor != 1)
        self._is_text = isinstance(column.field, fields.String) and "choices" not in column.field.metadata
        self._parse = (
            _text_parser(column, is_guarded) if self._is_text else _typed_parser(column, unit, conventions)
        )

    def __missing__(self, cell: Any) -> Any:
        if len(self) >= _MOST_REMEMBERED:
            self.clear()
        try:
            value = self._value(cell)
        except BadCell as error:
            value, self.has_faults = Fault(str(error)), True
        except ValidationError as error:
            faults = (f"{name}: {text}" if name else text for name, text in flat_errors(error.messages))
            written = [f"The cell holds {quoted(cell)}."] * self._is_converted
            value, self.has_faults = Fault(" ".join([*faults, *written])), True
        self[cell] = value
        return value

    def _value(self, cell: Any) -> Any:
        if isinstance(cell, str):
            cell = cell.strip(SPACES)
            if not self._is_text and cell.lower() in _NOT_RECORDED:
                cell = ""
            elif ERROR_TEXT.fullmatch(cell) and (self._field.required or not self._is_text):
                raise BadCell(f"The spreadsheet's formula gave no value here, only {cell}.")
        value = "" if cell == "" else self._parse(cell)
        if value == "":
            if self._field.required:
                raise self._field.make_error("required")
            return None
        for check in self._field.validators:
            check(value)
        return value


def as_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell if isinstance(cell, str) else str(cell.isoformat())


def _text_parser(column: Column, is_guarded: bool) -> Parser:
    is_one_line = column.field.metadata.get("widget") != "lines"

    def parse(cell: Any) -> str:
        text = as_text(cell).replace("\r\n", "\n")
        text = (unguarded(text) if is_guarded else text).strip()
        return _LINE_BREAK.sub(" ", text) if is_one_line else text

    return parse


def _typed_parser(column: Column, unit: str, conventions: Conventions) -> Parser:
    match column.field:
        case fields.Integer():
            return _whole_parser(column, _number_parser(column, unit, conventions))
        case fields.Number():
            return _number_parser(column, unit, conventions)
        case fields.Boolean():
            return _word_parser(_YES_NO, "yes or no")
        case fields.Time():
            return _time_of_day
        case fields.Date():
            moment = _moment_parser(unit, conventions)
            return lambda cell: moment(cell).date()
        case fields.DateTime():
            return _moment_parser(unit, conventions)
        case fields.Dict():
            return _json_object
    choices = column.field.metadata["choices"]
    words = {key_of(word): code for word, code in column.spellings.items()}
    words |= {key_of(word): code for code, label in choices.items() for word in (label, code)}
    return _word_parser(words, f"one of {', '.join(choices)}")


def _word_parser(words: dict[str, Any], expected: str) -> Parser:
    def parse(cell: Any) -> Any:
        text = unicodedata.normalize("NFKC", as_text(cell))
        # Punctuation can carry a meaning of its own, as in "-1" or "no?".
        value = None if text.startswith("-") or "?" in text else words.get(key_of(text))
        if value is None:
            raise BadCell(f"{quoted(cell)} is not {expected}.")
        return value

    return parse


def _number_parser(column: Column, unit: str, conventions: Conventions) -> Parser:
    heading_conversion = conversion_to(column.unit, unit or column.unit)

    def parse(cell: Any) -> float:
        conversion = heading_conversion
        if isinstance(cell, str):
            if not cell[-1].isdigit():
                text, written = split_unit(cell)
                if written and (own := conversion_to(column.unit, written)):
                    cell, conversion = text, own
            cell = parse_number(cell, conventions.decimal_mark)
        elif not isinstance(cell, float):
            raise BadCell(f"The spreadsheet holds this as a date or time, {cell}, and it must be a number.")
        is_converted = conversion and conversion.factor != 1
        return conversion.to_si(cell) if conversion and is_converted else float(cell)

    return parse


def _whole_parser(column: Column, number: Parser) -> Parser:
    labels = column.field.metadata.get("choices", {})
    named = {key_of(label)[:size]: value for value, label in labels.items() for size in (3, None)}

    def parse(cell: Any) -> int:
        value = float(named.get(key_of(as_text(cell))) or number(cell))
        if not value.is_integer():
            raise BadCell(f"{quoted(cell)} is not a whole number.")
        return int(value)

    return parse


def _moment_parser(hint: str, conventions: Conventions) -> Parser:
    this_year, in_utc = clock.now().year, hint.casefold() in ("utc", "gmt")

    def parse(cell: Any) -> datetime:
        if isinstance(cell, str):
            moment = parse_moment(cell, conventions.date_order, this_year)
        elif isinstance(cell, float):
            moment = from_serial(cell)
        elif isinstance(cell, datetime):
            # A spreadsheet keeps a time as a fraction of a day, which can fall a hair short.
            moment = (cell + timedelta(seconds=0.5 * (cell.year < MAXYEAR))).replace(microsecond=0)
        elif isinstance(cell, date):
            moment = datetime.combine(cell, time.min)
        else:
            raise BadCell(f"{quoted(cell)} is a time with no date.")
        return moment.replace(tzinfo=UTC) if in_utc and moment.tzinfo is None else moment

    return parse


def _time_of_day(cell: Any) -> time:
    if isinstance(cell, datetime):
        return cell.time()
    return cell if isinstance(cell, time) else parse_time(as_text(cell))


def _json_object(cell: Any) -> dict[str, Any]:
    try:
        value = json.loads(as_text(cell))
    except (ValueError, RecursionError):
        value = None
    if not isinstance(value, dict):
        raise BadCell(f'{quoted(cell)} is not a JSON object, such as {{"question": "answer"}}.')
    return value
