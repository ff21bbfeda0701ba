"""What an edit, an outcome or an absence does to a visit of several days that is under way."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta

from core.actions.breaking_off import (
    broken_off,
    cut_short,
    goes_on,
    has_begun,
    has_days_to_go,
    is_under_way,
    with_the_rest,
    with_the_rest_waiting,
)
from core.actions.following import Edit, Following
from core.actions.lost_hours import LostHours
from core.actions.tidying import days_ahead
from core.model.clock import MINUTE, length_text
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.employee import TimeOff
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status
from core.model.words import listed


def with_those_broken_off(
    before: Problem, project: Project, now: datetime, *, in_drafts: bool = False
) -> tuple[Project, list[str]]:
    """The long visits under way of which a later part can no longer be worked.

    With `in_drafts`, a plan counts as being worked though it was never published.
    """
    lost = LostHours(before, project.problem)
    ahead, notes = (key for day in days_ahead(project) for key in project.diary.tab(day).strays), []
    for key in dict.fromkeys(ahead if lost.are_possible else ()):
        if is_under_way(project, now, key, in_drafts=in_drafts) and (visit := project.catalogue.visit(key)):
            later = (part for part in project.diary.attendance(key) if part[1].start.replace(tzinfo=None) >= now)
            if any(lost.include(visit.site, *part) for part in later):
                project, note = broken_off(project, now, key)
                notes.append(note)
    return project, notes


def without_someone_who_goes_home(project: Project, absence: TimeOff) -> tuple[Project, list[str]]:
    """Whoever falls sick at a long visit leaves it at once, so it is broken off there and then."""
    now = absence.start
    for day, page in project.diary.pages((now.date() - timedelta(1), now.date())):
        steps = () if page.has_passed else page.planned.steps.get(absence.employee, ())
        at_hand = (step for step in steps if step.start.replace(tzinfo=None) < now < step.end.replace(tzinfo=None))
        for key in (page.planned.keys[step.visit] for step in at_hand if step.visit):
            if is_under_way(project, now, key, in_drafts=True):
                project, note = broken_off(project, now, key, left_on=day)
                return project, [note]
    return project, []


def with_those_resized(project: Project, now: datetime, edits: list[Edit]) -> tuple[Project, list[Edit], list[str]]:
    """One that is under way and gets another Duration is broken off, if any of it is left. Returns the other edits."""
    others, notes = [], []
    for edit in edits:
        key, old, new = edit
        if old and old.duration != new.duration and old.status is new.status is Status.OPEN:
            name = full_name_of(new)
            if worked := project.diary.worked_before(key):
                notes.append(f"The Duration of {name} is what is left of it, besides the {length_text(worked)} done.")
            if has_begun(project, now, key):
                shortened, part = cut_short(project, now, key, replace(old, status=Status.DONE), keeps_the_last=True)
                if part.duration < new.duration:
                    project, note = with_the_rest_waiting(shortened, part, now, key)
                    notes.append(note)
                    continue
                if has_days_to_go(project, now, key):
                    notes.append(
                        f"{name} now takes no more than the {length_text(part.duration)} of the days that have "
                        "begun. Mark it as done when it is over, which frees its later days."
                    )
        others.append(edit)
    return project, others, notes


def with_those_put_off(project: Project, now: datetime, edits: list[Edit]) -> tuple[Project, list[Edit], list[str]]:
    """One that is under way and gets other dates is broken off, and the rest has those. Returns the other edits."""
    others, notes = [], []
    for edit in edits:
        key, old, new = edit
        is_redated = old and old.dates != new.dates and new.status is Status.OPEN
        present = project.diary.attendance(key) if is_redated else []
        if not (old and present) or new.may_start_at(present[0][1].start):
            others.append(edit)
            continue
        page = project.diary.page(project.diary.days_of(key)[0])
        if key in page.cut_short and page.visits[key].status is Status.DONE:  # it was ended early, and is opened again
            part = page.visits[key]
        elif old.status is Status.OPEN and goes_on(project, now, key):
            project, part = cut_short(project, now, key, replace(old, status=Status.DONE))
        else:
            others.append(edit)
            continue
        left = new.duration if new.duration != old.duration else max(MINUTE, old.duration - part.duration)
        rest = new.but(duration=left, **NO_OUTCOME, **NOT_TOLD)
        project, note = with_the_rest(project, now, key, part, rest, "on its new dates")
        notes.append(note)
    return project, others, notes


def with_long_visits_following(
    before: Project, project: Project, now: datetime, edits: Iterable[Edit]
) -> tuple[Project, list[str]]:
    """Nobody goes to the later days of one that is given an outcome. If it is opened again, what is left waits."""
    notes = []
    for key, old, new in edits:
        days = project.diary.days_of(key)
        if not (old and days) or old.status is new.status or project.diary.tab(days[0]).is_closed:
            continue
        page = project.diary.page(days[0])
        if len(days) == 1 and key not in page.cut_short:  # as nearly all are, when a whole day is marked
            continue
        called = full_name_of(new)
        team = listed(dict.fromkeys(name for name, _ in project.diary.attendance(key)))
        if new.status is Status.OPEN and key in page.cut_short and (was := before.diary.page(days[0]).visits.get(key)):
            project, note = with_the_rest_waiting(project, was, now, key)
        elif (
            (old.status, new.status) == (Status.OPEN, Status.CANCELLED)
            and key in page.visits
            and goes_on(project, now, key)
        ):
            project, _ = broken_off(project, now, key)
            project = _with_the_rest_cancelled(project, days[-1], now, key)
            note = f"{called} had begun. What was worked counts as done, and the rest has left the plan of {team}."
        elif new.has_happened and key in page.visits and has_days_to_go(project, now, key):
            project, _ = cut_short(project, now, key, page.visits[key])
            note = (
                f"{called} is {new.status} before its last day, so its later days have left the plan of {team}. "
                "If the work goes on, undo this, or mark it as open."
            )
        else:
            continue
        notes.append(note)
    return project, notes


def _with_the_rest_cancelled(project: Project, day: date, now: datetime, key: VisitKey) -> Project:
    rest, following = project.catalogue.visit(key), Following(project, now.date())
    assert rest
    rest = replace(rest, status=Status.CANCELLED)
    following.write(key, [day], rest)
    return following.project().with_visits({key: rest})
