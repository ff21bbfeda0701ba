"""Look only beside the tasks that are likely to come just before or after this one, and near homes.

This is the search's hottest loop. Whether a position fits is as good as random to the processor, so
the positions are first sifted without a branch, and only those that are left are evaluated.
"""

import math

from core.engine.kernels.caps import price_of_one_more
from core.engine.kernels.estimate import evaluate_position, prepare_probe
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.layout import BARRED, NOWHERE, Record, SearchState

_HOMES = 4


@kernel
def spare_twin(state: SearchState, r: int) -> int:
    """An empty shift of r's kind, or any of them if none is."""
    kind = state.shifts[r].kind
    first = spare = state.spare[kind]
    while state.shifts[spare].size or state.is_closed[spare]:
        spare = state.shifts[spare].twin
        if spare == first:
            break
    state.spare[kind] = spare
    return spare


@inlined
def _sift(state: SearchState, task: Record, shift_or_nowhere: int, i: int, cutoff: float, count: int) -> int:
    """Note the position after stop i in `sifted[count]`. Returns 1 if it is worth keeping, else 0."""
    r = max(shift_or_nowhere, 0)
    shift, before, after = state.shifts[r], state.stops[r, i], state.stops[r, i + 1]
    way_in, way_out = (
        state.legs_to[shift.mode, task.place, before.place],
        state.legs[shift.mode, task.place, after.place],
    )
    start = max(task.first_start, min(before.end_before_break, before.end_after_break) + way_in.seconds)
    detour, noted = way_in.cost + way_out.cost - after.leg_cost, state.sifted[count]
    noted.estimate, noted.shift, noted.position = detour, r, i
    is_in_time = start <= min(task.last_start, after.latest - way_out.seconds - task.least_length)
    is_new = (shift_or_nowhere != NOWHERE) & (state.seen[r] != state.counters[0].visit_stamp)
    return int(is_in_time & is_new & (detour < cutoff) & (shift.load + task.load <= shift.capacity))


@kernel
def scan_neighbours(state: SearchState, depth: int, deadline: int) -> None:
    """Leaves out the shifts that have been scanned. The bounds of all others must be up to date."""
    level, count = state.levels[depth], 0
    t, task, cutoff = level.task, state.tasks[level.task], level.cutoff
    for n in range(state.adjacent.shape[1]):
        before, after = state.tasks[state.adjacent[t, n, 0]], state.tasks[state.adjacent[t, n, 1]]
        count += _sift(state, task, before.shift, before.position, cutoff, count)
        count += _sift(state, task, after.shift, max(after.position - 1, 0), cutoff, count)
    for near in state.near_shifts[t, :_HOMES]:
        if near >= 0:
            r = spare_twin(state, near)
            count += _sift(state, task, r, 0, cutoff, count)
            count += _sift(state, task, r, state.shifts[r].size, cutoff, count)
    for n in range(count):
        r, shift = state.sifted[n].shift, state.shifts[state.sifted[n].shift]
        if (
            state.sifted[n].estimate >= level.cutoff
            or state.may[task.profile, shift.employee] == BARRED
            or state.is_closed[r]
        ):
            continue
        fee = price_of_one_more(state, shift.tour)
        if shift.size < shift.max_stops and fee < math.inf and prepare_probe(state, t, r, deadline):
            evaluate_position(state, depth, r, state.sifted[n].position, fee)
