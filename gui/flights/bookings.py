"""The tickets and hotels to buy. What is marked as booked is fixed, and the week is mended around it."""

from core.model.words import counted
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import differences
from core.planners.progress import ProgressListener
from gui.document import Document
from gui.jobs import Jobs
from gui.tables.form import RecordDialog
from gui.time_to_plan import chosen_limit
from gui.view import View
from gui.widgets.basics import STRETCH, button, label, row
from gui.widgets.panels import Banner, OrEmpty
from gui.widgets.table_view import TableView
from storage.formats.report import Report, TablesReport
from storage.reports import plan_tables
from storage.spreadsheets.columns import BOOKINGS

_HOW = "A flight without a number may leave from the first time on, and must arrive by the second."


class BookingsView(View):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs, self.list = jobs, TableView()
        self.content = OrEmpty(self.list, "ticket-outline")
        self.book = button("Mark as booked…", self._book, "ticket-confirmation-outline")
        self.banner = Banner(button("Mend the week", self._mend))
        self.body.addLayout(row(label(_HOW, "muted"), STRETCH, self.book))
        self.body.addWidget(self.banner)
        self.body.addWidget(self.content)
        self.list.doubleClicked.connect(self._book)
        self.list.selectionModel().currentChanged.connect(lambda index: self.book.setEnabled(index.isValid()))

    def refresh(self) -> None:
        self.list.show_table(plan_tables.bookings(self.document.schedule))
        self.book.setEnabled(self.list.currentIndex().isValid())
        empty = (
            () if self.list.table.rows else ("Nothing to book", "The plan's flights and hotel nights are listed here.")
        )
        self.content.show_empty(*empty)
        self.banner.say("The plan does not fit what is booked, or the timetable." if self._is_at_odds() else "")

    def report(self) -> Report:
        return TablesReport("Bookings", [self.list.table])

    def _is_at_odds(self) -> bool:
        is_wasted = any(
            b.is_ticket and note == plan_tables.WASTED for b, note in plan_tables.to_book(self.document.schedule)
        )
        return is_wasted or any(violation.rule == "departure" for violation in self.document.checked.violations)

    def _book(self) -> None:
        document = self.document
        booking, _ = plan_tables.to_book(document.schedule)[self.list.currentIndex().row()]
        known = booking if booking in document.problem.bookings else None
        if RecordDialog(self, document, BOOKINGS, known, None if known else booking).saved_key() and self._is_at_odds():
            self._mend()

    def _mend(self) -> None:
        document, week, plan, limit = (
            self.document,
            self.document.project.week,
            self.document.checked.plan,
            chosen_limit(),
        )

        def work(listener: ProgressListener) -> CheckedPlan:
            from core.planners.week import StartingPoint, plan_week

            return plan_week(week, limit, listener, StartingPoint(plan, promised=plan))

        def keep(result: CheckedPlan) -> None:
            document.change_plan("Mend the week", result.plan)
            document.said.emit(
                "The week is mended around the bookings, with "
                f"{counted(len(differences(plan, result.plan)), 'change')}."
            )

        self._jobs.run("Mend the week", work, keep)
