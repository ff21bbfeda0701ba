"""The calendar's rows and columns."""

from collections import defaultdict
from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt

from core.model.clock import DAY
from core.model.planning.working_day import dated
from core.model.words import folded
from gui.document import Document
from gui.week.cards import GAP, Cards, has_card
from gui.widgets.table_view import ROOT, Index, Role
from storage.reports.office.plan_tables import days_shown
from storage.reports.wording.schedule import Entry


class WeekModel(QAbstractTableModel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.names: list[str] = []
        self.days: list[date] = []

    def reload(self, search: str) -> None:
        """Shows the employees whose name, or one of whose visits or sites, holds the search."""
        checked, wanted = self._document.checked, folded(search)
        visits = (v for v in checked.problem.visits if wanted and wanted in folded(f"{v.id} {v.site}"))
        found = {name for visit in visits for name in checked.plan.team(visit.id)}
        here = {e.name for e in checked.problem.staff} | {i.employee for i in checked.plan.itineraries if i.steps}
        names = [
            name for name in checked.problem.employee if name in here and (wanted in folded(name) or name in found)
        ]
        if (names, days := days_shown(checked)) != (self.names, self.days):
            self.beginResetModel()
            self.names, self.days = names, days
            self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.names)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.days)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return (
            self.names[section]
            if orientation == Qt.Orientation.Vertical
            else self._document.style.day(self.days[section])
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role != Role.AccessibleTextRole:
            return None
        return "; ".join(f"{entry.step.start:%H:%M} {entry.title}" for entry in self.entries(index))

    def entries(self, index: Index) -> list[Entry]:
        if not index.isValid() or self.names[index.row()] not in self._document.checked.problem.employee:
            return []
        entries = self._document.schedule.days(self.names[index.row()]).get(self.days[index.column()], ())
        return [entry for entry in entries if has_card(entry.step)]

    def absence(self, index: Index) -> str:
        problem, day = self._document.checked.problem, self.days[index.column()]
        employee, midnight = problem.employee[self.names[index.row()]], (day - problem.first_day).days * DAY
        if not employee.is_employed(day):
            return "Not employed"
        if not employee.works(day):
            return "Travel only" if employee.shifts_on(day) else "Not working"
        shifts = employee.shifts_on(day)
        opens, closes = midnight + shifts[0].work_hours[0], midnight + shifts[-1].work_hours[1]
        off = [(a, b) for a, b in problem.absences[employee.name] if a < closes and b > opens]
        return "" if not off else "Time off" if off[0][0] <= opens and off[0][1] >= closes else "Part of the day off"

    def row_height(self, row: int, cards: Cards) -> int:
        """From the steps alone, which is quick for every row."""
        checked, heights = self._document.checked, defaultdict[date, list[int]](list)
        employee, itinerary = checked.problem.employee.get(self.names[row]), checked.plan.itinerary.get(self.names[row])
        if employee and itinerary:
            for day, step in dated(employee, itinerary.steps):
                if has_card(step):
                    heights[day].append(cards.height(step) + GAP)
        return max((sum(row_heights[:: cards.lanes]) for row_heights in heights.values()), default=0) + 2 * GAP + 2
