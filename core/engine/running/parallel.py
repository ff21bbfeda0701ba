"""One search on each core, run side by side."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.regions import merged, split
from core.engine.running.budget import Budget
from core.engine.search import Search, Solution

_SLICE_SECONDS, _SLICE_ITERATIONS = 0.02, 100
_LOOK_UP_SECONDS = 0.1


class ParallelSearches:
    """Holds the best solution of all, and tells `on_tick` now and then while it works."""

    def __init__(
        self, arrays: ProblemArrays, budget: Budget, on_tick: Callable[[ProblemArrays, Solution], None]
    ) -> None:
        search_limit = budget.search_limit
        self.arrays, self.budget, self.on_tick = arrays, budget, on_tick
        self.searches = [Search(arrays, search_limit.seed * 1000 + n) for n in range(search_limit.threads)]
        self.best = self.searches[0].best()
        self.random = np.random.default_rng(search_limit.seed)
        self._slice = dict.fromkeys(self.searches, 10)
        self._interim_bests: dict[Search, Solution] = {}

    @property
    def is_stopped(self) -> bool:
        return self.budget.should_stop()

    @property
    def has_planned_all(self) -> bool:
        """All that is not hopeless."""
        return int(self.best.routes.shifts["size"].sum()) == int((~self.arrays.is_unplannable).sum())

    def offer(self, solution: Solution) -> None:
        if solution.score.beats(self.best.score):
            self.best = solution

    def gather(self, solution: Solution) -> None:
        for search in self.searches:
            search.load(solution.routes)

    def anneal_apart(self, until: float, hot: float, cold: float) -> None:
        """Each search goes its own way until that much of the budget is spent."""
        self._run(until, hot, cold, reports_bests=True)
        for search in self.searches:
            if search.best_score.beats(self.best.score):
                self.best = search.best()

    def follow_leader(self) -> None:
        leader = min(self.searches, key=lambda search: search.score)
        for search in self.searches:
            if search is not leader:
                search.load(leader.routes)

    def anneal_in_regions(self, until: float, hot: float, cold: float) -> None:
        """Each search takes one region of the first one's plan, so that their gains add up."""
        first = self.searches[0]
        regions = split(first, len(self.searches), self.random)
        for search, region in reversed(list(zip(self.searches, regions, strict=True))):
            search.confine(*region)
            search.load(first.routes)
        self._run(until, hot, cold, reports_bests=False)
        best = merged([search.state.best for search in self.searches], regions)
        current = merged([search.routes for search in self.searches], regions)
        for search in self.searches:
            search.confine(None, None)
        first.load(best)
        self.offer(first.best())
        first.load(current)

    def _run(self, until: float, hot: float, cold: float, *, reports_bests: bool) -> None:
        budget, since, until = self.budget, self.budget.fraction, min(1.0, until)
        if until <= since:
            return
        with ThreadPoolExecutor(len(self.searches)) as pool:
            jobs = [pool.submit(self._work, search, since, until, hot, cold, reports_bests) for search in self.searches]
            while wait(jobs, _LOOK_UP_SECONDS).not_done:
                seen = [self._interim_bests.pop(search) for search in list(self._interim_bests)]
                self.on_tick(self.arrays, min([self.best, *seen], key=lambda solution: solution.score))
            for job in jobs:
                job.result()
        self._interim_bests.clear()
        budget.counted = until

    def _work(self, search: Search, since: float, until: float, hot: float, cold: float, reports_bests: bool) -> None:
        budget, whole = self.budget, self.budget.search_limit.iterations or 0
        total, done = round(until * whole) - round(since * whole), 0
        while search.counters["movable"] and not self.is_stopped:  # a region may be empty
            if budget.is_counted:
                part, count = done / total if total else 1, min(_SLICE_ITERATIONS, total - done)
            else:
                part, count = (budget.fraction - since) / (until - since), self._slice[search]
            if part >= 1:
                return
            began = time.perf_counter()
            search.anneal(count, hot * (cold / hot) ** part)
            done += count
            aim = min(_SLICE_SECONDS, (until - since) * budget.seconds / 20)
            self._slice[search] = int(min(2 * count, 1 + count * aim / (time.perf_counter() - began + 1e-6)))
            if reports_bests and search not in self._interim_bests and search.best_score.beats(self.best.score):
                self._interim_bests[search] = search.best()
