"""A fresh wine, with aids for what Debian's wine 8 lacks. None of them goes into the installer."""

import os
import re
import shutil
import subprocess
import time
from pathlib import Path

from resources.windows.runtime import conda_packages, run

LINKER, READER = "x86_64-w64-mingw32-ld", "x86_64-w64-mingw32-objdump"
# Qt asks WinRT for the desktop's colours. And the tests copy folders, for which Python would call CopyFile2.
_SITE_CUSTOMIZE = """
import _winapi, sys

del _winapi.CopyFile2

class Watch:
    def find_spec(self, name, path, target=None):
        if name == "PySide6.QtWidgets":
            sys.meta_path.remove(self)
            from PySide6.QtGui import QGuiApplication
            QGuiApplication.setDesktopSettingsAware(False)

sys.meta_path.insert(0, Watch())
"""


class Wine:
    def __init__(self, work):
        self.work, self.prefix = work, work / "wine"
        self.drive = self.prefix / "drive_c"
        self.environment = {
            name: value for name, value in os.environ.items() if not name.startswith(("QT_", "FIELDWEEK", "PYTHON"))
        }
        # numpy needs the bundled C library. Without its debugger, a crash ends instead of hanging.
        overrides = "ucrtbase=n,b;winedbg.exe=d;mscoree=d;mshtml=d;winemenubuilder.exe=d"
        self.environment |= {"WINEPREFIX": str(self.prefix), "WINEDEBUG": "-all", "WINEDLLOVERRIDES": overrides}

    def start_afresh(self):
        shutil.rmtree(self.prefix, ignore_errors=True)
        self.run("wineboot", "--init")
        self.run("winecfg", "-v", "win10")
        for link in (path for path in self.home.rglob("*") if path.is_symlink()):  # into the real home folder
            link.unlink()
            link.mkdir()
        self._forward("bcryptprimitives", {"ProcessPrng": "advapi32.SystemFunction036"})
        for font in Path("/usr/share/fonts").rglob("DejaVuSans*.ttf"):
            if font.stem in ("DejaVuSans", "DejaVuSans-Bold"):
                shutil.copy(font, self.drive / "windows" / "Fonts")
        conda_packages(icu := self.work / "icu", "icu")
        for file in (icu / "Library" / "bin").glob("icu[ud][ct][0-9]*.dll"):
            shutil.copy(file, self.system)
        library = next(self.system.glob("icuuc[0-9]*.dll"))
        listing = subprocess.run([READER, "-p", library], capture_output=True, text=True, check=True).stdout
        names = re.findall(r"\] (u\w+)(_\d+)$", listing, re.MULTILINE)
        self._forward("icuuc", {name: f"{library.stem}.{name}{version}" for name, version in names})

    @property
    def home(self):
        return next(path for path in (self.drive / "users").iterdir() if path.name != "Public")

    @property
    def system(self):
        return self.drive / "windows" / "system32"

    def aid(self, packages):
        (packages / "sitecustomize.py").write_text(_SITE_CUSTOMIZE)

    def share_classes(self, *names):
        """Windows shows a user's own file types among the computer's, and wine does not."""
        for name in names:
            self.run("reg", "copy", f"HKCU\\Software\\Classes\\{name}", f"HKLM\\Software\\Classes\\{name}", "/s", "/f")

    def path(self, path):
        return "C:\\" + "\\".join(path.relative_to(self.drive).parts)

    def run(self, *command, codes=(0,), seconds=900, folder=None):
        """What it has said. Python under wine needs pipes, and wine's own servers keep them open after it has ended."""
        process = subprocess.Popen(
            ["wine", *map(str, command)],
            env=self.environment,
            cwd=folder or (self.drive if self.drive.exists() else None),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        process.stdin.close()
        os.set_blocking(process.stdout.fileno(), False)
        said, code, deadline = b"", None, time.monotonic() + seconds
        while code is None and time.monotonic() < deadline:
            time.sleep(0.02)
            code = process.poll()
            said += process.stdout.read() or b""
        text = said.decode(errors="replace")
        assert code in codes, f"{command} ended with {code}:\n{text}"
        return text

    def restart(self):
        """As logging in again would, for a changed PATH."""
        for option in ("-k", "-w"):
            subprocess.run(["wineserver", option], env=self.environment, check=False)

    def _forward(self, name, exports):
        lines = (f"{export}={target}" for export, target in exports.items())
        (definition := self.work / f"{name}.def").write_text("\n".join([f"LIBRARY {name}.dll", "EXPORTS", *lines, ""]))
        run(LINKER, "--dll", "--entry", "0", "-o", self.system / f"{name}.dll", definition)
