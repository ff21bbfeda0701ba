"""The board: employees by days, at any zoom. `pointing.py` has what the mouse and the keys do on it."""

from collections.abc import Iterator

from PySide6.QtCore import QModelIndex, QPoint, QRect, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QTableView

from core.actions.placing import Target
from core.model.planning.plan import Pin, Step
from gui import theme
from gui.document import Document, Selection
from gui.editing.mover import Mover
from gui.week.cards import Cards
from gui.week.drawing import Cell, Drawing, Mark, Zoom
from gui.week.headers import Days, Names
from gui.week.model import WeekModel
from gui.week.strips import Strips
from gui.widgets.table_view import Index
from storage.reports.wording.schedule import Entry

_NARROWEST = 96  # day, in pixels
_LANE = 160  # pixels for each of the cards that stand side by side
_FEWEST_LANES = 3
_REST = 80  # milliseconds without a leap of the scroll bar
_TALLEST_STRIP = 34
_SCREENS_AT_THE_START = 2  # that the board may fill at the zoom with which it starts
_MOST_ROWS_OF_CARDS = 40  # more never fit those screens, so they need not be measured


class Calendar(QTableView):
    zoomed = Signal()

    def __init__(self, document: Document, mover: Mover) -> None:
        super().__init__()
        self.document, self.mover, self.week = document, mover, WeekModel(document)
        self._cards, self._strips = Cards(document, self.week), Strips(document, self.week)
        self.zoom, self._is_zoom_chosen, self._suited_to = Zoom.CARDS, False, (False, 0)
        self._days = Days(self, document, self.week)
        self.setVerticalHeader(Names(self, document, self.week))
        self.setHorizontalHeader(self._days)
        self.setModel(self.week)
        self.setAccessibleName("Calendar")
        self.setTabKeyNavigation(False)
        self.setAutoScroll(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalScrollBar().setSingleStep(24)
        self.verticalScrollBar().valueChanged.connect(lambda: self.verticalHeader().viewport().update())
        self._rest = QTimer(self, singleShot=True, interval=_REST)
        self._rest.timeout.connect(self._draw_in_full)
        document.opened.connect(self._start_afresh)
        document.revealed.connect(self.scroll_to_selection)

    @property
    def drawing(self) -> Drawing:
        return self._strips if self.zoom is Zoom.STRIPS else self._cards

    def reload(self) -> None:
        """The zoom suits the data until the user chooses one. It is found again when a plan or people come or go."""
        self.week.reload()
        self._fit_columns()
        data = bool(self.document.checked.plan.attendance), len(self.week.names)
        is_only_unplanned = self._suited_to == (True, data[1]) and not data[0]  # as on turning to next week
        if not (self._is_zoom_chosen or data == self._suited_to or is_only_unplanned):
            self._suited_to = data
            self._set_zoom(self._suitable_zoom())
        self._fit_rows()
        self.repaint_all()

    def zoom_to(self, zoom: Zoom) -> None:
        """What is selected, or else the top row, stays in view."""
        top, self._is_zoom_chosen = self.rowAt(0), True
        self._set_zoom(zoom)
        self._fit_rows()
        self.updateGeometries()
        self.verticalScrollBar().setValue(self.verticalHeader().sectionPosition(max(0, top)))
        self.scroll_to_selection()
        self.repaint_all()

    def zoom_by(self, steps: int) -> None:
        self.zoom_to(Zoom(min(max(self.zoom + steps, min(Zoom)), max(Zoom))))

    def _set_zoom(self, zoom: Zoom) -> None:
        self.zoom, self._cards.is_compact = zoom, zoom is Zoom.LINES
        self._days.strips = self._strips if zoom is Zoom.STRIPS else None
        self.zoomed.emit()

    def _suitable_zoom(self) -> Zoom:
        rows, room = range(self.week.rowCount()), _SCREENS_AT_THE_START * self.window().height() * 2 // 3
        for zoom in (Zoom.CARDS, Zoom.LINES) if len(rows) <= _MOST_ROWS_OF_CARDS else ():
            self._cards.is_compact = zoom is Zoom.LINES
            if sum(self._cards.row_height(self.week.week(row)) for row in rows) <= room:
                return zoom
        return Zoom.STRIPS

    def _start_afresh(self) -> None:
        self._is_zoom_chosen, self._suited_to = False, (False, 0)
        self.reload()

    def repaint_all(self) -> None:
        self._strips.forget()
        for part in (self, self.verticalHeader(), self.horizontalHeader()):
            part.viewport().update()

    def cell(self, index: Index) -> Cell:
        week = self.week
        return Cell(week.names[index.row()], week.days[index.column()], week.day(index), self.visualRect(index))

    def cells_in(self, area: QRect) -> Iterator[Cell]:
        """The area is on the viewport, and may reach beyond it."""
        down, across = self.verticalHeader(), self.horizontalHeader()
        last_row, last_column = self.rowAt(area.bottom()), self.columnAt(area.right())
        is_beyond = area.top() >= down.length() - down.offset() or area.left() >= across.length() - across.offset()
        rows = range(max(0, self.rowAt(area.top())), last_row + 1 if last_row >= 0 else down.count())
        columns = range(max(0, self.columnAt(area.left())), last_column + 1 if last_column >= 0 else across.count())
        return (self.cell(self.week.index(row, column)) for row in rows for column in columns if not is_beyond)

    def mark_at(self, where: QPoint) -> Mark | None:
        """A visit that is only a few pixels wide is also met just beside it."""
        index = self.indexAt(where)
        marks = list(self.drawing.marks(self.cell(index)))[::-1] if index.isValid() else []
        visits = [mark for mark in marks if isinstance(mark.what, Step) and mark.what.visit]
        met = [mark for mark in visits if mark.rect.contains(where)]
        met += [m for m in visits if self.zoom is Zoom.STRIPS and m.rect.adjusted(-1, -3, 1, 3).contains(where)]
        met += [mark for mark in marks if mark.rect.contains(where)]
        return next(iter(met), None)

    def cards_in(self, index: Index) -> Iterator[tuple[Entry, QRect]]:
        cell = self.cell(index)
        for rect, _, what in self.drawing.marks(cell):
            if isinstance(what, Step) and (entry := self.week.entry(cell.employee, what)):
                yield entry, rect

    def index_of(self, selection: Selection) -> QModelIndex:
        """A visit's cell, or else the selected employee's."""
        present = self.document.checked.plan.attendance.get(selection.visit, [])
        name = selection.employee if not present or selection.employee in dict(present) else present[0][0]
        if name not in self.week.names:
            return QModelIndex()
        cells = [self.week.index(self.week.names.index(name), n) for n in range(len(self.week.days))]
        holding = [cell for cell in cells if present and selection.visit in self.visits_in(cell)]
        return next((c for c in holding or cells if self.week.days[c.column()] == selection.day), (holding or cells)[0])

    def visits_in(self, index: Index) -> list[str]:
        return [step.visit for shift in self.week.day(index).shifts for _, step in shift.steps if step.visit]

    def show_selection(self) -> None:
        if not self.hasFocus():
            self.scroll_to_selection()
        self.repaint_all()

    def scroll_to_selection(self) -> None:
        """To the visit's own card, since a day may be taller than the board."""
        selection, first = self.document.selection, next(iter(self.document.shares), None)
        if first and not selection.employee:
            selection = Selection(*first)
        if not (index := self.index_of(selection)).isValid():
            return
        self.setCurrentIndex(index)
        self.scrollTo(index)
        for entry, rect in self.cards_in(index) if selection.visit else ():
            if entry.step.visit == selection.visit:
                bar, beyond = self.verticalScrollBar(), rect.bottom() + 4 - self.viewport().height()
                bar.setValue(bar.value() + max(0, beyond) + min(0, rect.top() - 4))

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        if self.zoom is Zoom.STRIPS and abs(dy) > self.viewport().height() // 3:
            self._strips.is_hurried = True
            self._rest.start()
        super().scrollContentsBy(dx, dy)

    def _draw_in_full(self) -> None:
        self._strips.is_hurried = False
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        lanes = self._cards.lanes
        self._fit_columns()
        if lanes != self._cards.lanes or self.zoom is Zoom.STRIPS:
            self._fit_rows()

    def _fit_columns(self) -> None:
        days = max(1, len(self.week.days))
        self.horizontalHeader().setDefaultSectionSize(max(_NARROWEST, self.viewport().width() // days))
        # Not from the viewport, whose width depends on the scroll bar, and so on the lanes.
        lanes = (self.width() - self.verticalHeader().sizeHint().width()) // days // _LANE
        self._cards.lanes = lanes if lanes >= _FEWEST_LANES else 1

    def _fit_rows(self) -> None:
        """Strips grow to fill the board."""
        rows, room = self.week.rowCount(), self.height() - self.horizontalHeader().sizeHint().height() - 4
        self._strips.height = max(self._strips.least_height, min(_TALLEST_STRIP, room // max(1, rows)))
        for row in range(rows):
            self.setRowHeight(row, self.drawing.row_height(self.week.week(row)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            for cell in self.cells_in(event.rect()):
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                self.drawing.paint(painter, cell, event.rect())
                self._paint_over(painter, cell)

    def _paint_over(self, painter: QPainter, cell: Cell) -> None:
        """The grid, a day's pin, and the frame of the day that is selected or aimed at."""
        document, mover, colors, rect = self.document, self.mover, theme.colors(), cell.rect
        painter.fillRect(rect.left(), rect.bottom() + 1, rect.width() + 1, 1, QColor(colors.line))
        painter.fillRect(rect.right() + 1, rect.top(), 1, rect.height(), theme.faded(colors.muted, 0.35))
        if Pin("", cell.employee, cell.date) in document.checked.plan.pins:
            painter.fillRect(rect, theme.faded(colors.accent, 0.1))
            theme.icon("pin", colors.accent).paint(painter, QRect(rect.right() - 18, rect.bottom() - 18, 16, 16))
        here, selection = Target(cell.employee, cell.date), document.selection
        if mover.visit and not mover.many:
            self._paint_fit(painter, rect, here)
        is_selected = not (selection.visit or mover.visit) and here == Target(selection.employee, selection.day)
        is_current = (
            not mover.visit and self.hasFocus() and selection.shares and rect == self.visualRect(self.currentIndex())
        )
        if here == mover.target or is_selected or is_current:
            painter.setPen(QColor(colors.accent))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(rect.adjusted(0, 0, -1, -1))

    def _paint_fit(self, painter: QPainter, rect: QRect, here: Target) -> None:
        colors, mover = theme.colors(), self.mover
        if (here.employee, here.day) not in mover.slots:
            painter.fillRect(rect, theme.faded(colors.window, 0.72))
            return
        painter.setFont(theme.font(0.8 if self.zoom is Zoom.STRIPS else 0.9, is_bold=True))
        metrics, inset = painter.fontMetrics(), 1 if self.zoom is Zoom.STRIPS else 4
        tag = QRect(0, 0, metrics.horizontalAdvance(mover.verdict(here)) + 10, metrics.height() + inset)
        tag.moveBottomRight(rect.intersected(self.viewport().rect()).bottomRight() - QPoint(inset, inset))
        painter.fillRect(rect, theme.faded(colors.good, 0.1))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colors.good))
        painter.drawRoundedRect(tag, 5, 5)
        painter.setPen(QColor(colors.surface))
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, mover.verdict(here))
