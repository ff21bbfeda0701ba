"""Crews change with the plan: insertion recruits free people, and removal frees those not needed."""

from core.engine.kernels.chance import below, uniform
from core.engine.kernels.compiler import kernel
from core.engine.kernels.journal import save
from core.engine.kernels.riders import alight, board, book_rider, extra_time, holders, keeps_its_hours, ridden, shortage
from core.engine.kernels.settle import enqueue
from core.engine.kernels.stops import prepare
from core.engine.layout import BARRED, NOBODY, World

_KEEPS_A_SPARE_RATE = 0.5  # where a rider who is not needed may still save time or a change


@kernel
def refit(w: World, van: int) -> None:
    """A new crew changes its visits' lengths and prices."""
    for r in range(van, w.shifts[van].end_of_unit):
        save(w, r)
        for i in range(1, w.shifts[r].size + 1):
            prepare(w, w.stops[r, i].task, r, w.stops[r, i])
        enqueue(w, r)


@kernel
def _may_join(w: World, p: int, van: int, t: int) -> bool:
    """For a person and those who always ride with them."""
    heads, mate = w.shifts[van].heads, p
    if not heads and w.shifts[p].hours != w.shifts[van].hours:
        return False
    while True:
        person, heads, rider = w.shifts[mate], heads + 1, w.shifts[van].first_rider
        if not w.may_ride[w.shifts[van].hours, person.hours] or w.may[w.tasks[t].profile, person.employee] == BARRED:
            return False
        while rider != NOBODY:
            if w.apart[person.employee, w.shifts[rider].employee]:
                return False
            rider = w.shifts[rider].next_rider
        for r in range(van, w.shifts[van].end_of_unit):
            for i in range(1, w.shifts[r].size + 1):
                if w.may[w.tasks[w.stops[r, i].task].profile, person.employee] == BARRED:
                    return False
        mate = person.mate
        if mate == p:
            return heads <= w.crews.largest


@kernel
def _familiarity(w: World, p: int, van: int) -> float:
    """On how many of their other days the person rides with the van's first rider."""
    tour, first, days = w.tours[w.shifts[p].tour], w.shifts[van].first_rider, 0.0
    if first == NOBODY:
        return days
    for day in range(tour.first_shift, tour.end_shift):
        r = ridden(w, day)
        rider = NOBODY if r == NOBODY else w.shifts[w.shifts[r].unit].first_rider
        while rider != NOBODY:
            days += w.shifts[rider].employee == w.shifts[first].employee
            rider = w.shifts[rider].next_rider
    theirs = w.tours[w.shifts[first].tour].last_company
    return days + (theirs != 0 and theirs == tour.last_company)


@kernel
def _best_recruit(w: World, t: int, van: int, for_speed: bool) -> int:
    """The free person who brings the most of what is lacking. `tally.taste` settles the rest."""
    task, tally, lacking = w.tasks[t], w.tally[0], 0
    for n in range(task.first_need, task.end_need):
        if holders(w, van, w.needs[n].column) < w.needs[n].count:
            w.lacking[lacking] = w.needs[n].column
            lacking += 1
    best, best_merit = NOBODY, -1e9
    for p in w.free[: tally.free]:
        person, gain = w.shifts[p], 0.0
        if person.rides != NOBODY or not w.may_ride[w.shifts[van].hours, person.hours]:
            continue
        for column in w.lacking[:lacking]:
            gain += w.has[person.employee, column] * w.rarity[column]
        if for_speed:
            gain = w.contributions[task.profile, person.employee].share
        if not gain:
            continue
        tour = w.tours[person.tour]
        merit = gain + tally.taste * person.versatility + tally.blink * 100 * uniform(w)
        merit += 4.0 * (p == task.liked_shift) - (tour.rider_fee > 0 and not tour.rider_cost)
        if w.rates.crew_change:
            merit += _familiarity(w, p, van)
        if merit > best_merit and _may_join(w, p, van, t):
            best, best_merit = p, merit
    return best


@kernel
def recruit(w: World, t: int, van: int) -> bool:
    """Bring in people until the crew covers the task, and sometimes until it is as quick as can be."""
    heads = w.shifts[van].heads
    while True:
        lacks = shortage(w, t, van)
        is_slow = not lacks and w.tally[0].is_generous and w.crews.extra_time > 0 and extra_time(w, t, van) > 0
        p = _best_recruit(w, t, van, is_slow) if lacks > 0 or is_slow else NOBODY
        if p == NOBODY:
            if lacks:
                return False
            break
        while w.shifts[p].rides == NOBODY:
            board(w, p, van)
            p = w.shifts[p].mate
    if w.shifts[van].heads != heads:
        refit(w, van)
    return True


@kernel
def dismiss(w: World, p: int) -> None:
    van = w.shifts[p].rides
    while w.shifts[p].rides != NOBODY:
        alight(w, p)
        book_rider(w, p)
        p = w.shifts[p].mate
    refit(w, van)


@kernel
def _is_needed(w: World, p: int, van: int) -> bool:
    if not is_idle(w, van) and not keeps_its_hours(w, van, p):
        return True
    for r in range(van, w.shifts[van].end_of_unit):
        for i in range(1, w.shifts[r].size + 1):
            task = w.tasks[w.stops[r, i].task]
            for n in range(task.first_need, task.end_need):
                column, mate = w.needs[n].column, w.shifts[p].mate
                leaving = w.has[w.shifts[p].employee, column]
                while mate != p:
                    leaving, mate = leaving + w.has[w.shifts[mate].employee, column], w.shifts[mate].mate
                if leaving and holders(w, van, column) - leaving < w.needs[n].count:
                    return True
    return False


@kernel
def any_rider(w: World, van: int) -> int:
    p = w.shifts[van].first_rider
    for _ in range(below(w, w.shifts[van].heads)):
        p = w.shifts[p].next_rider
    return p


@kernel
def is_idle(w: World, van: int) -> bool:
    stops = 0
    for r in range(van, w.shifts[van].end_of_unit):
        stops += w.shifts[r].size
    return stops == 0


@kernel
def release(w: World, van: int) -> None:
    """Free the riders whom no stop needs, starting from any of them. A crew that is out stays whole."""
    may_help = w.crews.extra_time + w.rates.crew_change + w.rates.move > 0 or w.crews.has_preferences
    may_keep = may_help and not is_idle(w, van)
    p = any_rider(w, van)
    for _ in range(0 if w.shifts[van].is_under_way else w.shifts[van].heads):
        if p == NOBODY or w.shifts[p].rides != van:
            p = w.shifts[van].first_rider
        if p == NOBODY:
            return
        following = w.shifts[p].next_rider
        if not (may_keep and uniform(w) < _KEEPS_A_SPARE_RATE) and not _is_needed(w, p, van):
            dismiss(w, p)
        p = following


@kernel
def release_touched(w: World) -> None:
    """In each van that this iteration has changed."""
    tally = w.tally[0]
    tally.visit_stamp += 1
    for n in range(tally.entries):
        van = w.shifts[w.saved_index[n]].unit
        if w.shifts[van].heads and w.seen[van] != tally.visit_stamp:
            w.seen[van] = tally.visit_stamp
            release(w, van)
