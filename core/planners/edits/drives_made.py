"""A move by hand does not take back a drive home that has been made. Whoever made it sets out again from there."""

from dataclasses import replace
from datetime import datetime

from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.planners.steps import leg_step
from core.rules.workday import workdays
from core.travel.legs import Travel


def has_come_home(travel: Travel, plan: Plan, name: str, since: datetime) -> bool:
    """Whether they have been out today, and are back."""
    begun = _begun(plan.itinerary.get(name, Itinerary(name)), since)
    if not begun or travel.problem.settings.crews or begun[-1].kind is not StepKind.TRAVEL:
        return False
    day, back_at = workdays(travel.problem.employee[name], Itinerary(name, (begun[-1],)))[0], _local(begun[-1].end)
    return begun[-1].destination == day.employee.finish and back_at <= since and back_at.date() == since.date()


def with_drives_home_kept(travel: Travel, before: Plan, after: Plan, since: datetime) -> Plan:
    changed = (each for each in after.itineraries if each != before.itinerary.get(each.employee))
    at_home = (each for each in changed if has_come_home(travel, before, each.employee, since))
    kept = [_from_home(travel, _begun(before.itinerary[each.employee], since), each, since) for each in at_home]
    return after.with_itineraries(kept) if kept else after


def _from_home(travel: Travel, begun: list[Step], itinerary: Itinerary, since: datetime) -> Itinerary:
    """As it is, if the move has changed their earlier visits on purpose, or if they cannot be at the next in time."""
    steps, problem = itinerary.steps, travel.problem
    ahead = next((n for n, step in enumerate(steps) if step.visit and _local(step.start) >= since), None)
    is_as_made = [step for step in steps[:ahead] if step.visit] == [step for step in begun if step.visit]
    if ahead is None or begun[-1] in steps or not is_as_made:
        return itinerary
    visit, employee = steps[ahead], problem.employee[itinerary.employee]
    legs = leg_step(travel, employee, begun[-1].destination, problem.visit[visit.visit].site, visit.start)
    legs = [replace(leg, start=visit.start - (leg.end - leg.start), end=visit.start) for leg in legs]
    if visit.start.date() != since.date() or any(leg.is_flight or _local(leg.start) < since for leg in legs):
        return itinerary
    return replace(itinerary, steps=(*begun, *legs, *steps[ahead:]))


def _begun(itinerary: Itinerary, since: datetime) -> list[Step]:
    return [step for step in itinerary.steps if _local(step.start) < since]


def _local(when: datetime) -> datetime:
    return when.replace(tzinfo=None)
