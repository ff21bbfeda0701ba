"""A project file: read by anyone, and open for changes in one place at a time."""

import os
import platform
import time
from contextlib import ExitStack, closing, suppress
from datetime import datetime
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout
from sqlmodel import Session

from core.model.diary.project import Project
from storage.errors import FileError
from storage.files import cause, written_whole
from storage.project.backups import back_up, copy_project
from storage.project.database import VERSIONS, checked_version, connect, engine_on, plain_errors, upgrade
from storage.project.header import APPLICATION_ID
from storage.project.rows import read_project, rows_of, write_changes
from storage.project.tables import LayoutRow
from storage.spreadsheets.recognition.layout import Layout

_SECONDS_BETWEEN_BACKUPS = 30 * 60


def load_project(path: Path) -> Project:
    """Leaves the file as it is: an older format is upgraded in memory."""
    version = checked_version(path)
    with plain_errors(path, "read"), closing(connect(path)) as file, closing(connect(None)) as memory:
        file.backup(memory)
        engine = engine_on(memory)
        if version != VERSIONS[-1]:
            upgrade(engine)
        with Session(engine) as session:
            return read_project(session)


def create_project(path: Path, project: Project) -> None:
    """Takes the place of any file of that name, unless that is open."""
    with _lock(path), written_whole(path) as draft, plain_errors(path, "saved"), closing(connect(draft)) as connection:
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        connection.execute("PRAGMA journal_mode = MEMORY")
        engine = engine_on(connection)
        upgrade(engine)
        with Session(engine) as session, session.begin():
            write_changes(session, None, project)
        path.with_name(f"{path.name}-journal").unlink(missing_ok=True)  # a crashed file's, which must not be replayed


class InUseError(FileError):
    """Someone else has the project open."""


def _user() -> str:
    return f"{os.environ.get('USERNAME') or os.environ.get('USER') or 'someone'} on {platform.node()}"


def _note_of_holder(path: Path) -> Path:
    return path.with_name(f".{path.name}.user")


def _lock(path: Path) -> ExitStack:
    """The system lets go of it when the program ends, however it ends."""
    stack, real = ExitStack(), path.resolve()
    try:
        stack.enter_context(FileLock(real.with_name(f".{real.name}.lock"), timeout=0))
    except Timeout as error:
        holder = _user()
        with suppress(OSError):
            holder = _note_of_holder(real).read_text(encoding="utf-8", errors="replace")[:200] or holder
        if holder != _user():
            raise InUseError.about(path.name, f"It is open in another Fieldweek window, by {holder}.") from error
        raise FileError.about(path.name, "It is open in another Fieldweek window. Close it there first.") from error
    except OSError as error:
        raise FileError.about(path, f"It cannot be written. {cause(error)}") from error
    return stack


class ProjectFile:
    """Each `save` is one transaction. The file is backed up before the first, and then every half hour."""

    def __init__(self, path: Path) -> None:
        self.path, version = path, checked_version(path)
        self._backup_due, self.news = 0.0, ""  # `news` is what the user should be told about the last save
        self.upgrade_notes: list[str] = []
        with _lock(path) as stack, plain_errors(path, "read"):
            self._connection = connect(path)
            self._engine = engine_on(self._connection)
            stack.callback(lambda: self._connection.close())
            with suppress(OSError):
                _note_of_holder(path.resolve()).write_text(_user(), encoding="utf-8")
            stack.callback(self._remove_note)
            if version != VERSIONS[-1]:
                back_up(path, before_upgrade=True)
                self.upgrade_notes = upgrade(self._engine)
            with Session(self._engine) as session:
                self.project = read_project(session)
                self.layouts = {
                    row["key"]: Layout(row["role"], 0, tuple(row["columns"])) for row in rows_of(session, LayoutRow)
                }
            self._open, self._as_left = stack.pop_all(), self._stamp()

    def save(self, project: Project) -> None:
        self.news = ""
        if self._as_left is None or self._stamp() != self._as_left:
            self._take_up_again()
        self._as_left = None  # after a failure the connection may be to a drive that has gone
        if time.monotonic() >= self._backup_due:
            with suppress(FileError):  # no room for a copy must not cost the change itself
                back_up(self.path)
                self._backup_due = time.monotonic() + _SECONDS_BETWEEN_BACKUPS
        with plain_errors(self.path, "saved"), Session(self._engine) as session, session.begin():
            write_changes(session, self.project, project)
        self.project, self._as_left = project, self._stamp()

    def remember(self, layouts: dict[str, Layout]) -> None:
        if not layouts:
            return
        is_as_left = self._stamp() == self._as_left
        with plain_errors(self.path, "saved"), Session(self._engine) as session, session.begin():
            for key, layout in layouts.items():
                session.merge(LayoutRow(key=key, role=layout.role, columns=list(layout.fields)))
        self.layouts |= layouts
        self._as_left = self._stamp() if is_as_left else None

    def _stamp(self) -> tuple[int, int, int] | None:
        try:
            status = self.path.stat()
        except OSError:
            return None
        return status.st_ino, status.st_size, status.st_mtime_ns

    def _take_up_again(self) -> None:
        """After the drive was away, or a sync program has replaced the file. Another's version is kept beside it."""
        if self._stamp() is None:
            raise FileError.about(self.path.name, "It cannot be saved. Its drive or its folder cannot be reached.")
        theirs = load_project(self.path)
        if theirs != self.project:
            copy = self.path.with_stem(f"{self.path.stem} (other version {datetime.now():%Y-%m-%d %H.%M.%S})")
            copy_project(self.path, copy)
            self.news = (
                f"Another program has replaced this project. Your work is saved, and its version is in {copy.name}."
            )
        with plain_errors(self.path, "saved"):
            self._connection.close()
            self._connection = connect(self.path)
            self._engine, self.project = engine_on(self._connection), theirs
            if checked_version(self.path) != VERSIONS[-1]:
                upgrade(self._engine)

    def _remove_note(self) -> None:
        with suppress(OSError):
            _note_of_holder(self.path.resolve()).unlink()

    def close(self) -> None:
        self._open.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class ReadOnlyFile:
    """A project that someone else has open. It can be read and printed, and saved under another name."""

    def __init__(self, path: Path, why: str) -> None:
        self.path, self.project, self._why = path, load_project(path), why
        self.layouts, self.news, self.upgrade_notes = dict[str, Layout](), "", list[str]()

    def save(self, project: Project) -> None:
        raise FileError.about("This copy is for reading", self._why)

    def remember(self, layouts: dict[str, Layout]) -> None:
        self.layouts |= layouts

    def close(self) -> None:
        """It holds nothing open."""
