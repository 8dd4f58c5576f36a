"""Taking items a batch at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def chunks(items: Iterable[T], size: int = 500) -> Iterator[list[T]]:
    """Keeps IN lists under the drivers' limits, and memory flat."""
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk
