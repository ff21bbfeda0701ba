"""The board's rows and columns."""

from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt

from core.model.clock import HOUR, Span
from core.model.planning.plan import Step
from gui.document import Document
from gui.week.days import Day, days_of
from gui.widgets.table_view import ROOT, Index, Role
from storage.reports.office.plan_tables import days_shown
from storage.reports.wording.schedule import Entry

_NO_DAY = Day()


class WeekModel(QAbstractTableModel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.names: list[str] = []
        self.days: list[date] = []
        self.hours: Span = 8 * HOUR, 17 * HOUR  # from the earliest to the latest of any day
        self._weeks: dict[str, tuple[object, dict[date, Day], Span]] = {}  # each with what it was made from
        self._entries: dict[str, dict[Step, Entry]] = {}

    def reload(self) -> None:
        """Only the weeks that have changed are worked out again."""
        checked, names, self._entries = self._document.checked, self._document.palette.employees, {}
        problem = checked.problem
        for name in names:
            steps = checked.plan.itinerary[name].steps if name in checked.plan.itinerary else ()
            basis = problem.employee[name], steps, problem.days, problem.absences[name]
            if name not in self._weeks or self._weeks[name][0] != basis:
                days = days_of(problem, problem.employee[name], steps)
                self._weeks[name] = basis, days, _widest(days)
        spans = [self._weeks[name][2] for name in names if self._weeks[name][2] != (0, 0)] or [self.hours]
        self.hours = min(first for first, _ in spans), max(last for _, last in spans)
        if (names, shown := days_shown(checked)) != (self.names, self.days):
            self.beginResetModel()
            self.names, self.days = names, shown
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.days)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        is_a_name = orientation == Qt.Orientation.Vertical
        return self.names[section] if is_a_name else self._document.style.day(self.days[section])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role != Role.AccessibleTextRole:
            return None
        steps = (step for shift in self.day(index).shifts for _, step in shift.steps if step.visit or step.is_flight)
        entries = filter(None, (self.entry(self.names[index.row()], step) for step in steps))
        return "; ".join(f"{entry.step.start:%H:%M} {entry.title}" for entry in entries)

    def week(self, row: int) -> dict[date, Day]:
        return self._weeks[self.names[row]][1]

    def day(self, index: Index) -> Day:
        return self.week(index.row()).get(self.days[index.column()], _NO_DAY) if index.isValid() else _NO_DAY

    def entry(self, name: str, step: Step) -> Entry | None:
        """None in the moment between a change of the plan and the board's following it."""
        if name not in self._entries:
            is_known = name in self._document.checked.problem.employee
            self._entries[name] = (
                {each.step: each for each in self._document.schedule.entries(name)} if is_known else {}
            )
        return self._entries[name].get(step)


def _widest(days: dict[date, Day]) -> Span:
    shifts = [shift for day in days.values() for shift in day.shifts]
    times = [time for shift in shifts for time in shift.hours or ()]
    times += [time for shift in shifts if shift.steps for time in (shift.steps[0][0][0], shift.steps[-1][0][1])]
    return (min(times), max(times)) if times else (0, 0)
