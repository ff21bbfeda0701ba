"""What can be done with the selected visit, day or employee: in the Visit menu, and on a right click."""

from collections.abc import Callable

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from core.actions import placing
from core.actions.booking import showing_its_days
from core.actions.carrying import carry_forward
from core.actions.outcomes import mark
from core.actions.placing import Target
from core.actions.series import end_series, split_series
from core.model.planning.plan import Pin
from core.model.wanted.keys import Occurrence
from core.model.wanted.visit import Status, Visit
from gui.document import Document, Selection
from gui.editing.mover import Mover
from gui.editing.slots import SlotFinder
from gui.jobs import Jobs
from gui.locale import typing_conventions
from gui.tables.form import RecordDialog
from gui.tables.rota import HOW
from gui.widgets.basics import action, choose, tell
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.edits import EditError
from storage.spreadsheets.hours import hours_of, with_hours

_THIS, _FOLLOWING = "This visit", "This and the following"


class VisitActions:
    def __init__(
        self, window: QWidget, document: Document, jobs: Jobs, mover: Mover, show_page: Callable[[str], None]
    ) -> None:
        self._window, self._document, self._jobs = window, document, jobs
        self._mover, self._show_page = mover, show_page
        self._finder = SlotFinder(window, document, jobs, mover)
        self.new = action(window, "&New visit…", self._new, "Ctrl+Shift+N", "plus")
        self.enquiry = action(
            window, "Tr&y a new client…", self._finder.try_a_client, "Ctrl+Shift+L", "account-question-outline"
        )
        self.edit = action(window, "&Edit visit…", self._edit, "Ctrl+Return", "pencil-outline")
        self.slot = action(window, "&Find a slot…", self._slot, "Ctrl+L", "calendar-search")
        self.pick_up = action(window, "&Move with the keyboard", self._pick_up, "Ctrl+M", "cursor-move")
        self.unplan = action(window, "&Unplan", self._unplan, "Ctrl+U", "calendar-remove-outline")
        self.pins = {
            "visit": action(window, "&Pin visit", lambda: self._pin("visit"), "Ctrl+K"),
            "day": action(window, "Pin &day", lambda: self._pin("day"), "Ctrl+Shift+K"),
            "employee": action(window, "Pin emp&loyee", lambda: self._pin("employee"), "Ctrl+Alt+K"),
        }
        self.release = action(window, "&Release", self._release, "Ctrl+H", "hand-back-right-off-outline")
        self.release_all = action(
            window, "Release all of &these days", lambda: document.do(placing.release), "Ctrl+Shift+H"
        )
        self.carry = action(window, "&Carry forward", self._carry, "", "calendar-arrow-right")
        self.outcomes = {s: action(window, s.capitalize(), lambda s=s: self._mark(s)) for s in Status}  # type: ignore[misc]
        self.hours = action(window, "Change the day's &hours…", self._hours)
        self.day_off = action(window, "Book the day &off", lambda: self._hours("time off"))
        self.menu = QMenu("V&isit", window)
        self.menu.addActions([self.new, self.enquiry, self.edit])
        self.menu.addSeparator()
        self.menu.addActions([self.slot, self.pick_up, self.unplan])
        self.menu.addSeparator()
        self.menu.addActions([*self.pins.values(), self.release, self.release_all])
        self.menu.addSeparator()
        self.menu.addMenu("Mark &as").addActions(list(self.outcomes.values()))
        self.menu.addAction(self.carry)
        self.menu.addSeparator()
        self.menu.addActions([self.hours, self.day_off])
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
        visit, plan = document.visit(document.selection.visit), document.project.plan
        self.new.setEnabled(is_free)
        self.enquiry.setEnabled(is_free and bool(document.problem.employees))
        for item in (self.edit, self.slot):
            item.setEnabled(visit is not None and is_free)
        for item in (self.pick_up, self.carry, *self.outcomes.values()):
            item.setEnabled(visit is not None and not visit.repeat and is_free)
        held = plan.held if plan and is_free else frozenset()
        self.release.setEnabled(document.selection.visit in held)
        self.release_all.setEnabled(bool(held))
        for item in (self.hours, self.day_off):
            item.setEnabled(
                is_free and document.selection.employee in document.problem.employee and bool(document.selection.day)
            )
        self.unplan.setEnabled(self._pin_for("visit") is not None)
        for what, item in self.pins.items():
            item.setEnabled((pin := self._pin_for(what)) is not None)
            item.setChecked(plan is not None and pin in plan.pins)
        for status, item in self.outcomes.items():
            item.setChecked(visit is not None and visit.status is status)

    def _new(self) -> None:
        """It is offered a slot if its week has a plan, whichever week that is."""
        document = self._document
        if not (name := RecordDialog(self._window, document, VISITS).saved_key()):
            return
        showing = showing_its_days(document.project, document.now, name)
        is_there = any(name in (visit.id, visit.slot and visit.series) for visit in showing.week.visits)
        document.select(Selection(name))
        if showing.plan and is_there:
            self._slot()
        elif showing is not document.project and is_there:
            document.said.emit(
                f"{name} is saved, and waits for the days from {document.style.day(showing.week.first_day)}."
            )

    def _edit(self) -> None:
        document, key = self._document, self._document.key_of(self._document.selection.visit)
        visit = key and (document.project.catalogue.visit(key) or document.problem.visit.get(document.selection.visit))
        if not (key and visit):
            tell(self._window, "This visit is kept as it was.", "It has been deleted or booked again since that day.")
        elif not isinstance(key, Occurrence):
            RecordDialog(self._window, document, VISITS, visit).saved_key()
        elif (scope := self._scope(visit, "change")) == _THIS:
            RecordDialog(self._window, document, VISITS, visit, occurrence=key).saved_key()
        elif scope == _FOLLOWING:
            project, following = split_series(document.project, key)
            RecordDialog(self._window, document, VISITS, following, project=project).saved_key()

    def _scope(self, visit: Visit, verb: str) -> str:
        """Empty if the user cancels."""
        return choose(
            self._window, f"{visit.id} is one of a series.", f"What do you want to {verb}?", _THIS, _FOLLOWING
        )

    def _hours(self, text: str | None = None) -> None:
        document, (_, name, _, day) = self._document, self._document.selection
        assert day
        if text is None:
            was = hours_of(document.problem, name, day)
            text, is_accepted = QInputDialog.getText(self._window, f"{name}, {document.style.day(day)}", HOW, text=was)
            if not is_accepted or text == was:
                return
        try:
            changed = with_hours(document.project, document.now, name, day, text, typing_conventions())
            document.change_data(f"Change {name}'s hours", changed)
        except EditError as error:
            tell(self._window, "The hours are not changed.", str(error))

    def _slot(self) -> None:
        self._finder.find(*self._document.selection[:2])

    def _pick_up(self) -> None:
        self._show_page("Week")
        self._mover.pick_up(*self._document.selection[:2])

    def _unplan(self) -> None:
        self._mover.move(self._document.selection.visit, "", Target())

    def _pin(self, what: str) -> None:
        if pin := self._pin_for(what):
            self._document.do(placing.toggle_pin, pin)
        self._update()

    def _release(self) -> None:
        self._document.do(placing.release, [self._document.key_of(self._document.selection.visit)])

    def _carry(self) -> None:
        self._document.do(carry_forward, [self._document.key_of(self._document.selection.visit)])

    def _mark(self, status: Status) -> None:
        document = self._document
        key, visit = document.key_of(document.selection.visit), document.visit(document.selection.visit)
        assert key and visit
        may_end = status is Status.CANCELLED and isinstance(key, Occurrence) and document.project.catalogue.visit(key)
        scope = self._scope(visit, "skip") if may_end else _THIS
        if scope == _FOLLOWING:
            document.do(end_series, key)
        elif scope == _THIS:
            document.do(mark, [key], status)
        self._update()
