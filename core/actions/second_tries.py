"""A visit was missed and booked again, and then turns out to have been made after all."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime
from typing import Any

from core.actions.following import Edit, Following
from core.actions.tidying import called_off
from core.model.diary.project import Project
from core.model.wanted.keys import Attempt, VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import NO_DATES, NO_OUTCOME, NOT_TOLD, Status, Visit


def made_after_all(
    project: Project, now: datetime, attempt: Attempt, outcome: Mapping[str, Any]
) -> tuple[Project, list[str]]:
    """The attempt and the second try change places, so that the id is done, as its file will say too."""
    key, tried_on, days = attempt.visit, project.diary.days_of(attempt), project.diary.days_of(attempt.visit)
    visit, following = project.catalogue.visit(key), Following(project, now.date())
    assert visit
    done = replace(project.diary.page(tried_on[0]).visits[attempt], **outcome)
    following.write(attempt, tried_on, done)
    project, notes = called_off(following.project(), now.date(), key, days, visit)
    following = Following(project, now.date())
    if days:
        following.set_aside(key, days, project.diary.page(days[0]).visits[key])
    diary = following.project().diary
    pages = {day: page.rekeyed(lambda other: key if other == attempt else other) for day, page in diary.pages(tried_on)}
    as_then = replace(visit, **{field: getattr(done, field) for field in (*NO_DATES, *NO_OUTCOME, *NOT_TOLD)})
    return replace(project, diary=diary.with_pages(pages)).with_visits({key: as_then}), [
        on_cancelling(done),
        *notes,
    ]


def on_cancelling(visit: Visit) -> str:
    return f"{full_name_of(visit)} was made after all, so the visit that was booked in its place is cancelled."


def with_late_reports(project: Project, now: datetime, edits: list[Edit]) -> tuple[Project, list[Edit], list[str]]:
    """Takes in the edits that tell of an attempt though they name its second try. Returns the others."""
    others, notes = [], []
    for edit in edits:
        if attempt := _attempt_meant(project, now, edit):
            project, said = made_after_all(project, now, attempt, edit.new.outcome)
            notes += said
        else:
            others.append(edit)
    return project, others, notes


def _attempt_meant(project: Project, now: datetime, edit: Edit) -> Attempt | None:
    """A visit is said to be done, on the day on which it was missed or while its second try is still to come."""
    diary, (key, old, new) = project.diary, edit
    if not (old and old.status is Status.OPEN and new.status is Status.DONE and key in diary.attempts):
        return None
    attempt, present = diary.attempts[key][-1], diary.attendance(key)
    page = diary.page(attempt.day)
    if page.visits[attempt].status is not Status.MISSED or page.is_closed or attempt in page.cut_short:
        return None
    is_to_come = present and present[0][1].start.replace(tzinfo=None) > now
    is_undated = not new.actual_date and old.dates == new.dates
    is_meant = new.actual_date == attempt.day or (is_undated and is_to_come)
    return attempt if is_meant and not is_over(project, key) else None


def is_over(project: Project, key: VisitKey) -> bool:
    """Its day keeps it, since it has ended or has an outcome."""
    return any(key in page.visits for _, page in project.diary.pages(project.diary.days_of(key)))
