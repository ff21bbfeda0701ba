"""Look only beside the tasks that are likely to come just before or after this one, and near homes.

This is the search's hottest loop. Whether a position fits is as good as random to the processor, so
the positions are first sifted without a branch, and only those that are left are judged.
"""

from core.engine.kernels.compiler import inlined, kernel
from core.engine.kernels.estimate import aim_probe, judge
from core.engine.layout import BARRED, NOWHERE, Record, World

_HOMES = 4


@kernel
def spare_twin(w: World, r: int) -> int:
    """An empty shift of r's kind, or any of them if none is."""
    kind = w.shifts[r].kind
    first = spare = w.spare[kind]
    while w.shifts[spare].size or w.is_closed[spare]:
        spare = w.shifts[spare].twin
        if spare == first:
            break
    w.spare[kind] = spare
    return spare


@inlined
def _sift(w: World, task: Record, shift_or_nowhere: int, i: int, cutoff: float, count: int) -> int:
    """Note the position after stop i in `sifted[count]`. Returns 1 if it is worth keeping, else 0."""
    r = max(shift_or_nowhere, 0)
    shift, before, after = w.shifts[r], w.stops[r, i], w.stops[r, i + 1]
    way_in, way_out = w.legs_to[shift.mode, task.place, before.place], w.legs[shift.mode, task.place, after.place]
    start = max(task.first_start, min(before.tired, before.rested) + way_in.seconds)
    detour, noted = way_in.cost + way_out.cost - after.leg_cost, w.sifted[count]
    noted.estimate, noted.shift, noted.position = detour, r, i
    is_in_time = start <= min(task.last_start, after.latest - way_out.seconds - task.least_length)
    is_new = (shift_or_nowhere != NOWHERE) & (w.seen[r] != w.tally[0].visit_stamp)
    return int(is_in_time & is_new & (detour < cutoff) & (shift.load + task.load <= shift.capacity))


@kernel
def glance(w: World, depth: int, deadline: int) -> None:
    """Leaves out the shifts that have been scanned. The bounds of all others must be up to date."""
    level, tally, count = w.levels[depth], w.tally[0], 0
    t, task, cutoff = level.task, w.tasks[level.task], level.cutoff
    for n in range(w.adjacent.shape[1]):
        before, after = w.tasks[w.adjacent[t, n, 0]], w.tasks[w.adjacent[t, n, 1]]
        count += _sift(w, task, before.shift, before.position, cutoff, count)
        count += _sift(w, task, after.shift, max(after.position - 1, 0), cutoff, count)
    for near in w.near_shifts[t, :_HOMES]:
        if near >= 0:
            r = spare_twin(w, near)
            count += _sift(w, task, r, 0, cutoff, count)
            count += _sift(w, task, r, w.shifts[r].size, cutoff, count)
    for n in range(count):
        r, shift = w.sifted[n].shift, w.shifts[w.sifted[n].shift]
        tour = w.tours[shift.tour]
        if w.sifted[n].estimate >= level.cutoff or w.may[task.profile, shift.employee] == BARRED or w.is_closed[r]:
            continue
        if shift.size < shift.max_stops and tour.size < tour.max_visits and aim_probe(w, t, r, deadline):
            judge(w, depth, r, w.sifted[n].position, 0.0 if tour.size or shift.tour == tally.excused else tour.fee)
