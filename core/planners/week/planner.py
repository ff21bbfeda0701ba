"""Plan the days: hubs, the search, recombination, and the checker."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import partial

import numpy as np

from core.engine.arrays.goals import packing_prices
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readin import adopt_plan
from core.engine.readout import read_plan
from core.engine.running.budget import Budget, SearchLimit
from core.engine.running.cooling import improve
from core.engine.running.filling import SECONDS_OF_GRACE, first_fill, last_fill
from core.engine.running.parallel import ParallelSearches
from core.model.planning.commitments import Protected
from core.model.planning.plan import Baselines, Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.wanted.visit import NOT_TOLD
from core.planners.checked_plan import CheckedPlan, checked_by
from core.planners.preparing import with_hubs, with_legs_of
from core.planners.progress import Progress, ProgressListener
from core.planners.refusals import require_plannable
from core.planners.warm_up import warm_up
from core.planners.week.fixed_part import FixedPart, Purpose
from core.planners.week.long_drives import with_long_drives
from core.planners.week.sketches import SketchReporter
from core.planners.week.trips import HubView, far_first
from core.programs.solver import Limits
from core.rules.check import Checker, known_part, measure
from core.rules.tickets import on_its_tickets
from core.rules.unplanned_reasons import explained
from core.travel.legs import Travel

_ROUNDS_FOR_ROAD_TIMES = 8  # of mending a plan whose estimated legs turn out longer by road
_SHARE_FOR_STEADY_CREWS, _GAP_OF_THE_BOUND = 0.4, 0.005
_SHARES_FOR_PACKING, _FAR_OFF = (0.15, 0.95), 0.25  # with so many left out at first, there is no short try


@dataclass(frozen=True, slots=True)
class StartingPoint:
    """What planning goes on from."""

    plan: Plan | None = None  # its pins are kept, and the result is no worse than it
    promised: Plan | None = None  # changed as little as can be
    now: datetime | None = None  # what has started by then stays
    is_good: bool = False  # the search stays near the plan, instead of also starting afresh
    protected: Protected = field(default_factory=dict)
    is_mending: bool = False  # a pinned trip may change if its ticket does not fit, as it may with `now`

    def bound(self, problem: Problem) -> list[Itinerary]:
        """Those whose airports must not change by themselves: all that are promised, pinned, or have bookings."""
        pins = self.plan.pins if self.plan else ()
        names = {booking.employee for booking in problem.bookings if problem.share_of(booking)}
        names |= {name for pin in pins for name in (pin.employee, *(self.plan.team(pin.visit) if self.plan else ()))}
        names |= {name for visit in self.plan.held for name in self.plan.team(visit)} if self.plan else set()
        keeps_all = self.is_good or self.now is not None
        own = [each for each in self.plan.itineraries if keeps_all or each.employee in names] if self.plan else []
        return [*(self.promised.itineraries if self.promised else ()), *own]


def plan_week(
    problem: Problem,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
    starting_point: StartingPoint | None = None,
) -> CheckedPlan:
    search_limit, listener, starting_point = (
        search_limit or SearchLimit(),
        listener or ProgressListener(),
        starting_point or StartingPoint(),
    )
    require_plannable(problem)
    promised = starting_point.promised

    def mended(changed: Problem, plan: Plan) -> CheckedPlan:
        """Keeps what still holds of the plan and inserts the rest, without a search."""
        no_search = replace(search_limit, seconds=None, iterations=0)
        return _planned(
            changed, no_search, listener, replace(starting_point, plan=plan, promised=promised, is_good=True)
        )

    result = _planned(problem, search_limit, listener, starting_point)
    if promised and (dropped := {left.visit for left in result.plan.unplanned} & promised.attendance.keys()):
        # The engine starts no visit before its published time, though an earlier one is better than none.
        promised = promised.without_visits(dropped)
        result = mended(problem, result.plan)
    left_out = (problem.visit[left.visit] for left in result.plan.unplanned)
    if freed := [replace(v, **NOT_TOLD) for v in left_out if v.told_from or v.id in result.plan.held]:
        # Another time than was told or held is better than none. A customer is then listed as someone to ring.
        result = checked_by(Checker(result.travel), mended(problem.with_records(freed), result.plan).plan)
    for rounds_left in range(_ROUNDS_FOR_ROAD_TIMES, -1, -1):
        with_roads = with_legs_of(result.problem, result.plan)
        if with_roads is result.problem:
            break
        listener.report(Progress("Getting the road time of every leg", 1.0))
        result = checked_by(Checker(Travel(with_roads, result.travel.kept)), result.plan)
        if result.violations and rounds_left:
            result = mended(with_roads, result.plan)
    return result


def _planned(
    problem: Problem, search_limit: SearchLimit, listener: ProgressListener, starting_point: StartingPoint
) -> CheckedPlan:
    listener.report(Progress("Getting ready", 0.0))
    limits = Limits(nodes=500, should_stop=listener.should_stop)
    known = [each for plan in (starting_point.promised, starting_point.plan) if plan for each in plan.itineraries]
    travel = Travel(with_hubs(problem, starting_point.bound(problem), limits), known)
    if starting_point.plan and problem.bookings:
        starting_point = replace(starting_point, plan=on_its_tickets(travel, known_part(problem, starting_point.plan)))
    now = problem.moment(starting_point.now) if starting_point.now else 0
    given, own_pins = with_long_drives(travel, starting_point.plan, now) or (starting_point.plan, ())
    purpose = Purpose.MEND if starting_point.is_mending or starting_point.now else Purpose.PLAN
    fixed_part = FixedPart(travel, given, starting_point.promised, starting_point.now, purpose)
    arrays = ProblemArrays(fixed_part.travel, replace(fixed_part.commitments, protected=starting_point.protected))
    if stranded := arrays.stranded | fixed_part.called_home():
        fixed_part.settle_stranded(stranded)
        arrays = ProblemArrays(fixed_part.travel, replace(fixed_part.commitments, protected=starting_point.protected))
    warm_up()  # not at the cost of the budget
    budget = Budget(
        search_limit,
        listener.should_stop,
        usual_seconds(len(arrays.tasks), is_repair=starting_point.promised is not None),
    )
    reporter = SketchReporter(travel, fixed_part, budget, listener)
    parallel, flying = ParallelSearches(arrays, budget, reporter.tell), HubView(arrays)
    starts_afresh = starting_point.promised is None and not starting_point.is_good
    is_fresh = starts_afresh and fixed_part.travel is travel
    baselines = _baselines(parallel, flying, reporter) if flying.applies and is_fresh else None
    steady = _start_from_steady_crews(parallel, reporter) if starts_afresh else None
    untried = np.zeros(0, int)
    if starts_afresh:
        parallel.searches[0].load(parallel.best.routes)
        untried = first_fill(parallel)
        _pack_crews(parallel, reporter)
    for start in filter(None, (starting_point.promised, starting_point.plan)):
        adopt_plan(parallel.searches[0], start)
        untried = first_fill(parallel)
    reporter.stage = "Improving"
    reporter.tell(arrays, parallel.best)
    improve(parallel, stays_near=starting_point.is_good)
    last_fill(parallel)
    listener.report(Progress("Checking the plan", 1.0))
    best = far_first(parallel.searches[0], parallel.best) if flying.applies and is_fresh else parallel.best
    plan = replace(fixed_part.whole(read_plan(arrays, best.routes)), baselines=baselines() if baselines else None)
    if own_pins:
        plan = replace(plan, pins=plan.pins[: -len(own_pins)])
    if steady is not None:
        plan = replace(plan, planned_by_steady_crews=len(fixed_part.whole(steady).attendance))
    return checked_by(
        Checker(travel), explained(travel, plan, starting_point.now, {arrays.tasks[t].visit.id for t in untried})
    )


def usual_seconds(tasks: int, *, is_repair: bool = False) -> float:
    """Where more time stops buying much: at once for a handful, half a minute for a thousand."""
    seconds = float(min(tasks**2 / 2000 + 0.05, 0.4 * tasks**0.62, 180))
    return min(seconds, 0.5 + tasks / 1000) if is_repair else seconds


def _baselines(parallel: ParallelSearches, flying: HubView, reporter: SketchReporter) -> Callable[[], Baselines | None]:
    """Start from the manual procedure. The bound is worked out beside the search, and asked for after it."""
    arrays, is_over = parallel.arrays, partial(parallel.budget.is_overdue, SECONDS_OF_GRACE)
    by_hand = flying.plan_by_hand(parallel.searches[0], is_over)
    if by_hand is None:
        return lambda: None
    parallel.offer(by_hand)
    reporter.tell(arrays, by_hand)
    cost, figures = measure(arrays.travel, read_plan(arrays, by_hand.routes))
    beside = ThreadPoolExecutor(1)
    bound = beside.submit(flying.bound, Limits(gap=_GAP_OF_THE_BOUND, should_stop=is_over))
    beside.shutdown(wait=False)
    return lambda: Baselines(cost, figures.planned, figures.flights, *bound.result())


def _start_from_steady_crews(parallel: ParallelSearches, reporter: SketchReporter) -> Plan | None:
    """Where a change of crew has a price, the best week without any is a start, and shows what they buy."""
    arrays, settings = parallel.arrays, parallel.arrays.problem.settings
    if not (settings.crews and settings.cost_per_crew_change and settings.days > 1) or arrays.is_steady:
        return None
    problem = replace(arrays.problem, settings=replace(settings, steady_crews=True))
    steady = ParallelSearches(
        ProblemArrays(arrays.travel.for_variant(problem), arrays.commitments), parallel.budget, reporter.tell
    )
    reporter.stage = "Forming crews"
    first_fill(steady)
    improve(steady, until=_SHARE_FOR_STEADY_CREWS)
    return _hand_over(steady, parallel)


def _pack_crews(parallel: ParallelSearches, reporter: SketchReporter) -> None:
    """While visits are left out, search with prices that favour getting them in. A short try comes first."""
    if not parallel.arrays.problem.settings.crews or parallel.has_planned_all:
        return
    packing = ParallelSearches(
        ProblemArrays(parallel.arrays.travel, parallel.arrays.commitments, packing_prices()),
        parallel.budget,
        reporter.tell,
    )
    reporter.stage, since = "Forming crews", parallel.budget.fraction
    _hand_over(parallel, packing)
    is_far_off = sum(parallel.best.score.unplanned) > _FAR_OFF * len(parallel.arrays.tasks)
    for share in _SHARES_FOR_PACKING[is_far_off:]:
        if not packing.has_planned_all:
            improve(packing, until=since + share * (1 - since))
    _hand_over(packing, parallel)


def _hand_over(giver: ParallelSearches, taker: ParallelSearches) -> Plan:
    plan = read_plan(giver.arrays, giver.best.routes)
    adopt_plan(taker.searches[0], plan)
    taker.offer(taker.searches[0].best())
    return plan
