"""Which project is open: new ones, recent ones, samples, copies and backups."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from core.actions.passing import as_of
from core.actions.result import Result
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.planning.shifting import in_the_coming_week
from core.model.wanted.settings import Settings
from core.rules.advice import USUAL_MARGIN
from gui.document import Document
from gui.jobs import Jobs
from gui.shell.folders import data_folder
from gui.widgets.basics import action, choose, tell
from gui.widgets.files import file_to_open, file_to_save
from resources import FOLDER
from storage.errors import FileError
from storage.project.backups import backup_folder
from storage.project.file import create_project, load_project
from storage.project.header import SUFFIX
from storage.spreadsheets.importer import import_files

SAMPLES = {
    "consultants": "Consultants who fly",
    "technicians": "Technicians",
    "installers": "Installers with linked visits",
    "care-agency": "A home-care agency, week after week",
    "home-care": "One day of home care",
    "crews": "Crews",
    "sales-month": "A sales month",
    "territories": "Territories and maintenance",
}
_SAMPLE = " (sample)"
_KIND, _MOST_RECENT = f"Fieldweek project (*{SUFFIX})", 8


def _recent() -> list[Path]:
    names: list[str] = QSettings().value("recent", [], list)  # type: ignore[assignment]
    return [Path(name) for name in names if Path(name).is_file()]


_EMPTY = Project(Problem(settings=Settings(booking_margin=USUAL_MARGIN)))


class ProjectActions:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs) -> None:
        self._window, self._document, self._jobs = window, document, jobs
        keys = QKeySequence.StandardKey
        self.new = action(window, "&New project…", self._new, keys.New)
        self.choose = action(window, "&Open…", self._choose, keys.Open)
        self.save_as = action(window, "Save &as…", self._save_as, "Ctrl+Shift+S")
        self.restore = action(window, "Restore a &backup…", self._restore)
        self.recent, self.samples = QMenu("Open &recent", window), QMenu("Open &sample", window)
        self.recent.aboutToShow.connect(self._list_recent)
        self.samples.addActions(
            [action(window, title, partial(self.open_sample, name)) for name, title in SAMPLES.items()]
        )

    def open_first(self, path: Path | None) -> None:
        """The project asked for, else the last one, else the first sample. A second window gets one of its own."""
        wanted = path or next(iter(_recent()), None)
        if (wanted and self.open(wanted)) or self.open_sample(next(iter(SAMPLES))):
            return
        spare = data_folder() / f"Untitled {datetime.now():%Y-%m-%d %H.%M.%S}{SUFFIX}"
        self.open(spare, lambda: create_project(spare, _EMPTY))

    def open(self, path: Path, make: Callable[[], None] | None = None) -> bool:
        self._jobs.finish_now()
        try:
            if make:
                make()
            self._document.open(path)
        except FileError as error:
            tell(self._window, "The project cannot be opened.", str(error))
            return False
        others = (str(other) for other in _recent() if other != path.resolve())
        QSettings().setValue("recent", [str(path.resolve()), *others][:_MOST_RECENT])
        return True

    def open_sample(self, name: str) -> bool:
        """The user's own copy, which keeps what they do to it."""
        path = data_folder() / f"{SAMPLES[name]}{_SAMPLE}{SUFFIX}"

        def make() -> None:
            sample = import_files([FOLDER / "samples" / name]).accepted()
            create_project(path, Project(in_the_coming_week(sample, self._document.now.date())))

        return self.open(path, None if path.exists() else make)

    def leave_sample(self) -> bool:
        """Before an import, so that an office's own data does not end up among a sample's. False: cancelled."""
        file = self._document.file
        if not (file and file.path.stem.endswith(_SAMPLE)):
            return True
        options = "Start a new project", "Import into the sample"
        chosen = choose(
            self._window, "This project is a sample.", "Your own data is best kept apart from it.", *options
        )
        if chosen == options[0]:
            self._new()
        return chosen == options[1] or self._document.file is not file

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in _recent():
            self.recent.addAction(action(self.recent, path.stem.replace("&", "&&"), partial(self.open, path)))

    def _new(self) -> None:
        if path := file_to_save(self._window, "New project", f"My office{SUFFIX}", [_KIND]):
            self.open(path, lambda: create_project(path, _EMPTY))

    def _choose(self) -> None:
        if path := file_to_open(self._window, "Open", _KIND):
            self.open(path)

    def _save_as(self) -> None:
        file, project = self._document.file, self._document.project
        path = file_to_save(self._window, "Save as", file.path.name, [_KIND]) if file else None
        is_new = file and path and path.resolve() != file.path.resolve()
        if file and path and is_new and self.open(path, lambda: create_project(path, project)) and self._document.file:
            self._document.file.remember(file.layouts)

    def _restore(self) -> None:
        """A backup of the open project comes in as a change, which can be undone. Any other becomes a project."""
        folder = backup_folder(self._document.file.path) if self._document.file else None
        backup = file_to_open(self._window, "Restore a backup", _KIND, folder if folder and folder.is_dir() else None)
        try:
            project = load_project(backup) if backup else None
        except FileError as error:
            tell(self._window, "The backup cannot be opened.", str(error))
            return
        if backup and project and folder and backup.parent.resolve() == folder.resolve():
            restored = replace(as_of(project, self._document.now), handed_out=self._document.project.handed_out)
            self._document.apply(Result("Restore a backup", restored))
        elif backup and (
            path := file_to_save(self._window, "Save the restored project as", f"Restored{SUFFIX}", [_KIND])
        ):
            self.open(path, lambda: create_project(path, load_project(backup)))
