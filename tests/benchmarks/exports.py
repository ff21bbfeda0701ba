"""Export a PDF 200 times in a row from a window that is kept busy. A hang ends the run with every thread's stack.

python -m tests.benchmarks.exports
"""

import faulthandler
import os
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication

from core.model.diary.project import Project
from gui.shell.collector import Collector
from gui.shell.window import Window
from storage.project.file import create_project
from storage.reports.office.week import WeekReport
from tests.problems import planned, sample

EXPORTS = 200


def main():
    app, week = QApplication([]), planned(sample("home-care"))
    window, started = Window(), time.perf_counter()
    Collector(app)
    with tempfile.TemporaryDirectory() as folder:
        create_project(path := Path(folder, "office.fieldweek"), Project(week.problem).with_plan(week.plan))
        window.document.open(path)
        window.show()
        for n in range(EXPORTS):
            faulthandler.dump_traceback_later(60, exit=True)
            window.commands.outputs.write(WeekReport(week), pdf := Path(folder, f"{n}.pdf"))
            while window.jobs.is_busy:
                other = QObject()
                window.document.changed.connect(other.deleteLater)
                window.document.changed.disconnect(other.deleteLater)
                window.document.changed.emit()
                app.processEvents()
            assert pdf.read_bytes().startswith(b"%PDF")
        window.document.close()
    print(f"{EXPORTS} exports in {time.perf_counter() - started:.0f} s, with no hang.")


if __name__ == "__main__":
    main()
