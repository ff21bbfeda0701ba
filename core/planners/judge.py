"""A plan with the checker's verdict."""

from dataclasses import dataclass, replace

from core.model.plan import Plan
from core.model.problem import Problem
from core.planners.hubs import with_hubs
from core.rules.check import Checker, known_part
from core.rules.cost import Figures
from core.rules.fault import Fault


@dataclass(frozen=True, slots=True)
class Judged:
    problem: Problem  # with the hubs that the plan flies through
    plan: Plan  # with its true cost, and nothing that the problem lacks
    faults: tuple[Fault, ...]
    figures: Figures


def judged(problem: Problem, plan: Plan, checker: Checker | None = None) -> Judged:
    """A checker that has seen a similar plan of the same problem is quicker."""
    problem = with_hubs(problem, plan)
    verdict = (checker if checker and checker.problem is problem else Checker(problem)).check(plan)
    return Judged(problem, replace(known_part(problem, plan), cost=verdict.cost), verdict.faults, verdict.figures)
