"""Break off a visit of several days: the days that have begun keep what was worked, and the rest waits."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from core.actions.following import Following
from core.actions.tidying import called_off
from core.model.clock import DAY, MINUTE, day_text, length_text
from core.model.diary.page import Rounds
from core.model.diary.project import Project
from core.model.planning.plan import Step
from core.model.planning.working_day import time_at_work
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit


def has_begun(project: Project, now: datetime, key: VisitKey, *, in_drafts: bool = False) -> bool:
    """Whether it has several days, has begun on one that counts, and its last has not passed."""
    diary, days = project.diary, project.diary.days_of(key)
    if len(days) < 2 or diary.tab(days[-1]).has_passed or not (steps := [step for _, step in diary.attendance(key)]):
        return False
    is_real = in_drafts or diary.tab(days[0]).is_published or diary.tab(days[0]).has_passed
    return is_real and steps[0].start.replace(tzinfo=None) < now


def goes_on(project: Project, now: datetime, key: VisitKey, *, in_drafts: bool = False) -> bool:
    if not has_begun(project, now, key, in_drafts=in_drafts):
        return False
    return now < project.diary.attendance(key)[-1][1].end.replace(tzinfo=None)


def has_days_to_go(project: Project, now: datetime, key: VisitKey) -> bool:
    return goes_on(project, now, key) and now <= project.diary.attendance(key)[-1][1].start.replace(tzinfo=None)


def is_under_way(project: Project, now: datetime, key: VisitKey, *, in_drafts: bool = False) -> bool:
    visit = project.catalogue.visit(key) if goes_on(project, now, key, in_drafts=in_drafts) else None
    return visit is not None and visit.status is Status.OPEN


def broken_off(project: Project, now: datetime, key: VisitKey, left_on: date | None = None) -> tuple[Project, str]:
    """The visit must be under way. What was worked stays as done, and its Duration becomes what is left of it.

    A day that has begun counts whole, except for the day `left_on`, on which the work ends now.
    """
    visit = project.catalogue.visit(key)
    assert visit
    done = visit.but(**NO_OUTCOME).but(status=Status.DONE)
    project, part = cut_short(project, now, key, done, keeps_the_last=left_on is not None, left_on=left_on)
    return with_the_rest_waiting(project, part, now, key)


def cut_short(
    project: Project,
    now: datetime,
    key: VisitKey,
    visit: Visit,
    *,
    keeps_the_last: bool = False,
    left_on: date | None = None,
) -> tuple[Project, Visit]:
    """The days that have begun keep the visit, with what was worked as its Duration. That visit is returned.

    Its last day counts only if it is to be kept, as when the visit needs more time than all of its days have.
    On the day `left_on`, the work ends now.
    """
    pages = dict(project.diary.pages(project.diary.days_of(key)))
    steps = {day: present[0][1] for day, page in pages.items() if (present := page.planned.attendance.get(key))}
    begun = [day for day, step in steps.items() if step.start.replace(tzinfo=None) < now]
    begun = begun if keeps_the_last else begun[: len(steps) - 1]
    later = [day for day in pages if day not in begun]
    worked = sum(_work_done(project, day, key, now if day == left_on else None) for day in begun)
    part = replace(visit, duration=max(1, round(worked / MINUTE)) * MINUTE)
    if left_on:
        project = _with_an_earlier_end(project, left_on, steps[left_on], steps[left_on].end.replace(tzinfo=None) - now)
    following = Following(project, now.date())
    following.write(key, begun, part)
    following = Following(called_off(following.project(), now.date(), key, later, visit)[0], now.date())
    following.write(key, later, replace(visit, **NO_OUTCOME))
    project = following.project()
    marked = {day: replace(page, cut_short=page.cut_short | {key}) for day, page in project.diary.pages(begun)}
    return replace(project, diary=project.diary.with_pages(marked)), part


def _work_done(project: Project, day: date, key: VisitKey, until: datetime | None) -> float:
    """How many seconds of its Duration that day's part takes off. The slowest of the team sets the pace."""
    present = project.diary.page(day).planned.attendance[key]
    team = ((project.catalogue.employee_on(day, name), part) for name, part in present)
    return min(time_at_work(each, day, part.start, part.end, until) / each.pace for each, part in team)


def _with_an_earlier_end(project: Project, day: date, part: Step, lost: timedelta) -> Project:
    page = project.diary.page(day)
    steps = {
        name: tuple(replace(step, end=step.end - lost) if step.visit == part.visit else step for step in own)
        for name, own in page.planned.steps.items()
    }
    return replace(
        project, diary=project.diary.with_pages({day: replace(page, planned=Rounds(steps, page.planned.keys))})
    )


def with_the_rest_waiting(project: Project, part: Visit, now: datetime, key: VisitKey) -> tuple[Project, str]:
    """`part` is what its days are to keep. If that was missed, all of the visit is left."""
    visit = project.catalogue.visit(key)
    assert visit
    done = part.duration if part.status is Status.DONE else 0
    deadline = visit.latest_date if visit.latest_date and visit.latest_date > now.date() else None
    its_type = project.problem.types.named(visit.type)
    limits = its_type.gives if its_type else {}  # which an empty cell would bring back
    rest = replace(
        visit,
        duration=max(MINUTE, visit.duration - done),
        date=None,
        earliest_date=now.date(),
        latest_date=deadline,
        earliest_start=0 if "earliest_start" in limits else None,
        latest_start=DAY - MINUTE if "latest_start" in limits else None,
        min_days_apart=0 if visit.slot else visit.min_days_apart,
        **NO_OUTCOME,
        **NOT_TOLD,
    )
    when = f"by {day_text(deadline)}" if deadline else "on any day ahead"
    return with_the_rest(project, now, key, part, rest, when)


def with_the_rest(
    project: Project, now: datetime, key: VisitKey, part: Visit, rest: Visit, when: str
) -> tuple[Project, str]:
    following, days = Following(project, now.date()), project.diary.days_of(key)
    following.set_aside(key, days, part)
    done, page = part.duration if part.status is Status.DONE else 0, project.diary.page(days[0])
    left = length_text(rest.duration)
    note = f"{full_name_of(rest)} is broken off. Done: {length_text(done)}. Still to be planned: {left}, {when}."
    freed = " The rest is no longer held or pinned, and may go to anyone." * (key in page.held | page.pinned)
    told = f" The customer had been told of its days, so ring {part.site}." * bool(part.told_from)
    return following.project().with_visits({key: rest}), note + freed + told
