"""What bookings do to the plan: whether they fit it, and what a change of plan would waste."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import datetime

from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.planning.plan import Itinerary, Plan
from core.model.wanted.transport import Booking
from core.planners.checked_plan import CheckedPlan, checked
from core.rules.advice import on_bookings
from core.rules.tickets import Miss, as_an_exception, misses


def with_tickets_in_the_plan(project: Project) -> Project:
    """The plan's flights take the times of the tickets that fit them."""
    if project.plan is None:
        return project
    booked = checked(project.week, project.plan).plan
    flying = (each for each in booked.itineraries if any(step.is_flight for step in each.steps))
    return project.with_plan(replace(project.plan.with_itineraries(flying), cost=booked.cost))


def fit_of(project: Project, rows: Collection[Booking], now: datetime = datetime.min) -> list[str]:
    """What is wrong with these bookings of one employee, in sentences. Nothing if they fit the plan."""
    week, plan = project.week, project.plan
    if outside := next((row for row in rows if row not in week.current_bookings[row.employee]), None):
        return [f"{day_text(outside.days[0])} {outside.days[0].year} is not among the days of this plan."]
    if plan is None:
        return []
    result = checked(week, plan)
    wrong = [advice.message for advice in on_bookings(result.travel, result.plan) if set(advice.bookings) & set(rows)]
    return wrong or [
        each for name in {row.employee for row in rows} for each in _too_soon(plan, result.plan, name, now)
    ]


def _too_soon(before: Plan, after: Plan, name: str, now: datetime) -> Iterator[str]:
    """A plane that is still to leave, and for which they would have had to set out already, sooner than was planned."""
    was, steps = (plan.itinerary.get(name, Itinerary(name)).steps for plan in (before, after))
    for old, new in zip(*([step for step in own if step.is_flight] for own in (was, steps)), strict=False):
        if (
            new.leaves
            and new.start < old.start
            and new.start.replace(tzinfo=None) < now < new.leaves.replace(tzinfo=None)
        ):
            yield f"{name} would have had to set out at {new.start:%H:%M} for it, and it is now {now:%H:%M}."


def misfits(result: CheckedPlan) -> list[str]:
    """A sentence for each ticket that the plan does not fly, and for each flight that it cannot have."""
    tickets = [a.message for a in on_bookings(result.travel, result.plan) if a.bookings[0].is_ticket]
    explained = {(miss.journey.employee, miss.planned.start.date()) for miss in misses(result.travel, result.plan)}
    lacking = (found for found in result.violations if found.rule == "departure")
    return tickets + [found.message for found in lacking if (found.employee, found.day) not in explained]


def exceptions_in(result: CheckedPlan) -> list[Miss]:
    """The tickets that could be flown with no visit moved, if a limit were broken for them."""
    return [miss for miss in misses(result.travel, result.plan) if miss.may_be_an_exception]


def with_exceptions(result: CheckedPlan) -> Plan:
    plan = result.plan
    for miss in exceptions_in(result):
        plan = as_an_exception(result.travel, plan, miss)
    return plan


def newly_wasted(before: CheckedPlan, after: CheckedPlan) -> list[str]:
    """A sentence for each booking that the one plan uses and the other does not, or not in full."""
    was, now = ([advice.message for advice in on_bookings(each.travel, each.plan)] for each in (before, after))
    return [message for message in now if message not in was]


def harms_a_booked_week(before: CheckedPlan, after: CheckedPlan) -> bool:
    """Then the scheduler is asked before a new plan is taken."""
    is_booked = any(before.problem.current_bookings.values())
    return is_booked and before.plan.first_day == after.plan.first_day and does_harm(before, after)


def does_harm(before: CheckedPlan, after: CheckedPlan) -> bool:
    """Whether the change drops a visit or wastes a booking."""
    return bool(before.plan.attendance.keys() - after.plan.attendance.keys() or newly_wasted(before, after))
