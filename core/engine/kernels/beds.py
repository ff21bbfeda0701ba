"""Where to spend each night of a tour: at home, at the last visit, or at the next one."""

import math

from core.engine.kernels.compiler import kernel
from core.engine.kernels.day import connect, time_day
from core.engine.layout import Record, World

HOME, BEHIND, AHEAD = range(3)
BEDS = 3
_NO_BED = -1


@kernel
def _list_beds(w: World, tour: Record) -> None:
    """Night n is the one before the tour's day n. The first and the last are spent at home."""
    days, places = tour.end_shift - tour.first_shift, w.bed_places
    first, shift = w.shifts[tour.first_shift], w.shifts[tour.end_shift - 1]
    behind, ahead = first.home_start if first.is_under_way else _NO_BED, _NO_BED
    for n in range(days + 1):
        places[n, BEHIND] = behind if 0 < n < days else _NO_BED
        if n < days and w.shifts[tour.first_shift + n].size:
            behind = w.stops[tour.first_shift + n, w.shifts[tour.first_shift + n].size].place
    for n in range(days, -1, -1):
        if n < days and w.shifts[tour.first_shift + n].size:
            ahead = w.stops[tour.first_shift + n, 1].place
        places[n, AHEAD] = ahead if n else _NO_BED
        for bed in (BEHIND, AHEAD):
            is_home = places[n, bed] == shift.home_start or places[n, bed] == shift.home_end
            if is_home or (n and w.shifts[tour.first_shift + n - 1].sleeps_home):
                places[n, bed] = _NO_BED


@kernel
def _make_bed(w: World, tour: Record, n: int, before: int, after: int) -> None:
    r = tour.first_shift + n
    shift = w.shifts[r]
    w.stops[r, 0].place = shift.home_start if before == HOME else w.bed_places[n, before]
    w.stops[r, shift.size + 1].place = shift.home_end if after == HOME else w.bed_places[n + 1, after]
    connect(w, r, 1)
    connect(w, r, shift.size + 1)


@kernel
def _nights(w: World, tour: Record, n: int, bed: int) -> int:
    """The midnights between the tour's day n and its next working day, if spent away."""
    r = tour.first_shift + n
    return 0 if bed == HOME else w.shifts[r + 1].day - w.shifts[r].day


@kernel
def _price_ways(w: World, tour: Record) -> None:
    """Price each day between each two beds, and the cheapest way home from each bed."""
    days = tour.end_shift - tour.first_shift
    for bed in range(BEDS):
        w.cost_to_go[days, bed] = 0.0 if bed == HOME else math.inf
    for n in range(days - 1, -1, -1):
        shift = w.shifts[tour.first_shift + n]
        for before in range(BEDS):
            w.cost_to_go[n, before] = math.inf
            for after in range(BEDS):
                way = w.ways[n, before, after]
                way.cost = math.inf
                is_idle = not (shift.size or shift.is_under_way)
                turns_back = is_idle and (before == AHEAD != after or after == BEHIND != before)
                is_bed = before == HOME or w.bed_places[n, before] != _NO_BED
                if turns_back or not is_bed or w.cost_to_go[n + 1, after] == math.inf:
                    continue
                if not is_idle or before != after:
                    _make_bed(w, tour, n, before, after)
                    way.cost = time_day(w, tour.first_shift + n)
                    way.span, way.flights = shift.span, shift.flights
                else:
                    way.cost, way.span, way.flights = 0.0, 0, 0
                way.cost += _nights(w, tour, n, after) * w.rates.night * max(1, shift.heads)
                w.cost_to_go[n, before] = min(w.cost_to_go[n, before], way.cost + w.cost_to_go[n + 1, after])


@kernel
def _cheapest_within_caps(w: World, tour: Record) -> bool:
    """Search the beds depth first. The cost to go is exact unless a weekly cap binds."""
    days, beds = tour.end_shift - tour.first_shift, w.beds
    beds[0].choice, beds[0].cost, beds[0].nights, beds[0].flights, beds[0].span = HOME, 0.0, 0, 0, 0
    best, n = math.inf, 1
    beds[1].choice = -1
    while n:
        before, bed = beds[n - 1], beds[n]
        bed.choice += 1
        if bed.choice == BEDS:
            n -= 1
            continue
        way = w.ways[n - 1, before.choice, bed.choice]
        bed.cost = before.cost + way.cost
        if not bed.cost + w.cost_to_go[n, bed.choice] < best - 1e-9:
            continue
        bed.nights = before.nights + _nights(w, tour, n - 1, bed.choice)
        bed.flights, bed.span = before.flights + way.flights, before.span + way.span
        if bed.nights > tour.max_nights or bed.flights > tour.max_flights or bed.span > tour.max_span:
            continue
        if n < days:
            n += 1
            beds[n].choice = -1
        else:
            best = bed.cost
            for night in range(days + 1):
                beds[night].best = beds[night].choice
    return best < math.inf


@kernel
def choose_beds(w: World, tour: Record) -> bool:
    """Set each shift's beds, and leave in `beds[n].nights` the nights away after day n."""
    _list_beds(w, tour)
    _price_ways(w, tour)
    if w.cost_to_go[0, HOME] == math.inf or not _cheapest_within_caps(w, tour):
        return False
    for n in range(tour.end_shift - tour.first_shift):
        _make_bed(w, tour, n, w.beds[n].best, w.beds[n + 1].best)
        w.beds[n].nights = _nights(w, tour, n, w.beds[n + 1].best)
    return True
