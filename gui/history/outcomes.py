"""Say how the visits went, for a day or a person at once, and close the days."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from PySide6.QtCore import QItemSelection, QItemSelectionModel
from PySide6.QtWidgets import QComboBox

from core.actions import carrying, closing, outcomes
from core.actions.result import RefusedError
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import Status
from core.model.words import counted
from gui.document import Document
from gui.history.outcomes_model import OutcomesModel
from gui.tables.model import conventions_in
from gui.view import View
from gui.widgets.basics import STRETCH, ask, button, label, row
from gui.widgets.table_view import Grid
from storage.formats.report import Report
from storage.reports.diary.visits import VisitsReport, in_order_of_time, standings_of
from storage.spreadsheets.edits import EditError, as_it_went

_ALL_DAYS, _OVERDUE = "All days shown", "Past days, without an outcome"
_HOW = (
    "The buttons take the selected rows. Without a selection, Done takes all listed that are planned and have begun. "
    "Typing a time, or who really came, marks a visit as done. Put a date before a time if it was on another day."
)


class OutcomesView(View):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.who, self.day, self.error = QComboBox(), QComboBox(), label("", "bad", wraps=True)
        self._typed_in: set[VisitKey] = set()  # they stay listed, so that the next cell can be filled in too
        self.model = OutcomesModel(document)
        self.table = Grid(self.model)
        self.table.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self.model.typed.connect(self._typed)
        self.done = button("Done", self._done, "check")
        self.missed, self.cancelled, self.open = (
            button(status.capitalize(), partial(self._act, outcomes.mark, status))
            for status in (Status.MISSED, Status.CANCELLED, Status.OPEN)
        )
        self.carry = button("Carry forward", partial(self._act, carrying.carry_forward))
        self.carry.setToolTip("They stay on their day as missed, and wait to be planned on a later one")
        self.close_days, self.reopen = button("", self._close, "lock-outline"), button("", self._reopen)
        for box in (self.who, self.day):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.activated.connect(self._list_afresh)
        self.body.addLayout(
            row(self.who, self.day, STRETCH, self.done, self.missed, self.cancelled, self.open, self.carry)
        )
        for part in (label(_HOW, "muted", wraps=True), self.table, self.error):
            self.body.addWidget(part)
        self.body.addLayout(row(STRETCH, self.reopen, self.close_days))
        self.table.selectionModel().selectionChanged.connect(self._enable)
        document.wants_overdue.connect(self._show_overdue)

    def refresh(self) -> None:
        """The selection follows its visits, so a button never acts on rows that have only moved up.

        One that is booked again has other dates, and is let go, or it would be selected somewhere out of sight.
        """
        document, project = self.document, self.document.project
        dates = {each.key: each.visit.dates for each in map(self.model.rows.__getitem__, self.table.selected_rows())}
        days = project.problem.days
        self._fill(self.day, [_ALL_DAYS, _OVERDUE, *map(document.style.long_day, days)])
        if self.day.currentText() == _OVERDUE:
            rows = in_order_of_time(outcomes.without_outcome(project, document.now.date(), self._typed_in))
        else:
            rows = [each for each in standings_of(project.shown) if self._chosen_day() in (None, each.day, *each.days)]
        self._fill(
            self.who,
            ["Everyone", *dict.fromkeys([*(e.name for e in project.week.staff), *(n for r in rows for n in r.team)])],
        )
        was_empty = not self.model.rows
        self.model.show([each for each in rows if not self.who.currentIndex() or self.who.currentText() in each.team])
        selected = {each.key for each in self.model.rows if dates.get(each.key) == each.visit.dates}
        if set(self._selected()) != selected:
            self._select(selected)
        if was_empty:
            self.table.fit_columns()
        self._enable()

    def report(self) -> Report:
        return VisitsReport(self.model.rows)

    def _fill(self, box: QComboBox, items: list[str]) -> None:
        chosen = box.currentText()
        box.clear()
        box.addItems(items)
        box.setCurrentText(chosen)

    def _show_overdue(self) -> None:
        self.who.setCurrentIndex(0)
        self.day.setCurrentText(_OVERDUE)
        self._list_afresh()

    def _list_afresh(self) -> None:
        self._typed_in.clear()
        self.refresh()

    def _chosen_day(self) -> date | None:
        return self.document.problem.days[self.day.currentIndex() - 2] if self.day.currentIndex() > 1 else None

    def _last_to_close(self) -> date:
        """The chosen day, or else the last one shown that is over."""
        project = self.document.project
        return self._chosen_day() or min(project.problem.days[-1], closing.last_day_over(project, self.document.now))

    def _first_to_reopen(self) -> date | None:
        days = (day for day in self.document.problem.days if day >= (self._chosen_day() or day))
        return next((day for day in days if self.document.project.diary.tab(day).is_closed), None)

    def _enable(self) -> None:
        document, last, first = self.document, self._last_to_close(), self._first_to_reopen()
        for each in (self.missed, self.cancelled, self.open, self.carry):
            each.setEnabled(self.table.selectionModel().hasSelection())
        self.close_days.setText(f"Close the days until {document.style.day(last)}…")
        has_open_days = any(
            day <= last and not tab.is_closed for day, tab in document.project.diary.tabs.items() if tab.week
        )
        self.close_days.setVisible(last <= document.now.date() and has_open_days)
        self.reopen.setText(f"Reopen from {document.style.day(first)}" if first else "")
        self.reopen.setVisible(first is not None)

    def _selected(self) -> list[VisitKey]:
        return [self.model.rows[n].key for n in self.table.selected_rows()]

    def _select(self, keys: set[VisitKey]) -> None:
        selection = QItemSelection()
        for n in (n for n, each in enumerate(self.model.rows) if each.key in keys):
            selection.select(self.model.index(n, 0), self.model.index(n, self.model.columnCount() - 1))
        self.table.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _act(self, action: Callable[..., Any], *more: object) -> None:
        self.document.do(action, self._selected(), *more)

    def _done(self) -> None:
        keys = self._selected() or outcomes.begun_by(self.model.rows, self.document.now)
        if not keys:
            self.document.said.emit("No planned visit here has begun. Select those that are done.")
        elif self.document.do(outcomes.mark, keys, Status.DONE):
            self.document.said.emit(f"Marked as done: {counted(len(keys), 'visit')}.")

    def _typed(self, n: int, field: str, text: str) -> None:
        times = self.model.rows[n].planned
        planned = times[field == "actual_end"] if times else None
        try:
            actual = as_it_went(self.document.project.week, field, text, conventions_in(self.document), planned)
        except EditError as error:
            self.error.setText(f"Not changed. {error}")
            return
        self.error.clear()
        self._typed_in.add(self.model.rows[n].key)
        self.document.do(outcomes.record, self.model.rows[n].key, actual)

    def _close(self) -> None:
        document, last = self.document, self._last_to_close()
        try:
            result = closing.close(document.project, document.now, last)
        except RefusedError as refusal:
            document.warned.emit(str(refusal))
            return
        about = "\n".join(
            ("Their plans and outcomes can then no longer be changed, unless you reopen them.", *result.notes)
        )
        if ask(self, f"{result.label}?", about, "Close the days"):
            document.apply(result)

    def _reopen(self) -> None:
        self.document.do(closing.reopen, self._first_to_reopen())
