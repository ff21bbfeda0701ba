"""Crews change with the plan: insertion recruits free people, and removal frees those not needed."""

from core.engine.kernels.journal import save
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.random_numbers import below, uniform
from core.engine.kernels.retiming import enqueue
from core.engine.kernels.riders import alight, board, book_rider, extra_time, holders, keeps_its_hours, ridden, shortage
from core.engine.kernels.stops import prepare
from core.engine.layout import BARRED, NOBODY, SearchState

_KEEPS_A_SPARE_RATE = 0.5  # where a rider who is not needed may still save time or a change


@kernel
def refit(state: SearchState, van: int) -> None:
    """A new crew changes its visits' lengths and prices."""
    for r in range(van, state.shifts[van].end_of_unit):
        save(state, r)
        for i in range(1, state.shifts[r].size + 1):
            prepare(state, state.stops[r, i].task, r, state.stops[r, i])
        enqueue(state, r)


@kernel
def _may_join(state: SearchState, p: int, van: int, t: int) -> bool:
    """For a person and those who always ride with them."""
    heads, mate = state.shifts[van].heads, p
    if not heads and state.shifts[p].hours != state.shifts[van].hours:
        return False
    while True:
        person, heads, rider = state.shifts[mate], heads + 1, state.shifts[van].first_rider
        if (
            not state.may_ride[state.shifts[van].hours, person.hours]
            or state.may[state.tasks[t].profile, person.employee] == BARRED
        ):
            return False
        while rider != NOBODY:
            if state.apart[person.employee, state.shifts[rider].employee]:
                return False
            rider = state.shifts[rider].next_rider
        for r in range(van, state.shifts[van].end_of_unit):
            for i in range(1, state.shifts[r].size + 1):
                if state.may[state.tasks[state.stops[r, i].task].profile, person.employee] == BARRED:
                    return False
        mate = person.mate
        if mate == p:
            return heads <= state.crews.largest


@kernel
def _familiarity(state: SearchState, p: int, van: int) -> float:
    """On how many of their other days the person rides with the van's first rider."""
    tour, first, days = state.tours[state.shifts[p].tour], state.shifts[van].first_rider, 0.0
    if first == NOBODY:
        return days
    for day in range(tour.first_shift, tour.end_shift):
        r = ridden(state, day)
        rider = NOBODY if r == NOBODY else state.shifts[state.shifts[r].unit].first_rider
        while rider != NOBODY:
            days += state.shifts[rider].employee == state.shifts[first].employee
            rider = state.shifts[rider].next_rider
    theirs = state.tours[state.shifts[first].tour].last_crew_hash
    return days + (theirs != 0 and theirs == tour.last_crew_hash)


@kernel
def _best_recruit(state: SearchState, t: int, van: int, for_speed: bool) -> int:
    """The free person who brings the most of what is lacking. `counters.versatility_weight` settles the rest."""
    task, counters, lacking = state.tasks[t], state.counters[0], 0
    for n in range(task.first_need, task.end_need):
        if holders(state, van, state.needs[n].column) < state.needs[n].count:
            state.lacking[lacking] = state.needs[n].column
            lacking += 1
    best, best_merit = NOBODY, -1e9
    for p in state.free[: counters.free]:
        person, gain = state.shifts[p], 0.0
        if person.rides != NOBODY or not state.may_ride[state.shifts[van].hours, person.hours]:
            continue
        for column in state.lacking[:lacking]:
            gain += state.has[person.employee, column] * state.rarity[column]
        if for_speed:
            gain = state.contributions[task.profile, person.employee].share
        if not gain:
            continue
        tour = state.tours[person.tour]
        merit = gain + counters.versatility_weight * person.versatility + counters.skip_rate * 100 * uniform(state)
        merit += 4.0 * (p == task.promised_shift) - (tour.rider_fee > 0 and not tour.rider_cost)
        if state.rates.crew_change:
            merit += _familiarity(state, p, van)
        if merit > best_merit and _may_join(state, p, van, t):
            best, best_merit = p, merit
    return best


@kernel
def recruit(state: SearchState, t: int, van: int) -> bool:
    """Bring in people until the crew covers the task, and sometimes until it is as quick as can be."""
    heads = state.shifts[van].heads
    while True:
        lacks = shortage(state, t, van)
        is_slow = (
            not lacks
            and state.counters[0].recruits_for_speed
            and state.crews.extra_time > 0
            and extra_time(state, t, van) > 0
        )
        p = _best_recruit(state, t, van, is_slow) if lacks > 0 or is_slow else NOBODY
        if p == NOBODY:
            if lacks:
                return False
            break
        while state.shifts[p].rides == NOBODY:
            board(state, p, van)
            p = state.shifts[p].mate
    if state.shifts[van].heads != heads:
        refit(state, van)
    return True


@kernel
def dismiss(state: SearchState, p: int) -> None:
    van = state.shifts[p].rides
    while state.shifts[p].rides != NOBODY:
        alight(state, p)
        book_rider(state, p)
        p = state.shifts[p].mate
    refit(state, van)


@kernel
def _is_needed(state: SearchState, p: int, van: int) -> bool:
    if not is_idle(state, van) and not keeps_its_hours(state, van, p):
        return True
    for r in range(van, state.shifts[van].end_of_unit):
        for i in range(1, state.shifts[r].size + 1):
            task = state.tasks[state.stops[r, i].task]
            for n in range(task.first_need, task.end_need):
                column, mate = state.needs[n].column, state.shifts[p].mate
                leaving = state.has[state.shifts[p].employee, column]
                while mate != p:
                    leaving, mate = leaving + state.has[state.shifts[mate].employee, column], state.shifts[mate].mate
                if leaving and holders(state, van, column) - leaving < state.needs[n].count:
                    return True
    return False


@kernel
def any_rider(state: SearchState, van: int) -> int:
    p = state.shifts[van].first_rider
    for _ in range(below(state, state.shifts[van].heads)):
        p = state.shifts[p].next_rider
    return p


@kernel
def is_idle(state: SearchState, van: int) -> bool:
    stops = 0
    for r in range(van, state.shifts[van].end_of_unit):
        stops += state.shifts[r].size
    return stops == 0


@kernel
def release(state: SearchState, van: int) -> None:
    """Free the riders whom no stop needs, starting from any of them. A crew that is out stays whole."""
    may_help = state.crews.extra_time + state.rates.crew_change + state.rates.move > 0 or state.crews.has_preferences
    may_keep = may_help and not is_idle(state, van)
    p = any_rider(state, van)
    for _ in range(0 if state.shifts[van].is_under_way else state.shifts[van].heads):
        if p == NOBODY or state.shifts[p].rides != van:
            p = state.shifts[van].first_rider
        if p == NOBODY:
            return
        following = state.shifts[p].next_rider
        if not (may_keep and uniform(state) < _KEEPS_A_SPARE_RATE) and not _is_needed(state, p, van):
            dismiss(state, p)
        p = following


@kernel
def release_touched(state: SearchState) -> None:
    """In each van that this iteration has changed."""
    counters = state.counters[0]
    counters.visit_stamp += 1
    for n in range(counters.entries):
        van = state.shifts[state.saved_index[n]].unit
        if state.shifts[van].heads and state.seen[van] != counters.visit_stamp:
            state.seen[van] = counters.visit_stamp
            release(state, van)
