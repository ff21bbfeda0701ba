"""Where to spend each night of a tour: at home, at the last visit, or at the next one."""

import math

from core.engine.kernels.day import connect, time_day
from core.engine.kernels.numba_patches import kernel
from core.engine.layout import Record, SearchState

HOME, BEHIND, AHEAD = range(3)
NIGHT_CHOICES = 3
_NO_PLACE = -1


@kernel
def _list_night_places(state: SearchState, tour: Record) -> None:
    """Night n is the one before the tour's day n. The first and the last are spent at home."""
    days, places = tour.end_shift - tour.first_shift, state.night_places
    first, shift = state.shifts[tour.first_shift], state.shifts[tour.end_shift - 1]
    behind, ahead = first.home_start if first.is_under_way else _NO_PLACE, _NO_PLACE
    for n in range(days + 1):
        places[n, BEHIND] = behind if 0 < n < days else _NO_PLACE
        if n < days and state.shifts[tour.first_shift + n].size:
            behind = state.stops[tour.first_shift + n, state.shifts[tour.first_shift + n].size].place
    for n in range(days, -1, -1):
        if n < days and state.shifts[tour.first_shift + n].size:
            ahead = state.stops[tour.first_shift + n, 1].place
        places[n, AHEAD] = ahead if n else _NO_PLACE
        for night in (BEHIND, AHEAD):
            is_home = places[n, night] == shift.home_start or places[n, night] == shift.home_end
            if is_home or (n and state.shifts[tour.first_shift + n - 1].sleeps_home):
                places[n, night] = _NO_PLACE


@kernel
def _set_day_ends(state: SearchState, tour: Record, n: int, before: int, after: int) -> None:
    r = tour.first_shift + n
    shift = state.shifts[r]
    state.stops[r, 0].place = shift.home_start if before == HOME else state.night_places[n, before]
    state.stops[r, shift.size + 1].place = shift.home_end if after == HOME else state.night_places[n + 1, after]
    connect(state, r, 1)
    connect(state, r, shift.size + 1)


@kernel
def _nights(state: SearchState, tour: Record, n: int, night: int) -> int:
    """The midnights between the tour's day n and its next working day, if spent away."""
    r = tour.first_shift + n
    return 0 if night == HOME else state.shifts[r + 1].day - state.shifts[r].day


@kernel
def _price_days(state: SearchState, tour: Record) -> None:
    """Price each day between each two places for the night, and the cheapest way home from each."""
    days = tour.end_shift - tour.first_shift
    for night in range(NIGHT_CHOICES):
        state.cost_to_go[days, night] = 0.0 if night == HOME else math.inf
    for n in range(days - 1, -1, -1):
        shift = state.shifts[tour.first_shift + n]
        for before in range(NIGHT_CHOICES):
            state.cost_to_go[n, before] = math.inf
            for after in range(NIGHT_CHOICES):
                option = state.day_options[n, before, after]
                option.cost = math.inf
                is_idle = not (shift.size or shift.is_under_way)
                turns_back = is_idle and (before == AHEAD != after or after == BEHIND != before)
                is_possible = before == HOME or state.night_places[n, before] != _NO_PLACE
                if turns_back or not is_possible or state.cost_to_go[n + 1, after] == math.inf:
                    continue
                if not is_idle or before != after:
                    _set_day_ends(state, tour, n, before, after)
                    option.cost = time_day(state, tour.first_shift + n)
                    option.span, option.flights = shift.span, shift.flights
                else:
                    option.cost, option.span, option.flights = 0.0, 0, 0
                option.cost += _nights(state, tour, n, after) * state.rates.night * max(1, shift.heads)
                state.cost_to_go[n, before] = min(
                    state.cost_to_go[n, before], option.cost + state.cost_to_go[n + 1, after]
                )


@kernel
def _cheapest_within_caps(state: SearchState, tour: Record) -> bool:
    """Search the choices depth first. The cost to go is exact unless a weekly cap binds."""
    days, overnights = tour.end_shift - tour.first_shift, state.overnights
    overnights[0].choice, overnights[0].cost, overnights[0].nights, overnights[0].flights, overnights[0].span = (
        HOME,
        0.0,
        0,
        0,
        0,
    )
    best, n = math.inf, 1
    overnights[1].choice = -1
    while n:
        before, night = overnights[n - 1], overnights[n]
        night.choice += 1
        if night.choice == NIGHT_CHOICES:
            n -= 1
            continue
        option = state.day_options[n - 1, before.choice, night.choice]
        night.cost = before.cost + option.cost
        if not night.cost + state.cost_to_go[n, night.choice] < best - 1e-9:
            continue
        night.nights = before.nights + _nights(state, tour, n - 1, night.choice)
        night.flights, night.span = before.flights + option.flights, before.span + option.span
        if night.nights > tour.max_nights or night.flights > tour.max_flights or night.span > tour.max_span:
            continue
        if n < days:
            n += 1
            overnights[n].choice = -1
        else:
            best = night.cost
            for night in range(days + 1):
                overnights[night].best = overnights[night].choice
    return best < math.inf


@kernel
def choose_overnights(state: SearchState, tour: Record) -> bool:
    """Set where each shift starts and ends, and leave in `overnights[n].nights` the nights away after day n."""
    _list_night_places(state, tour)
    _price_days(state, tour)
    if state.cost_to_go[0, HOME] == math.inf or not _cheapest_within_caps(state, tour):
        return False
    for n in range(tour.end_shift - tour.first_shift):
        _set_day_ends(state, tour, n, state.overnights[n].best, state.overnights[n + 1].best)
        state.overnights[n].nights = _nights(state, tour, n, state.overnights[n + 1].best)
    return True
