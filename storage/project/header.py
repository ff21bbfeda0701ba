"""Whether a file is a project, told from its first bytes, so that any other file is never opened as a database."""

from pathlib import Path

DAMAGED = "It is damaged. File > Restore a backup opens an earlier copy."
SUFFIX = ".fieldweek"
APPLICATION_ID = int.from_bytes(b"FWek")
_SQLITE = b"SQLite format 3\0"


def _header(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(100)
    except OSError:
        return b""


def is_project(path: Path) -> bool:
    header = _header(path)
    return header.startswith(_SQLITE) and int.from_bytes(header[68:72]) == APPLICATION_ID


def looks_like_project(path: Path) -> bool:
    """Also true of a damaged or foreign one, which should be refused as such, and not read as text."""
    return path.suffix.lower() == SUFFIX or _header(path).startswith(_SQLITE)
