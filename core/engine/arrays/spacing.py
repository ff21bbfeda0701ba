"""For each task at a site with a gap, the other tasks there that could come too close to it."""

from collections import defaultdict

import numpy as np

from core.engine.arrays.tasks import Task
from core.engine.layout import Array
from core.model.planning.commitments import Commitments
from core.model.planning.problem import Problem
from core.model.planning.spacing import gaps_of, occasions


def add_spacing(problem: Problem, commitments: Commitments, tasks: list[Task], rows: Array) -> Array:
    """Sets each task's gap and its range of the list that is returned. Its first and last start must be in `rows`."""
    gaps, at_site = gaps_of(problem), defaultdict(list)
    for t, task in enumerate(tasks if gaps else ()):
        if task.visit.site in gaps and task.visit.id not in commitments.immovable:
            at_site[task.visit.site].append(t)
    if not at_site:
        return np.zeros(0, np.int32)
    occasion, found, count = {**occasions(problem), **commitments.occasions}, [], 0
    for site, numbers in at_site.items():
        own = np.array(numbers, np.int32)
        names = np.array([occasion.get(tasks[t].visit.id, tasks[t].visit.id) for t in numbers])
        first, clear = rows["first_start"][own], rows["last_start"][own] + _longest(problem, rows[own]) + gaps[site]
        for n, t in enumerate(numbers):
            found.append(own[(first < clear[n]) & (first[n] < clear) & (names != names[n])])
            rows["gap"][t], rows["first_apart"][t], rows["end_apart"][t] = gaps[site], count, count + len(found[-1])
            count += len(found[-1])
    return np.concatenate(found)


def _longest(problem: Problem, rows: Array) -> Array:
    """The most that each task could take: at the slowest pace, with a break in it, and with a crew that is short."""
    pace = max((employee.pace for employee in problem.employees), default=1.0)
    pause = max((employee.break_length for employee in problem.employees), default=0)
    extra = rows["full_crew"] * problem.settings.extra_time_per_missing_person * problem.settings.crews
    return np.asarray(np.ceil(rows["duration"] * pace).astype(int) + pause + extra)
