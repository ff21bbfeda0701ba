"""The search knows only the straight way home. Someone whose car stands at another airport goes by way of that."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from core.model.planning.plan import Plan, Step
from core.model.wanted.employee import Employee
from core.planners.steps import flight_step, leg_step
from core.planners.week.way_home import next_morning
from core.rules.check import Checker
from core.rules.violation import new_or_worse
from core.rules.workday import outings, with_nights, workdays


def with_cars_fetched(checker: Checker, plan: Plan, now: int) -> Plan:
    """Where that breaks no other rule. Someone who is sick goes straight home."""
    problem = checker.problem
    if not (now and any(employee.max_flights for employee in problem.employees)):
        return plan
    faults = checker.check(plan).violations
    for fault in [each for each in faults if each.rule == "own car" and each.day]:
        employee, itinerary = problem.employee[fault.employee], plan.itinerary[fault.employee]
        trip = next(days for days in outings(workdays(employee, itinerary)) if days[-1].date == fault.day)
        first_flight, last = next(s for day in trip for s in day.legs if s.is_flight), trip[-1].steps[-1]
        leaves = problem.moment(last.start)
        is_pinned = plan.pins_any_of(employee.name, (day.date for day in trip))
        if last.visit or is_pinned or leaves < now or problem.is_absent(employee.name, leaves, leaves + 1):
            continue
        others = [step for step in itinerary.steps if step != last]
        for legs in _ways_home(checker, employee, last, first_flight.origin):
            option = plan.with_itineraries([with_nights(employee, sorted([*others, *legs], key=lambda s: s.start))])
            after = checker.check(option).violations
            if fault not in after and not new_or_worse(faults, after):
                plan, faults = option, after
                break
    return plan


def _ways_home(checker: Checker, employee: Employee, straight: Step, by_the_car: str) -> Iterator[list[Step]]:
    """A flight to where they had driven and the drive from there, each at once or after a night. The soonest first."""
    for flies in _at_once_or_next_morning(employee, straight.start):
        for flight in flight_step(checker.travel, employee, straight.origin, by_the_car, flies):
            for drives in _at_once_or_next_morning(employee, flight.end):
                yield [flight, *leg_step(checker.travel, employee, by_the_car, straight.destination, drives)]


def _at_once_or_next_morning(employee: Employee, ready: datetime) -> Iterator[datetime]:
    yield ready
    if morning := next_morning(employee, ready):
        yield max(morning, ready + timedelta(seconds=employee.min_rest))
