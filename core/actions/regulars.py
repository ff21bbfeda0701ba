"""The people who regularly make a series' visits. Planning gives them those visits whenever they can take them."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime

from core.model.diary.project import Project
from core.model.planning.eligibility import may_attend
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.planning.windows import shifts, start_windows
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Status, Visit, count_by_priority
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan, checked_by
from core.rules.check import Checker


class Availability:
    """Who is at work when a visit may be made, and may go. What else they have to do is not looked at."""

    def __init__(self, week: Problem) -> None:
        self._week = week
        self._hours = {each.name: [shift.work for shift in shifts(week, each)] for each in week.employees}

    def can_come(self, name: str, visit: Visit) -> bool:
        week, hours = self._week, self._hours[name]
        windows = start_windows(week, visit)
        spans = ((max(a, w.opens), min(b, w.last_start + visit.duration)) for a, b in hours for w in windows)
        has_time = any(start < end and not week.is_absent(name, start, end) for start, end in spans)
        return has_time and may_attend(week, week.employee[name], visit)


def regulars_of(project: Project, key: VisitKey | None, visit: Visit) -> tuple[str, ...]:
    """Of the arrangements for its weekday or for every day, the latest that has begun by the visit's day."""
    own = project.diary.regulars.get(key.series, ()) if isinstance(key, Occurrence) else ()
    weekdays = None, visit.date and visit.date.weekday()
    apply = [each for each in own if each.weekday in weekdays and each.since <= visit.dates[1]]
    latest = max(apply, key=lambda each: (each.since, each.weekday is not None), default=None)
    names = (each.employee for each in apply if latest and (each.since, each.weekday) == (latest.since, latest.weekday))
    return tuple(name for name in names if name in project.problem.employee)


def regulars_at_hand(project: Project) -> dict[str, tuple[str, ...]]:
    """By visit of the days shown: those of its regulars who are at work then, and may go."""
    if not project.diary.regulars:
        return {}
    week, availability, found = project.week, Availability(project.week), {}
    for visit in (visit for visit in week.visits if visit.slot and visit.status is Status.OPEN):
        regulars = regulars_of(project, project.shown.keys.get(visit.id), visit)
        names = [name for name in regulars if availability.can_come(name, visit)]
        if names and len({*names, *visit.employees}) <= visit.team_size:
            found[visit.id] = tuple(names)
    return found


def planned_with_regulars(
    project: Project, since: datetime | None, search: Callable[[Problem, Plan | None], CheckedPlan]
) -> CheckedPlan:
    """`search` gets a problem, and maybe a plan that it is to change as little as it can.

    Regulars give way wherever that lets another visit in. What was placed by hand, is published or has begun stays
    with whoever has it.
    """
    week, plan, published = project.week, project.plan, project.published_plan
    bound = regulars_at_hand(project)
    for visit, present in plan.attendance.items() if plan and bound else ():
        has_begun = since and present[0][1].start.replace(tzinfo=None) < since
        if has_begun or (published and visit in published.attendance) or (plan and _stays(plan, visit)):
            bound.pop(visit, None)
    if not bound:
        return search(week, None)
    found = search(_bound(week, bound), None)
    found = checked_by(Checker(found.travel.for_variant(replace(found.problem, visits=week.visits))), found.plan)
    if not found.plan.unplanned:
        return found
    found = search(week, found.plan)
    had_more = plan and _left_out(week, plan) < _left_out(week, found.plan)
    return min(found, search(week, plan), key=lambda each: _left_out(week, each.plan)) if had_more else found


def _left_out(week: Problem, plan: Plan) -> list[int]:
    return count_by_priority(visit for visit in week.visits if visit.id not in plan.attendance)


def _stays(plan: Plan, visit: str) -> bool:
    return visit in plan.held or plan.is_pinned(visit)


def _bound(week: Problem, regulars: dict[str, tuple[str, ...]]) -> Problem:
    visits = ((week.visit[visit], names) for visit, names in regulars.items())
    return week.with_records(v.but(employees=tuple(dict.fromkeys((*v.employees, *names)))) for v, names in visits)


def on_regulars(project: Project, before: Plan, after: Plan, moved: frozenset[str]) -> Iterator[str]:
    """Names the visits that have newly gone to others, although their regulars are at work."""
    strayed = [
        full_name_of(project.week.visit[visit])
        for visit, names in regulars_at_hand(project).items()
        if visit not in moved
        and (team := after.team(visit)) != before.team(visit)
        and team
        and not set(names) <= set(team)
    ]
    if strayed:
        yield f"Not with their regulars, who have no room for them or are needed elsewhere: {listed(strayed, most=4)}."
