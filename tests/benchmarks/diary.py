"""The window after two years of work: python -m tests.benchmarks.diary FOLDER [series|jobs] [WEEKS]

The care agency's sample is planned, published, told and marked as done, week after week. With `jobs`, each week's
1,200 visits are rows of their own instead of series. The projects stay in the folder, so a second run only measures.
"""

import gc
import os
import shutil
import sys
import time
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from statistics import median

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtWidgets import QApplication

from core.actions import closing, outcomes, planning, telling
from core.actions.passing import as_of
from core.engine.running.budget import SearchLimit
from core.model.diary.project import Project
from core.model.planning.series import expanded
from core.model.wanted.visit import Status
from gui.shell.window import Window
from storage.project.file import create_project
from storage.reports.itinerary.calendar import published
from tests.problems import MONDAY, at, sample


def lived(kind, weeks):
    """Yields the project on the Wednesday of its first and of its last week, with the next week planned too."""
    series = sample("care-agency")
    project = Project(series if kind == "series" else replace(series, visits=()))

    def planned(project, n):
        now, project = at(7 * n - 3, 9), project.at(MONDAY + timedelta(7 * n))
        if kind == "jobs":
            jobs = (
                replace(v, series="", slot=None) for v in expanded(series.starting(project.problem.first_day)).visits
            )
            project = replace(project, problem=project.problem.with_records(jobs))
        project = planning.plan(project, now, SearchLimit(iterations=1, threads=1)).project
        project = published(project, now).project
        return telling.tell(project, now, telling.to_tell(project.week, project.plan)).project

    project = planned(project, 0)
    for n in range(weeks):
        project = planned(project, n + 1).at(MONDAY + timedelta(7 * n))
        if n in (0, weeks - 1):
            yield n, as_of(project, at(7 * n + 2, 9))
        now = at(7 * n + 7, 6)
        project = outcomes.mark(project, now, list(project.shown.standings), Status.DONE).project
        project = closing.close(project, now, project.problem.days[-1]).project


def seconds(app, work):
    """After a pause, as between two clicks, in which the window gets its editor ready."""
    until = time.perf_counter() + 2
    while time.perf_counter() < until:
        app.processEvents()
        time.sleep(0.01)
    gc.collect()
    began = time.perf_counter()
    work()
    app.processEvents()
    return time.perf_counter() - began


def measured(app, path, week):
    window, monday = Window(lambda: at(7 * week + 2, 9)), MONDAY + timedelta(7 * week)
    window.show()
    document = window.document
    found = {"open": [seconds(app, lambda: document.open(path))]}
    days = [monday + timedelta(7), monday] * 3
    found["turn the week"] = [seconds(app, lambda day=day: document.go_to(day)) for day in days]
    found["turn, first time"] = found["turn the week"][:1]
    rows = [row for row in document.problem.visits if row.repeat or row.date == monday + timedelta(4)][:5]
    edits = (document.problem.with_records([replace(row, notes="Insulin")]) for row in rows)
    found["edit a series"] = [seconds(app, lambda: document.change_data("Edit", next(edits))) for _ in rows]
    found["mark a day done"] = []
    for day in (monday, monday + timedelta(1), monday + timedelta(2)):
        keys = [key for key, each in document.project.shown.standings.items() if each.day == day]
        found["mark a day done"].append(seconds(app, lambda keys=keys: document.do(outcomes.mark, keys, Status.DONE)))
    window.close()
    return {what: round(median(times), 2) for what, times in found.items()}


def main(folder, kind="series", weeks="104"):
    paths = {n: Path(folder, f"{kind} {n + 1}.fieldweek") for n in (0, int(weeks) - 1)}
    if not all(path.exists() for path in paths.values()):
        for n, project in lived(kind, int(weeks)):
            create_project(paths[n], project)
    app = QApplication([])
    gc.disable()  # as the window does
    for n, path in [next(iter(paths.items())), *paths.items()]:  # the first run only loads the code
        copy = Path(shutil.copy(path, path.with_stem("copy")))
        print(f"Week {n + 1}, {path.stat().st_size / 1e6:.1f} MB:", measured(app, copy, n), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
