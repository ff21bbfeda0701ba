"""Mend a week whose bookings do not fit it, touching as few people as can be."""

from dataclasses import replace
from datetime import datetime

from core.engine.running.budget import SearchLimit
from core.model.planning.plan import Pin
from core.model.planning.problem import Problem
from core.planners.checked_plan import CheckedPlan, checked
from core.planners.progress import ProgressListener
from core.planners.week import StartingPoint, plan_week
from core.rules.advice import on_bookings


def mended_around_bookings(
    problem: Problem,
    before: CheckedPlan,
    search_limit: SearchLimit,
    listener: ProgressListener | None = None,
    now: datetime | None = None,
) -> CheckedPlan:
    """Only the travellers concerned are planned again, unless colleagues could save a visit. No visit is added.

    What has begun by `now` stays.
    """
    plan = before.plan
    concerned = {booking.employee for each in on_bookings(before.travel, plan) for booking in each.bookings}
    concerned |= {violation.employee for violation in before.violations if violation.rule == "departure"}
    waiting = {left.visit for left in plan.unplanned if not problem.links_of.get(left.visit)}

    def mended(others_stay: tuple[Pin, ...]) -> CheckedPlan:
        start = StartingPoint(replace(plan, pins=(*plan.pins, *others_stay)), promised=plan, now=now, is_mending=True)
        result = plan_week(problem.without(waiting), search_limit, listener, start).plan
        pins = tuple(pin for pin in result.pins if pin in plan.pins)
        still_waiting = tuple(left for left in plan.unplanned if left.visit in waiting)
        return checked(problem, replace(result, pins=pins, unplanned=(*result.unplanned, *still_waiting)))

    def lost(result: CheckedPlan) -> tuple[int, int, int]:
        misfits = sum(1 for _ in on_bookings(result.travel, result.plan))
        return misfits, len(plan.attendance.keys() - result.plan.attendance.keys()), len(result.violations)

    alone = mended(tuple(Pin("", name) for name in problem.employee if name not in concerned))
    return alone if lost(alone)[:2] == (0, 0) else min(alone, mended(()), key=lost)
