"""Connections to a project file, and its format version."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path, PurePath
from urllib.parse import quote

from sqlalchemy import Engine, StaticPool, create_engine, event
from sqlalchemy.exc import SQLAlchemyError

from storage.errors import FileError
from storage.files import cause
from storage.project.header import DAMAGED, is_project

MIGRATIONS = Path(__file__).parent / "migrations"
VERSIONS = sorted(file.name.split("_")[0] for file in (MIGRATIONS / "versions").glob("[0-9]*.py"))


def connect(path: Path | None) -> sqlite3.Connection:
    """To an existing file, or to a new database in memory."""
    return sqlite3.connect(address_of(path.resolve()) if path else ":memory:", uri=True, isolation_level=None)


def address_of(path: PurePath) -> str:
    """SQLite refuses a server's name where a URI has its host, so that of a network drive goes into the path."""
    name = path.as_posix().removeprefix("//?/")
    name = f"//{name[4:]}" if name.startswith("UNC/") else name
    return f"file://{quote(os.fsencode(name if name.startswith('/') else f'/{name}'), safe='/:')}?mode=rw"


def engine_on(connection: sqlite3.Connection) -> Engine:
    """Every transaction begins explicitly, so that a migration too is all or nothing."""
    engine = create_engine("sqlite://", creator=lambda: connection, poolclass=StaticPool)
    event.listen(engine, "begin", lambda connection: connection.exec_driver_sql("BEGIN"))
    return engine


def checked_version(path: Path) -> str:
    """The format of a sound project that this release can open."""
    try:
        path.open("rb").close()
    except OSError as error:
        raise FileError.about(path, f"It cannot be read. {cause(error)}") from error
    if not is_project(path):
        raise FileError.about(path.name, "It is not a Fieldweek project, or its start is damaged.")
    with plain_errors(path, "read"), closing(connect(path)) as connection:
        if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise FileError.about(path.name, DAMAGED)
        (version,) = connection.execute("SELECT version_num FROM alembic_version").fetchone()
    if version not in VERSIONS:
        raise FileError.about(path.name, "It was saved by a newer Fieldweek. Upgrade Fieldweek to open it.")
    return str(version)


def upgrade(engine: Engine) -> list[str]:
    """Returns what the user should know of it."""
    from alembic import command, config  # slow to load, and seldom needed

    from storage.project.earlier_plans import write_into_the_diary

    options = config.Config()
    options.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    with engine.begin() as connection:
        options.attributes["connection"] = connection
        command.upgrade(options, "head")
        return write_into_the_diary(connection)


@contextmanager
def plain_errors(path: Path, verb: str) -> Iterator[None]:
    """Turn what SQLite and the reading of rows may raise into a FileError."""
    try:
        yield
    except (sqlite3.Error, SQLAlchemyError) as error:
        name = getattr(getattr(error, "orig", error), "sqlite_errorname", "")
        causes = {
            "SQLITE_FULL": "The disk is full.",
            "SQLITE_IOERR": "The disk is full, or cannot be reached.",
            "SQLITE_BUSY": "Another program is using it.",
            "SQLITE_READONLY": "The file or its folder is read-only.",
            "SQLITE_CANTOPEN": "The file or its folder is read-only, or gone.",
        }
        said = str(getattr(error, "orig", error))
        is_damaged = name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")) or said.startswith(("no such", "Could not"))
        other = DAMAGED if is_damaged else f"It cannot be {verb}: {said}."
        why = next((f"It cannot be {verb}. {text}" for code, text in causes.items() if name.startswith(code)), other)
        raise FileError.about(path.name, why) from error
    except (ValueError, KeyError, TypeError) as error:
        if verb != "read":
            raise
        raise FileError.about(path.name, DAMAGED) from error
