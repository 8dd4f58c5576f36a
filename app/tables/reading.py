"""The one reader of tables: CSV, TSV, xlsx, xls and ods, as people save them, a batch at a time.

with open_table(path, columns_of(MySchema(), {"offset_mm": ["movement"]}), options) as table:
    for row, values in table.records():
        if is_wrong(values):
            table.refuse(row, "offset_mm", "Why it is wrong.")
    table.raise_problems()
show(table.notes)
"""

import csv
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from copy import copy
from dataclasses import replace
from datetime import datetime, time
from itertools import compress, islice
from pathlib import Path
from typing import Any

from app.tables.cells import SPACES, Cells, Fault, as_text
from app.tables.columns import TIME_OF_DAY, Column, Heading, Matcher, key_of
from app.tables.conventions import Conventions
from app.tables.delimited import Splitter, TextFile
from app.tables.locating import Located, locate
from app.tables.measures import conversion_to, units_for
from app.tables.options import ReadOptions
from app.tables.problems import MOST_LISTED, BadTable, Problem, quoted
from app.tables.workbooks import Sheet

# Row numbers, and the values of those rows by column.
Batch = tuple[Sequence[int], dict[str, list[Any]]]

_BATCH_ROWS = 2000
_BAD_QUOTES = (
    'A quotation mark (") opens a cell here and does not close it, so the rest cannot be read. '
    'Inside a quoted cell, write it twice ("").'
)


@contextmanager
def open_table(
    source: Path | bytes,
    columns: Sequence[Column],
    options: ReadOptions | None = None,
    *,
    name: str = "",
    kind: str = "",
    splitter: Splitter | None = None,
) -> Iterator["Table"]:
    """Raises Refused if the file is no table at all. `kind` is the sheet to prefer in a workbook."""
    options = options or ReadOptions()
    name = name or (source.name if isinstance(source, Path) else "The file")
    with tempfile.TemporaryDirectory(prefix="bearingbook-", ignore_cleanup_errors=True) as scratch:
        path = source if isinstance(source, Path) else Path(scratch, "table")
        if isinstance(source, bytes):
            path.write_bytes(source)
        matcher = Matcher(columns, options.mapping)
        yield Table(
            name, locate(path, name, kind, matcher, options, Path(scratch), splitter), matcher, options
        )


class Table:
    """Gives only the rows that have no fault, and only the columns that the file has. A blank is None."""

    def __init__(self, name: str, located: Located, matcher: Matcher, options: ReadOptions) -> None:
        self.name = name
        self.headings = located.headings
        # What was taken for granted, converted or ignored. Show these to the user.
        self.notes: list[str] = []
        self.problems: list[Problem] = []
        self.problem_count = 0
        self.rows_read = 0
        self._grids, self._heading_row = located.grids, located.heading_row
        self._above_data, self._matcher, self._options = located.heading_row, matcher, options
        self._has_other_sheets = located.has_other_sheets
        # Where quoting is loose, a short row is the only sign that its cells have shifted.
        self._has_fixed_width = any(isinstance(grid, TextFile) and grid.splitter for grid in self._grids)
        self._take_row_of_units()
        self._used = {heading.column.name: heading for heading in self.headings if heading.column}
        for label, message in matcher.faults(self.headings):
            self.refuse(self._heading_row, label, message)
        self._describe()

    @property
    def names(self) -> list[str]:
        """The columns that the file has."""
        return [name for name in self._used if name != TIME_OF_DAY]

    @property
    def ignored(self) -> list[str]:
        return [heading.text for heading in self.headings if heading.text and not heading.column]

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def refuse(self, row: int | None, column: str | None, message: str) -> None:
        """Record a fault. `column` is our name for it; the user is shown the file's."""
        self.problem_count += 1
        if len(self.problems) < MOST_LISTED:
            heading = self._used.get(column or "")
            self.problems.append(Problem(row, heading.label if heading else column, message))

    def raise_problems(self) -> None:
        if self.problem_count:
            raise BadTable(self.name, self.problems, self.problem_count)

    def sample(self, count: int) -> list[list[str]]:
        """The first rows as they are written, for a preview."""
        width = len(self.headings)
        rows = islice((row for row in self._rows_up_to_a_fault() if not _is_blank(row)), count)
        return [[as_text(cell) for cell in [*row, *[""] * width][:width]] for row in rows]

    def records(
        self, progress: Callable[[float], None] | None = None
    ) -> Iterator[tuple[int, dict[str, Any]]]:
        for numbers, values in self.batches(progress):
            for number, row in zip(numbers, zip(*values.values(), strict=True), strict=True):
                yield number, dict(zip(values, row, strict=True))

    def batches(self, progress: Callable[[float], None] | None = None) -> Iterator[Batch]:
        """Raises BadTable at once if the headings are at fault. `progress` is told the fraction read."""
        self.raise_problems()
        grid = self._grids[0]
        is_text = isinstance(grid, TextFile)
        has_semicolons = isinstance(grid, TextFile) and grid.delimiter == ";"
        conventions = Conventions(
            self._options, self.headings, self._texts, self.note, has_semicolons=has_semicolons
        )
        readers = {
            name: Cells(heading.column, heading.unit, conventions, is_guarded=is_text)
            for name, heading in self._used.items()
            if heading.column
        }
        for numbers, rows in self._numbered_rows():
            numbers, rows = self._regular(numbers, rows)
            if rows:
                self.rows_read += len(rows)
                yield self._converted(numbers, rows, readers)
            if progress:
                progress(sum(g.done for g in self._grids) / (sum(g.size for g in self._grids) or 1))

        if not (self.rows_read or self.problem_count):
            self.note("The file has headings but no rows.")

    def _numbered_rows(self) -> Iterator[tuple[Sequence[int], list[list[Any]]]]:
        first = self._above_data + 1
        for grid in self._grids:
            rows = islice(grid.rows(), self._above_data, None)
            while True:
                batch: list[list[Any]] = []
                try:
                    batch.extend(islice(rows, _BATCH_ROWS))
                except csv.Error:
                    self.refuse(first + len(batch), None, _BAD_QUOTES)
                if not batch:
                    break
                yield range(first, first + len(batch)), batch
                first += len(batch)

    def _regular(
        self, numbers: Sequence[int], rows: list[list[Any]]
    ) -> tuple[Sequence[int], list[list[Any]]]:
        """Without empty rows and repeated headings, and all of one width."""
        width, key = len(self.headings), next(iter(self._used.values()))
        if set(map(len, rows)) == {width}:
            keys = {as_text(cell).strip(SPACES) for cell in {row[key.index] for row in rows}}
            if keys.isdisjoint(("", key.text)):
                return numbers, rows
        kept = {}
        for number, row in zip(numbers, rows, strict=True):
            if not _is_blank(row[width:]):
                message = (
                    f"This row has {len(row)} cells under {width} headings. Is a delimiter inside a cell?"
                )
                self.refuse(number, None, f"{message} Put that cell in quotation marks.")
            elif len(row) < width and self._has_fixed_width and not _is_blank(row):
                self.refuse(number, None, f"This row has only {len(row)} cells under {width} headings.")
            elif not _is_blank(row) and not self._repeats_headings(row):
                kept[number] = [*row, *[""] * width][:width]
        return list(kept), list(kept.values())

    def _repeats_headings(self, row: Sequence[Any]) -> bool:
        pairs = zip(row, self.headings, strict=False)
        return len(row) > 1 and all(as_text(cell).strip(SPACES) == heading.text for cell, heading in pairs)

    def _converted(self, numbers: Sequence[int], rows: list[list[Any]], readers: dict[str, Cells]) -> Batch:
        cells = list(zip(*rows, strict=True))
        for heading in self.headings:
            if not heading.text and not heading.column and not _is_blank(cells[heading.index]):
                self.note(f"Column {heading.label} has values but no heading, and is ignored.")
        values = {
            name: list(map(reader.__getitem__, cells[self._used[name].index]))
            for name, reader in readers.items()
        }
        is_sound = [True] * len(rows)
        for name in (name for name, reader in readers.items() if reader.has_faults):
            for place, value in enumerate(values[name]):
                if isinstance(value, Fault):
                    self.refuse(numbers[place], name, value.message)
                    is_sound[place] = False
        if not all(is_sound):
            numbers = list(compress(numbers, is_sound))
            values = {name: list(compress(column, is_sound)) for name, column in values.items()}
        if TIME_OF_DAY in values:
            times = values.pop(TIME_OF_DAY)
            if day := next((name for name in values if self._matcher.columns[name].is_instant), None):
                values[day] = list(map(_at_time, values[day], times))
        return numbers, values

    def _rows_up_to_a_fault(self) -> Iterator[list[Any]]:
        with suppress(csv.Error):
            for grid in self._grids:
                # A copy, so that looking ahead does not disturb the progress of the reading.
                yield from islice(copy(grid).rows(), self._above_data, None)

    def _texts(self, indexes: Sequence[int], most_rows: int | None) -> Iterator[str]:
        rows = islice(self._rows_up_to_a_fault(), most_rows)
        while batch := list(islice(rows, 10 * _BATCH_ROWS)):
            cells = dict.fromkeys(row[index] for row in batch for index in indexes if index < len(row))
            yield from (cell for cell in cells if isinstance(cell, str))

    def _take_row_of_units(self) -> None:
        """Loggers and forms often put the units in a row of their own, under the headings."""
        row = next(self._rows_up_to_a_fault(), [])
        cells = {index: as_text(cell).strip(f"{SPACES}()[]-") for index, cell in enumerate(row)}
        measured = [h for h in self.headings if h.column and h.column.unit and cells.get(h.index)]
        units = {h.index for h in measured if h.column and conversion_to(h.column.unit, cells[h.index])}
        if units and not any(character.isdigit() for cell in cells.values() for character in cell):
            self._above_data += 1
            self.headings = [
                replace(h, unit=cells[h.index]) if h in measured and (h.rank or not h.unit) else h
                for h in self.headings
            ]

    def _describe(self) -> None:
        grid = self._grids[0]
        if isinstance(grid, TextFile) and grid.encoding == "cp1252" and not self._options.encoding:
            self.note("The text is read as cp1252. If names look wrong, name its encoding (--encoding).")
        if isinstance(grid, Sheet) and grid.hides_errors:
            self.note("In an xls file, errors such as #REF! are read as blanks. Save it as xlsx to see them.")
        if grid.name and self._has_other_sheets:
            self.note(f"The sheet {quoted(grid.name)} is read.")
        for heading in self.headings:
            if heading.column and (how := _how_it_is_read(heading, heading.column)):
                self.note(f"Column {quoted(heading.label)} is read as {how}.")
        if ignored := [heading for heading in self.headings if heading.text and not heading.column]:
            meant = (self._matcher.likely_meant(heading, self.headings) for heading in ignored)
            listed = (
                quoted(heading.text) + (f" (did you mean {name}?)" if name else "")
                for heading, name in zip(ignored, meant, strict=True)
            )
            self.note(f"Ignored {'column' if len(ignored) == 1 else 'columns'}: {', '.join(listed)}.")


def _how_it_is_read(heading: Heading, column: Column) -> str | None:
    """None where the heading says it all."""
    conversion = conversion_to(column.unit, heading.unit)
    if conversion and conversion.factor != 1:
        return f"{column.name}, converted from {conversion.unit}"
    if key_of(heading.text) == key_of(column.name):
        return None
    is_plain = heading.unit or len(units_for(column.unit)) < 2
    return column.name if is_plain else f"{column.name}, in {column.unit} since it names no unit"


def _is_blank(cells: Sequence[Any]) -> bool:
    return all(isinstance(cell, str) and not cell.strip(SPACES) for cell in cells)


def _at_time(moment: datetime | None, clock: time | None) -> datetime | None:
    if moment is None or clock is None:
        return moment
    return datetime.combine(moment.date(), clock, clock.tzinfo or moment.tzinfo)
