"""Build the installer, on Linux: python -m resources.windows.build"""

import argparse
import os
import shutil
import struct
import sys
from pathlib import Path

from core.cache import cache_root
from resources import FOLDER, VERSION
from resources.windows.runtime import gather, run
from resources.windows.trimming import trim
from storage.notices import BUNDLED

WORK = cache_root() / "windows"  # not in the source, where pip would follow wine's link to the whole disk
INSTALLER = FOLDER.parent / "dist" / f"Fieldweek-{VERSION}-setup.exe"
_ICON_SIZES = 16, 24, 32, 48, 256


def require(*programs: str) -> None:
    if missing := [program for program in programs if not shutil.which(program)]:
        sys.exit(f"This needs {', '.join(missing)}. docs/windows.md says how to get it.")


def megabytes(folder: Path) -> float:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file()) / 1e6


def write_icon(path: Path) -> None:
    """An icon file is a short table of its pictures, and then each of them as a PNG."""
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from PySide6.QtCore import QBuffer
    from PySide6.QtGui import QGuiApplication, QIcon

    _app, pictures = QGuiApplication.instance() or QGuiApplication([]), []
    for size in _ICON_SIZES:
        QIcon(str(FOLDER / "icon.svg")).pixmap(size).save(buffer := QBuffer(), "PNG")
        pictures.append(bytes(buffer.data().data()))
    table, offset = struct.pack("<3H", 0, 1, len(pictures)), 6 + 16 * len(pictures)
    for size, picture in zip(_ICON_SIZES, pictures, strict=True):
        table += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
        offset += len(picture)
    path.write_bytes(table + b"".join(pictures))


def build(installer: Path, *, is_quick: bool) -> None:
    require("micromamba", "makensis")
    shutil.rmtree(runtime := WORK / "runtime", ignore_errors=True)
    runtime.mkdir(parents=True)
    packages = gather(runtime, WORK)
    trim(runtime, packages)
    write_icon(icon := WORK / "fieldweek.ico")
    installer.parent.mkdir(parents=True, exist_ok=True)
    values = {"VERSION": VERSION, "ICON": icon, "RUNTIME": runtime, "NOTICES": packages / "resources" / BUNDLED.name}
    values |= {"KILOBYTES": round(megabytes(runtime) * 1000), "PACKER": "zlib" if is_quick else "lzma"}
    for script, made in (("window.nsi", runtime / "Scripts" / "fieldweek-window.exe"), ("installer.nsi", installer)):
        defined = (f"-D{name}={value}" for name, value in (values | {"MADE": made.absolute()}).items())
        run("makensis", "-V2", *defined, Path(__file__).with_name(script))
    print(f"{installer}: {installer.stat().st_size / 1e6:.0f} MB, and {megabytes(runtime):.0f} MB when unpacked.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, default=INSTALLER)
    parser.add_argument("--quick", action="store_true", help="pack it less tightly, for a trial")
    options = parser.parse_args()
    build(options.out, is_quick=options.quick)
