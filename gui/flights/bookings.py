"""The tickets, hotels and cars to buy. What is marked as booked is fixed, and the week is mended around it."""

from PySide6.QtGui import QShowEvent

from core.planners.edits import misfits
from gui.document import Document
from gui.flights.booking_form import BookingForm
from gui.flights.mending import mend_around_bookings
from gui.jobs import Jobs
from gui.view import View
from gui.widgets.basics import STRETCH, button, label, row
from gui.widgets.panels import Banner, OrEmpty
from gui.widgets.table_view import TableView
from storage.formats.report import Report, TablesReport
from storage.reports.office.to_book import Purchase, bookings_table, to_book

_HOW = "Times are at the gates, on each airport's clock. Any flight between the two fits the plan."


class BookingsView(View):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs, self.list = jobs, TableView()
        self.purchases: list[Purchase] = []
        self.content = OrEmpty(self.list, "ticket-outline")
        self.book = button("Mark as booked…", self._book, "ticket-confirmation-outline")
        self.banner = Banner(button("Mend the week…", lambda: mend_around_bookings(self, document, jobs)))
        self.body.addLayout(row(label(_HOW, "muted"), STRETCH, self.book))
        self.body.addWidget(self.banner)
        self.body.addWidget(self.content)
        self.list.doubleClicked.connect(self._book)
        self.list.selectionModel().selectionChanged.connect(self._enable)

    def refresh(self) -> None:
        chosen, document = self.list.currentIndex().row(), self.document
        self.purchases = [] if document.sketch else to_book(document.schedule, document.now)
        self.list.show_table(bookings_table(self.purchases))
        if 0 <= chosen < len(self.purchases):
            self.list.selectRow(chosen)
        self._enable()
        empty = "Nothing to book", "The plan's flights, hotels and rental cars are listed here."
        self.content.show_empty(*(() if self.purchases else empty))
        wrong = misfits(document.checked) if document.project.plan and not document.sketch else []
        self.banner.say(" ".join([*wrong[:1], *([f"And {len(wrong) - 1} more."] if len(wrong) > 1 else [])]))

    def showEvent(self, event: QShowEvent) -> None:
        self._is_stale = True  # its times allow for the clock
        super().showEvent(event)

    def report(self) -> Report:
        return TablesReport("Bookings", [self.list.table])

    def _chosen(self) -> Purchase | None:
        rows = self.list.selected_rows()
        return self.purchases[rows[0]] if rows else None

    def _enable(self) -> None:
        chosen = self._chosen()
        self.book.setEnabled(chosen is not None)
        self.book.setText("Change the booking…" if chosen and chosen.is_booked else "Mark as booked…")

    def _book(self) -> None:
        self.refresh()  # the list may have stood for hours
        document, purchase = self.document, self._chosen()
        if purchase is None or self._jobs.is_busy:
            return
        known = set(misfits(document.checked))
        if BookingForm(self, document, purchase).is_accepted() and not known >= set(misfits(document.checked)):
            mend_around_bookings(self, document, self._jobs)
