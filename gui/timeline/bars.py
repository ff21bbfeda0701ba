"""The timeline's bars. Only those in sight are painted, in pixels, so that text stays sharp."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen, QTransform

from core.actions.rounds import Share
from core.model.clock import DAY, HOUR
from core.model.planning.plan import Step, StepKind
from core.model.planning.windows import shifts
from core.model.wanted.names import name_of
from gui import theme
from gui.board.words import badges, shortened
from gui.document import Document
from gui.editing.mover import Mover
from gui.widgets.table_view import LEFT
from storage.reports.wording.schedule import Entry, town

_HEIGHTS = {StepKind.VISIT: 0.84, StepKind.TRAVEL: 0.22, StepKind.BREAK: 0.44, StepKind.NIGHT: 0.44}
_WIDE = 64  # pixels of a visit's bar


def _beside(painter: QPainter, rect: QRectF, icon: str, color: str) -> QRectF:
    """Paints the icon, and gives the room that is left."""
    theme.icon(icon, color).paint(painter, QRectF(rect.left(), rect.top(), 13, rect.height()).toRect())
    return rect.adjusted(15, 0, 0, 0)


class TimelineBars(pg.GraphicsObject):
    """x is hours from the first midnight, on each place's clock, and y is the employee's row."""

    def __init__(self, document: Document, mover: Mover) -> None:
        super().__init__()
        self._document, self._mover = document, mover
        self.names: list[str] = []
        self._rows: dict[str, int] = {}
        self._hours = 0

    def reload(self) -> None:
        self.prepareGeometryChange()
        problem = self._document.checked.problem
        self.names, self._hours = self._document.palette.employees, 24 * (len(problem.days) + 1)
        self._rows = {name: n for n, name in enumerate(self.names)}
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

    def shares_in(self, area: QRectF) -> list[Share]:
        names = self.names[max(0, int(area.top())) : max(0, int(area.bottom()) + 1)]
        entries = ((name, entry) for name in names for entry in self._document.schedule.entries(name) if entry.visit)
        caught = (Share(e.step.visit, name) for name, e in entries if self.rect_of(name, e.step).intersects(area))
        return [share for share in caught if self._document.palette.shows(share.visit)]

    def paint(self, painter: QPainter, *_: Any) -> None:
        sight, to_pixels = self.viewRect(), QTransform(painter.transform())
        if sight is None or self.names != self._document.palette.employees:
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
        colors, step = theme.colors(), entry.step
        if entry.visit:
            self._paint_visit(painter, rect, sight, entry)
            return
        painter.setPen(Qt.PenStyle.NoPen)
        if step.kind is StepKind.BREAK:
            painter.setBrush(QBrush(QColor(colors.muted), Qt.BrushStyle.BDiagPattern))
        else:
            painter.setBrush(theme.faded(colors.muted, 0.55 if entry.leg and not step.is_flight else 0.2))
        painter.drawRoundedRect(rect, 3, 3)
        inner = rect.intersected(sight).adjusted(4, 0, -2, 0)
        if inner.width() >= 18 and (step.is_flight or step.kind is StepKind.NIGHT):
            inner = _beside(painter, inner, "airplane" if step.is_flight else "bed", colors.muted)
            text = " ".join((entry.title if step.is_flight else town(entry.site)).split())
            painter.setPen(QColor(colors.text))
            painter.drawText(
                inner, LEFT, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(inner.width()))
            )

    def _paint_visit(self, painter: QPainter, rect: QRectF, sight: QRectF, entry: Entry) -> None:
        """A wide bar has the site above the visit's name. A narrow one has as much of the site as two lines hold."""
        document, colors, visit = self._document, theme.colors(), entry.visit
        assert visit
        is_selected, color = Share(visit.id, entry.employee.name) in document.shares, document.palette.of(visit)
        is_broken = visit.id in document.schedule.violations_at
        painter.save()
        painter.setOpacity(1 if document.palette.shows(visit.id) else 0.3)
        painter.setPen(
            QPen(
                QColor(colors.text if is_selected else colors.bad if is_broken else color),
                1 + (is_selected or is_broken),
            )
        )
        painter.setBrush(theme.faded(color, 0.28))
        painter.drawRoundedRect(rect, 3, 3)
        inner, is_wide = rect.intersected(sight).adjusted(1, -2, 0, 2), rect.width() > _WIDE
        for icon, meaning in [*badges(document, entry)][:1] if is_wide else ():
            inner = _beside(painter, inner.adjusted(2, 0, 0, 0), icon, meaning)
        painter.setFont(theme.font(0.85 if is_wide else 0.75))
        painter.setPen(QColor(colors.text))
        metrics, width = painter.fontMetrics(), int(inner.width()) - 2 * is_wide
        text = shortened(entry.title, metrics, width, lines=2)
        if is_wide and "\n" not in text:
            text += "\n" + metrics.elidedText(" ".join(name_of(visit).split()), Qt.TextElideMode.ElideRight, width)
        painter.drawText(inner.adjusted(2 * is_wide, 0, 0, 0), LEFT if is_wide else Qt.AlignmentFlag.AlignCenter, text)
        painter.restore()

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
            if {first[0], second[0]} & in_sight and first[0] in self._rows and second[0] in self._rows:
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
        if target and target.day and target.employee in self._rows and not self._mover.many:
            slot = self._mover.slots.get((target.employee, target.day))
            start = problem.moment(slot.start) if slot and target.start is None else target.start
            if start is not None:
                painter.setPen(QPen(QColor(theme.colors().accent), 2, Qt.PenStyle.DashLine))
                painter.setBrush(theme.faded(theme.colors().accent, 0.2))
                hours = problem.visit[self._mover.visit].duration / HOUR
                painter.drawRect(to_pixels.mapRect(QRectF(start / HOUR, self._rows[target.employee] + 0.1, hours, 0.8)))
