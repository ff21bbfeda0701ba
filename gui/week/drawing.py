"""What the two ways to draw a day have in common."""

from collections.abc import Iterator
from datetime import date
from enum import IntEnum
from typing import NamedTuple, Protocol

from PySide6.QtCore import QRect
from PySide6.QtGui import QPainter

from core.model.planning.plan import Step
from gui.week.days import Day, Free, Shift


class Zoom(IntEnum):
    STRIPS = 0
    LINES = 1
    CARDS = 2

    @property
    def title(self) -> str:
        return ("One line a person", "One line a visit", "Cards")[self]


class Mark(NamedTuple):
    """Something that is drawn, and can be pointed at."""

    rect: QRect
    shift: Shift | None  # None for a night
    what: Step | Free | None  # None stands for the shift itself


class Cell(NamedTuple):
    employee: str
    date: date
    day: Day
    rect: QRect


class Drawing(Protocol):
    def row_height(self, week: dict[date, Day]) -> int: ...

    def marks(self, cell: Cell) -> Iterator[Mark]:
        """What lies on top comes last."""

    def paint(self, painter: QPainter, cell: Cell, sight: QRect) -> None: ...
