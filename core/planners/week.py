"""Plan the days: hubs, trips, the search, recombination, and the checker."""

from dataclasses import dataclass, field, replace
from datetime import datetime

from core.engine.arrays.blueprint import Blueprint
from core.engine.arrays.goals import packing_prices
from core.engine.readin import adopt_plan
from core.engine.readout import read_plan
from core.model.frame import Protected
from core.model.plan import Plan, Yardsticks
from core.model.problem import Problem
from core.planners.effort import Budget, Effort
from core.planners.improve import improve
from core.planners.judge import Judged, judged_by
from core.planners.limits import require_plannable
from core.planners.preparing.travel import prepare_travel
from core.planners.progress import Watcher
from core.planners.reporter import Reporter
from core.planners.settled import Settled
from core.planners.team import Team
from core.planners.trips import Flying, far_first
from core.programs.solver import Limits
from core.rules.check import Checker, measure
from core.rules.reasons import explained

_INSERTED_AT_ONCE = 200
_SHARE_FOR_TRIPS, _SHARE_ON_TRIPS, _SHARE_FOR_STEADY_CREWS = 0.2, 0.05, 0.4
_SHARES_FOR_PACKING = 0.15, 0.9


@dataclass(frozen=True, slots=True)
class Basis:
    """What planning goes on from."""

    plan: Plan | None = None  # its pins are kept, and the result is no worse than it
    promised: Plan | None = None  # changed as little as can be
    now: datetime | None = None  # what has started by then stays
    is_good: bool = False  # the search stays near the plan, instead of also starting afresh
    protected: Protected = field(default_factory=dict)


def plan_week(
    problem: Problem, effort: Effort | None = None, watcher: Watcher | None = None, basis: Basis | None = None
) -> Judged:
    effort, watcher, basis = effort or Effort(), watcher or Watcher(), basis or Basis()
    require_plannable(problem)
    travel = prepare_travel(problem, limits=Limits(nodes=500, should_stop=watcher.should_stop))
    settled = Settled(travel, basis.plan, basis.promised, basis.now)
    blueprint = Blueprint(settled.travel, replace(settled.frame, protected=basis.protected))
    if blueprint.stranded:
        settled.send_home(blueprint.stranded)
        blueprint = Blueprint(settled.travel, replace(settled.frame, protected=basis.protected))
    budget = Budget(
        effort, watcher.should_stop, usual_seconds(len(blueprint.tasks), is_repair=basis.promised is not None)
    )
    reporter = Reporter(travel, settled, budget, watcher)
    team, flying = Team(blueprint, budget, reporter.tell), Flying(blueprint)
    starts_afresh = basis.promised is None and not basis.is_good
    is_fresh = starts_afresh and settled.travel is travel
    yardsticks = _start_from_trips(team, flying, reporter) if flying.applies and is_fresh else None
    steady = _start_from_steady_crews(team, reporter) if starts_afresh else None
    if starts_afresh:
        _fill(team, thoroughly=False)
        _pack_crews(team, reporter)
    for start in filter(None, (basis.promised, basis.plan)):
        adopt_plan(team.searches[0], start)
        team.searches[0].insert(team.searches[0].unplanned_in_order())
        team.offer(team.searches[0].best())
    reporter.stage = "Improving"
    reporter.tell(blueprint, team.best)
    improve(team, stays_near=basis.is_good)
    _fill(team, thoroughly=True)
    best = far_first(team.searches[0], team.best) if flying.applies and is_fresh else team.best
    plan = replace(settled.whole(read_plan(blueprint, best.state)), yardsticks=yardsticks)
    if steady is not None:
        plan = replace(plan, planned_by_steady_crews=len(settled.whole(steady).attendance))
    return judged_by(Checker(travel), explained(travel, plan, basis.now))


def usual_seconds(tasks: int, *, is_repair: bool = False) -> float:
    """Where more time stops buying much: at once for a handful, half a minute for a thousand."""
    seconds = float(min(tasks**2 / 2000 + 0.05, 0.4 * tasks**0.62, 180))
    return min(seconds, 0.5 + tasks / 1000) if is_repair else seconds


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


def _start_from_trips(team: Team, flying: Flying, reporter: Reporter) -> Yardsticks:
    search, blueprint = team.searches[0], team.blueprint
    by_hand = flying.plan_by_hand(search)
    team.offer(by_hand)
    reporter.stage = "Choosing trips"
    reporter.tell(blueprint, by_hand)
    cost, figures = measure(blueprint.travel, read_plan(blueprint, by_hand.state))
    trips, guide = flying.plan_trips(team.budget.limits(_SHARE_FOR_TRIPS, gap=0.005))
    if trips.hubs:
        for each in team.searches:
            each.load(blueprint.empty)
            each.guide(guide)
            each.insert(each.unplanned_in_order())
        fare = max(1.0, trips.cost / len(trips.hubs))
        team.anneal_apart(team.budget.fraction + _SHARE_ON_TRIPS, fare / 30, fare / 300)
        for each in team.searches:
            each.guide(None)
            each.insert(each.unplanned_in_order())
            team.offer(each.best())
    return Yardsticks(cost, figures.planned, figures.flights, trips.bound, trips.most_hubs)


def _start_from_steady_crews(team: Team, reporter: Reporter) -> Plan | None:
    """Where a change of crew has a price, the best week without any is a start, and shows what they buy."""
    blueprint, settings = team.blueprint, team.blueprint.problem.settings
    if not (settings.crews and settings.cost_per_crew_change and settings.days > 1) or blueprint.is_steady:
        return None
    problem = replace(blueprint.problem, settings=replace(settings, steady_crews=True))
    steady = Team(Blueprint(blueprint.travel.for_variant(problem), blueprint.frame), team.budget, reporter.tell)
    reporter.stage = "Forming crews"
    _fill(steady, thoroughly=False)
    improve(steady, until=_SHARE_FOR_STEADY_CREWS)
    return _hand_over(steady, team)


def _pack_crews(team: Team, reporter: Reporter) -> None:
    """While visits are left out, search with prices that favour getting them in. A short try comes first."""
    if not team.blueprint.problem.settings.crews or team.has_planned_all:
        return
    packing = Team(Blueprint(team.blueprint.travel, team.blueprint.frame, packing_prices()), team.budget, reporter.tell)
    reporter.stage, since = "Forming crews", team.budget.fraction
    _hand_over(team, packing)
    for share in _SHARES_FOR_PACKING:
        if not packing.has_planned_all:
            improve(packing, until=since + share * (1 - since))
    _hand_over(packing, team)


def _hand_over(giver: Team, taker: Team) -> Plan:
    plan = read_plan(giver.blueprint, giver.best.state)
    adopt_plan(taker.searches[0], plan)
    taker.offer(taker.searches[0].best())
    return plan
