"""A day as a column of cards: its visits, flights and night, under the hours of each shift and with its free time."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from core.actions.rounds import Share
from core.model.clock import Span, length_text
from core.model.planning.plan import Step
from core.model.wanted.names import name_of
from gui import theme
from gui.board.words import badges
from gui.document import Document
from gui.week.days import Absence, Day, Free, Shift
from gui.week.drawing import Cell, Mark
from gui.week.model import WeekModel
from gui.widgets.table_view import LEFT
from storage.reports.wording.schedule import Entry, town

_GAP = 3
_ICON = 14
_ROOM_FOR_THE_END = 150  # pixels of a card that also says when its visit ends
_FAINT = 0.3  # the opacity of a visit that the filter leaves out

_Item = tuple[Shift | None, Step | Free | None]


def _items(day: Day) -> Iterator[_Item]:
    for shift in day.shifts:
        if shift.hours and (day.shows_hours or len(day.shifts) > 1) and day.absence is not Absence.TIME_OFF:
            yield shift, None
        cards: list[tuple[Span, Step | Free]] = [each for each in shift.steps if each[1].visit or each[1].is_flight]
        cards += [(free, free) for free in shift.free]
        yield from ((shift, what) for _, what in sorted(cards, key=lambda card: card[0][0]))
    if day.night:
        yield None, day.night


class Cards:
    def __init__(self, document: Document, week: WeekModel) -> None:
        self._document, self._week, self.is_compact = document, week, False
        self.lanes = 1  # cards side by side, in a wide day
        self._bold, self._small = theme.font(0.95, is_bold=True), theme.font(0.85)
        self._line = QFontMetrics(self._bold).height()

    def row_height(self, week: dict[date, Day]) -> int:
        def height_of(day: Day) -> int:
            return sum([self._height(what) + _GAP for _, what in _items(day)][:: self.lanes])

        least = (2 if self.is_compact else 3) * self._line
        return max(least, max(map(height_of, week.values()), default=0) + 2 * _GAP + 2)

    def _height(self, what: Step | Free | None) -> int:
        if self.lanes == 1 and not isinstance(what, Step):
            return self._line - 3
        is_tall = not self.is_compact and (self.lanes > 1 or (isinstance(what, Step) and bool(what.visit)))
        return 2 * self._line + 3 if is_tall else self._line + 2

    def marks(self, cell: Cell) -> Iterator[Mark]:
        room = cell.rect.adjusted(_GAP + 1, _GAP + 1, -_GAP - 1, 0)
        width, top = (room.width() + _GAP) // self.lanes, room.top()
        for n, (shift, what) in enumerate(_items(cell.day)):
            lane, height = n % self.lanes, self._height(what)
            yield Mark(QRect(room.left() + lane * width, top, width - _GAP, height), shift, what)
            top += height + _GAP if lane == self.lanes - 1 else 0

    def paint(self, painter: QPainter, cell: Cell, sight: QRect) -> None:
        colors, marks = theme.colors(), list(self.marks(cell))
        if cell.day.absence:
            painter.fillRect(cell.rect, QColor(colors.window))
            painter.setFont(self._small)
            painter.setPen(QColor(colors.muted))
            below = cell.rect.adjusted(0, marks[-1].rect.bottom() - cell.rect.top() if marks else 0, 0, 0)
            if below.height() >= self._line:
                painter.drawText(below, Qt.AlignmentFlag.AlignCenter, cell.day.absence.value)
        for rect, shift, what in (mark for mark in marks if mark.rect.intersects(sight)):
            if isinstance(what, Free):
                self._write(
                    painter, rect.adjusted(8, 0, 0, 0), f"{length_text(what.end - what.start)} free", colors.good
                )
            elif what is None and shift and shift.hours:
                self._paint_heading(painter, rect, shift.hours, is_later=shift is not cell.day.shifts[0])
            elif what and (entry := self._week.entry(cell.employee, what)):
                (self._paint_visit if entry.visit else self._paint_journey)(painter, rect, entry)

    def _paint_heading(self, painter: QPainter, rect: QRect, hours: Span, *, is_later: bool) -> None:
        """A later shift of a split day stands under a dashed line."""
        colors, midnight = theme.colors(), datetime.combine(date.min, time())
        if is_later:
            painter.setPen(QPen(QColor(colors.muted), 1, Qt.PenStyle.DashLine))
            painter.drawLine(rect.topLeft(), rect.topRight())
        text = self._document.style.times(*(midnight + timedelta(seconds=each) for each in hours))
        self._write(painter, rect.adjusted(1, 2, 0, 1), text, colors.muted)

    def _paint_journey(self, painter: QPainter, rect: QRect, entry: Entry) -> None:
        colors, step, gates = theme.colors(), entry.step, entry.gates
        icon = theme.icon("airplane" if step.is_flight else "bed", colors.muted)
        icon.paint(painter, rect.adjusted(2, 2, _ICON + 2 - rect.width(), -2))
        text = entry.title if step.is_flight else town(entry.site) or "On the way"
        if gates:
            leaves = ("" if gates.planes else "~") + self._document.style.time(gates.leaves)
            text = f"{leaves} {gates.origin} \N{RIGHTWARDS ARROW} {gates.destination}"
        self._write(painter, rect.adjusted(_ICON + 6, 0, 0, 0), text, colors.muted)

    def _paint_visit(self, painter: QPainter, rect: QRect, entry: Entry) -> None:
        document, colors, visit, step = self._document, theme.colors(), entry.visit, entry.step
        assert visit
        color, is_selected = document.palette.of(visit), Share(visit.id, entry.employee.name) in document.shares
        border = QPen(QColor(colors.bad)) if visit.id in document.schedule.violations_at else QPen(Qt.PenStyle.NoPen)
        painter.setOpacity(1 if document.palette.shows(visit.id) else _FAINT)
        painter.setPen(QPen(QColor(colors.accent), 2) if is_selected else border)
        painter.setBrush(theme.faded(color, 0.34 if is_selected else 0.16))
        painter.drawRoundedRect(QRectF(rect), 4, 4)
        painter.fillRect(QRect(rect.left(), rect.top() + 2, 3, rect.height() - 4), color)
        top = QRect(rect.left() + 7, rect.top() + 1, rect.width() - 9, self._line)
        last = top if self.is_compact else top.translated(0, self._line)
        for icon, meaning in [*badges(document, entry)][: 1 if self.is_compact else 3]:
            theme.icon(icon, meaning).paint(painter, QRect(last.right() - _ICON, last.top(), _ICON, self._line))
            last.setRight(last.right() - _ICON)
        start = document.style.time(step.start)
        if self.is_compact:
            self._write(painter, top, f"{start} {entry.title}", colors.text)
        else:
            city = entry.site.city if entry.site and entry.employee.max_flights else ""
            self._write(painter, top, entry.title, colors.text, is_bold=True)
            start = document.style.times(step.start, step.end) if rect.width() >= _ROOM_FOR_THE_END else start
            self._write(painter, last, f"{start} {city or name_of(visit)}", colors.muted)
        painter.setOpacity(1)

    def _write(self, painter: QPainter, rect: QRect, text: str, color: str, *, is_bold: bool = False) -> None:
        painter.setFont(self._bold if is_bold else self._small)
        painter.setPen(QColor(color))
        line = painter.fontMetrics().elidedText(" ".join(text.splitlines()), Qt.TextElideMode.ElideRight, rect.width())
        painter.drawText(rect, LEFT, line)
