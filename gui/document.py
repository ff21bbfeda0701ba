"""The open project. Every change passes through here, is saved at once, and can be undone."""

from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication, QUndoCommand, QUndoStack

from core.actions.editing import edit
from core.actions.looking_up import showing
from core.actions.naming import called
from core.actions.passing import as_of
from core.actions.placing import Bench, bench_for
from core.actions.planning import accept, planning_starts, ready_to_plan
from core.actions.result import RefusedError, Result
from core.actions.rounds import Share
from core.actions.telling import notices_in
from core.model.diary.project import Project
from core.model.diary.standing import Standing
from core.model.planning.filter import Filter
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Visit
from core.planners.checked_plan import CheckedPlan, as_it_stands
from core.planners.edits import PlanEditor
from core.rules.check import Checker
from core.rules.notices import Notice
from gui.colouring import Colouring, Palette
from gui.locale import local_style
from gui.plan_editors import PlanEditors
from gui.selection import Selection as Selection
from gui.selection import following, shares_of
from storage.errors import FileError
from storage.project.file import InUseError, ProjectFile, ReadOnlyFile
from storage.reports.wording.schedule import Schedule

_UNDO_STEPS = 200
_MINUTES_OF_AN_EDITOR = 5


class Document(QObject):
    changed = Signal()  # the project, or the plan on show
    selected = Signal()
    revealed = Signal()  # the selection is to be scrolled to
    opened = Signal()
    wants_overdue = Signal()  # History is to list the visits of past days that have no outcome
    warned = Signal(str)  # something that must not be missed
    said = Signal(str)  # a line for the status bar
    noted = Signal(tuple)  # what the last action touched beyond what was asked

    def __init__(self, clock: Callable[[], datetime] = datetime.now) -> None:
        super().__init__()
        self.clock, self._today = clock, clock().date()
        self.file: ProjectFile | ReadOnlyFile | None = None
        self.project, self.selection, self.style = Project(), Selection(), local_style()
        self.filter = Filter()  # of the board, the Timeline, the Map and the printouts
        self.colouring: Colouring | None = None  # None: as suits the data
        self.sketch: CheckedPlan | None = None  # shown in the plan's place while planning
        self.fragile: dict[str, float] = {}  # from the last stress test: how often each visit fails
        self.unsaved = ""  # why the last change could not be saved
        self.undo = QUndoStack(self)
        self.undo.setUndoLimit(_UNDO_STEPS)
        self._checked: CheckedPlan | None = None
        self._schedule: Schedule | None = None
        self._notices: list[Notice] | None = None
        self._palette: Palette | None = None
        self._shares: dict[Share, None] | None = None
        self._checker: Checker | None = None
        self._editors = PlanEditors()
        self._minutes = QTimer(self, interval=60_000)
        self._minutes.timeout.connect(self.follow_the_clock)

    @property
    def now(self) -> datetime:
        return self.clock().replace(second=0, microsecond=0)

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

    @property
    def notices(self) -> list[Notice]:
        """That the customers of the days shown are still to be given."""
        if self._notices is None:
            project, is_settled = self.project, self.project.plan and not self.sketch
            # Yesterday can still be planned if it was never published, but nobody is rung about it.
            since = max(planning_starts(project, self.now) or datetime.min, datetime.combine(self.now, time()))
            self._notices = notices_in(project, since) if is_settled else []
        return self._notices

    @property
    def palette(self) -> Palette:
        if self._palette is None:
            self._palette = Palette(self.checked, self.colouring, self.filter)
        return self._palette

    @property
    def shares(self) -> Collection[Share]:
        """What is selected, as the plan now has it, in the order in which it was chosen."""
        if self._shares is None:
            self._shares = dict.fromkeys(shares_of(self.selection, self.checked))
        return self._shares

    def bench(self, visit: str = "") -> Bench:
        """The clock is rounded up, so that one editor serves for a few minutes."""
        now = self.now + timedelta(minutes=-self.now.minute % _MINUTES_OF_AN_EDITOR)
        return bench_for(self.project, now, self.checked.plan, visit)

    def plan_editor(self, visit: str = "") -> PlanEditor:
        """One in which that visit can be moved, though it is held."""
        QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            return self._editors.get(self.project.week, self.bench(visit), self._checker)
        finally:
            QGuiApplication.restoreOverrideCursor()

    def prepare_plan_editor(self) -> None:
        self._editors.prepare(self.project.week, self.bench(), self.checked)

    def visit(self, name: str) -> Visit | None:
        """By its id in the days shown, or else in the data."""
        key = self.key_of(name)
        standing = self.project.shown.standings.get(key) if key else None
        return (
            standing.visit
            if standing
            else self.problem.visit.get(name) or (self.project.catalogue.visit(key) if key else None)
        )

    def name_of(self, name: str) -> str:
        """What people call the visit with this id."""
        visit = self.checked.problem.visit.get(name)
        return full_name_of(visit) if visit else called(self.project, name)

    def key_of(self, name: str) -> VisitKey | None:
        return (self.project.shown.keys.get(name) or self.project.catalogue.key_named(name)) if name else None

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
        self.filter, self.colouring = Filter(), None
        self._today, passed = self.now.date(), as_of(file.project.opened_on(self.now.date()), self.now)
        if passed is file.project:
            self._show(None)
        else:
            self.look(passed)
        self._minutes.start()
        self.opened.emit()
        self.noted.emit(tuple(file.upgrade_notes))

    def close(self) -> None:
        self._minutes.stop()
        self.undo.clear()
        if self.file:
            self.file.close()
            self.file = None

    def do(self, action: Callable[..., Result], *arguments: object, if_undone: str = "") -> bool:
        """Ask for an action on the project as of now. False if it is refused, and the user is then told why."""
        self.follow_the_clock()
        try:
            self.apply(action(self.project, self.now, *arguments), if_undone)
        except RefusedError as refusal:
            self.warned.emit(str(refusal))
            return False
        return True

    def apply(self, result: Result, if_undone: str = "") -> None:
        """`if_undone` warns of what an undo cannot take back."""
        if result.project != self.project:
            self.follow_the_clock()
            if result.project.handed_out is not self.project.handed_out:
                self.project = replace(self.project, handed_out=result.project.handed_out)
            self.said.emit("")
            self.undo.push(_Change(self, result, if_undone))
        self.noted.emit(result.notes)

    def warn_if_undone(self, warning: str) -> None:
        """Of the last change to the plan shown, once something has gone out that an undo cannot take back."""
        for change in map(self.undo.command, reversed(range(self.undo.index()))):
            if isinstance(change, _Change) and change.changes_the_plan_of(self.project):
                change.if_undone = change.if_undone or warning
                return

    def change(self, label: str, project: Project, before: Project | None = None) -> None:
        """To the same project with other data. `before` is that project, if a series of it was split for the edit."""
        self.apply(edit(label, before or self.project, project.opened_on(self.now.date()), self.now))

    def change_data(self, label: str, problem: Problem) -> None:
        self.change(label, replace(self.project, problem=problem))

    def change_plan(self, label: str, plan: CheckedPlan | Plan) -> bool:
        return self.do(lambda project, now: accept(label, ready_to_plan(project, now), now, plan))

    def go_to(self, first_day: date) -> None:
        self.select(Selection())
        self.look(self.project.at(first_day))
        self.said.emit("")
        self.noted.emit(())

    def look(self, project: Project) -> None:
        """Looking at other days, like the passing of a day, is nothing to undo. A reader may do it too."""
        project = as_of(project, self.now)
        if isinstance(self.file, ReadOnlyFile):
            self.project = project
            self._show(None)
        else:
            self.put(project)

    def follow_the_clock(self) -> None:
        """Undo ends with the day, if a day has become history since. It would bring back that day's data."""
        is_new_day, self._today = self._today != self.now.date(), self.now.date()
        if (passed := as_of(self.project, self.now)) is not self.project:
            self.undo.clear()
        if passed is not self.project or is_new_day:
            self.look(passed)

    def select(self, selection: Selection) -> None:
        if visit := self.visit(selection.visit):
            selection = selection._replace(site=visit.site)
        if selection != self.selection:
            self.selection, self._shares = selection, None
            self.selected.emit()

    def reveal(self, selection: Selection) -> None:
        """Select it and bring it into view. A filter that would hide it is ended."""
        is_hidden = selection.employee and selection.employee not in self.palette.employees
        if self.filter and (
            is_hidden or not all(self.palette.shows(each.visit) for each in shares_of(selection, self.checked))
        ):
            self.show_only(Filter())
            self.said.emit("The filter is ended, since it hid what you were looking for.")
        self.select(selection)
        self.revealed.emit()

    def go_to_visit(self, standing: Standing) -> None:
        if (project := showing(self.project, self.now.date(), standing)) is not self.project and not self.sketch:
            self.look(project)
        name = self.project.shown.ids.get(standing.key, standing.visit.id)
        self.reveal(Selection(name, next(iter(self.checked.plan.team(name)), ""), day=standing.day))

    def show_only(self, chosen: Filter) -> None:
        """What was selected may no longer be in view, so the selection ends."""
        self.filter, self._palette = chosen, None
        self.select(Selection())
        self.changed.emit()

    def colour_by(self, colouring: Colouring) -> None:
        self.colouring, self._palette = colouring, None
        self.changed.emit()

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
        self._palette = self._shares = self._notices = None
        if checked and not self.sketch:
            self._checked, self._checker = checked, checked.checker or self._checker
        if self.selection.shares and not (self.sketch or self.selection.site or self.selection.sites):
            self.selection = following(self.selection, self.checked)
        self.changed.emit()


class _Change(QUndoCommand):
    """Projects are immutable and share what has not changed, so keeping both costs little."""

    def __init__(self, document: Document, result: Result, if_undone: str) -> None:
        super().__init__(result.label.replace("&", "&&"))
        self._document, self._before, self.if_undone = document, replace(document.project), if_undone
        self._after, self._checked, self._selection = result.project, result.checked, document.selection

    def changes_the_plan_of(self, project: Project) -> bool:
        was, now = (each.showing_the_days_of(project).plan for each in (self._before, self._after))
        return (was and was.itineraries) != (now and now.itineraries)

    def redo(self) -> None:
        checked, self._checked = self._checked, None
        self._put(self._after, checked)
        self._after = replace(self._after)  # without its view of the days, which takes up room

    def undo(self) -> None:
        self._put(replace(self._before), None)
        self._document.select(self._selection)
        self._document.noted.emit(())
        self._document.said.emit("")
        if self.if_undone:
            self._document.warned.emit(self.if_undone)

    def _put(self, project: Project, checked: CheckedPlan | None) -> None:
        """What calendars have been given cannot be undone."""
        given = self._document.project.handed_out
        self._document.put(project if project.handed_out is given else replace(project, handed_out=given), checked)
