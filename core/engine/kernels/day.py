"""The times and the cost of one shift between two given beds."""

import math

from core.engine.kernels.clockwork import advance, after_break, arrival, before_break, latest_start, window_at
from core.engine.kernels.compiler import inlined, kernel
from core.engine.kernels.legs import clock_change, is_flown, leg_from
from core.engine.layout import ANYWHERE, BEFORE_LEG, EARLIER, HELD, NEVER, NOWHERE, World

_MOST_DELAYS = 6


@inlined
def stays_home(w: World, r: int) -> bool:
    shift, stops = w.shifts[r], w.stops[r]
    is_idle = not (shift.size or shift.is_under_way)
    return is_idle and stops[0].place == shift.home_start and stops[1].place == shift.home_end


@kernel
def connect(w: World, r: int, i: int) -> None:
    """Look up the leg that leads to a stop."""
    shift, before, stop = w.shifts[r], w.stops[r, i - 1], w.stops[r, i]
    if stays_home(w, r):
        stop.leg_seconds, stop.leg_cost = 0, 0.0
    else:
        stop.leg_seconds, stop.leg_cost = leg_from(w, shift, before.place, stop.place)


@kernel
def sweep_forward(w: World, r: int, depart: int, first_leg: int) -> int:
    """Set every stop's earliest ends. Returns the earliest arrival at the bed."""
    shift, stops = w.shifts[r], w.stops[r]
    tired, rested, busy = NEVER, depart, 0
    if shift.break_length:
        tired, rested = depart, max(depart, shift.break_from + shift.break_length)
    stops[0].tired, stops[0].rested = tired, rested
    for i in range(1, shift.size + 1):
        stop = stops[i]
        seconds = first_leg if i == 1 else stop.leg_seconds
        busy += seconds + stop.length
        advance(w, shift, stop, tired, rested, seconds)
        tired, rested, stop.busy = stop.tired, stop.rested, busy
        if min(tired, rested) >= NEVER:
            return NEVER
    last, bed = stops[shift.size], stops[shift.size + 1]
    bed.rest = EARLIER
    if not (shift.size or shift.owes_break):
        return arrival(w, shift, depart, bed.leg_seconds)
    finish = arrival(w, shift, last.rested, bed.leg_seconds)
    if last.tired < NEVER:
        unrested = arrival(w, shift, last.tired, bed.leg_seconds)
        rest_first = arrival(w, shift, after_break(shift, last.tired), bed.leg_seconds)
        if after_break(shift, unrested) < NEVER and unrested <= finish:
            finish, bed.rest = unrested, HELD  # the break falls after the day's end
        elif rest_first <= finish:
            finish, bed.rest = rest_first, BEFORE_LEG
    return finish


@kernel
def sweep_backward(w: World, r: int, finish: int, last_leg: int, keeps_promises: bool) -> int:
    """Set every stop's latest arrivals. Returns the latest departure.

    With `keeps_promises` no linked stop moves, and none becomes later than it is.
    """
    shift, stops = w.shifts[r], w.stops[r]
    bed = stops[shift.size + 1]
    bed.latest, bed.latest_tired, bed.on_time = finish, -NEVER, NEVER
    if shift.break_length:
        bed.latest_tired = min(finish, shift.break_until - shift.break_length)
    seconds = last_leg
    for i in range(shift.size, 0, -1):
        stop, after = stops[i], stops[i + 1]
        stop.on_time = after.on_time - seconds - stop.length
        if stop.is_priced and w.tasks[stop.task].may_be_late:
            stop.on_time = min(stop.on_time, max(stop.start, w.windows[window_at(w, stop, stop.start)].due))
        leaves = after.latest - seconds
        leaves_tired = max(after.latest_tired - seconds, before_break(shift, leaves))
        if keeps_promises:
            promised = (stop.start if stop.is_tied else stop.on_time) + stop.length
            leaves, leaves_tired = min(leaves, promised), min(leaves_tired, promised)
        stop.latest = stop.latest_tired = latest_start(w, shift, stop, leaves)
        if shift.break_length and not stop.holds_break:
            stop.latest_tired = max(latest_start(w, shift, stop, leaves_tired), before_break(shift, stop.latest))
        seconds = stop.leg_seconds
    stops[0].latest = stops[1].latest - seconds
    if shift.break_length and stops[0].latest < shift.break_from + shift.break_length:
        return stops[1].latest_tired - seconds
    return stops[0].latest


@kernel
def _trace_starts(w: World, r: int) -> None:
    """Walk back from the bed to learn where the break went, and so when each stop starts."""
    shift, stops = w.shifts[r], w.stops[r]
    shift.break_at, shift.break_first = 0, False
    is_rested = True
    for i in range(shift.size + 1, 0, -1):
        stop = stops[i]
        if i <= shift.size:
            stop.start = (stop.rested if is_rested else stop.tired) - stop.length
        if is_rested and stop.rest != EARLIER:
            is_rested = False
            shift.break_at, shift.break_first = 0 if stop.rest == HELD else i, stop.rest == BEFORE_LEG


@kernel
def _fit_span(w: World, r: int, most: int) -> bool:
    """Leave as early as the longest day allows."""
    shift, first_leg = w.shifts[r], w.stops[r, 1].leg_seconds
    depart = shift.travel_from
    for _ in range(_MOST_DELAYS):
        finish = sweep_forward(w, r, depart, first_leg)
        if finish > shift.travel_until:
            return False
        shift.busy = w.stops[r, shift.size].busy + w.stops[r, shift.size + 1].leg_seconds
        if finish - depart <= most:
            shift.depart, shift.finish = depart, finish
            _trace_starts(w, r)
            return True
        if shift.busy > most:
            return False
        depart = finish - most
    return False


@kernel
def _tighten(w: World, r: int) -> None:
    """Leave as late as still finishes at the same time."""
    shift, first_leg = w.shifts[r], w.stops[r, 1].leg_seconds
    depart = sweep_backward(w, r, shift.finish, w.stops[r, shift.size + 1].leg_seconds, True)
    if depart <= shift.depart:
        return
    is_same = sweep_forward(w, r, depart, first_leg) <= shift.finish
    if is_same:
        shift.depart = depart
    else:
        sweep_forward(w, r, shift.depart, first_leg)
    _trace_starts(w, r)


@kernel
def broken_promise(w: World, t: int, r: int, start: int) -> float:
    task = w.tasks[t]
    if task.liked_shift == NOWHERE:
        return 0.0
    liked = w.shifts[task.liked_shift]
    is_theirs = w.shifts[liked.unit].rides == w.shifts[r].unit if w.has_crews else task.liked_shift == r
    if liked.day != w.shifts[r].day:
        return 2 * w.rates.move
    return min(w.rates.move, abs(start - task.liked_start) * w.rates.drift) + (0.0 if is_theirs else w.rates.move)


@kernel
def _price(w: World, r: int) -> float:
    shift, stops, rates = w.shifts[r], w.stops[r], w.rates
    cost = float(stops[shift.size + 1].leg_cost)
    shift.worst_late = shift.flights = 0
    for i in range(1, shift.size + 1):
        stop = stops[i]
        cost += stop.leg_cost + stop.price
        if stop.is_priced:
            window = w.windows[window_at(w, stop, stop.start)]
            late = max(0, stop.start - window.due) if w.tasks[stop.task].may_be_late else 0
            shift.worst_late = max(shift.worst_late, late)
            cost += window.price + late * rates.late + (stop.start + stop.length) * rates.finish
            cost += broken_promise(w, stop.task, r, stop.start)
    if w.has_flights:
        for i in range(1, shift.size + 2):
            if stops[i].leg_cost > 0 and is_flown(w, shift, stops[i - 1].place, stops[i].place):
                shift.flights += 1
                flight = w.flights[w.places[stops[i - 1].place].hub, w.places[stops[i].place].hub]
                fare = flight.cost - flight.seconds * w.modes[shift.mode].cost_per_second
                cost += max(0, shift.heads - 1) * fare
    if shift.travel_until > shift.travel_paid:
        last = stops[shift.size]
        overtime = shift.finish - shift.travel_paid if last.place != stops[shift.size + 1].place else 0
        if shift.size:
            overtime = max(overtime, last.start + last.length - shift.work_paid)
        cost += max(0, overtime) * rates.overtime * max(1, shift.heads)
    cost += shift.busy * rates.busy * max(1, shift.heads)
    return cost + shift.span * (rates.span * max(1, shift.heads) + shift.span * rates.span_squared)


@kernel
def time_day(w: World, r: int) -> float:
    """Set the shift's times and return its cost, which is infinite if the day cannot be done."""
    shift, stops = w.shifts[r], w.stops[r]
    shift.is_stale = True
    first, last = stops[0].place, stops[shift.size + 1].place
    if first == ANYWHERE:
        first, last = stops[1].place, stops[shift.size].place if last == ANYWHERE else last
    clocks_gain = 0 if stays_home(w, r) else clock_change(w, shift.day, first, last)
    if not _fit_span(w, r, shift.max_span + clocks_gain):
        return math.inf
    if shift.tightens and shift.size:
        _tighten(w, r)
    shift.span = (shift.finish - shift.depart if shift.size or shift.owes_break else shift.busy) - clocks_gain
    return _price(w, r)


@kernel
def refresh(w: World, r: int) -> None:
    """Bring the bounds that `scan` reads up to date. Those who roam could sleep at the door."""
    shift = w.shifts[r]
    if not shift.is_stale:
        return
    if shift.roams or shift.tightens:
        for i in range(1, shift.size + 1):
            w.stops[r, i].deadline = NEVER
        sweep_forward(w, r, shift.travel_from, 0 if shift.roams else w.stops[r, 1].leg_seconds)
    last_leg = 0 if shift.roams else w.stops[r, shift.size + 1].leg_seconds
    sweep_backward(w, r, shift.travel_until, last_leg, False)
    stops, room = w.stops[r], NEVER if shift.roams or w.is_zoned else 0
    for i in range(shift.size + 1):
        before, after = stops[i], stops[i + 1]
        gap = after.latest - before.rested
        if shift.break_length:
            gap = max(gap, after.latest_tired - before.tired, after.latest - before.tired - shift.break_length)
        room = max(room, gap - after.leg_seconds)
    shift.is_stale, shift.room = False, room
