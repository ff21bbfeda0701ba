"""Undo: a shift is copied before its first change after a mark."""

from core.engine.kernels.compiler import kernel
from core.engine.layout import NOWHERE, Record, World


@kernel
def set_mark(w: World, mark: Record) -> None:
    tally = w.tally[0]
    tally.epoch += 1
    mark.cost, mark.worst_late, mark.longest = tally.cost, tally.worst_late, tally.longest
    mark.entries, mark.stops = tally.entries, tally.saved_stops


@kernel
def has_room(w: World) -> bool:
    """Whether every shift could be saved once more."""
    tally, shifts = w.tally[0], len(w.shifts)
    stops = len(w.tasks) + 2 * shifts
    return tally.entries + shifts <= len(w.saved_index) and tally.saved_stops + stops <= len(w.saved_stops)


@kernel
def save(w: World, r: int) -> None:
    tally, shift = w.tally[0], w.shifts[r]
    if shift.saved_in == tally.epoch:
        return
    w.saved_index[tally.entries] = r
    w.saved_shifts[tally.entries] = shift
    w.saved_tours[tally.entries] = w.tours[shift.tour]
    saved, stops = w.saved_stops[tally.saved_stops :], w.stops[r]
    for i in range(shift.size + 2):
        saved[i] = stops[i]
    tally.entries += 1
    tally.saved_stops += shift.size + 2
    shift.saved_in = tally.epoch


@kernel
def index_stops(w: World, r: int) -> None:
    """Tell the shift's tasks where they are."""
    for i in range(1, w.shifts[r].size + 1):
        stop = w.stops[r, i]
        task = w.tasks[stop.task]
        task.shift, task.position, task.start, task.length = r, i, stop.start, stop.length


@kernel
def roll_back(w: World, mark: Record) -> None:
    tally = w.tally[0]
    while tally.entries > mark.entries:
        tally.entries -= 1
        r = w.saved_index[tally.entries]
        stops = w.stops[r]
        for i in range(1, w.shifts[r].size + 1):
            if w.tasks[stops[i].task].shift == r:
                w.tasks[stops[i].task].shift = NOWHERE
        w.shifts[r] = w.saved_shifts[tally.entries]
        w.tours[w.shifts[r].tour] = w.saved_tours[tally.entries]
        tally.saved_stops -= w.shifts[r].size + 2
        saved = w.saved_stops[tally.saved_stops :]
        for i in range(w.shifts[r].size + 2):
            stops[i] = saved[i]
        index_stops(w, r)
    tally.cost, tally.worst_late, tally.longest = mark.cost, mark.worst_late, mark.longest
    tally.epoch += 1


@kernel
def commit(w: World) -> None:
    """Keep all changes, and note the shifts that now differ from the best plan."""
    tally = w.tally[0]
    for n in range(tally.entries):
        r = w.saved_index[n]
        if not w.is_dirty[r]:
            w.is_dirty[r], w.dirty[tally.dirty] = True, r
            tally.dirty += 1
    tally.entries = tally.saved_stops = 0
    tally.epoch += 1
