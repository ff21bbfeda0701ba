"""What can be done with the selected visit, day or employee: in the Visit menu, and on a right click."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from core.actions import placing
from core.actions.booking import showing_its_days
from core.actions.carrying import carry_forward
from core.actions.outcomes import mark
from core.actions.placing import Target
from core.actions.rounds import visits_of
from core.actions.series import end_series, split_series
from core.model.planning.plan import Pin
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Status, Visit
from core.planners.edits import placing_in
from gui.document import Document, Selection
from gui.editing.mover import Mover
from gui.editing.rounds import RoundActions
from gui.editing.slots import SlotFinder
from gui.jobs import Jobs
from gui.locale import typing_conventions
from gui.tables.form import RecordDialog
from gui.tables.rota import HOW
from gui.widgets.basics import action, choose, tell
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISITS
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
        self.rounds = RoundActions(window, document, jobs, mover)
        self.enquiry = action(window, "&Book by phone…", self._take_a_call, "Ctrl+Shift+L", "phone-outline")
        self.edit_employee = action(window, "Edit employee…", self._edit_employee, "", "pencil-outline")
        self.edit_site = action(window, "Edit site…", self._edit_site, "", "pencil-outline")
        self.edit = action(window, "&Edit visit…", self._edit, "Ctrl+Return", "pencil-outline")
        self.slot = action(window, "&Find a slot…", self._slot, "Ctrl+L", "calendar-search")
        self.pick_up = action(window, "&Move with the keyboard", self._pick_up, "Ctrl+M", "cursor-move")
        self.unplan = action(window, "&Unplan", self._unplan, "Ctrl+U", "calendar-remove-outline")
        self.pins = {
            "visit": action(window, "&Pin visit", lambda: self._pin("visit"), "Ctrl+K"),
            "day": action(window, "Pin &day", lambda: self._pin("day"), "Ctrl+Shift+K"),
            "employee": action(window, "Pin emp&loyee", lambda: self._pin("employee"), "Ctrl+Alt+K"),
        }
        self.hold = action(window, "Hold", self._hold, "Ctrl+Shift+J", "hand-back-right-outline")
        self.release = action(window, "&Release", self._release, "Ctrl+H", "hand-back-right-off-outline")
        self.release_all = action(
            window, "Release all of &these days", lambda: document.do(placing.release), "Ctrl+Shift+H"
        )
        self.carry = action(window, "&Carry forward", self._carry, "", "calendar-arrow-right")
        self.outcomes = {s: action(window, s.capitalize(), lambda s=s: self._mark(s)) for s in Status}  # type: ignore[misc]
        self.hours = action(window, "Change the day's &hours…", self._hours)
        self.day_off = action(window, "Book the day &off", lambda: self._hours("time off"))
        self.menu, pins, marks = QMenu("V&isit", window), QMenu("&Pin", window), QMenu("Mark &as", window)
        pins.addActions(list(self.pins.values()))
        marks.addActions(list(self.outcomes.values()))
        self._groups: list[list[QAction]] = [
            [self.new, self.enquiry, self.edit, self.edit_employee, self.edit_site],
            [self.rounds.select.menuAction()],
            [*self.rounds.moves, self.slot, self.pick_up, self.unplan],
            [self.hold, self.release, self.release_all, pins.menuAction()],
            [marks.menuAction(), self.carry],
            [self.hours, self.day_off, self.rounds.area],
        ]
        for group in self._groups:
            self.menu.addActions(group)
            self.menu.addSeparator()
        for item in (*self.pins.values(), *self.outcomes.values()):
            item.setCheckable(True)
        for signal in (self._document.selected, self._document.changed, jobs.busy_changed):
            signal.connect(self._update)
        self._update()

    def pop_up(self, where: QPoint) -> None:
        """With just what can be done to the selection."""
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for group in self._groups:
            menu.addActions([item for item in group if _can_be_used(item) and item not in (self.pick_up, self.new)])
            menu.addSeparator()
        menu.popup(where)

    def chief_ones(self) -> list[QAction]:
        """For the selection, as buttons."""
        rounds, is_single = self.rounds, bool(self._document.selection.visit)
        own = [self.edit, self.slot] if is_single else [self.edit_employee, self.edit_site, rounds.area]
        own += [self.enquiry] if self.edit_site.isEnabled() and not is_single else []
        moves = [rounds.give, rounds.to_a_day, rounds.lasting] if is_single else rounds.moves
        if self.edit_site.isEnabled() and not is_single:  # what is coming and has been there needs the room
            return [item for item in (*own, rounds.give) if item.isEnabled() and item is not rounds.area]
        days = [] if is_single else [self.hours]
        first, then = (moves, own) if self._document.selection.day and not is_single else (own, moves)
        return [item for item in (*first, *then, self.hold, self.release, self.unplan, *days) if item.isEnabled()]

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
            item.setEnabled(is_free and (len(document.shares) > 1 or (visit is not None and not visit.repeat)))
        held = plan.held if plan and is_free else frozenset()
        chosen, selection = visits_of([*document.shares]), document.selection
        planned = [name for name in chosen if plan and is_free and name in plan.attendance]
        self.edit_employee.setEnabled(is_free and not visit and selection.employee in document.problem.employee)
        self.edit_site.setEnabled(is_free and selection.site in document.problem.site)
        self.hold.setEnabled(not held.issuperset(planned))
        self.release.setEnabled(not held.isdisjoint(chosen))
        self.release_all.setEnabled(bool(held))
        for item in (self.hours, self.day_off):
            item.setEnabled(
                is_free and document.selection.employee in document.problem.employee and bool(document.selection.day)
            )
        self.unplan.setEnabled(bool(planned))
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
                f"{document.name_of(name)} is saved, and waits for the days from "
                f"{document.style.day(showing.week.first_day)}."
            )

    def _take_a_call(self) -> None:
        """For the site that is selected, if that is not only the site of a selected visit."""
        selection = self._document.selection
        is_a_customer = any(visit.site == selection.site for visit in self._document.problem.visits)
        self._finder.take_a_call(selection.site if is_a_customer and not selection.visit else "")

    def _edit_employee(self) -> None:
        employee = self._document.problem.employee[self._document.selection.employee]
        RecordDialog(self._window, self._document, EMPLOYEES, employee).saved_key()

    def _edit_site(self) -> None:
        site = self._document.problem.site[self._document.selection.site]
        RecordDialog(self._window, self._document, SITES, site).saved_key()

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
            self._window,
            f"{full_name_of(visit)} is one of a series.",
            f"What do you want to {verb}?",
            _THIS,
            _FOLLOWING,
        )

    def _hours(self, text: str | None = None) -> None:
        document, name, day = self._document, self._document.selection.employee, self._document.selection.day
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
        document = self._document
        self._show_page("Week")
        if first := next(iter(document.shares), None):
            self._mover.pick_up(*first, placing_in(document.checked.problem, document.checked.plan, first.visit).day)
        else:
            self._mover.can_change(document.selection.visit)  # which says why not

    def _unplan(self) -> None:
        if self._document.selection.visit:
            self._mover.move(self._document.selection.visit, "", Target())
        else:
            self.rounds.unplan()

    def _pin(self, what: str) -> None:
        if pin := self._pin_for(what):
            self._document.do(placing.toggle_pin, pin)
        self._update()

    def _keys(self) -> list[VisitKey]:
        names = visits_of([*self._document.shares]) or [self._document.selection.visit]
        return [key for key in map(self._document.key_of, names) if key]

    def _hold(self) -> None:
        self._document.do(placing.hold, self._keys())

    def _release(self) -> None:
        shown = self._document.project.shown
        self._document.do(placing.release, [key for key in self._keys() if shown.standings[key].is_held])

    def _carry(self) -> None:
        self._document.do(carry_forward, self._keys())

    def _mark(self, status: Status) -> None:
        document = self._document
        if not document.selection.visit:
            document.do(mark, self._keys(), status)
            self._update()
            return
        key, visit = document.key_of(document.selection.visit), document.visit(document.selection.visit)
        assert key and visit
        may_end = status is Status.CANCELLED and isinstance(key, Occurrence) and document.project.catalogue.visit(key)
        scope = self._scope(visit, "skip") if may_end else _THIS
        if scope == _FOLLOWING:
            document.do(end_series, key)
        elif scope == _THIS:
            document.do(mark, [key], status)
        self._update()


def _can_be_used(item: QAction) -> bool:
    menu = item.menu()
    return any(each.isEnabled() for each in menu.actions()) if isinstance(menu, QMenu) else item.isEnabled()
