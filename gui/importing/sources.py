"""The files that a project was fed, and what a refresh of them would change."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QTabWidget, QWidget

from core.model.diary.project import Project
from core.model.words import counted, listed
from gui.importing.questions import Questions, Remarks
from gui.jobs import Jobs
from gui.widgets.basics import STRETCH, Dialog, button, column, label, row
from gui.widgets.files import file_to_open
from gui.widgets.table_view import TableView
from storage.formats.table import Table
from storage.sources.history import Cell
from storage.sources.recording import place_of
from storage.sources.refresh import Refresh, refreshed
from storage.sources.successors import relinked
from storage.spreadsheets.cells.files import SUFFIXES
from storage.spreadsheets.findings import Answers, Asked

SPREADSHEETS = f"Spreadsheets ({' '.join('*' + suffix for suffix in SUFFIXES)})"


class RefreshDialog(Dialog):
    def __init__(
        self, parent: QWidget, jobs: Jobs, project: Project, path: Path | None, first: Refresh, answers: Answers
    ) -> None:
        super().__init__(parent, "Refresh", "Apply")
        self._jobs, self._project, self._path, self.outcome, self._answers = jobs, project, path, first, answers
        self._taken: set[Cell] = set()  # the clashes that are settled the file's way
        self.files, self.differences, self.remarks = TableView(), TableView(), Remarks()
        self.questions, self.verdict, self.set_aside = Questions(), label(is_bold=True), QCheckBox()
        self.other_file, self.forget = button("Use another file…", self._relink), button("Forget", self._forget)
        self.tabs = QTabWidget()
        self.take, self.keep = (
            button("Take the file's", lambda: self._settle(True)),
            button("Keep mine", lambda: self._settle(False)),
        )
        self.clash_tools = column(
            row(label("For the selected clashes, or all if none is selected:", "muted"), self.take, self.keep, STRETCH)
        )
        self.tabs.addTab(column(self.differences, self.clash_tools), "")
        self.tabs.addTab(self.remarks, "")
        self.tabs.addTab(column(self.files, row(STRETCH, self.other_file, self.forget)), "")
        self.body.addWidget(column(self.questions, row(self.verdict, self.set_aside, STRETCH), self.tabs))
        self.questions.answered.connect(self._answer)
        self.set_aside.clicked.connect(self._reread)
        self.files.selectionModel().selectionChanged.connect(self._enable)
        self._show(first)
        self.resize(parent.window().size() * 0.8)

    def _enable(self) -> None:
        for each in (self.other_file, self.forget):
            each.setEnabled(len(self.files.selected_rows()) == 1)

    def _answer(self, asked: Asked, answer: str) -> None:
        self._answers = self._answers.answering(asked.question.topic, asked.where, answer)
        self._reread()

    def _settle(self, takes_the_file: bool) -> None:
        clashes = list(self.outcome.clashes)
        chosen = {clashes[n] for n in self.differences.selected_rows() if n < len(clashes)} or set(clashes)
        self._taken = self._taken | chosen if takes_the_file else self._taken - chosen
        self._reread()

    def _relink(self) -> None:
        """For an export whose new name says nothing of the old."""
        source = self._project.sources[self.files.selected_rows()[0]]
        if path := file_to_open(self, "Use another file", SPREADSHEETS):
            self._project = relinked(self._project, self._path, {source.path: path})
            self._reread()

    def _forget(self) -> None:
        n, sources = self.files.selected_rows()[0], self._project.sources
        self._project = replace(self._project, sources=sources[:n] + sources[n + 1 :])
        self._reread()

    def _reread(self) -> None:
        project, path, answers = (
            self._project,
            self._path,
            replace(self._answers, sets_aside=self.set_aside.isChecked()),
        )
        if not project.sources:
            self._show(Refresh(project))
            return
        self.setEnabled(False)
        self._jobs.run(
            "Refresh", lambda _: refreshed(project, path, answers, self._taken.__contains__), self._show, plans=False
        )

    def _show(self, outcome: Refresh) -> None:
        self.outcome = outcome
        self.setEnabled(True)
        self.yes.setEnabled(outcome.project is not None)
        self.questions.show_questions(outcome.asked)
        self.differences.show_table(Table("", ["", "Sheet", "Name or id", "Details"], outcome.differences))
        self.clash_tools.setVisible(bool(outcome.clashes))
        self.remarks.show_remarks(outcome.errors, outcome.notes)
        files = [
            [
                Path(s.path).name,
                listed(dict.fromkeys(r.role for r in s.sheets.values() if r.role)),
                str(place_of(s, self._path).parent),
            ]
            for s in self._project.sources
        ]
        self.files.show_table(Table("", ["File", "Holds", "Folder"], files))
        counts = len(outcome.differences), len(outcome.errors) + len(outcome.notes), len(files)
        for n, (title, count) in enumerate(zip(("Changes", "Problems and notes", "Files"), counts, strict=True)):
            self.tabs.setTabText(n, f"{title} {count:,}" if count else title)
        self.tabs.setCurrentIndex(1 if outcome.errors else 0)
        self.set_aside.setText(f"&Set {counted(outcome.bad_rows, 'row')} aside, and apply the rest")
        self.set_aside.setVisible(outcome.bad_rows > 0)
        self.verdict.setText("Nothing changes until this is settled." if outcome.errors else outcome.summary)
        self._enable()
