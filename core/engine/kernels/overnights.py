"""Where to spend each night of a tour: at home, at the last visit, or at the next one."""

import math

from core.engine.kernels.bookings import hotel_reward
from core.engine.kernels.day import time_day
from core.engine.kernels.day_cost import car_after
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.random_numbers import scrambled
from core.engine.kernels.sweeps import connect
from core.engine.kernels.time_windows import last_departure
from core.engine.layout import ANYWHERE, CAR_LEFT, NEVER, Record, SearchState

HOME, AHEAD, BEHIND = range(3)  # of equal choices the first is taken, and an evening's drive is kinder than a dawn's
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
            evening = state.shifts[tour.first_shift + max(0, n - 1)]
            home = shift if evening.is_under_way else evening
            is_home = places[n, night] == home.home_start or places[n, night] == home.home_end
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
def _time_option(state: SearchState, tour: Record, n: int, before: int, after: int, option: Record) -> None:
    r = tour.first_shift + n
    shift, stops = state.shifts[r], state.stops[r]
    _set_day_ends(state, tour, n, before, after)
    option.cost = time_day(state, r)
    option.span, option.flights = shift.span, shift.flights
    option.first_hub, option.last_hub, option.depart, option.finish = (
        shift.first_hub,
        shift.last_hub,
        shift.depart,
        shift.finish,
    )
    if (
        shift.rest
        and shift.size
        and shift.break_at != 1
        and shift.first_off == shift.end_off
        and option.cost < math.inf
    ):
        shift.keeps_departures = True
        just_in_time = last_departure(state, shift, stops[1].start, stops[1].leg_seconds, stops[0].place, stops[1])
        shift.keeps_departures, option.depart = (
            False,
            shift.depart if shift.is_under_way else max(shift.depart, just_in_time),
        )


@kernel
def _recall_option(state: SearchState, tour: Record, n: int, before: int, after: int, day_key: int) -> None:
    """Most of a tour's days have been timed before between the same places. Ties and crews can change their times."""
    shift, option = state.shifts[tour.first_shift + n], state.day_options[n, before, after]
    start = shift.home_start if before == HOME else state.night_places[n, before]
    end = shift.home_end if after == HOME else state.night_places[n + 1, after]
    key = scrambled(day_key + (start << 32) + end)
    slot, is_plain = key & (len(state.known_days) - 1), not (shift.tied or state.has_crews)
    if is_plain and state.known_days[slot].key == key:
        state.day_options[n, before, after] = state.known_days[slot]
        return
    _time_option(state, tour, n, before, after, option)
    if is_plain:
        option.key = key
        state.known_days[slot] = option


@kernel
def _price_days(state: SearchState, tour: Record) -> None:
    """Price each day between each two places for the night, and the cheapest way home from each."""
    days = tour.end_shift - tour.first_shift
    for night in range(NIGHT_CHOICES):
        state.cost_to_go[days, night] = 0.0 if night == HOME else math.inf
    for n in range(days - 1, -1, -1):
        shift = state.shifts[tour.first_shift + n]
        shift.rested_from, shift.finish_by, day_key = -NEVER, NEVER, scrambled(tour.first_shift + n)
        for i in range(1, shift.size + 1):
            day_key = scrambled(day_key + state.stops[tour.first_shift + n, i].task)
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
                    _recall_option(state, tour, n, before, after, day_key)
                else:
                    option.cost, option.span, option.flights, option.depart, option.finish = 0.0, 0, 0, NEVER, -NEVER
                option.night_cost = 0.0
                if after != HOME:
                    price = state.rates.night + state.places[state.night_places[n + 1, after]].dearer_night
                    price = price * _nights(state, tour, n, after) + state.rates.day_away * (before == HOME)
                    option.night_cost = price * max(1, shift.heads) - hotel_reward(
                        state, shift, state.night_places[n + 1, after]
                    )
                state.cost_to_go[n, before] = min(
                    state.cost_to_go[n, before], option.cost + option.night_cost + state.cost_to_go[n + 1, after]
                )


@kernel
def _rested(state: SearchState, tour: Record, n: int, night: int, finish: int) -> int:
    """When the day after the tour's day n may begin. The clocks may change meanwhile."""
    shift = state.shifts[tour.first_shift + n]
    if not shift.rest or tour.first_shift + n + 1 == tour.end_shift:
        return -NEVER
    following = state.shifts[tour.first_shift + n + 1]
    here = shift.home_end if night == HOME else state.night_places[n + 1, night]
    there = following.home_start if night == HOME else here
    here = state.stops[tour.first_shift + n, shift.size].place if here == ANYWHERE else here
    there = state.stops[tour.first_shift + n + 1, 1].place if there == ANYWHERE else there
    change = state.offsets[following.day, state.places[there].zone] - state.offsets[shift.day, state.places[here].zone]
    return finish + shift.rest + change


@kernel
def _may_leave_the_car(state: SearchState, tour: Record, n: int) -> bool:
    """Only if the tour's day n ends the trip that is under way."""
    for night in range(1, n + 1):
        if state.overnights[night].choice == HOME:
            return False
    return bool(state.shifts[tour.first_shift].may_leave_car)


@kernel
def _spend_day(state: SearchState, tour: Record, n: int, best: float) -> bool:
    """Add day n to the sums of the night after it. False if that cannot lead to a better tour."""
    before, night, shift = state.overnights[n], state.overnights[n + 1], state.shifts[tour.first_shift + n]
    option, to_go = state.day_options[n, before.choice, night.choice], state.cost_to_go[n + 1, night.choice]
    if option.cost == math.inf or not before.cost + option.cost + option.night_cost + to_go < best - 1e-9:
        return False
    nights, away_cost = _nights(state, tour, n, night.choice), option.night_cost
    night.nights, night.flights = before.nights + nights, before.flights + option.flights
    night.car_hub = car_after(before.car_hub, option.flights, option.first_hub, option.last_hub)
    if night.nights > tour.max_nights or night.flights > tour.max_flights:
        return False
    if night.choice == HOME and night.car_hub >= 0:
        if shift.has_own_car:
            if not _may_leave_the_car(state, tour, n):
                return False
            away_cost += CAR_LEFT
        night.car_hub = -1
    if shift.rents_car and (before.car_hub >= 0 or option.flights):
        away_cost += state.rates.rental_day * (nights if night.car_hub >= 0 else 1)
    rested = before.rested if before.rested_after != shift.day else -NEVER  # not between the shifts of one day
    if rested > option.depart or night.finish_by < NEVER:
        before.is_pressed = rested > shift.travel_from
        shift.rested_from, shift.finish_by = rested, night.finish_by
        option = state.day_options[len(state.day_options) - 1, 0, 0]  # a spare one
        _time_option(state, tour, n, before.choice, night.choice, option)
    night.cost, night.away_cost = before.cost + option.cost + away_cost, before.away_cost + away_cost
    night.span, night.finish = before.span + option.span, option.finish
    night.rested = before.rested if option.finish == -NEVER else _rested(state, tour, n, night.choice, option.finish)
    night.rested_after = before.rested_after if option.finish == -NEVER else shift.day
    night.can_hurry = state.has_timetable and option.flights > 0
    return night.cost + to_go < best - 1e-9 and night.span <= tour.max_span


@kernel
def _cheapest_within_caps(state: SearchState, tour: Record) -> bool:
    """Search the choices depth first. The cost to go is exact unless a cap, the rest or the own car binds.

    A day whose rest has held up the next is tried again, with a flight that ends it earlier.
    """
    days, overnights = tour.end_shift - tour.first_shift, state.overnights
    start = overnights[0]
    start.choice, start.nights, start.flights, start.span = HOME, 0, 0, 0
    start.cost, start.away_cost, start.rested, start.rested_after = 0.0, 0.0, -NEVER, -1
    start.car_hub = state.shifts[tour.first_shift].car_hub
    best, n = math.inf, 1
    overnights[1].choice, overnights[1].is_pressed = -1, False
    while n:
        night = overnights[n]
        if night.is_pressed and night.can_hurry:
            night.finish_by = night.finish - 1
        else:
            night.choice, night.finish_by = night.choice + 1, NEVER
        night.is_pressed = False
        if night.choice == NIGHT_CHOICES:
            n -= 1
        elif not _spend_day(state, tour, n - 1, best):
            continue
        elif n < days:
            n += 1
            overnights[n].choice, overnights[n].is_pressed = -1, False
        else:
            best, tour.away_cost = night.cost, night.away_cost
            for each in overnights[: days + 1]:
                each.best, each.best_rested, each.best_finish_by = each.choice, each.rested, each.finish_by
                each.best_rested_after = each.rested_after
    return best < math.inf


@kernel
def choose_overnights(state: SearchState, tour: Record) -> bool:
    """Set where each shift starts and ends, the limits that rest puts on it, and the tour's `away_cost`."""
    _list_night_places(state, tour)
    _price_days(state, tour)
    if state.cost_to_go[0, HOME] == math.inf or not _cheapest_within_caps(state, tour):
        return False
    for n in range(tour.end_shift - tour.first_shift):
        before, after, shift = state.overnights[n], state.overnights[n + 1], state.shifts[tour.first_shift + n]
        _set_day_ends(state, tour, n, before.best, after.best)
        is_idle = not (shift.size or shift.is_under_way) and before.best == after.best
        is_free = is_idle or before.best_rested_after == shift.day
        shift.rested_from, shift.finish_by = -NEVER if is_free else before.best_rested, after.best_finish_by
    return True
