"""Mend a plan from a moment on."""

from dataclasses import replace
from datetime import datetime

from core.model.employee import TimeOff
from core.model.plan import Plan
from core.model.problem import Problem
from core.model.project import Project
from core.planners.effort import Effort
from core.planners.joint import with_joint_visits
from core.planners.judge import Judged, judged
from core.planners.progress import Watcher
from core.planners.week import Basis, plan_week

_SECONDS_FOR_A_JOINT_VISIT = 0.1


def replan(
    problem: Problem, plan: Plan | None, now: datetime, effort: Effort | None = None, watcher: Watcher | None = None
) -> Judged:
    effort = effort or Effort()

    def mend(changed: Problem, so_far: Plan) -> Judged:
        return plan_week(
            changed, replace(effort, seconds=_SECONDS_FOR_A_JOINT_VISIT), watcher, Basis(so_far, so_far, now)
        )

    return with_joint_visits(plan_week(problem, effort, watcher, Basis(plan, plan, now)), mend)


def replanned(
    project: Project,
    now: datetime,
    absence: TimeOff | None = None,
    effort: Effort | None = None,
    watcher: Watcher | None = None,
) -> tuple[Project, Judged]:
    """Someone who falls sick ends what they have begun and goes home. Their time off is booked from then."""

    def with_absence(off: TimeOff | None) -> Project:
        return replace(project, problem=project.problem.with_records([off] if off and off.start < off.end else []))

    result = replan(with_absence(absence).week, project.plan, now, effort, watcher)
    if absence:
        steps = (step for step in result.plan.itinerary[absence.employee].steps if not step.is_rest)
        ends = (step.end.replace(tzinfo=None) for step in steps if step.start.replace(tzinfo=None) < absence.end)
        absence = replace(absence, start=max([absence.start, *ends]))
    mended = with_absence(absence).with_plan(result.plan)
    return mended, judged(mended.week, result.plan)
