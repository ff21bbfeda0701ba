"""The open project. Every change passes through here, is saved at once, and can be undone."""

from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QUndoCommand, QUndoStack

from core.model.plan import Plan
from core.model.problem import Problem
from core.model.project import Project
from core.model.trip_limits import with_newcomers_limited
from core.model.visit import Visit
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import PlanEditor
from core.rules.check import Checker
from gui.locale import local_style
from gui.plan_editors import PlanEditors
from storage.errors import FileError
from storage.project.file import InUseError, ProjectFile, ReadOnlyFile
from storage.reports.schedule import Schedule

_UNDO_STEPS = 200


class Selection(NamedTuple):
    visit: str = ""
    employee: str = ""
    site: str = ""
    day: date | None = None


class Document(QObject):
    changed = Signal()  # the project, or the plan on show
    selected = Signal()
    opened = Signal()
    warned = Signal(str)  # something that must not be missed
    said = Signal(str)  # a line for the status bar

    def __init__(self) -> None:
        super().__init__()
        self.file: ProjectFile | ReadOnlyFile | None = None
        self.project, self.selection, self.style = Project(), Selection(), local_style()
        self.sketch: CheckedPlan | None = None  # shown in the plan's place while planning
        self.fragile: dict[str, float] = {}  # from the last stress test: how often each visit fails
        self.unsaved = ""  # why the last change could not be saved
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(_UNDO_STEPS)
        self._checked: CheckedPlan | None = None
        self._schedule: Schedule | None = None
        self._checker: Checker | None = None
        self._editors = PlanEditors()

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def path(self) -> Path | None:
        return self.file.path if self.file else None

    @property
    def checked(self) -> CheckedPlan:
        if self._checked is None:
            self._checked = self.sketch or as_it_stands(self.project.week, self.project.plan, self._checker)
            self._checker = self._checked.checker or self._checker
        return self._checked

    @property
    def schedule(self) -> Schedule:
        if self._schedule is None:
            self._schedule = Schedule(self.checked)
        return self._schedule

    def plan_editor(self) -> PlanEditor:
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            return self._editors.get(self.project.week, self.checked.plan, self._checker, self.project.published_plan)
        finally:
            QGuiApplication.restoreOverrideCursor()

    def prepare_plan_editor(self) -> None:
        self._editors.prepare(self.project.week, self.checked, self.project.published_plan)

    def visit(self, name: str) -> Visit | None:
        """A stored visit, or an occurrence of a series in the days shown."""
        return self.problem.visit.get(name) or (self.project.week.visit.get(name) if name else None)

    def money(self, value: float, *, signed: bool = False) -> str:
        return self.style.money(value, self.problem.settings.currency, signed=signed)

    def open(self, path: Path) -> None:
        """Raises a FileError, and then the project that was open stays open."""
        if self.file and self.file.path.resolve() == path.resolve():
            return
        try:
            file: ProjectFile | ReadOnlyFile = ProjectFile(path)
        except InUseError as error:
            file = ReadOnlyFile(path, str(error))
            self.warned.emit(f"{error} You can read and print it.")
        self.close()
        self.file, self.project, self.selection, self.unsaved = file, file.project, Selection(), ""
        self._show(None)
        self.opened.emit()

    def close(self) -> None:
        self.undo.clear()
        if self.file:
            self.file.close()
            self.file = None

    def change(self, label: str, project: Project, checked: CheckedPlan | None = None, *, if_undone: str = "") -> None:
        """`checked` spares checking the new plan again. `if_undone` warns of what an undo cannot take back."""
        if project != self.project:
            project = with_newcomers_limited(project.keeping_the_past(self.project, date.today()), self.project)
            self.undo.push(_Change(self, label, project, checked, if_undone))

    def change_data(self, label: str, problem: Problem) -> None:
        self.change(label, replace(self.project, problem=problem))

    def change_plan(self, label: str, plan: Plan) -> None:
        self.change(label, self.project.with_plan(plan))

    def go_to(self, first_day: date) -> None:
        """Looking at other days is nothing to undo."""
        self.put(self.project.at(first_day))

    def select(self, selection: Selection) -> None:
        if visit := self.visit(selection.visit):
            selection = selection._replace(site=visit.site)
        if selection != self.selection:
            self.selection = selection
            self.selected.emit()

    def mark_fragile(self, fragile: dict[str, float]) -> None:
        self.fragile = fragile
        self.changed.emit()

    def show_sketch(self, sketch: CheckedPlan | None) -> None:
        self.sketch = sketch
        self._show(None)

    def put(self, project: Project, checked: CheckedPlan | None = None) -> None:
        """A change that cannot be saved is kept in memory, and goes into the file with the next that can."""
        project.share_week(self.project)
        self.project, self.unsaved = project, ""
        try:
            if self.file:
                self.file.save(project)
        except FileError as error:
            self.unsaved = str(error)
        self._show(checked)
        if self.file and self.file.news:
            self.warned.emit(self.file.news)

    def _show(self, checked: CheckedPlan | None) -> None:
        self.fragile, self._checked, self._schedule = {}, None, None
        if checked and not self.sketch:
            self._checked, self._checker = checked, checked.checker or self._checker
        self.changed.emit()


class _Change(QUndoCommand):
    """Projects are immutable and share what has not changed, so keeping both costs little."""

    def __init__(
        self, document: Document, label: str, after: Project, checked: CheckedPlan | None, if_undone: str
    ) -> None:
        super().__init__(label.replace("&", "&&"))
        self._if_undone = if_undone
        self._document, self._before, self._after, self._checked = document, document.project, after, checked

    def redo(self) -> None:
        checked, self._checked = self._checked, None
        self._put(self._after, checked)

    def undo(self) -> None:
        self._put(self._before, None)
        if self._if_undone:
            self._document.warned.emit(self._if_undone)

    def _put(self, project: Project, checked: CheckedPlan | None) -> None:
        """What calendars have been given cannot be undone."""
        given = self._document.project.handed_out
        self._document.put(project if project.handed_out is given else replace(project, handed_out=given), checked)
