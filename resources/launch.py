"""Set Fieldweek up in a virtual environment beside its source, and run it. Needs only Python.

python resources/launch.py            opens the window
python resources/launch.py test ...   runs the tests, with any options for pytest
python resources/launch.py plan ...   runs any other command
"""

from __future__ import annotations  # so that an older Python gets as far as finding a newer one

import hashlib
import os
import platform
import re
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
CONSTRAINTS = ROOT / "resources" / "constraints.txt"
WITH_ROAD_TIMES, WITHOUT_ROAD_TIMES = ((3, 12), (3, 13), (3, 14)), (3, 11)  # the Pythons that the packages exist for
_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
}


def run(*command: object) -> int:
    return subprocess.call([str(part) for part in command])


def version_of(python: Sequence[str | Path]) -> tuple[int, ...]:
    """Empty for one that does not start, or cannot make a virtual environment."""
    try:
        asked = [*map(str, python), "-c", "import ensurepip, sys; print(*sys.version_info[:2])"]
        return tuple(map(int, subprocess.run(asked, capture_output=True, text=True, timeout=30).stdout.split()))
    except (OSError, ValueError, subprocess.TimeoutExpired):
        return ()


def pythons() -> Iterator[list[str]]:
    """Where a Python may be: this one, on the path, through py, pyenv or uv."""
    yield [sys.executable]
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    for name in (f"{major}.{minor}" for major, minor in WITH_ROAD_TIMES):
        yield [f"python{name}"]
        yield ["py", f"-{name}"]
        for pattern in (f"versions/{name}*/bin/python", f"versions/{name}*/python.exe"):
            yield from ([str(path)] for path in sorted(pyenv.glob(pattern), reverse=True))
        if shutil.which("uv"):
            asked = ["uv", "python", "find", "--no-project", name]
            yield [subprocess.run(asked, capture_output=True, text=True).stdout.strip()]


def best_python() -> list[str]:
    """One that can have road times if there is any, and else one that can run the rest."""
    if found := next((python for python in pythons() if version_of(python) in WITH_ROAD_TIMES), None):
        return found
    if sys.version_info[:2] != WITHOUT_ROAD_TIMES:
        sys.exit(f"Fieldweek needs Python 3.11 to 3.14, and this is {platform.python_version()}. Install one of those.")
    print("Road times need Python 3.12, 3.13 or 3.14. Everything else works with this one.", file=sys.stderr)
    return [sys.executable]


def install_advice(said: str) -> str:
    """The cause, from what pip has said."""
    if re.search(r"No space left|Errno 28|not enough space", said):
        return "The disk is full. Fieldweek needs about 1.5 GB."
    if re.search(r"Permission denied|Access is denied", said):
        return f"The folder {ROOT} cannot be written. Move Fieldweek to a folder of your own."
    if re.search(r"ConnectionError|ConnectTimeout|ProxyError|SSLError|name resolution|timed out", said):
        return "The packages could not be downloaded. The first launch needs the network."
    if missing := re.search(r"No matching distribution found for (\S+)", said):
        system = f"{platform.system()} on {platform.machine()}"
        return f"{missing[1]} is not offered for {system}. The README says which systems are supported."
    return "The packages could not be installed. The lines above give the cause."


def set_up(extras: str) -> None:
    """Again only when the requirements have changed, so that later launches need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting Fieldweek up. This takes a few minutes, once.", file=sys.stderr, flush=True)
    present = version_of([PYTHON]) if any(PYTHON.parent.glob("pip*")) else ()
    if present not in WITH_ROAD_TIMES:
        python = best_python()
        if (not present or present != version_of(python)) and run(*python, "-m", "venv", "--clear", ENVIRONMENT):
            sys.exit("Python cannot make a virtual environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    install = [PYTHON, "-m", "pip", "install", "--quiet", "--constraint", CONSTRAINTS, "--editable", f"{ROOT}{extras}"]
    installed = subprocess.run([str(part) for part in install], stderr=subprocess.PIPE, text=True, errors="replace")
    if installed.returncode:
        sys.exit(f"{installed.stderr}\n{install_advice(installed.stderr)}")
    run(PYTHON, "-m", "compileall", "-q", *(ROOT / name for name in ("core", "gui", "storage")))
    run(PYTHON, "-c", "from core.travel.gazetteer import town_index; town_index()")
    stamp.write_text(wanted)


def require_system_libraries(*, needs_display: bool) -> None:
    if sys.platform != "linux" or not shutil.which("ldd"):
        return
    parts = [
        "lib/libQt6Widgets.so.6",
        "lib/libQt6PrintSupport.so.6",
        *(["plugins/platforms/libqxcb.so"] if needs_display else []),
    ]
    files = [str(file) for part in parts for file in ENVIRONMENT.glob(f"lib/*/site-packages/PySide6/Qt/{part}")]
    listing = subprocess.run(["ldd", *files], capture_output=True, text=True, check=False).stdout
    if missing := sorted(set(re.findall(r"(\S+) => not found", listing))):
        packages = {
            _PACKAGES.get(name) or re.sub(r"(?<=\d)\.so\.", "-", name).replace(".so.", "").lower() for name in missing
        }
        advice = f"On Debian or Ubuntu: sudo apt-get install {' '.join(sorted(packages))} fonts-dejavu-core"
        sys.exit(f"Qt lacks these system libraries: {', '.join(missing)}.\n{advice}")


def main(arguments: list[str]) -> int:
    is_test = arguments[:1] == ["test"]
    set_up("[test,lint]" if is_test else "")
    if is_test or not arguments:
        require_system_libraries(needs_display=not is_test)
    if not is_test:
        signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the command, which stops and keeps its best
        return run(PYTHON, ROOT / "main.py", *arguments)
    print("Compiling the planner.", file=sys.stderr, flush=True)
    options = arguments[1:] or [str(ROOT / "tests")]
    return run(PYTHON, "-m", "core.planners.warm_up") or run(PYTHON, "-m", "pytest", "-q", "-n", "2", *options)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
