"""The names down the board's side, and the days along its top."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QWidget

from core.model.clock import HOUR, length_text
from core.model.planning.plan import Pin, StepKind
from core.model.words import counted
from gui import theme
from gui.document import Document
from gui.week.model import WeekModel
from gui.week.strips import Strips
from gui.widgets.table_view import LEFT


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, board: QWidget, document: Document, week: WeekModel) -> None:
        super().__init__(orientation, board)
        self._document, self._week = document, week
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(1)

    def _paint_ground(self, painter: QPainter, rect: QRect, *, is_selected: bool) -> None:
        colors = theme.colors()
        painter.fillRect(rect, QColor(colors.line))
        painter.fillRect(rect.adjusted(0, 0, -1, -1), QColor(colors.tint if is_selected else colors.raised))


class Names(_Header):
    def __init__(self, board: QWidget, document: Document, week: WeekModel) -> None:
        super().__init__(Qt.Orientation.Vertical, board, document, week)

    def sizeHint(self) -> QSize:
        return QSize(10 * self.fontMetrics().height() - 22, 0)

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        document, colors, name = self._document, theme.colors(), self._week.names[logicalIndex]
        self._paint_ground(painter, rect, is_selected=name == document.selection.employee)
        height = self.fontMetrics().height()
        room = max(1, (rect.height() - 5) // height)
        top = rect.top() + (5 if room > 1 else (rect.height() - height) // 2)
        line = QRect(rect.left() + 7, max(top, min(0, rect.bottom() - 3 * height)), rect.width() - 10, height)
        if Pin("", name) in document.checked.plan.pins:
            theme.icon("pin", colors.accent).paint(painter, QRect(line.right() - 12, line.top(), 14, 16))
            line.setRight(line.right() - 12)
        for n, text in enumerate([" ".join(name.split()), *(self._about(name) if room > 1 else ())][:room]):
            painter.setFont(theme.font(0.85) if n else theme.font(0.95, is_bold=room > 1))
            painter.setPen(QColor(colors.muted if n else colors.text))
            painter.drawText(
                line, LEFT, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, line.width())
            )
            line.translate(0, height)

    def _about(self, name: str) -> tuple[str, str]:
        itinerary = self._document.checked.plan.itinerary.get(name)
        steps = itinerary.steps if itinerary else ()
        travel = sum(step.seconds for step in steps if step.kind is StepKind.TRAVEL)
        return counted(
            len({s.visit for s in steps if s.visit}), "visit"
        ), f"{length_text(travel)} travel" if travel else ""


class Days(_Header):
    def __init__(self, board: QWidget, document: Document, week: WeekModel) -> None:
        super().__init__(Qt.Orientation.Horizontal, board, document, week)
        self.strips: Strips | None = None  # whose hours are marked

    def sizeHint(self) -> QSize:
        return QSize(0, 2 * self.fontMetrics().height() + 1)

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        document, colors, day = self._document, theme.colors(), self._week.days[logicalIndex]
        self._paint_ground(painter, rect, is_selected=day == document.selection.day)
        title = rect.adjusted(0, 0, 0, -rect.height() * 2 // 5 if self.strips else 0)
        painter.setFont(theme.font(is_bold=True))
        painter.setPen(QColor(colors.accent if day == document.now.date() else colors.muted))
        painter.drawText(title, Qt.AlignmentFlag.AlignCenter, document.style.day(day))
        painter.setFont(theme.font(0.75))
        painter.setPen(QColor(colors.muted))
        for time in self.strips.marked_hours(rect.width()) if self.strips else ():
            x, hour = self.strips.x_of(rect, time) if self.strips else 0, time // HOUR % 24
            text = f"{hour % 12 or 12}{'ap'[hour >= 12]}" if document.style.is_twelve_hour else str(hour)
            painter.drawText(
                QRect(x - 15, title.bottom() - 1, 30, rect.bottom() - title.bottom()),
                Qt.AlignmentFlag.AlignCenter,
                text,
            )
