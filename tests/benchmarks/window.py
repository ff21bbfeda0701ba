"""How soon the window answers: python -m tests.benchmarks.window SAMPLE COPIES"""

import os
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

BEGAN = time.perf_counter()


def main(name, copies, home):
    os.environ["FIELDWEEK_HOME"] = os.environ["XDG_CONFIG_HOME"] = str(home)
    from PySide6.QtCore import QSettings
    from PySide6.QtWidgets import QApplication

    from core.actions import rounds, swaps
    from core.actions.placing import Target
    from core.actions.rearranging import Misfits, tried
    from core.model.diary.project import Project
    from gui import theme
    from gui.document import Selection
    from gui.shell.collector import Collector
    from gui.shell.window import Window
    from gui.week.drawing import Zoom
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

    def frames(pixels):
        """Over rows that have not been in view yet."""
        bar = board.verticalScrollBar()
        if bar.value() + 10 * pixels > bar.maximum():
            bar.setValue(0)
        began, count = time.perf_counter(), min(60, (bar.maximum() - bar.value()) // pixels)
        for _ in range(count):
            bar.setValue(bar.value() + pixels)
            app.processEvents()
        return count / (time.perf_counter() - began)

    def move_many(wish, shares, *where):
        """What does not fit is unplanned, so that something changes however full the week is."""
        wanted = wish(document.checked, shares, *where)
        outcome = tried(document.project, document.now, wanted, Misfits.UNPLANNED, document.checked)
        document.apply(outcome.result)
        document.select(Selection(shares=tuple(shares)))
        if wanted.placings:
            print(f"  {len(outcome.moved)} moved, {len(outcome.misfits)} did not fit")

    app = QApplication([])
    theme.apply()
    window = Window()
    window.resize(1366, 705)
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
    board = window.navigation.current.calendar
    for zoom in Zoom:
        timed(zoom.title, lambda zoom=zoom: board.zoom_to(zoom))
        print(f"  scrolling, frames a second: {frames(24):.0f} by lines, {frames(board.height()):.0f} by pages")
    for visit in list(document.checked.plan.attendance)[:400:100]:
        timed("pick up, or find a slot", lambda visit=visit: mover.pick_up(visit, document.checked.plan.team(visit)[0]))
        mover.aim(Target(*list(mover.slots)[len(mover.slots) // 2]))
        timed("drop", mover.drop)
    board.zoom_to(Zoom.STRIPS)
    start = document.undo.index()
    days, names = document.checked.problem.days, board.week.names
    for n in range(5):
        name, other, later = names[7 * n], names[7 * n + 1], days[(n + 1) % 5]
        if not (shares := rounds.day_of(document.checked, name, days[n])):
            continue
        timed(f"swap a day of {len(shares)}", partial(move_many, swaps.swapping, shares, other))
        document.undo.setIndex(start)
        for what, where, in_the_way in (
            ("give it away", [other], (other, days[n])),
            ("put it off", ["", later], (name, later)),
        ):
            move_many(rounds.unplanning, rounds.day_of(document.checked, *in_the_way))
            timed(what, partial(move_many, rounds.giving, shares, *where))
            document.undo.setIndex(start)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], int(sys.argv[2]), Path(folder))
