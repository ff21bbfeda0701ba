"""A visit of several days that is broken off: what was worked stays as done, and the rest waits for someone."""

from dataclasses import replace
from datetime import datetime

from core.actions.following import Following
from core.actions.tidying import Why, days_ahead, tidied
from core.model.clock import MINUTE, length_text
from core.model.diary.project import Project
from core.model.planning.plan import Step
from core.model.wanted.keys import VisitKey, row_key
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status


def _parts(project: Project, key: VisitKey) -> list[tuple[str, Step]]:
    pages = project.diary.pages(project.diary.days_of(key))
    return [pair for _, page in pages for pair in page.planned.attendance.get(key, ())]


def is_under_way(project: Project, now: datetime, key: VisitKey) -> bool:
    """Whether it has begun on a day that counts, and a later day of it has not."""
    days, visit = project.diary.days_of(key), project.catalogue.visit(key)
    if len(days) < 2 or visit is None or visit.status is not Status.OPEN:
        return False
    first, starts = project.diary.page(days[0]), [step.start.replace(tzinfo=None) for _, step in _parts(project, key)]
    is_real = first.published is not None or first.has_passed
    return is_real and bool(starts) and min(starts) < now <= max(starts) and not project.diary.tab(days[-1]).has_passed


def with_those_broken_off(project: Project, now: datetime) -> tuple[Project, list[str]]:
    """The long visits under way whose people are off, or no longer employed, for a later part."""
    problem, notes = project.problem, []

    def is_away(name: str, step: Step) -> bool:
        start, end = step.start.replace(tzinfo=None), step.end.replace(tzinfo=None)
        is_off = any(off.employee in ("", name) and off.start < end and start < off.end for off in problem.time_off)
        return start >= now and (
            is_off or name not in problem.employee or not problem.employee[name].is_employed(start.date())
        )

    ahead = (key for day in days_ahead(project) for key in project.diary.tab(day).strays)
    for key in dict.fromkeys(ahead):
        if is_under_way(project, now, key) and any(is_away(*part) for part in _parts(project, key)):
            project, note = broken_off(project, now, key)
            notes.append(note)
    return project, notes


def broken_off(project: Project, now: datetime, key: VisitKey) -> tuple[Project, str]:
    """The visit must be under way. Its Duration becomes what is left of it."""
    visit, pages = project.catalogue.visit(key), dict(project.diary.pages(project.diary.days_of(key)))
    assert visit
    steps = {day: present[0][1] for day, page in pages.items() if (present := page.planned.attendance.get(key))}
    worked = [day for day, step in steps.items() if step.start.replace(tzinfo=None) < now]
    later = [day for day in pages if day not in worked]
    share = sum(steps[day].seconds for day in worked) / max(1, sum(step.seconds for step in steps.values()))
    done = round(visit.duration * share / MINUTE) * MINUTE
    following = Following(project, now.date())
    following.set_aside(key, worked, replace(visit, duration=done, status=Status.DONE))
    following.write(key, later, replace(visit, status=Status.CANCELLED))  # so that tidying takes out its later days
    following = Following(tidied(following.project(), later, only=Why.CANCELLED, rows={row_key(key)})[0], now.date())
    rest = replace(visit, duration=visit.duration - done, date=None, earliest_date=now.date(), latest_date=None)
    rest = replace(
        rest,
        earliest_start=None,
        latest_start=None,
        min_days_apart=0 if visit.slot else visit.min_days_apart,
        **NO_OUTCOME,
        **NOT_TOLD,
    )
    following.write(key, later, rest)
    lengths = f"Done: {length_text(done)}. Still to be planned: {length_text(rest.duration)}."
    note = f"{visit.id} is broken off. {lengths}"
    return following.project().with_visits({key: rest}), note
