"""File dialogs that start in the folder used last."""

import re
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.widgets.basics import ask


def _folder() -> Path:
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(str(QSettings().value("folder", usual)))


def _remembered(name: str) -> Path | None:
    if name:
        QSettings().setValue("folder", str(Path(name).parent))
    return Path(name) if name else None


def files_to_open(parent: QWidget, title: str, kind: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(_folder()), f"{kind};;All files (*)")
    return [path for name in names if (path := _remembered(name))]


def file_to_open(parent: QWidget, title: str, kind: str, folder: Path | None = None) -> Path | None:
    return _remembered(QFileDialog.getOpenFileName(parent, title, str(folder or _folder()), kind)[0])


def file_to_save(parent: QWidget, title: str, name: str, kinds: Sequence[str]) -> Path | None:
    """A name without one of the kinds' extensions gets that of the kind chosen."""
    suffixes = {kind: re.findall(r"\*(\.\w+)", kind)[0] for kind in kinds}
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(_folder() / name), ";;".join(kinds))
    path = _remembered(chosen)
    if path is None or path.suffix.lower() in suffixes.values():
        return path
    path = path.with_name(path.name + suffixes.get(kind, suffixes[kinds[0]]))
    return path if not path.exists() or ask(parent, f"{path.name} exists.", "", "Replace it") else None


def folder_to_fill(parent: QWidget, title: str) -> Path | None:
    return _remembered(QFileDialog.getExistingDirectory(parent, title, str(_folder())))
