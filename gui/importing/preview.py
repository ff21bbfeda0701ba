"""The import's preview: how each sheet is read, what is wrong, and what will change."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QListWidget, QListWidgetItem, QSplitter, QWidget

from core.model.problem import Problem
from core.model.words import counted
from gui import theme
from gui.importing.cells import NOT_USED, SheetPreview
from gui.jobs import Jobs
from gui.widgets.basics import STRETCH, Dialog, column, label, row
from gui.widgets.table_view import TableView
from storage.documents.table import Table
from storage.errors import Question, Remark
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.conventions import Answers
from storage.spreadsheets.importer import Import, changes, import_grids
from storage.spreadsheets.layout import Layout, layout_as, signature
from storage.spreadsheets.roles import ROLES

Reader = Callable[[str], tuple[list[Grid], list[Remark]]]  # given an encoding

_MOST_REMARKS = 500
_ANSWERS = {
    "date_order": {"Is 03/04 in March or April?": "", "03/04 is 3 April": "dmy", "03/04 is March 4": "mdy"},
    "decimal": {"What is 1,500?": "", "1,500 is fifteen hundred": ".", "1,500 is one and a half": ","},
    "encoding": {
        "Encoding: guessed": "",
        "Western European": "cp1252",
        "Central European": "cp1250",
        "Cyrillic": "cp1251",
        "Greek": "cp1253",
        "Turkish": "cp1254",
        "Hebrew": "cp1255",
        "Arabic": "cp1256",
        "Japanese": "cp932",
        "Chinese, simplified": "gb18030",
        "Chinese, traditional": "big5",
        "Korean": "cp949",
        "Old Mac": "mac_roman",
        "DOS": "cp850",
    },
}


class ImportPreview(Dialog):
    def __init__(
        self, parent: QWidget, jobs: Jobs, base: Problem, read: Reader, grids: list[Grid], first: Import
    ) -> None:
        super().__init__(parent, "Import", "Import")
        self._jobs, self._base, self._read, self._grids, self.outcome = jobs, base, read, grids, first
        self._layouts, self._corrected = list(first.layouts), set[int]()
        self.sheets, self.role, self.cells = QListWidget(), QComboBox(), SheetPreview()
        self.remarks, self.changes, self.verdict = QListWidget(), TableView(), label(is_bold=True)
        self.answers = {name: QComboBox() for name in _ANSWERS}
        for name, box in self.answers.items():
            box.addItems(list(_ANSWERS[name]))
            box.activated.connect(self._reread)
            box.hide()
        self.role.addItems([NOT_USED, *ROLES])
        self.sheets.addItems([grid.title for grid in grids])
        self.remarks.setWordWrap(True)
        self.sheets.setFixedWidth(190)
        self.changes.setFixedWidth(400)
        splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=10, childrenCollapsible=False)
        splitter.addWidget(
            column(
                row(
                    self.sheets,
                    column(row(label("This sheet holds"), self.role, STRETCH, *self.answers.values()), self.cells),
                )
            )
        )
        splitter.addWidget(column(self.verdict, row(self.remarks, self.changes)))
        splitter.setSizes([380, 220])
        self.body.addWidget(splitter)
        self.sheets.currentRowChanged.connect(self._show_sheet)
        self.role.activated.connect(self._choose_role)
        self.cells.column_chosen.connect(self._choose_column, Qt.ConnectionType.QueuedConnection)
        self.remarks.currentRowChanged.connect(self._go_to)
        self.sheets.setCurrentRow(0)
        self._show(first)
        self.remarks.setCurrentRow(0 if first.errors else -1)
        self.resize(parent.window().size() * 0.9)

    @property
    def corrections(self) -> dict[str, Layout]:
        return {signature(self._grids[n]): self._layouts[n] for n in self._corrected}

    def _choose_role(self) -> None:
        n, role = self.sheets.currentRow(), ROLES.get(self.role.currentText())
        self._correct(layout_as(self._grids[n], role) if role else replace(self._layouts[n], role=""))

    def _choose_column(self, chosen: int, field: str) -> None:
        layout = self._layouts[self.sheets.currentRow()]
        self._correct(
            replace(
                layout,
                fields=tuple(field if n == chosen else own * (own != field) for n, own in enumerate(layout.fields)),
            )
        )

    def _correct(self, layout: Layout) -> None:
        self._layouts[self.sheets.currentRow()] = layout
        self._corrected.add(self.sheets.currentRow())
        self._reread()

    def _reread(self) -> None:
        answers = Answers(**{name: _ANSWERS[name][box.currentText()] for name, box in self.answers.items()})
        read, layouts, base = self._read, list(self._layouts), self._base

        def work(_watcher: object) -> tuple[list[Grid], Import]:
            grids, unreadable = read(answers.encoding)
            return grids, import_grids(
                grids, layouts if len(grids) == len(layouts) else [Layout()] * len(grids), base, answers, unreadable
            )

        def then(result: tuple[list[Grid], Import]) -> None:
            self._grids = result[0] if len(result[0]) == len(layouts) else self._grids
            self._show(result[1])

        self.setEnabled(False)
        self._jobs.run("Import", work, then, plans=False)

    def _show(self, outcome: Import) -> None:
        self.outcome, colors = outcome, theme.colors()
        self.setEnabled(True)
        self.yes.setEnabled(outcome.problem is not None)
        with QSignalBlocker(self.remarks):
            self.remarks.clear()
        for n, remark in enumerate((*outcome.errors, *outcome.notes)[:_MOST_REMARKS]):
            icon = theme.icon("alert", colors.bad) if n < len(outcome.errors) else theme.icon("information-outline")
            self.remarks.addItem(QListWidgetItem(icon, str(remark) + " Choose which above." * bool(remark.question)))
        for n, (grid, layout) in enumerate(zip(self._grids, self._layouts, strict=True)):
            is_wrong = any((error.where.file, error.where.sheet) == (grid.file, grid.sheet) for error in outcome.errors)
            self.sheets.item(n).setIcon(
                theme.icon("alert", colors.bad) if is_wrong else theme.icon("check" if layout.role else "minus")
            )
        asked = {error.question for error in outcome.errors}
        needed = (
            Question.DATE_ORDER in asked,
            Question.DECIMAL in asked,
            any(grid.guessed_encoding for grid in self._grids),
        )
        for box, is_needed in zip(self.answers.values(), needed, strict=True):
            box.setVisible(is_needed or box.currentIndex() > 0)
        rows = changes(self._base, outcome.problem) if outcome.problem else []
        self.changes.show_table(Table("", ["", "Added", "Changed", "Left alone"], rows))
        self.changes.setVisible(bool(rows))
        problems = (
            f"{counted(len(outcome.errors), 'problem')} to mend, here or in the file. Nothing is imported until then."
        )
        self.verdict.setText(
            problems if outcome.errors else "Ready to import. Nothing is removed, and plans and pins stay."
        )
        self._show_sheet()

    def _show_sheet(self) -> None:
        if (n := self.sheets.currentRow()) >= 0:
            self.role.setCurrentText(self._layouts[n].role or NOT_USED)
            self.cells.show_sheet(self._grids[n], self._layouts[n], self.outcome.errors)

    def _go_to(self, n: int) -> None:
        remark = (*self.outcome.errors, *self.outcome.notes)[n] if n >= 0 else None
        for sheet, grid in enumerate(self._grids):
            if remark and (grid.file, grid.sheet) == (remark.where.file, remark.where.sheet):
                self.sheets.setCurrentRow(sheet)
                self.cells.go_to(remark)
