"""Tables out, as CSV or xlsx, a row at a time. Users' text never becomes a formula."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from typing import IO

import xlsxwriter

from app.core.db import chunks

Rows = Iterable[Sequence[object]]

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def needs_guard(text: str) -> bool:
    """Text that already starts with apostrophes gets one more, so that reading can undo the guard."""
    return text.lstrip("'").startswith(_FORMULA_STARTS)


def csv_text(columns: Sequence[str], rows: Rows) -> Iterator[str]:
    yield _csv_lines([columns])
    for chunk in chunks(rows):
        yield _csv_lines(chunk)


def write_xlsx(file: IO[bytes], title: str, columns: Sequence[str], rows: Rows) -> None:
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet(title[:31])
        sheet.freeze_panes(1, 0)
        sheet.write_row(0, 0, columns, book.add_format({"bold": True}))
        for row_number, row in enumerate(rows, 1):
            for column, cell in enumerate(map(_plain, row)):
                if isinstance(cell, str):
                    sheet.write_string(row_number, column, cell)
                elif cell is not None:
                    sheet.write_number(row_number, column, cell)


def _csv_lines(rows: Rows) -> str:
    out = io.StringIO()
    csv.writer(out).writerows([_guarded(_plain(cell)) for cell in row] for row in rows)
    return out.getvalue()


def _guarded(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and needs_guard(cell) else cell


def _plain(cell: object) -> str | float | None:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, date | datetime):
        return cell.isoformat()
    return cell if cell is None or isinstance(cell, int | float) else str(cell)
