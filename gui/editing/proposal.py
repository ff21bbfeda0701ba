"""A mended plan as its difference from the present one, to accept or discard."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLabel, QScrollArea, QWidget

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

_MOST_LINES_HIGH = 7


class ProposalDialog(Dialog):
    """`is_harmful`: it drops a visit or wastes a booking."""

    def __init__(self, parent: QWidget, document: Document, after: CheckedPlan, no: str = "Discard") -> None:
        super().__init__(parent, "Proposal", "Accept", no)
        before = document.checked.plan
        changes, self.table = differences(before, after.plan), TableView()
        self.table.show_table(changes_table(document.problem, changes))
        dropped = sum(change.after is None for change in changes)
        extra = document.money(after.plan.cost.total - before.cost.total, signed=True)
        people = counted(len(changed_people(before, after.plan)), "itinerary", "itineraries")
        summary = f"{counted(len(changes), 'visit')} changed, {dropped} dropped. {people} to send again. Cost {extra}."
        news = everyones_flight_news(Schedule(after), before, document.style)
        wasted = [advice.message for advice in on_bookings(after.travel, after.plan)]
        wrong = [*wasted, *(violation.message for violation in after.violations)]
        self.is_harmful = bool(dropped or wasted)
        self.flights, self.wrong = label("\n".join(news), wraps=True), label("\n".join(wrong), "bad", wraps=True)
        self.body.addWidget(label(summary, is_bold=True))
        for lines in (lines for lines in (self.flights, self.wrong) if lines.text()):
            self.body.addWidget(_scrolling(lines))
        self.body.addWidget(self.table, 1)
        self.table.setVisible(bool(changes))
        self.body.addStretch(not changes)
        self.resize(940, 560 if changes else 340)


def _scrolling(lines: QLabel) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    lines.setAlignment(Qt.AlignmentFlag.AlignTop)
    area.setWidget(lines)
    area.setFixedHeight(min(lines.heightForWidth(860) + 4, _MOST_LINES_HIGH * lines.fontMetrics().lineSpacing()))
    return area
