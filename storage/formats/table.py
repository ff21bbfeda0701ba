"""A titled table, which can become a sheet, a CSV file or printed pages."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

from core.model.wanted.names import name_and_number_of
from core.model.wanted.visit import Visit


class Money(float):
    """A number that is shown with two decimals."""


class VisitCell(str):
    """A visit's id in a file, and its name on screen and on paper."""

    visit: Visit

    @classmethod
    def of(cls, visit: Visit) -> Self:
        cell = cls(visit.id)
        cell.visit = visit
        return cell

    @property
    def name(self) -> str:
        return name_and_number_of(self.visit)

    def __eq__(self, other: object) -> bool:
        """A table on screen is drawn again only if it differs, which it does once a visit has another name."""
        return super().__eq__(other) is True and (not isinstance(other, VisitCell) or self.name == other.name)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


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
    caption: str = ""  # for the heading of its pages, where a filter leaves part of it out

    def for_a_file(self) -> "Table":
        """Its visits go by their ids there, so a last column gives their types, if any has one."""
        types = [next((cell.visit.type for cell in row if isinstance(cell, VisitCell)), "") for row in self.rows]
        if not any(types):
            return self
        rows = [[*row, visit_type] for row, visit_type in zip(self.rows, types, strict=True)]
        return replace(self, headings=[*self.headings, "Visit type" if "Type" in self.headings else "Type"], rows=rows)
