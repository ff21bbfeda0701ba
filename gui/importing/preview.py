"""The import's preview: how each sheet is read, what is asked, what is wrong, and what will change."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QComboBox, QListWidget, QSplitter, QWidget

from core.model.words import counted
from gui import theme
from gui.importing.cells import NOT_USED, SheetPreview
from gui.importing.questions import Questions, Remarks
from gui.jobs import Jobs
from gui.widgets.basics import STRETCH, Dialog, column, label, row
from gui.widgets.table_view import TableView
from storage.errors import Remark
from storage.formats.table import Table
from storage.sources.importing import Importing
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.findings import Answers, Asked
from storage.spreadsheets.importer import Import
from storage.spreadsheets.recognition.choices import first_layouts, with_column
from storage.spreadsheets.recognition.layout import Layout, layout_as
from storage.spreadsheets.roles import ROLES

Reader = Callable[[str], tuple[list[Grid], list[Remark]]]  # given an encoding

_ENCODINGS = {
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
}


class ImportPreview(Dialog):
    def __init__(self, parent: QWidget, jobs: Jobs, importing: Importing, read: Reader, first: Import) -> None:
        super().__init__(parent, "Import", "Import")
        self._jobs, self._importing, self._read, self.outcome, self.answers = jobs, importing, read, first, Answers()
        self._chosen = {
            grid.where: layout for grid, layout in zip(first.grids, first.layouts, strict=True) if layout.is_chosen
        }
        self.sheets, self.role, self.cells = QListWidget(), QComboBox(), SheetPreview()
        self.questions, self.remarks, self.changes = Questions(), Remarks(), TableView()
        self.verdict, self.set_aside, self.encoding = label(is_bold=True), QCheckBox(), QComboBox()
        self.encoding.addItems(list(_ENCODINGS))
        self.role.addItems([NOT_USED, *ROLES])
        self.sheets.setFixedWidth(190)
        self.changes.setFixedWidth(400)
        splitter = QSplitter(Qt.Orientation.Vertical, handleWidth=10, childrenCollapsible=False)
        sheet = column(row(label("This sheet holds"), self.role, STRETCH, self.encoding), self.cells)
        splitter.addWidget(column(row(self.sheets, sheet)))
        splitter.addWidget(
            column(self.questions, row(self.verdict, self.set_aside, STRETCH), row(self.remarks, self.changes))
        )
        splitter.setSizes([320, 300])
        self.body.addWidget(splitter)
        self.sheets.currentRowChanged.connect(self._show_sheet)
        self.role.activated.connect(self._choose_role)
        self.cells.column_chosen.connect(self._choose_column, Qt.ConnectionType.QueuedConnection)
        self.remarks.currentRowChanged.connect(self._go_to)
        self.questions.answered.connect(self._answer)
        self.encoding.activated.connect(self._reread)
        self.set_aside.clicked.connect(self._reread)
        self._show(first)
        self.remarks.setCurrentRow(0 if first.errors else -1)
        self.resize(parent.window().size() * 0.9)

    def _choose_role(self) -> None:
        n, role = self.sheets.currentRow(), ROLES.get(self.role.currentText())
        self._correct(layout_as(self.outcome.grids[n], role) if role else replace(self.outcome.layouts[n], role=""))

    def _choose_column(self, chosen: int, field: str) -> None:
        self._correct(with_column(self.outcome.layouts[self.sheets.currentRow()], chosen, field))

    def _correct(self, layout: Layout) -> None:
        self._chosen[self.outcome.grids[self.sheets.currentRow()].where] = replace(layout, is_chosen=True)
        self._reread()

    def _answer(self, asked: Asked, answer: str) -> None:
        self.answers = self.answers.answering(asked.question.topic, asked.where, answer)
        self._reread()

    def _reread(self) -> None:
        encoding = _ENCODINGS[self.encoding.currentText()]
        self.answers = replace(self.answers, encoding=encoding, sets_aside=self.set_aside.isChecked())
        read, chosen, importing, answers = self._read, dict(self._chosen), self._importing, self.answers

        def work(_listener: object) -> Import:
            grids, unreadable = read(encoding)
            layouts = [chosen.get(grid.where) or first_layouts([grid], {})[0] for grid in grids]
            return importing.read(grids, layouts, answers, unreadable)

        self.setEnabled(False)
        self._jobs.run("Import", work, self._show, plans=False)

    def _show(self, outcome: Import) -> None:
        self.outcome, current = outcome, max(0, self.sheets.currentRow())
        self.setEnabled(True)
        self.yes.setEnabled(outcome.problem is not None)
        self.questions.show_questions(outcome.asked)
        self.remarks.show_remarks(outcome.errors, (*outcome.set_aside_remarks, *outcome.notes))
        self.sheets.clear()
        for n, (grid, layout) in enumerate(zip(outcome.grids, outcome.layouts, strict=True)):
            is_wrong = any(error.where.whole_sheet == grid.where for error in outcome.errors)
            self.sheets.addItem(grid.title)
            icon = (
                theme.icon("alert", theme.colors().bad) if is_wrong else theme.icon("check" if layout.role else "minus")
            )
            self.sheets.item(n).setIcon(icon)
        self.sheets.setCurrentRow(min(current, len(outcome.grids) - 1))
        self.encoding.setVisible(self.encoding.currentIndex() > 0 or any(g.guessed_encoding for g in outcome.grids))
        bad_rows = len(outcome.set_aside or outcome.bad_rows)
        self.set_aside.setText(f"&Set {counted(bad_rows, 'row')} aside, and import the rest")
        self.set_aside.setVisible(bad_rows > 0)
        rows = outcome.changes_to(self._importing.project.problem) if outcome.problem else []
        self.changes.show_table(Table("", ["", "Added", "Changed", "Left alone"], rows))
        self.changes.setVisible(bool(rows))
        self.verdict.setText(self._verdict())

    def _verdict(self) -> str:
        if open_questions := sum(not asked.answer for asked in self.outcome.asked):
            return f"{counted(open_questions, 'question')} to answer before the import."
        if self.outcome.errors:
            return f"{counted(len(self.outcome.errors), 'problem')} to mend, here or in the file."
        return "Ready to import. Nothing is removed, and plans and pins stay."

    def _show_sheet(self) -> None:
        if (n := self.sheets.currentRow()) >= 0:
            outcome = self.outcome
            self.role.setCurrentText(outcome.layouts[n].role or NOT_USED)
            self.cells.show_sheet(outcome.grids[n], outcome.layouts[n], (*outcome.errors, *outcome.set_aside_remarks))

    def _go_to(self, n: int) -> None:
        for sheet, grid in enumerate(self.outcome.grids):
            if n >= 0 and grid.where == self.remarks.remarks[n].where.whole_sheet:
                self.sheets.setCurrentRow(sheet)
                self.cells.go_to(self.remarks.remarks[n])
