"""Start an import: from files that are chosen or dropped, or from the clipboard."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from core.actions.passing import with_ended_visits_kept
from core.model.diary.project import Project
from gui.document import Document
from gui.importing.preview import ImportPreview, Reader
from gui.importing.set_aside import SetAsideDialog
from gui.importing.sources import SPREADSHEETS, RefreshDialog
from gui.importing.staff import ask_for_staff
from gui.jobs import Jobs
from gui.widgets.basics import action, tell
from gui.widgets.files import files_to_open
from storage.errors import FileError
from storage.sources.importing import Importing
from storage.sources.refresh import Refresh, refreshed
from storage.sources.successors import NEWER
from storage.spreadsheets.cells.files import read_grids
from storage.spreadsheets.cells.text import split_text
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import Import


class ImportActions:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs, leave_sample: Callable[[], bool]) -> None:
        self._window, self._document, self._jobs, self._leave_sample = window, document, jobs, leave_sample
        self.choose = action(window, "&Import…", self._choose, "Ctrl+I", "tray-arrow-down")
        self.paste = action(
            window, "Import from the &clipboard…", lambda: self.from_clipboard("Clipboard"), "Ctrl+Shift+V"
        )
        self.refresh = action(window, "Re&fresh…", self._refresh, "Ctrl+R", "refresh")
        self.refresh.setToolTip("Read the imported files again, and show what is new, changed and gone")
        self.set_aside = action(window, "Rows set asi&de…", lambda: SetAsideDialog(window, document).is_accepted())
        for signal in (document.changed, jobs.busy_changed):
            signal.connect(self._update)
        self._update()

    def from_files(self, paths: Sequence[Path]) -> None:
        self._start(cache(lambda encoding: read_grids(paths, encoding)))

    def from_clipboard(self, title: str) -> None:
        text = QApplication.clipboard().text()
        self._start(lambda _: ([split_text(f"{title}.txt", text)], []))

    def _choose(self) -> None:
        if paths := files_to_open(self._window, "Import", SPREADSHEETS):
            self.from_files(paths)

    def _start(self, read: Reader) -> None:
        document = self._document
        if not self._leave_sample():
            return
        document.follow_the_clock()
        project, remembered = document.project, dict(document.file.layouts) if document.file else {}

        def work(_listener: object) -> tuple[Importing, Import]:
            grids, unreadable = read("")
            if not grids:
                raise FileError(unreadable)
            importing = Importing(project, document.path, grids)
            return importing, importing.read(grids, importing.first_layouts(grids, remembered), Answers(), unreadable)

        def preview(found: tuple[Importing, Import]) -> None:
            importing, first = found
            if document.project is not project:  # it was edited while the files were read
                self._start(read)
                return
            if importing.is_a_refresh:
                self._refresh(importing.project)
                return
            dialog = ImportPreview(self._window, self._jobs, importing, read, first)
            if not dialog.is_accepted():
                return
            document.change("Import", importing.applied(dialog.outcome, dialog.answers.encoding))
            try:
                if document.file:
                    document.file.remember(dialog.outcome.corrections)
            except FileError as error:
                tell(self._window, "The columns that you corrected cannot be remembered.", str(error))
            ask_for_staff(self._window, document)

        self._jobs.run("Import", work, preview, plans=False)

    def _refresh(self, relinked: Project | None = None) -> None:
        """`relinked` is the project with newer exports as its sources. Otherwise those beside them are offered."""
        document, jobs = self._document, self._jobs
        document.follow_the_clock()
        basis, project, path = (
            document.project,
            with_ended_visits_kept(relinked or document.project, document.now),
            document.path,
        )
        answers = Answers(given={NEWER.topic: "keep" if relinked else "use"})

        def review(first: Refresh) -> None:
            if document.project is not basis:  # it was edited while the files were read
                self._refresh()
            elif (dialog := RefreshDialog(self._window, jobs, project, path, first, answers)).is_accepted():
                document.change("Refresh", dialog.outcome.accepted())

        jobs.run("Refresh", lambda _: refreshed(project, path, answers), review, plans=False)

    def _update(self) -> None:
        project, is_free = self._document.project, not self._jobs.is_busy
        self.refresh.setEnabled(is_free and bool(project.sources))
        self.set_aside.setEnabled(is_free and bool(project.rows_to_mend))
