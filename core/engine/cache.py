"""Where the compiled search is kept. Importing this does not import numba."""

import hashlib
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

from core.cache import cache_root


@cache
def cache_folder() -> Path:
    """A writable folder named for the kernels' source.

    numba notices a change only in the file of the function that it caches, not in what that
    function calls, so any change to any kernel must lead to another folder.
    """
    engine = Path(__file__).parent
    digest = hashlib.sha256(f"{engine}{sys.version}{version('numba')}".encode())
    for source in (engine / "layout.py", engine / "records.py", *sorted((engine / "kernels").glob("*.py"))):
        digest.update(source.read_bytes())
    digest.update(str((engine / "kernels" / "entry.py").stat().st_mtime).encode())
    return cache_root() / f"engine-{digest.hexdigest()[:16]}"


def is_compiled() -> bool:
    return any(cache_folder().rglob("*.nbc"))
