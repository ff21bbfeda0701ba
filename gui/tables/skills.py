"""The skills matrix: employees by skills, with a level in each cell."""

from dataclasses import replace
from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtWidgets import QInputDialog

from core.model.wanted.employee import Employee
from core.model.wanted.skill import Skill
from core.model.words import folded
from gui import theme
from gui.document import Document
from gui.view import View
from gui.widgets.basics import STRETCH, button, label, row
from gui.widgets.panels import OrEmpty
from gui.widgets.table_view import ROOT, Grid, Index, Role


class SkillsView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.model, self._added = _Matrix(self), list[str]()
        self.grid = Grid(self.model)
        self.grid.verticalHeader().show()
        self.grid.horizontalHeader().setStretchLastSection(False)
        self.content = OrEmpty(self.grid, "school-outline")
        hint = label("Type a level, or 0 for none. A level includes those below it.", "muted")
        self.add = button("Add skill", self._add, "plus")
        self.body.addLayout(row(hint, STRETCH, self.add))
        self.body.addWidget(self.content)

    def refresh(self) -> None:
        problem = self.document.problem
        known = set(map(folded, problem.skill_names))
        self.model.load(
            problem.employees, sorted({*problem.skill_names, *(s for s in self._added if folded(s) not in known)})
        )
        self.grid.fit_columns()
        is_empty = not (problem.employees and self.model.skills)
        self.content.show_empty(
            *(
                ("No skills yet", "Add employees and a skill, and say here who has it at which level.")
                if is_empty
                else ()
            )
        )

    def set_level(self, cells: list[Index], level: int) -> None:
        changed: dict[int, Employee] = {}
        for cell in cells:
            employee, name = changed.get(cell.row(), self.model.employees[cell.row()]), self.model.skills[cell.column()]
            until = next((skill.until for skill in employee.skills if skill.name == name), date.max)
            others = replace(employee, skills=tuple(skill for skill in employee.skills if skill.name != name))
            changed[cell.row()] = others.trained(Skill(name, level, until)) if level else others
        self._added = self.model.skills
        self.document.change_data("Edit skills", self.document.problem.with_records(changed.values()))

    def _add(self) -> None:
        if name := " ".join(QInputDialog.getText(self, "Add skill", "Name")[0].split()):
            self._added = [*self._added, name]
            self.refresh()


class _Matrix(QAbstractTableModel):
    def __init__(self, view: SkillsView) -> None:
        super().__init__()
        self._view = view
        self.employees: tuple[Employee, ...] = ()
        self.skills: list[str] = []

    def load(self, employees: tuple[Employee, ...], skills: list[str]) -> None:
        is_reshaped = (len(employees), skills) != (len(self.employees), self.skills)
        if is_reshaped:
            self.beginResetModel()
        self.employees, self.skills = employees, skills
        if is_reshaped:
            self.endResetModel()
        self.layoutChanged.emit()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.employees)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.skills)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        return self.skills[section] if orientation == Qt.Orientation.Horizontal else self.employees[section].name

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        level = next((s.level for s in self.employees[index.row()].skills if s.name == self.skills[index.column()]), 0)
        shade = theme.faded(theme.colors().accent, min(0.5, 0.13 * level))
        roles = {
            Role.DisplayRole: level or "",
            Role.EditRole: level,
            Role.BackgroundRole: shade,
            Role.TextAlignmentRole: Qt.AlignmentFlag.AlignCenter,
        }
        return roles.get(Role(role))

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self._view.set_level([index, *self._view.grid.selectedIndexes()], max(0, int(value)))
        return True
