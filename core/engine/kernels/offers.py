"""For the scheduler's own hand: where could one visit go, and what would each place add?"""

import math

from core.engine.kernels.best import count_absent
from core.engine.kernels.insertion import insert_range
from core.engine.kernels.journal import commit, roll_back, set_mark
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.recruit import release_touched
from core.engine.kernels.retiming import objective, retime_after_removal
from core.engine.kernels.stops import take_out
from core.engine.layout import NOWHERE, SearchState


@kernel
def remove_wanted(state: SearchState) -> bool:
    for t in state.wanted[: state.counters[0].wanted, 0]:
        if state.tasks[t].shift != NOWHERE:
            take_out(state, t)
    if state.has_crews:
        release_touched(state)
    holds = retime_after_removal(state)
    commit(state)
    count_absent(state)
    return holds


@kernel
def _place(state: SearchState, r: int) -> bool:
    """Insert the unplanned tasks of the first wanted one's bundle, with that one in shift r."""
    counters, t = state.counters[0], state.wanted[0, 0]
    counters.aimed_task, counters.aimed_shift = t, r
    fits = insert_range(state, state.tasks[t].first_of_bundle, state.tasks[t].end_of_bundle)
    counters.aimed_task = NOWHERE
    return fits


@kernel
def place_wanted(state: SearchState) -> bool:
    fits = _place(state, state.wanted[0, 1])
    commit(state)
    return fits


@kernel
def make_offers(state: SearchState) -> None:
    for r in range(len(state.shifts)):
        offer, before = state.offers[r], objective(state)
        set_mark(state, state.marks[0])
        offer.cost = math.inf
        if _place(state, r):
            offer.cost, offer.start = (
                objective(state) - before,
                state.stops[r, state.tasks[state.wanted[0, 0]].position].start,
            )
        roll_back(state, state.marks[0])
