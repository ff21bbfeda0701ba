"""The terms of a territory plan (Antunes and others): clusters, who may have what, and minutes a year."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from core.model.clock import HOUR, MINUTE
from core.model.planning.eligibility import is_kept_out, uncovered
from core.model.planning.problem import Problem
from core.model.planning.wishes import unmet
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.site import Site
from core.model.words import folded
from core.rules.violation import Violation
from core.travel.estimate import EARTH_KM, great_circle_table, unit_vectors
from core.travel.legs import Travel

_USUAL_CLUSTER_KM, _SITES_PER_SAMPLE = 20.0, 1500

Owners = NDArray[np.int64]  # for each site its employee, or -1
Table = NDArray[np.float64]


def yearly_visits(site: Site) -> float:
    return site.visits_per_year or 12.0 * (site.visits_per_month or 0)


def has_regular_work(site: Site) -> bool:
    return bool(yearly_visits(site) or site.call_outs_per_year)


def yearly_cost(loads: Table, depot: Owners) -> float:
    """The paper's equation 6: all loads, and for each employee the largest load of their depot."""
    largest = np.zeros(depot.max(initial=0) + 1)
    np.maximum.at(largest, depot, loads)
    return float(loads.sum() + largest[depot].sum())


class Territories:
    """Arrays run over the located sites with regular work, and the employees with a located Start."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._travel = problem, Travel(problem)
        self.sites = [site for site in problem.sites if has_regular_work(site) and site.point]
        self.employees = [
            e
            for e in problem.employees
            if (e.employed_until or date.max) >= problem.first_day and e.start and problem.site[e.start].point
        ]
        self.points = np.array([site.point for site in self.sites]).reshape(-1, 2)
        self.homes = np.array([problem.site[e.start].point for e in self.employees]).reshape(-1, 2)
        self.depot = np.unique([e.start for e in self.employees], return_inverse=True)[1]
        self.visits = np.array([yearly_visits(site) for site in self.sites])
        self.cluster = self._clusters()
        self.cluster_points = np.array([self.points[self.cluster == c].mean(axis=0) for c in np.unique(self.cluster)])
        most_visits = np.zeros(len(self.cluster_points))
        np.maximum.at(most_visits, self.cluster, self.visits)
        self._names = np.array([site.name for site in self.sites], object)
        ways = self._travel.driving_table([e.start for e in self.employees], self._names.tolist()) / MINUTE
        # A cluster's centre is no site, so its way is as much longer than the estimate as the ways to its sites are.
        longer = np.zeros((len(self.employees), len(self.cluster_points)))
        np.add.at(longer.T, self.cluster, (ways - self.minutes(self.homes, self.points)).T)
        to_clusters = self.minutes(self.homes, self.cluster_points) + longer / np.maximum(1, np.bincount(self.cluster))
        # [employee, cluster]: one way there for each round of its most visited site.
        self.rounds = np.maximum(0, to_clusters) * most_visits
        call_outs = np.array([site.call_outs_per_year or 0 for site in self.sites])
        planned, repair = (
            np.array([HOUR if (seconds := getattr(site, field)) is None else seconds for site in self.sites]) / MINUTE
            for field in ("duration", "call_out_duration")
        )
        # [employee, site]: the visits, and the call-outs with the way there.
        self.work = self.visits * planned + call_outs * (ways + repair)

    def minutes(self, origins: Table, destinations: Table) -> Table:
        """Estimated, between any points."""
        return self._travel.estimates[Transport.CAR].seconds_table(great_circle_table(origins, destinations)) / MINUTE

    def owners(self, employee_of: Mapping[str, str]) -> Owners:
        index = {employee.name: e for e, employee in enumerate(self.employees)}
        return np.array([index.get(employee_of.get(site.name, ""), -1) for site in self.sites], int)

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        """[employee, site]."""
        known: dict[object, list[bool]] = {}
        for site in self.sites:
            if self._terms(site) not in known:
                known[self._terms(site)] = [not self.objection(employee, site) for employee in self.employees]
        return np.array([known[self._terms(site)] for site in self.sites], bool).reshape(len(self.sites), -1).T

    def objection(self, employee: Employee, site: Site) -> str:
        """Why the employee may not have the site under the switches in force, if there is a reason."""
        settings, keeper = self.problem.settings, self.problem.employee.get(site.employee)
        depot = site.depot or (keeper.start if keeper else "")
        if site.keep and keeper:
            return "" if keeper is employee else f"it is kept for {keeper.name}"
        objections = (
            (employee.name in site.not_allowed, "they are not allowed there"),
            (settings.respect_regions and not employee.is_licensed_in(site.region), "they are not licensed there"),
            (is_kept_out(employee, site, settings), "it is outside their areas"),
            (unmet([employee], site), "they do not meet its wishes"),
            (settings.respect_skills and uncovered([employee], site.needs), "they lack the skills"),
            (settings.respect_depots and depot and folded(depot) != folded(employee.start), f"it belongs to {depot}"),
        )
        return next((why for holds, why in objections if holds), "")

    def violations(self, employee_of: Mapping[str, str]) -> Iterator[Violation]:
        for site in self.sites:
            employee = self.problem.employee.get(employee_of.get(site.name, ""))
            if employee is None:
                yield Violation("territory", f"{site.name} is in no territory.")
            elif why := self.objection(employee, site):
                yield Violation("territory", f"{employee.name} may not have {site.name}: {why}.", employee.name)

    def loads(self, owners: Owners) -> Table:
        sites = np.flatnonzero(owners >= 0)
        is_there = np.zeros(self.rounds.shape, bool)
        is_there[owners[sites], self.cluster[sites]] = True
        work = np.bincount(owners[sites], self.work[owners[sites], sites], len(self.employees))
        return np.asarray(work + (self.rounds * is_there).sum(axis=1))

    def mean_trip(self, owners: Owners) -> float:
        """Minutes between two sites of one territory. A very large one is sampled."""
        total = pairs = 0.0
        for names in (self._names[owners == e] for e in range(len(self.employees))):
            if (count := len(names)) > 1:
                some = names[:: count // _SITES_PER_SAMPLE + 1].tolist()
                total += (
                    self._travel.driving_table(some, some).sum()
                    / MINUTE
                    / (len(some) * (len(some) - 1))
                    * count
                    * (count - 1)
                )
                pairs += count * (count - 1)
        return total / pairs if pairs else 0.0

    def _terms(self, site: Site) -> object:
        keeper = site.employee if site.keep or self.problem.settings.respect_depots else ""
        door = site.region, site.not_allowed, area_of(site, self.problem.settings), site.wishes
        return door, site.needs, site.depot, site.keep, keeper

    def _clusters(self) -> Owners:
        """Sites hang together if they are near, in one town, or share a word in Cluster."""
        settings, count, firsts = self.problem.settings, len(self.sites), dict[object, int]()
        km = (
            _USUAL_CLUSTER_KM if settings.cluster_distance is None else settings.cluster_distance * settings.km_per_unit
        )
        pairs = [KDTree(unit_vectors(self.points)).query_pairs(2 * np.sin(km / EARTH_KM / 2), output_type="ndarray")]
        for n, site in enumerate(self.sites):
            names = ([(folded(site.city), folded(site.region))] if site.city else []) + (
                [folded(site.cluster)] if site.cluster else []
            )
            pairs += [np.array([[n, firsts.setdefault(name, n)]]) for name in names]
        ends = np.concatenate(pairs).T
        return np.asarray(
            connected_components(coo_array((np.ones(ends.shape[1], bool), tuple(ends)), (count, count)), False)[1], int
        )
