"""A plan with the checker's verdict."""

from dataclasses import dataclass, field, replace

from core.model.planning.plan import Figures, Plan, Unplanned
from core.model.planning.problem import Problem
from core.model.reasons.reason import NewSincePlanning, NotPlannedYet
from core.planners.preparing import lacks_hubs, travel_of
from core.rules.check import Checker, known_part, name_violations
from core.rules.tickets import on_its_tickets
from core.rules.violation import Violation
from core.travel.legs import Travel


@dataclass(frozen=True, slots=True)
class CheckedPlan:
    travel: Travel = field(compare=False, repr=False)
    plan: Plan  # with its true cost, and nothing that the problem lacks
    violations: tuple[Violation, ...]
    figures: Figures
    checker: Checker | None = field(default=None, compare=False, repr=False)  # which has seen this plan

    @property
    def problem(self) -> Problem:
        """With the hubs that the plan flies through."""
        return self.travel.problem

    @property
    def new_visits(self) -> set[str]:
        """Those that planning has not seen yet."""
        return {left.visit for left in self.plan.unplanned if isinstance(left.reason, NewSincePlanning)}


def checked_by(checker: Checker, plan: Plan, known: Plan | None = None) -> CheckedPlan:
    """A checker that has seen a similar plan is quicker. `known` is the plan's `known_part`, if that is at hand."""
    known = known or known_part(checker.problem, plan)
    verdict = checker.check(plan, known)
    return CheckedPlan(checker.travel, replace(known, cost=verdict.cost), verdict.violations, verdict.figures, checker)


def checked(problem: Problem, plan: Plan, checker: Checker | None = None) -> CheckedPlan:
    """For a plan that comes from outside. Its flights take the times of the tickets that fit them.

    The checker is used again if it is of this very problem. With bookings, what holds depends on the plan too, and
    so do the hubs that the data does not give.
    """
    if not (checker and checker.problem is problem and not (problem.bookings or lacks_hubs(problem))):
        earlier, checker = checker, Checker(travel_of(problem, plan))
        if earlier:
            checker.learn_from(earlier)
    known = known_part(checker.problem, plan)
    booked = on_its_tickets(checker.travel, known)
    if booked is known:
        return checked_by(checker, plan, known)
    if known is plan:
        return checked_by(checker, booked)
    result = checked_by(checker, booked)  # what the data lacks is still told of
    return replace(result, violations=(*name_violations(checker.problem, plan), *result.violations))


def as_it_stands(problem: Problem, plan: Plan | None, checker: Checker | None = None) -> CheckedPlan:
    """A stored plan, or none yet, against today's data. Visits that it does not know are listed as waiting."""
    reason = NewSincePlanning() if plan else NotPlannedYet()
    plan = plan or Plan(problem.first_day, len(problem.days))
    itineraries = (each for each in plan.itineraries if each.employee in problem.employee)
    known = {step.visit for each in itineraries for step in each.steps} | {left.visit for left in plan.unplanned}
    waiting = tuple(Unplanned(visit, reason) for visit in problem.visit if visit not in known)
    return checked(problem, replace(plan, unplanned=waiting + plan.unplanned) if waiting else plan, checker)
