"""Less driving in a call plan, at the same evenness: sites that are alike exchange their days."""

from collections import defaultdict
from functools import cache
from itertools import combinations, pairwise

from core.model.employee import Employee
from core.model.problem import Problem
from core.programs.calls import Regular
from core.travel.legs import Travel

_MOST_PASSES, _MOST_PAIRS = 4, 1500

Days = tuple[int, ...]


def shortened(
    problem: Problem, employee: Employee, sites: dict[str, Regular], days_of: dict[str, Days]
) -> dict[str, Days]:
    """Two sites exchange all their days, or those after a call that they have on the same day."""
    travel, days_of = Travel(problem), dict(days_of)
    on_day: dict[int, frozenset[str]] = defaultdict(frozenset)
    for site, days in days_of.items():
        on_day.update({day: on_day[day] | {site} for day in days})

    @cache
    def seconds(origin: str, destination: str) -> int:
        leg = travel.ground(employee.transport, origin, destination)
        return leg.seconds if leg else 0

    @cache
    def driving(stops: frozenset[str]) -> int:
        """By inserting the farthest first."""
        tour, total = [employee.start, employee.finish], 0
        for stop in sorted(stops, key=lambda stop: (-seconds(employee.start, stop), stop)):
            detours = (seconds(a, stop) + seconds(stop, b) - seconds(a, b) for a, b in pairwise(tour))
            detour, n = min((detour, n) for n, detour in enumerate(detours, 1))
            tour.insert(n, stop)
            total += detour
        return total

    def exchange(a: str, b: str, first: int) -> bool:
        changed = {day: on_day[day] ^ {a, b} for day in set(days_of[a][first:]) ^ set(days_of[b][first:])}
        if sum(map(driving, changed.values())) >= sum(driving(on_day[day]) for day in changed):
            return False
        days_of[a], days_of[b] = days_of[a][:first] + days_of[b][first:], days_of[b][:first] + days_of[a][first:]
        on_day.update(changed)
        return True

    pairs = [(a, b) for a, b in combinations(sites, 2) if sites[a] == sites[b]]
    pairs = pairs[:: len(pairs) // _MOST_PAIRS + 1]
    for _ in range(_MOST_PASSES):
        cuts = (
            (a, b, n)
            for a, b in pairs
            for n in range(sites[a].calls)
            if not n or days_of[a][n - 1] == days_of[b][n - 1]
        )
        if not sum(exchange(*cut) for cut in cuts):
            break
    return days_of
