"""The timeline's bars. Only those in sight are painted, in pixels, so that text stays sharp."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetrics, QPainter, QPen, QTransform

from core.model.clock import DAY, HOUR
from core.model.planning.plan import Step, StepKind
from core.model.planning.windows import shifts
from gui import theme
from gui.document import Document
from gui.editing.mover import Mover
from gui.week.cards import Cards, badges
from gui.widgets.table_view import LEFT
from storage.reports.wording.schedule import Entry, town

_HEIGHTS = {StepKind.VISIT: 0.72, StepKind.TRAVEL: 0.22, StepKind.BREAK: 0.44, StepKind.NIGHT: 0.44}
_FEWEST_LETTERS = 8


def _shortened(text: str, metrics: QFontMetrics, width: int) -> str:
    """In a narrow bar, the last word of a name says more than its first and last letters."""
    short = metrics.elidedText(text, Qt.TextElideMode.ElideMiddle, width)
    if short == text or len(short) >= _FEWEST_LETTERS:
        return short
    last = text.rpartition(" ")[2]
    return last if metrics.horizontalAdvance(last) <= width else short.strip("\N{HORIZONTAL ELLIPSIS}") and short


class TimelineBars(pg.GraphicsObject):
    """x is hours from the first midnight, on each place's clock, and y is the employee's row."""

    def __init__(self, document: Document, mover: Mover) -> None:
        super().__init__()
        self._document, self._mover, self._cards = document, mover, Cards(document)
        self.names: list[str] = []
        self._rows: dict[str, int] = {}
        self._hours = 0

    def reload(self) -> None:
        self.prepareGeometryChange()
        problem = self._document.checked.problem
        self.names, self._hours = list(problem.employee), 24 * (len(problem.days) + 1)
        self._rows = {name: n for n, name in enumerate(self.names)}
        self._cards.learn_skills()
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, self._hours, len(self.names))

    def rect_of(self, name: str, step: Step) -> QRectF:
        start, end = (self._document.checked.problem.moment(when) / HOUR for when in (step.start, step.end))
        height = 0.44 if step.is_flight else _HEIGHTS[step.kind]
        return QRectF(start, self._rows[name] + (1 - height) / 2, max(end - start, 0.02), height)

    def entry_at(self, point: QPointF) -> Entry | None:
        if not 0 <= point.y() < len(self.names):
            return None
        name = self.names[int(point.y())]
        rectangles = ((entry, self.rect_of(name, entry.step)) for entry in self._document.schedule.entries(name))
        return next((entry for entry, rect in rectangles if rect.left() <= point.x() <= rect.right()), None)

    def paint(self, painter: QPainter, *_: Any) -> None:
        sight, to_pixels = self.viewRect(), QTransform(painter.transform())
        if sight is None or self.names != list(self._document.checked.problem.employee):
            return
        painter.save()
        painter.resetTransform()
        painter.setFont(theme.font(0.85))
        rows = range(max(0, int(sight.top())), min(len(self.names), int(sight.bottom()) + 1))
        for row in rows:
            self._paint_hours(painter, to_pixels, row)
            before: Entry | None = None
            for entry in self._document.schedule.entries(self.names[row]):
                rect = self.rect_of(self.names[row], entry.step)
                if rect.right() >= sight.left() and rect.left() <= sight.right():
                    if before and before.day == entry.day and before.step.end < entry.step.start:
                        waits_from = self.rect_of(self.names[row], before.step).right()
                        painter.setPen(QPen(QColor(theme.colors().muted), 1, Qt.PenStyle.DotLine))
                        painter.drawLine(to_pixels.map(QLineF(waits_from, row + 0.5, rect.left(), row + 0.5)))
                    self._paint_entry(painter, to_pixels.mapRect(rect), to_pixels.mapRect(sight), entry)
                before = entry
        self._paint_links(painter, to_pixels, {self.names[row] for row in rows})
        self._paint_carried(painter, to_pixels)
        painter.restore()

    def _paint_hours(self, painter: QPainter, to_pixels: QTransform, row: int) -> None:
        """Working hours are light. With a visit in hand, the days that can take it are green, and say so."""
        problem, colors = self._document.checked.problem, theme.colors()
        painter.fillRect(to_pixels.mapRect(QRectF(0, row, self._hours, 1)), QColor(colors.window))
        for shift in shifts(problem, problem.employee[self.names[row]]):
            fits = (self.names[row], problem.days[shift.day]) in self._mover.slots
            spans = ((shift.work, colors.surface), *((off, colors.window) for off in shift.time_off))
            for (start, end), color in (*spans, *[(shift.work, theme.faded(colors.good, 0.18))] * fits):
                painter.fillRect(to_pixels.mapRect(QRectF(start / HOUR, row, (end - start) / HOUR, 1)), QColor(color))
        painter.setPen(QColor(colors.line))
        painter.drawLine(to_pixels.map(QLineF(0, row + 1, self._hours, row + 1)))
        for midnight in range(0, self._hours, DAY // HOUR):
            painter.drawLine(to_pixels.map(QLineF(midnight, row, midnight, row + 1)))

    def _paint_entry(self, painter: QPainter, rect: QRectF, sight: QRectF, entry: Entry) -> None:
        colors, step, text = theme.colors(), entry.step, entry.title
        painter.setPen(Qt.PenStyle.NoPen)
        if entry.visit:
            is_selected = step.visit == self._document.selection.visit
            is_broken = step.visit in self._document.schedule.violations_at
            painter.setPen(
                QPen(
                    QColor(colors.text if is_selected else colors.bad if is_broken else self._cards.color(entry)),
                    1 + (is_selected or is_broken),
                )
            )
            painter.setBrush(theme.faded(self._cards.color(entry), 0.28))
        elif step.kind is StepKind.BREAK:
            painter.setBrush(QBrush(QColor(colors.muted), Qt.BrushStyle.BDiagPattern))
        else:
            painter.setBrush(theme.faded(colors.muted, 0.55 if entry.leg and not step.is_flight else 0.2))
        painter.drawRoundedRect(rect, 3, 3)
        inner = rect.intersected(sight).adjusted(4, 0, -2, 0)
        icons = (
            [*badges(self._document, entry)][:1]
            if entry.visit
            else [("airplane" if step.is_flight else "bed", colors.muted)]
        )
        if inner.width() < 18 or not (entry.visit or step.is_flight or step.kind is StepKind.NIGHT):
            return
        for icon, color in icons if inner.width() > 60 or not entry.visit else ():
            theme.icon(icon, color).paint(painter, QRectF(inner.left(), inner.top(), 13, inner.height()).toRect())
            inner.setLeft(inner.left() + 15)
        text = town(entry.site) if step.kind is StepKind.NIGHT else " ".join(text.split())
        painter.setPen(QColor(colors.text))
        painter.drawText(inner, LEFT, _shortened(text, painter.fontMetrics(), int(inner.width())))

    def _paint_links(self, painter: QPainter, to_pixels: QTransform, in_sight: set[str]) -> None:
        """Solid between those who meet, dashed from a visit to the one that follows it."""
        checked, colors = self._document.checked, theme.colors()
        present = checked.plan.attendance
        pairs = [
            (spans[0], other, True)
            for spans in present.values()
            for other in spans[1:]
            if other[1] == spans[0][1] and not checked.problem.settings.crews
        ]
        links = (link for link in checked.problem.links if link.first in present and link.second in present)
        pairs += [(present[link.first][-1], present[link.second][0], link.is_mutual) for link in links]
        for first, second, is_mutual in pairs:
            if first[0] in in_sight or second[0] in in_sight:
                a, b = self.rect_of(*first), self.rect_of(*second)
                x = max(a.left(), b.left())
                line = to_pixels.map(
                    QLineF(x if is_mutual else a.right(), a.center().y(), x if is_mutual else b.left(), b.center().y())
                )
                is_selected = self._document.selection.visit in (first[1].visit, second[1].visit)
                color = theme.faded(colors.text, 1 if is_selected else 0.4)
                painter.setPen(
                    QPen(color, 1 + is_selected, Qt.PenStyle.SolidLine if is_mutual else Qt.PenStyle.DashLine)
                )
                painter.setBrush(color)
                painter.drawLine(line)
                for end in (line.p2(), *([line.p1()] if is_mutual else [])):
                    painter.drawEllipse(end, 2.5, 2.5)

    def _paint_carried(self, painter: QPainter, to_pixels: QTransform) -> None:
        target, problem = self._mover.target, self._document.checked.problem
        if target and target.day:
            slot = self._mover.slots.get((target.employee, target.day))
            start = problem.moment(slot.start) if slot and target.start is None else target.start
            if start is not None:
                painter.setPen(QPen(QColor(theme.colors().accent), 2, Qt.PenStyle.DashLine))
                painter.setBrush(theme.faded(theme.colors().accent, 0.2))
                hours = problem.visit[self._mover.visit].duration / HOUR
                painter.drawRect(to_pixels.mapRect(QRectF(start / HOUR, self._rows[target.employee] + 0.1, hours, 0.8)))
