"""What would a task add in one position? It is judged in constant time.

The judgement is hopeful. On a plain day from home to home it is also exact; elsewhere `insertion`
tries the best few for real.
"""

import math

from core.engine.kernels.chance import uniform
from core.engine.kernels.clockwork import advance, after_break
from core.engine.kernels.compiler import kernel
from core.engine.kernels.day import broken_promise
from core.engine.kernels.legs import NO_WAY_COST, leg_from, leg_to
from core.engine.kernels.riders import holders, shortage
from core.engine.kernels.stops import prepare
from core.engine.kernels.ties import bind, suits_company
from core.engine.layout import NEVER, Record, World

_NUDGE = 1e-3  # of equal places, that which takes fewer people is tried first


@kernel
def _offer(w: World, depth: int, estimate: float, r: int, position: int) -> None:
    """Keep the level's cheapest candidates in order."""
    level, candidates = w.levels[depth], w.candidates[depth]
    if estimate >= level.cutoff or uniform(w) < w.tally[0].blink:
        return
    for n in range(level.count if w.tally[0].glances else 0):  # a glance sees a position from both its sides
        if candidates[n].shift == r and candidates[n].position == position:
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
def judge(w: World, depth: int, r: int, i: int, fee: float) -> None:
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


@kernel
def aim_probe(w: World, t: int, r: int, deadline: int) -> bool:
    stop = w.probe[0]
    if not prepare(w, t, r, stop) or (stop.is_tied and not suits_company(w, t, r)):
        return False
    if stop.is_tied:
        bind(w, r, stop, True)
    stop.deadline = min(stop.deadline, deadline)
    return True


@kernel
def price_of_recruits(w: World, t: int, van: int) -> float:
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
