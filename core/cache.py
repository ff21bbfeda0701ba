"""Where Fieldweek keeps what it has worked out for this computer, and can work out again."""

import os
from pathlib import Path

from platformdirs import user_cache_path


def cache_root() -> Path:
    return Path(os.environ.get("FIELDWEEK_CACHE") or user_cache_path("Fieldweek", appauthor=False))
