"""A visit of several days that ends before its last day: it is broken off, finished early, or missed."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime
from typing import NamedTuple

from core.actions.following import Following
from core.actions.tidying import Why, days_ahead, tidied
from core.model.clock import MINUTE, day_text, length_text
from core.model.diary.project import Project
from core.model.planning.plan import Step
from core.model.wanted.keys import VisitKey, row_key
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit
from core.model.words import listed


class _Cut(NamedTuple):
    begun: list[date]
    later: list[date]
    seconds: int  # of the visit's Duration, on the days that have begun


def _cut(project: Project, now: datetime, key: VisitKey, visit: Visit) -> _Cut:
    pages = dict(project.diary.pages(project.diary.days_of(key)))
    steps = {day: present[0][1] for day, page in pages.items() if (present := page.planned.attendance.get(key))}
    begun = [day for day, step in steps.items() if step.start.replace(tzinfo=None) < now]
    share = sum(steps[day].seconds for day in begun) / max(1, sum(step.seconds for step in steps.values()))
    return _Cut(begun, [day for day in pages if day not in begun], round(visit.duration * share / MINUTE) * MINUTE)


def _has_days_to_go(project: Project, now: datetime, key: VisitKey) -> bool:
    """Whether it has begun on a day that counts, and a later day of it has not."""
    diary, days = project.diary, project.diary.days_of(key)
    if len(days) < 2 or diary.tab(days[-1]).has_passed:
        return False
    starts = [step.start.replace(tzinfo=None) for _, step in diary.attendance(key)]
    is_real = diary.tab(days[0]).is_published or diary.tab(days[0]).has_passed
    return is_real and bool(starts) and min(starts) < now <= max(starts)


def is_under_way(project: Project, now: datetime, key: VisitKey) -> bool:
    visit = project.catalogue.visit(key) if _has_days_to_go(project, now, key) else None
    return visit is not None and visit.status is Status.OPEN


def with_those_broken_off(project: Project, now: datetime) -> tuple[Project, list[str]]:
    """The long visits under way whose people are off, or no longer employed, for a later part."""
    problem, notes = project.problem, []

    def is_away(name: str, step: Step) -> bool:
        start, end = step.start.replace(tzinfo=None), step.end.replace(tzinfo=None)
        is_off = any(off.employee in ("", name) and off.start < end and start < off.end for off in problem.time_off)
        return start >= now and (is_off or not problem.employs(name, start.date()))

    ahead = (key for day in days_ahead(project) for key in project.diary.tab(day).strays)
    for key in dict.fromkeys(ahead):
        if is_under_way(project, now, key) and any(is_away(*part) for part in project.diary.attendance(key)):
            project, note = broken_off(project, now, key)
            notes.append(note)
    return project, notes


def broken_off(project: Project, now: datetime, key: VisitKey) -> tuple[Project, str]:
    """The visit must be under way. What was worked stays as done, and its Duration becomes what is left of it."""
    visit = project.catalogue.visit(key)
    assert visit
    cut, following = _cut(project, now, key, visit), Following(project, now.date())
    following.set_aside(key, cut.begun, replace(visit, duration=cut.seconds, status=Status.DONE))
    rest = replace(
        visit,
        duration=visit.duration - cut.seconds,
        date=None,
        earliest_date=now.date(),
        latest_date=None,
        earliest_start=None,
        latest_start=None,
        min_days_apart=0 if visit.slot else visit.min_days_apart,
        **NO_OUTCOME,
        **NOT_TOLD,
    )
    lengths = f"Done: {length_text(cut.seconds)}. Still to be planned: {length_text(rest.duration)}."
    project = _without_the_days(following.project(), now, key, visit, cut.later)
    return project.with_visits({key: rest}), f"{visit.id} is broken off. {lengths}"


def with_those_ended_early(project: Project, now: datetime, keys: Iterable[VisitKey]) -> tuple[Project, list[str]]:
    """These visits have just been given an outcome. Nobody needs to go to a day of them that has not begun."""
    notes = []
    for key in [key for key in keys if _has_days_to_go(project, now, key)]:
        visit = project.diary.page(project.diary.days_of(key)[0]).visits.get(key)
        if visit and visit.has_happened:
            cut, following = _cut(project, now, key, visit), Following(project, now.date())
            team = listed(dict.fromkeys(name for name, _ in project.diary.attendance(key)))
            following.write(key, cut.begun, replace(visit, duration=cut.seconds))
            project = _without_the_days(following.project(), now, key, visit, cut.later)
            notes.append(
                f"{visit.id} is {visit.status} before its last day, so it has left the plan of {team} "
                f"from {day_text(cut.later[0])} on. If the work goes on, undo this."
            )
    return project, notes


def _without_the_days(project: Project, now: datetime, key: VisitKey, visit: Visit, days: list[date]) -> Project:
    """The visit is cancelled on these days for a moment, so that tidying takes it out with its travel."""
    following = Following(project, now.date())
    following.write(key, days, replace(visit, status=Status.CANCELLED))
    following = Following(tidied(following.project(), days, only=Why.CANCELLED, rows={row_key(key)})[0], now.date())
    following.write(key, days, replace(visit, **NO_OUTCOME))
    return following.project()
