"""Where the compiled search is kept. Importing this does not import numba."""

import hashlib
import os
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

from core.cache import cache_root

_ENGINE = Path(__file__).parent
ENTRY_POINTS = _ENGINE / "kernels" / "entry.py", _ENGINE / "quick" / "kernels" / "anneal.py"
_SHARED = "layout.py", "records.py", "kernels/numba_patches.py", "kernels/ordering.py", "kernels/random_numbers.py"


@cache
def cache_folder(entry_point: Path) -> Path:
    """A writable folder named for the source of the kernels behind an entry point, and for the processor.

    numba notices a change only in the file of the function that it caches, not in what that
    function calls, so any change to any kernel must lead to another folder.
    """
    computer = sys.version, version("numba"), os.environ.get("PROCESSOR_IDENTIFIER")
    digest = hashlib.sha256(f"{entry_point}{entry_point.stat().st_mtime}{computer}".encode())
    shared = (_ENGINE / name for name in _SHARED)
    for source in (*shared, entry_point.parents[1] / "layout.py", *sorted(entry_point.parent.glob("*.py"))):
        digest.update(source.read_bytes())
    return cache_root() / "engine" / digest.hexdigest()[:16]


def is_compiled() -> bool:
    return all(any(cache_folder(entry_point).rglob("*.nbc")) for entry_point in ENTRY_POINTS)
