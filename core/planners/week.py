"""Plan the days: hubs, trips, the search, recombination, and the checker."""

import time
from dataclasses import replace

from core.engine.arrays.blueprint import Blueprint
from core.engine.readout import read_plan
from core.engine.search import Score, Solution
from core.model.plan import Plan, Unplanned, Yardsticks
from core.model.problem import Problem
from core.planners.effort import Budget, Effort, Progress, Watcher
from core.planners.hubs import with_hubs
from core.planners.improve import improve
from core.planners.judge import Judged, judged
from core.planners.limits import require_plannable
from core.planners.team import Team
from core.planners.trips import Flying, far_first
from core.programs.solver import Limits
from core.rules.check import measure
from core.rules.reasons import explained

_INSERTED_AT_ONCE = 200
_SHARE_FOR_TRIPS, _SHARE_ON_TRIPS = 0.2, 0.05
_SHARE_FOR_READING_OUT = 0.05


def plan_week(problem: Problem, effort: Effort | None = None, watcher: Watcher | None = None) -> Judged:
    effort, watcher = effort or Effort(), watcher or Watcher()
    require_plannable(problem)
    problem = with_hubs(problem, limits=Limits(nodes=500, should_stop=watcher.should_stop))
    blueprint = Blueprint(problem)
    budget = Budget(effort, watcher, usual_seconds(len(blueprint.tasks)))
    reporter = _Reporter(blueprint, budget)
    team, flying = Team(blueprint, budget, reporter.tell), Flying(blueprint)
    yardsticks = _start_from_trips(team, flying, reporter) if flying.applies else None
    _fill(team, thoroughly=False)
    reporter.stage = "Improving"
    reporter.tell(team.best)
    if not blueprint.is_hopeless.all():
        improve(team)
    _fill(team, thoroughly=True)
    best = far_first(team.searches[0], team.best) if flying.applies else team.best
    return judged(problem, explained(problem, replace(read_plan(blueprint, best.state), yardsticks=yardsticks)))


def usual_seconds(tasks: int) -> float:
    """Where more time stops buying much: at once for a handful, half a minute for a thousand."""
    return float(min(tasks**2 / 2000 + 0.05, 0.4 * tasks**0.62, 180))


def _fill(team: Team, *, thoroughly: bool) -> None:
    """Insert whatever still fits into the best plan. Only the first plan is finished despite Stop."""
    search = team.searches[0]
    search.load(team.best.state)
    while True:
        waiting, before = search.unplanned_in_order(), search.score.unplanned
        for first in range(0, len(waiting), _INSERTED_AT_ONCE):
            search.insert(waiting[first : first + _INSERTED_AT_ONCE], thoroughly=thoroughly and not team.is_stopped)
        if not thoroughly or search.score.unplanned == before:
            break
    team.offer(search.best())


def _start_from_trips(team: Team, flying: Flying, reporter: "_Reporter") -> Yardsticks:
    search, blueprint = team.searches[0], team.blueprint
    by_hand = flying.plan_by_hand(search)
    team.offer(by_hand)
    reporter.stage = "Choosing trips"
    reporter.tell(by_hand)
    cost, figures = measure(blueprint.problem, read_plan(blueprint, by_hand.state))
    trips, guide = flying.plan_trips(team.budget.limits(_SHARE_FOR_TRIPS, gap=0.005))
    if trips.hubs:
        for each in team.searches:
            each.load(blueprint.empty)
            each.guide(guide)
            each.insert(each.unplanned_in_order())
        fare = trips.cost / len(trips.hubs)
        team.anneal_apart(team.budget.fraction + _SHARE_ON_TRIPS, fare / 30, fare / 300)
        for each in team.searches:
            each.guide(None)
            each.insert(each.unplanned_in_order())
            team.offer(each.best())
    return Yardsticks(cost, figures.planned, figures.flights, trips.bound, trips.most_hubs)


class _Reporter:
    def __init__(self, blueprint: Blueprint, budget: Budget) -> None:
        self.blueprint, self.budget, self.stage = blueprint, budget, "Planning"
        self._told: Score | None = None
        self._quiet_until = 0.0

    def tell(self, solution: Solution) -> None:
        watcher, plan, now = self.budget.watcher, None, time.monotonic()
        if (
            watcher.wants_plans
            and now >= self._quiet_until
            and (self._told is None or solution.score.beats(self._told))
        ):
            plan, self._told = self._sketch(solution), solution.score
            self._quiet_until = now + max(0.4, (time.monotonic() - now) / _SHARE_FOR_READING_OUT)
        watcher.report(Progress(self.stage, self.budget.fraction, plan))

    def _sketch(self, solution: Solution) -> Plan:
        problem, plan = self.blueprint.problem, read_plan(self.blueprint, solution.state)
        left = tuple(
            Unplanned(v.id, "Still looking for a place.") for v in problem.visits if v.id not in plan.attendance
        )
        return replace(plan, unplanned=left, cost=measure(problem, plan)[0])
