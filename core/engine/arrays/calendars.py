"""When each task can start. Tasks with the same dates, window and opening hours share a calendar."""

from bisect import bisect_left
from datetime import timedelta

import numpy as np

from core.engine.arrays.tasks import Task
from core.engine.layout import NEVER, Array
from core.engine.records import WINDOW
from core.model.clock import DAY, Span
from core.model.planning.commitments import Commitments
from core.model.planning.problem import Problem
from core.model.planning.spacing import gap_at, windows_clear_of
from core.model.planning.windows import Window, continued, start_windows
from core.model.wanted.visit import Visit

_ANY_TIME = -NEVER, NEVER


def _narrowed(windows: list[Window], limits: Span) -> list[Window]:
    if limits == _ANY_TIME:
        return windows
    windows = [w._replace(opens=max(w.opens, limits[0]), last_start=min(w.last_start, limits[1])) for w in windows]
    return [window for window in windows if window.opens <= window.last_start]


class Calendars:
    def __init__(self, problem: Problem, commitments: Commitments, tasks: list[Task]) -> None:
        self._problem, self._commitments = problem, commitments
        self._known: dict[object, int] = {}
        self._windows: list[tuple[int, int, int, int, float]] = []
        self._ranges: list[list[tuple[int, int]]] = []
        self._figures: list[tuple[int, int, int]] = []
        self.of_task = np.array([self._number(task) for task in tasks], int)
        is_committed = bool(commitments.start_limits or commitments.kept_at_its_site)
        self.plain_of_task = [self._number(task, is_plain=True) for task in tasks] if is_committed else self.of_task
        self.windows: Array = np.array(self._windows, WINDOW)
        self.ranges: Array = np.array(self._ranges, np.int32).reshape(-1, len(problem.days) + 1, 2)
        # The seconds in which each task may start, the first of them, and the last or -1.
        self.tightness, self.first_start, self.last_start = np.array(self._figures, int).reshape(-1, 3)[self.of_task].T

    def _number(self, task: Task, *, is_plain: bool = False) -> int:
        visit = continued(task.visit) if task.part else task.visit
        site = self._problem.site[visit.site]
        hours = site.openings, site.closed_on
        limits = _ANY_TIME if task.part or is_plain else self._commitments.start_limits.get(visit.id, _ANY_TIME)
        kept = () if is_plain else self._commitments.kept_at_its_site.get(visit.id, ())
        gap = gap_at(self._problem, site.name) if kept else 0
        key = (
            hours,
            visit.dates,
            visit.start_window,
            visit.may_be_late,
            visit.due_date,
            visit.windows,
            visit.not_on,
            limits,
            kept,
            gap,
        )
        if key not in self._known:
            self._known[key] = len(self._known)
            self._add(visit, windows_clear_of(_narrowed(start_windows(self._problem, visit), limits), kept, gap))
        return self._known[key]

    def _add(self, visit: Visit, windows: list[Window]) -> None:
        problem, first = self._problem, len(self._windows)
        for window in windows:
            price = problem.settings.due_date_cost(visit.due_date, problem.first_day + timedelta(window.day))
            self._windows.append((window.opens, window.last_start, window.closes, window.due, price))
        opens, last_starts = [w.opens for w in windows], [w.last_start for w in windows]
        self._ranges.append(
            [
                (first + bisect_left(last_starts, day * DAY), first + bisect_left(opens, (day + 1) * DAY))
                for day in range(len(problem.days) + 1)
            ]
        )
        seconds = sum(max(0, min(w.last_start, w.due) - w.opens) for w in windows if w.day < len(problem.days))
        self._figures.append((seconds, min(opens, default=0), max(last_starts, default=-1)))
