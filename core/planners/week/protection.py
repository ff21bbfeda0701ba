"""Crews with skills to spare (Anoshkina, essay 3)."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from core.model.planning.commitments import ALL_LEVELS, Protected
from core.model.planning.problem import Problem
from core.model.planning.surprise import SkillGrid, worst_case
from core.model.wanted.settings import Protection
from core.planners.checked_plan import CheckedPlan
from core.planners.week.request import Request
from core.planners.week.searching import usual_seconds
from core.planners.week.spare_people import with_spare_people

_USUAL_BUDGET = 4
_USUAL_BUDGET_PER_VISIT = 2
_LEAST_PRICES = (1, 2, 3, 4, 6)  # of making any one visit fail: the levels tried against one budget for all
_WORTH_OF_A_FAILURE = 0.99  # of a visit, so that of two plans that survive alike the fuller one wins


def unprotected(problem: Problem) -> Problem:
    """Without Protection or Time slack."""
    settings = replace(problem.settings, protection=Protection.OFF, protection_budget=None, time_slack=0.0)
    return problem if settings == problem.settings else replace(problem, settings=settings)


def best_protected(request: Request, planned: Callable[[Request], CheckedPlan]) -> CheckedPlan:
    """Each size of spare is a request of its own. The one kept has the most visits left after the worst surprises."""
    problem, search_limit = request.problem, request.search_limit
    grid, options = SkillGrid(problem), list(_protected_needs(problem))
    seconds = usual_seconds(len(problem.visits)) if search_limit.seconds is None else search_limit.seconds
    budget = problem.settings.protection_budget
    budget = _USUAL_BUDGET_PER_VISIT * len(problem.visits) if budget is None else budget

    def worth(result: CheckedPlan) -> float:
        teams = {visit: map(problem.employee.__getitem__, result.plan.team(visit)) for visit in result.plan.attendance}
        prices = [grid.price_of_failure(list(team), problem.visit[visit].needs) for visit, team in teams.items()]
        return len(teams) - _WORTH_OF_A_FAILURE * worst_case(prices, budget)

    share = replace(search_limit, seconds=seconds / len(options))
    plans = (planned(replace(request, search_limit=share, protected=protected)) for protected in options)
    if request.start.promised:  # nobody is added to a day that people know of
        return max(plans, key=worth)
    return max((with_spare_people(result, grid) for result in plans), key=worth)


def _protected_needs(problem: Problem) -> Iterator[Protected]:
    grid, kinds, budget = (
        SkillGrid(problem),
        {visit.needs for visit in problem.visits},
        problem.settings.protection_budget,
    )
    if problem.settings.protection is Protection.EACH_VISIT:
        # The essay's largest deviations: two more people at the first level, and one at any other.
        rises = sorted((1 + (element.level == 1) for element in grid.elements), reverse=True)
        extra = sum(rises[: _USUAL_BUDGET if budget is None else budget])
        yield {needs: {ALL_LEVELS: int(grid.needed(needs).sum()) + extra} for needs in kinds}
        return
    for price in _LEAST_PRICES:
        counts = {needs: grid.needed(needs) + np.ceil(price / grid.prices(needs)).astype(int) - 1 for needs in kinds}
        yield {
            needs: {element: int(n) for element, n in zip(grid.elements, row, strict=True) if n}
            for needs, row in counts.items()
        }
