"""Tells the watcher how far the search is, and now and then shows it the best plan so far."""

import time
from dataclasses import replace

from core.engine.arrays.blueprint import Blueprint
from core.engine.readout import read_plan
from core.engine.search import Score, Solution
from core.model.plan import Unplanned
from core.planners.effort import Budget
from core.planners.judge import Judged
from core.planners.progress import Progress, Watcher
from core.planners.settled import Settled
from core.rules.check import measure
from core.travel.legs import Travel

_SHARE_FOR_READING_OUT, _LEAST_PAUSE = 0.07, 0.4


class Reporter:
    def __init__(self, travel: Travel, settled: Settled, budget: Budget, watcher: Watcher) -> None:
        self.travel, self.settled, self.budget, self.watcher = travel, settled, budget, watcher
        self.stage = "Planning"
        self._told: Score | None = None
        self._blueprint: Blueprint | None = None
        self._quiet_until = 0.0

    def tell(self, blueprint: Blueprint, solution: Solution) -> None:
        watcher, sketch, now = self.watcher, None, time.monotonic()
        is_news = self._told is None or blueprint is not self._blueprint or solution.score.beats(self._told)
        is_first_in_full = self._told is not None and any(self._told.unplanned) and not any(solution.score.unplanned)
        if watcher.wants_plans and is_news and (now >= self._quiet_until or is_first_in_full):
            sketch, self._told, self._blueprint = self._sketch(blueprint, solution), solution.score, blueprint
            self._quiet_until = now + max(_LEAST_PAUSE, (time.monotonic() - now) / _SHARE_FOR_READING_OUT)
        watcher.report(Progress(self.stage, self.budget.fraction, sketch))

    def _sketch(self, blueprint: Blueprint, solution: Solution) -> Judged:
        plan = self.settled.whole(read_plan(blueprint, solution.state))
        left = (
            Unplanned(visit, "Still looking for a place.")
            for visit in self.travel.problem.visit
            if visit not in plan.attendance
        )
        cost, figures = measure(self.travel, plan)
        return Judged(self.travel, replace(plan, unplanned=tuple(left), cost=cost), (), figures)
