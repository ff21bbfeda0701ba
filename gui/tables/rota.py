"""The rota: people by days. A day's hours are typed into its cell."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from core.model.planning.absence import stretches_of
from gui import theme
from gui.document import Document
from gui.locale import typing_conventions
from gui.view import View
from gui.widgets.basics import label
from gui.widgets.table_view import ROOT, Grid, Index, Role
from storage.spreadsheets.edits import EditError
from storage.spreadsheets.hours import hours_of, hours_with_time_off, with_hours

HOW = "Type hours such as 8-4 or 07:00-11:00, 16:00-20:00, or off, or holiday. An empty day has the usual hours."


class RotaView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.model, self.error = _Model(document), label("", "bad", wraps=True)
        self.grid = Grid(self.model)
        self.grid.verticalHeader().show()
        self.grid.horizontalHeader().setStretchLastSection(False)
        self.model.refused.connect(self.error.setText)
        for part in (label(HOW, "muted", wraps=True), self.grid, self.error):
            self.body.addWidget(part)

    def refresh(self) -> None:
        current = self.grid.currentIndex().row(), self.grid.currentIndex().column()
        self.model.beginResetModel()
        self.model.problem = self.document.problem
        self.model.endResetModel()
        self.grid.resizeColumnsToContents()
        self.grid.setCurrentIndex(self.model.index(*current))
        self.error.clear()


class _Model(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.problem = document, document.problem

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.problem.employees)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.problem.days)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        is_day = orientation == Qt.Orientation.Horizontal
        return self._document.style.day(self.problem.days[section]) if is_day else self.problem.employees[section].name

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        employee, day = self.problem.employees[index.row()], self.problem.days[index.column()]
        if role == Role.DisplayRole:
            return hours_with_time_off(self.problem, employee.name, day)
        if role == Role.EditRole:
            return hours_of(self.problem, employee.name, day)
        if role == Role.BackgroundRole and any(shift.day == day for shift in employee.dated_shifts):
            return QColor(theme.colors().tint)
        if role == Role.ForegroundRole:
            are_off = [each.is_off for each in stretches_of(self.problem, employee.name, day)]
            if all(are_off) or any(are_off):
                return QColor(theme.colors().muted if all(are_off) else theme.colors().warning)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        name, day = self.problem.employees[index.row()].name, self.problem.days[index.column()]
        try:
            if value != self.data(index, Role.EditRole):
                self._document.change_data(
                    f"Change {name}'s hours",
                    with_hours(self._document.project, self._document.now, name, day, str(value), typing_conventions()),
                )
        except EditError as error:
            self.refused.emit(f"Not changed. {error}")
            return False
        return True
