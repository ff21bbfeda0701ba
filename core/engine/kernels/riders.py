"""Crews: who rides in which van, and what follows from it.

With crews, each shift plays two parts. It is a *van*, with stops and riders, and it is a *person*,
who may ride in any van whose hours they can keep. Vans and people come in *units*: single days,
or whole weeks where crews stay the same. A unit goes by its first shift.
"""

from core.engine.kernels.compiler import kernel
from core.engine.kernels.journal import save
from core.engine.layout import BARRED, NOBODY, WELCOME, Record, World


@kernel
def holders(w: World, van: int, column: int) -> int:
    count, p = 0, w.shifts[van].first_rider
    while p != NOBODY:
        count += w.has[w.shifts[p].employee, column]
        p = w.shifts[p].next_rider
    return count


@kernel
def keeps_its_hours(w: World, van: int, leaving: int) -> bool:
    """A van's hours must be those of one of its riders, since the rules know of people's hours alone."""
    p = w.shifts[van].first_rider
    while p != NOBODY:
        mate = leaving
        while leaving != NOBODY and mate != p and w.shifts[mate].mate != leaving:
            mate = w.shifts[mate].mate
        if mate != p and w.shifts[p].hours == w.shifts[van].hours:
            return True
        p = w.shifts[p].next_rider
    return False


@kernel
def shortage(w: World, t: int, van: int) -> int:
    """The fewest people that the van lacks for the task, or -1 if its riders will not do."""
    task, p, most = w.tasks[t], w.shifts[van].first_rider, 0
    if p != NOBODY and not keeps_its_hours(w, van, NOBODY):
        return -1
    while p != NOBODY:
        if w.may[task.profile, w.shifts[p].employee] == BARRED:
            return -1
        p = w.shifts[p].next_rider
    for n in range(task.first_need, task.end_need):
        most = max(most, w.needs[n].count - holders(w, van, w.needs[n].column))
    return most


@kernel
def is_welcome(w: World, t: int, van: int) -> bool:
    p = w.shifts[van].first_rider
    while p != NOBODY and w.may[w.tasks[t].profile, w.shifts[p].employee] != WELCOME:
        p = w.shifts[p].next_rider
    return p != NOBODY or not w.shifts[van].heads


@kernel
def extra_time(w: World, t: int, van: int) -> int:
    """core.model.crew's arithmetic. Each rider takes their part of what those alike count for."""
    task, size, p = w.tasks[t], 0.0, w.shifts[van].first_rider
    while p != NOBODY:
        brought, alike, q = w.contributions[task.profile, w.shifts[p].employee], 0.0, w.shifts[van].first_rider
        while q != NOBODY:
            other = w.contributions[task.profile, w.shifts[q].employee]
            alike += other.share if other.skills == brought.skills else 0.0
            q = w.shifts[q].next_rider
        size += brought.share * brought.most / alike if alike > brought.most else brought.share
        p = w.shifts[p].next_rider
    return int(max(0.0, task.full_crew - size) * w.crews.extra_time + 0.5001)


@kernel
def _count_riders(w: World, van: int) -> None:
    heads, company, pace, p = 0, 0, 0.0, w.shifts[van].first_rider
    while p != NOBODY:
        person = w.shifts[p]
        heads, company, pace = heads + 1, company + person.badge, max(pace, person.own_pace)
        p = person.next_rider
    for r in range(van, w.shifts[van].end_of_unit):
        save(w, r)
        shift = w.shifts[r]
        shift.heads, shift.company, shift.pace = heads, company, pace if heads else shift.own_pace


@kernel
def board(w: World, p: int, van: int) -> None:
    save(w, p)
    save(w, van)
    w.shifts[p].rides, w.shifts[p].next_rider = van, w.shifts[van].first_rider
    w.shifts[van].first_rider = p
    _count_riders(w, van)


@kernel
def alight(w: World, p: int) -> None:
    person = w.shifts[p]
    van, before = person.rides, w.shifts[person.rides].first_rider
    save(w, p)
    save(w, van)
    if before == p:
        w.shifts[van].first_rider = person.next_rider
    else:
        while w.shifts[before].next_rider != p:
            before = w.shifts[before].next_rider
        save(w, before)
        w.shifts[before].next_rider = person.next_rider
    person.rides = person.next_rider = NOBODY
    _count_riders(w, van)


@kernel
def ridden(w: World, p: int) -> int:
    """The van's shift that a person's shift is spent in."""
    van = w.shifts[w.shifts[p].unit].rides
    if van != NOBODY:
        for r in range(van, w.shifts[van].end_of_unit):
            if w.shifts[r].day == w.shifts[p].day:
                return r
    return NOBODY


@kernel
def book_rider(w: World, p: int) -> bool:
    """Price a person's week: their fee, their load and their changes of company. False if over a cap."""
    tour: Record = w.tours[w.shifts[p].tour]
    visits = span = busy = changes = 0
    company = tour.last_company
    for day in range(tour.first_shift, tour.end_shift):
        r = ridden(w, day)
        if r != NOBODY:
            van = w.shifts[r]
            visits, span, busy = visits + van.size, span + van.span, busy + van.busy
            if van.size:
                changes += company != 0 and van.company != company
                company = van.company
    cost = (tour.rider_fee if visits else 0.0) + changes * w.rates.crew_change + tour.rider_evenness * float(busy) ** 2
    if cost != tour.rider_cost:
        save(w, p)
        w.tally[0].cost += cost - tour.rider_cost
        tour.rider_cost = cost
    return visits <= tour.max_visits and span <= tour.max_span


@kernel
def book_riders(w: World, van: int) -> bool:
    holds, p = True, w.shifts[van].first_rider
    while p != NOBODY:
        holds = book_rider(w, p) and holds
        p = w.shifts[p].next_rider
    return holds
