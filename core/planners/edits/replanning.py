"""Mend a plan from a moment on."""

from dataclasses import replace
from datetime import datetime

from core.engine.running.budget import SearchLimit
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.planners.checked_plan import CheckedPlan
from core.planners.edits.joint_visits import with_joint_visits
from core.planners.progress import ProgressListener
from core.planners.week import StartingPoint, plan_week

_SECONDS_FOR_A_JOINT_VISIT = 0.1


def replan(
    problem: Problem,
    plan: Plan | None,
    now: datetime,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
) -> CheckedPlan:
    search_limit = search_limit or SearchLimit()

    def mend(changed: Problem, so_far: Plan) -> CheckedPlan:
        return plan_week(
            changed,
            replace(search_limit, seconds=_SECONDS_FOR_A_JOINT_VISIT),
            listener,
            StartingPoint(so_far, so_far, now),
        )

    return with_joint_visits(plan_week(problem, search_limit, listener, StartingPoint(plan, plan, now)), mend)
