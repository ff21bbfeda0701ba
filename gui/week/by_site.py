"""The week turned round: sites by days, with who comes when."""

from gui.board.looks import FilterButton
from gui.document import Document
from gui.view import View
from gui.widgets.basics import STRETCH, row
from gui.widgets.table_view import TableView
from storage.formats.report import Report, TablesReport
from storage.reports.office.plan_tables import site_grid
from storage.reports.wording.schedule import Schedule


class BySiteView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.table = TableView()
        self.table.setWordWrap(True)
        self.body.addLayout(row(FilterButton(document), STRETCH))
        self.body.addWidget(self.table, 1)

    def refresh(self) -> None:
        table = site_grid(Schedule(self.document.checked, self.document.filter), self.document.style)
        self.table.show_table(table)
        line = self.table.fontMetrics().height()
        for n, cells in enumerate(table.rows):
            self.table.setRowHeight(n, 10 + line * max(str(cell).count("\n") + 1 for cell in cells))

    def report(self) -> Report:
        return TablesReport(self.table.table.title, [self.table.table])
