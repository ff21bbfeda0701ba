"""Record how the visits went, for a day or a person at once."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from core.model.clock import clock_text
from core.model.visit import Status, Visit
from core.model.words import listed
from gui.document import Document
from gui.locale import typing_conventions
from gui.view import View
from gui.widgets.basics import STRETCH, button, label, row
from storage.reports.plan_tables import days_shown
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.rows import parse_cell
from storage.spreadsheets.values.kind import BadValueError

_HEADINGS = "Planned", "Who", "Site", "Outcome", "Actual start", "Actual end"
_FIELDS = {4: "actual_start", 5: "actual_end"}


class OutcomesView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.who, self.day, self.error = QComboBox(), QComboBox(), label("", "bad", wraps=True)
        self.table, self._visits = QTableWidget(0, len(_HEADINGS)), list[str]()
        self.table.setHorizontalHeaderLabels(_HEADINGS)
        self.table.verticalHeader().hide()
        self.table.itemChanged.connect(self._typed)
        self.done = button("Done", lambda: self._mark(Status.DONE), "check")
        self.missed, self.again = (
            button("Missed", lambda: self._mark(Status.MISSED)),
            button("Offer again", self._again),
        )
        for box in (self.who, self.day):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(self.refresh)
        self.body.addLayout(row(self.who, self.day, STRETCH, self.done, self.missed, self.again))
        how = "The buttons take the selected rows. Without a selection, Done takes all that are still open."
        for part in (label(f"{how} Typing a time marks a visit as done.", "muted", wraps=True), self.table, self.error):
            self.body.addWidget(part)

    def refresh(self) -> None:
        document, plan, days = self.document, self.document.checked.plan, days_shown(self.document.checked)
        for box, items in (
            (self.who, ["Everyone", *document.problem.employee]),
            (self.day, ["All days", *map(document.style.long_day, days)]),
        ):
            chosen = box.currentText()
            box.clear()
            box.addItems(items)
            box.setCurrentText(chosen)
        starts = {visit: present[0][1].start for visit, present in plan.attendance.items()}
        self._visits = [
            visit
            for visit in sorted(starts, key=lambda visit: (starts[visit].date(), plan.team(visit), starts[visit]))
            if (not self.who.currentIndex() or self.who.currentText() in plan.team(visit))
            and (not self.day.currentIndex() or starts[visit].date() == days[self.day.currentIndex() - 1])
        ]
        self.table.blockSignals(True)
        self.table.setRowCount(len(self._visits))
        for n, visit in enumerate(filter(None, map(document.visit, self._visits))):
            planned = f"{document.style.day(starts[visit.id].date())} {document.style.time(starts[visit.id])}"
            actual = ("" if time is None else clock_text(time) for time in (visit.actual_start, visit.actual_end))
            for column, words in enumerate((planned, listed(plan.team(visit.id)), visit.site, visit.status, *actual)):
                item = self.table.item(n, column) or QTableWidgetItem()
                item.setText(words)
                if not item.tableWidget():
                    item.setFlags(item.flags() if column in _FIELDS else item.flags() & ~Qt.ItemFlag.ItemIsEditable)
                    self.table.setItem(n, column, item)
        self.table.blockSignals(False)
        self.table.resizeColumnsToContents()

    def _selected(self) -> list[Visit]:
        rows = sorted({index.row() for index in self.table.selectedIndexes()})
        return [visit for n in rows if (visit := self.document.visit(self._visits[n]))]

    def _closed(self, visit: Visit, status: Status) -> Visit:
        day = self.document.checked.plan.attendance[visit.id][0][1].start.date()
        return replace(visit, status=status, date=day, earliest_date=None, latest_date=None, not_on=())

    def _mark(self, status: Status) -> None:
        still_open = [v for name in self._visits if (v := self.document.visit(name)) and v.status is Status.OPEN]
        visits = self._selected() or (still_open if status is Status.DONE else [])
        self.document.change_data(
            f"Mark as {status}", self.document.problem.with_records(self._closed(v, status) for v in visits)
        )

    def _again(self) -> None:
        """The selected visits, or else those missed in these days, get a copy for any later day."""
        problem = self.document.problem
        missed = [replace(self._closed(visit, Status.MISSED)) for visit in self._selected()] or [
            visit for visit in problem.visits if visit.status is Status.MISSED and visit.date in problem.days
        ]
        copies = [
            replace(
                v,
                id=f"{v.id} again",
                status=Status.OPEN,
                date=None,
                earliest_date=v.date,
                series="",
                actual_start=None,
                actual_end=None,
                told_from=None,
                told_until=None,
            )
            for v in missed
            if f"{v.id} again" not in problem.visit
        ]
        self.document.change_data("Offer again", problem.with_records([*missed, *copies]))
        self.document.said.emit(f"Offered again: {len(copies)}. They wait among the unplanned visits.")

    def _typed(self, item: QTableWidgetItem) -> None:
        visit, field = self.document.visit(self._visits[item.row()]), _FIELDS[item.column()]
        assert visit
        try:
            change = {field: parse_cell(VISITS.column[field].kind, item.text(), typing_conventions())}
        except BadValueError as error:
            self.refresh()
            self.error.setText(f"Not changed. {error}")
            return
        self.error.clear()
        self.document.change_data(
            "Record a time", self.document.problem.with_records([replace(self._closed(visit, Status.DONE), **change)])
        )
