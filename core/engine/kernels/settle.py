"""After a change, find times for the shifts that it touches, and for those tied to them."""

import math

from core.engine.kernels.beds import choose_beds
from core.engine.kernels.compiler import kernel
from core.engine.kernels.day import time_day
from core.engine.kernels.journal import save
from core.engine.kernels.riders import book_riders
from core.engine.kernels.ties import bind, gaps
from core.engine.layout import NEVER, NOWHERE, Record, World

# A new task that keeps being pushed back by its own pushes is in a loop that never ends.
_MOST_PUSHES_BACK = 3
_MOST_ROUNDS = 12


@kernel
def objective(w: World) -> float:
    tally = w.tally[0]
    return tally.cost + tally.worst_late * w.rates.worst_late + tally.longest * w.rates.longest


@kernel
def find_extremes(w: World) -> None:
    """Timing only ever raises the worst lateness and the longest day. This lowers them too."""
    tally = w.tally[0]
    if w.rates.worst_late or w.rates.longest:
        tally.worst_late = tally.longest = 0
        for r in range(len(w.shifts)):
            tally.worst_late = max(tally.worst_late, w.shifts[r].worst_late)
            tally.longest = max(tally.longest, w.shifts[r].span)


@kernel
def timed_with(w: World, r: int) -> tuple[int, int]:
    """The shifts that are timed as one: a roamer's week, or else the day alone."""
    shift = w.shifts[r]
    return (w.tours[shift.tour].first_shift, w.tours[shift.tour].end_shift) if shift.roams else (r, r + 1)


@kernel
def enqueue(w: World, r: int) -> None:
    tally = w.tally[0]
    if w.is_queued[r]:
        return
    first, end = timed_with(w, r)
    for each in range(first, end):
        w.is_queued[each] = True
    w.queue[tally.tail & (len(w.queue) - 1)] = r
    tally.tail += 1


@kernel
def _publish(w: World, r: int, cost: float) -> None:
    """Book the shift's new cost, and queue the shifts that its new starts push."""
    tally, shift = w.tally[0], w.shifts[r]
    tally.cost += cost - shift.cost
    shift.cost = cost
    tally.worst_late, tally.longest = max(tally.worst_late, shift.worst_late), max(tally.longest, shift.span)
    if not shift.tied:
        return
    for i in range(1, shift.size + 1):
        stop = w.stops[r, i]
        task = w.tasks[stop.task]
        if not stop.is_tied or (task.start == stop.start and task.length == stop.length):
            continue
        task.start, task.length = stop.start, stop.length
        for n in range(task.first_tie, task.end_tie):
            other = w.tasks[w.ties[n].other]
            if other.shift != NOWHERE:
                least, most = gaps(w, w.ties[n], r, stop)
                if stop.start - other.start > most:
                    enqueue(w, other.shift)
                elif stop.start - other.start < least:
                    enqueue(w, r)


@kernel
def _book_tour(w: World, tour: Record, nights: int) -> bool:
    tour.size = tour.span = tour.busy = 0
    flights = 0
    for r in range(tour.first_shift, tour.end_shift):
        shift = w.shifts[r]
        tour.size += shift.size
        tour.span += shift.span
        tour.busy += shift.busy
        flights += shift.flights
    cost = nights * w.rates.night * max(1, w.shifts[tour.first_shift].heads)
    cost += (tour.fee if tour.size else 0.0) + tour.evenness * float(tour.busy) ** 2
    w.tally[0].cost += cost - tour.cost
    tour.cost = cost
    return tour.size <= tour.max_visits and tour.span <= tour.max_span and flights <= tour.max_flights


@kernel
def _retime(w: World, r: int) -> bool:
    first, end = timed_with(w, r)
    tour, roams = w.tours[w.shifts[r].tour], w.shifts[r].roams
    for each in range(first, end):
        save(w, each)
        shift = w.shifts[each]
        if shift.tied:
            for i in range(1, shift.size + 1):
                if w.stops[each, i].is_tied:
                    # Only a choice of bed or break can make a start later than it has to be.
                    bind(w, each, w.stops[each, i], roams or shift.break_length > 0)
    for each in range(first, end):
        w.is_queued[each] = False
    if roams and not choose_beds(w, tour):
        return False
    nights = 0
    for each in range(first, end):
        cost = time_day(w, each)
        if cost == math.inf:
            return False
        _publish(w, each, cost)
        nights += w.beds[each - first].nights if roams else 0
    if w.has_crews and not book_riders(w, w.shifts[r].unit):
        return False
    return not tour.is_coupled or _book_tour(w, tour, nights)


@kernel
def settle(w: World, new_task: int, ceiling: float) -> bool:
    """Time the queued shifts until nothing moves. Gives up once the plan costs `ceiling`."""
    tally = w.tally[0]
    holds, pushes, start = True, -1, -NEVER
    while tally.head < tally.tail:
        r = w.queue[tally.head & (len(w.queue) - 1)]
        tally.head += 1
        if not holds:
            first, end = timed_with(w, r)
            for each in range(first, end):
                w.is_queued[each] = False
            continue
        holds = _retime(w, r) and objective(w) < ceiling and tally.head < _MOST_ROUNDS * len(w.queue)
        if new_task >= 0 and w.tasks[new_task].start != start:
            pushes, start = pushes + 1, w.tasks[new_task].start
            holds = holds and pushes <= _MOST_PUSHES_BACK
    tally.head = tally.tail = 0
    return holds


@kernel
def release_held(w: World, r: int, stop: Record) -> None:
    """Queue the shifts whose tasks start when they do only because of this stop."""
    task = w.tasks[stop.task]
    for n in range(task.first_tie, task.end_tie):
        other = w.tasks[w.ties[n].other]
        if other.shift != NOWHERE and stop.start - other.start == gaps(w, w.ties[n], r, stop)[1]:
            enqueue(w, other.shift)


@kernel
def settle_after_removal(w: World) -> bool:
    """Tied tasks hold each other's starts up, so they are all let go before being timed again."""
    tally, n = w.tally[0], 0
    while w.has_ties and n < tally.tail:
        first, end = timed_with(w, w.queue[n])
        n += 1
        for r in range(first, end):
            save(w, r)
            for i in range(1, w.shifts[r].size + 1):
                stop = w.stops[r, i]
                if stop.is_tied:
                    release_held(w, r, stop)
                    w.tasks[stop.task].start = -NEVER
    holds = settle(w, -1, math.inf)
    find_extremes(w)
    return holds
