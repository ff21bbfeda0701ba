"""The Timeline view."""

from collections.abc import Sequence
from datetime import date
from functools import partial

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QComboBox, QRubberBand, QScrollBar, QToolTip

from core.actions.placing import Target
from core.actions.rounds import Share
from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.working_day import working_date
from gui.board.looks import FilterButton
from gui.board.words import entry_tooltip
from gui.document import Document, Selection
from gui.editing.actions import VisitActions
from gui.editing.mover import Mover
from gui.selection import selection_of, toggled
from gui.side.panel import Side
from gui.timeline.bars import TimelineBars
from gui.view import View
from gui.widgets.basics import button, column, key_to_signs, row
from gui.widgets.plots import Plot
from storage.reports.office.plan_tables import days_shown

_ROW_PIXELS = 34
_SNAP = 5 * MINUTE
_KEY = "Thin bar: travel \N{MIDDLE DOT} Dots: waiting \N{MIDDLE DOT} Hatched: break \N{MIDDLE DOT} Lines: links"


class TimelineView(View):
    def __init__(self, document: Document, mover: Mover, visit_actions: VisitActions, side: Side) -> None:
        super().__init__(document)
        self.scroll_bar, self.day = QScrollBar(), QComboBox()
        self.chart, self._days = _Chart(document, mover, visit_actions, self.scroll_bar), list[date]()
        self.day.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.day.activated.connect(self._zoom_to_day)
        zoom = [
            button(text, partial(self.chart.zoom, factor), icon)
            for text, factor, icon in (("In", 0.6, "magnify-plus-outline"), ("Out", 1 / 0.6, "magnify-minus-outline"))
        ]
        chart = row(self.chart, self.scroll_bar)
        chart.setSpacing(0)
        self.side, tools = side, row(self.day, *zoom, FilterButton(document), key_to_signs(_KEY), side.fold)
        self.body.addWidget(side.beside(column(tools, chart)))

    def refresh(self) -> None:
        self.chart.reload()
        if (days := days_shown(self.document.checked)) != self._days:
            self._days = days
            self.day.clear()
            self.day.addItems(["All days", *map(self.document.style.long_day, days)])
            likely = (day for day in (self.document.selection.day, self.document.now.date()) if day in days)
            self.day.setCurrentIndex(days.index(next(likely, days[0]) or days[0]) + 1)
            self._zoom_to_day()

    def show_selection(self) -> None:
        selection, checked, chart = self.document.selection, self.document.checked, self.chart
        present = checked.plan.attendance.get(selection.visit, [])
        name, step = (
            next((pair for pair in present if pair[0] == selection.employee), present[0])
            if present
            else (selection.employee, None)
        )
        if name in chart.bars.names:
            top, bar = chart.bars.names.index(name) * _ROW_PIXELS, self.scroll_bar
            bar.setValue(max(top + _ROW_PIXELS - bar.pageStep(), min(top, bar.value())))
        left, right = chart.viewRange()[0]
        if (
            step
            and name in chart.bars.names
            and step.start.date() in self._days
            and not left < chart.bars.rect_of(name, step).center().x() < right
        ):
            self.day.setCurrentIndex(self._days.index(step.start.date()) + 1)
            self._zoom_to_day()
        chart.bars.update()

    def _zoom_to_day(self) -> None:
        problem, n = self.document.checked.problem, self.day.currentIndex()
        first, last = (
            (day - problem.first_day).days * DAY
            for day in ((self._days[n - 1],) * 2 if n else (self._days[0], self._days[-1]))
        )
        hours = [
            time
            for person in problem.employees
            for day in problem.days[:7]
            for e in person.shifts_on(day)
            for time in e.widest_hours
        ] or [0, DAY]
        self.chart.setXRange((first + min(hours)) / HOUR - 0.4, (last + max(hours)) / HOUR + 0.4, padding=0)


class _Hours(pg.AxisItem):
    def __init__(self, document: Document) -> None:
        super().__init__("top")
        self._document = document

    def tickSpacing(self, minVal: float, maxVal: float, size: float) -> list[tuple[float, float]]:
        return [
            (next((step for step in (0.25, 0.5, 1, 2, 3, 6, 12, 24) if step * size > 85 * (maxVal - minVal)), 168), 0)
        ]

    def tickStrings(self, values: Sequence[float], scale: float, spacing: float) -> list[str]:
        style, times = self._document.style, [self._document.checked.problem.time_of(round(v * HOUR)) for v in values]
        names_day = [n == 0 or when.date() != times[n - 1].date() for n, when in enumerate(times)]
        return [
            style.day(when) if spacing >= 24 else (f"{when:%a} " if named else "") + style.time(when)
            for when, named in zip(times, names_day, strict=True)
        ]


class _Chart(Plot):
    """The wheel scrolls, and with Ctrl it zooms. Dragging the background pans, and with Shift or Ctrl it selects."""

    def __init__(self, document: Document, mover: Mover, visit_actions: VisitActions, bar: QScrollBar) -> None:
        self._bar = bar
        super().__init__(axisItems={"top": _Hours(document)})
        self._mover, self._visit_actions = mover, visit_actions
        self._document, self.bars, self._grip = document, TimelineBars(document, mover), 0.0
        self._band, self._band_from = QRubberBand(QRubberBand.Shape.Rectangle, self.viewport()), QPoint()
        self._was_dragged = False
        self._kept: list[Share] = []  # to which the band adds
        self.addItem(self.bars)
        self.hideAxis("bottom")
        self.invertY()
        self.setMouseEnabled(True, False)
        self.getAxis("left").setStyle(tickLength=0)
        self.getAxis("left").setWidth(130)
        self.getViewBox().sigResized.connect(self._fit_rows)
        bar.setSingleStep(_ROW_PIXELS)
        bar.valueChanged.connect(self._fit_rows)
        mover.add_zone(self.viewport(), self._target_at)
        mover.changed.connect(self._on_carry)

    def reload(self) -> None:
        self.restyle()
        self.bars.reload()
        metrics = self.fontMetrics()
        names = (
            metrics.elidedText(" ".join(name.split()), Qt.TextElideMode.ElideRight, 118) for name in self.bars.names
        )
        self.getAxis("left").setTicks([[(n + 0.5, name) for n, name in enumerate(names)]])
        self.setLimits(xMin=-1, xMax=self.bars.boundingRect().right(), minXRange=1)
        self._fit_rows()

    def zoom(self, factor: float) -> None:
        self.getViewBox().scaleBy(x=factor)

    def point_at(self, where: QPoint) -> QPointF:
        return QPointF(self.getViewBox().mapSceneToView(self.mapToScene(where)))

    def _fit_rows(self) -> None:
        height = int(self.getViewBox().height())
        self._bar.setRange(0, max(0, len(self.bars.names) * _ROW_PIXELS - height))
        self._bar.setPageStep(height)
        self.setYRange(self._bar.value() / _ROW_PIXELS, (self._bar.value() + height) / _ROW_PIXELS, padding=0)

    def _target_at(self, where: QPoint) -> Target | None:
        """On another day the visit goes where it fits best. Within its own, or with Shift, where it is dropped."""
        point, problem, mover = self.point_at(where), self._document.checked.problem, self._mover
        if not 0 <= point.y() < len(self.bars.names):
            return None
        employee = problem.employee[self.bars.names[int(point.y())]]
        day = working_date(employee, problem.time_of(round(point.x() * HOUR)))
        is_exact = bool(QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier)
        is_exact = is_exact or (mover.holder, self._document.selection.day) == (employee.name, day)
        start = round((point.x() - self._grip * bool(mover.holder)) * HOUR / _SNAP) * _SNAP
        return Target(employee.name, day, start if is_exact else None) if day in problem.days else None

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            self._bar.setValue(self._bar.value() - event.angleDelta().y())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        document, where, keys = self._document, event.position().toPoint(), event.modifiers()
        point, adds = self.point_at(where), bool(keys & Qt.KeyboardModifier.ControlModifier)
        if (entry := self.bars.entry_at(point)) and entry.visit:
            share = Share(entry.visit.id, entry.employee.name)
            self._grip = point.x() - self.bars.rect_of(share.employee, entry.step).left()
            if adds:
                document.select(selection_of(document.checked, toggled(document.shares, [share])))
                return
            if share not in document.shares or len(document.shares) == 1:
                document.select(Selection(*share, day=entry.day))
            if event.button() == Qt.MouseButton.LeftButton:
                self._mover.press(*share, event.globalPosition().toPoint(), entry.day)
        elif adds or keys & Qt.KeyboardModifier.ShiftModifier:
            self._band_from, self._kept = where, list(document.shares) if adds else []
            self._band.setGeometry(QRect(where, where))
            self._band.show()
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._band.isVisible():
            super().mouseMoveEvent(event)
            return
        area = QRect(self._band_from, event.position().toPoint()).normalized()
        self._band.setGeometry(area)
        caught = self.bars.shares_in(
            QRectF(self.point_at(area.topLeft()), self.point_at(area.bottomRight())).normalized()
        )
        self._document.select(selection_of(self._document.checked, [*self._kept, *caught]))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A click on one of several selected visits selects that alone."""
        entry = self.bars.entry_at(self.point_at(event.position().toPoint()))
        is_plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers() and not self._band.isVisible()
        if entry and entry.visit and is_plain and not self._was_dragged and len(self._document.shares) > 1:
            self._document.select(Selection(entry.visit.id, entry.employee.name, day=entry.day))
        self._band.hide()
        self._was_dragged = False
        super().mouseReleaseEvent(event)

    def _on_carry(self) -> None:
        self._was_dragged |= bool(self._mover.visit)
        self.bars.update()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._visit_actions.pop_up(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            entry = self.bars.entry_at(self.point_at(event.pos()))
            QToolTip.showText(event.globalPos(), entry_tooltip(self._document, entry) if entry else "", self)
            return True
        return bool(super().viewportEvent(event))
