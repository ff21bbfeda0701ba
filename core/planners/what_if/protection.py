"""Plans that hold: slack after each visit, and crews with skills to spare (Anoshkina, essay 3)."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

import numpy as np

from core.engine.running.budget import SearchLimit
from core.model.planning.commitments import ALL_LEVELS, Protected
from core.model.planning.plan import Itinerary, Plan, StepKind, Unplanned
from core.model.planning.problem import Problem
from core.model.planning.surprise import SkillGrid, worst_case
from core.model.wanted.settings import Protection
from core.model.wanted.visit import Status
from core.planners.checked_plan import CheckedPlan, checked
from core.planners.progress import Progress, ProgressListener
from core.planners.refusals import CannotPlanError
from core.planners.week import StartingPoint, plan_week, usual_seconds
from core.planners.what_if.spare_people import with_spare_people
from core.planners.what_if.stress import Level, Stress, stress_test

_USUAL_BUDGET, _USUAL_BUDGET_PER_VISIT = 4, 2
_LEAST_PRICES = (1, 2, 3, 4, 6)  # of making any one visit fail: the levels tried against one budget for all
_WORTH_OF_A_FAILURE = 0.99


def plan_protected(
    problem: Problem,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
    starting_point: StartingPoint | None = None,
) -> CheckedPlan:
    """Plan the days, with whatever protection the settings ask for."""
    search_limit, listener, starting_point, settings = (
        search_limit or SearchLimit(),
        listener or ProgressListener(),
        starting_point or StartingPoint(),
        problem.settings,
    )
    if settings.protection is Protection.OFF:
        return _with_slack(problem, search_limit, listener, starting_point)
    if not settings.crews:
        raise CannotPlanError(
            "Protection needs Crews, since it is crews that carry spare skills. Use Time slack instead."
        )
    grid, options = SkillGrid(problem), list(_protected_needs(problem))
    seconds = (usual_seconds(len(problem.visits)) if search_limit.seconds is None else search_limit.seconds) / len(
        options
    )
    budget = (
        _USUAL_BUDGET_PER_VISIT * len(problem.visits)
        if settings.protection_budget is None
        else settings.protection_budget
    )

    def worth(result: CheckedPlan) -> float:
        teams = {
            visit: [problem.employee[name] for name in result.plan.team(visit)] for visit in result.plan.attendance
        }
        prices = [grid.price_of_failure(team, problem.visit[visit].needs) for visit, team in teams.items()]
        return len(teams) - _WORTH_OF_A_FAILURE * worst_case(prices, budget)

    plans = (
        _with_slack(
            problem, replace(search_limit, seconds=seconds), listener, replace(starting_point, protected=protected)
        )
        for protected in options
    )
    best = max((with_spare_people(result, grid) for result in plans), key=worth)
    left = tuple(
        Unplanned(left.visit, f"{left.reason} A lower Protection budget may let it in.")
        if "crew" in left.reason
        else left
        for left in best.plan.unplanned
    )
    return replace(best, plan=replace(best.plan, unplanned=left))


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


def _with_slack(
    problem: Problem, search_limit: SearchLimit, listener: ProgressListener, starting_point: StartingPoint
) -> CheckedPlan:
    """Visits are planned longer and then cut back. Not those that are linked, pinned or promised, or hold a break."""
    if not problem.settings.time_slack or starting_point.now:
        return plan_week(problem, search_limit, listener, starting_point)
    fixed_part = (
        {
            v
            for v in starting_point.plan.attendance
            if starting_point.plan.is_pinned(v)
            or v in starting_point.plan.held
            or (v in problem.visit and problem.visit[v].status is not Status.OPEN)
        }
        if starting_point.plan
        else set()
    )
    fixed_part |= starting_point.promised.attendance.keys() if starting_point.promised else set()
    half_day = min(((e.work_hours[1] - e.work_hours[0]) / e.pace for e in problem.employees), default=0) / 2
    longer = {
        v.id: replace(v, duration=round(v.duration * (1 + problem.settings.time_slack / 100))) for v in problem.visits
    }
    longer = {
        key: v
        for key, v in longer.items()
        if v.duration <= half_day and key not in problem.links_of and key not in fixed_part
    }
    while True:
        padded = plan_week(problem.with_records(longer.values()), search_limit, listener, starting_point)
        result = checked(problem, _cut_back(padded, problem))
        known = set(padded.violations)
        people = {violation.employee for violation in result.violations if violation not in known}
        broken = {violation.visit for violation in result.violations} & longer.keys()
        if not people or not (broken := broken or {v for v in longer if people & set(result.plan.team(v))}):
            return result
        longer = {key: visit for key, visit in longer.items() if key not in broken}
        search_limit, starting_point = (
            replace(search_limit, seconds=(search_limit.seconds or 2) / 10),
            replace(starting_point, plan=padded.plan, is_good=True),
        )


def _cut_back(padded: CheckedPlan, problem: Problem) -> Plan:
    def surplus(visit: str) -> timedelta:
        team = [problem.employee[name] for name in padded.plan.team(visit)]
        planned, real = (
            max(e.paced(version.visit[visit].duration) for e in team) for version in (padded.problem, problem)
        )
        return timedelta(seconds=planned - real)

    return padded.plan.with_itineraries(
        Itinerary(
            each.employee,
            tuple(replace(s, end=s.end - surplus(s.visit)) if s.kind is StepKind.VISIT else s for s in each.steps),
        )
        for each in padded.plan.itineraries
    )


def protection_levels(
    problem: Problem, stress: Stress, search_limit: SearchLimit, listener: ProgressListener
) -> list[Level]:
    """What each level of protection costs, and what it saves. The limit is for each."""
    plain = replace(problem.settings, protection=Protection.OFF, protection_budget=None, time_slack=0.0)
    options = {"None": plain} | {
        f"{slack}% slack": replace(plain, time_slack=float(slack))
        for slack in ((10,) if plain.crews else (5, 10, 20, 30))
    }
    if plain.crews:
        options |= {
            f"{n} for each visit": replace(plain, protection=Protection.EACH_VISIT, protection_budget=n)
            for n in (2, 4, 6)
        }
        options["One budget for all"] = replace(plain, protection=Protection.ALL_VISITS)
    seconds, levels = (
        min(5.0, usual_seconds(len(problem.visits))) if search_limit.seconds is None else search_limit.seconds,
        [],
    )
    for n, (name, settings) in enumerate(options.items()):
        listener.report(Progress(f"Protection: {name}", n / len(options)))
        result = plan_protected(
            replace(problem, settings=settings),
            replace(search_limit, seconds=seconds),
            ProgressListener(should_stop=listener.should_stop),
        )
        if listener.should_stop():
            break
        levels.append(Level(name, settings, result, float(stress_test(result, stress).successes.mean())))
    return levels
