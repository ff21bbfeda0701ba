"""The times and the cost of one shift between the places where it starts and ends."""

import math

from core.engine.kernels.legs import clock_change, is_flown, leg_from
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.kernels.time_windows import (
    advance,
    after_break,
    arrival,
    before_break,
    last_departure,
    latest_start,
    timed_leg,
    window_at,
)
from core.engine.kernels.timetable import departures_for, first_from
from core.engine.layout import ANYWHERE, BEFORE_LEG, EARLIER, HELD, NEVER, NOWHERE, SearchState
from core.model.clock import DAY

_MOST_DELAYS = 6


@inlined
def stays_home(state: SearchState, r: int) -> bool:
    shift, stops = state.shifts[r], state.stops[r]
    is_idle = not (shift.size or shift.is_under_way)
    return is_idle and stops[0].place == shift.home_start and stops[1].place == shift.home_end


@kernel
def connect(state: SearchState, r: int, i: int) -> None:
    """Look up the leg that leads to a stop."""
    shift, before, stop = state.shifts[r], state.stops[r, i - 1], state.stops[r, i]
    if stays_home(state, r):
        stop.leg_seconds, stop.leg_cost = 0, 0.0
    else:
        stop.leg_seconds, stop.leg_cost = leg_from(state, shift, before.place, stop.place)


@kernel
def sweep_forward(state: SearchState, r: int, depart: int, skips_first_leg: bool) -> int:
    """Set every stop's earliest ends. Returns the earliest arrival at the day's end."""
    shift, stops = state.shifts[r], state.stops[r]
    end_before_break, end_after_break, busy = NEVER, depart, 0
    if shift.break_length:
        end_before_break, end_after_break = depart, max(depart, shift.break_from + shift.break_length)
    stops[0].end_before_break, stops[0].end_after_break = end_before_break, end_after_break
    for i in range(1, shift.size + 1):
        stop = stops[i]
        seconds, origin = (0, stop.place) if skips_first_leg and i == 1 else (stop.leg_seconds, stops[i - 1].place)
        busy += seconds + stop.length
        advance(state, shift, stop, end_before_break, end_after_break, seconds, origin)
        end_before_break, end_after_break, stop.busy = stop.end_before_break, stop.end_after_break, busy
        if min(end_before_break, end_after_break) >= NEVER:
            return NEVER
    last, day_end = stops[shift.size], stops[shift.size + 1]
    day_end.rest = EARLIER
    if not (shift.size or shift.owes_break):
        return arrival(state, shift, depart, day_end.leg_seconds, last.place, day_end)
    finish = arrival(state, shift, last.end_after_break, day_end.leg_seconds, last.place, day_end)
    if last.end_before_break < NEVER:
        arrival_before_break = arrival(state, shift, last.end_before_break, day_end.leg_seconds, last.place, day_end)
        by_break_first = arrival(
            state, shift, after_break(shift, last.end_before_break), day_end.leg_seconds, last.place, day_end
        )
        if after_break(shift, arrival_before_break) < NEVER and arrival_before_break <= finish:
            finish, day_end.rest = arrival_before_break, HELD  # the break falls after the day's end
        elif by_break_first <= finish:
            finish, day_end.rest = by_break_first, BEFORE_LEG
    return finish


@kernel
def sweep_backward(state: SearchState, r: int, finish: int, skips_last_leg: bool, keeps_promises: bool) -> int:
    """Set every stop's latest arrivals. Returns the latest departure.

    With `keeps_promises` no linked stop moves, and none becomes later than it is.
    """
    shift, stops = state.shifts[r], state.stops[r]
    day_end = stops[shift.size + 1]
    day_end.latest, day_end.latest_before_break, day_end.on_time = finish, -NEVER, NEVER
    if shift.break_length:
        day_end.latest_before_break = min(finish, shift.break_until - shift.break_length)
    seconds = 0 if skips_last_leg else day_end.leg_seconds
    for i in range(shift.size, 0, -1):
        stop, after = stops[i], stops[i + 1]
        origin = after.place if skips_last_leg and i == shift.size else stop.place
        stop.on_time = after.on_time - seconds - stop.length
        if stop.is_priced and state.tasks[stop.task].may_be_late:
            stop.on_time = min(stop.on_time, max(stop.start, state.windows[window_at(state, stop, stop.start)].due))
        leaves = last_departure(state, shift, after.latest, seconds, origin, after)
        leaves_before_break = leaves
        if shift.break_length:
            leaves_before_break = max(
                last_departure(state, shift, after.latest_before_break, seconds, origin, after),
                before_break(shift, leaves),
            )
        if keeps_promises:
            promised = (stop.start if stop.is_tied else stop.on_time) + stop.length
            leaves, leaves_before_break = min(leaves, promised), min(leaves_before_break, promised)
        stop.latest = stop.latest_before_break = latest_start(state, shift, stop, leaves)
        if shift.break_length and not stop.holds_break:
            stop.latest_before_break = max(
                latest_start(state, shift, stop, leaves_before_break), before_break(shift, stop.latest)
            )
        seconds = stop.leg_seconds
    stops[0].latest = last_departure(state, shift, stops[1].latest, seconds, stops[0].place, stops[1])
    if shift.break_length and stops[0].latest < shift.break_from + shift.break_length:
        return last_departure(state, shift, stops[1].latest_before_break, seconds, stops[0].place, stops[1])
    return stops[0].latest


@kernel
def _trace_starts(state: SearchState, r: int) -> None:
    """Walk back from the day's end to learn where the break went, and so when each stop starts."""
    shift, stops = state.shifts[r], state.stops[r]
    shift.break_at, shift.break_first = 0, False
    is_after_break = True
    for i in range(shift.size + 1, 0, -1):
        stop = stops[i]
        if i <= shift.size:
            stop.start = (stop.end_after_break if is_after_break else stop.end_before_break) - stop.length
        if is_after_break and stop.rest != EARLIER:
            is_after_break = False
            shift.break_at, shift.break_first = 0 if stop.rest == HELD else i, stop.rest == BEFORE_LEG


@kernel
def _fit_span(state: SearchState, r: int, most: int) -> bool:
    """Leave as early as the longest day allows."""
    shift = state.shifts[r]
    depart, until = max(shift.travel_from, shift.rested_from), min(shift.travel_until, shift.finish_by)
    for _ in range(_MOST_DELAYS * (1 + state.is_timed)):
        finish = sweep_forward(state, r, depart, False)
        if finish > until:
            return False
        shift.busy = state.stops[r, shift.size].busy + state.stops[r, shift.size + 1].leg_seconds
        if finish - depart <= most:
            shift.depart, shift.finish = depart, finish
            _trace_starts(state, r)
            return True
        if shift.busy > most:
            return False
        depart = finish - most
    return False


@kernel
def _tighten(state: SearchState, r: int) -> None:
    """Leave as late as still finishes at the same time."""
    shift = state.shifts[r]
    depart = sweep_backward(state, r, shift.finish, False, True)
    if depart <= shift.depart:
        return
    is_same = sweep_forward(state, r, depart, False) <= shift.finish
    if is_same:
        shift.depart = depart
    else:
        sweep_forward(state, r, shift.depart, False)
    _trace_starts(state, r)


@kernel
def broken_promise(state: SearchState, t: int, r: int, start: int) -> float:
    """The price of being off the published plan, or else off the usual time of its series."""
    task = state.tasks[t]
    if task.promised_shift == NOWHERE:
        usual = state.shifts[r].day * DAY + task.usual_start
        return abs(start - usual) * state.rates.off_usual if task.usual_start >= 0 else 0.0
    liked = state.shifts[task.promised_shift]
    is_theirs = state.shifts[liked.unit].rides == state.shifts[r].unit if state.has_crews else task.promised_shift == r
    if liked.day != state.shifts[r].day:
        return 2 * state.rates.move
    return min(state.rates.move, abs(start - task.promised_start) * state.rates.drift) + (
        0.0 if is_theirs else state.rates.move
    )


@kernel
def _cost_of_delays(state: SearchState, r: int) -> float:
    """Of traffic, for legs that are driven when `core.engine.readout` lays them: the first just in time."""
    shift, stops, seconds = state.shifts[r], state.stops[r], 0
    for i in range(1, shift.size + 2):
        before, stop = stops[i - 1], stops[i]
        free = before.start + before.length if i > 1 else shift.depart
        if i == 1 and shift.size and not shift.is_under_way:
            free = last_departure(state, shift, stop.start, stop.leg_seconds, before.place, stop)
        elif shift.break_at == i and shift.break_first:
            free = max(free, shift.break_from) + shift.break_length
        leaves, arrives = timed_leg(state, shift, free, stop.leg_seconds, before.place, stop)
        is_driven = stop.leg_cost > 0 and not (state.has_timetable and stop.departure >= 0)
        seconds += arrives - leaves - stop.leg_seconds if is_driven else 0
    return seconds * state.modes[shift.mode].cost_per_second


@inlined
def car_after(car_hub: int, flights: int, first_hub: int, last_hub: int) -> int:
    """The hub where the own car stands after a day, or -1 if it is with its owner."""
    if not flights:
        return car_hub
    hub = first_hub if car_hub < 0 else car_hub
    return -1 if hub == last_hub else hub


@kernel
def _at_the_wheel(state: SearchState, r: int) -> int:
    shift, stops, seconds = state.shifts[r], state.stops[r], 0
    for i in range(1, shift.size + 2):
        a, b = stops[i - 1].place, stops[i].place
        if a == b or min(a, b) == ANYWHERE or stays_home(state, r):
            continue
        if state.has_flights and is_flown(state, shift, a, b):
            seconds += state.places[a].transfer_seconds + state.places[b].transfer_seconds
        elif state.modes[shift.mode].is_car:
            seconds += stops[i].leg_seconds - clock_change(state, shift.day, a, b) - state.places[b].parking
    return seconds


@kernel
def _price(state: SearchState, r: int) -> float:
    shift, stops, rates = state.shifts[r], state.stops[r], state.rates
    cost = float(stops[shift.size + 1].leg_cost)
    shift.worst_late = shift.flights = 0
    for i in range(1, shift.size + 1):
        stop = stops[i]
        cost += stop.leg_cost + stop.price
        if stop.is_priced:
            window = state.windows[window_at(state, stop, stop.start)]
            late = max(0, stop.start - window.due) if state.tasks[stop.task].may_be_late else 0
            shift.worst_late = max(shift.worst_late, late)
            cost += window.price + late * rates.late + (stop.start + stop.length) * rates.finish
            cost += broken_promise(state, stop.task, r, stop.start)
    if len(state.traffic) and not stays_home(state, r):
        cost += _cost_of_delays(state, r)
    if state.has_flights:
        for i in range(1, shift.size + 2):
            if stops[i].leg_cost > 0 and is_flown(state, shift, stops[i - 1].place, stops[i].place):
                shift.first_hub = shift.first_hub if shift.flights else state.places[stops[i - 1].place].hub
                shift.last_hub = state.places[stops[i].place].hub
                shift.flights += 1
                flight = state.flights[state.places[stops[i - 1].place].hub, state.places[stops[i].place].hub]
                fare = flight.cost - flight.seconds * state.modes[shift.mode].cost_per_second
                if state.has_timetable and stops[i].departure >= 0:
                    cost += state.departures[stops[i].departure].cost - flight.cost
                    fare = state.departures[stops[i].departure].fare
                cost += max(0, shift.heads - 1) * fare
        if not shift.stays_away:
            cost += rates.rental_day if shift.flights and shift.rents_car else 0.0
            if shift.has_own_car and car_after(shift.car_hub, shift.flights, shift.first_hub, shift.last_hub) >= 0:
                return math.inf
    if shift.travel_until > shift.travel_paid:
        last = stops[shift.size]
        overtime = shift.finish - shift.travel_paid if last.place != stops[shift.size + 1].place else 0
        if shift.size:
            overtime = max(overtime, last.start + last.length - shift.work_paid)
        cost += max(0, overtime) * rates.overtime * max(1, shift.heads)
    cost += shift.busy * rates.busy * max(1, shift.heads)
    return cost + shift.span * (rates.span * max(1, shift.heads) + shift.span * rates.span_squared)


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
    if not _fit_span(state, r, shift.max_span + clocks_gain):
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
            if _fit_span(state, r, shift.max_span + clocks_gain):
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
    """Set the shift's times and return its cost, which is infinite if the day cannot be done."""
    shift, stops = state.shifts[r], state.stops[r]
    shift.is_stale = True
    first, last = stops[0].place, stops[shift.size + 1].place
    if first == ANYWHERE:
        first, last = stops[1].place, stops[shift.size].place if last == ANYWHERE else last
    clocks_gain = 0 if stays_home(state, r) else clock_change(state, shift.day, first, last)
    if shift.max_driving < NEVER and _at_the_wheel(state, r) > shift.max_driving:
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
    if not _fit_span(state, r, shift.max_span + clocks_gain):
        return math.inf
    if shift.tightens and shift.size:
        _tighten(state, r)
    shift.span = (shift.finish - shift.depart if shift.size or shift.owes_break else shift.busy) - clocks_gain
    if state.is_timed and not (shift.size or shift.owes_break):
        leaves, arrives = timed_leg(state, shift, shift.depart, stops[1].leg_seconds, stops[0].place, stops[1])
        shift.span = arrives - leaves - clocks_gain
    return _price(state, r)


@kernel
def refresh(state: SearchState, r: int) -> None:
    """Bring the bounds that `scan` reads up to date. Those who stay away could sleep at the door."""
    shift = state.shifts[r]
    if not shift.is_stale:
        return
    if shift.stays_away or shift.tightens or state.has_timetable:
        for i in range(1, shift.size + 1):
            state.stops[r, i].deadline = NEVER
        sweep_forward(state, r, shift.travel_from, shift.stays_away)
    sweep_backward(state, r, shift.travel_until, shift.stays_away, False)
    stops, room = state.stops[r], NEVER if shift.stays_away or state.is_zoned else 0
    for i in range(shift.size + 1):
        before, after = stops[i], stops[i + 1]
        gap = after.latest - before.end_after_break
        if shift.break_length:
            gap = max(
                gap,
                after.latest_before_break - before.end_before_break,
                after.latest - before.end_before_break - shift.break_length,
            )
        room = max(room, gap - after.leg_seconds)
    shift.is_stale, shift.room = False, room
