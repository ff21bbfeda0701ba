"""After a change, find times for the shifts that it touches, and for those tied to them."""

import math

from core.engine.kernels.bookings import bookings_used
from core.engine.kernels.day import time_day
from core.engine.kernels.journal import save
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.overnights import choose_overnights
from core.engine.kernels.riders import book_riders
from core.engine.kernels.series import new_faces
from core.engine.kernels.spacing import is_ahead, keep_apart, next_start_after
from core.engine.kernels.ties import bind, gaps
from core.engine.layout import NEVER, NOWHERE, Record, SearchState

# A new task that keeps being pushed back by its own pushes is in a loop that never ends.
_MOST_PUSHES_BACK = 3
_MOST_ROUNDS = 12


@kernel
def objective(state: SearchState) -> float:
    counters = state.counters[0]
    return counters.cost + counters.worst_late * state.rates.worst_late + counters.longest * state.rates.longest


@kernel
def find_extremes(state: SearchState) -> None:
    """Timing only ever raises the worst lateness and the longest day. This lowers them too."""
    counters = state.counters[0]
    if state.rates.worst_late or state.rates.longest:
        counters.worst_late = counters.longest = 0
        for r in range(len(state.shifts)):
            counters.worst_late = max(counters.worst_late, state.shifts[r].worst_late)
            counters.longest = max(counters.longest, state.shifts[r].span)


@kernel
def timed_with(state: SearchState, r: int) -> tuple[int, int]:
    """The shifts that are timed as one: the week of someone who may stay away, or else the day alone."""
    shift = state.shifts[r]
    return (state.tours[shift.tour].first_shift, state.tours[shift.tour].end_shift) if shift.stays_away else (r, r + 1)


@kernel
def enqueue(state: SearchState, r: int) -> None:
    counters = state.counters[0]
    if state.is_queued[r]:
        return
    first, end = timed_with(state, r)
    for each in range(first, end):
        state.is_queued[each] = True
    state.queue[counters.tail & (len(state.queue) - 1)] = r
    counters.tail += 1


@kernel
def _push_apart(state: SearchState, r: int, stop: Record) -> None:
    """Queue the shift of whichever task now starts too soon after another at the stop's site."""
    task = state.tasks[stop.task]
    for n in range(task.first_apart, task.end_apart):
        other = state.tasks[state.kept_apart[n]]
        if other.shift == NOWHERE:
            continue
        if is_ahead(state, other, task, r, task.position, stop.turn):
            if stop.start < next_start_after(other.start + other.length, task.gap):
                enqueue(state, r)
        elif other.start < next_start_after(stop.start + stop.length, task.gap):
            enqueue(state, other.shift)


@kernel
def _publish(state: SearchState, r: int, cost: float) -> None:
    """Book the shift's new cost, and queue the shifts that its new starts push."""
    counters, shift = state.counters[0], state.shifts[r]
    counters.cost += cost - shift.cost
    shift.cost = cost
    counters.worst_late, counters.longest = (
        max(counters.worst_late, shift.worst_late),
        max(counters.longest, shift.span),
    )
    if not shift.tied:
        return
    for i in range(1, shift.size + 1):
        stop = state.stops[r, i]
        task = state.tasks[stop.task]
        if not stop.is_tied or (task.start == stop.start and task.length == stop.length):
            continue
        task.start, task.length = stop.start, stop.length
        for n in range(task.first_tie, task.end_tie):
            other = state.tasks[state.ties[n].other]
            if other.shift != NOWHERE:
                least, most = gaps(state, state.ties[n], r, stop)
                if stop.start - other.start > most:
                    enqueue(state, other.shift)
                elif stop.start - other.start < least:
                    enqueue(state, r)
        if stop.is_spaced:
            _push_apart(state, r, stop)


@kernel
def _cost_of_days(state: SearchState, tour: Record) -> float:
    """Infinite if the shifts of a split day together are over its caps."""
    cost, day, visits, span = 0.0, -1, 0, 0
    for r in range(tour.first_shift, tour.end_shift):
        shift = state.shifts[r]
        if shift.day != day:
            day, visits, span = shift.day, 0, 0
        cost += shift.day_price if shift.size and not visits else 0.0
        visits, span = visits + shift.size, span + (shift.span if shift.size else 0)
        if visits > shift.max_day_visits or span > shift.max_day_span:
            return math.inf
    return cost


@kernel
def _book_tour(state: SearchState, tour: Record) -> bool:
    tour.size = tour.span = tour.busy = 0
    flights = 0
    for r in range(tour.first_shift, tour.end_shift):
        shift = state.shifts[r]
        tour.size += shift.size
        tour.span += shift.span
        tour.busy += shift.busy
        flights += shift.flights
    if tour.bookings:
        wasted = tour.bookings - bookings_used(state, tour)
        state.counters[0].wasted += wasted - tour.wasted
        tour.wasted = wasted
    cost = tour.away_cost + tour.rewards
    cost += (tour.fee if tour.size else 0.0) + tour.evenness * float(tour.busy) ** 2
    cost += tour.wage * max(0, tour.busy - tour.paid_anyway)
    if state.rates.new_face:
        cost += state.rates.new_face * new_faces(state, tour)
    of_days = _cost_of_days(state, tour) if tour.has_days_to_add else 0.0
    if of_days == math.inf:
        return False
    over = max(0, tour.size - tour.max_visits)
    cost += of_days + tour.over_cap * over
    state.counters[0].cost += cost - tour.cost
    tour.cost = cost
    return over <= state.counters[0].over_caps and tour.span <= tour.max_span and flights <= tour.max_flights


@kernel
def _retime_shift(state: SearchState, r: int) -> bool:
    first, end = timed_with(state, r)
    tour, stays_away = state.tours[state.shifts[r].tour], state.shifts[r].stays_away
    for each in range(first, end):
        save(state, each)
        shift = state.shifts[each]
        if shift.tied:
            for i in range(1, shift.size + 1):
                if state.stops[each, i].is_tied:
                    # Only a choice of overnight or break can make a start later than it has to be.
                    bind(state, each, state.stops[each, i], stays_away or shift.break_length > 0)
                    if state.stops[each, i].is_spaced:
                        keep_apart(state, each, i, stays_away or shift.break_length > 0)
    for each in range(first, end):
        state.is_queued[each] = False
    if stays_away and not choose_overnights(state, tour):
        return False
    for each in range(first, end):
        cost = time_day(state, each)
        if cost == math.inf:
            return False
        _publish(state, each, cost)
    if state.has_crews and not book_riders(state, state.shifts[r].unit):
        return False
    return not tour.is_coupled or _book_tour(state, tour)


@kernel
def retime(state: SearchState, new_task: int, ceiling: float) -> bool:
    """Time the queued shifts until nothing moves. Gives up once the plan costs `ceiling`."""
    counters = state.counters[0]
    holds, pushes, start = True, -1, -NEVER
    while counters.head < counters.tail:
        r = state.queue[counters.head & (len(state.queue) - 1)]
        counters.head += 1
        if not holds:
            first, end = timed_with(state, r)
            for each in range(first, end):
                state.is_queued[each] = False
            continue
        holds = (
            _retime_shift(state, r) and objective(state) < ceiling and counters.head < _MOST_ROUNDS * len(state.queue)
        )
        if new_task >= 0 and state.tasks[new_task].start != start:
            pushes, start = pushes + 1, state.tasks[new_task].start
            holds = holds and pushes <= _MOST_PUSHES_BACK
    counters.head = counters.tail = 0
    return holds


@kernel
def release_held(state: SearchState, r: int, stop: Record) -> None:
    """Queue the shifts whose tasks start when they do only because of this stop."""
    task = state.tasks[stop.task]
    for n in range(task.first_tie, task.end_tie):
        other = state.tasks[state.ties[n].other]
        if other.shift != NOWHERE and stop.start - other.start == gaps(state, state.ties[n], r, stop)[1]:
            enqueue(state, other.shift)
    for n in range(task.first_apart, task.end_apart):
        other = state.tasks[state.kept_apart[n]]
        waits = other.start - next_start_after(stop.start + stop.length, task.gap)
        if other.shift != NOWHERE and 0 <= waits <= state.round_to:
            enqueue(state, other.shift)


@kernel
def retime_after_removal(state: SearchState) -> bool:
    """Tied tasks hold each other's starts up, so they are all let go before being timed again."""
    counters, n = state.counters[0], 0
    while state.has_ties and n < counters.tail:
        first, end = timed_with(state, state.queue[n])
        n += 1
        for r in range(first, end):
            save(state, r)
            for i in range(1, state.shifts[r].size + 1):
                stop = state.stops[r, i]
                if stop.is_tied:
                    release_held(state, r, stop)
                    state.tasks[stop.task].start = -NEVER
    holds = retime(state, -1, math.inf)
    find_extremes(state)
    return holds
