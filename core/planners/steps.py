"""A leg that a planner adds itself."""

from datetime import datetime, timedelta

from core.model.planning.plan import Step, StepKind
from core.model.planning.working_day import working_date
from core.model.wanted.employee import Employee
from core.travel.departures import steps_from
from core.travel.legs import Leg, Travel


def leg_step(travel: Travel, employee: Employee, origin: str, destination: str, leaves: datetime) -> list[Step]:
    """None where there is no way to go. A leg that the employee may not make is driven, and the checker says so."""
    if not origin or not destination or origin == destination:
        return []
    leg = travel.leg(employee, origin, destination) or travel.overland(employee.transport, origin, destination)
    return _step_on(travel, employee, origin, destination, leaves, leg)


def flight_step(travel: Travel, employee: Employee, origin: str, destination: str, leaves: datetime) -> list[Step]:
    """Also where the employee would drive. None where there is no flight."""
    leg = travel.flown(origin, destination) if origin != destination else None
    return _step_on(travel, employee, origin, destination, leaves, leg) if leg else []


def _step_on(
    travel: Travel, employee: Employee, origin: str, destination: str, leaves: datetime, leg: Leg | None
) -> list[Step]:
    if leg and leg.flight and (options := steps_from(travel, employee, origin, destination, leaves)):
        return [min((step for step, _ in options), key=lambda step: step.end)]
    arrives = leaves + timedelta(seconds=travel.leaving(leg, leaves).seconds if leg else 0)
    if leaves.tzinfo:
        day = (working_date(employee, leaves) - travel.problem.first_day).days
        arrives = arrives.astimezone(travel.clocks.when(0, destination, day).tzinfo)
    hubs = (leg.flight.origin, leg.flight.destination) if leg and leg.flight else ("", "")
    return [Step(StepKind.TRAVEL, leaves, arrives, "", origin, destination, leg.mode if leg else "drive", *hubs)]
