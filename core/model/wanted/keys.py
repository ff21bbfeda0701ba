"""How the diary names a visit. No renaming changes a key, and an id is only how a visit is written in files."""

from datetime import date
from typing import NamedTuple


class Slot(NamedTuple):
    """A place in a series: a fixed day, or the first day of a week or month and a number within it."""

    day: date
    number: int = 0

    def __str__(self) -> str:
        return f"{self.day} #{self.number}" if self.number else str(self.day)


class Occurrence(NamedTuple):
    series: str  # its key
    slot: Slot


class Attempt(NamedTuple):
    """A visit as it went on one day, after it has been booked again for another."""

    visit: str | Occurrence
    day: date
    number: int = 1  # among that visit's attempts of that day


VisitKey = str | Occurrence | Attempt  # a row of Visits has a plain text as its key


def row_key(key: VisitKey) -> str:
    """The key of the row of Visits that it comes from."""
    if isinstance(key, Attempt):
        return row_key(key.visit)
    return key.series if isinstance(key, Occurrence) else key
