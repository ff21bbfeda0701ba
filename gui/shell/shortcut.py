"""A shortcut on the desktop, so that the next launch needs no terminal."""

import os
import shlex
import shutil
import sys
import sysconfig
from pathlib import Path

from PySide6.QtCore import QFile, QStandardPaths

from resources import FOLDER
from storage.errors import FileError
from storage.files import written_whole


def _launcher() -> Path:
    """The Windows installer puts one where pip would."""
    folders = sysconfig.get_path("scripts"), sysconfig.get_path("scripts", sysconfig.get_preferred_scheme("user"))
    if found := shutil.which("fieldweek-window", path=os.pathsep.join(folders)):
        return Path(found)
    raise FileError.about(
        Path(folders[0]), "It has no fieldweek-window to start. Install Fieldweek as the README says."
    )


def make_shortcut() -> Path:
    desktop = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DesktopLocation))
    desktop = desktop if desktop.is_dir() else Path.home()
    program = _launcher()
    if sys.platform == "win32":
        path = desktop / "Fieldweek.lnk"
        if not (path.exists() or QFile.link(str(program), str(path))):
            raise FileError.about(path, "It cannot be written.")
        return path
    if sys.platform == "darwin":
        path, text = desktop / "Fieldweek.command", f"#!/bin/sh\nexec {shlex.quote(str(program))}\n"
    else:
        entries = {"Type": "Application", "Name": "Fieldweek", "Exec": f'"{program}" %f', "Icon": FOLDER / "icon.svg"}
        path = desktop / "Fieldweek.desktop"
        text = "[Desktop Entry]\n" + "".join(f"{key}={value}\n" for key, value in entries.items())
    with written_whole(path) as draft:
        draft.write_text(text, encoding="utf-8")
        draft.chmod(0o755)
    return path
