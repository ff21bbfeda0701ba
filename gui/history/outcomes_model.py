"""Visits with where they stand, as a table whose actual times and employees can be typed in."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from core.model.clock import clock_text
from core.model.diary.standing import Standing, State
from core.model.wanted.names import name_and_number_of
from gui import theme
from gui.document import Document
from gui.widgets.table_view import ROOT, Index, Role

_HEADINGS = "Planned", "Who", "Site", "Visit", "State", "Actual start", "Actual end"
WHO, STATE, ACTUAL_START, ACTUAL_END = 1, 4, 5, 6
_FIELDS = {WHO: "actual_employees", ACTUAL_START: "actual_start", ACTUAL_END: "actual_end"}


class OutcomesModel(QAbstractTableModel):
    typed = Signal(int, str, str)  # the row, the field and the text

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.rows = document, list[Standing]()

    def show(self, rows: list[Standing]) -> None:
        if [each.key for each in rows] == [each.key for each in self.rows]:
            self.rows = rows
            if rows:
                self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(_HEADINGS) - 1))
        else:
            self.beginResetModel()
            self.rows = rows
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return _HEADINGS[section] if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if index.column() in _FIELDS else super().flags(index)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        each, colors = self.rows[index.row()], theme.colors()
        if role in (Role.DisplayRole, Role.EditRole):
            return self._texts(each)[index.column()]
        if role == Role.ForegroundRole and index.column() == STATE:
            return QColor({State.DONE: colors.good, State.MISSED: colors.bad}.get(each.state, colors.text))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index):
            self.typed.emit(index.row(), _FIELDS[index.column()], str(value))
        return True

    def _texts(self, each: Standing) -> tuple[str, ...]:
        style, visit, planned = self._document.style, each.visit, each.planned
        when = f"{style.day(planned[0].date())} {style.time(planned[0])}" if planned else ""
        if planned and planned[1].date() != planned[0].date() and len(each.days) > 1:
            when += f" to {style.day(planned[1].date())}"
        usual_day = planned[0].date() if planned else each.day
        start, end = ("" if time is None else clock_text(time) for time in (visit.actual_start, visit.actual_end))
        if visit.actual_date not in (None, usual_day) and (each.days_off_the_plan or not planned):
            start = f"{visit.actual_date} {start}".strip()
        if visit.actual_end_date and each.took_days:
            end = f"{visit.actual_end_date} {end}".strip()
        state = each.state + ", closed" * each.is_closed
        return (
            when or (style.day(each.day) if each.day else ""),
            "; ".join(each.team),
            visit.site,
            name_and_number_of(visit),
            state,
            start,
            end,
        )
