"""Which positions are worth evaluating for a task?

Most iterations go through only the shifts that they have changed, and `scan_neighbours` at the others. The
rest go through all the shifts nearby.
"""

import math

from core.engine.kernels.caps import price_of_one_more
from core.engine.kernels.estimate import evaluate_position, prepare_probe, price_of_recruits
from core.engine.kernels.neighbour_scan import scan_neighbours, spare_twin
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.kernels.random_numbers import below
from core.engine.kernels.retiming import timed_with
from core.engine.kernels.sweeps import refresh
from core.engine.layout import BARRED, NOWHERE, SearchState

_NEIGHBOURS_SCANNED = 40
_MANY_SHIFTS, _FURTHER = 1000, 1.3


@inlined
def _next_promising_position(
    state: SearchState, r: int, i: int, place: int, hours: tuple[int, int, int], bar: float
) -> int:
    """The hot loop: skip the positions that are at the wrong time of day, or too far off."""
    shift, stops = state.shifts[r], state.stops[r]
    first_start, last_start, length = hours
    if shift.stays_away or state.is_zoned or state.tours[shift.tour].rewards:
        return i
    if not state.legs.shape[1]:  # a leg is then dear to work out, so the clock alone must tell
        for n in range(i, shift.size + 1):
            start = max(first_start, min(stops[n].end_before_break, stops[n].end_after_break))
            if start <= min(last_start, stops[n + 1].latest - length):
                return n
        return shift.size + 1
    ways_in, ways_out = state.legs_to[shift.mode, place], state.legs[shift.mode, place]
    for n in range(i, shift.size + 1):
        before, after = stops[n], stops[n + 1]
        if after.latest < first_start + length:
            continue
        if min(before.end_before_break, before.end_after_break) > last_start:
            break
        way_in, way_out = ways_in[before.place], ways_out[after.place]
        start = max(first_start, min(before.end_before_break, before.end_after_break) + way_in.seconds)
        too_late = start - min(last_start, after.latest - way_out.seconds - length)
        if max(too_late - 0.5, way_in.cost + way_out.cost - after.leg_cost - bar) < 0:
            return n
    return shift.size + 1


@kernel
def _scan_shift(state: SearchState, depth: int, r: int, deadline: int) -> None:
    level, shift = state.levels[depth], state.shifts[r]
    task, fee = state.tasks[level.task], price_of_one_more(state, shift.tour)
    first, end = state.window_ranges[task.calendar, shift.day, 0], state.window_ranges[task.calendar, shift.last_day, 1]
    if first >= end or fee == math.inf:
        return
    hours = state.windows[first].opens, state.windows[end - 1].last_start, int(task.duration * shift.pace)
    i = _next_promising_position(state, r, 0, task.place, hours, level.cutoff - fee)
    if state.has_crews and i <= shift.size:
        fee = price_of_recruits(state, level.task, shift.unit)
    if i > shift.size or fee == math.inf or not prepare_probe(state, level.task, r, deadline):
        return
    hours = max(hours[0], state.probe[0].release), min(hours[1], state.probe[0].deadline), hours[2]
    while i <= shift.size:
        evaluate_position(state, depth, r, i, fee)
        i = _next_promising_position(state, r, i + 1, task.place, hours, level.cutoff - fee)


@inlined
def _scan_once(state: SearchState, depth: int, r: int, deadline: int) -> None:
    """Scan a shift that admits the task and has not been scanned. Empty ones of a kind count as one."""
    shift, counters, task = state.shifts[r], state.counters[0], state.tasks[state.levels[depth].task]
    key = r if shift.size | shift.heads else len(state.shifts) + shift.kind
    is_full = (shift.load + task.load > shift.capacity) | (shift.size >= shift.max_stops)
    is_barred = ((state.may[task.profile, shift.employee] == BARRED) & (not state.has_crews)) | state.is_closed[r]
    if (state.seen[key] == counters.visit_stamp) | is_full | is_barred:
        return
    state.seen[key] = counters.visit_stamp
    if counters.is_guided and not state.guide[task.profile, shift.employee]:
        return
    if shift.is_stale:
        refresh(state, r)
    # A detour takes no time at best, except in a table that has shortcuts. A thorough scan allows for those.
    if task.duration * shift.pace <= shift.room + 2 or counters.is_thorough:
        _scan_shift(state, depth, r, deadline)


@kernel
def _scan_aimed(state: SearchState, depth: int, deadline: int) -> None:
    """The shift that the task is wanted in: by the scheduler, or else by a promise."""
    counters, t = state.counters[0], state.levels[depth].task
    _scan_once(
        state, depth, counters.aimed_shift if t == counters.aimed_task else state.tasks[t].promised_shift, deadline
    )


@kernel
def _scan_nearby(state: SearchState, depth: int, deadline: int) -> None:
    t = state.levels[depth].task
    for neighbour in state.neighbours[t, :_NEIGHBOURS_SCANNED]:
        if state.tasks[neighbour].shift != NOWHERE:
            first, end = timed_with(state, state.tasks[neighbour].shift)  # a trip may go on for another day
            for r in range(first, end):
                _scan_once(state, depth, r, deadline)
    for r in state.near_shifts[t]:
        if r >= 0:
            _scan_once(state, depth, spare_twin(state, r), deadline)


@inlined
def _squared_chord(state: SearchState, a: int, b: int) -> float:
    here, there = state.places[a], state.places[b]
    chord = (here.x - there.x) ** 2 + (here.y - there.y) ** 2 + (here.z - there.z) ** 2
    return chord if here.is_located and there.is_located else 0.0


@kernel
def _scan_everywhere(state: SearchState, depth: int, deadline: int) -> None:
    """Among thousands of shifts, those that start much further off than the best one so far are passed over."""
    count, level = len(state.shifts), state.levels[depth]
    if count <= _MANY_SHIFTS or state.counters[0].is_thorough:
        for r in range(count):
            _scan_once(state, depth, r, deadline)
        return
    r, place, reach = below(state, count), state.tasks[level.task].place, math.inf
    for _ in range(count):
        if _squared_chord(state, place, state.shifts[r].home_start) <= reach:
            _scan_once(state, depth, r, deadline)
            if level.count:
                best = state.shifts[state.candidates[depth, 0].shift]
                reach = _FURTHER**2 * _squared_chord(state, place, best.home_start)
        r = r + 1 if r + 1 < count else 0


@kernel
def scan(state: SearchState, depth: int, room: int, cutoff: float, deadline: int, everywhere: bool) -> None:
    """Fill a level with up to `room` candidates for its task that are estimated below `cutoff`."""
    level = state.levels[depth]
    level.count, level.next, level.room, level.cutoff = 0, 0, room, cutoff
    state.counters[0].visit_stamp += 1
    if level.task == state.counters[0].aimed_task:
        _scan_aimed(state, depth, deadline)
        return
    scans_neighbours = state.counters[0].scans_neighbours
    if everywhere or (state.scans_all and not scans_neighbours):
        _scan_everywhere(state, depth, deadline)
        return
    if state.tasks[level.task].promised_shift != NOWHERE:
        _scan_aimed(state, depth, deadline)
    if scans_neighbours:
        for r in state.saved_index[: state.counters[0].entries]:
            _scan_once(state, depth, r, deadline)
        scan_neighbours(state, depth, deadline)
    else:
        _scan_nearby(state, depth, deadline)
