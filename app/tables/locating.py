"""Finding the table in a file: its sheet or delimiter, and its heading row."""

import csv
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from app.core.errors import Refused, TooLarge
from app.tables.columns import Heading, Matcher, key_of
from app.tables.delimited import DELIMITERS, Splitter, TextFile, find_encoding
from app.tables.options import MEGABYTE, ReadOptions
from app.tables.problems import quoted
from app.tables.workbooks import Sheet, is_workbook, unpack

Grid = TextFile | Sheet

_ROWS_TO_SEARCH = 50
_MOST_COLUMNS = 1000
_FIGURES = re.compile(r"-?\d[\d\WT]*")


@dataclass
class Located:
    # More than one where a table runs on over the sheets "name", "name (continued 2)" and so on.
    grids: list[Grid]
    heading_row: int
    headings: list[Heading]
    is_complete: bool
    has_other_sheets: bool = False

    @property
    def known(self) -> int:
        return sum(bool(heading.column and heading.text) for heading in self.headings)

    @property
    def score(self) -> tuple[bool, int, int]:
        # A row of data can hold a word such as "rust", but it has numbers and dates too.
        figures = sum(bool(_FIGURES.fullmatch(heading.text)) for heading in self.headings)
        # A title such as "Bridge" can look like a heading, but it stands alone in its row.
        return self.is_complete, self.known - figures, sum(bool(heading.text) for heading in self.headings)


def locate(
    path: Path,
    name: str,
    kind: str,
    matcher: Matcher,
    options: ReadOptions,
    folder: Path,
    splitter: Splitter | None,
) -> Located:
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            start = file.read(4096)
    except OSError as error:
        raise Refused(f"{name} cannot be read: {error.strerror}.") from None
    if size > options.limit_mb * MEGABYTE:
        raise TooLarge(
            f"{name} is {size / MEGABYTE:,.0f} MB, and the limit is {options.limit_mb:,} MB. "
            "Split it, or raise the limit on the command line (--limit-mb)."
        )
    if is_workbook(start):
        found = _in_workbook(unpack(path, name, folder, options.limit_mb), name, kind, matcher, options.sheet)
    else:
        encoding = find_encoding(path, name, start, options.encoding)
        found = _best([TextFile(path, encoding, each, size, splitter) for each in DELIMITERS], matcher)
    if found is None:
        raise Refused(f"{name} is empty: it has no row of headings.")
    return found


def _best(grids: Sequence[Grid], matcher: Matcher) -> Located | None:
    candidates = []
    for grid in grids:
        with suppress(csv.Error):
            for number, row in enumerate(islice(grid.rows(), _ROWS_TO_SEARCH), 1):
                headings = matcher.match(row[:_MOST_COLUMNS])
                if any(heading.text for heading in headings):
                    candidates.append(Located([grid], number, headings, not matcher.missing(headings)))
                    # No later row can be a better heading than one that has all it needs, and company.
                    if candidates[-1].is_complete and candidates[-1].known > 2:
                        break
    return max(candidates, key=lambda candidate: candidate.score, default=None)


def _in_workbook(
    sheets: Sequence[Sheet], name: str, kind: str, matcher: Matcher, wanted: str | None
) -> Located | None:
    names = {sheet.name for sheet in sheets}
    tables: dict[str, list[Sheet]] = {}
    for sheet in sheets:
        first = re.sub(r" \(continued \d+\)\Z", "", sheet.name)
        tables.setdefault(first if first in names else sheet.name, []).append(sheet)
    if wanted:
        chosen = [title for title in tables if title.strip().casefold() == wanted.casefold()]
        if not chosen:
            raise Refused(f"{name} has no sheet {quoted(wanted)}. It has {', '.join(map(quoted, tables))}.")
    else:
        chosen = [title for title, parts in tables.items() if not parts[0].hidden]
    found = {title: best for title in chosen if (best := _best(tables[title][:1], matcher))}
    for title, located in found.items():
        located.grids, located.has_other_sheets = list(tables[title]), len(tables) > 1
    complete = [title for title, located in found.items() if located.is_complete]
    complete = [title for title in complete if key_of(title) == key_of(kind)] or complete
    if len(complete) > 1:
        raise Refused(
            f"Several sheets of {name} could be meant: {', '.join(map(quoted, complete))}. "
            "Name the sheet (--sheet)."
        )
    return found[complete[0]] if complete else max(found.values(), key=lambda each: each.score, default=None)
