"""For the scheduler's own hand: where could one visit go, and what would each place add?"""

import math

from core.engine.kernels.best import count_absent
from core.engine.kernels.compiler import kernel
from core.engine.kernels.insertion import insert_range
from core.engine.kernels.journal import commit, roll_back, set_mark
from core.engine.kernels.recruit import release_touched
from core.engine.kernels.settle import objective, settle_after_removal
from core.engine.kernels.stops import take_out
from core.engine.layout import NOWHERE, World


@kernel
def remove_wanted(w: World) -> bool:
    for t in w.wanted[: w.tally[0].wanted, 0]:
        if w.tasks[t].shift != NOWHERE:
            take_out(w, t)
    if w.has_crews:
        release_touched(w)
    holds = settle_after_removal(w)
    commit(w)
    count_absent(w)
    return holds


@kernel
def _place(w: World, r: int) -> bool:
    """Insert the unplanned tasks of the first wanted one's bundle, with that one in shift r."""
    tally, t = w.tally[0], w.wanted[0, 0]
    tally.aimed_task, tally.aimed_shift = t, r
    fits = insert_range(w, w.tasks[t].first_of_bundle, w.tasks[t].end_of_bundle)
    tally.aimed_task = NOWHERE
    return fits


@kernel
def place_wanted(w: World) -> bool:
    fits = _place(w, w.wanted[0, 1])
    commit(w)
    return fits


@kernel
def make_offers(w: World) -> None:
    for r in range(len(w.shifts)):
        offer, before = w.offers[r], objective(w)
        set_mark(w, w.marks[0])
        offer.cost = math.inf
        if _place(w, r):
            offer.cost, offer.start = objective(w) - before, w.stops[r, w.tasks[w.wanted[0, 0]].position].start
        roll_back(w, w.marks[0])
