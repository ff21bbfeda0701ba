"""A trip that the search must leave as it is can still skip a town where it no longer has a visit."""

from collections.abc import Iterable, Iterator

from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.working_day import working_date
from core.planners.steps import flight_step, leg_step
from core.rules.advice import on_bookings
from core.rules.check import Checker
from core.rules.trips import detours
from core.rules.violation import new_or_worse
from core.rules.workday import with_nights


def without_detours(checker: Checker, plan: Plan, now: int) -> Plan:
    """One leg takes the place of two, if that is cheaper, breaks no rule and wastes no booking."""
    problem, around = checker.problem, checker.problem.surroundings
    for name in list(plan.itinerary):
        employee = problem.employee[name]
        for there, onward in list(detours(employee, plan.itinerary[name].steps)):
            is_pinned = plan.pins_any_of(name, (working_date(employee, leg.start) for leg in (there, onward)))
            is_there = there in plan.itinerary[name].steps and problem.moment(there.start) >= now
            is_open = working_date(employee, there.start) not in around.added_days | around.past_days
            if is_there and is_open and not is_pinned:
                plan = _shortest(checker, plan, plan.itinerary[name], there, onward)
    return plan


def _shortest(checker: Checker, plan: Plan, itinerary: Itinerary, there: Step, onward: Step) -> Plan:
    options = (plan.with_itineraries([each]) for each in _options(checker, itinerary, there, onward))
    costs = [(plan, checker.check(plan).cost.total), *harmless(checker, plan, options)]
    return min(costs, key=lambda each: each[1])[0]


def harmless(checker: Checker, plan: Plan, others: Iterable[Plan]) -> Iterator[tuple[Plan, float]]:
    """The other plans that break no further rule and waste no more bookings, each with its cost."""
    known, wasted = checker.check(plan).violations, len([*on_bookings(checker.travel, plan)])
    for other in others:
        verdict = checker.check(other)
        if not new_or_worse(known, verdict.violations) and len([*on_bookings(checker.travel, other)]) <= wasted:
            yield other, verdict.cost.total


def _options(checker: Checker, itinerary: Itinerary, there: Step, onward: Step) -> Iterator[Itinerary]:
    """At the time of either leg. A flight is tried also where one could drive, as the own car may be at its end."""
    travel, employee = checker.travel, checker.problem.employee[itinerary.employee]
    ends = there.origin, onward.destination
    others = [s for s in itinerary.steps if s.end <= there.start or s.start >= onward.end]
    for leaves in (there.start, onward.start.replace(tzinfo=there.start.tzinfo)):
        flown = flight_step(travel, employee, *ends, leaves) if there.is_flight or onward.is_flight else []
        for legs in (leg_step(travel, employee, *ends, leaves), *([flown] if flown else ())):
            clear = (
                s for s in others if not (s.is_rest and any(s.start < leg.end and leg.start < s.end for leg in legs))
            )
            yield with_nights(employee, sorted([*clear, *legs], key=lambda step: step.start))
