"""The columns that a table may have, and matching a file's headings to them."""

import dataclasses
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any

from marshmallow import Schema, fields

from app.core.errors import Refused
from app.tables.measures import conversion_to, unit_named, units_for
from app.tables.options import IGNORE
from app.tables.problems import printable, quoted

# Joined to the date beside it, where a file keeps the two apart.
TIME_OF_DAY = "time_of_day"
_TIME_HEADINGS = ("time", "timeofday", "hour", "localtime")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]][\s*:]*", re.DOTALL)
_WORDS = re.compile(r"[°º˚]\s*[cf]?|[℃℉]|[^\W_]+", re.IGNORECASE)
_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Column:
    """`field` gives its type, unit, limits and messages."""

    name: str
    field: fields.Field[Any]
    synonyms: Sequence[str] = ()
    # Other words for the choices of a choice field.
    spellings: Mapping[str, str] = dataclasses.field(default_factory=dict)

    @property
    def unit(self) -> str:
        return str(self.field.metadata.get("unit", ""))

    @property
    def title(self) -> str:
        return str(self.field.metadata.get("title", self.name))

    @property
    def is_instant(self) -> bool:
        return isinstance(self.field, fields.DateTime)


@dataclass(frozen=True)
class Heading:
    """One column of the file, and what it is read as."""

    index: int
    text: str
    column: Column | None = None
    # What the heading adds to the name: a unit, or a hint such as "UTC" or "dd/mm/yyyy".
    unit: str = ""
    # 0 if the user mapped it, 1 for the column's own name, 2 for a synonym.
    rank: int = 0

    @property
    def label(self) -> str:
        return self.text or f"#{self.index + 1}"


def columns_of(
    schema: Schema,
    synonyms: Mapping[str, Sequence[str]] | None = None,
    spellings: Mapping[str, Mapping[str, str]] | None = None,
) -> list[Column]:
    """A field's name and its label are always understood."""
    return [
        Column(name, field, (synonyms or {}).get(name, ()), (spellings or {}).get(name, {}))
        for name, field in schema.load_fields.items()
    ]


def key_of(text: str) -> str:
    """Blind to case, spacing and punctuation."""
    return "".join(filter(str.isalnum, text.casefold()))


class Matcher:
    def __init__(self, columns: Sequence[Column], mapping: Mapping[str, str]) -> None:
        self.columns = {column.name: column for column in columns}
        if any(column.is_instant for column in columns):
            self.columns[TIME_OF_DAY] = Column(TIME_OF_DAY, fields.Time(metadata={"title": "Time of day"}))
        self._mapping = {_plain(heading): self._target(target) for heading, target in mapping.items()}
        self._known: dict[str, tuple[Column, int]] = {}
        for column in self.columns.values():
            self._known |= {key_of(name): (column, 2) for name in (column.title, *column.synonyms)}
        for column in self.columns.values():
            stem, _, suffix = column.name.rpartition("_")
            has_suffix = column.unit and unit_named(suffix) and conversion_to(column.unit, suffix)
            self._known[key_of(stem if has_suffix else column.name)] = (column, 1)

    def match(self, cells: Sequence[object]) -> list[Heading]:
        texts = [f"{cell:.15g}" if isinstance(cell, float) else str(cell) for cell in cells]
        headings = [self._heading(index, _plain(text)) for index, text in enumerate(texts)]
        if sum(bool(h.column and h.column.is_instant) for h in headings) > 1:
            headings = [
                replace(h, column=self.columns[TIME_OF_DAY]) if h.rank and _is_time(h.text) else h
                for h in headings
            ]
        best: dict[str, int] = {}
        for heading in headings:
            if heading.column:
                best[heading.column.name] = min(heading.rank, best.get(heading.column.name, heading.rank))
        return [
            Heading(h.index, h.text, rank=h.rank) if h.column and h.rank > best[h.column.name] else h
            for h in headings
        ]

    def missing(self, headings: Sequence[Heading]) -> list[Column]:
        found = {heading.column.name for heading in headings if heading.column}
        return [c for c in self.columns.values() if c.field.required and c.name not in found]

    def faults(self, headings: Sequence[Heading]) -> Iterator[tuple[str | None, str]]:
        """Pairs of a heading and what is wrong with it."""
        for column in self.missing(headings):
            how = f'Add it, or map the heading that holds it (--map "HEADING={column.name}").'
            yield None, f"The required column {column.name} is missing. {how}"
        first: dict[str, Heading] = {}
        for heading in headings:
            if (found := heading.column) is None:
                continue
            if (other := first.setdefault(found.name, heading)) is not heading:
                how = f'Rename one, or ignore it (--map "#{heading.index + 1}={IGNORE}").'
                yield heading.label, f"This and {quoted(other.label)} both mean {found.name}. {how}"
            elif found.unit and heading.unit and not conversion_to(found.unit, heading.unit):
                units = ", ".join(units_for(found.unit) or [found.unit])
                how = f'Use {units}, or name the unit (--map "{heading.label}={found.name}:{found.unit}").'
                yield heading.label, f"{quoted(heading.unit)} is not a unit of {found.name}. {how}"

    def likely_meant(self, heading: Heading, headings: Sequence[Heading]) -> str | None:
        """The column that an ignored heading nearly spells, if the file lacks it."""
        taken = {h.column.name for h in headings if h.column}
        free = {key: column.name for key, (column, _) in self._known.items() if column.name not in taken}
        close = (get_close_matches(key_of(name), free, 1, 0.85) for name, _ in _splits(heading.text))
        return next((free[keys[0]] for keys in close if keys), None) if heading.rank else None

    def _target(self, target: str) -> tuple[Column | None, str]:
        name, _, unit = target.partition(":")
        if name != IGNORE and name not in self.columns:
            raise Refused(f"{quoted(name)} is not a column. Map to {', '.join(self.columns)} or {IGNORE}.")
        return self.columns.get(name), unit

    def _heading(self, index: int, text: str) -> Heading:
        for name in (f"#{index + 1}", text):
            if name in self._mapping:
                column, unit = self._mapping[name]
                written = next((unit for _, unit in _splits(text) if unit_named(unit)), "")
                return Heading(index, text, column, unit or written)
        for name, unit in _splits(text):
            if found := self._known.get(key_of(name)):
                return Heading(index, text, found[0], unit, found[1])
        # Run together, as in AIRTEMPF.
        key = key_of(text)
        for size in (1, 2, 3):
            found = self._known.get(key[:-size])
            if found and found[0].unit and conversion_to(found[0].unit, key[-size:]):
                return Heading(index, text, found[0], key[-size:], found[1])
        return Heading(index, text, rank=2)


def _plain(text: str) -> str:
    return " ".join(printable(text[:_LONGEST_HEADING]).split())


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Each way to read a heading as a name and a unit."""
    if bracketed := _BRACKETED.fullmatch(text):
        name, unit = bracketed[1], bracketed[2].strip()
        yield text, ""
        yield name, unit
        # As in "height_mm (mm)". Units that disagree are both passed on, and so refused.
        for stem, inner in _splits(name):
            if inner:
                is_other = unit_named(unit) not in (None, unit_named(inner))
                yield stem, f"{inner} or {unit}" if is_other else inner
        return
    yield text, ""
    words = _WORDS.findall(text)
    for size in (2, 1):
        unit = "".join(words[-size:])
        if len(words) > size and (unit_named(unit) or unit.casefold() == "utc"):
            yield " ".join(words[:-size]), unit
            if words[-size - 1].casefold() == "in":
                yield " ".join(words[: -size - 1]), unit


def _is_time(text: str) -> bool:
    return any(key_of(name) in _TIME_HEADINGS for name, _ in _splits(text))
