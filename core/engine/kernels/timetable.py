"""Legs that must take a departure of the timetable, or a booked ticket."""

from core.engine.kernels.legs import is_flown
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.layout import ANYWHERE, NEVER, Record, SearchState


@kernel
def departures_for(state: SearchState, shift: Record, a: int, b: int) -> tuple[int, int]:
    """A range of `departures`, or -1, -1 for a leg that can be made at any time."""
    if a in (b, ANYWHERE) or b == ANYWHERE or not is_flown(state, shift, a, b):
        return -1, -1
    origin, destination = state.places[a].hub, state.places[b].hub
    for n in range(shift.first_ticket, shift.end_ticket):
        if state.departures[n].origin == origin and state.departures[n].destination == destination:
            return n, n + 1
    return state.routes[origin, destination, 0], state.routes[origin, destination, 1]


@inlined
def door_times(state: SearchState, shift: Record, n: int, a: int, b: int) -> tuple[int, int]:
    """When one leaves place a for departure n, and arrives at place b, each on its own clock."""
    departure, here, there = state.departures[n], state.places[a], state.places[b]
    leaves = departure.check_in - here.transfer_seconds + state.offsets[shift.day, here.zone]
    return leaves, departure.out + there.transfer_seconds + there.parking + state.offsets[shift.day, there.zone]


@kernel
def first_from(state: SearchState, shift: Record, free: int, first: int, end: int, a: int, b: int) -> int:
    """The first of a range of departures for which one need not leave before `free`."""
    while first < end:
        middle = (first + end) // 2
        if door_times(state, shift, middle, a, b)[0] < free:
            first = middle + 1
        else:
            end = middle
    return first


@kernel
def next_departure(
    state: SearchState, shift: Record, free: int, first: int, end: int, a: int, b: int
) -> tuple[int, int]:
    """The door times of the one that arrives first and is clear of time off. A later one may be quicker."""
    best_leaves, best_arrives = NEVER, NEVER
    for n in range(first_from(state, shift, free, first, end, a, b), end):
        leaves, arrives = door_times(state, shift, n, a, b)
        if leaves > shift.travel_until:
            break
        is_clear = True
        for off in range(shift.first_off, shift.end_off):
            is_clear = is_clear and not (leaves < state.time_off[off, 1] and arrives > state.time_off[off, 0])
        if is_clear and arrives < best_arrives:
            best_leaves, best_arrives = leaves, arrives
    return best_leaves, best_arrives


@kernel
def last_departure_for(state: SearchState, shift: Record, arrives: int, first: int, end: int, a: int, b: int) -> int:
    """When one leaves the door for the last departure that arrives in time."""
    for n in range(first_from(state, shift, shift.travel_until + 1, first, end, a, b) - 1, first - 1, -1):
        leaves, lands = door_times(state, shift, n, a, b)
        if lands <= arrives:
            return leaves
        if leaves < shift.travel_from:
            break
    return -NEVER
