"""Rolling copies of a project, in a folder beside it."""

from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path

from storage.errors import FileError
from storage.files import cause, written_whole
from storage.project.database import connect, plain_errors
from storage.project.header import SUFFIX

_KEPT = 10
_BEFORE_UPGRADE = "before upgrade"


def backup_folder(project: Path) -> Path:
    return project.with_name(f"{project.stem} backups")


def backups_of(project: Path) -> list[Path]:
    """The newest first."""
    return sorted(backup_folder(project).glob(f"2*{SUFFIX}"), reverse=True)


def copy_project(source: Path, target: Path) -> None:
    """Through SQLite, so that the copy is whole even while the source is open."""
    with (
        written_whole(target) as draft,
        plain_errors(target, "written"),
        closing(connect(source)) as original,
        closing(connect(draft)) as copy,
    ):
        original.backup(copy)


def back_up(project: Path, *, before_upgrade: bool = False) -> None:
    """The last ten are kept, and each that was made before an upgrade."""
    name = f"{datetime.now():%Y-%m-%d %H.%M.%S.%f}"[:-3] + (f" {_BEFORE_UPGRADE}" if before_upgrade else "")
    try:
        backup_folder(project).mkdir(exist_ok=True)
    except OSError as error:
        raise FileError.about(backup_folder(project), f"It cannot be made. {cause(error)}") from error
    copy_project(project, backup_folder(project) / f"{name}{SUFFIX}")
    for old in [file for file in backups_of(project) if _BEFORE_UPGRADE not in file.name][_KEPT:]:
        with suppress(OSError):
            old.unlink()
