"""A visit of several days that ends before its last day: it is broken off, finished early, or missed."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, timedelta

from core.actions.following import Edit, Following
from core.actions.lost_hours import LostHours
from core.actions.tidying import called_off, days_ahead
from core.model.clock import MINUTE, day_text, length_text
from core.model.diary.page import Rounds
from core.model.diary.project import Project
from core.model.planning.plan import Step
from core.model.planning.problem import Problem
from core.model.planning.working_day import work_in
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit
from core.model.words import listed


def _has_begun(project: Project, now: datetime, key: VisitKey, *, in_drafts: bool = False) -> bool:
    """Whether it has several days, has begun on one that counts, and its last has not passed."""
    diary, days = project.diary, project.diary.days_of(key)
    if len(days) < 2 or diary.tab(days[-1]).has_passed or not (steps := [step for _, step in diary.attendance(key)]):
        return False
    is_real = in_drafts or diary.tab(days[0]).is_published or diary.tab(days[0]).has_passed
    return is_real and steps[0].start.replace(tzinfo=None) < now


def _goes_on(project: Project, now: datetime, key: VisitKey, *, in_drafts: bool = False) -> bool:
    has_begun = _has_begun(project, now, key, in_drafts=in_drafts)
    return has_begun and now < project.diary.attendance(key)[-1][1].end.replace(tzinfo=None)


def has_days_to_go(project: Project, now: datetime, key: VisitKey) -> bool:
    return _goes_on(project, now, key) and now <= project.diary.attendance(key)[-1][1].start.replace(tzinfo=None)


def is_under_way(project: Project, now: datetime, key: VisitKey, *, in_drafts: bool = False) -> bool:
    visit = project.catalogue.visit(key) if _goes_on(project, now, key, in_drafts=in_drafts) else None
    return visit is not None and visit.status is Status.OPEN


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
        for step in page.planned.steps.get(absence.employee, ()):
            key, is_there = (
                page.planned.keys.get(step.visit),
                step.start.replace(tzinfo=None) < now < step.end.replace(tzinfo=None),
            )
            if key and is_there and not page.has_passed and is_under_way(project, now, key, in_drafts=True):
                visit = project.catalogue.visit(key)
                assert visit
                done = visit.but(**NO_OUTCOME).but(status=Status.DONE)
                project, part = _cut_short(project, now, key, done, keeps_the_last=True, left_on=day)
                project, note = _with_the_rest_waiting(project, part, now, key)
                return project, [note]
    return project, []


def with_those_resized(project: Project, now: datetime, edits: list[Edit]) -> tuple[Project, list[Edit], list[str]]:
    """One that is under way and gets another Duration is broken off, if any of it is left. Returns the other edits."""
    others, notes = [], []
    for edit in edits:
        key, old, new = edit
        if old and old.duration != new.duration and old.status is new.status is Status.OPEN:
            if worked := project.diary.worked_before(key):
                notes.append(f"The Duration of {new.id} is what is left of it, besides the {length_text(worked)} done.")
            if _has_begun(project, now, key):
                shortened, part = _cut_short(project, now, key, replace(old, status=Status.DONE), keeps_the_last=True)
                if part.duration < new.duration:
                    project, note = _with_the_rest_waiting(shortened, part, now, key)
                    notes.append(note)
                    continue
                if has_days_to_go(project, now, key):
                    notes.append(
                        f"{new.id} now takes no more than the {length_text(part.duration)} of the days that have "
                        "begun. Mark it as done when it is over, which frees its later days."
                    )
        others.append(edit)
    return project, others, notes


def broken_off(project: Project, now: datetime, key: VisitKey) -> tuple[Project, str]:
    """The visit must be under way. What was worked stays as done, and its Duration becomes what is left of it."""
    visit = project.catalogue.visit(key)
    assert visit
    worked = visit.but(**NO_OUTCOME).but(status=Status.DONE)
    return _with_the_rest_waiting(*_cut_short(project, now, key, worked), now, key)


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
        elif old.status is Status.OPEN and _goes_on(project, now, key):
            project, part = _cut_short(project, now, key, replace(old, status=Status.DONE))
        else:
            others.append(edit)
            continue
        left = new.duration if new.duration != old.duration else max(MINUTE, old.duration - part.duration)
        rest = new.but(duration=left, **NO_OUTCOME, **NOT_TOLD)
        project, note = _with_the_rest(project, now, key, part, rest, "on its new dates")
        notes.append(note)
    return project, others, notes


def _with_the_rest(
    project: Project, now: datetime, key: VisitKey, part: Visit, rest: Visit, when: str
) -> tuple[Project, str]:
    following, days = Following(project, now.date()), project.diary.days_of(key)
    following.set_aside(key, days, part)
    done, page = part.duration if part.status is Status.DONE else 0, project.diary.page(days[0])
    left = length_text(rest.duration)
    note = f"{rest.id} is broken off. Done: {length_text(done)}. Still to be planned: {left}, {when}."
    freed = " The rest is no longer held or pinned, and may go to anyone." * (key in page.held | page.pinned)
    told = f" The customer had been told of its days, so ring {part.site}." * bool(part.told_from)
    return following.project().with_visits({key: rest}), note + freed + told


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
        team = listed(dict.fromkeys(name for name, _ in project.diary.attendance(key)))
        if new.status is Status.OPEN and key in page.cut_short and (was := before.diary.page(days[0]).visits.get(key)):
            project, note = _with_the_rest_waiting(project, was, now, key)
        elif (
            (old.status, new.status) == (Status.OPEN, Status.CANCELLED)
            and key in page.visits
            and _goes_on(project, now, key)
        ):
            project, _ = broken_off(project, now, key)
            project = _with_the_rest_cancelled(project, days[-1], now, key)
            note = f"{new.id} had begun. What was worked counts as done, and the rest has left the plan of {team}."
        elif new.has_happened and key in page.visits and has_days_to_go(project, now, key):
            project, _ = _cut_short(project, now, key, page.visits[key])
            note = (
                f"{new.id} is {new.status} before its last day, so its later days have left the plan of {team}. "
                "If the work goes on, undo this, or mark it as open."
            )
        else:
            continue
        notes.append(note)
    return project, notes


def _cut_short(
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
    worked = sum(_work_done(project, day, key, now if day == left_on else datetime.max) for day in begun)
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


def _work_done(project: Project, day: date, key: VisitKey, until: datetime) -> float:
    """How many seconds of its Duration that day's part takes off. The slowest of the team sets the pace."""
    page = project.diary.page(day)
    people = project.problem.employee | {employee.name: employee for employee in page.employees}
    present = page.planned.attendance[key]
    return min(work_in(people.get(name) or Employee(name), day, part, until) for name, part in present)


def _with_an_earlier_end(project: Project, day: date, part: Step, lost: timedelta) -> Project:
    page = project.diary.page(day)
    steps = {
        name: tuple(replace(step, end=step.end - lost) if step.visit == part.visit else step for step in own)
        for name, own in page.planned.steps.items()
    }
    return replace(
        project, diary=project.diary.with_pages({day: replace(page, planned=Rounds(steps, page.planned.keys))})
    )


def _with_the_rest_waiting(project: Project, part: Visit, now: datetime, key: VisitKey) -> tuple[Project, str]:
    """`part` is what its days are to keep. If that was missed, all of the visit is left."""
    visit = project.catalogue.visit(key)
    assert visit
    done = part.duration if part.status is Status.DONE else 0
    deadline = visit.latest_date if visit.latest_date and visit.latest_date > now.date() else None
    rest = replace(
        visit,
        duration=max(MINUTE, visit.duration - done),
        date=None,
        earliest_date=now.date(),
        latest_date=deadline,
        earliest_start=None,
        latest_start=None,
        min_days_apart=0 if visit.slot else visit.min_days_apart,
        **NO_OUTCOME,
        **NOT_TOLD,
    )
    when = f"by {day_text(deadline)}" if deadline else "on any day ahead"
    return _with_the_rest(project, now, key, part, rest, when)


def _with_the_rest_cancelled(project: Project, day: date, now: datetime, key: VisitKey) -> Project:
    rest, following = project.catalogue.visit(key), Following(project, now.date())
    assert rest
    rest = replace(rest, status=Status.CANCELLED)
    following.write(key, [day], rest)
    return following.project().with_visits({key: rest})
