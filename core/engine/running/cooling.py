"""How the search spends its budget. All of it follows from the problem's size and shape."""

from contextlib import nullcontext
from itertools import pairwise

import numpy as np

from core.engine.regions import can_split
from core.engine.running.over_caps import caps_bind
from core.engine.running.parallel import ParallelSearches
from core.engine.running.quick_cooling import QuickCooling
from core.engine.running.recombination import is_worth_recombining, recombine_best
from core.engine.search import Score

# Temperatures from hot to cold, in typical legs.
_USUAL = 7.0, 0.06
_FOR_TRIPS = 0.8, 0.06  # whose typical leg is mostly the few long ones
_FOR_PACKING = 10.0, 1.0
_FOR_PLAIN_DAYS = 3.0, 0.035
_WARM, _POLISHING = 0.3, (0.04, 0.008)
_SWEEPS_PER_ROUND, _MOST_ROUNDS = 1000, 8  # a sweep is one iteration for each task
_SWEEPS_ON_TRIPS = 300
_SWEEPS_OVER_CAPS, _LEAST_SWEEPS_OVER_CAPS = 1000, 50
_LONGER_WHEN_FULL = 5  # where not everything fits, few iterations succeed
_TASKS_PER_REGION, _STAGES_IN_REGIONS, _STAGES_APART = 150, 40, 4
_SHARE_FOR_MAKING_ROOM, _SHARE_FOR_PLAIN_DAYS, _MOST_LEFT_OUT = 0.08, 0.45, 0.1
_SHARE_FOR_PROBING, _SHARE_FOR_POLISHING = 0.02, 0.02
_SHARE_FOR_RECOMBINING, _SHARE_FOR_RECOMBINING_REGIONS = 0.1, 0.03
_POOL_MARGIN = 0.03
_STALLED_AFTER, _NO_GAIN = 4, 0.0003  # rounds or stages, and the share of the cost


def improve(parallel: ParallelSearches, until: float = 1.0, *, stays_near: bool = False) -> None:
    """Cool down once, or several times if there is time for it. Then recombine, and polish."""
    budget = parallel.budget
    if parallel.arrays.is_unplannable.all() or parallel.is_stopped or budget.fraction >= until:
        return
    began = budget.fraction
    sweeps = _probe(parallel) * (until - began)
    if parallel.is_stopped or budget.fraction >= until:
        return
    hot, cold = _temperatures(parallel)
    hot = _WARM if stays_near else hot
    if _cool_plain_days(parallel, until, stays_near=stays_near):
        hot, sweeps = _WARM, sweeps * (until - budget.fraction) / (until - began)
        if budget.is_overdue(0) or until - budget.fraction < 2 * _SHARE_FOR_POLISHING:
            _polish(parallel, until)
            return
    per_round = _SWEEPS_ON_TRIPS if parallel.searches[0].state.has_flights else _SWEEPS_PER_ROUND
    per_round *= 1 if parallel.has_planned_all else _LONGER_WHEN_FULL
    exceeds_caps = sweeps >= _LEAST_SWEEPS_OVER_CAPS and _may_exceed_caps(parallel)
    per_round = _SWEEPS_OVER_CAPS if exceeds_caps else per_round
    rounds = int(np.clip(sweeps // per_round, 1, _MOST_ROUNDS))
    in_regions = _goes_in_regions(parallel)
    stages = _STAGES_IN_REGIONS if in_regions else 1 if rounds > 1 else _STAGES_APART
    temperatures = np.geomspace(hot, cold, stages + 1) * _typical_leg(parallel)
    for search in parallel.searches:
        search.counters["pool_margin"] = _POOL_MARGIN
    recombining = (_SHARE_FOR_RECOMBINING_REGIONS if in_regions else _SHARE_FOR_RECOMBINING) * (until - began)
    recombining *= is_worth_recombining(parallel, budget.limits(recombining))
    end = until - recombining - _SHARE_FOR_POLISHING * (until - began)
    bests = [parallel.best.score]
    for first, last in pairwise(np.linspace(budget.fraction, end, rounds + 1)):
        parallel.gather(parallel.best)
        with parallel.exceeding_caps(_typical_leg(parallel), (first, last)) if exceeds_caps else nullcontext():
            _cool(parallel, np.linspace(first, last, stages + 1), temperatures, in_regions)
        bests.append(parallel.best.score)
        if _has_stalled(bests) and budget.skip_to(end):
            break
    if recombining and not parallel.is_stopped:
        recombine_best(parallel, budget.limits(recombining))
    _polish(parallel, until)


def _cool_plain_days(parallel: ParallelSearches, until: float, *, stays_near: bool) -> bool:
    """The quick search moves only what is planned on plain days. Where there is more, it leaves time for that."""
    budget, (hot, cold) = parallel.budget, _FOR_PLAIN_DAYS
    left_out = 1 - parallel.best.routes.shifts["size"].sum() / (~parallel.arrays.is_unplannable).sum()
    if left_out > _MOST_LEFT_OUT or not (quick := QuickCooling(parallel)).applies:
        return False

    def cool(share: float, down_to: float) -> None:
        end, legs = budget.fraction + (until - budget.fraction) * share, _legs(parallel)
        seconds = float(legs["leg_seconds"].sum() / max(1, len(legs)))
        quick.cool(end, _WARM if stays_near else hot, down_to, _typical_leg(parallel), seconds)

    if left_out:  # shorter routes may make room for the rest
        cool(_SHARE_FOR_MAKING_ROOM, _WARM / 3)
        _probe(parallel)
        if not (quick := QuickCooling(parallel)).applies:
            return True
    if quick.takes_all and parallel.has_planned_all:
        cool(1 - _SHARE_FOR_POLISHING, cold)
    else:
        cool(_SHARE_FOR_PLAIN_DAYS, _WARM / 3)
    return True


def _may_exceed_caps(parallel: ParallelSearches) -> bool:
    """No price could keep a visit that is left out from going over a cap for good. Crews' caps are their riders'."""
    return parallel.has_planned_all and not parallel.arrays.problem.settings.crews and caps_bind(parallel.best.routes)


def _goes_in_regions(parallel: ParallelSearches) -> bool:
    cores = len(parallel.searches)
    return cores > 1 and can_split(parallel.arrays) and len(parallel.arrays.tasks) >= _TASKS_PER_REGION * cores


def _polish(parallel: ParallelSearches, until: float) -> None:
    if not parallel.is_stopped and parallel.budget.fraction < until:
        parallel.gather(parallel.best)
        hot, cold = np.multiply(_POLISHING, _typical_leg(parallel, with_goal=False))
        (parallel.anneal_in_regions if _goes_in_regions(parallel) else parallel.anneal_apart)(until, hot, cold)


def _temperatures(parallel: ParallelSearches) -> tuple[float, float]:
    if parallel.arrays.prices.rates.busy:
        return _FOR_PACKING
    return _FOR_TRIPS if parallel.arrays.empty.shifts["stays_away"].any() else _USUAL


def _probe(parallel: ParallelSearches) -> float:
    """A short descent, which also tells how many sweeps the whole budget holds."""
    parallel.gather(parallel.best)
    since, scale, before = (
        parallel.budget.fraction,
        _typical_leg(parallel),
        int(parallel.searches[0].counters["iterations"]),
    )
    parallel.anneal_apart(since + _SHARE_FOR_PROBING, _WARM * scale, _POLISHING[0] * scale)
    done = int(parallel.searches[0].counters["iterations"]) - before
    return done / max(1e-9, parallel.budget.fraction - since) / len(parallel.arrays.tasks)


def _cool(parallel: ParallelSearches, fractions: np.ndarray, temperatures: np.ndarray, in_regions: bool) -> None:
    """Searches that go their own ways take up the leader's plan in the second half."""
    scores = []
    for n, (until, (warm, cool)) in enumerate(zip(fractions[1:], pairwise(temperatures), strict=True), 1):
        if parallel.is_stopped:
            return
        if parallel.budget.fraction >= until:
            continue
        if in_regions:
            parallel.anneal_in_regions(until, warm, cool)
        else:
            parallel.anneal_apart(until, warm, cool)
            if len(fractions) // 2 <= n < len(fractions) - 1:
                parallel.follow_leader()
        scores.append(parallel.searches[0].score)
        if _has_stalled(scores) and parallel.budget.skip_to(fractions[-1]):
            break
    for search in parallel.searches:
        search.pool_current()


def _has_stalled(scores: list[Score]) -> bool:
    """Whether the last few are as good as the same."""
    low, high = min(scores[-_STALLED_AFTER:]), max(scores[-_STALLED_AFTER:])
    is_flat = low.unplanned == high.unplanned and high.objective - low.objective <= _NO_GAIN * abs(low.objective)
    return len(scores) >= _STALLED_AFTER and is_flat


def _legs(parallel: ParallelSearches) -> np.ndarray:
    """The stops of the best plan that a leg with a cost leads to."""
    shifts, stops, _ = parallel.best.routes
    is_leg = (np.arange(stops.shape[1]) <= shifts["size"][:, None] + 1) & (stops["leg_cost"] > 0)
    return np.asarray(stops[["leg_cost", "leg_seconds"]][is_leg])


def _typical_leg(parallel: ParallelSearches, *, with_goal: bool = True) -> float:
    """What a typical leg adds to the objective."""
    legs, prices = _legs(parallel), parallel.arrays.prices
    if not len(legs):
        return max(1.0, 600 * (prices.rates.late + prices.per_second_saved))
    return float((legs["leg_cost"] + np.abs(legs["leg_seconds"]) * prices.per_second_saved * with_goal).mean())
