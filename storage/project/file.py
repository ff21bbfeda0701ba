"""A project file: read by anyone, and open for changes in one place at a time."""

import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Self

from filelock import FileLock, Timeout
from sqlmodel import Session

from core.model.project import Project
from storage.errors import FileError
from storage.files import cause, written_whole
from storage.project.backups import back_up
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


def _lock(path: Path) -> ExitStack:
    """The system lets go of it when the program ends, however it ends."""
    stack, real = ExitStack(), path.resolve()
    try:
        stack.enter_context(FileLock(real.with_name(f".{real.name}.lock"), timeout=0))
    except Timeout as error:
        raise FileError.about(path.name, "It is open in another Fieldweek window. Close it there first.") from error
    except OSError as error:
        raise FileError.about(path, f"It cannot be written. {cause(error)}") from error
    return stack


class ProjectFile:
    """Each `save` is one transaction. The file is backed up before the first, and then every half hour."""

    def __init__(self, path: Path) -> None:
        self.path, version = path, checked_version(path)
        self._backup_due = 0.0
        with _lock(path) as stack, plain_errors(path, "read"):
            self._engine = engine_on(stack.enter_context(closing(connect(path))))
            if version != VERSIONS[-1]:
                back_up(path, before_upgrade=True)
                upgrade(self._engine)
            with Session(self._engine) as session:
                self.project = read_project(session)
                self.layouts = {
                    row["key"]: Layout(row["role"], 0, tuple(row["columns"])) for row in rows_of(session, LayoutRow)
                }
            self._open = stack.pop_all()

    def save(self, project: Project) -> None:
        if time.monotonic() >= self._backup_due:
            with suppress(FileError):  # no room for a copy must not cost the change itself
                back_up(self.path)
                self._backup_due = time.monotonic() + _SECONDS_BETWEEN_BACKUPS
        with plain_errors(self.path, "saved"), Session(self._engine) as session, session.begin():
            write_changes(session, self.project, project)
        self.project = project

    def remember(self, layouts: dict[str, Layout]) -> None:
        if not layouts:
            return
        with plain_errors(self.path, "saved"), Session(self._engine) as session, session.begin():
            for key, layout in layouts.items():
                session.merge(LayoutRow(key=key, role=layout.role, columns=list(layout.fields)))
        self.layouts |= layouts

    def close(self) -> None:
        self._open.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
