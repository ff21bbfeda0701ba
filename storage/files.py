"""Writing a file whole or not at all, and naming it safely."""

import errno
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from storage.errors import FileError

_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x1f]')
_WINDOWS_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """Yields a path to write to, which takes the place of `path` only if all goes well."""
    draft = path.with_name(f".{os.getpid()}.part.{path.name}")
    try:
        draft.touch()
        yield draft
        with draft.open("r+b") as file:
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise FileError.about(path, f"It cannot be written. {cause(error)}") from error
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def cause(error: OSError) -> str:
    if isinstance(error, PermissionError):
        return "If it is open in Excel or another program, close it there. Otherwise access is denied."
    causes = {
        errno.ENOSPC: "The disk is full.",
        errno.ENOENT: "There is no such file or folder.",
        errno.EISDIR: "It is a folder.",
    }
    return causes.get(error.errno or 0, f"{error.strerror or error}.")


def file_name(text: str) -> str:
    """Someone's name as a file name that every system accepts."""
    name = _NOT_IN_FILE_NAMES.sub("_", text)[:60].strip(" .")
    return f"_{name}" if not name or _WINDOWS_DEVICES.fullmatch(name) else name
