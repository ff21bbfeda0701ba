"""Gather a Python for Windows, with Fieldweek and its packages, in one folder."""

import io
import json
import shutil
import subprocess
import sys
import tomllib
import zipfile
from collections.abc import Iterable
from importlib.metadata import distribution, distributions
from pathlib import Path

from packaging.requirements import Requirement

from resources import FOLDER
from storage.notices import BUNDLED, Notice, notice_of, notices_text

PYTHON = "3.12"
# The newest Qt that wine can run, so that what is tried is what is shipped. And the newest OSRM made for Windows.
_PINS = {"PySide6_Essentials": "6.10.0", "shiboken6": "6.10.0", "osrm-bindings": "0.3.0"}
_MARKERS = {"sys_platform": "win32", "platform_machine": "AMD64", "python_version": PYTHON}
_LIBRARIES = "ffi-*.dll", "libbz2.dll", "libcrypto-*.dll", "libexpat.dll", "liblzma.dll", "libssl-*.dll", "sqlite3.dll"
_NOT_BUNDLED = "pip", "setuptools", "wheel", "packaging", "tk", "ca-certificates", "tzdata"  # of conda-forge's
_SOURCE = "main.py", "pyproject.toml", "README.md", "core", "gui", "storage", "resources", "docs"
_COMMAND = "import sys\nfrom main import main\nsys.exit(main())\n"


def run(*command: object) -> None:
    subprocess.run([str(part) for part in command], check=True)


def conda_packages(folder: Path, *names: str) -> None:
    if not (folder / "conda-meta").exists():
        run("micromamba", "create", "-qy", "--prefix", folder, "--platform", "win-64", "-c", "conda-forge", *names)


def install(packages: Path, work: Path, requirements: Iterable[str]) -> None:
    """pip tests markers against this computer, so they are settled here."""
    wanted = [r for r in map(Requirement, requirements) if not r.marker or r.marker.evaluate(_MARKERS)]
    pins = [line for line in (FOLDER / "constraints.txt").read_text().splitlines() if line.split("==")[0] not in _PINS]
    (work / "constraints.txt").write_text("\n".join([*pins, *(f"{name}=={pin}" for name, pin in _PINS.items())]))
    for_windows = "--platform", "win_amd64", "--python-version", PYTHON, "--only-binary=:all:"
    options = "--quiet", "--no-compile", "--target", packages, "--constraint", work / "constraints.txt"
    run(sys.executable, "-m", "pip", "install", *for_windows, *options, *(f"{r.name}{r.specifier}" for r in wanted))


def metadata() -> dict:
    return dict(tomllib.loads((FOLDER.parent / "pyproject.toml").read_text())["project"])


def gather(runtime: Path, work: Path) -> Path:
    """Returns the folder of the packages."""
    packages = runtime / "Lib" / "site-packages"
    conda_packages(python := work / "python", f"python={PYTHON}")
    _copy_python(python, runtime)
    install(packages, work, metadata()["dependencies"])
    notices = [*_conda_notices(python), *map(notice_of, distributions(path=[str(packages)])), _launcher_notice()]
    _install_fieldweek(packages, work)
    (packages / "resources" / BUNDLED.name).write_text(notices_text(notices), encoding="utf-8-sig", newline="\r\n")
    _write_command(runtime / "Scripts" / "fieldweek.exe")
    return packages


def _copy_python(python: Path, runtime: Path) -> None:
    """The file of paths keeps out every other Python on the computer, and their settings."""
    for name in ("DLLs", "Lib"):
        shutil.copytree(python / name, runtime / name, ignore=shutil.ignore_patterns("site-packages", "__pycache__"))
    libraries = [file for pattern in _LIBRARIES for file in (python / "Library" / "bin").glob(pattern)]
    for file in (*python.glob("*.exe"), *python.glob("*.dll"), *libraries):
        shutil.copy(file, runtime)
    (runtime / f"python{PYTHON.replace('.', '')}._pth").write_text(".\nDLLs\nLib\nLib\\site-packages\nimport site\n")


def _install_fieldweek(packages: Path, work: Path) -> None:
    """From a copy, so that building leaves nothing in the source."""
    shutil.rmtree(source := work / "source", ignore_errors=True)
    source.mkdir()
    for path in (FOLDER.parent / name for name in _SOURCE):
        if path.is_dir():
            shutil.copytree(path, source / path.name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(path, source)
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--quiet",
        "--no-compile",
        "--no-deps",
        "--target",
        own := work / "own",
        "--upgrade",
        source,
    )
    shutil.copytree(own, packages, ignore=shutil.ignore_patterns("bin", "direct_url.json"), dirs_exist_ok=True)


def _write_command(path: Path) -> None:
    """distlib's launcher runs the archive at its end, with the Python that the line before it names."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as script:
        script.writestr("__main__.py", _COMMAND)
    launcher = Path(str(distribution("distlib").locate_file("distlib/t64.exe"))).read_bytes()
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(launcher + b"#!<launcher_dir>\\..\\python.exe\r\n" + archive.getvalue())


def _launcher_notice() -> Notice:
    return notice_of(distribution("distlib"))._replace(name="The launcher of distlib")


def _conda_notices(python: Path) -> Iterable[Notice]:
    for record in (json.loads(file.read_text()) for file in (python / "conda-meta").glob("*.json")):
        if record["name"] not in _NOT_BUNDLED:
            files = sorted((Path(record["extracted_package_dir"]) / "info" / "licenses").rglob("*"))
            texts = (
                file.read_text(errors="replace") for file in files if file.is_file() and file.suffix.lower() != ".rtf"
            )
            yield Notice(record["name"], record["version"], record["license"], tuple(texts))
