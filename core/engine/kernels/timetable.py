"""Legs that must take a departure of the timetable, or a booked ticket."""

from core.engine.kernels.legs import is_flown
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.layout import ANYWHERE, NEVER, NO_WAY, Record, SearchState


@kernel
def departures_for(state: SearchState, shift: Record, a: int, b: int) -> tuple[int, int]:
    """A range of `departures`, or -1, -1 for a leg that can be made at any time."""
    if a in (b, ANYWHERE) or b == ANYWHERE or not is_flown(state, shift, a, b):
        return -1, -1
    best, least = -1, NO_WAY
    for n in range(shift.first_own_route, shift.end_own_route):
        own = state.own_routes[n]
        by_road = state.transfers[own.origin, a].seconds + state.transfers[own.destination, b].seconds
        if by_road < least and (best < 0 or own.is_booked == state.own_routes[best].is_booked):
            best, least = n, by_road
    if best >= 0:
        return state.own_routes[best].first, state.own_routes[best].end
    origin, destination = state.places[a].hub, state.places[b].hub
    return state.routes[origin, destination, 0], state.routes[origin, destination, 1]


@inlined
def transfer(state: SearchState, hub: int, place: int) -> tuple[int, float]:
    """The seconds and the cost of the drive between a place and the hub of a departure."""
    if hub < 0:
        return state.places[place].transfer_seconds, state.places[place].transfer_cost
    return state.transfers[hub, place].seconds, float(state.transfers[hub, place].cost)


@inlined
def door_times(state: SearchState, shift: Record, n: int, a: int, b: int) -> tuple[int, int]:
    """When one leaves place a for departure n, and arrives at place b, each on its own clock."""
    departure, here, there = state.departures[n], state.places[a], state.places[b]
    out, back = transfer(state, departure.origin, a)[0], transfer(state, departure.destination, b)[0]
    leaves = departure.check_in - out + state.offsets[shift.day, here.zone]
    return leaves, departure.out + back + there.parking + state.offsets[shift.day, there.zone]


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
