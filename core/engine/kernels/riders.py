"""Crews: who rides in which van, and what follows from it.

With crews, each shift plays two parts. It is a *van*, with stops and riders, and it is a *person*,
who may ride in any van whose hours they can keep. Vans and people come in *units*: single days,
or whole weeks where crews stay the same. A unit goes by its first shift.
"""

from core.engine.kernels.journal import save
from core.engine.kernels.numba_patches import kernel
from core.engine.layout import BARRED, NOBODY, WELCOME, Record, SearchState


@kernel
def holders(state: SearchState, van: int, column: int) -> int:
    count, p = 0, state.shifts[van].first_rider
    while p != NOBODY:
        count += state.has[state.shifts[p].employee, column]
        p = state.shifts[p].next_rider
    return count


@kernel
def keeps_its_hours(state: SearchState, van: int, leaving: int) -> bool:
    """A van's hours must be those of one of its riders, since the rules know of people's hours alone."""
    p = state.shifts[van].first_rider
    while p != NOBODY:
        mate = leaving
        while leaving != NOBODY and mate != p and state.shifts[mate].mate != leaving:
            mate = state.shifts[mate].mate
        if mate != p and state.shifts[p].hours == state.shifts[van].hours:
            return True
        p = state.shifts[p].next_rider
    return False


@kernel
def shortage(state: SearchState, t: int, van: int) -> int:
    """The fewest people that the van lacks for the task, or -1 if its riders will not do."""
    task, p, most = state.tasks[t], state.shifts[van].first_rider, 0
    if p != NOBODY and not keeps_its_hours(state, van, NOBODY):
        return -1
    while p != NOBODY:
        if state.may[task.profile, state.shifts[p].employee] == BARRED:
            return -1
        p = state.shifts[p].next_rider
    for n in range(task.first_need, task.end_need):
        most = max(most, state.needs[n].count - holders(state, van, state.needs[n].column))
    return most


@kernel
def is_welcome(state: SearchState, t: int, van: int) -> bool:
    p = state.shifts[van].first_rider
    while p != NOBODY and state.may[state.tasks[t].profile, state.shifts[p].employee] != WELCOME:
        p = state.shifts[p].next_rider
    return p != NOBODY or not state.shifts[van].heads


@kernel
def extra_time(state: SearchState, t: int, van: int) -> int:
    """core.model.planning.crew's arithmetic. Each rider takes their part of what those alike count for."""
    task, size, p = state.tasks[t], 0.0, state.shifts[van].first_rider
    while p != NOBODY:
        brought, alike, q = (
            state.contributions[task.profile, state.shifts[p].employee],
            0.0,
            state.shifts[van].first_rider,
        )
        while q != NOBODY:
            other = state.contributions[task.profile, state.shifts[q].employee]
            alike += other.share if other.skills == brought.skills else 0.0
            q = state.shifts[q].next_rider
        size += brought.share * brought.most / alike if alike > brought.most else brought.share
        p = state.shifts[p].next_rider
    return int(max(0.0, task.full_crew - size) * state.crews.extra_time + 0.5001)


@kernel
def _count_riders(state: SearchState, van: int) -> None:
    heads, crew_hash, pace, worth, p = 0, 0, 0.0, 0.0, state.shifts[van].first_rider
    while p != NOBODY:
        person = state.shifts[p]
        heads, crew_hash, pace = heads + 1, crew_hash + person.member_hash, max(pace, person.own_pace)
        worth, p = worth + person.own_worth, person.next_rider
    for r in range(van, state.shifts[van].end_of_unit):
        save(state, r)
        shift = state.shifts[r]
        shift.heads, shift.crew_hash, shift.pace = heads, crew_hash, pace if heads else shift.own_pace
        shift.worth = worth


@kernel
def board(state: SearchState, p: int, van: int) -> None:
    save(state, p)
    save(state, van)
    state.shifts[p].rides, state.shifts[p].next_rider = van, state.shifts[van].first_rider
    state.shifts[van].first_rider = p
    _count_riders(state, van)


@kernel
def alight(state: SearchState, p: int) -> None:
    person = state.shifts[p]
    van, before = person.rides, state.shifts[person.rides].first_rider
    save(state, p)
    save(state, van)
    if before == p:
        state.shifts[van].first_rider = person.next_rider
    else:
        while state.shifts[before].next_rider != p:
            before = state.shifts[before].next_rider
        save(state, before)
        state.shifts[before].next_rider = person.next_rider
    person.rides = person.next_rider = NOBODY
    _count_riders(state, van)


@kernel
def ridden(state: SearchState, p: int) -> int:
    """The van's shift that a person's shift is spent in."""
    van = state.shifts[state.shifts[p].unit].rides
    if van != NOBODY:
        for r in range(van, state.shifts[van].end_of_unit):
            if state.shifts[r].day == state.shifts[p].day:
                return r
    return NOBODY


@kernel
def book_rider(state: SearchState, p: int) -> bool:
    """Price a person's week: their fee, their load and their changes of company. False if over a cap."""
    tour: Record = state.tours[state.shifts[p].tour]
    visits = span = busy = changes = 0
    crew_hash = tour.last_crew_hash
    for day in range(tour.first_shift, tour.end_shift):
        r = ridden(state, day)
        if r != NOBODY:
            van = state.shifts[r]
            visits, span, busy = visits + van.size, span + van.span, busy + van.busy
            if van.size:
                changes += crew_hash != 0 and van.crew_hash != crew_hash
                crew_hash = van.crew_hash
    cost = (
        (tour.rider_fee if visits else 0.0) + changes * state.rates.crew_change + tour.rider_evenness * float(busy) ** 2
    )
    if cost != tour.rider_cost:
        save(state, p)
        state.counters[0].cost += cost - tour.rider_cost
        tour.rider_cost = cost
    return visits <= tour.max_visits and span <= tour.max_span


@kernel
def book_riders(state: SearchState, van: int) -> bool:
    holds, p = True, state.shifts[van].first_rider
    while p != NOBODY:
        holds = book_rider(state, p) and holds
        p = state.shifts[p].next_rider
    return holds
