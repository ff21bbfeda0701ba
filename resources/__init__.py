"""The icon, the style sheet and the samples."""

from pathlib import Path

FOLDER = Path(__file__).parent
VERSION = "1.1.0"
