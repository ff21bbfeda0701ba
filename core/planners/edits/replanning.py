"""Mend a plan from a moment on."""

from dataclasses import replace
from datetime import datetime

from core.engine.running.budget import SearchLimit
from core.model.employee import TimeOff
from core.model.plan import Plan
from core.model.problem import Problem
from core.model.project import Project
from core.planners.checked_plan import CheckedPlan, checked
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


def replanned(
    project: Project,
    now: datetime,
    absence: TimeOff | None = None,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
) -> tuple[Project, CheckedPlan]:
    """Someone who falls sick ends what they have begun and goes home. Their time off is booked from then."""

    def with_absence(off: TimeOff | None) -> Project:
        return replace(project, problem=project.problem.with_records([off] if off and off.start < off.end else []))

    result = replan(with_absence(absence).week, project.plan, now, search_limit, listener)
    if absence:
        steps = (step for step in result.plan.itinerary[absence.employee].steps if not step.is_rest)
        ends = (step.end.replace(tzinfo=None) for step in steps if step.start.replace(tzinfo=None) < absence.end)
        absence = replace(absence, start=max([absence.start, *ends]))
    mended = with_absence(absence).with_plan(result.plan)
    return mended, checked(mended.week, result.plan)
