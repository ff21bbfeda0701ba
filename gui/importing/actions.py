"""Start an import: from files that are chosen or dropped, or from the clipboard."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from gui.importing.preview import ImportPreview, Reader
from gui.view import Office
from gui.widgets.basics import action, tell
from gui.widgets.files import files_to_open
from storage.errors import FileError
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.cells.sources import SUFFIXES, read_grids
from storage.spreadsheets.cells.text import split_text
from storage.spreadsheets.conventions import Answers
from storage.spreadsheets.importer import Import, first_layouts, import_grids


class ImportActions:
    def __init__(self, window: QWidget, office: Office) -> None:
        self._window, self._office = window, office
        self.choose = action(window, "&Import…", self._choose, "Ctrl+I", "tray-arrow-down")
        self.paste = action(
            window, "Import from the &clipboard…", lambda: self.from_clipboard("Clipboard"), "Ctrl+Shift+V"
        )

    def from_files(self, paths: Sequence[Path]) -> None:
        self._start(cache(lambda encoding: read_grids(paths, encoding)))

    def from_clipboard(self, title: str) -> None:
        text = QApplication.clipboard().text()
        self._start(lambda _: ([split_text(f"{title}.txt", text)], []))

    def _choose(self) -> None:
        if paths := files_to_open(self._window, "Import", f"Spreadsheets ({' '.join('*' + s for s in SUFFIXES)})"):
            self.from_files(paths)

    def _start(self, read: Reader) -> None:
        document = self._office.document
        if not self._office.commands.projects.leave_sample():
            return
        base, remembered = document.problem, dict(document.file.layouts) if document.file else {}

        def work(_watcher: object) -> tuple[list[Grid], Import]:
            grids, unreadable = read("")
            if not grids:
                raise FileError(unreadable)
            return grids, import_grids(grids, first_layouts(grids, remembered), base, Answers(), unreadable)

        def preview(result: tuple[list[Grid], Import]) -> None:
            dialog = ImportPreview(self._window, self._office.jobs, document.problem, read, *result)
            if dialog.is_accepted():
                document.change("Import", document.project.with_import(dialog.outcome.accepted()))
                try:
                    if document.file:
                        document.file.remember(dialog.corrections)
                except FileError as error:
                    tell(self._window, "The columns that you corrected cannot be remembered.", str(error))

        self._office.jobs.run("Import", work, preview, plans=False)
