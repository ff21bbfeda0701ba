"""What can be done with the selected visit, day or employee: in the Visit menu, and on a right click."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QMenu, QWidget

from core.model.plan import Pin
from core.model.visit import Status
from gui.document import Document, Selection
from gui.editing.mover import Mover, Target
from gui.editing.slots import find_slot
from gui.jobs import Jobs
from gui.tables.form import RecordDialog
from gui.widgets.basics import action
from storage.spreadsheets.columns import VISITS


class VisitActions:
    def __init__(
        self, window: QWidget, document: Document, jobs: Jobs, mover: Mover, show_page: Callable[[str], None]
    ) -> None:
        self._window, self._document, self._jobs = window, document, jobs
        self._mover, self._show_page = mover, show_page
        self.new = action(window, "&New visit…", self._new, "Ctrl+Shift+N", "plus")
        self.edit = action(window, "&Edit visit…", self._edit, "Ctrl+Return", "pencil-outline")
        self.slot = action(window, "&Find a slot…", self._slot, "Ctrl+L", "calendar-search")
        self.pick_up = action(window, "&Move with the keyboard", self._pick_up, "Ctrl+M", "cursor-move")
        self.unplan = action(window, "&Unplan", self._unplan, "Ctrl+U", "calendar-remove-outline")
        self.pins = {
            "visit": action(window, "&Pin visit", lambda: self._pin("visit"), "Ctrl+K"),
            "day": action(window, "Pin &day", lambda: self._pin("day"), "Ctrl+Shift+K"),
            "employee": action(window, "Pin emp&loyee", lambda: self._pin("employee"), "Ctrl+Alt+K"),
        }
        self.outcomes = {s: action(window, s.capitalize(), lambda s=s: self._mark(s)) for s in Status}  # type: ignore[misc]
        self.menu = QMenu("V&isit", window)
        self.menu.addActions([self.new, self.edit])
        self.menu.addSeparator()
        self.menu.addActions([self.slot, self.pick_up, self.unplan])
        self.menu.addSeparator()
        self.menu.addActions(list(self.pins.values()))
        self.menu.addMenu("Mark &as").addActions(list(self.outcomes.values()))
        for item in (*self.pins.values(), *self.outcomes.values()):
            item.setCheckable(True)
        for signal in (self._document.selected, self._document.changed, jobs.busy_changed):
            signal.connect(self._update)
        self._update()

    def pop_up(self, where: QPoint) -> None:
        self.menu.popup(where)

    def _pin_for(self, what: str) -> Pin | None:
        selection, plan = self._document.selection, self._document.project.plan
        if plan is None or self._jobs.is_busy:
            return None
        if what == "visit":
            return Pin(selection.visit) if selection.visit in plan.attendance else None
        is_known = selection.employee in self._document.problem.employee and (selection.day or what == "employee")
        return Pin("", selection.employee, selection.day if what == "day" else None) if is_known else None

    def _update(self) -> None:
        document, is_free = self._document, not self._jobs.is_busy
        visit, plan = document.problem.visit.get(document.selection.visit), document.project.plan
        self.new.setEnabled(is_free)
        for item in (self.edit, self.slot, self.pick_up, *self.outcomes.values()):
            item.setEnabled(visit is not None and is_free)
        self.unplan.setEnabled(self._pin_for("visit") is not None)
        for what, item in self.pins.items():
            item.setEnabled((pin := self._pin_for(what)) is not None)
            item.setChecked(plan is not None and pin in plan.pins)
        for status, item in self.outcomes.items():
            item.setChecked(visit is not None and visit.status is status)

    def _new(self) -> None:
        if key := RecordDialog(self._window, self._document, VISITS).saved_key():
            self._document.select(Selection(key))
            if self._document.project.plan:
                self._slot()

    def _edit(self) -> None:
        visit = self._document.problem.visit[self._document.selection.visit]
        RecordDialog(self._window, self._document, VISITS, visit).saved_key()

    def _slot(self) -> None:
        find_slot(self._window, self._document, self._jobs, self._mover, *self._document.selection[:2])

    def _pick_up(self) -> None:
        self._show_page("Week")
        self._mover.pick_up(*self._document.selection[:2])

    def _unplan(self) -> None:
        self._mover.move(self._document.selection.visit, "", Target())

    def _pin(self, what: str) -> None:
        pin, plan = self._pin_for(what), self._document.project.plan
        if pin and plan:
            self._document.change_plan(f"{'Unpin' if pin in plan.pins else 'Pin'} {what}", plan.toggled(pin))

    def _mark(self, status: Status) -> None:
        """A visit that is done gets the date on which it was. One that is cancelled or missed leaves the plan."""
        document, project = self._document, self._document.project
        visit, plan = document.problem.visit[document.selection.visit], document.checked.plan
        marked = replace(visit, status=status)
        if visit.id in plan.attendance and status is Status.DONE:
            marked = replace(
                marked, date=plan.attendance[visit.id][0][1].start.date(), earliest_date=None, latest_date=None
            )
        elif visit.id in plan.attendance and status is not Status.OPEN:
            from core.planners.edits import without_visit

            project = project.with_plan(without_visit(document.schedule.travel, plan, visit.id))
        document.change(f"Mark {visit.id} {status}", replace(project, problem=project.problem.with_records([marked])))
        self._update()
