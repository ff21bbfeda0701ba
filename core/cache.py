"""Where Fieldweek keeps what it has worked out for this computer, and can work out again."""

import getpass
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


def cache_root() -> Path:
    return _first_writable(Path(os.environ.get("FIELDWEEK_CACHE") or user_cache_path("Fieldweek", appauthor=False)))


@cache
def _first_writable(usual: Path) -> Path:
    """In its place a folder among the temporary ones, which must be this user's alone since code is loaded from it."""
    if _can_write(usual):
        return usual
    with suppress(OSError, KeyError):
        spare = Path(tempfile.gettempdir()) / f"fieldweek-{getpass.getuser()}"
        if _can_write(spare) and _is_private(spare):
            return spare
    with suppress(OSError):
        return Path(tempfile.mkdtemp(prefix="fieldweek-"))
    return usual


def _can_write(folder: Path) -> bool:
    """Only trying tells. `tempfile` would try for ever on Windows."""
    try:
        folder.mkdir(0o700, parents=True, exist_ok=True)
        (trial := folder / f"trial-{os.getpid()}").touch()
        trial.unlink(missing_ok=True)
    except OSError:
        return False
    return True


def _is_private(folder: Path) -> bool:
    """On Windows the temporary folder is the user's own."""
    about = folder.lstat()
    return not hasattr(os, "getuid") or (about.st_uid == os.getuid() and not about.st_mode & 0o022)
