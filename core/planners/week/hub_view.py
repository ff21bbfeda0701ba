"""A week with flights: the manual procedure to beat, and a bound on the fares and fees."""

from collections import Counter, defaultdict
from collections.abc import Callable

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.layout import RANKS_PER_PRIORITY, Array
from core.engine.search import Search, Solution, placements
from core.model.planning.windows import shifts
from core.programs.solver import Limits
from core.programs.trips import Demand, Traveller, TripBound, trip_bound

_INSERTED_AT_ONCE = 250


class HubView:
    """The problem seen hub by hub."""

    def __init__(self, arrays: ProblemArrays) -> None:
        self.arrays, problem = arrays, arrays.problem
        self.home_hubs = [problem.site[e.start].hub if e.start else "" for e in problem.employees]
        self.profile_hubs = [problem.site[visit.site].hub for visit in arrays.profiles.visits]
        self.fixed_hubs: dict[str, list[str]] = defaultdict(list)
        for visit in problem.visits:
            for name in visit.employees if any(map(visit.allows, problem.days)) else ():
                self.fixed_hubs[name].append(problem.site[visit.site].hub)
        codes = {*self.home_hubs, *self.profile_hubs}
        self.hubs = sorted(code for code in codes if arrays.travel.flights.point(code))

    @property
    def applies(self) -> bool:
        """Trips are for one week in which someone may fly from one hub to another."""
        problem = self.arrays.problem
        is_one_week = not problem.week_of(problem.days[-1])
        has_trips = self.arrays.geography.has_flights and len(self.hubs) > 1 and bool(problem.visits)
        return has_trips and is_one_week and not problem.settings.crews

    def bound(self, limits: Limits) -> TripBound:
        flights, index = self.arrays.travel.flights, {code: n for n, code in enumerate(self.hubs)}
        people = [e for e, hub in enumerate(self.home_hubs) if hub in index]
        fares = np.array([[f.price if (f := flights.between(a, b)) else np.inf for b in self.hubs] for a in self.hubs])
        return trip_bound(fares, [self._traveller(e, index) for e in people], self._demands(people, index), limits)

    def _traveller(self, e: int, index: dict[str, int]) -> Traveller:
        problem = self.arrays.problem
        employee, usual = problem.employees[e], max(1.0, float(np.median(self.arrays.rows["duration"])))
        per_day = (
            int((s.work[1] - s.work[0] - employee.break_length) / employee.pace // usual)
            for s in shifts(problem, employee)
            if s.employee.max_visits_per_day != 0
        )
        visits = sum(
            count if employee.max_visits_per_day is None else min(count, employee.max_visits_per_day)
            for count in per_day
        )
        visits = visits if employee.max_visits_per_week is None else min(visits, employee.max_visits_per_week)
        fixed = tuple(index[hub] for hub in self.fixed_hubs[employee.name] if hub in index)
        return Traveller(index[self.home_hubs[e]], visits, employee.max_flights, employee.weekly_fee, fixed)

    def _demands(self, people: list[int], index: dict[str, int]) -> list[Demand]:
        rows, may = self.arrays.rows, self.arrays.profiles.may[:, people]
        rows = rows[~rows["is_fixed"] & ~self.arrays.is_unplannable]
        able = [tuple(np.flatnonzero(row).tolist()) for row in may]
        counts: Counter[tuple[int, tuple[int, ...]]] = Counter()
        rank: dict[tuple[int, tuple[int, ...]], int] = {}
        for profile, own_rank in rows[["profile", "rank"]].tolist():
            if self.profile_hubs[profile] in index:
                key = index[self.profile_hubs[profile]], able[profile]
                counts[key] += 1
                rank[key] = min(own_rank, rank.get(key, own_rank))
        lowest = max(rank.values(), default=0)
        return [
            Demand(hub, count, who, 1 + (lowest - rank[hub, who]) / RANKS_PER_PRIORITY)
            for (hub, who), count in counts.items()
        ]

    def _guide(self, hubs_of_employee: list[set[str]]) -> Array:
        by_hub = {hub: [hub in their_hubs for their_hubs in hubs_of_employee] for hub in set(self.profile_hubs)}
        return np.array([by_hub[hub] for hub in self.profile_hubs], bool)

    def plan_by_hand(self, search: Search, should_stop: Callable[[], bool]) -> Solution | None:
        """Yu and Hoff's manual procedure: each step is final, and each visit goes to its best place.

        Fixed visits; then home areas; then visits near a fixed one; then the rest. Their scheduler's
        review is the rules themselves here, which every insertion keeps. None if it is stopped.
        """
        employees = self.arrays.problem.employees
        search.load(self.arrays.empty)
        waiting = search.unplanned_in_order()
        search.insert(waiting[self.arrays.rows["is_fixed"][waiting]], thoroughly=True)
        for hubs in ([{home} for home in self.home_hubs], [set(self.fixed_hubs[e.name]) for e in employees], None):
            search.guide(None if hubs is None else self._guide(hubs))
            waiting = search.unplanned_in_order()
            for first in range(0, len(waiting), _INSERTED_AT_ONCE):
                if first and should_stop():
                    search.guide(None)
                    return None
                search.insert(waiting[first : first + _INSERTED_AT_ONCE], thoroughly=hubs is None)
        return search.best()


def far_first(search: Search, solution: Solution) -> Solution:
    """Turn round each week that ends farther from home than it starts, if that costs no more."""
    arrays, (shifts_now, _, tours) = search.arrays, solution.routes
    pairs = placements(solution.routes)
    tour_of, turned = shifts_now["tour"][pairs[:, 1]], {}
    for n in np.unique(tour_of):
        stops, days = pairs[tour_of == n], shifts_now[tours["first_shift"][n] : tours["end_shift"][n]]
        ends = arrays.geography.vectors[arrays.rows["place"][stops[[0, -1], 0]]]
        nearness = ends @ arrays.geography.vectors[days["home_start"][0]]
        if days["flights"].any() and not days["tied"].any() and nearness[1] < nearness[0]:
            turned[n] = np.column_stack([stops[::-1, 0], stops[0, 1] + stops[-1, 1] - stops[::-1, 1]])

    def adopt() -> Array:
        search.adopt_like(solution.routes, np.concatenate([pairs[~np.isin(tour_of, list(turned))], *turned.values()]))
        return np.asarray(np.bincount(shifts_now["tour"], search.state.shifts["cost"]) + search.state.tours["cost"])

    if not turned:
        return solution
    extra = adopt() - np.bincount(shifts_now["tour"], shifts_now["cost"]) - tours["cost"]
    turned = {
        n: stops for n, stops in turned.items() if extra[n] < 1e-3 and search.state.tours["size"][n] == tours["size"][n]
    }
    adopt()
    is_no_worse = (
        search.score.unplanned <= solution.score.unplanned and search.score.objective < solution.score.objective + 0.01
    )
    return search.best() if is_no_worse else solution
