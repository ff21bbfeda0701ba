"""Ruin and recreate, under simulated annealing."""

import math

from core.engine.kernels.best import count_absent, keep_if_best
from core.engine.kernels.journal import commit, roll_back, set_mark
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.pool import pool_shift
from core.engine.kernels.random_numbers import uniform
from core.engine.kernels.recreate import recreate
from core.engine.kernels.recruit import release_touched
from core.engine.kernels.retiming import find_extremes, objective, retime_after_removal
from core.engine.kernels.ruin import ruin
from core.engine.kernels.sweeps import refresh
from core.engine.kernels.ties import is_missed
from core.engine.layout import BEST, CHANGE, NOW, NOWHERE, RANKS, WASTED, SearchState

_WORSE, _GIVEN_UP, _SAME, _SWAPPED, _BETTER = range(5)
_NEIGHBOUR_SCAN_RATE = 0.95


@kernel
def _may_give_up(state: SearchState, rank: int) -> bool:
    """Where not everything fits, the search now and then gives up a visit to get to other plans."""
    behind = state.missing[NOW, rank] + state.missing[CHANGE, rank] - state.missing[BEST, rank]
    is_one = state.missing[CHANGE, rank] == 1
    return (
        rank > 0
        and state.counters[0].absent > 0
        and is_one
        and behind <= state.counters[0].most_given_up
        and uniform(state) < state.counters[0].give_up_rate
    )


@kernel
def _compare_unplanned(state: SearchState) -> int:
    """How the iteration changed the unplanned visits and the unused bookings, the most important first."""
    outcome = _SAME
    for rank in range(RANKS):
        state.missing[CHANGE, rank] = 0
    state.missing[CHANGE, WASTED] = state.counters[0].wasted - state.missing[NOW, WASTED]
    for t in state.handled[: state.counters[0].handled]:
        task = state.tasks[t]
        is_absent = task.shift == NOWHERE
        if is_absent and is_missed(state, t):
            return _WORSE
        if is_absent != state.was_absent[t] and t == task.first_of_visit:
            state.missing[CHANGE, task.rank] += 1 if is_absent else -1
            outcome = _SWAPPED
    for rank in range(RANKS):
        if state.missing[CHANGE, rank]:
            return _BETTER if state.missing[CHANGE, rank] < 0 else _GIVEN_UP if _may_give_up(state, rank) else _WORSE
    return outcome


@kernel
def _mean_size(state: SearchState) -> float:
    stops = used = 0
    for r in range(len(state.shifts)):
        stops += state.shifts[r].size
        used += state.shifts[r].size > 0
    return max(1.0, stops / max(1, used))


@kernel
def _forget_handled(state: SearchState) -> None:
    counters = state.counters[0]
    for t in state.handled[: counters.handled]:
        state.is_handled[t] = False
    counters.handled = 0


@kernel
def _iterate(state: SearchState, mean_size: float) -> None:
    counters = state.counters[0]
    bar = objective(state) - counters.temperature * math.log(1.0 - uniform(state))
    set_mark(state, state.marks[0])
    seeks_more = ruin(state, mean_size)
    outcome = _WORSE
    if retime_after_removal(state):
        # Unless more visits may get in, or a crew may shrink, each insertion only adds to the cost.
        counters.ceiling = math.inf if seeks_more or state.has_crews else bar
        counters.scans_neighbours = (
            state.may_scan_neighbours
            and not (seeks_more or counters.is_guided)
            and uniform(state) < _NEIGHBOUR_SCAN_RATE
        )
        recreate(state)
        counters.ceiling, counters.scans_neighbours = math.inf, False
        if state.has_crews:
            release_touched(state)
        if not state.has_crews or retime_after_removal(state):
            find_extremes(state)
            outcome = _compare_unplanned(state)
    _forget_handled(state)
    if outcome == _WORSE or (outcome != _BETTER and objective(state) >= bar):
        roll_back(state, state.marks[0])
        return
    if objective(state) < counters.best * (1 + counters.pool_margin) and objective(state) != state.marks[0].cost:
        counters.visit_stamp += 1
        for r in state.saved_index[: counters.entries]:
            if state.seen[r] != counters.visit_stamp:
                state.seen[r] = counters.visit_stamp
                pool_shift(state, r)
    for r in state.saved_index[: counters.entries if state.may_scan_neighbours else 0]:
        refresh(state, r)
    commit(state)
    if outcome != _SAME:
        count_absent(state)
    keep_if_best(state)


@kernel
def anneal(state: SearchState, iterations: int) -> None:
    counters, mean_size = state.counters[0], _mean_size(state)
    if not counters.movable:
        return
    for r in range(len(state.shifts) if state.may_scan_neighbours else 0):
        refresh(state, r)
    for _ in range(iterations):
        _iterate(state, mean_size)
    counters.iterations += iterations
