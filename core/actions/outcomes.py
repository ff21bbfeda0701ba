"""Say how visits went, and find those of which nobody has."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import Any

from core.actions.breaking_off import has_days_to_go
from core.actions.editing import edit
from core.actions.following import Following
from core.actions.passing import as_of
from core.actions.result import RefusedError, Result
from core.actions.second_tries import is_over, made_after_all, on_cancelling
from core.model.clock import DAY, HOUR, MINUTE, clock_text, day_text
from core.model.diary.project import Project
from core.model.diary.standing import Standing, State
from core.model.wanted.keys import Attempt, VisitKey
from core.model.wanted.names import full_name_of, undated_name_of
from core.model.wanted.own_ids import again_id
from core.model.wanted.visit import NO_OUTCOME, Status, Visit
from core.model.words import counted

_NOON = 12 * HOUR
_NEAR_THE_PLAN = 3 * HOUR


def keys_named(project: Project, ids: Iterable[str]) -> list[VisitKey]:
    """Of visits on any day, by the ids that files and commands know them by."""
    found = []
    for name in ids:
        key = project.catalogue.key_named(name)
        if not (key and (project.catalogue.visit(key) or project.diary.days_of(key))):
            key = project.shown.keys.get(name)
        if key is None and name in project.problem.visit:
            raise RefusedError(
                f'"{name}" is a series. Name one of its visits, such as "{name} {project.problem.first_day}".'
            )
        if key is None:
            raise RefusedError(f'There is no visit "{name}".')
        found.append(key)
    return list(dict.fromkeys(found))


def standing_of(project: Project, key: VisitKey) -> Standing:
    """Wherever it is in the diary."""
    pages = dict(project.diary.pages(project.diary.days_of(key)))
    first = next(iter(pages.values()), None)
    visit = (first and first.visits.get(key)) or project.catalogue.visit(key)
    if visit is None:
        raise RefusedError("That visit is no longer there.")
    name = project.catalogue.id_of(key) or visit.id
    return Standing(
        key,
        visit if visit.id == name else replace(visit, id=name),
        tuple(pages),
        tuple(project.diary.attendance(key)),
        any(key in page.held for page in pages.values()),
        any(page.has_passed for page in pages.values()),
        any(page.is_closed for page in pages.values()),
    )


def count_without_outcome(project: Project, today: date) -> int:
    """It reads hardly any page. Drafts do not count.

    In an office that has never given an outcome, only the visits that were left out of their days do.
    """
    diary = project.diary
    past = ((day, tab) for day, tab in diary.tabs.items() if day < today and not tab.is_closed)
    waiting = {day: tab for day, tab in past if tab.without_outcome and (tab.is_published or tab.has_outcomes)}
    if not any(tab.has_outcomes for tab in diary.tabs.values()):
        return sum(tab.left_out for tab in waiting.values())
    going_on = ((day, key) for day, tab in waiting.items() for key in tab.strays if diary.days_of(key)[-1] != day)
    counted_twice = sum(diary.page(day).visits[key].status is Status.OPEN for day, key in going_on)
    return sum(tab.without_outcome for tab in waiting.values()) - counted_twice


def without_outcome(project: Project, today: date, also: Collection[VisitKey] = ()) -> list[Standing]:
    """The visits of days before today of which nobody has said how they went, and those of `also` that have a day."""
    days = [
        d
        for d, tab in project.diary.tabs.items()
        if d < today and not tab.is_closed and (tab.without_outcome or not tab.has_passed)
    ]
    keys = dict.fromkeys(
        key for _, page in project.diary.pages(days) for key in (*page.planned.attendance, *page.visits)
    )
    overdue = (v for v in project.problem.visits if v.status is Status.OPEN and not v.repeat and v.dates[1] < today)
    keys |= dict.fromkeys(key for v in overdue if not project.diary.days_of(key := project.diary.key_of(v.id)))
    found = (standing_of(project, key) for key in keys if key not in also)
    waiting = [each for each in found if each.visit.status is Status.OPEN and (not each.days or each.days[-1] < today)]
    return waiting + [standing_of(project, key) for key in also if project.diary.days_of(key)]


def mark(project: Project, now: datetime, keys: Sequence[VisitKey], status: Status, **actual: Any) -> Result:
    """`actual` may give the actual date, start, end or employees. Only a visit that is done or missed has those."""
    project = as_of(project, now)
    standings, following = list(_open_to_change(project, keys)), Following(project, now.date())
    visits = {}
    for each in standings:
        outcome = outcome_of(replace(each, visit=each.visit.but(**actual)) if actual else each, status)
        if wanted := project.catalogue.visit(each.key):
            visits[each.key] = wanted.but(**outcome)
        elif isinstance(each.key, Attempt) and status is Status.OPEN:
            raise RefusedError(
                f"{undated_name_of(each.visit)} has been booked again since {day_text(each.days[0])}, so it cannot be "
                "open there."
            )
        if each.days:
            following.write(each.key, list(each.days), each.visit.but(**outcome))
    what = full_name_of(standings[0].visit) if len(standings) == 1 else counted(len(standings), "visit")
    result = edit(f"Mark {what} as {status}", project, following.project().with_visits(visits), now)
    for each in (each for each in standings if each.state is State.MISSED and status is Status.DONE):
        result = _without_its_second_try(result, now, each)
    return result


def _without_its_second_try(result: Result, now: datetime, done: Standing) -> Result:
    """A visit that was made after all is not made again."""
    project = result.project
    key = done.key.visit if isinstance(done.key, Attempt) else project.diary.key_of(again_id(done.visit.id))
    again = project.catalogue.visit(key)
    if again is None or again.status not in (Status.OPEN, Status.DONE):
        return result
    if any(done.key in page.cut_short for _, page in project.diary.pages(done.days)):  # it was only a part
        return result
    if again.status is Status.DONE or is_over(project, key):
        note = f"{full_name_of(done.visit)} was booked again, and that visit is over too."
        return replace(result, notes=(*result.notes, note))
    if isinstance(done.key, Attempt):
        project, notes = made_after_all(project, now, done.key, {})
    else:
        cancelled = mark(project, now, [key], Status.CANCELLED)
        project, notes = cancelled.project, [on_cancelling(done.visit), *cancelled.notes]
    return replace(result, project=project, notes=(*result.notes, *notes))


def record(project: Project, now: datetime, key: VisitKey, actual: Mapping[str, Any]) -> Result:
    """A visit that is given an actual time or employee is done, unless it was marked as missed."""
    standing = standing_of(project, key)
    status, actual = standing.visit.status, _completed(project, standing, actual)
    if status is Status.OPEN and "actual_end" not in actual and has_days_to_go(project, now, key):
        raise RefusedError(
            f"{full_name_of(standing.visit)} has days to go. Enter its times once it is over, or its end if it has "
            "ended."
        )
    if actual.keys() & {"actual_start", "actual_end"}:
        recorded = replace(standing, visit=standing.visit.but(**actual))
        if actual.get("actual_start") is not None and not actual.get("actual_date"):
            _require_a_start_that_is_no_afternoon(recorded)
        _require_a_possible_end(recorded, now.date())
    is_given = any(value not in (None, ()) for value in actual.values())
    marked = mark(project, now, [key], Status.DONE if is_given and status is not Status.MISSED else status, **actual)
    return replace(marked, label=f"Record how {full_name_of(standing.visit)} went")


def _completed(project: Project, standing: Standing, actual: Mapping[str, Any]) -> dict[str, Any]:
    """An end without a start began as planned. If the visit has one day, that is the day of the end."""
    visit, planned, found = standing.visit, standing.planned, dict(actual)
    if "actual_date" in actual and not standing.took_days:
        found["actual_end_date"] = None
    if actual.get("actual_end") is not None and visit.but(**actual).actual_start is None and planned:
        found["actual_start"] = project.problem.moment(planned[0]) % DAY // MINUTE * MINUTE
        if standing.is_in_parts:
            found["actual_date"] = planned[0].date() + standing.days_off_the_plan
        elif (ends_on := actual.get("actual_end_date")) and ends_on != planned[1].date():
            found["actual_date"] = ends_on - timedelta(actual["actual_end"] < found["actual_start"])
    return found


def _require_a_start_that_is_no_afternoon(standing: Standing) -> None:
    """Such as 1:10 for a visit at 13:00. With a date before it, any time is taken."""
    start, planned = standing.visit.actual_start or 0, standing.planned and standing.planned[0]
    if planned and start < _NOON and abs(start + _NOON - planned.hour * HOUR) <= _NEAR_THE_PLAN:
        raise RefusedError(
            f"{full_name_of(standing.visit)} was planned for {planned:%H:%M}. Write the afternoon as "
            f"{clock_text(start + _NOON)}, or put the date before {clock_text(start)} if you mean the morning."
        )


def _require_a_possible_end(standing: Standing, today: date) -> None:
    visit, ends_on = standing.visit, standing.visit.actual_end_date
    took, start, end = visit.actual_duration or 0, visit.actual_start or 0, visit.actual_end or 0
    if ends_on and ends_on > max([today, *(step.end.date() for _, step in standing.present)]):
        raise RefusedError(f"{full_name_of(visit)} cannot have ended on {ends_on}, which is still to come.")
    if standing.ends_before_its_start and standing.times:
        began = standing.times[0]
        raise RefusedError(
            f"{undated_name_of(visit)} would end before its start on {day_text(began.date())} at {began:%H:%M}."
        )
    if took and len(standing.days) < 2 and end < start and took > visit.longest_stretch:
        advice = f" Write the afternoon as {clock_text(end + _NOON)}." if start < end + _NOON < 2 * _NOON else ""
        raise RefusedError(
            f"{full_name_of(visit)} would end at {clock_text(end)}, before its start at {clock_text(start)}.{advice}"
        )


def begun_by(standings: Iterable[Standing], now: datetime) -> list[VisitKey]:
    """Those that are planned, can still be given an outcome, and should have begun. A long one, its last day too."""
    planned = (each for each in standings if each.state is State.PLANNED and not each.is_closed)
    return [each.key for each in planned if all(step.start.replace(tzinfo=None) <= now for _, step in each.present)]


def outcome_of(standing: Standing, status: Status) -> dict[str, Any]:
    """A visit that could have been on several days is given the one on which it was."""
    if status not in (Status.DONE, Status.MISSED):
        return NO_OUTCOME | {"status": status}
    visit, planned = standing.visit, standing.planned
    day = visit.actual_date or (planned[0].date() if planned and not visit.date else None)
    return visit.outcome | {"status": status, "actual_date": day}


def _open_to_change(project: Project, keys: Sequence[VisitKey]) -> Iterator[Standing]:
    for each in (standing_of(project, key) for key in keys):
        if each.day and (each.is_closed or project.diary.tab(each.day).is_closed):
            raise RefusedError(on_a_closed_day(each.visit, each.day))
        yield each


def on_a_closed_day(visit: Visit, day: date) -> str:
    return f"{undated_name_of(visit)} is on {day_text(day)}, which is closed. Reopen that day first."
