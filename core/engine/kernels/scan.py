"""Which positions are worth judging for a task?

Most iterations go through only the shifts that they have changed, and `glance` at the others. The
rest go through all the shifts nearby.
"""

import math

from core.engine.kernels.compiler import inlined, kernel
from core.engine.kernels.day import refresh
from core.engine.kernels.estimate import aim_probe, judge, price_of_recruits
from core.engine.kernels.glance import glance, spare_twin
from core.engine.kernels.settle import timed_with
from core.engine.layout import BARRED, NOWHERE, World

_NEIGHBOURS_SCANNED = 40


@inlined
def _next_worth_judging(w: World, r: int, i: int, place: int, hours: tuple[int, int, int], bar: float) -> int:
    """The hot loop: skip the positions that are at the wrong time of day, or too far off."""
    shift, stops = w.shifts[r], w.stops[r]
    first_start, last_start, length = hours
    if not w.legs.shape[1] or shift.roams or w.is_zoned:
        return i
    ways_in, ways_out = w.legs_to[shift.mode, place], w.legs[shift.mode, place]
    for n in range(i, shift.size + 1):
        before, after = stops[n], stops[n + 1]
        if after.latest < first_start + length:
            continue
        if min(before.tired, before.rested) > last_start:
            break
        way_in, way_out = ways_in[before.place], ways_out[after.place]
        start = max(first_start, min(before.tired, before.rested) + way_in.seconds)
        too_late = start - min(last_start, after.latest - way_out.seconds - length)
        if max(too_late - 0.5, way_in.cost + way_out.cost - after.leg_cost - bar) < 0:
            return n
    return shift.size + 1


@kernel
def _scan_shift(w: World, depth: int, r: int, deadline: int) -> None:
    level, shift = w.levels[depth], w.shifts[r]
    task, tour = w.tasks[level.task], w.tours[shift.tour]
    first, end = w.window_ranges[task.calendar, shift.day, 0], w.window_ranges[task.calendar, shift.last_day, 1]
    if first >= end or tour.size >= tour.max_visits:
        return
    hours = w.windows[first].opens, w.windows[end - 1].last_start, int(task.duration * shift.pace)
    fee = 0.0 if tour.size or shift.tour == w.tally[0].excused else tour.fee
    i = _next_worth_judging(w, r, 0, task.place, hours, level.cutoff - fee)
    if w.has_crews and i <= shift.size:
        fee = price_of_recruits(w, level.task, shift.unit)
    if i > shift.size or fee == math.inf or not aim_probe(w, level.task, r, deadline):
        return
    hours = max(hours[0], w.probe[0].release), min(hours[1], w.probe[0].deadline), hours[2]
    while i <= shift.size:
        judge(w, depth, r, i, fee)
        i = _next_worth_judging(w, r, i + 1, task.place, hours, level.cutoff - fee)


@inlined
def _scan_once(w: World, depth: int, r: int, deadline: int) -> None:
    """Scan a shift that admits the task and has not been scanned. Empty ones of a kind count as one."""
    shift, tally, task = w.shifts[r], w.tally[0], w.tasks[w.levels[depth].task]
    key = r if shift.size | shift.heads else len(w.shifts) + shift.kind
    is_full = (shift.load + task.load > shift.capacity) | (shift.size >= shift.max_stops)
    is_barred = ((w.may[task.profile, shift.employee] == BARRED) & (not w.has_crews)) | w.is_closed[r]
    if (w.seen[key] == tally.visit_stamp) | is_full | is_barred:
        return
    w.seen[key] = tally.visit_stamp
    if tally.is_guided and not w.guide[task.profile, shift.employee]:
        return
    if shift.is_stale:
        refresh(w, r)
    # A detour takes no time at best, except in a table that has shortcuts. A thorough scan allows for those.
    if task.duration * shift.pace <= shift.room + 2 or tally.is_thorough:
        _scan_shift(w, depth, r, deadline)


@kernel
def _scan_aimed(w: World, depth: int, deadline: int) -> None:
    """The shift that the task is wanted in: by the scheduler, or else by a promise."""
    tally, t = w.tally[0], w.levels[depth].task
    _scan_once(w, depth, tally.aimed_shift if t == tally.aimed_task else w.tasks[t].liked_shift, deadline)


@kernel
def _scan_nearby(w: World, depth: int, deadline: int) -> None:
    t = w.levels[depth].task
    for neighbour in w.neighbours[t, :_NEIGHBOURS_SCANNED]:
        if w.tasks[neighbour].shift != NOWHERE:
            first, end = timed_with(w, w.tasks[neighbour].shift)  # whoever roams may stay on for another day
            for r in range(first, end):
                _scan_once(w, depth, r, deadline)
    for r in w.near_shifts[t]:
        if r >= 0:
            _scan_once(w, depth, spare_twin(w, r), deadline)


@kernel
def scan(w: World, depth: int, room: int, cutoff: float, deadline: int, everywhere: bool) -> None:
    """Fill a level with up to `room` candidates for its task that are estimated below `cutoff`."""
    level = w.levels[depth]
    level.count, level.next, level.room, level.cutoff = 0, 0, room, cutoff
    w.tally[0].visit_stamp += 1
    if level.task == w.tally[0].aimed_task:
        _scan_aimed(w, depth, deadline)
        return
    glances = w.tally[0].glances
    if everywhere or (w.scans_all and not glances):
        for r in range(len(w.shifts)):
            _scan_once(w, depth, r, deadline)
        return
    if w.tasks[level.task].liked_shift != NOWHERE:
        _scan_aimed(w, depth, deadline)
    if glances:
        for r in w.saved_index[: w.tally[0].entries]:
            _scan_once(w, depth, r, deadline)
        glance(w, depth, deadline)
    else:
        _scan_nearby(w, depth, deadline)
