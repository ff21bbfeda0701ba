"""The one place that runs HiGHS."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import highspy
import numpy as np
import pulp

_CHECK_EVERY = highspy.cb.HighsCallbackType


class Outcome(Enum):
    OPTIMAL = auto()
    FOUND = auto()  # a solution, not proved the best
    INFEASIBLE = auto()
    NOTHING = auto()  # stopped before any solution

    @property
    def has_solution(self) -> bool:
        return self in (Outcome.OPTIMAL, Outcome.FOUND)


@dataclass(frozen=True, slots=True)
class Limits:
    """A limit on nodes instead of seconds makes the result repeat exactly."""

    seconds: float | None = None
    nodes: int | None = None
    gap: float = 0.0
    should_stop: Callable[[], bool] = bool


def solve(
    model: pulp.LpProblem,
    limits: Limits = Limits(),
    *,
    relaxed: bool = False,
    start: Mapping[pulp.LpVariable, float] | None = None,
    **options: Any,
) -> Outcome:
    """Solve the model and set its variables. `start` is a known solution; what it omits is 0."""
    deadline = math.inf if limits.seconds is None else time.monotonic() + limits.seconds

    def interrupt(_kind: Any, _message: Any, _out: Any, reply: Any, _data: Any) -> None:
        reply.user_interrupt = limits.should_stop() or time.monotonic() > deadline

    if limits.nodes is not None:
        options["mip_max_nodes"] = limits.nodes
    solver = _StartedHighs(
        start,
        mip=not relaxed,
        msg=False,
        timeLimit=None if limits.seconds is None else max(limits.seconds, 0.01),
        gapRel=limits.gap,
        threads=1,
        callbackTuple=(interrupt, None),
        callbacksToActivate=[_CHECK_EVERY.kCallbackMipInterrupt, _CHECK_EVERY.kCallbackSimplexInterrupt],
        **options,
    )
    model.solve(solver)
    return solver.outcome


class _StartedHighs(pulp.HiGHS):
    """PuLP's own status says Optimal after a time limit too, so HiGHS is asked directly."""

    def __init__(self, start: Mapping[pulp.LpVariable, float] | None, **options: Any) -> None:
        super().__init__(**options)
        self.start, self.outcome = start, Outcome.NOTHING

    def callSolver(self, lp: Any) -> None:
        highs = lp.solverModel
        if self.start:
            values = np.zeros(highs.getNumCol())
            for variable, value in self.start.items():
                values[variable.index] = value
            highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)
        super().callSolver(lp)

    def findSolutionValues(self, lp: Any) -> tuple[int, int]:
        highs, statuses = lp.solverModel, highspy.HighsModelStatus
        status, solution = highs.getModelStatus(), highs.getSolution()
        if status in (statuses.kOptimal, statuses.kModelEmpty):
            self.outcome = Outcome.OPTIMAL
        elif status in (statuses.kInfeasible, statuses.kUnboundedOrInfeasible):
            self.outcome = Outcome.INFEASIBLE
        elif highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            self.outcome = Outcome.FOUND
        if not self.outcome.has_solution:
            return pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound
        values, reduced_costs, duals = solution.col_value, solution.col_dual, solution.row_dual
        for variable in lp.variables():
            variable.varValue = values[variable.index]
            variable.dj = reduced_costs[variable.index] if solution.dual_valid else None
        for constraint in lp.constraints() if solution.dual_valid else ():
            constraint.pi = duals[constraint.index]
        is_proved = self.outcome is Outcome.OPTIMAL
        return pulp.LpStatusOptimal, pulp.LpSolutionOptimal if is_proved else pulp.LpSolutionIntegerFeasible


def is_chosen(variable: pulp.LpVariable) -> bool:
    return bool((variable.varValue or 0) > 0.5)
