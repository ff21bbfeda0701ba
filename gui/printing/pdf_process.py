"""Write a PDF in another process, so that a job's thread makes no Qt object and the window stays free."""

import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from resources import FOLDER
from storage.errors import FileError
from storage.files import written_whole
from storage.formats.report import Report
from storage.formats.style import Style

_SECONDS_BETWEEN_LOOKS_AT_STOP = 0.05


class StoppedError(Exception):
    """The user pressed Stop. No file has been written."""


@dataclass(frozen=True)
class PdfProcess:
    """What the pages need to know of the window. It is gathered on the window's thread."""

    style: Style
    is_letter: bool
    font: str

    def write(self, report: Report, path: Path, should_stop: Callable[[], bool]) -> None:
        with written_whole(path) as draft:
            order = pickle.dumps(
                (report.title, report.handouts(self.style), draft.absolute(), self.is_letter, self.font)
            )
            with subprocess.Popen(
                [sys.executable, "-m", __name__],
                cwd=FOLDER.parent,
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            ) as process:
                assert process.stdin
                with suppress(OSError):  # a process that has failed to start says why below
                    process.stdin.write(order)
                while True:
                    try:
                        _, said = process.communicate(timeout=_SECONDS_BETWEEN_LOOKS_AT_STOP)
                        break
                    except subprocess.TimeoutExpired:
                        if should_stop():
                            process.kill()
                            raise StoppedError from None
            if process.returncode:
                last_line = said.decode(errors="replace").strip().rpartition("\n")[2]
                raise FileError.about(path, f"It cannot be written. {last_line}".strip())


def _main() -> None:
    from PySide6.QtGui import QFont

    from gui.printing.pages import paint_pages, start_qt, usual_layout

    title, handouts, path, is_letter, font = pickle.load(sys.stdin.buffer)
    start_qt().setFont(QFont(font))
    if not paint_pages(title, handouts, path, usual_layout(is_letter)):
        sys.exit("The disk may be full.")


if __name__ == "__main__":
    _main()
