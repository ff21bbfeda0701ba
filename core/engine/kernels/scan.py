"""Where could a task go, and what would it add? Each position is judged in constant time.

The judgement is hopeful. On a plain day from home to home it is also exact; elsewhere `insertion`
tries the best few for real.
"""

import math

from core.engine.kernels.chance import uniform
from core.engine.kernels.clockwork import advance, after_break
from core.engine.kernels.compiler import inlined, kernel
from core.engine.kernels.day import broken_promise, refresh
from core.engine.kernels.legs import NO_WAY_COST, leg_from, leg_to
from core.engine.kernels.riders import holders, shortage
from core.engine.kernels.settle import timed_with
from core.engine.kernels.stops import prepare
from core.engine.kernels.ties import bind, suits_company
from core.engine.layout import BARRED, NEVER, NOWHERE, Record, World

_NEIGHBOURS_SCANNED = 40
_NUDGE = 1e-3  # of equal places, that which takes fewer people is tried first


@kernel
def _offer(w: World, depth: int, estimate: float, r: int, position: int) -> None:
    """Keep the level's cheapest candidates in order."""
    level, candidates = w.levels[depth], w.candidates[depth]
    if estimate >= level.cutoff or uniform(w) < w.tally[0].blink:
        return
    n = min(level.count, level.room - 1)
    level.count = n + 1
    while n and candidates[n - 1].estimate > estimate:
        candidates[n] = candidates[n - 1]
        n -= 1
    candidates[n].estimate, candidates[n].shift, candidates[n].position = estimate, r, position
    if level.count == level.room:
        level.cutoff = candidates[level.count - 1].estimate


@kernel
def _overnight(w: World, shift: Record, a: int, b: int, nights: int) -> float:
    """The least cost from one day's last visit to a later day's first: by hotel or by home."""
    home = leg_from(w, shift, a, shift.home_end)[1] + leg_to(w, shift, shift.home_start, b)[1]
    return min(home, leg_from(w, shift, a, b)[1] + nights * w.rates.night)


@kernel
def _roaming_detour(w: World, r: int, i: int, place: int) -> float:
    """The extra cost at either end of a roamer's day, between the visits before and after."""
    shift = w.shifts[r]
    tour = w.tours[shift.tour]
    earlier, later = r if i else r - 1, r if i < shift.size else r + 1
    while earlier >= tour.first_shift and not w.shifts[earlier].size:
        earlier -= 1
    while later < tour.end_shift and not w.shifts[later].size:
        later += 1
    a, b, nights_before, nights_after = shift.home_start, shift.home_end, 0, 0
    if earlier >= tour.first_shift:
        a = w.stops[earlier, i if i else w.shifts[earlier].size].place
        nights_before = shift.day - w.shifts[earlier].day
    if later < tour.end_shift:
        b = w.stops[later, i + 1 if later == r else 1].place
        nights_after = w.shifts[later].day - shift.day
    cost = _overnight(w, shift, a, place, nights_before) if nights_before else leg_to(w, shift, a, place)[1]
    cost += _overnight(w, shift, place, b, nights_after) if nights_after else leg_from(w, shift, place, b)[1]
    if not tour.size:
        return cost
    if earlier < tour.first_shift or later == tour.end_shift:
        return cost - leg_from(w, shift, a, b)[1]
    return cost - _overnight(w, shift, a, b, nights_before + nights_after)


@kernel
def _least_span(w: World, r: int, i: int, stop: Record, way_in: int, way_out: int) -> int:
    """The shortest that the day could be with the stop after position i."""
    shift, before, after = w.shifts[r], w.stops[r, i], w.stops[r, i + 1]
    remaining = shift.busy - before.busy - after.leg_seconds
    finish = max(shift.finish, min(stop.tired, stop.rested) + way_out + remaining)
    latest = min(w.windows[stop.end_window - 1].last_start, after.latest - way_out - stop.length)
    depart = min(w.stops[r, 0].latest if shift.size else NEVER, latest - way_in - before.busy)
    return max(before.busy + way_in + stop.length + way_out + remaining, finish - depart)


@kernel
def _cost_of_time(w: World, r: int, i: int, stop: Record, way_in: int, way_out: int) -> float:
    """The least that lateness and the goal add, or -1 if the day would be too long."""
    shift, after, rates, tally = w.shifts[r], w.stops[r, i + 1], w.rates, w.tally[0]
    tour, end = w.tours[shift.tour], min(stop.tired, stop.rested)
    start = end - stop.length
    cost = (max(0, end + way_out - after.on_time) + max(0, start - stop.on_time)) * rates.late
    if stop.is_priced:
        window = w.windows[stop.first_window]
        late = max(0, start - window.due) if w.tasks[stop.task].may_be_late and shift.day == shift.last_day else 0
        cost += window.price + late * rates.late + max(0, late - tally.worst_late) * rates.worst_late
        cost += broken_promise(w, stop.task, r, start)
        cost += (end + (max(0, end + way_out - after.start) if i < shift.size else 0)) * rates.finish
    if shift.roams:
        return cost
    if shift.tightens or shift.max_span < NEVER:
        span = _least_span(w, r, i, stop, way_in, way_out)
        if span > shift.max_span or tour.span - shift.span + span > tour.max_span:
            return -1.0
        cost += max(0, span - shift.span) * (rates.span + (span + shift.span) * rates.span_squared)
        cost += max(0, span - tally.longest) * rates.longest
    added = max(0, way_in + stop.length + way_out - after.leg_seconds)
    return cost + added * (tour.evenness * (2.0 * tour.busy + added) + rates.busy * max(1, shift.heads))


@kernel
def _judge(w: World, depth: int, r: int, i: int, fee: float) -> None:
    """Offer the position after stop i, if the probe fits there."""
    shift, before, after, stop = w.shifts[r], w.stops[r, i], w.stops[r, i + 1], w.probe[0]
    way_in, cost_in = leg_to(w, shift, before.place, stop.place)
    way_out, cost_out = leg_from(w, shift, stop.place, after.place)
    detour = cost_in + cost_out - after.leg_cost
    if shift.roams and (i == 0 or i == shift.size):
        way_in, way_out = way_in if i else 0, way_out if i < shift.size else 0
        detour = _roaming_detour(w, r, i, stop.place)
    estimate = fee + stop.price + detour
    if estimate >= w.levels[depth].cutoff or detour > NO_WAY_COST / 2:
        return
    advance(w, shift, stop, before.tired, before.rested, way_in)
    rested = min(stop.rested, after_break(shift, stop.tired))
    if rested + way_out <= after.latest or stop.tired + way_out <= after.latest_tired:
        of_time = _cost_of_time(w, r, i, stop, way_in, way_out)
        if of_time >= 0:
            _offer(w, depth, estimate + of_time, r, i + 1)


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
        is_in_time = start <= min(last_start, after.latest - way_out.seconds - length)
        if is_in_time & (way_in.cost + way_out.cost - after.leg_cost < bar):
            return n
    return shift.size + 1


@kernel
def _aim_probe(w: World, t: int, r: int, deadline: int) -> bool:
    stop = w.probe[0]
    if not prepare(w, t, r, stop) or (stop.is_tied and not suits_company(w, t, r)):
        return False
    if stop.is_tied:
        bind(w, r, stop, True)
    stop.deadline = min(stop.deadline, deadline)
    return True


@kernel
def _price_of_recruits(w: World, t: int, van: int) -> float:
    """About what the people cost whom the van lacks for the task. Infinite if they are not free."""
    task, lacks, fee = w.tasks[t], shortage(w, t, van), math.inf
    if lacks <= 0:
        return math.inf if lacks else 0.0
    for n in range(task.first_need, task.end_need):
        column = w.needs[n].column
        missing = w.needs[n].count - holders(w, van, column)
        for p in w.free[: w.tally[0].free]:
            if missing <= 0:
                break
            person = w.shifts[p]
            if w.has[person.employee, column] and w.may_ride[w.shifts[van].hours, person.hours]:
                tour, missing = w.tours[person.tour], missing - w.has[person.employee, column]
                fee = min(fee, 0.0 if tour.rider_cost or tour.end_shift - tour.first_shift > 1 else tour.rider_fee)
        if missing > 0:
            return math.inf
    return min(lacks, 2) * (fee + _NUDGE + (w.shifts[van].busy + task.duration) * w.rates.busy)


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
        fee = _price_of_recruits(w, level.task, shift.unit)
    if i > shift.size or fee == math.inf or not _aim_probe(w, level.task, r, deadline):
        return
    hours = max(hours[0], w.probe[0].release), min(hours[1], w.probe[0].deadline), hours[2]
    while i <= shift.size:
        _judge(w, depth, r, i, fee)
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
def _spare_twin(w: World, r: int) -> int:
    """An empty shift of r's kind, or any of them if none is."""
    kind = w.shifts[r].kind
    first = spare = w.spare[kind]
    while w.shifts[spare].size or w.is_closed[spare]:
        spare = w.shifts[spare].twin
        if spare == first:
            break
    w.spare[kind] = spare
    return spare


@kernel
def scan(w: World, depth: int, room: int, cutoff: float, deadline: int, everywhere: bool) -> None:
    """Fill a level with up to `room` candidates for its task that are estimated below `cutoff`."""
    level = w.levels[depth]
    level.count, level.next, level.room, level.cutoff = 0, 0, room, cutoff
    w.tally[0].visit_stamp += 1
    if level.task == w.tally[0].aimed_task:
        _scan_aimed(w, depth, deadline)
        return
    if not (everywhere or w.scans_all):
        if w.tasks[level.task].liked_shift != NOWHERE:
            _scan_aimed(w, depth, deadline)
        for neighbour in w.neighbours[level.task, :_NEIGHBOURS_SCANNED]:
            if w.tasks[neighbour].shift != NOWHERE:
                first, end = timed_with(w, w.tasks[neighbour].shift)  # whoever roams may stay on for another day
                for r in range(first, end):
                    _scan_once(w, depth, r, deadline)
        for r in w.near_shifts[level.task]:
            if r >= 0:
                _scan_once(w, depth, _spare_twin(w, r), deadline)
        return
    for r in range(len(w.shifts)):
        _scan_once(w, depth, r, deadline)
