"""What the mouse and the keys do on the board: choose visits, shifts, days and trips, and carry them."""

from collections.abc import Iterable
from datetime import date

from PySide6.QtCore import QEvent, QPoint, QRect, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QRubberBand, QToolTip

from core.actions import rounds
from core.actions.placing import Target
from core.actions.rounds import Share
from core.actions.swaps import Extent
from core.model.clock import length_text
from core.model.planning.plan import Step
from core.model.wanted.rota import hours_text
from gui.board.words import entry_tooltip
from gui.document import Document, Selection
from gui.editing.actions import VisitActions
from gui.editing.mover import Mover
from gui.selection import selection_of, toggled
from gui.week.calendar import Calendar
from gui.week.days import Shift
from gui.week.drawing import Cell, Mark, Zoom
from gui.widgets.basics import tooltip
from gui.widgets.table_view import Index

_EDGE = 24  # pixels from the top and the bottom within which a drag scrolls
_TOO_NARROW = 16  # pixels. A click on a narrower visit first takes its whole shift
_ARROWS = {Qt.Key.Key_Up: (-1, 0), Qt.Key.Key_Down: (1, 0), Qt.Key.Key_Left: (0, -1), Qt.Key.Key_Right: (0, 1)}
_CTRL, _SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


class Board(Calendar):
    def __init__(self, document: Document, mover: Mover, visit_actions: VisitActions) -> None:
        super().__init__(document, mover)
        self._visit_actions, self._anchor = visit_actions, Selection()  # from which Shift extends
        self._cursor = ""  # the visit that the arrows have reached
        self._on_release: Selection | None = None  # a click within a selection narrows it, unless it becomes a drag
        self._band, self._before_the_band = QRubberBand(QRubberBand.Shape.Rectangle, self.viewport()), list[Share]()
        self._band_from: QPoint | None = None  # on the whole board, so that it holds while that scrolls
        self._scroll_by, self._scroller = 0, QTimer(self, interval=30)
        self._scroller.timeout.connect(self._scroll)
        mover.add_zone(self.viewport(), self._target_at)
        mover.changed.connect(self._on_carry)
        self.verticalHeader().sectionPressed.connect(self._choose_week)
        self.horizontalHeader().sectionPressed.connect(self._choose_column)

    def _shown(self, shares: Iterable[Share]) -> tuple[Share, ...]:
        return tuple(share for share in dict.fromkeys(shares) if self.document.palette.shows(share.visit))

    def _group(self, name: str, day: date | None, shares: Iterable[Share], extent: Extent) -> Selection:
        return Selection("", name, "", day, self._shown(shares), extent=extent)

    def _choose(self, chosen: Selection, keys: Qt.KeyboardModifier) -> None:
        """Ctrl adds it to the selection or takes it away, and Shift adds all that lies between."""
        document, shares = self.document, chosen.shares or [Share(chosen.visit, chosen.employee)] * bool(chosen.visit)
        if keys & _CTRL:
            document.select(selection_of(document.checked, toggled(document.shares, shares)))
        elif keys & _SHIFT and self._anchor.employee in self.week.names and chosen.employee:
            document.select(selection_of(document.checked, self._between(self._anchor, chosen)))
            return
        else:
            document.select(chosen)
        self._anchor = chosen

    def _between(self, first: Selection, last: Selection) -> tuple[Share, ...]:
        """Within one person's week by time, and otherwise the block of whole days."""
        checked, names, days = self.document.checked, self.week.names, self.week.days
        ends = [Share(each.visit, each.employee) for each in (first, last) if each.visit]
        ends += [share for each in (first, last) for share in each.shares]
        week = rounds.week_of(checked, last.employee)
        if first.employee == last.employee and (places := [week.index(end) for end in ends if end in week]):
            return self._shown(week[min(places) : max(places) + 1])
        top, bottom = sorted(names.index(each.employee) for each in (first, last))
        since, until = sorted((first.day or days[0], last.day or days[-1]))
        shifts = (shift for name in names[top : bottom + 1] for shift in rounds.shifts_of(checked, name))
        return self._shown(rounds.shares_in([shift for shift in shifts if since <= shift.date <= until]))

    def _choose_week(self, row: int) -> None:
        name = self.week.names[row]
        self.setFocus()
        self.setCurrentIndex(self.week.index(row, max(0, self.currentIndex().column())))
        self._choose(
            self._group(name, None, rounds.week_of(self.document.checked, name), Extent.WEEK),
            QApplication.keyboardModifiers(),
        )

    def _choose_column(self, column: int) -> None:
        day, checked = self.week.days[column], self.document.checked
        shares = (share for name in self.week.names for share in rounds.day_of(checked, name, day))
        self.setFocus()
        self._choose(self._group("", day, shares, Extent.DAYS), QApplication.keyboardModifiers())

    def _pointed_at(self, cell: Cell, mark: Mark | None) -> Selection:
        checked, name, day = self.document.checked, cell.employee, cell.date
        if mark is None:
            return self._group(name, day, rounds.day_of(checked, name, day), Extent.DAYS)
        step, shift = mark.what if isinstance(mark.what, Step) else None, _shares_in(mark.shift, name)
        if step and not step.visit:
            trip = rounds.trip_on(checked, name, day)
            return self._group(name, day if trip == rounds.day_of(checked, name, day) else None, trip, Extent.SHIFTS)
        chosen = self.document.shares
        is_within = len(shift) == 1 or (bool(chosen) and all(each in shift for each in chosen))
        if step and (mark.rect.width() >= _TOO_NARROW or is_within):
            return Selection(step.visit, name, day=day)
        return self._group(name, day, shift, Extent.SHIFTS)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        where, keys, document = event.position().toPoint(), event.modifiers(), self.document
        self._on_release = self._band_from = None
        if not (index := self.indexAt(where)).isValid():
            document.select(Selection())
            return
        self.setCurrentIndex(index)
        if self.mover.visit:
            self.mover.aim(self._target(index))
            self.mover.drop()
            return
        cell, mark = self.cell(index), self.mark_at(where)
        chosen, step = self._pointed_at(cell, mark), mark.what if mark and isinstance(mark.what, Step) else None
        self._cursor, self._before_the_band = step.visit if step else "", list(document.shares) if keys & _CTRL else []
        is_left, is_plain = event.button() == Qt.MouseButton.LeftButton, not keys & (_CTRL | _SHIFT)
        held = [Share(step.visit, cell.employee)] if step and step.visit else chosen.shares
        if is_plain and len(document.shares) > 1 and held and all(each in document.shares for each in held):
            self._on_release = chosen if is_left else None
        else:
            self._choose(chosen, keys)
        if is_left and step and is_plain and held:
            self.mover.press(held[0].visit, cell.employee, event.globalPosition().toPoint(), cell.date)
        elif is_left and not step:
            self._band_from = where + QPoint(self.horizontalOffset(), self.verticalOffset())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._band_from is None or not event.buttons() & Qt.MouseButton.LeftButton:
            return
        where, since = (
            event.position().toPoint(),
            self._band_from - QPoint(self.horizontalOffset(), self.verticalOffset()),
        )
        if self._band.isVisible() or (where - since).manhattanLength() >= QApplication.startDragDistance():
            self._on_release, area = None, QRect(since, where).normalized()
            self._band.setGeometry(area)
            self._band.show()
            self._scroll_near_the_edge(where)
            marks = ((cell, mark) for cell in self.cells_in(area) for mark in self.drawing.marks(cell))
            caught = (
                Share(what.visit, cell.employee)
                for cell, (rect, _, what) in marks
                if isinstance(what, Step) and what.visit and rect.intersects(area)
            )
            self.document.select(selection_of(self.document.checked, [*self._before_the_band, *self._shown(caught)]))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        chosen, self._on_release, self._band_from = self._on_release, None, None
        self._band.hide()
        self._scroller.stop()
        if chosen:
            self._choose(chosen, Qt.KeyboardModifier.NoModifier)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On a narrow visit the second click only goes from its shift to the visit."""
        where = event.position().toPoint()
        if event.modifiers() & (_CTRL | _SHIFT) or not self.document.selection.visit:
            self.mousePressEvent(event)
        elif (
            (mark := self.mark_at(where))
            and isinstance(mark.what, Step)
            and mark.what.visit == self.document.selection.visit
        ):
            self._visit_actions.edit.trigger()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & _CTRL and event.angleDelta().y():
            self.zoom_by(1 if event.angleDelta().y() > 0 else -1)
        else:
            super().wheelEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._visit_actions.pop_up(event.globalPos())

    def viewportEvent(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().viewportEvent(event)
        index, mark, text = self.indexAt(event.pos()), self.mark_at(event.pos()), ""
        if mark and isinstance(mark.what, Step) and (entry := self.week.entry(self.cell(index).employee, mark.what)):
            text = entry_tooltip(self.document, entry)
        elif index.isValid():
            text = self._about(self.cell(index))
        QToolTip.showText(event.globalPos(), text, self)
        return True

    def _about(self, cell: Cell) -> str:
        hours = hours_text([shift.hours for shift in cell.day.shifts if shift.hours])
        free = (
            f"Free {hours_text([each])}, {length_text(each.end - each.start)}"
            for s in cell.day.shifts
            for each in s.free
        )
        title = f"{cell.employee}, {self.document.style.day(cell.date)}"
        return tooltip(title, [hours and f"Works {hours}", cell.day.absence.value if cell.day.absence else "", *free])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, keys, actions = Qt.Key(event.key()), event.modifiers(), self._visit_actions
        is_enter = key in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if key in _ARROWS and self.week.names:
            self._step(*_ARROWS[key], keys)
        elif (is_enter or key == Qt.Key.Key_Space) and self.mover.visit:
            self.mover.drop()
        elif key == Qt.Key.Key_Space and keys & _CTRL and self.currentIndex().isValid():
            self._choose(self._at_the_cursor(), _CTRL)
        elif key == Qt.Key.Key_A and keys & _CTRL:
            actions.rounds.more.trigger()
        elif key == Qt.Key.Key_Escape:
            self.document.select(Selection())
        elif (
            item := actions.edit
            if is_enter
            else {Qt.Key.Key_Space: actions.pick_up, Qt.Key.Key_Delete: actions.unplan}.get(key)
        ):
            item.trigger()
        else:
            super().keyPressEvent(event)

    def _step(self, down: int, right: int, keys: Qt.KeyboardModifier) -> None:
        """To the next visit, or with visits in hand to the next day. With Ctrl, to the next day without choosing it."""
        index, chosen = self.currentIndex(), self.document.selection.visit
        visits, along = self.visits_in(index), right if self.zoom is Zoom.STRIPS else down
        self._cursor = chosen if chosen in visits else self._cursor
        is_by_day = bool(self.mover.visit or keys & _CTRL)
        if not is_by_day and along and self._cursor in visits and 0 <= visits.index(self._cursor) + along < len(visits):
            self._cursor = visits[visits.index(self._cursor) + along]
        else:
            index = (
                self.week.index(index.row() + down, index.column() + right)
                if index.isValid()
                else self.week.index(0, 0)
            )
            if not index.isValid():
                return
            self._cursor = "" if is_by_day else (self.visits_in(index) or [""])[-1 if along < 0 else 0]
            self.setCurrentIndex(index)
            self.scrollTo(index)
        if self.mover.visit:
            self.mover.aim(self._target(index))
        elif keys & _CTRL:
            self.repaint_all()
        else:
            self._choose(self._at_the_cursor(), keys)
            if not keys & _SHIFT:
                self.scroll_to_selection()

    def _at_the_cursor(self) -> Selection:
        cell = self.cell(self.currentIndex())
        is_there = self._cursor in self.visits_in(self.currentIndex())
        return Selection(self._cursor, cell.employee, day=cell.date) if is_there else self._pointed_at(cell, None)

    def _target(self, index: Index) -> Target | None:
        return Target(self.week.names[index.row()], self.week.days[index.column()]) if index.isValid() else None

    def _target_at(self, where: QPoint) -> Target | None:
        self._on_release = None
        self._scroll_near_the_edge(where)
        return self._target(self.indexAt(where))

    def _scroll_near_the_edge(self, where: QPoint) -> None:
        edge = _EDGE // 3 if self.zoom is Zoom.STRIPS else _EDGE
        self._scroll_by = 14 * ((where.y() > self.viewport().height() - edge) - (where.y() < edge))
        self._scroller.start()

    def _scroll(self) -> None:
        self.verticalScrollBar().setValue(self.verticalScrollBar().value() + self._scroll_by)

    def _on_carry(self) -> None:
        self._on_release = None
        if not (self.mover.target and self.mover.target.day):
            self._scroller.stop()
        if self.mover.visit and self.isVisible():
            self.setFocus()
        self.viewport().update()


def _shares_in(shift: Shift | None, name: str) -> list[Share]:
    return [Share(step.visit, name) for _, step in shift.steps if step.visit] if shift else []
