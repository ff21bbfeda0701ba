"""Time and price one shift between the places where it starts and ends, on its cheapest departures."""

import math

from core.engine.kernels.day_cost import at_the_wheel, price_day
from core.engine.kernels.legs import clock_change
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.promises import AS_PROMISED, NO_WAITING, PROBING, stop_waiting, wait_for_promises
from core.engine.kernels.sweeps import fit_span, stays_home, tighten
from core.engine.kernels.time_windows import (
    timed_leg,
)
from core.engine.kernels.timetable import departures_for, first_from
from core.engine.layout import ANYWHERE, NEVER, SearchState


@kernel
def _list_timetabled(state: SearchState, r: int) -> int:
    """Fill `choices` with the day's legs that need a departure. Returns how many, or -1 if one has none."""
    shift, stops, count = state.shifts[r], state.stops[r], 0
    for i in range(1, shift.size + 2):
        a, b, stops[i].departure = stops[i - 1].place, stops[i].place, -1
        first, end = (-1, -1) if stays_home(state, r) else departures_for(state, shift, a, b)
        if first < 0:
            continue
        end = first_from(state, shift, shift.travel_until + 1, first, end, a, b)
        first = first_from(state, shift, max(shift.travel_from, shift.rested_from), first, end, a, b)
        if first == end or count == len(state.choices):
            return -1
        least = math.inf
        for n in range(first, end):
            least = min(least, state.departures[n].cost)
        for earlier in range(count):
            state.choices[earlier].least_after += least
        choice = state.choices[count]
        choice.position, choice.first, choice.end, choice.least_after = i, first, end, 0.0
        count += 1
    return count


@kernel
def _time_on_cheapest_departures(state: SearchState, r: int, count: int, clocks_gain: int) -> float:
    """Depth first, the early ones first. A later departure is tried only if the fares could be lower with it."""
    shift, stops, choices = state.shifts[r], state.stops[r], state.choices
    if not fit_span(state, r, shift.max_span + clocks_gain):
        return math.inf
    best, best_spent, level, is_best_timed = math.inf, math.inf, 0, False
    stops[choices[0].position].departure = choices[0].first - 1
    while level >= 0:
        choice, stop = choices[level], stops[choices[level].position]
        stop.departure += 1
        if stop.departure == choice.end:
            stop.departure, level = -1, level - 1
            continue
        choice.spent = (choices[level - 1].spent if level else 0.0) + state.departures[stop.departure].cost
        if choice.spent + choice.least_after >= best_spent:
            continue
        is_best_timed = False
        if level + 1 < count:
            if fit_span(state, r, shift.max_span + clocks_gain):
                level += 1
                stops[choices[level].position].departure = choices[level].first - 1
            continue
        cost = _time_as_it_is(state, r, clocks_gain)
        if cost < best:
            best, best_spent, is_best_timed = cost, choice.spent, True
            for n in range(count):
                choices[n].best = stops[choices[n].position].departure
    for n in range(count if best < math.inf else 0):
        stops[choices[n].position].departure = choices[n].best
    return best if is_best_timed or best == math.inf else _time_as_it_is(state, r, clocks_gain)


@kernel
def time_day(state: SearchState, r: int) -> float:
    """Set the shift's times and return its cost, which is infinite if the day cannot be done.

    A visit waits for its promised start. Where the day cannot be done so, it starts as little earlier as it must.
    """
    waiting = AS_PROMISED if state.has_promises else NO_WAITING
    while True:
        if state.has_promises:
            wait_for_promises(state, r, waiting)
        cost = _time_at_the_earliest(state, r)
        if not state.has_promises:
            return cost
        stop_waiting(state, r)
        is_settled = cost == math.inf if waiting == PROBING else cost < math.inf
        if is_settled or waiting == NO_WAITING:
            return cost
        waiting += 1  # the next way to time it


@kernel
def _time_at_the_earliest(state: SearchState, r: int) -> float:
    shift, stops = state.shifts[r], state.stops[r]
    shift.is_stale = True
    first, last = stops[0].place, stops[shift.size + 1].place
    if first == ANYWHERE:
        first, last = stops[1].place, stops[shift.size].place if last == ANYWHERE else last
    clocks_gain = 0 if stays_home(state, r) else clock_change(state, shift.day, first, last)
    if shift.max_driving < NEVER and at_the_wheel(state, r) > shift.max_driving:
        return math.inf
    count = _list_timetabled(state, r) if state.has_timetable else 0
    if count <= 0:
        return math.inf if count else _time_as_it_is(state, r, clocks_gain)
    shift.keeps_departures = True
    cost = _time_on_cheapest_departures(state, r, count, clocks_gain)
    shift.keeps_departures = False
    return cost


@kernel
def _time_as_it_is(state: SearchState, r: int, clocks_gain: int) -> float:
    shift, stops = state.shifts[r], state.stops[r]
    if not fit_span(state, r, shift.max_span + clocks_gain):
        return math.inf
    if shift.tightens and shift.size:
        tighten(state, r)
    shift.span = (shift.finish - shift.depart if shift.size or shift.owes_break else shift.busy) - clocks_gain
    if state.is_timed and not (shift.size or shift.owes_break):
        leaves, arrives = timed_leg(state, shift, shift.depart, stops[1].leg_seconds, stops[0].place, stops[1])
        has_begun = shift.is_under_way and not shift.tightens  # so the wait for a departure is part of the day
        shift.span = arrives - (shift.depart if has_begun and arrives > leaves else leaves) - clocks_gain
    return price_day(state, r)
