"""Tell the customers when someone comes. Later planning keeps what they were told, if it can."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta

from core.actions.passing import as_of
from core.actions.result import Result
from core.model.clock import DAY, MINUTE
from core.model.diary.project import Project
from core.model.planning.plan import Plan, Step
from core.model.planning.problem import Problem
from core.model.planning.windows import start_windows
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Status, Visit

_QUARTER = 15 * MINUTE


def to_tell(problem: Problem, plan: Plan, since: datetime | None = None) -> list[Visit]:
    """The planned visits that are still to come, in order of time, each with its window."""
    firsts = sorted((present[0] for present in plan.attendance.values()), key=lambda first: first[1].start)
    return [
        _with_window(problem, problem.employee[name], step)
        for name, step in firsts
        if step.start.replace(tzinfo=None) >= (since or datetime.min)
        and step.start.date() not in problem.surroundings.past_days
        and problem.visit[step.visit].status is Status.OPEN
    ]


def _with_window(problem: Problem, employee: Employee, step: Step) -> Visit:
    """Around the planned start, within the visit's own window and its site's hours, and not before the shift.

    One that was told and still holds stays.
    """
    visit = problem.visit[step.visit]
    if visit.told_from and visit.told_until and visit.is_as_told(step.start):
        return visit
    start, width = problem.moment(step.start), problem.settings.promise_window
    first, last = (start // DAY * DAY + time for time in visit.start_window)
    if window := next((w for w in start_windows(problem, visit) if w.opens <= start <= w.last_start), None):
        first, last = max(first, window.opens), min(last, window.last_start, window.closes - step.seconds)
    day = working_date(employee, step.start)
    first = max(first, (day - problem.first_day).days * DAY + shift_at(employee, day, step.start).work_hours[0])
    opens = max(min(first, start), min(start, (start - width // 2 + _QUARTER - 1) // _QUARTER * _QUARTER))
    told_from, length = problem.time_of(opens), timedelta(seconds=max(start, min(last, opens + width)) - opens)
    return replace(visit, told_from=told_from, told_until=told_from + length)


def tell(project: Project, now: datetime, told: Iterable[Visit]) -> Result:
    """Once the notices of these visits of the days shown are written or printed."""
    project, visits = as_of(project, now), {}
    for each in told:
        if (key := project.shown.keys.get(each.id)) and (wanted := project.catalogue.visit(key)):
            visits[key] = replace(wanted, told_from=each.told_from, told_until=each.told_until)
    return Result("Tell the customers", project.with_visits(visits))
