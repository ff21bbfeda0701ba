"""The time and the cost of a leg: core.travel's arithmetic, over arrays."""

import math

from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.layout import ANYWHERE, NO_WAY, Record, SearchState
from core.travel.estimate import EARTH_KM
from core.travel.lands import SHORT_CROSSING

NO_WAY_COST = 1e12


@kernel
def _road_leg(state: SearchState, roads: int, a: int, b: int) -> int:
    """Its index in `road_legs`, or -1. A row with every place needs no search."""
    row, point = state.road_rows[roads, a], state.road_rows[roads, b].point
    if point < 0:
        return -1
    low, high = row.first, min(row.end, row.first + point + 1)
    if low < high and state.road_legs[high - 1].point == point:
        return high - 1
    while low < high:
        middle = (low + high) // 2
        if state.road_legs[middle].point < point:
            low = middle + 1
        else:
            high = middle
    return low if low < row.end and state.road_legs[low].point == point else -1


@inlined
def _can_fly(state: SearchState, mode: Record, here: Record, there: Record) -> bool:
    return mode.may_fly and here.hub >= 0 and there.hub >= 0 and state.flights[here.hub, there.hub].seconds != NO_WAY


@kernel
def measure_leg(state: SearchState, m: int, a: int, b: int) -> tuple[int, float, bool]:
    """Seconds, cost with the fare, and whether it is flown."""
    if a in (b, ANYWHERE) or b == ANYWHERE:
        return 0, 0.0, False
    mode, here, there = state.modes[m], state.places[a], state.places[b]
    km = state.given[mode.km_table, a, b] if mode.km_table >= 0 else math.nan
    seconds = state.given[mode.seconds_table, a, b] if mode.seconds_table >= 0 else math.nan
    road = _road_leg(state, mode.roads, a, b) if mode.roads >= 0 else -1
    if road >= 0:
        seconds = state.road_legs[road].seconds if math.isnan(seconds) else seconds
        km = state.road_legs[road].km if math.isnan(km) else km
    if math.isnan(km):
        if not (here.is_located and there.is_located):
            return NO_WAY, NO_WAY_COST, False
        chord = math.sqrt((here.x - there.x) ** 2 + (here.y - there.y) ** 2 + (here.z - there.z) ** 2)
        km = 2 * EARTH_KM * math.asin(min(1.0, chord / 2)) * mode.road_factor
    crosses_the_sea = math.isnan(seconds) and here.land != there.land and min(here.land, there.land) >= 0
    if math.isnan(seconds):
        crow_km = km / mode.road_factor
        curved = min(crow_km, mode.straight_from)
        along = curved if mode.power == 1.0 else curved**mode.power
        seconds = mode.scale * (along + (crow_km - curved) * mode.slope)
    is_better_flown = crosses_the_sea and int(seconds + 0.5) > SHORT_CROSSING and _can_fly(state, mode, here, there)
    if int(seconds + 0.5) <= mode.longest_drive and not is_better_flown:
        is_unpaid = 0 < int(seconds + 0.5) <= mode.unpaid_commute and (here.is_home or there.is_home)
        cost = km * mode.cost_per_km + (seconds + there.parking) * mode.cost_per_second
        return int(seconds + 0.5) + there.parking, 0.0 if is_unpaid else cost, False
    if not _can_fly(state, mode, here, there):
        return NO_WAY, NO_WAY_COST, False
    flight = state.flights[here.hub, there.hub]
    door_to_door = here.transfer_seconds + flight.seconds + there.transfer_seconds + there.parking
    cost = here.transfer_cost + flight.cost + there.transfer_cost + there.parking * mode.cost_per_second
    return door_to_door, cost, True


@kernel
def fill_legs(state: SearchState) -> None:
    for m in range(state.legs.shape[0]):
        for a in range(state.legs.shape[1]):
            for b in range(state.legs.shape[2]):
                seconds, cost, is_flight = measure_leg(state, m, a, b)
                state.legs[m, a, b].seconds, state.legs[m, a, b].cost = seconds, cost
                if state.has_flights:
                    state.flown[m, a, b] = is_flight


@inlined
def clock_change(state: SearchState, day: int, a: int, b: int) -> int:
    """How far the clocks at b are ahead of those at a."""
    if not state.is_zoned or a == ANYWHERE or b == ANYWHERE:
        return 0
    return state.offsets[day, state.places[b].zone] - state.offsets[day, state.places[a].zone]


@inlined
def leg_from(state: SearchState, shift: Record, a: int, b: int) -> tuple[int, float]:
    """Seconds from clock to clock, and cost. Quick when `a` stays the same from call to call."""
    if state.legs.shape[1]:
        seconds, cost = state.legs[shift.mode, a, b].seconds, state.legs[shift.mode, a, b].cost
    else:
        seconds, cost, _ = measure_leg(state, shift.mode, a, b)
    return seconds + clock_change(state, shift.day, a, b), cost


@inlined
def leg_to(state: SearchState, shift: Record, a: int, b: int) -> tuple[int, float]:
    """The same leg, quick when `b` stays the same."""
    if not state.legs.shape[1]:
        return leg_from(state, shift, a, b)
    leg = state.legs_to[shift.mode, b, a]
    return leg.seconds + clock_change(state, shift.day, a, b), leg.cost


@kernel
def is_flown(state: SearchState, shift: Record, a: int, b: int) -> bool:
    return state.flown[shift.mode, a, b] if state.legs.shape[1] else measure_leg(state, shift.mode, a, b)[2]
