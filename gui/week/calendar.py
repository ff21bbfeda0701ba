"""Employees by days, with a card for each visit."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, QModelIndex, QPoint, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem, QTableView, QToolTip

from core.actions.placing import Target
from core.model.clock import length_text
from core.model.planning.plan import Pin, StepKind
from core.model.words import counted
from gui import theme
from gui.document import Document, Selection
from gui.editing.actions import VisitActions
from gui.editing.mover import Mover
from gui.week.cards import GAP, Cards, entry_tooltip
from gui.week.model import WeekModel
from gui.widgets.table_view import LEFT, Index
from storage.reports.wording.schedule import Entry

_NARROWEST, _EDGE = 124, 24
_LANE, _FEWEST_LANES = 160, 3
_ARROWS = {Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}


class Calendar(QTableView):
    def __init__(self, document: Document, mover: Mover, visit_actions: VisitActions) -> None:
        super().__init__()
        self.document, self.mover, self._visit_actions = document, mover, visit_actions
        self.week, self.cards = WeekModel(document), Cards(document)
        self.setVerticalHeader(_Names(self))
        self.setModel(self.week)
        self.setItemDelegate(_Cell(self))
        self.setAccessibleName("Calendar")
        self.setTabKeyNavigation(False)
        self.setAutoScroll(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalScrollBar().setSingleStep(24)
        self.mover.add_zone(self.viewport(), self._target_at)
        self.mover.changed.connect(self._on_carry)
        self._scroll_by, self._scroller = 0, QTimer(self, interval=30)
        self._scroller.timeout.connect(
            lambda: self.verticalScrollBar().setValue(self.verticalScrollBar().value() + self._scroll_by)
        )

    def reload(self, search: str) -> None:
        self.week.reload(search)
        self.cards.learn_skills()
        self._fit_columns()
        self._fit_rows()
        self.viewport().update()
        self.verticalHeader().viewport().update()

    def cards_in(self, index: Index) -> Iterator[tuple[Entry, QRect]]:
        cell = self.visualRect(index).adjusted(GAP + 1, GAP + 1, -GAP - 1, 0)
        width = (cell.width() + GAP) // self.cards.lanes
        for n, entry in enumerate(self.week.entries(index)):
            lane, height = n % self.cards.lanes, self.cards.height(entry.step)
            yield entry, QRect(cell.left() + lane * width, cell.top(), width - GAP, height)
            if lane == self.cards.lanes - 1:
                cell.setTop(cell.top() + height + GAP)

    def index_of(self, selection: Selection) -> QModelIndex:
        """A visit's cell, or else the selected employee's."""
        present = self.document.checked.plan.attendance.get(selection.visit, [])
        name = selection.employee if not present or selection.employee in dict(present) else present[0][0]
        if name not in self.week.names:
            return QModelIndex()
        cells = [self.week.index(self.week.names.index(name), n) for n in range(len(self.week.days))]
        holding = [
            cell for cell in cells if present and any(e.step.visit == selection.visit for e in self.week.entries(cell))
        ]
        return next((c for c in holding or cells if self.week.days[c.column()] == selection.day), (holding or cells)[0])

    def show_selection(self) -> None:
        if (index := self.index_of(self.document.selection)).isValid() and index != self.currentIndex():
            self.setCurrentIndex(index)
            self.scrollTo(index)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        lanes = self.cards.lanes
        self._fit_columns()
        if lanes != self.cards.lanes:
            self._fit_rows()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        where = event.position().toPoint()
        if not (index := self.indexAt(where)).isValid():
            return
        self.setCurrentIndex(index)
        if self.mover.visit:
            self.mover.aim(self._target(index))
            self.mover.drop()
            return
        visit = entry.step.visit if (entry := self._entry_at(where)) else ""
        self._select(index, visit)
        if visit and event.button() == Qt.MouseButton.LeftButton:
            self.mover.press(visit, self.week.names[index.row()], event.globalPosition().toPoint())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._visit_actions.edit.trigger()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._visit_actions.pop_up(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            entry = self._entry_at(event.pos())
            QToolTip.showText(event.globalPos(), entry_tooltip(self.document, entry) if entry else "", self)
            return True
        return super().viewportEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, actions = Qt.Key(event.key()), self._visit_actions
        if key in _ARROWS and self.week.names:
            self._step(*_ARROWS[key])
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.mover.visit:
            self.mover.drop()
        elif item := {
            Qt.Key.Key_Return: actions.edit,
            Qt.Key.Key_Space: actions.pick_up,
            Qt.Key.Key_Delete: actions.unplan,
        }.get(key):
            item.trigger()
        else:
            super().keyPressEvent(event)

    def _step(self, down: int, right: int) -> None:
        """To the next card, or with a visit in hand to the next cell."""
        index, visits = self.currentIndex(), self._visits(self.currentIndex())
        chosen = self.document.selection.visit
        if not self.mover.visit and down and chosen in visits and 0 <= visits.index(chosen) + down < len(visits):
            self._select(index, visits[visits.index(chosen) + down])
            return
        index = (
            self.week.index(index.row() + down, index.column() + right) if index.isValid() else self.week.index(0, 0)
        )
        if index.isValid():
            self.setCurrentIndex(index)
            self.scrollTo(index)
            if self.mover.visit:
                self.mover.aim(self._target(index))
            else:
                self._select(index, (self._visits(index) or [""])[-1 if down < 0 else 0])

    def _visits(self, index: Index) -> list[str]:
        return [entry.step.visit for entry in self.week.entries(index) if entry.visit]

    def _select(self, index: Index, visit: str) -> None:
        self.document.select(Selection(visit, self.week.names[index.row()], day=self.week.days[index.column()]))

    def _entry_at(self, where: QPoint) -> Entry | None:
        return next((entry for entry, rect in self.cards_in(self.indexAt(where)) if rect.contains(where)), None)

    def _target(self, index: Index) -> Target | None:
        return Target(self.week.names[index.row()], self.week.days[index.column()]) if index.isValid() else None

    def _target_at(self, where: QPoint) -> Target | None:
        self._scroll_by = 14 * ((where.y() > self.viewport().height() - _EDGE) - (where.y() < _EDGE))
        self._scroller.start()
        return self._target(self.indexAt(where))

    def _on_carry(self) -> None:
        if not (self.mover.target and self.mover.target.day):
            self._scroller.stop()
        if self.mover.visit and self.isVisible():
            self.setFocus()
        self.viewport().update()

    def _fit_columns(self) -> None:
        days = max(1, len(self.week.days))
        self.horizontalHeader().setDefaultSectionSize(max(_NARROWEST, self.viewport().width() // days))
        # Not from the viewport, whose width depends on the scroll bar, and so on the lanes.
        lanes = (self.width() - self.verticalHeader().sizeHint().width()) // days // _LANE
        self.cards.lanes = lanes if lanes >= _FEWEST_LANES else 1

    def _fit_rows(self) -> None:
        for row in range(self.week.rowCount()):
            self.setRowHeight(row, max(3 * self.fontMetrics().height() - 4, self.week.row_height(row, self.cards)))


class _Cell(QStyledItemDelegate):
    def __init__(self, calendar: Calendar) -> None:
        super().__init__(calendar)
        self._calendar = calendar

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        calendar, colors = self._calendar, theme.colors()
        document, mover, rect = calendar.document, calendar.mover, calendar.visualRect(index)
        here = Target(calendar.week.names[index.row()], calendar.week.days[index.column()])
        if here.employee not in document.checked.problem.employee:
            return
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setFont(theme.font(0.85))
        if absence := calendar.week.absence(index):
            painter.fillRect(rect, QColor(colors.window))
            painter.setPen(QColor(colors.muted))
            painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, "" if calendar.week.entries(index) else absence)
        if Pin("", here.employee, here.day) in document.checked.plan.pins:
            painter.fillRect(rect, QColor(colors.tint))
            theme.icon("pin", colors.accent).paint(painter, QRect(rect.right() - 18, rect.bottom() - 18, 16, 16))
        for entry, card_rect in calendar.cards_in(index):
            calendar.cards.paint(painter, card_rect, entry, is_selected=entry.step.visit == document.selection.visit)
        if mover.visit:
            self._paint_fit(painter, rect, here)
        is_current = not document.selection.visit and index == calendar.currentIndex() and calendar.hasFocus()
        if here == mover.target or is_current:
            painter.setPen(QColor(colors.accent))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(rect.adjusted(1, 1, -1, -1))
        painter.restore()

    def _paint_fit(self, painter: QPainter, rect: QRect, here: Target) -> None:
        colors, mover = theme.colors(), self._calendar.mover
        if (here.employee, here.day) not in mover.slots:
            painter.fillRect(rect, theme.faded(colors.window, 0.72))
            return
        painter.setFont(theme.font(0.9, is_bold=True))
        tag = QRect(
            0, 0, painter.fontMetrics().horizontalAdvance(mover.verdict(here)) + 14, painter.fontMetrics().height() + 4
        )
        tag.moveBottomRight(rect.intersected(self._calendar.viewport().rect()).bottomRight() - QPoint(4, 4))
        painter.fillRect(rect, theme.faded(colors.good, 0.1))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colors.good))
        painter.drawRoundedRect(tag, 5, 5)
        painter.setPen(QColor(colors.surface))
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, mover.verdict(here))


class _Names(QHeaderView):
    def __init__(self, calendar: Calendar) -> None:
        super().__init__(Qt.Orientation.Vertical, calendar)
        self._calendar = calendar
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setSectionsClickable(True)
        self.sectionPressed.connect(lambda row: calendar.document.select(Selection("", calendar.week.names[row])))

    def sizeHint(self) -> QSize:
        return QSize(10 * self.fontMetrics().height() - 22, 0)

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        document, colors, name = self._calendar.document, theme.colors(), self._calendar.week.names[logicalIndex]
        itinerary = document.checked.plan.itinerary.get(name)
        steps = itinerary.steps if itinerary else ()
        visits, travel = (
            len({s.visit for s in steps if s.visit}),
            sum(s.seconds for s in steps if s.kind is StepKind.TRAVEL),
        )
        painter.fillRect(rect, QColor(colors.line))
        painter.fillRect(rect.adjusted(0, 0, -1, -1), QColor(colors.raised))
        line = QRect(rect.left() + 9, rect.top() + 5, rect.width() - 14, self.fontMetrics().height())
        if Pin("", name) in document.checked.plan.pins:
            theme.icon("pin", colors.accent).paint(
                painter, QRect(line.right() - 12, line.top() + line.height(), 14, 16)
            )
        lines = (" ".join(name.split()), counted(visits, "visit"), f"{length_text(travel)} travel" if travel else "")
        for n, text in enumerate(lines[: (rect.height() - 5) // line.height()]):
            painter.setFont(theme.font(0.85) if n else theme.font(is_bold=True))
            painter.setPen(QColor(colors.muted if n else colors.text))
            painter.drawText(
                line, LEFT, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, line.width())
            )
            line.translate(0, line.height())
