"""What one shift costs, once it is timed."""

import math

from core.engine.kernels.bookings import car_reward
from core.engine.kernels.legs import clock_change, is_flown
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.kernels.sweeps import stays_home
from core.engine.kernels.time_windows import (
    last_departure,
    timed_leg,
    window_at,
)
from core.engine.kernels.timetable import departures_for, transfer
from core.engine.layout import ANYWHERE, CAR_LEFT, NOWHERE, SearchState
from core.model.clock import DAY


@kernel
def broken_promise(state: SearchState, t: int, r: int, start: int) -> float:
    """The price of being off the published plan, or else off the usual time of its series."""
    task = state.tasks[t]
    if task.promised_day < 0:
        usual = state.shifts[r].day * DAY + task.usual_start
        return abs(start - usual) * state.rates.off_usual if task.usual_start >= 0 else 0.0
    if task.promised_day != state.shifts[r].day:
        return 2 * state.rates.move
    is_theirs = task.promised_shift == r
    if state.has_crews and task.promised_shift != NOWHERE:
        is_theirs = state.shifts[state.shifts[task.promised_shift].unit].rides == state.shifts[r].unit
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
def at_the_wheel(state: SearchState, r: int) -> int:
    shift, stops, seconds = state.shifts[r], state.stops[r], 0
    for i in range(1, shift.size + 2):
        a, b = stops[i - 1].place, stops[i].place
        if a == b or min(a, b) == ANYWHERE or stays_home(state, r):
            continue
        if state.has_flights and is_flown(state, shift, a, b):
            first, end = departures_for(state, shift, a, b) if shift.end_own_route else (0, 0)
            origin, destination = (
                (state.departures[first].origin, state.departures[first].destination) if first < end else (-1, -1)
            )
            seconds += transfer(state, origin, a)[0] + transfer(state, destination, b)[0]
        elif state.modes[shift.mode].is_car:
            seconds += stops[i].leg_seconds - clock_change(state, shift.day, a, b) - state.places[b].parking
    return seconds


@kernel
def price_day(state: SearchState, r: int) -> float:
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
        if stop.is_priced or (state.has_promises and state.tasks[stop.task].promised_day >= 0):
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
                    departure, a, b = state.departures[stops[i].departure], stops[i - 1].place, stops[i].place
                    cost += (
                        departure.cost
                        + transfer(state, departure.origin, a)[1]
                        + transfer(state, departure.destination, b)[1]
                    )
                    cost -= flight.cost + state.places[a].transfer_cost + state.places[b].transfer_cost
                    fare = departure.fare
                cost += max(0, shift.heads - 1) * fare
        if not shift.stays_away:
            cost += rates.rental_day if shift.flights and shift.rents_car else 0.0
            if shift.has_own_car and car_after(shift.car_hub, shift.flights, shift.first_hub, shift.last_hub) >= 0:
                if not shift.may_leave_car:
                    return math.inf
                cost += CAR_LEFT
    if shift.car >= 0:
        cost -= car_reward(state, r)
    if shift.travel_until > shift.travel_paid:
        last = stops[shift.size]
        overtime = shift.finish - shift.travel_paid if last.place != stops[shift.size + 1].place else 0
        for i in range(shift.size, 0, -1):
            if not stops[i].is_evening:
                overtime = max(overtime, stops[i].start + stops[i].length - shift.work_paid)
                break
        cost += max(0, overtime) * rates.overtime * max(1, shift.heads)
    cost += shift.busy * rates.busy * max(1.0, shift.worth)
    return cost + shift.span * (rates.span * max(1, shift.heads) + shift.span * rates.span_squared)
