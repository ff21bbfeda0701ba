"""Tell the customers when someone comes. Later planning keeps what they were told, if it can."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple

from core.actions.passing import as_of
from core.actions.result import Result
from core.actions.withdrawing import without_the_withdrawn
from core.model.clock import DAY, MINUTE
from core.model.diary.project import Project
from core.model.diary.promises import promises_in
from core.model.planning.plan import Plan, Step
from core.model.planning.problem import Problem
from core.model.planning.windows import start_windows
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.employee import Employee
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import NOT_TOLD, Status, Visit
from core.rules.notices import Cause, Notice, is_in_the_past, notices_due

_QUARTER = 15 * MINUTE


class Announcement(NamedTuple):
    """What one customer is to be told of one visit."""

    visit: Visit  # with its window and its people from now on. It has neither if nobody comes
    later_starts: tuple[datetime, ...] = ()  # of a visit that takes several days
    notice: Notice | None = None  # None: they know all of it already


def notices_in(project: Project, since: datetime | None = None) -> list[Notice]:
    """Those that are due for the days shown."""
    plan = project.plan or Plan(project.week.first_day, len(project.week.days))
    return notices_due(project.week, plan, promises_in(project.shown), since)


def announcements(project: Project, since: datetime | None = None) -> list[Announcement]:
    """One for each planned visit of the days shown that is still to come, and for each other notice that is due."""
    due = {notice.visit.id: notice for notice in notices_in(project, since)}
    found = [_giving(each, due.pop(each.visit.id, None)) for each in _of_the_plan(project, since)]
    return [*found, *(announcement_of(project, notice) for notice in due.values())]


def announcement_of(project: Project, notice: Notice) -> Announcement:
    """The visit may be planned for other days than those shown."""
    name = notice.visit.id
    if notice.start is None:
        return Announcement(notice.visit.but(**NOT_TOLD), (), notice)
    key = project.shown.keys.get(name) or project.catalogue.key_named(name)
    assert key
    there = project if name in project.shown.keys else project.around(project.diary.days_of(key)[0])
    return _giving(next(each for each in _of_the_plan(there, None) if each.visit.id == there.shown.ids[key]), notice)


def _giving(planned: Announcement, notice: Notice | None) -> Announcement:
    """A notice of other people leaves the window as it was told."""
    if notice and notice.cause is Cause.OTHER_PEOPLE:
        return Announcement(notice.visit.but(told_employees=notice.team), planned.later_starts, notice)
    return planned._replace(notice=notice)


def _of_the_plan(project: Project, since: datetime | None) -> Iterator[Announcement]:
    plan = project.plan
    for visit in to_tell(project.week, plan, since) if plan else ():
        assert plan
        starts = sorted({step.start for _, step in plan.attendance[visit.id]})
        yield Announcement(visit, tuple(start for start in starts if start.date() != starts[0].date()))


def to_tell(problem: Problem, plan: Plan, since: datetime | None = None) -> list[Visit]:
    """The planned visits that are still to come, in order of time, each with its window and its people."""
    firsts = sorted((present[0] for present in plan.attendance.values()), key=lambda first: first[1].start)
    return [
        _with_window(problem, problem.employee[name], step, since).but(told_employees=tuple(plan.team(step.visit)))
        for name, step in firsts
        if step.start.replace(tzinfo=None) >= (since or datetime.min)
        and not is_in_the_past(problem, plan, step.visit)
        and problem.visit[step.visit].status is Status.OPEN
    ]


def _with_window(problem: Problem, employee: Employee, step: Step, since: datetime | None) -> Visit:
    """Around the planned start, within the visit's own window and its site's hours, and not before the shift or now.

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
    first = max(first, problem.moment(since)) if since else first
    opens = max(min(first, start), min(start, (start - width // 2 + _QUARTER - 1) // _QUARTER * _QUARTER))
    told_from, length = problem.time_of(opens), timedelta(seconds=max(start, min(last, opens + width)) - opens)
    return replace(visit, told_from=told_from, told_until=told_from + length)


def tell(project: Project, now: datetime, told: Iterable[Visit]) -> Result:
    """Once the notices of these visits are written or printed. One without a window was told that nobody comes."""
    project = as_of(project, now)
    keys = {each.visit.id: each.key for each in promises_in(project.shown).gone} | project.shown.keys
    known = {keys[each.id]: each for each in told if each.id in keys}
    project = _with_cancelled_visits_following(without_the_withdrawn(project, known), known)
    wanted = ((key, visit) for key in known if (visit := project.catalogue.visit(key)))
    return Result("Tell the customers", project.with_visits({key: v.but(**known[key].promise) for key, v in wanted}))


def _with_cancelled_visits_following(project: Project, told: Mapping[VisitKey, Visit]) -> Project:
    """A day ahead keeps a copy of each of its cancelled visits."""
    pages = {}
    for day, page in project.shown.pages.items():
        cancelled = ((key, v) for key, v in page.visits.items() if key in told and v.status is Status.CANCELLED)
        if not page.has_passed and (copies := {key: visit.but(**told[key].promise) for key, visit in cancelled}):
            pages[day] = replace(page, visits={**page.visits, **copies})
    return replace(project, diary=project.diary.with_pages(pages))
