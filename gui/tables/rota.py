"""The rota: people by days. A day's hours are typed into its cell."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from core.model.clock import DAY
from core.model.planning.problem import Problem
from core.model.wanted.employee import TimeOff
from core.model.wanted.input_errors import InvalidProblemError
from core.model.wanted.rota import DatedShift, hours_text
from core.model.words import in_order
from gui import theme
from gui.document import Document
from gui.locale import typing_conventions
from gui.view import View
from gui.widgets.basics import label
from gui.widgets.table_view import ROOT, Grid, Index, Role
from storage.spreadsheets.edits import EditError
from storage.spreadsheets.values.kind import BadValueError
from storage.spreadsheets.values.rotas import parse_day

HOW = "Type hours such as 8-4 or 07:00-11:00, 16:00-20:00, or off, or holiday. An empty day has the usual hours."
_ABSENT = "holiday", "leave", "vacation", "sick", "time off"


def hours_of(problem: Problem, name: str, day: date) -> str:
    employee, midnight = problem.employee[name], (day - problem.first_day).days * DAY
    if any(start <= midnight and end >= midnight + DAY for start, end in problem.absences[name]):
        return "time off"
    return hours_text([shift.work_hours for shift in employee.shifts_on(day)]) if employee.works(day) else "off"


def with_hours(problem: Problem, name: str, day: date, text: str) -> Problem:
    """Raises an EditError. Time off of just that day goes when the day is given hours."""
    text, midnight = text.strip().lower(), datetime.combine(day, time())
    whole_day = TimeOff(midnight, midnight + timedelta(1), name)
    if text in _ABSENT:
        return problem.with_records([whole_day])
    before = [shift for shift in problem.shifts if (shift.employee, shift.day) == (name, day)]
    shift = replace(before[0], opens=None, closes=None) if before else DatedShift(name, day)
    try:
        spans = parse_day(text, typing_conventions()) if text else None
        new = [] if spans is None else [replace(shift, opens=a, closes=b % DAY) for a, b in spans] or [shift]
        shifts = in_order([*(other for other in problem.shifts if other not in before), *new])
        changed = replace(problem, shifts=shifts, time_off=tuple(off for off in problem.time_off if off != whole_day))
    except (BadValueError, InvalidProblemError) as error:
        raise EditError(str(error)) from error
    if spans and hours_of(changed, name, day) == "time off":
        raise EditError(f"{name} has longer time off on that day. Shorten it under Time off first.")
    return changed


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
        if role in (Role.DisplayRole, Role.EditRole):
            return hours_of(self.problem, employee.name, day)
        if role == Role.BackgroundRole and any(shift.day == day for shift in employee.dated_shifts):
            return QColor(theme.colors().tint)
        if role == Role.ForegroundRole and hours_of(self.problem, employee.name, day).endswith("off"):
            return QColor(theme.colors().muted)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        name, day = self.problem.employees[index.row()].name, self.problem.days[index.column()]
        try:
            if value != self.data(index):
                self._document.change_data(f"Change {name}'s hours", with_hours(self.problem, name, day, str(value)))
        except EditError as error:
            self.refused.emit(f"Not changed. {error}")
            return False
        return True
