"""Who looks after which site: the three models of Antunes and others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from core.engine.running.budget import Budget, SearchLimit
from core.model.planning.eligibility import uncovered
from core.model.planning.problem import Problem
from core.planners.progress import Progress, ProgressListener
from core.planners.refusals import CannotPlanError
from core.planners.territories.area import ROUNDS, Area, Model
from core.rules.territories import Owners, Table, Territories, has_regular_work, yearly_cost

_GAP, _LEAST_SECONDS = 0.001, 1.5


@dataclass(frozen=True)
class TerritoryPlan:
    terms: Territories
    employee_of: Mapping[str, str]

    @cached_property
    def owners(self) -> Owners:
        return self.terms.owners(self.employee_of)

    @cached_property
    def loads(self) -> Table:
        return self.terms.loads(self.owners)

    @cached_property
    def mean_trip(self) -> float:
        return self.terms.mean_trip(self.owners)

    @property
    def cost(self) -> float:
        return yearly_cost(self.loads, self.terms.depot)

    @property
    def spread(self) -> float:
        return float(self.loads.std() / self.loads.mean()) if self.loads.any() else 0.0

    @property
    def left_out(self) -> list[str]:
        return [s.name for s in self.terms.problem.sites if has_regular_work(s) and s.name not in self.employee_of]

    def lessons(self) -> Iterator[tuple[str, str, str]]:
        """The employee, the training or licence that they lack, and a site that needs it."""
        problem = self.terms.problem
        for site, employee in ((problem.site[s], problem.employee[e]) for s, e in self.employee_of.items()):
            yield from ((employee.name, f"Training in {need}", site.name) for need in uncovered([employee], site.needs))
            if not employee.is_licensed_in(site.region):
                yield employee.name, f"A licence for {site.region}", site.name

    def accepted_in(self, problem: Problem) -> Problem:
        assigned = ((site, self.employee_of.get(site.name, "")) for site in problem.sites)
        return problem.with_records(replace(site, employee=name) for site, name in assigned if name in problem.employee)


def as_they_are(problem: Problem) -> TerritoryPlan:
    terms = Territories(problem)
    return TerritoryPlan(terms, {site.name: site.employee for site in terms.sites if site.employee})


def plan_territories(
    problem: Problem,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
    model: Model = Model.AGGREGATED,
) -> TerritoryPlan:
    now, listener = as_they_are(problem), listener or ProgressListener()
    terms, owners = now.terms, np.full(len(now.terms.sites), -1)
    if not (terms.sites and terms.employees):
        raise CannotPlanError(
            'Territories need located sites with "Visits per year", and employees with a located Start.'
        )
    usual = min(90.0, 1 + len(terms.sites) / 200) * (1 if model is Model.AGGREGATED else 5)
    budget, parts = Budget(search_limit or SearchLimit(), listener.should_stop, usual), list(_independent_parts(terms))
    rounds, served = 1 if model is Model.CORE else ROUNDS, terms.allowed.any(axis=0)
    left = rounds * int(served.sum())
    for employees, sites in parts:
        area = Area(terms, employees, sites, now.owners[sites], model)
        for n in range(rounds):
            listener.report(Progress("Drawing territories", budget.fraction))
            share = len(sites) / left * (1 if n else (rounds + 1) / 2)  # all else rests on the first round
            limits = budget.limits((1 - budget.fraction) * share, _GAP)
            is_rushed = not n and limits.seconds is not None and limits.seconds < _LEAST_SECONDS
            area.redraw(replace(limits, seconds=_LEAST_SECONDS, gap=2 * _GAP) if is_rushed else limits)
            left -= len(sites)
        owners[sites] = area.finished(budget.limits(1.0))
    return TerritoryPlan(
        terms, {s.name: terms.employees[e].name for s, e in zip(terms.sites, owners, strict=True) if e >= 0}
    )


def _independent_parts(terms: Territories) -> Iterator[tuple[Owners, Owners]]:
    """Employees and sites that have nothing to do with the others, such as a region's, the smallest first."""
    allowed = csr_array(terms.allowed.astype(np.int32))
    shares = (allowed @ allowed.T).toarray() + (terms.depot[:, None] == terms.depot)
    count, part = connected_components(shares, directed=False)
    found = ((np.flatnonzero(part == n), np.flatnonzero(terms.allowed[part == n].any(axis=0))) for n in range(count))
    yield from sorted(((e, s) for e, s in found if len(s)), key=lambda part: len(part[1]))
