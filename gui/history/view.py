"""Past weeks in figures, time sheets, and the durations that experience suggests."""

from datetime import date

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QComboBox, QDateEdit

from core.model.clock import MINUTE
from core.model.diary.history import Suggestion, suggestions
from gui.document import Document
from gui.history.outcomes import OutcomesView
from gui.view import Tabs, View
from gui.widgets.basics import STRETCH, button, label, row
from gui.widgets.panels import OrEmpty
from gui.widgets.plots import Bars
from gui.widgets.table_view import TableView
from storage.formats.pages import shown
from storage.formats.report import Report, TablesReport
from storage.formats.table import Table
from storage.reports.diary.history import FIGURES, GROUPINGS, history, time_sheets

_MOST_BARS = 30


def history_view(document: Document) -> View:
    views = OutcomesView(document), TimeSheetsView(document), FiguresView(document), DurationsView(document)
    tabs = Tabs(document, dict(zip(("Outcomes", "Time sheets", "Figures", "Durations"), views, strict=True)))
    document.wants_overdue.connect(lambda: tabs.tabs.setCurrentIndex(0))
    return tabs


class TimeSheetsView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.first, self.last = (
            QDateEdit(QDate(d.year, d.month, d.day)) for d in (document.problem.first_day, document.problem.days[-1])
        )
        self.table, self._tables = TableView(), list[Table]()
        self._days = document.problem.days
        for editor in (self.first, self.last):
            editor.setCalendarPopup(True)
            editor.dateChanged.connect(self.refresh)
        self.body.addLayout(
            row(
                label("From"), self.first, label("to"), self.last, STRETCH, label("Export gives each day too.", "muted")
            )
        )
        self.body.addWidget(self.table)

    def refresh(self) -> None:
        """Turning the week turns the period too."""
        if self._days != self.document.problem.days:
            self._days = self.document.problem.days
            for editor, day in ((self.first, self._days[0]), (self.last, self._days[-1])):
                with QSignalBlocker(editor):
                    editor.setDate(QDate(day.year, day.month, day.day))
        first, last = (date(day.year(), day.month(), day.day()) for day in (self.first.date(), self.last.date()))
        self._tables = time_sheets(self.document.project, first, last)
        self.table.show_table(self._tables[0])

    def report(self) -> Report:
        return TablesReport("Time sheets", self._tables)


class FiguresView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.grouping, self.figure, self.table, self.bars = QComboBox(), QComboBox(), TableView(), Bars()
        self.grouping.addItems(GROUPINGS)
        self.figure.addItems(FIGURES)
        for box in (self.grouping, self.figure):
            box.activated.connect(self.refresh)
        self.body.addLayout(row(self.figure, label("by"), self.grouping, STRETCH))
        self.body.addLayout(row(self.table, self.bars))

    def refresh(self) -> None:
        table, n = history(self.document.project, self.grouping.currentText()), self.figure.currentIndex() + 1
        self.table.show_table(table)
        rows = (
            table.rows if not self.grouping.currentIndex() else sorted(table.rows, key=lambda cells: cells[n] or 0)
        )[-_MOST_BARS:]
        names = [shown(cells[0], self.document.style) for cells in rows]
        self.bars.show_bars(
            names, {table.headings[n]: [cells[n] or 0 for cells in rows]}, table.headings[n], is_stacked=True
        )

    def report(self) -> Report:
        return TablesReport("History", [self.table.table])


class DurationsView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table, self._found = TableView(), list[Suggestion]()
        self.accept, self.content = button("Accept the selected", self._accept), OrEmpty(self.table, "timer-outline")
        self.body.addLayout(row(STRETCH, self.accept))
        self.body.addWidget(self.content)

    def refresh(self) -> None:
        self._found = suggestions(self.document.project)
        rows = [
            [s.site, s.planned // MINUTE, s.suggested // MINUTE, ", ".join(str(n // MINUTE) for n in s.actuals)]
            for s in self._found
        ]
        self.table.show_table(Table("Durations", ["Site", "Planned minutes", "Suggested", "The visits took"], rows))
        self.accept.setEnabled(bool(rows))
        why = "A duration is suggested once four visits to a site have steadily taken longer or shorter than planned."
        self.content.show_empty(*(() if rows else ("Nothing to suggest", why)))

    def _accept(self) -> None:
        project = self.document.project
        for n in self.table.selected_rows():
            project = self._found[n].applied(project)
        self.document.change("Accept new durations", project)
