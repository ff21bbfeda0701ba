"""A day as one strip of its hours. Working hours are light, so whatever stays light is free."""

from collections.abc import Iterator
from datetime import date

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetrics, QPainter

from core.actions.rounds import Share
from core.model.clock import HOUR, Span
from core.model.planning.plan import Step, StepKind
from gui import theme
from gui.board.words import shortened
from gui.document import Document
from gui.week.days import Day
from gui.week.drawing import Cell, Mark
from gui.week.model import WeekModel

_MARGIN = 3
_ROOM_FOR_A_NAME = 16  # pixels
_PIXELS_BETWEEN_HOURS = 28  # that are marked


class Strips:
    def __init__(self, document: Document, week: WeekModel) -> None:
        self._document, self._week, self._font = document, week, theme.font(0.8)
        self._metrics, self._names = QFontMetrics(self._font), dict[tuple[str, int], str]()
        self.least_height = self.height = QFontMetrics(theme.font()).height() + 4

    def row_height(self, week: dict[date, Day]) -> int:
        return self.height

    def x_of(self, rect: QRect, time: int) -> int:
        first, last = self._week.hours
        share = (min(max(time, first), last) - first) / max(1, last - first)
        return rect.left() + _MARGIN + round(share * (rect.width() - 2 * _MARGIN))

    def marked_hours(self, width: int) -> range:
        """In seconds. They are as close together as their numbers have room to be."""
        first, last = self._week.hours
        steps = (n * HOUR for n in (1, 2, 3, 4, 6, 12) if n * HOUR * width >= _PIXELS_BETWEEN_HOURS * (last - first))
        step = next(steps, 24 * HOUR)
        return range(-(-(first + HOUR // 2) // step) * step, last - HOUR // 2 + 1, step)

    def _bar(self, rect: QRect, span: Span, inset: int) -> QRect:
        left, right = self.x_of(rect, span[0]), self.x_of(rect, span[1])
        return QRect(left, rect.top() + inset, max(1, right - left), rect.height() - 2 * inset)

    def marks(self, cell: Cell) -> Iterator[Mark]:
        rect, day = cell.rect, cell.day
        yield from (Mark(self._bar(rect, shift.hours, 1), shift, None) for shift in day.shifts if shift.hours)
        if day.night:
            since = day.shifts[-1].steps[-1][0][1] if day.shifts and day.shifts[-1].steps else self._week.hours[0]
            yield Mark(self._bar(rect, (since, self._week.hours[1]), 1).adjusted(0, 0, _MARGIN, 0), None, day.night)
        for shift in day.shifts:
            for span, step in shift.steps:
                if step.visit or step.is_flight:
                    yield Mark(self._bar(rect, span, 3), shift, step)

    def paint(self, painter: QPainter, cell: Cell, sight: QRect) -> None:
        colors, rect, day = theme.colors(), cell.rect, cell.day
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setFont(self._font)
        painter.fillRect(rect, theme.faded(colors.line, 0.6))
        for shift in (shift for shift in day.shifts if shift.hours):
            painter.fillRect(self._bar(rect, shift.hours or (0, 0), 1), QColor(colors.surface))
        for span in day.time_off:
            painter.fillRect(
                self._bar(rect, span, 1), QBrush(theme.faded(colors.muted, 0.5), Qt.BrushStyle.BDiagPattern)
            )
        if day.absence == "Time off" and not any(shift.steps for shift in day.shifts):
            painter.setPen(QColor(colors.text))
            painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, day.absence)
        grey, middle = theme.faded(colors.muted, 0.7), rect.height() // 2
        for span, step in (each for shift in day.shifts for each in shift.steps):
            if step.kind is StepKind.TRAVEL:
                painter.fillRect(self._bar(rect, span, middle - 1), grey)
        for bar, _, what in self.marks(cell):
            if isinstance(what, Step) and what.visit:
                self._paint_visit(painter, bar, Share(what.visit, cell.employee))
            elif isinstance(what, Step) and bar.width() >= 12:
                icon = theme.icon(
                    "airplane" if what.is_flight else "bed", colors.text if what.is_flight else colors.muted
                )
                left = bar.center().x() - 6 if what.is_flight else bar.right() - 13
                icon.paint(painter, QRect(left, rect.top() + middle - 6, 13, 13))

    def _paint_visit(self, painter: QPainter, bar: QRect, share: Share) -> None:
        document, colors = self._document, theme.colors()
        if not (visit := document.checked.problem.visit.get(share.visit)):
            return
        has_a_name, is_shown = bar.width() >= _ROOM_FOR_A_NAME, document.palette.shows(visit.id)
        opacity = 0.12 if not is_shown else 0.45 if has_a_name else 0.9
        painter.fillRect(bar.adjusted(0, 0, -(bar.width() > 2), 0), theme.faded(document.palette.of(visit), opacity))
        if has_a_name and is_shown:
            if (key := (visit.site, bar.width())) not in self._names:
                self._names[key] = shortened(visit.site, self._metrics, bar.width() - 3)
            painter.setPen(QColor(colors.text))
            painter.drawText(bar, Qt.AlignmentFlag.AlignCenter, self._names[key])
        if visit.id in document.schedule.violations_at:
            painter.fillRect(QRect(bar.left() - 1, bar.bottom() - 1, bar.width() + 2, 4), QColor(colors.bad))
        if share in document.shares:
            for top in (bar.top() - 3, bar.bottom() + 1):
                painter.fillRect(QRect(bar.left() - 1, top, bar.width() + 2, 3), QColor(colors.text))
