"""Insert whatever still fits into the best plan, and keep the time while doing so."""

import time

import numpy as np

from core.engine.layout import NOWHERE, Array
from core.engine.running.parallel import ParallelSearches

SECONDS_OF_GRACE = 0.5
_FIRST_PLAN_GRACE, _FIRST_PLAN_AFTER_STOP = 1.5, 0.4
_AT_ONCE, _AT_ONCE_THOROUGHLY = 200, 10
_SIGN_OF_A_FULL_WEEK, _BATCHES_NEARBY = 0.8, 10


def first_fill(parallel: ParallelSearches) -> Array:
    """Into the first search's plan. Returns the tasks that there was no time to try.

    While most of a large week find no place anywhere, the next ones look only nearby.
    """
    search, budget = parallel.searches[0], parallel.budget
    waiting, is_full, give_up_at = search.unplanned_in_order(), False, np.inf
    for batch, first in enumerate(range(0, len(waiting), _AT_ONCE)):
        if first and (budget.seconds_left < -_FIRST_PLAN_GRACE or time.monotonic() > give_up_at):
            parallel.offer(search.best())
            return waiting[first:]
        tasks, only_nearby = waiting[first : first + _AT_ONCE], is_full and batch % _BATCHES_NEARBY > 0
        search.insert(tasks, only_nearby=only_nearby)
        if not only_nearby and len(waiting) > _BATCHES_NEARBY * _AT_ONCE:
            is_full = (search.state.tasks["shift"][tasks] == NOWHERE).mean() > _SIGN_OF_A_FULL_WEEK
        if budget.should_stop():
            give_up_at = min(give_up_at, time.monotonic() + _FIRST_PLAN_AFTER_STOP)
        parallel.on_tick(parallel.arrays, None)
    parallel.offer(search.best())
    return waiting[:0]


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
