"""What is wrong with a file, by row and column."""

from collections.abc import Sequence
from dataclasses import dataclass

from app.core.errors import Refused

# Beyond this many, faults are counted but not listed, so that memory stays bounded.
MOST_LISTED = 10_000
_MOST_IN_A_MESSAGE = 50
_LONGEST_QUOTE = 60


class BadCell(Exception):
    """One cell cannot be read; the message says why."""


@dataclass(frozen=True, slots=True)
class Problem:
    # As a spreadsheet numbers it. None where the fault is the whole file's.
    row: int | None
    # As the file heads it.
    column: str | None
    message: str

    def __str__(self) -> str:
        place = [f"row {self.row}"] * bool(self.row) + [f"column {self.column}"] * bool(self.column)
        return f"{', '.join(place)}: {self.message}" if place else self.message


class BadTable(Refused):
    """A file with faults. `count` is of them all, and `problems` lists the first."""

    def __init__(self, name: str, problems: Sequence[Problem], count: int) -> None:
        self.problems = sorted(problems, key=lambda problem: problem.row or 0)
        self.count = count
        self.headline = f"{name} has {count:,} {'error' if count == 1 else 'errors'}"
        super().__init__(self.listing(_MOST_IN_A_MESSAGE))

    def listing(self, most: int = MOST_LISTED) -> str:
        lines = [f"{self.headline}:"]
        lines += [f"  {problem}" for problem in self.problems[:most]]
        if more := self.count - len(self.problems[:most]):
            lines.append(f"  and {more:,} more.")
        return "\n".join(lines)


def quoted(cell: object) -> str:
    """A cell inside a message: short, on one line, and with nothing that a terminal would obey."""
    text = f"{cell:.15g}" if isinstance(cell, float) else str(cell)
    text = text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}…"
    return f'"{printable(text)}"'


def printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
