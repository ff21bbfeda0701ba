"""Scenarios beside the base, each with its plan."""

from dataclasses import dataclass

from core.model.wanted.scenario import Scenario
from core.model.wanted.visit import count_by_priority
from core.planners.checked_plan import CheckedPlan


@dataclass(frozen=True, slots=True)
class Outcome:
    scenario: Scenario
    checked: CheckedPlan


@dataclass(frozen=True, slots=True)
class Comparison:
    base: CheckedPlan
    outcomes: tuple[Outcome, ...]
    noise: float  # a difference in cost that the search alone can make
    fixed_costs: tuple[tuple[str, float], ...] = ()  # what moving each fixed visit, and nothing else, would save

    def is_trusted(self, outcome: Outcome) -> bool:
        is_as_full = outcome.checked.figures.planned == self.base.figures.planned
        return not is_as_full or abs(outcome.checked.plan.cost.total - self.base.plan.cost.total) > self.noise


def merit(result: CheckedPlan) -> tuple[list[int], float]:
    """Smaller is better."""
    left = count_by_priority(result.problem.visit[each.visit] for each in result.plan.unplanned)
    return left, round(result.plan.cost.total, 2)
