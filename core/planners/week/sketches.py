"""Tells the listener how far the search is, and now and then shows it the best plan so far."""

import time
from dataclasses import replace

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readout import read_plan
from core.engine.running.budget import Budget
from core.engine.search import Score, Solution
from core.model.planning.plan import Unplanned
from core.model.reasons.reason import StillLooking
from core.planners.checked_plan import CheckedPlan
from core.planners.progress import Progress, ProgressListener
from core.planners.week.fixed_part import FixedPart
from core.rules.check import measure
from core.travel.legs import Travel

_SHARE_FOR_READING_OUT, _LEAST_PAUSE = 0.07, 0.4
_SECONDS_PER_VISIT = 1e-4  # that a sketch is taken to need, until one has been timed


class SketchReporter:
    def __init__(self, travel: Travel, fixed_part: FixedPart, budget: Budget, listener: ProgressListener) -> None:
        self.travel, self.fixed_part, self.budget, self.listener = travel, fixed_part, budget, listener
        self.stage = "Planning"
        self._told: Score | None = None
        self._arrays: ProblemArrays | None = None
        self._quiet_until, self._takes = 0.0, len(travel.problem.visits) * _SECONDS_PER_VISIT

    def tell(self, arrays: ProblemArrays, solution: Solution | None) -> None:
        listener, sketch, now = self.listener, None, time.monotonic()
        if solution is None:
            listener.report(Progress(self.stage, self.budget.fraction))
            return
        is_news = self._told is None or arrays is not self._arrays or solution.score.beats(self._told)
        is_first_in_full = self._told is not None and any(self._told.unplanned) and not any(solution.score.unplanned)
        has_time = self._takes < max(_LEAST_PAUSE, self.budget.seconds_left / 2) and not listener.should_stop()
        if listener.wants_plans and is_news and has_time and (now >= self._quiet_until or is_first_in_full):
            sketch, self._told, self._arrays = self._sketch(arrays, solution), solution.score, arrays
            self._takes = time.monotonic() - now
            self._quiet_until = now + max(_LEAST_PAUSE, self._takes / _SHARE_FOR_READING_OUT)
        listener.report(Progress(self.stage, self.budget.fraction, sketch))

    def _sketch(self, arrays: ProblemArrays, solution: Solution) -> CheckedPlan:
        plan = self.fixed_part.whole(read_plan(arrays, solution.routes))
        left = (Unplanned(visit, StillLooking()) for visit in self.travel.problem.visit if visit not in plan.attendance)
        cost, figures = measure(self.travel, plan)
        return CheckedPlan(self.travel, replace(plan, unplanned=tuple(left), cost=cost), (), figures)
