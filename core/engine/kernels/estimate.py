"""What would a task add in one position? It is estimated in constant time.

The estimate is never too high. On a plain day from home to home it is also exact; elsewhere `insertion`
tries the best few for real.
"""

import math

from core.engine.kernels.bookings import rewards_to_win
from core.engine.kernels.day_cost import broken_promise
from core.engine.kernels.legs import NO_WAY_COST, leg_from, leg_to
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.kernels.random_numbers import uniform
from core.engine.kernels.riders import holders, shortage
from core.engine.kernels.series import is_new_face
from core.engine.kernels.spacing import bounds, turn_after
from core.engine.kernels.stops import prepare
from core.engine.kernels.ties import bind, suits_tied_tasks
from core.engine.kernels.time_windows import advance, after_break, last_departure
from core.engine.layout import NEVER, Record, SearchState

_NUDGE = 1e-3  # of equal places, that which takes fewer people is tried first
_PER_SECOND_DISTURBED = 1e-9  # of equal turns at a site, that which holds the least up is tried first


@kernel
def _offer(state: SearchState, depth: int, estimate: float, r: int, position: int, turn: int) -> None:
    """Keep the level's cheapest candidates in order."""
    level, candidates = state.levels[depth], state.candidates[depth]
    counters = state.counters[0]
    if (
        estimate >= level.cutoff
        or counters.barred_first <= r < counters.barred_end
        or uniform(state) < counters.skip_rate
    ):
        return
    # The neighbour scan sees a position from both its sides, and each of a team leads to the same turn.
    for n in range(level.count if counters.scans_neighbours | state.probe[0].is_spaced else 0):
        if candidates[n].shift == r and candidates[n].position == position and candidates[n].turn == turn:
            return
    n = min(level.count, level.room - 1)
    level.count = n + 1
    while n and candidates[n - 1].estimate > estimate:
        candidates[n] = candidates[n - 1]
        n -= 1
    candidates[n].estimate, candidates[n].shift, candidates[n].position = estimate, r, position
    candidates[n].turn = turn
    if level.count == level.room:
        level.cutoff = candidates[level.count - 1].estimate


@kernel
def _overnight(state: SearchState, shift: Record, a: int, b: int, nights: int) -> float:
    """The least cost from one day's last visit to a later day's first: by hotel or by home."""
    home = leg_from(state, shift, a, shift.home_end)[1] + leg_to(state, shift, shift.home_start, b)[1]
    return min(home, leg_from(state, shift, a, b)[1] + nights * state.rates.night)


@kernel
def _overnight_detour(state: SearchState, r: int, i: int, place: int) -> float:
    """The extra cost at either end of a day on a trip, between the visits before and after."""
    shift = state.shifts[r]
    tour = state.tours[shift.tour]
    earlier, later = r if i else r - 1, r if i < shift.size else r + 1
    while earlier >= tour.first_shift and not state.shifts[earlier].size:
        earlier -= 1
    while later < tour.end_shift and not state.shifts[later].size:
        later += 1
    a, b, nights_before, nights_after = shift.home_start, shift.home_end, 0, 0
    if earlier >= tour.first_shift:
        a = state.stops[earlier, i if i else state.shifts[earlier].size].place
        nights_before = shift.day - state.shifts[earlier].day
    if later < tour.end_shift:
        b = state.stops[later, i + 1 if later == r else 1].place
        nights_after = state.shifts[later].day - shift.day
    cost = _overnight(state, shift, a, place, nights_before) if nights_before else leg_to(state, shift, a, place)[1]
    cost += _overnight(state, shift, place, b, nights_after) if nights_after else leg_from(state, shift, place, b)[1]
    if not tour.size:
        return cost
    if earlier < tour.first_shift or later == tour.end_shift:
        return cost - leg_from(state, shift, a, b)[1]
    return cost - _overnight(state, shift, a, b, nights_before + nights_after)


@kernel
def _least_span(state: SearchState, r: int, i: int, stop: Record, way_in: int, way_out: int) -> int:
    """The shortest that the day could be with the stop after position i."""
    shift, before, after = state.shifts[r], state.stops[r, i], state.stops[r, i + 1]
    remaining = shift.busy - before.busy - after.leg_seconds
    finish = max(shift.finish, min(stop.end_before_break, stop.end_after_break) + way_out + remaining)
    latest = min(state.windows[stop.end_window - 1].last_start, after.latest - way_out - stop.length)
    depart = min(state.stops[r, 0].latest if shift.size else NEVER, latest - way_in - before.busy)
    return max(before.busy + way_in + stop.length + way_out + remaining, finish - depart)


@kernel
def _cost_of_time(state: SearchState, r: int, i: int, stop: Record, way_in: int, way_out: int) -> float:
    """The least that lateness and the goal add, or -1 if the day would be too long."""
    shift, after, rates, counters = state.shifts[r], state.stops[r, i + 1], state.rates, state.counters[0]
    tour, end = state.tours[shift.tour], min(stop.end_before_break, stop.end_after_break)
    start = end - stop.length
    cost = (max(0, end + way_out - after.on_time) + max(0, start - stop.on_time)) * rates.late
    if stop.is_priced:
        window = state.windows[stop.first_window]
        late = max(0, start - window.due) if state.tasks[stop.task].may_be_late and shift.day == shift.last_day else 0
        cost += window.price + late * rates.late + max(0, late - counters.worst_late) * rates.worst_late
        cost += (end + (max(0, end + way_out - after.start) if i < shift.size else 0)) * rates.finish
    if stop.is_priced or (state.has_promises and state.tasks[stop.task].promised_day >= 0):
        cost += broken_promise(state, stop.task, r, max(start, state.tasks[stop.task].promised_start))
    if tour.wage:
        more = 0 if shift.stays_away else way_in + way_out - after.leg_seconds
        cost += tour.wage * max(0, min(stop.length + more, tour.busy + stop.length + more - tour.paid_anyway))
    if shift.stays_away:
        return cost
    if shift.tightens or shift.max_span < NEVER:
        span = _least_span(state, r, i, stop, way_in, way_out)
        if span > shift.max_span or tour.span - shift.span + span > tour.max_span:
            return -1.0
        cost += max(0, span - shift.span) * (rates.span + (span + shift.span) * rates.span_squared)
        cost += max(0, span - counters.longest) * rates.longest
    added = max(0, way_in + stop.length + way_out - after.leg_seconds)
    return cost + added * (tour.evenness * (2.0 * tour.busy + added) + rates.busy * max(1.0, shift.worth))


@inlined
def _time_probe(state: SearchState, r: int, i: int, ways: tuple[int, int, int, int]) -> float:
    """What its time adds after stop i, or -1 if it does not fit.

    `ways` are the place that it comes from, the seconds in and out, and when it must leave at the latest.
    """
    shift, before, after, stop = state.shifts[r], state.stops[r, i], state.stops[r, i + 1], state.probe[0]
    origin, way_in, way_out, leaves = ways
    advance(state, shift, stop, before.end_before_break, before.end_after_break, way_in, origin)
    end_after_break = min(stop.end_after_break, after_break(shift, stop.end_before_break))
    if end_after_break <= leaves or stop.end_before_break + way_out <= after.latest_before_break:
        return _cost_of_time(state, r, i, stop, way_in, way_out)
    return -1.0


@kernel
def _offer_turns(
    state: SearchState, depth: int, r: int, i: int, ways: tuple[int, int, int, int], estimate: float
) -> None:
    """Offer the position once for each place that the probe could take among the day's visits at its site."""
    stop = state.probe[0]
    task, by_ties = state.tasks[stop.task], (stop.release, stop.deadline)
    for n in range(task.first_apart - 1, task.end_apart):
        turn = turn_after(state, stop, r, i + 1, n)
        if turn == NEVER:
            continue
        release, undisturbed, deadline = bounds(state, stop, r, i + 1, turn, True)
        stop.release, stop.deadline = max(by_ties[0], release), min(by_ties[1], deadline)
        of_time = _time_probe(state, r, i, ways)
        if of_time >= 0:
            start = min(stop.end_before_break, stop.end_after_break) - stop.length
            held_up = start - state.shifts[r].work_from + max(0, start - undisturbed)
            _offer(state, depth, estimate + of_time + held_up * _PER_SECOND_DISTURBED, r, i + 1, turn)
    stop.release, stop.deadline = by_ties


@kernel
def evaluate_position(state: SearchState, depth: int, r: int, i: int, fee: float) -> None:
    """Offer the position after stop i, if the probe fits there."""
    shift, before, after, stop = state.shifts[r], state.stops[r, i], state.stops[r, i + 1], state.probe[0]
    way_in, cost_in = leg_to(state, shift, before.place, stop.place)
    way_out, cost_out = leg_from(state, shift, stop.place, after.place)
    detour = cost_in + cost_out - after.leg_cost
    origin, onward = before.place, stop.place
    if shift.stays_away and (i == 0 or i == shift.size):
        origin, onward = origin if i else stop.place, onward if i < shift.size else after.place
        way_in, way_out = way_in if i else 0, way_out if i < shift.size else 0
        detour = _overnight_detour(state, r, i, stop.place)
    estimate = fee + stop.price + detour
    if state.tours[shift.tour].rewards:
        estimate -= rewards_to_win(state, r, stop.place)
    if estimate >= state.levels[depth].cutoff or detour > NO_WAY_COST / 2:
        return
    leaves = last_departure(state, shift, after.latest, way_out, onward, after)
    ways = origin, way_in, way_out, leaves
    if stop.is_spaced:
        _offer_turns(state, depth, r, i, ways, estimate)
        return
    of_time = _time_probe(state, r, i, ways)
    if of_time >= 0:
        _offer(state, depth, estimate + of_time, r, i + 1, 0)


@kernel
def prepare_probe(state: SearchState, t: int, r: int, deadline: int) -> bool:
    stop = state.probe[0]
    if not prepare(state, t, r, stop) or (stop.is_tied and not suits_tied_tasks(state, t, r)):
        return False
    if stop.is_tied:
        bind(state, r, stop, True)
    stop.deadline = min(stop.deadline, deadline)
    shift = state.shifts[r]
    if state.rates.new_face and is_new_face(state, t, shift):
        stop.price += state.rates.new_face
    if shift.day_price and not shift.size:
        stop.price += shift.day_price
    return True


@kernel
def price_of_recruits(state: SearchState, t: int, van: int) -> float:
    """About what the people cost whom the van lacks for the task. Infinite if they are not free."""
    task, lacks, fee = state.tasks[t], shortage(state, t, van), math.inf
    if lacks <= 0:
        return math.inf if lacks else 0.0
    for n in range(task.first_need, task.end_need):
        column = state.needs[n].column
        missing = state.needs[n].count - holders(state, van, column)
        for p in state.free[: state.counters[0].free]:
            if missing <= 0:
                break
            person = state.shifts[p]
            if state.has[person.employee, column] and state.may_ride[state.shifts[van].hours, person.hours]:
                tour, missing = state.tours[person.tour], missing - state.has[person.employee, column]
                fee = min(fee, 0.0 if tour.rider_cost or tour.end_shift - tour.first_shift > 1 else tour.rider_fee)
        if missing > 0:
            return math.inf
    return min(lacks, 2) * (fee + _NUDGE + (state.shifts[van].busy + task.duration) * state.rates.busy)
