"""Plans that hold: slack after each visit, and crews with skills to spare (Anoshkina, essay 3)."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

import numpy as np

from core.model.frame import ALL_LEVELS, Protected
from core.model.plan import Itinerary, Plan, StepKind, Unplanned
from core.model.problem import Problem
from core.model.settings import Protection
from core.model.surprise import SkillGrid, worst_case
from core.planners.effort import Effort
from core.planners.judge import Judged, judged
from core.planners.limits import CannotPlanError
from core.planners.progress import Progress, Watcher
from core.planners.spare_people import with_spare_people
from core.planners.stress import Level, Stress, stress_test
from core.planners.week import Basis, plan_week, usual_seconds

_USUAL_BUDGET, _USUAL_BUDGET_PER_VISIT = 4, 2
_LEAST_PRICES = (1, 2, 3, 4, 6)  # of making any one visit fail: the levels tried against one budget for all
_WORTH_OF_A_FAILURE = 0.99


def plan_protected(
    problem: Problem, effort: Effort | None = None, watcher: Watcher | None = None, basis: Basis | None = None
) -> Judged:
    """Plan the days, with whatever protection the settings ask for."""
    effort, watcher, basis, settings = effort or Effort(), watcher or Watcher(), basis or Basis(), problem.settings
    if settings.protection is Protection.OFF:
        return _with_slack(problem, effort, watcher, basis)
    if not settings.crews:
        raise CannotPlanError(
            "Protection needs Crews, since it is crews that carry spare skills. Use Time slack instead."
        )
    grid, options = SkillGrid(problem), list(_protected_needs(problem))
    seconds = (usual_seconds(len(problem.visits)) if effort.seconds is None else effort.seconds) / len(options)
    budget = (
        _USUAL_BUDGET_PER_VISIT * len(problem.visits)
        if settings.protection_budget is None
        else settings.protection_budget
    )

    def worth(result: Judged) -> float:
        teams = {
            visit: [problem.employee[name] for name in result.plan.team(visit)] for visit in result.plan.attendance
        }
        prices = [grid.price_of_failure(team, problem.visit[visit].needs) for visit, team in teams.items()]
        return len(teams) - _WORTH_OF_A_FAILURE * worst_case(prices, budget)

    plans = (
        _with_slack(problem, replace(effort, seconds=seconds), watcher, replace(basis, protected=protected))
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


def _with_slack(problem: Problem, effort: Effort, watcher: Watcher, basis: Basis) -> Judged:
    """Visits are planned longer and then cut back. Not those that are linked, pinned or promised, or hold a break."""
    if not problem.settings.time_slack or basis.now:
        return plan_week(problem, effort, watcher, basis)
    settled = {v for v in basis.plan.attendance if basis.plan.is_pinned(v)} if basis.plan else set()
    settled |= basis.promised.attendance.keys() if basis.promised else set()
    half_day = min(((e.work_hours[1] - e.work_hours[0]) / e.pace for e in problem.employees), default=0) / 2
    longer = {
        v.id: replace(v, duration=round(v.duration * (1 + problem.settings.time_slack / 100))) for v in problem.visits
    }
    longer = {
        key: v
        for key, v in longer.items()
        if v.duration <= half_day and key not in problem.links_of and key not in settled
    }
    while True:
        padded = plan_week(problem.with_records(longer.values()), effort, watcher, basis)
        result = judged(problem, _cut_back(padded, problem))
        known = set(padded.faults)
        people = {fault.employee for fault in result.faults if fault not in known}
        broken = {fault.visit for fault in result.faults} & longer.keys()
        if not people or not (broken := broken or {v for v in longer if people & set(result.plan.team(v))}):
            return result
        longer = {key: visit for key, visit in longer.items() if key not in broken}
        effort, basis = (
            replace(effort, seconds=(effort.seconds or 2) / 10),
            replace(basis, plan=padded.plan, is_good=True),
        )


def _cut_back(padded: Judged, problem: Problem) -> Plan:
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


def protection_levels(problem: Problem, stress: Stress, effort: Effort, watcher: Watcher) -> list[Level]:
    """What each level of protection costs, and what it saves. The effort is for each."""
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
    seconds, levels = min(5.0, usual_seconds(len(problem.visits))) if effort.seconds is None else effort.seconds, []
    for n, (name, settings) in enumerate(options.items()):
        watcher.report(Progress(f"Protection: {name}", n / len(options)))
        result = plan_protected(
            replace(problem, settings=settings),
            replace(effort, seconds=seconds),
            Watcher(should_stop=watcher.should_stop),
        )
        if watcher.should_stop():
            break
        levels.append(Level(name, settings, result, float(stress_test(result, stress).successes.mean())))
    return levels
