"""Shared visits, visits that continue, and links, all as ties between tasks."""

from collections import defaultdict
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from core.engine.arrays.tasks import Task
from core.engine.layout import ANYONE, DAY_AFTER, DAY_BEFORE, NEVER, OTHER, SAME, Array
from core.engine.records import TIE
from core.model.planning.problem import Problem
from core.model.wanted.visit import Link, LinkKind


class Gap(NamedTuple):
    """Seconds from one start to another: a fixed part, and so many of each task's length."""

    fixed: int
    of_first: int = 0
    of_second: int = 0


_NO_LEAST, _NO_MOST = Gap(-NEVER), Gap(NEVER)


class Ties:
    def __init__(self, problem: Problem, tasks: list[Task]) -> None:
        self._of: dict[int, list[tuple[int, ...]]] = defaultdict(list)
        self._tasks = tasks
        for t, task in enumerate(tasks):
            if t == task.seats.start:
                for first, second in combinations(task.seats, 2):
                    self._add(first, second, Gap(0), Gap(0), OTHER)
            if task.part:
                self._add(t - len(task.seats), t, _NO_LEAST, _NO_MOST, DAY_AFTER)
        of_visit = {task.visit.id: task.of_visit for task in tasks}
        for link in problem.links:
            self._link(link, tasks[of_visit[link.first].start], tasks[of_visit[link.second].start])
        counts = np.array([len(self._of.get(t, ())) for t in range(len(tasks))], int)
        self.ends = counts.cumsum()
        self.firsts = self.ends - counts
        self.rows: Array = np.array([row for t in sorted(self._of) for row in self._of[t]], TIE)

    def _link(self, link: Link, first: Task, second: Task) -> None:
        """The first seats carry the times. The others follow, being tied to them."""
        a, b, mutual = first.seats.start, second.seats.start, link.is_mutual
        employee_rule = {True: SAME, False: OTHER, None: ANYONE}[link.same_employee]
        if link.kind is LinkKind.TOGETHER:
            self._add(a, b, Gap(0), Gap(0), employee_rule)
        elif link.kind is LinkKind.OVERLAP:
            self._add(a, b, Gap(1, of_second=-1), Gap(-1, of_first=1), employee_rule)
        else:
            from_end = int(link.kind is LinkKind.AFTER_END)
            since = first.of_visit.stop - len(first.seats) if from_end else a
            most = _NO_MOST if link.max_gap is None else Gap(link.max_gap, from_end)
            self._add(since, b, Gap(link.min_gap, from_end), most, employee_rule, is_mutual=False)
        if employee_rule == OTHER:
            for pair in list(product(first.seats, second.seats))[1:]:
                self._add(*pair, _NO_LEAST, _NO_MOST, OTHER, is_mutual=mutual)

    def _add(
        self, first: int, second: int, least: Gap, most: Gap, employee_rule: int, *, is_mutual: bool = True
    ) -> None:
        """Each of the two tasks gets the tie as it sees it."""
        onward = (least.fixed, least.of_second, least.of_first, most.fixed, most.of_second, most.of_first)
        self._of[second].append((first, *onward, employee_rule, True, is_mutual))
        backward = (-part for part in (*most, *least))
        self._of[first].append(
            (second, *backward, DAY_BEFORE if employee_rule == DAY_AFTER else employee_rule, is_mutual, True)
        )

    def latest_for_group(self, last_starts: Array, fastest_pace: float) -> Array:
        """The latest start of each task that leaves time for all that must follow it."""
        latest = last_starts.astype(int)
        for t in sorted(self._of, reverse=True):
            for other, least, of_own, of_other, *_ in self._of[t]:
                if other < t and least > -NEVER and of_own >= 0 and of_other >= 0:
                    length = int(self._tasks[other].duration * fastest_pace)
                    latest[other] = min(latest[other], latest[t] - least - of_other * length)
        return np.where(latest < last_starts, latest, NEVER)
