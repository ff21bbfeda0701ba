"""A day as one strip of its hours. Working hours are light, so whatever stays light is free."""

from collections.abc import Iterator
from datetime import date
from functools import cache

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetrics, QPainter, QPixmap

from core.actions.rounds import Share
from core.model.clock import HOUR, Span
from core.model.planning.plan import StepKind
from gui import theme
from gui.board.words import shortened
from gui.document import Document
from gui.week.days import Absence, Day
from gui.week.drawing import Cell, Mark
from gui.week.model import WeekModel

_MARGIN = 3
_ROOM_FOR_A_NAME = 16  # pixels
_PIXELS_BETWEEN_HOURS = 28  # that are marked
_MOST_DRAWN = 1000  # days
_CENTRE = Qt.AlignmentFlag.AlignCenter


@cache
def _shade(color: str, opacity: float = 1.0) -> QColor:
    return theme.faded(color, opacity)


class Strips:
    def __init__(self, document: Document, week: WeekModel) -> None:
        self._document, self._week, self._font = document, week, theme.font(0.8)
        self._metrics, self._names = QFontMetrics(self._font), dict[tuple[str, int], str]()
        self._drawn: dict[tuple[str, date, int, int], QPixmap] = {}
        self.is_hurried = False  # the board is flying past, and is drawn in full once it rests
        self.least_height = self.height = QFontMetrics(theme.font()).height() + 4

    def row_height(self, week: dict[date, Day]) -> int:
        return self.height

    def x_of(self, rect: QRect, time: int) -> int:
        return self._bar(rect, (time, time), 0).left()

    def marked_hours(self, width: int) -> range:
        """In seconds. They are as close together as their numbers have room to be."""
        first, last = self._week.hours
        steps = (n * HOUR for n in (1, 2, 3, 4, 6, 12) if n * HOUR * width >= _PIXELS_BETWEEN_HOURS * (last - first))
        step = next(steps, 24 * HOUR)
        return range(-(-(first + HOUR // 2) // step) * step, last - HOUR // 2 + 1, step)

    def _bar(self, rect: QRect, span: Span, inset: int) -> QRect:
        first, last = self._week.hours
        scale = (rect.width() - 2 * _MARGIN) / max(1, last - first)
        left, right = round((max(span[0], first) - first) * scale), round((min(span[1], last) - first) * scale)
        return QRect(rect.left() + _MARGIN + left, rect.top() + inset, max(1, right - left), rect.height() - 2 * inset)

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

    def forget(self) -> None:
        """What has been drawn no longer holds."""
        self._drawn.clear()

    def paint(self, painter: QPainter, cell: Cell, sight: QRect) -> None:
        """Each day is drawn once, since a screen of strips has thousands of bars."""
        key, ratio = (
            (cell.employee, cell.date, cell.rect.width(), cell.rect.height()),
            painter.device().devicePixelRatioF(),
        )
        if key not in self._drawn and self.is_hurried:
            self._sketch(painter, cell)
            return
        if key not in self._drawn:
            if len(self._drawn) >= _MOST_DRAWN:
                self.forget()
            self._drawn[key] = picture = QPixmap(cell.rect.size() * ratio)
            picture.setDevicePixelRatio(ratio)
            picture.fill(QColor(theme.colors().surface))
            with QPainter(picture) as own:
                self._draw(own, cell._replace(rect=QRect(QPoint(), cell.rect.size())))
        painter.drawPixmap(cell.rect.topLeft(), self._drawn[key])

    def _sketch(self, painter: QPainter, cell: Cell) -> None:
        """The hours and the visits alone."""
        colors, (first, last), rect = theme.colors(), self._week.hours, cell.rect
        left, top, height = rect.left() + _MARGIN, rect.top(), rect.height()
        scale = (rect.width() - 2 * _MARGIN) / max(1, last - first)
        visits, palette = self._document.checked.problem.visit, self._document.palette
        painter.fillRect(rect, _shade(colors.line, 0.6))
        for shift in cell.day.shifts:
            if shift.hours:
                painter.fillRect(self._bar(rect, shift.hours, 1), _shade(colors.surface))
            for (start, end), step in (each for each in shift.steps if each[1].visit in visits):
                x, width = left + round((start - first) * scale), max(1, round((end - start) * scale) - 1)
                painter.fillRect(x, top + 3, width, height - 6, palette.of(visits[step.visit]))

    def _draw(self, painter: QPainter, cell: Cell) -> None:
        colors, rect, day = theme.colors(), cell.rect, cell.day
        painter.setFont(self._font)
        painter.setPen(_shade(colors.text))
        painter.fillRect(rect, _shade(colors.line, 0.6))
        for hours in filter(None, (shift.hours for shift in day.shifts)):
            painter.fillRect(self._bar(rect, hours, 1), _shade(colors.surface))
        for span in day.time_off:
            painter.fillRect(self._bar(rect, span, 1), QBrush(_shade(colors.muted, 0.5), Qt.BrushStyle.BDiagPattern))
        if day.absence is Absence.TIME_OFF and not any(shift.steps for shift in day.shifts):
            painter.drawText(rect, _CENTRE, day.absence.value)
        grey, middle = _shade(colors.muted, 0.7), rect.height() // 2
        for span, step in (each for shift in day.shifts for each in shift.steps):
            if step.visit:
                self._paint_visit(painter, self._bar(rect, span, 3), Share(step.visit, cell.employee))
            elif step.kind is StepKind.TRAVEL:
                painter.fillRect(bar := self._bar(rect, span, middle - 1), grey)
                if step.is_flight:
                    theme.icon("airplane", colors.text).paint(painter, QRect(bar.center().x() - 6, middle - 6, 13, 13))
        if day.night:
            theme.icon("bed", colors.muted).paint(painter, QRect(rect.right() - 13, middle - 6, 13, 13))

    def _paint_visit(self, painter: QPainter, bar: QRect, share: Share) -> None:
        document, colors = self._document, theme.colors()
        if not (visit := document.checked.problem.visit.get(share.visit)):
            return
        width, is_shown = bar.width(), document.palette.shows(visit.id)
        has_a_name = width >= _ROOM_FOR_A_NAME
        opacity = 0.12 if not is_shown else 0.45 if has_a_name else 0.9
        painter.fillRect(bar.adjusted(0, 0, -(width > 2), 0), _shade(document.palette.of(visit).name(), opacity))
        if has_a_name and is_shown:
            if (key := (visit.site, width)) not in self._names:
                self._names[key] = shortened(visit.site, self._metrics, width - 3)
            painter.drawText(bar, _CENTRE, self._names[key])
        if visit.id in document.checked.plan.held and is_shown:
            painter.fillRect(QRect(bar.left(), bar.top(), min(4, max(1, width - 1)), 4), QColor(colors.text))
        if visit.id in document.schedule.violations_at:
            painter.fillRect(QRect(bar.left() - 1, bar.bottom() - 1, bar.width() + 2, 4), QColor(colors.bad))
        if share in document.shares:
            for top in (bar.top() - 3, bar.bottom() + 1):
                painter.fillRect(QRect(bar.left() - 1, top, bar.width() + 2, 3), QColor(colors.text))
