"""Settling 1,234 and 03/04/2025: by the user's option, or by what the rest of the file shows."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from marshmallow import fields

from app.tables.columns import Heading
from app.tables.dates import order_shown
from app.tables.numerals import mark_shown
from app.tables.options import ReadOptions
from app.tables.problems import BadCell, quoted

# Three decimals are ordinary in a clean file, which is not worth reading twice for their sake.
_ROWS_TO_SAMPLE = 5000
_ORDER_WORDS = {"dmy": "day first", "mdy": "month first"}


class Conventions:
    """The file is searched only when a cell can be read both ways, and then only once."""

    def __init__(
        self,
        options: ReadOptions,
        headings: Sequence[Heading],
        texts: Callable[[Sequence[int], int | None], Iterable[str]],
        note: Callable[[str], None],
        *,
        has_semicolons: bool,
    ) -> None:
        """`texts(indexes, most_rows)` gives the text cells of those columns."""
        self._options, self._texts, self._note = options, texts, note
        self._has_semicolons = has_semicolons
        self._numbers = [h for h in headings if h.column and isinstance(h.column.field, fields.Number)]
        self._dates = [
            h for h in headings if h.column and isinstance(h.column.field, fields.Date | fields.DateTime)
        ]

    def decimal_mark(self, text: str) -> str:
        if self._options.decimal:
            return self._options.decimal
        if "." in text and not self._has_semicolons and "comma" not in self._marks_near_the_top:
            return "point"
        if len(self._marks) != 1:
            cause = "the file has both decimal marks" if self._marks else "no other number settles it"
            raise BadCell(
                f"{quoted(text)} is ambiguous: it could be {re.sub('[.,]', '', text)} or "
                f"{float(text.replace(',', '.')):g}, and {cause}. "
                "Set the decimal mark (--decimal point or --decimal comma)."
            )
        ((mark, example),) = self._marks.items()
        self._note(f"The decimal mark is a {mark}, as {quoted(example)} shows.")
        return mark

    def date_order(self, text: str) -> str:
        if self._options.date_order:
            return self._options.date_order
        if len(self._orders) == 1:
            ((order, example),) = self._orders.items()
            self._note(f"Dates are read {_ORDER_WORDS[order]}, as {quoted(example)} shows.")
            return order
        if not self._orders and re.match(r"\d+\. ?\d+\.", text):
            self._note("Dates with dots are read day first. If that is wrong, set the order (--date-order).")
            return "dmy"
        cause = "the file has dates of both orders" if self._orders else "no other date settles it"
        raise BadCell(
            f"{quoted(text)} is ambiguous: the day or the month could come first, and {cause}. "
            "Set the date order (--date-order dmy or --date-order mdy)."
        )

    @cached_property
    def _marks_near_the_top(self) -> dict[str, str]:
        return self._shown(self._numbers, mark_shown, _ROWS_TO_SAMPLE)

    @cached_property
    def _marks(self) -> dict[str, str]:
        return self._shown(self._numbers, mark_shown, None)

    @cached_property
    def _orders(self) -> dict[str, str]:
        shown = self._shown(self._dates, order_shown, None)
        for heading in self._dates:
            if hint := re.match(r"(d+\W+m+|m+\W+d+)\W+y+", heading.unit.casefold()):
                shown["dmy" if hint[0].startswith("d") else "mdy"] = heading.text
        return shown

    def _shown(
        self, headings: Sequence[Heading], proves: Callable[[str], str | None], most_rows: int | None
    ) -> dict[str, str]:
        """Each convention that some cell proves, with that cell."""
        shown: dict[str, str] = {}
        for text in self._texts([heading.index for heading in headings], most_rows):
            if convention := proves(text):
                shown.setdefault(convention, text.strip())
        return shown
