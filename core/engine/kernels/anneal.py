"""Ruin and recreate, under simulated annealing."""

import math

from core.engine.kernels.best import count_absent, keep_if_best
from core.engine.kernels.chance import uniform
from core.engine.kernels.compiler import kernel
from core.engine.kernels.day import refresh
from core.engine.kernels.journal import commit, roll_back, set_mark
from core.engine.kernels.pool import pool_shift
from core.engine.kernels.recreate import recreate
from core.engine.kernels.recruit import release_touched
from core.engine.kernels.ruin import ruin
from core.engine.kernels.settle import find_extremes, objective, settle_after_removal
from core.engine.kernels.ties import is_missed
from core.engine.layout import BEST, CHANGE, NOW, NOWHERE, RANKS, World

_WORSE, _SLIPPED, _SAME, _SWAPPED, _BETTER = range(5)
_GLANCE_RATE = 0.95


@kernel
def _may_slip(w: World, rank: int) -> bool:
    """Where not everything fits, the search now and then gives up a visit to get to other plans."""
    behind = w.missing[NOW, rank] + w.missing[CHANGE, rank] - w.missing[BEST, rank]
    is_one = w.missing[CHANGE, rank] == 1
    return (
        rank > 0
        and w.tally[0].absent > 0
        and is_one
        and behind <= w.tally[0].most_slipped
        and uniform(w) < w.tally[0].slip
    )


@kernel
def _compare_unplanned(w: World) -> int:
    """How the iteration changed the unplanned visits, the most important first."""
    outcome = _SAME
    for rank in range(RANKS):
        w.missing[CHANGE, rank] = 0
    for t in w.handled[: w.tally[0].handled]:
        task = w.tasks[t]
        is_absent = task.shift == NOWHERE
        if is_absent and is_missed(w, t):
            return _WORSE
        if is_absent != w.was_absent[t] and t == task.first_of_visit:
            w.missing[CHANGE, task.rank] += 1 if is_absent else -1
            outcome = _SWAPPED
    for rank in range(RANKS):
        if w.missing[CHANGE, rank]:
            return _BETTER if w.missing[CHANGE, rank] < 0 else _SLIPPED if _may_slip(w, rank) else _WORSE
    return outcome


@kernel
def _mean_size(w: World) -> float:
    stops = used = 0
    for r in range(len(w.shifts)):
        stops += w.shifts[r].size
        used += w.shifts[r].size > 0
    return max(1.0, stops / max(1, used))


@kernel
def _forget_handled(w: World) -> None:
    tally = w.tally[0]
    for t in w.handled[: tally.handled]:
        w.is_handled[t] = False
    tally.handled = 0


@kernel
def _iterate(w: World, mean_size: float) -> None:
    tally = w.tally[0]
    bar = objective(w) - tally.temperature * math.log(1.0 - uniform(w))
    set_mark(w, w.marks[0])
    seeks_more = ruin(w, mean_size)
    outcome = _WORSE
    if settle_after_removal(w):
        # Unless more visits may get in, or a crew may shrink, each insertion only adds to the cost.
        tally.ceiling = math.inf if seeks_more or w.has_crews else bar
        tally.glances = w.may_glance and not (seeks_more or tally.is_guided) and uniform(w) < _GLANCE_RATE
        recreate(w)
        tally.ceiling, tally.glances = math.inf, False
        if w.has_crews:
            release_touched(w)
        if not w.has_crews or settle_after_removal(w):
            find_extremes(w)
            outcome = _compare_unplanned(w)
    _forget_handled(w)
    if outcome == _WORSE or (outcome != _BETTER and objective(w) >= bar):
        roll_back(w, w.marks[0])
        return
    if objective(w) < tally.best * (1 + tally.pool_margin) and objective(w) != w.marks[0].cost:
        tally.visit_stamp += 1
        for r in w.saved_index[: tally.entries]:
            if w.seen[r] != tally.visit_stamp:
                w.seen[r] = tally.visit_stamp
                pool_shift(w, r)
    for r in w.saved_index[: tally.entries if w.may_glance else 0]:
        refresh(w, r)
    commit(w)
    if outcome != _SAME:
        count_absent(w)
    keep_if_best(w)


@kernel
def anneal(w: World, iterations: int) -> None:
    tally, mean_size = w.tally[0], _mean_size(w)
    if not tally.movable:
        return
    for r in range(len(w.shifts) if w.may_glance else 0):
        refresh(w, r)
    for _ in range(iterations):
        _iterate(w, mean_size)
    tally.iterations += iterations
