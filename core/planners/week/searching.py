"""Search for the best plan of days of which nothing has been promised."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from core.engine.arrays.goals import packing_prices
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readin import adopt_plan
from core.engine.readout import read_plan
from core.engine.running.cooling import improve
from core.engine.running.filling import SECONDS_OF_GRACE, first_fill, last_fill
from core.engine.running.parallel import ParallelSearches
from core.model.planning.plan import Baselines, Plan
from core.planners.week.chances import Chances
from core.planners.week.hub_view import HubView, far_first
from core.planners.week.sketches import SketchReporter
from core.programs.solver import Limits
from core.rules.check import measure

_SHARE_FOR_STEADY_CREWS = 0.4
_GAP_OF_THE_BOUND = 0.005
_SHARES_FOR_PACKING = 0.15, 0.95  # of the time that is left: a short try, and then a long one
_FAR_OFF = 0.25  # with this share of the visits left out at first, there is no short try


class Found(NamedTuple):
    plan: Plan  # of the smaller problem
    untried: frozenset[str] = frozenset()  # the visits that there was no time for
    steady: Plan | None = None  # the best without any change of crew
    chances: Chances | None = None


def usual_seconds(tasks: int) -> float:
    """Where more time stops buying much: at once for a handful, half a minute for a thousand."""
    return float(min(tasks**2 / 2000 + 0.05, 0.4 * tasks**0.62, 180))


def best_plan(
    arrays: ProblemArrays, reporter: SketchReporter, start: Plan | None, *, stays_near: bool, is_whole: bool
) -> Found:
    """Only a week that `is_whole`, with nothing fixed, is held against the manual procedure."""
    parallel, flying = ParallelSearches(arrays, reporter.budget, reporter.tell), HubView(arrays)
    is_fresh = flying.applies and is_whole and not stays_near
    baselines = _baselines(parallel, flying, reporter) if is_fresh else None
    steady, untried = None, np.zeros(0, int)
    if not stays_near:
        steady = _start_from_steady_crews(parallel, reporter)
        parallel.searches[0].load(parallel.best.routes)
        untried = first_fill(parallel)
        _pack_crews(parallel, reporter)
    if start:
        adopt_plan(parallel.searches[0], start)
        untried = first_fill(parallel)
    reporter.stage = "Improving"
    reporter.tell(arrays, parallel.best)
    improve(parallel, stays_near=stays_near)
    last_fill(parallel)
    best = far_first(parallel.searches[0], parallel.best) if is_fresh else parallel.best
    plan = replace(read_plan(arrays, best.routes), baselines=baselines() if baselines else None)
    return Found(plan, frozenset(arrays.tasks[t].visit.id for t in untried), steady)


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
