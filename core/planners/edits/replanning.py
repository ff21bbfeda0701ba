"""Mend a plan from a moment on."""

from datetime import date, datetime

from core.engine.running.budget import SearchLimit
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.planners.checked_plan import CheckedPlan
from core.planners.progress import ProgressListener
from core.planners.week import Aim, Occasion, StartingPoint, plan_week


def replan(
    problem: Problem,
    plan: Plan,
    now: datetime,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
    aim: Aim = Aim.FEWEST_TO_TELL,
    days_off: frozenset[tuple[str, date]] = frozenset(),
) -> CheckedPlan:
    """Whatever breaks a rule is mended, and new visits are fitted in. What has begun stays."""
    start = StartingPoint(plan, plan, now, occasion=Occasion.REPLAN, aim=aim, days_off=days_off)
    return plan_week(problem, search_limit, listener, start)


def mended_around_bookings(
    problem: Problem,
    before: CheckedPlan,
    search_limit: SearchLimit,
    listener: ProgressListener | None = None,
    now: datetime | None = None,
) -> CheckedPlan:
    """No visit is added. What has begun by `now` stays."""
    start = StartingPoint(before.plan, before.plan, now, occasion=Occasion.BOOKINGS)
    return plan_week(problem, search_limit, listener, start)
