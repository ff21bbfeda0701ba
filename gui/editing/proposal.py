"""A mended plan as its difference from the present one, to accept or discard."""

from collections.abc import Sequence
from enum import Enum, auto

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QFrame, QLabel, QScrollArea, QWidget

from core.model.planning.plan import Pin
from core.model.words import counted
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import changed_people, differences, does_harm, exceptions_in
from core.rules.advice import on_bookings, on_cars_and_flights
from core.rules.tickets import misses
from gui.document import Document
from gui.widgets.basics import Dialog, label
from gui.widgets.table_view import TableView
from storage.reports.office.changes import changes_table
from storage.reports.wording.flight_news import everyones_flight_news
from storage.reports.wording.schedule import Schedule

_MOST_LINES_HIGH = 7


class Choice(Enum):
    ACCEPT = auto()
    DISCARD = auto()
    EXCEPTION = auto()  # the plan stays, and flies the tickets that only break a limit


class ProposalDialog(Dialog):
    """`before` is the present plan against the data that the proposal was made for."""

    def __init__(
        self,
        parent: QWidget,
        document: Document,
        before: CheckedPlan,
        after: CheckedPlan,
        no: str = "Discard",
        notes: Sequence[str] = (),
    ) -> None:
        super().__init__(parent, "Proposal", "Accept", no)
        shown, self._choice = document.checked.plan, Choice.ACCEPT
        changes, self.table = differences(shown, after.plan), TableView()
        self.table.show_table(changes_table(after.problem, changes))
        dropped = sum(change.after is None for change in changes)
        extra = document.money(after.plan.cost.total - shown.cost.total, signed=True)
        people = counted(len(changed_people(shown, after.plan)), "itinerary", "itineraries")
        summary = f"{counted(len(changes), 'visit')} changed, {dropped} dropped. {people} to send again. Cost {extra}."
        news = everyones_flight_news(Schedule(after), shown, document.style)
        broken = [each.message for on in (on_bookings, on_cars_and_flights) for each in on(after.travel, after.plan)]
        accepted = {each for each in document.checked.violations if Pin("", each.employee, each.day) in shown.pins}
        broken += [each.message for each in after.violations if each not in accepted]
        broken += notes
        new = document.checked.new_visits - after.new_visits
        broken += [
            f"The new visit {left.visit} stays unplanned. {left.reason}"
            for left in after.plan.unplanned
            if left.visit in new
        ]
        self.cause = label("\n".join(miss.message for miss in misses(before.travel, before.plan)), wraps=True)
        self.flights, self.wrong = label("\n".join(news), wraps=True), label("\n".join(broken), "bad", wraps=True)
        for lines in (self.cause, label(summary, is_bold=True), self.flights, self.wrong):
            if lines.text():
                self.body.addWidget(_scrolling(lines) if lines.wordWrap() else lines)
        self.body.addWidget(self.table, 1)
        self.table.setVisible(bool(changes))
        self.body.addStretch(not changes)
        self.resize(940, 560 if changes else 340)
        if exceptions_in(before):
            keep = self.buttons.addButton("Fly it as an exception", QDialogButtonBox.ButtonRole.ActionRole)
            keep.setToolTip("No visit moves. The trip is pinned, and the broken rule stays listed.")
            keep.clicked.connect(self._make_an_exception)
            is_all_about_tickets = before.problem.time_off == after.problem.time_off and all(
                each.rule == "departure" or each in accepted for each in before.violations
            )
            if is_all_about_tickets and (does_harm(before, after) or exceptions_in(after)):
                self.prefer(keep)

    def choice(self) -> Choice:
        """Shows the dialog until it is closed."""
        return self._choice if self.is_accepted() else Choice.DISCARD

    def _make_an_exception(self) -> None:
        self._choice = Choice.EXCEPTION
        self.accept()


def _scrolling(lines: QLabel) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    lines.setAlignment(Qt.AlignmentFlag.AlignTop)
    area.setWidget(lines)
    area.setFixedHeight(min(lines.heightForWidth(860) + 4, _MOST_LINES_HIGH * lines.fontMetrics().lineSpacing()))
    return area
