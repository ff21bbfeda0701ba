"""One search on each core, run side by side."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.regions import merged, split
from core.engine.running.budget import Budget
from core.engine.running.over_caps import OverCaps
from core.engine.search import Search, Solution

_LOOK_UP_SECONDS = 0.1


class ParallelSearches:
    """Holds the best solution of all, and tells `on_tick` now and then while it works."""

    def __init__(
        self, arrays: ProblemArrays, budget: Budget, on_tick: Callable[[ProblemArrays, Solution | None], None]
    ) -> None:
        search_limit = budget.search_limit
        self.arrays, self.budget, self.on_tick = arrays, budget, on_tick
        self.searches = [Search(arrays, search_limit.seed * 1000 + n) for n in range(search_limit.threads)]
        self.best = self.searches[0].best()
        self.random = np.random.default_rng(search_limit.seed)
        self._over_caps: OverCaps | None = None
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

    @contextmanager
    def exceeding_caps(self, typical_leg: float, stretch: tuple[float, float]) -> Iterator[None]:
        """For one cooling, over that stretch of the budget."""
        self._over_caps = over_caps = OverCaps(self.searches, typical_leg, stretch)
        yield
        self._over_caps = None
        over_caps.close()
        for search in self.searches:
            self.offer(search.best())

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

    def side_by_side(self, jobs: Sequence[Callable[[], object]], until: float) -> None:
        """Run jobs that end when that much of the budget is spent, and report on the way."""
        with ThreadPoolExecutor(max(1, len(jobs))) as pool:
            running = [pool.submit(job) for job in jobs]
            while wait(running, _LOOK_UP_SECONDS).not_done:
                seen = [self._interim_bests.pop(search) for search in list(self._interim_bests)]
                self.on_tick(self.arrays, min([self.best, *seen], key=lambda solution: solution.score))
            for job in running:
                job.result()
        self._interim_bests.clear()
        self.budget.counted = until

    def _run(self, until: float, hot: float, cold: float, *, reports_bests: bool) -> None:
        since, until = self.budget.fraction, min(1.0, until)

        def work(search: Search, count: int, part: float) -> None:
            temperature = hot * (cold / hot) ** part
            if self._over_caps:
                self._over_caps.anneal(search, count, temperature, since + part * (until - since))
            else:
                search.anneal(count, temperature)
            if reports_bests and search not in self._interim_bests and search.best_score.beats(self.best.score):
                self._interim_bests[search] = search.best()

        busy = [search for search in self.searches if search.counters["movable"]]  # a region may be empty
        if until > since:
            self.side_by_side([partial(self.budget.spend, since, until, partial(work, each)) for each in busy], until)
