"""What is unplanned, and the best plan so far."""

from core.engine.kernels.compiler import kernel
from core.engine.kernels.journal import index_stops
from core.engine.kernels.settle import find_extremes, objective
from core.engine.layout import BEST, NOW, NOWHERE, RANKS, World


@kernel
def count_absent(w: World) -> None:
    tally = w.tally[0]
    tally.absent = 0
    for rank in range(RANKS):
        w.missing[NOW, rank] = 0
    for t in range(len(w.tasks)):
        task = w.tasks[t]
        if task.shift == NOWHERE and t == task.first_of_visit:
            w.missing[NOW, task.rank] += 1
            if not w.is_pinned[t]:
                w.absent[tally.absent] = t
                tally.absent += 1


@kernel
def keep_as_best(w: World) -> None:
    """Copy the shifts that have changed since the last best."""
    tally = w.tally[0]
    for r in w.dirty[: tally.dirty]:
        shift, kept, stops = w.shifts[r], w.best.stops[r], w.stops[r]
        w.best.shifts[r] = shift
        w.best.tours[shift.tour] = w.tours[shift.tour]
        for i in range(shift.size + 2):
            kept[i] = stops[i]
        w.is_dirty[r] = False
    tally.dirty, tally.best = 0, objective(w)
    for rank in range(RANKS):
        w.missing[BEST, rank] = w.missing[NOW, rank]


@kernel
def keep_if_best(w: World) -> None:
    for rank in range(RANKS):
        if w.missing[NOW, rank] != w.missing[BEST, rank]:
            if w.missing[NOW, rank] < w.missing[BEST, rank]:
                keep_as_best(w)
            return
    if objective(w) < w.tally[0].best - 1e-7:
        keep_as_best(w)


@kernel
def reindex(w: World) -> None:
    """Work everything else out from a State that was copied in, and make it the best."""
    tally = w.tally[0]
    for t in range(len(w.tasks)):
        w.tasks[t].shift = NOWHERE
    tally.cost, tally.entries, tally.saved_stops, tally.dirty = 0.0, 0, 0, len(w.shifts)
    for r in range(len(w.shifts)):
        index_stops(w, r)
        w.shifts[r].saved_in, w.dirty[r] = -1, r
        tally.cost += w.shifts[r].cost
    for n in range(len(w.tours)):
        tally.cost += w.tours[n].cost + w.tours[n].rider_cost
    find_extremes(w)
    count_absent(w)
    keep_as_best(w)
