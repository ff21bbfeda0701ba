"""Where the window keeps the user's copies of the samples, and its log."""

import os
from pathlib import Path

from platformdirs import user_data_path


def data_folder() -> Path:
    folder = Path(os.environ.get("FIELDWEEK_HOME") or user_data_path("Fieldweek", appauthor=False))
    folder.mkdir(parents=True, exist_ok=True)
    return folder
