"""Undo: a shift is copied before its first change after a mark."""

from core.engine.kernels.numba_patches import kernel
from core.engine.layout import NOWHERE, Record, SearchState


@kernel
def set_mark(state: SearchState, mark: Record) -> None:
    counters = state.counters[0]
    counters.epoch += 1
    mark.cost, mark.worst_late, mark.longest = counters.cost, counters.worst_late, counters.longest
    mark.wasted, mark.entries, mark.stops = counters.wasted, counters.entries, counters.saved_stops


@kernel
def has_room(state: SearchState) -> bool:
    """Whether every shift could be saved once more."""
    counters, shifts = state.counters[0], len(state.shifts)
    stops = len(state.tasks) + 2 * shifts
    return counters.entries + shifts <= len(state.saved_index) and counters.saved_stops + stops <= len(
        state.saved_stops
    )


@kernel
def save(state: SearchState, r: int) -> None:
    counters, shift = state.counters[0], state.shifts[r]
    if shift.saved_in == counters.epoch:
        return
    state.saved_index[counters.entries] = r
    state.saved_shifts[counters.entries] = shift
    state.saved_tours[counters.entries] = state.tours[shift.tour]
    saved, stops = state.saved_stops[counters.saved_stops :], state.stops[r]
    for i in range(shift.size + 2):
        saved[i] = stops[i]
    counters.entries += 1
    counters.saved_stops += shift.size + 2
    shift.saved_in = counters.epoch


@kernel
def index_stops(state: SearchState, r: int) -> None:
    """Tell the shift's tasks where they are."""
    for i in range(1, state.shifts[r].size + 1):
        stop = state.stops[r, i]
        task = state.tasks[stop.task]
        task.shift, task.position, task.start, task.length = r, i, stop.start, stop.length


@kernel
def roll_back(state: SearchState, mark: Record) -> None:
    counters = state.counters[0]
    while counters.entries > mark.entries:
        counters.entries -= 1
        r = state.saved_index[counters.entries]
        stops = state.stops[r]
        for i in range(1, state.shifts[r].size + 1):
            if state.tasks[stops[i].task].shift == r:
                state.tasks[stops[i].task].shift = NOWHERE
        state.shifts[r] = state.saved_shifts[counters.entries]
        state.tours[state.shifts[r].tour] = state.saved_tours[counters.entries]
        counters.saved_stops -= state.shifts[r].size + 2
        saved = state.saved_stops[counters.saved_stops :]
        for i in range(state.shifts[r].size + 2):
            stops[i] = saved[i]
        index_stops(state, r)
    counters.cost, counters.worst_late, counters.longest = mark.cost, mark.worst_late, mark.longest
    counters.wasted = mark.wasted
    counters.epoch += 1


@kernel
def commit(state: SearchState) -> None:
    """Keep all changes, and note the shifts that now differ from the best plan."""
    counters = state.counters[0]
    for n in range(counters.entries):
        r = state.saved_index[n]
        if not state.is_dirty[r]:
            state.is_dirty[r], state.dirty[counters.dirty] = True, r
            counters.dirty += 1
    counters.entries = counters.saved_stops = 0
    counters.epoch += 1
