"""The icon, the style sheet, the samples, and the ways to install Fieldweek."""

from pathlib import Path

FOLDER = Path(__file__).parent
MANUAL = FOLDER.parent / "docs"
VERSION = "1.2.0"
