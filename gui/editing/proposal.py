"""A mended plan as its difference from the present one, to accept or discard."""

from PySide6.QtWidgets import QWidget

from core.model.words import counted
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import changed_people, differences
from core.rules.advice import on_bookings
from gui.document import Document
from gui.widgets.basics import Dialog, label
from gui.widgets.table_view import TableView
from storage.reports.changes import changes_table
from storage.reports.flight_news import everyones_flight_news
from storage.reports.schedule import Schedule

_MOST_LINES = 6


class ProposalDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, after: CheckedPlan, no: str = "Discard") -> None:
        super().__init__(parent, "Proposal", "Accept", no)
        before = document.checked.plan
        changes, self.table = differences(before, after.plan), TableView()
        self.table.show_table(changes_table(document.problem, changes))
        dropped = sum(change.after is None for change in changes)
        extra = document.money(after.plan.cost.total - before.cost.total, signed=True)
        people = counted(len(changed_people(before, after.plan)), "employee")
        summary = f"{counted(len(changes), 'change')} for {people}, {dropped} dropped. Cost {extra}."
        news = everyones_flight_news(Schedule(after), before, document.style)
        wrong = [violation.message for violation in after.violations]
        wrong += [advice.message for advice in on_bookings(after.travel, after.plan)]
        self.flights, self.wrong = label(_lines(news), wraps=True), label(_lines(wrong), "bad", wraps=True)
        self.body.addWidget(label(summary, is_bold=True))
        for widget, has_any in ((self.flights, news), (self.table, True), (self.wrong, wrong)):
            if has_any:
                self.body.addWidget(widget)
        self.resize(940, 520)


def _lines(lines: list[str]) -> str:
    more = len(lines) - _MOST_LINES
    return "\n".join([*lines[:_MOST_LINES], *([f"And {more:,} more."] if more > 0 else [])])
