"""Less driving in a call plan, at the same evenness: sites that are alike exchange their days."""

from collections import defaultdict
from itertools import combinations, pairwise

from core.model.wanted.employee import Employee
from core.programs.calls import Regular
from core.travel.legs import Travel

_MOST_PASSES, _MOST_PAIRS = 4, 1500

Days = tuple[int, ...]
Tour = tuple[str, ...]  # from Start to End


def shortened(
    travel: Travel, employee: Employee, sites: dict[str, Regular], days_of: dict[str, Days]
) -> dict[str, Days]:
    """Two sites exchange all their days, or those after a call that they have on the same day."""
    days_of = dict(days_of)
    places = {employee.start, employee.finish, *sites}
    seconds = {
        a: {b: leg.seconds if (leg := travel.overland(employee.transport, a, b)) else 0 for b in places} for a in places
    }

    def driving(tour: Tour) -> int:
        return sum(seconds[a][b] for a, b in pairwise(tour))

    def with_stop(tour: Tour, stop: str) -> Tour:
        onward = seconds[stop]
        detours = [seconds[a][stop] + onward[b] - seconds[a][b] for a, b in pairwise(tour)]
        n = detours.index(min(detours)) + 1
        return (*tour[:n], stop, *tour[n:])

    def swapped(tour: Tour, leaves: str, comes: str) -> Tour:
        n = tour.index(leaves, 1)
        return with_stop(tour[:n] + tour[n + 1 :], comes)

    tours: dict[int, Tour] = defaultdict(lambda: (employee.start, employee.finish))
    for site in sorted(sites, key=lambda site: -seconds[employee.start][site]):
        tours.update({day: with_stop(tours[day], site) for day in days_of[site]})

    def exchange(a: str, b: str, first: int) -> bool:
        of_a, of_b = set(days_of[a][first:]), set(days_of[b][first:])
        changed = {day: swapped(tours[day], a, b) for day in of_a - of_b}
        changed |= {day: swapped(tours[day], b, a) for day in of_b - of_a}
        if sum(map(driving, changed.values())) >= sum(driving(tours[day]) for day in changed):
            return False
        days_of[a], days_of[b] = days_of[a][:first] + days_of[b][first:], days_of[b][:first] + days_of[a][first:]
        tours.update(changed)
        return True

    pairs = [(a, b) for a, b in combinations(sites, 2) if sites[a] == sites[b]]
    pairs = pairs[:: len(pairs) // _MOST_PAIRS + 1]
    for _ in range(_MOST_PASSES):
        for site, days in days_of.items():
            tours.update({day: swapped(tours[day], site, site) for day in days})
        cuts = (
            (a, b, n)
            for a, b in pairs
            for n in range(sites[a].calls)
            if not n or days_of[a][n - 1] == days_of[b][n - 1]
        )
        if not sum(exchange(*cut) for cut in cuts):
            break
    return days_of
