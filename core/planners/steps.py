"""Steps that the planners add themselves: a leg, and the nights between days."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from core.model.employee import Employee
from core.model.plan import Itinerary, Step, StepKind
from core.model.working_day import working_date
from core.rules.workday import end_places, workdays
from core.travel.departures import steps_from
from core.travel.legs import Travel


def leg_step(travel: Travel, employee: Employee, origin: str, destination: str, leaves: datetime) -> list[Step]:
    """None where there is no way to go. A leg that the employee may not make is driven, and the checker says so."""
    if not origin or not destination or origin == destination:
        return []
    leg = travel.leg(employee, origin, destination) or travel.overland(employee.transport, origin, destination)
    if leg and leg.flight and (options := steps_from(travel, employee, origin, destination, leaves)):
        return [min((step for step, _ in options), key=lambda step: step.end)]
    arrives = leaves + timedelta(seconds=travel.leaving(leg, leaves).seconds if leg else 0)
    if leaves.tzinfo:
        day = (working_date(employee, leaves) - travel.problem.first_day).days
        arrives = arrives.astimezone(travel.clocks.when(0, destination, day).tzinfo)
    hubs = (leg.flight.origin, leg.flight.destination) if leg and leg.flight else ("", "")
    return [Step(StepKind.TRAVEL, leaves, arrives, "", origin, destination, leg.mode if leg else "drive", *hubs)]


def with_nights(employee: Employee, steps: Sequence[Step]) -> Itinerary:
    """An itinerary of these steps, with a night wherever a day ends away from home."""
    steps = [step for step in steps if step.kind is not StepKind.NIGHT]
    days = workdays(employee, Itinerary(employee.name, tuple(steps))) if employee.start else []
    for day, following, place in zip(days, days[1:], end_places(days), strict=False):
        if place not in (day.employee.start, day.employee.finish) and day.date != following.date:
            n = next(n for n, step in enumerate(steps) if working_date(employee, step.start) >= following.date)
            steps.insert(n, Step(StepKind.NIGHT, steps[n - 1].end, steps[n].start, destination=place))
    return Itinerary(employee.name, tuple(steps))
