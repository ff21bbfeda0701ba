"""Set Fieldweek up in a virtual environment beside its source, and run it. Needs only Python.

python resources/launch.py            opens the window
python resources/launch.py test ...   runs the tests, with any options for pytest
python resources/launch.py plan ...   runs any other command
"""

import hashlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
CONSTRAINTS = ROOT / "resources" / "constraints.txt"
_PACKAGES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
}


def run(*command: object) -> int:
    return subprocess.call([str(part) for part in command])


def set_up(extras: str) -> None:
    """Again only when the requirements have changed, so that later launches need no network."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print("Setting Fieldweek up. This takes a few minutes, once.", file=sys.stderr, flush=True)
    if not any(PYTHON.parent.glob("pip*")) and run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit("Python cannot make a virtual environment. On Debian or Ubuntu: sudo apt-get install python3-venv")
    if run(PYTHON, "-m", "pip", "install", "--quiet", "--constraint", CONSTRAINTS, "--editable", f"{ROOT}{extras}"):
        sys.exit("The packages could not be installed. The first launch needs the network.")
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
    if sys.version_info[:2] < (3, 11):  # noqa: UP036 (this file is what tells an older Python so)
        sys.exit("Fieldweek needs Python 3.11 or later.")
    is_test = arguments[:1] == ["test"]
    set_up("[test,lint]" if is_test else "")
    if is_test or not arguments:
        require_system_libraries(needs_display=not is_test)
    if not is_test:
        return run(PYTHON, ROOT / "main.py", *arguments)
    print("Compiling the planner.", file=sys.stderr, flush=True)
    options = arguments[1:] or [str(ROOT / "tests")]
    return run(PYTHON, "-m", "core.planners.warm_up") or run(PYTHON, "-m", "pytest", "-q", "-n", "2", *options)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
