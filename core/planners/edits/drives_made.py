"""A move by hand does not take back a drive home that has been made. Whoever made it sets out again from there.

The engine lays out each shift as one round, so the drive is put back afterwards.
"""

from dataclasses import replace
from datetime import datetime

from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.model.planning.working_day import shift_at, working_date
from core.planners.steps import leg_step
from core.rules.breaks import has_free_stretch
from core.rules.workday import workdays
from core.travel.legs import Travel


def until_back_home(travel: Travel, plan: Plan, name: str, since: datetime) -> tuple[Step, ...]:
    """Their steps up to the last drive home that they have made in this working day. Empty without one."""
    if travel.problem.settings.crews:
        return ()
    employee, steps = travel.problem.employee[name], plan.itinerary.get(name, Itinerary(name)).steps
    today = working_date(employee, since)

    def has_brought_them_home(step: Step) -> bool:
        is_made = step.kind is StepKind.TRAVEL and _local(step.end) <= since
        is_today = is_made and working_date(employee, step.start) == today
        return is_today and step.destination == shift_at(employee, today, step.start).finish

    last = max((n for n, step in enumerate(steps) if has_brought_them_home(step)), default=-1)
    return steps[: last + 1]


def with_drives_home_kept(travel: Travel, before: Plan, after: Plan, since: datetime) -> Plan:
    kept = []
    for itinerary in (each for each in after.itineraries if each != before.itinerary.get(each.employee)):
        made = until_back_home(travel, before, itinerary.employee, since)
        if made and made[-1] not in itinerary.steps:
            kept.append(_from_home(travel, before.itinerary[itinerary.employee], len(made), itinerary, since))
    return after.with_itineraries(kept) if kept else after


def _from_home(travel: Travel, old: Itinerary, count: int, new: Itinerary, since: datetime) -> Itinerary:
    """The first `count` old steps, and then the new ones.

    The new ones stay as they are if they change an earlier visit, or if the next cannot be reached from home in time.
    """
    made, employee = old.steps[:count], travel.problem.employee[new.employee]
    home, back_at = made[-1].destination, made[-1].end
    ahead = next((n for n, step in enumerate(new.steps) if step.visit and step.start >= back_at), None)
    if ahead is None or [step for step in new.steps[:ahead] if step.visit] != [step for step in made if step.visit]:
        return new
    visit, today = new.steps[ahead], working_date(employee, since)
    if working_date(employee, visit.start) != today:
        return new
    if visit == next((step for step in old.steps[count:] if step.visit), None):
        return replace(new, steps=(*old.steps[: old.steps.index(visit)], *new.steps[ahead:]))
    at_once = leg_step(
        travel, employee, home, travel.problem.visit[visit.visit].site, back_at + (since - _local(back_at))
    )
    just_in_time = [replace(leg, start=visit.start - (leg.end - leg.start), end=visit.start) for leg in at_once]
    ways = (legs for legs in (just_in_time, at_once) if all(_fits(leg, back_at, visit.start) for leg in legs))
    options = [replace(new, steps=(*made, *legs, *new.steps[ahead:])) for legs in ways]

    def lacks_a_break(option: Itinerary) -> bool:
        return not all(has_free_stretch(day) for day in workdays(employee, option) if day.date == today)

    return min(options, key=lacks_a_break, default=new)


def _fits(leg: Step, earliest: datetime, latest: datetime) -> bool:
    return not leg.is_flight and earliest <= leg.start and leg.end <= latest


def _local(when: datetime) -> datetime:
    return when.replace(tzinfo=None)
