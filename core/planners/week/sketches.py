"""Tells the listener how far the search is, and now and then shows it the best plan so far."""

import time
from dataclasses import replace

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readout import read_plan
from core.engine.running.budget import Budget
from core.engine.search import Score, Solution
from core.model.plan import Unplanned
from core.planners.checked_plan import CheckedPlan
from core.planners.progress import Progress, ProgressListener
from core.planners.week.fixed_part import FixedPart
from core.rules.check import measure
from core.travel.legs import Travel

_SHARE_FOR_READING_OUT, _LEAST_PAUSE = 0.07, 0.4


class SketchReporter:
    def __init__(self, travel: Travel, fixed_part: FixedPart, budget: Budget, listener: ProgressListener) -> None:
        self.travel, self.fixed_part, self.budget, self.listener = travel, fixed_part, budget, listener
        self.stage = "Planning"
        self._told: Score | None = None
        self._arrays: ProblemArrays | None = None
        self._quiet_until = 0.0

    def tell(self, arrays: ProblemArrays, solution: Solution) -> None:
        listener, sketch, now = self.listener, None, time.monotonic()
        is_news = self._told is None or arrays is not self._arrays or solution.score.beats(self._told)
        is_first_in_full = self._told is not None and any(self._told.unplanned) and not any(solution.score.unplanned)
        if listener.wants_plans and is_news and (now >= self._quiet_until or is_first_in_full):
            sketch, self._told, self._arrays = self._sketch(arrays, solution), solution.score, arrays
            self._quiet_until = now + max(_LEAST_PAUSE, (time.monotonic() - now) / _SHARE_FOR_READING_OUT)
        listener.report(Progress(self.stage, self.budget.fraction, sketch))

    def _sketch(self, arrays: ProblemArrays, solution: Solution) -> CheckedPlan:
        plan = self.fixed_part.whole(read_plan(arrays, solution.routes))
        left = (
            Unplanned(visit, "Still looking for a place.")
            for visit in self.travel.problem.visit
            if visit not in plan.attendance
        )
        cost, figures = measure(self.travel, plan)
        return CheckedPlan(self.travel, replace(plan, unplanned=tuple(left), cost=cost), (), figures)
