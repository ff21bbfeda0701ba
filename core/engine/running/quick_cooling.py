"""Cool the plain days of a plan with the quick search, region by region."""

import time
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from core.engine.layout import Array
from core.engine.quick.plain_days import plain_shifts
from core.engine.quick.search import Prices, QuickSearch
from core.engine.regions import leanings
from core.engine.running.parallel import ParallelSearches
from core.engine.search import placements

_LEAST_TASKS, _LEAST_PLAIN_SHARE = 150, 0.8
_LEAST_IN_A_REGION, _MOST_IN_A_REGION, _MOST_EMPTY_SHIFTS = 140, 600, 400
_SECONDS_IN_A_REGION, _LEAST_STAGES, _MOST_STAGES = 0.35, 4, 100
_SHARE_BROKEN, _BROKEN_UNTIL = 0.2, 0.8  # of the routes at first, and of the cooling
_FIRST_PRICE = 5.0  # in typical legs, for a typical leg's time or a typical load
_SHARE_FOR_HANDING_OVER = 0.03


class _Region(NamedTuple):
    pairs: Array  # (task, shift), in the shifts' order
    shifts: Array


class _Result(NamedTuple):
    cost: float
    pairs: Array
    best_cost: float  # of the best plan that broke nothing, or infinite
    best_pairs: Array
    prices: Prices


class QuickCooling:
    """Holds the plan between stages, when it may be late or overloaded. The full search checks all that it is given."""

    def __init__(self, parallel: ParallelSearches) -> None:
        self._parallel, self._search = parallel, parallel.searches[0]
        self._search.load(parallel.best.routes)
        is_plain, pairs = plain_shifts(self._search.state), placements(parallel.best.routes)
        self._shifts = np.flatnonzero(is_plain)
        self._pairs, self._kept = pairs[is_plain[pairs[:, 1]]], pairs[~is_plain[pairs[:, 1]]]
        self._first_prices = self._prices = Prices(1.0, 1.0)
        self._best_cost, self._news = np.inf, list[Array]()

    @property
    def applies(self) -> bool:
        return len(self._pairs) >= max(_LEAST_TASKS, _LEAST_PLAIN_SHARE * (len(self._pairs) + len(self._kept)))

    @property
    def takes_all(self) -> bool:
        return len(self._shifts) == len(self._search.state.shifts)

    def cool(self, until: float, hot: float, cold: float, leg_cost: float, leg_seconds: float) -> None:
        """Temperatures are multiples of the typical leg's cost."""
        budget, cores, tasks = self._parallel.budget, len(self._parallel.searches), len(self._pairs)
        load = float(self._search.state.tasks["load"].mean())
        self._first_prices = self._prices = Prices(*(_FIRST_PRICE * leg_cost / (x or 1) for x in (leg_seconds, load)))
        turns = -(-tasks // (_MOST_IN_A_REGION * cores))
        count = min(turns * cores, max(1, tasks // _LEAST_IN_A_REGION))
        seconds = 0 if budget.is_counted else (until - budget.fraction) * budget.seconds
        stages = int(np.clip(seconds / turns / _SECONDS_IN_A_REGION, _LEAST_STAGES, _MOST_STAGES))
        ends, temperatures = np.linspace(budget.fraction, until, stages + 1)[1:], np.geomspace(hot, cold, stages + 1)
        quiet_until = 0.0
        for n, (end, heat) in enumerate(zip(ends, pairwise(temperatures * leg_cost), strict=True)):
            if budget.should_stop() or budget.fraction >= until:
                break
            if budget.fraction < end:
                self._stage(count, end, heat, _SHARE_BROKEN * max(0.0, 1 - (n + 0.5) / stages / _BROKEN_UNTIL))
            if self._news and n + 1 < stages and not budget.is_counted and (began := time.monotonic()) >= quiet_until:
                self._hand_over(self._news.pop())
                quiet_until = began + (time.monotonic() - began) / _SHARE_FOR_HANDING_OVER
        for pairs in (*self._news, self._pairs):
            self._hand_over(pairs)

    def _stage(self, count: int, until: float, heat: tuple[float, float], share_broken: float) -> None:
        """Each core takes its regions in turn. If there is only one, all cores search it, and the best goes on."""
        parallel, budget, cores = self._parallel, self._parallel.budget, len(self._parallel.searches)
        regions = self._regions(_Region(self._pairs, self._shifts), count)
        has_rivals = len(regions) == 1
        regions *= cores if has_rivals else 1
        seeds = parallel.random.integers(2**62, size=len(regions)).tolist()
        stretches = list(pairwise(np.linspace(budget.fraction, until, -(-len(regions) // cores) + 1)))
        results = [_Result(np.inf, pairs, np.inf, pairs, self._prices) for pairs, _ in regions]

        def work(core: int) -> None:
            for n, stretch in zip(range(core, len(regions), cores), stretches, strict=False):
                if not budget.should_stop() and (budget.is_counted or budget.fraction < stretch[1]):
                    results[n] = self._searched(regions[n], seeds[n], stretch, heat, share_broken)

        parallel.side_by_side([partial(work, core) for core in range(cores)], until)
        bests = [min(results, key=lambda result: result.best_cost)] if has_rivals else results
        results = [min(results, key=lambda result: result.cost)] if has_rivals else results
        pairs = np.concatenate([result.pairs for result in results])
        self._pairs = pairs[np.argsort(pairs[:, 1], kind="stable")]
        self._prices = Prices(*np.exp(np.log([result.prices for result in results]).mean(axis=0)))
        if (cost := sum(result.best_cost for result in bests)) < self._best_cost:
            self._best_cost, self._news = cost, [np.concatenate([result.best_pairs for result in bests])]

    def _searched(
        self, region: _Region, seed: int, stretch: tuple[float, float], heat: tuple[float, float], share_broken: float
    ) -> _Result:
        quick, (hot, cold) = QuickSearch(self._search.state, *region, seed), heat
        quick.prices = self._prices
        self._parallel.budget.spend(
            *stretch,
            lambda count, part: quick.anneal(count, hot * (cold / hot) ** part, share_broken, self._first_prices),
        )
        best = quick.pairs(of_best=quick.best_cost < np.inf)
        return _Result(quick.cost, quick.pairs(), quick.best_cost, best, quick.prices)

    def _regions(self, whole: _Region, count: int) -> list[_Region]:
        """Cut in two, again and again."""
        (pairs, shifts), state, random = whole, self._search.state, self._parallel.random
        if count == 1:
            needless = random.permutation(np.setdiff1d(shifts, pairs[:, 1]))[_MOST_EMPTY_SHIFTS:]
            return [_Region(pairs, np.setdiff1d(shifts, needless))]
        places, shift_of = state.tasks["place"][pairs[:, 0]], np.searchsorted(shifts, pairs[:, 1])
        geography, rows = self._search.arrays.geography, state.shifts[["kind", "home_start"]][shifts]
        lean = leanings(geography, places, shift_of, rows, np.arange(len(shifts)), random)[1]
        rank = np.lexsort((random.random(len(lean)), lean)).argsort()  # also where many lie on one spot
        is_first = rank < np.quantile(rank[shift_of], count // 2 / count)
        return [
            region
            for is_in, parts in ((is_first, count // 2), (~is_first, count - count // 2))
            if is_in[shift_of].any()
            for region in self._regions(_Region(pairs[is_in[shift_of]], shifts[is_in]), parts)
        ]

    def _hand_over(self, pairs: Array) -> None:
        """Whatever breaks a rule is left out there, and then inserted anew."""
        search = self._search
        search.adopt(np.concatenate([self._kept, pairs]))
        waiting = search.unplanned_in_order()
        search.insert(waiting[np.isin(waiting, pairs[:, 0])], only_nearby=self._parallel.budget.is_overdue(0))
        if search.best_score.beats(self._parallel.best.score):
            self._parallel.offer(search.best())
