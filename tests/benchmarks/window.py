"""How soon the window answers: python -m tests.benchmarks.window SAMPLE COPIES"""

import os
import sys
import tempfile
import time
from pathlib import Path

BEGAN = time.perf_counter()


def main(name, copies, home):
    os.environ["FIELDWEEK_HOME"] = os.environ["XDG_CONFIG_HOME"] = str(home)
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from core.actions.placing import Target
    from core.model.diary.project import Project
    from gui import theme
    from gui.shell.collector import Collector
    from gui.shell.window import Window
    from storage.project.file import create_project

    def timed(what, act, is_over=lambda: True):
        """Also the longest that the window's thread was held up."""
        began = last = time.perf_counter()
        act()
        longest = 0
        while True:
            app.processEvents()
            longest, last = max(longest, time.perf_counter() - last), time.perf_counter()
            if is_over():
                break
            time.sleep(0.002)
        print(f"{what}: {last - began:.3f} s, longest pause {longest:.3f} s", flush=True)

    app = QApplication([])
    theme.apply()
    window = Window()
    window.show()
    Collector(app)
    app.processEvents()
    print(f"window shown: {time.perf_counter() - BEGAN:.3f} s")
    from tests.benchmarks.figures import sample, times

    create_project(home / "office.fieldweek", Project(times(sample(name), copies)))
    document, jobs, mover = window.document, window.jobs, window.mover
    timed("open", lambda: window.commands.projects.open(home / "office.fieldweek"))
    until = time.perf_counter() + 4
    timed("load the planner", jobs.prepare, lambda: time.perf_counter() > until)
    QSettings().setValue("seconds", 600)
    timed("first plan", window.commands.planning.plan.trigger, lambda: document.sketch)
    until = time.perf_counter() + 6
    timed("planning", lambda: None, lambda: time.perf_counter() > until)
    timed("stop", jobs.stop, lambda: not jobs.is_busy)
    for title in (*window.navigation.titles, "Week"):
        timed(title, lambda title=title: window.commands.show(title))
    until = time.perf_counter() + 4
    timed("a look at the week", lambda: None, lambda: time.perf_counter() > until)
    bar = window.navigation.current.calendar.verticalScrollBar()
    timed("scroll by a page", lambda: bar.setValue(bar.value() + bar.pageStep()))
    for visit in list(document.checked.plan.attendance)[:400:100]:
        timed("pick up, or find a slot", lambda visit=visit: mover.pick_up(visit, document.checked.plan.team(visit)[0]))
        mover.aim(Target(*list(mover.slots)[len(mover.slots) // 2]))
        timed("drop", mover.drop)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], int(sys.argv[2]), Path(folder))
