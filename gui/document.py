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
from core.planners.desk import Desk
from core.planners.judge import Judged, as_it_stands
from core.rules.check import Checker
from gui.locale import local_style
from storage.documents.schedule import Schedule
from storage.errors import FileError
from storage.project.file import ProjectFile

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
    said = Signal(str)  # a line for the status bar

    def __init__(self) -> None:
        super().__init__()
        self.file: ProjectFile | None = None
        self.project, self.selection, self.style = Project(), Selection(), local_style()
        self.sketch: Judged | None = None  # shown in the plan's place while planning
        self.fragile: dict[str, float] = {}  # from the last stress test: how often each visit fails
        self.unsaved = ""  # why the last change could not be saved
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(_UNDO_STEPS)
        self._judged: Judged | None = None
        self._schedule: Schedule | None = None
        self._checker: Checker | None = None
        self._desk: tuple[Problem, Desk] | None = None

    @property
    def problem(self) -> Problem:
        return self.project.problem

    @property
    def path(self) -> Path | None:
        return self.file.path if self.file else None

    @property
    def judged(self) -> Judged:
        if self._judged is None:
            self._judged = self.sketch or as_it_stands(self.project.week, self.project.plan, self._checker)
            self._checker = self._judged.checker or self._checker
        return self._judged

    @property
    def schedule(self) -> Schedule:
        if self._schedule is None:
            self._schedule = Schedule(self.judged)
        return self._schedule

    def desk(self) -> Desk:
        week, plan, published = self.project.week, self.judged.plan, self.project.published_plan
        desk = self._desk[1] if self._desk and self._desk[0] is week else None
        if desk is None or desk.pins != plan.pins or desk.published is not published:
            QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
            try:
                self._desk = week, (desk := Desk(week, plan, self._checker, published))
                desk.checker.check(plan)  # now, so that the first drop is answered as soon as later ones
            finally:
                QGuiApplication.restoreOverrideCursor()
        return desk

    def money(self, value: float, *, signed: bool = False) -> str:
        return self.style.money(value, self.problem.settings.currency, signed=signed)

    def open(self, path: Path) -> None:
        """Raises a FileError, and then the project that was open stays open."""
        if self.file and self.file.path.resolve() == path.resolve():
            return
        file = ProjectFile(path)
        self.close()
        self.file, self.project, self.selection, self.unsaved = file, file.project, Selection(), ""
        self._show(None)
        self.opened.emit()

    def close(self) -> None:
        self.undo.clear()
        if self.file:
            self.file.close()
            self.file = None

    def change(self, label: str, project: Project, judged: Judged | None = None) -> None:
        """`judged` spares checking the new plan again."""
        if project != self.project:
            self.undo.push(_Change(self, label, project, judged))

    def change_data(self, label: str, problem: Problem) -> None:
        self.change(label, replace(self.project, problem=problem))

    def change_plan(self, label: str, plan: Plan) -> None:
        self.change(label, self.project.with_plan(plan))

    def go_to(self, first_day: date) -> None:
        """Looking at other days is nothing to undo."""
        self.put(self.project.at(first_day))

    def select(self, selection: Selection) -> None:
        if selection.visit in self.problem.visit:
            selection = selection._replace(site=self.problem.visit[selection.visit].site)
        if selection != self.selection:
            self.selection = selection
            self.selected.emit()

    def mark_fragile(self, fragile: dict[str, float]) -> None:
        self.fragile = fragile
        self.changed.emit()

    def show_sketch(self, sketch: Judged | None) -> None:
        self.sketch = sketch
        self._show(None)

    def put(self, project: Project, judged: Judged | None = None) -> None:
        """A change that cannot be saved is kept in memory, and goes into the file with the next that can."""
        project.share_week(self.project)
        self.project, self.unsaved = project, ""
        try:
            if self.file:
                self.file.save(project)
        except FileError as error:
            self.unsaved = str(error)
        self._show(judged)

    def _show(self, judged: Judged | None) -> None:
        self.fragile, self._judged, self._schedule = {}, None, None
        if judged and not self.sketch:
            self._judged, self._checker = judged, judged.checker or self._checker
        self.changed.emit()


class _Change(QUndoCommand):
    """Projects are immutable and share what has not changed, so keeping both costs little."""

    def __init__(self, document: Document, label: str, after: Project, judged: Judged | None) -> None:
        super().__init__(label.replace("&", "&&"))
        self._document, self._before, self._after, self._judged = document, document.project, after, judged

    def redo(self) -> None:
        judged, self._judged = self._judged, None
        self._document.put(self._after, judged)

    def undo(self) -> None:
        self._document.put(self._before)
