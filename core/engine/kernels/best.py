"""What is unplanned, and the best plan so far."""

import math

from core.engine.kernels.caps import is_any_over_cap
from core.engine.kernels.journal import index_stops
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.retiming import find_extremes, objective
from core.engine.layout import BEST, NOW, NOWHERE, RANKS, WASTED, SearchState


@kernel
def count_absent(state: SearchState) -> None:
    counters = state.counters[0]
    counters.absent = 0
    for rank in range(RANKS):
        state.missing[NOW, rank] = 0
    state.missing[NOW, WASTED] = counters.wasted
    for t in range(len(state.tasks)):
        task = state.tasks[t]
        if task.shift == NOWHERE and t == task.first_of_visit:
            state.missing[NOW, task.rank] += 1
            if not state.is_pinned[t]:
                state.absent[counters.absent] = t
                counters.absent += 1


@kernel
def keep_as_best(state: SearchState) -> None:
    """Copy the shifts that have changed since the last best."""
    counters = state.counters[0]
    for r in state.dirty[: counters.dirty]:
        shift, kept, stops = state.shifts[r], state.best.stops[r], state.stops[r]
        state.best.shifts[r] = shift
        state.best.tours[shift.tour] = state.tours[shift.tour]
        for i in range(shift.size + 2):
            kept[i] = stops[i]
        state.is_dirty[r] = False
    counters.dirty, counters.best = 0, objective(state)
    for rank in range(RANKS):
        state.missing[BEST, rank] = state.missing[NOW, rank]


@kernel
def keep_if_best(state: SearchState) -> None:
    is_better = objective(state) < state.counters[0].best - 1e-7
    for rank in range(RANKS):
        if state.missing[NOW, rank] != state.missing[BEST, rank]:
            is_better = state.missing[NOW, rank] < state.missing[BEST, rank]
            break
    if is_better and not is_any_over_cap(state):
        keep_as_best(state)


@kernel
def reindex(state: SearchState) -> None:
    """Work everything else out from a Routes that was copied in, and make it the best.

    A plan that is over a cap gets no finite cost, so that it beats none.
    """
    counters = state.counters[0]
    for t in range(len(state.tasks)):
        state.tasks[t].shift = NOWHERE
    counters.cost, counters.entries, counters.saved_stops, counters.dirty = 0.0, 0, 0, len(state.shifts)
    for r in range(len(state.shifts)):
        index_stops(state, r)
        state.shifts[r].saved_in, state.dirty[r] = -1, r
        counters.cost += state.shifts[r].cost
    counters.wasted = 0
    for n in range(len(state.tours)):
        counters.wasted += state.tours[n].wasted
        counters.cost += state.tours[n].cost + state.tours[n].rider_cost
    find_extremes(state)
    count_absent(state)
    keep_as_best(state)
    if is_any_over_cap(state):
        counters.best = math.inf
