"""Insert whatever still fits into the best plan, and keep the time while doing so."""

import time

import numpy as np

from core.engine.layout import NOWHERE, Array
from core.engine.running.parallel import ParallelSearches

SECONDS_OF_GRACE = 0.5
_FIRST_PLAN_GRACE, _FIRST_PLAN_AFTER_STOP = 1.5, 0.4
_AT_ONCE, _AT_ONCE_THOROUGHLY, _SIGN_OF_A_FULL_WEEK = 200, 10, 100


def first_fill(parallel: ParallelSearches) -> Array:
    """Into the first search's plan. Returns the tasks that there was no time to try.

    Once many have found no place, the rest look only nearby. The search and the last fill look further.
    """
    search, budget = parallel.searches[0], parallel.budget
    waiting, failed, first, give_up_at = search.unplanned_in_order(), 0, 0, np.inf
    while first < len(waiting) and not (
        first and (budget.seconds_left < -_FIRST_PLAN_GRACE or time.monotonic() > give_up_at)
    ):
        tasks = waiting[first : first + _AT_ONCE]
        search.insert(tasks, only_nearby=failed > _SIGN_OF_A_FULL_WEEK and len(waiting) > 10 * _AT_ONCE)
        failed, first = failed + int((search.state.tasks["shift"][tasks] == NOWHERE).sum()), first + _AT_ONCE
        if budget.should_stop():
            give_up_at = min(give_up_at, time.monotonic() + _FIRST_PLAN_AFTER_STOP)
        parallel.on_tick(parallel.arrays, None)
    parallel.offer(search.best())
    return waiting[first:]


def last_fill(parallel: ParallelSearches) -> None:
    """Try every position for what is still left out, for as long as that gets more in."""
    search, budget = parallel.searches[0], parallel.budget
    if parallel.has_planned_all:
        return
    search.load(parallel.best.routes)
    before = None
    while search.score.unplanned != before:
        waiting, before = search.unplanned_in_order(), search.score.unplanned
        for first in range(0, len(waiting), _AT_ONCE_THOROUGHLY):
            if budget.is_overdue(SECONDS_OF_GRACE):
                break
            search.insert(waiting[first : first + _AT_ONCE_THOROUGHLY], thoroughly=True)
    parallel.offer(search.best())
