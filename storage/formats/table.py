"""A titled table, which can become a sheet, a CSV file or printed pages."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any


class Money(float):
    """A number that is shown with two decimals."""


@dataclass(frozen=True)
class Table:
    title: str
    headings: Sequence[Any]
    rows: Sequence[Sequence[Any]]  # of text, numbers, dates, times and None
    has_total: bool = False  # in its last row
    page_by: int = 0  # a printed page starts wherever the first so many columns change
    notes: Sequence[str] = ()  # one for each heading
    choices: dict[int, Sequence[str]] = field(default_factory=dict)  # by column
    text_columns: Sequence[int] = ()  # where what is typed later must keep its leading zeros
