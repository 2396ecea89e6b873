"""Read labels for ages and years: 40, "1-4", "110+"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

from xlmort.errors import InputError
from xlmort.readers.cells import Cell, reject_error, show
from xlmort.readers.numbers import readings
from xlmort.readers.text import fold

_OPEN = re.compile(
    r"(\d{1,4}) ?(?:\+|(?:and|&|or) (?:over|above|older)|ve (?:uzeri|ustu|yukarisi))|(?:>=|≥) ?(\d{1,4})"
)
_GROUP = re.compile(r"(\d{1,4}) ?(?:[-–—−]|to|\.\.) ?(\d{1,4})")


@dataclass(frozen=True)
class Span:
    """Whole ages or years from `first` to `last`, both included. An open group has no `last`."""

    first: int
    last: int | None

    def as_cell(self) -> float | str:
        """A single age or year as a number, and a group as text."""
        return float(self.first) if self.last == self.first else str(self)

    def __str__(self) -> str:
        if self.last is None:
            return f"{self.first}+"
        return str(self.first) if self.last == self.first else f"{self.first}-{self.last}"


def parse_span(cell: Cell) -> Span | None:
    """The span that a cell names, or None.

    >>> [str(parse_span(cell)) for cell in (40.0, "1-4", "110+", "85 ve üzeri", "Total")]
    ['40', '1-4', '110+', '85+', 'None']
    """
    if isinstance(cell, str):
        text = fold(cell)
        if match := _OPEN.fullmatch(text):
            return Span(int(match[1] or match[2]), None)
        if match := _GROUP.fullmatch(text):
            return Span(int(match[1]), int(match[2])) if int(match[1]) <= int(match[2]) else None
        if text in ("<1", "< 1", "under 1"):
            return Span(0, 0)
        values = set(readings(cell).values())
        cell = values.pop() if len(values) == 1 else None
    if isinstance(cell, float | int) and not isinstance(cell, bool) and 0 <= cell < 1e9 and cell == int(cell):
        return Span(int(cell), int(cell))
    return None


def read_span(cell: Cell) -> Span:
    """The span that a cell names."""
    reject_error(cell)
    span = parse_span(cell)
    if span is None:
        raise InputError(f'{show(cell)} is not a whole age or year. Write it as 40, "1-4" or "110+".')
    return span


def spans_from_starts(starts: Iterable[float]) -> tuple[Span, ...]:
    """The groups that begin at rising ages. The last is open."""
    firsts = [int(start) for start in starts]
    return (*(Span(first, following - 1) for first, following in pairwise(firsts)), Span(firsts[-1], None))
