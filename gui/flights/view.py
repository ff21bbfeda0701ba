"""The Flights view."""

from collections.abc import Callable

from gui.document import Document
from gui.flights.bookings import BookingsView
from gui.flights.hubs import HubsView
from gui.jobs import Jobs
from gui.view import Tabs, View
from gui.widgets.basics import column, label, row
from gui.widgets.panels import OrEmpty
from gui.widgets.table_view import TableView
from storage.formats.report import Report, TablesReport
from storage.reports.office import plan_tables
from storage.spreadsheets.columns import BOOKINGS, DEPARTURES, FARES, HUBS
from storage.spreadsheets.sheet import Sheet


def flights_view(document: Document, jobs: Jobs, table_of: Callable[[Sheet], View]) -> View:
    planned = {
        "To book": BookingsView(document, jobs),
        "Booked": table_of(BOOKINGS),
        "Saving and shortfall": BaselinesView(document),
        "Hubs": HubsView(document, jobs),
    }
    return Tabs(
        document, planned | {"Airports": table_of(HUBS), "Fares": table_of(FARES), "Timetable": table_of(DEPARTURES)}
    )


class BaselinesView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.saving, self.shortfall, self.bound = TableView(), TableView(), label(wraps=True)
        self.short = label(scale=1.1, is_bold=True)
        how = (
            "This is the manual procedure of Yu and Hoff, simulated under the same rules. It places the "
            "fixed visits, then those in each person's home area, then those "
            "near a fixed visit, then the rest, each at its cheapest place."
        )
        left = column(
            label("Against the manual procedure", scale=1.1, is_bold=True),
            label(how, "muted", wraps=True),
            self.saving,
            self.bound,
        )
        self.content = OrEmpty(column(row(left, column(self.short, self.shortfall))), "scale-balance")
        self.body.addWidget(self.content)

    def refresh(self) -> None:
        checked = self.document.checked
        self.saving.show_table(plan_tables.against_manual(checked))
        self.shortfall.show_table(plan_tables.shortfall(checked))
        self.short.setText("Left out, by skill and hub" if checked.plan.unplanned else "Nothing is left out")
        self.bound.setText(plan_tables.bound_text(checked))
        has_any = self.document.project.plan is not None
        self.content.show_empty(
            *(
                ()
                if has_any
                else (
                    "No plan yet",
                    "Plan a week with flights to see what it saves, and what there are too few people for.",
                )
            )
        )

    def report(self) -> Report:
        return TablesReport("Saving and shortfall", [self.saving.table, self.shortfall.table])
