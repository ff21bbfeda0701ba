"""Make a change last: from now on these people make these visits, or this visit of a series starts at this time."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from core.actions.booked_times import on_the_weekdays_of, times_as_booked
from core.actions.editing import edit
from core.actions.outcomes import standing_of
from core.actions.passing import as_of
from core.actions.rearranging import Misfits
from core.actions.regulars import regulars_of
from core.actions.regulars_ahead import with_regulars_ahead
from core.actions.result import RefusedError, Result
from core.actions.series import split_series
from core.actions.tidying import days_ahead
from core.actions.weeks_ahead import Followed, count_shifted, followed, on_customers_ahead
from core.model.clock import DAY, MINUTE, WEEKDAYS, seconds_of_day
from core.model.diary.diary import Regular
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.planning.spacing import gap_at
from core.model.planning.windows import start_windows
from core.model.wanted.keys import Occurrence, VisitKey, row_key
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.visit import Status, Visit
from core.model.words import counted, listed
from core.planners.edits import Placing, placing_in

_NO_SERIES = "Only a planned visit of a series can be kept like this from now on."


class NewTime(NamedTuple):
    at: time
    leeway: int = 0  # seconds either side


class _Round(NamedTuple):
    """Who makes a visit, and on which days."""

    team: Sequence[str] = ()
    days: Sequence[date] = ()


class _Arrangement(NamedTuple):
    project: Project  # with the new regulars, whom no plan has followed yet
    series: frozenset[str] = frozenset()  # whose regulars have changed
    notes: tuple[str, ...] = ()


def make_regular(
    project: Project,
    now: datetime,
    keys: Sequence[VisitKey],
    *,
    on_every_day: bool = False,
    people: Collection[str] = (),
    new_time: NewTime | None = None,
) -> Result:
    """Those who have these visits get the later ones of their series on the same weekday, or on every day.

    With `people`, only those of them do. A `new_time` is that of the first visit's series.
    """
    arrangement = _arranged(as_of(project, now), keys, on_every_day, people)
    if new_time:
        return _at_a_new_time(arrangement, now, keys[0], new_time)
    return _carried_out(f"Keep the people of {counted(len(keys), 'visit')} from now on", arrangement, now)


def fix_time(project: Project, now: datetime, key: VisitKey, at: time, leeway: int = 0) -> Result:
    """From this visit on, its series starts within `leeway` seconds of that time."""
    return _at_a_new_time(_Arrangement(as_of(project, now)), now, key, NewTime(at, leeway))


def keep_as_booked(project: Project, now: datetime, keys: Sequence[VisitKey]) -> Result:
    """From the first of these visits on, their series keeps their people on their weekdays, and about their times."""
    arrangement = _arranged(as_of(project, now), keys, False, ())
    project, label = arrangement.project, "Keep as booked"
    booked = sorted((standing_of(project, key) for key in keys), key=lambda each: each.days)
    first, series = booked[0], project.catalogue.row(row_key(keys[0]))
    if not (series and first.planned and isinstance(first.key, Occurrence)) or series.start_window[1] >= DAY:
        return _carried_out(label, arrangement, now)
    earlier = project.diary.pages(day for day in days_ahead(project) if day < first.days[0])
    if any(row_key(key) == first.key.series for _, page in earlier for key in page.planned.attendance):
        project, series = split_series(project, first.key)
    timed, notes = times_as_booked(project, series, booked)
    days = [each.days[0] for each in booked]
    weekly = on_the_weekdays_of(timed, days)
    if weekly != timed and _has_later_decisions(project, project.diary.key_of(series.id), max(days)):
        notes.append("Its weekday is still left to planning, since later visits of it are planned or changed already.")
    elif weekly != timed:
        weekdays = (f"{WEEKDAYS[n]}s" for n in sorted({day.weekday() for day in days}))
        timed, notes = weekly, [*notes, f"It is now always on {listed(weekdays, most=7)}."]
    arrangement = arrangement._replace(project=project, notes=(*notes, *arrangement.notes))
    return _carried_out(label, arrangement, now, (timed, first.planned[0].time()))


def _has_later_decisions(project: Project, series: str, day: date) -> bool:
    """Another rhythm has other visits, which would know nothing of what was cancelled or told."""
    pages = project.diary.pages(later for later in project.diary.tabs if later > day)
    return any(row_key(key) == series for _, page in pages for key in (*page.planned.attendance, *page.changes))


def end_regulars(project: Project, now: datetime, keys: Sequence[VisitKey]) -> Result:
    """The series of these visits may go to anyone again. What is planned stays."""
    project = as_of(project, now)
    own = {key.series for key in keys if isinstance(key, Occurrence)}
    ended = _with_later_parts(project, own) & project.diary.regulars.keys()
    if not ended:
        raise RefusedError("These visits have no regulars.")
    regulars = {series: each for series, each in project.diary.regulars.items() if series not in ended}
    return Result("End the regulars", replace(project, diary=replace(project.diary, regulars=regulars)))


def _with_later_parts(project: Project, series: Collection[str]) -> set[str]:
    return set(series).union(*map(project.catalogue.later_parts, series))


def _arranged(project: Project, keys: Sequence[VisitKey], on_every_day: bool, people: Collection[str]) -> _Arrangement:
    regulars, arranged, notes = dict(project.diary.regulars), set[tuple[str, int | None]](), list[str]()
    planned = (each for each in (standing_of(project, key) for key in keys) if each.present)
    for each in sorted(planned, key=lambda each: each.days):
        weekday = None if on_every_day or not each.visit.date else each.visit.date.weekday()
        if not isinstance(each.key, Occurrence) or (each.key.series, weekday) in arranged:
            continue
        arranged.add((each.key.series, weekday))
        partners = regulars_of(project, each.key, each.visit)  # a colleague's share of a shared visit stays theirs
        names = [name for name in each.team if not people or name in people or name in partners]
        new = [Regular(name, weekday, each.days[0]) for name in names]
        for part in (each.key.series, *project.catalogue.later_parts(each.key.series)):
            regulars[part] = (*(e for e in regulars.get(part, ()) if not _is_replaced(e, weekday, each.days[0])), *new)
        if (series := project.catalogue.row(each.key.series)) and len({*series.employees, *names}) > series.team_size:
            notes.append(f"{full_name_of(series)} stays with {listed(series.employees)} until you empty its Employee.")
    if not arranged:
        raise RefusedError(_NO_SERIES)
    changed = frozenset(series for series, own in regulars.items() if own != project.diary.regulars.get(series))
    return _Arrangement(replace(project, diary=replace(project.diary, regulars=regulars)), changed, tuple(notes))


def _is_replaced(old: Regular, weekday: int | None, since: date) -> bool:
    """An arrangement that began earlier still holds for the days before the new one."""
    return old.since >= since and (weekday is None or old.weekday == weekday)


def _at_a_new_time(arrangement: _Arrangement, now: datetime, key: VisitKey, new: NewTime) -> Result:
    if not isinstance(key, Occurrence):
        raise RefusedError(_NO_SERIES)
    project, series = split_series(arrangement.project, key)
    seconds = seconds_of_day(new.at)
    first, last = max(0, seconds - new.leeway), min(DAY - MINUTE, seconds + new.leeway)
    timed = series.but(earliest_start=first, latest_start=last, windows=())
    label = f"Start {full_name_of(series)} at {new.at:%H:%M} from now on"
    return _carried_out(label, arrangement._replace(project=project), now, (timed, new.at))


def _carried_out(
    label: str, arrangement: _Arrangement, now: datetime, timing: tuple[Visit, time] | None = None
) -> Result:
    """The days that are planned follow as far as there is room. Only what holds in the end is said.

    `timing` is a series with its new times, and the start that its planned visits get where theirs is not allowed.
    """
    before = arrangement.project
    timed = _retimed(label, before, now, *timing) if timing else Followed(before)
    regular = with_regulars_ahead(timed.project, now, _with_later_parts(before, arrangement.series))
    after, notes = regular.project, list(arrangement.notes)
    if regular.moved:
        notes.append(f"In the days that are planned, these go to their regulars too: {names_listed(regular.moved)}.")
    waiting = [visit for visit in regular.misfits if visit not in timed.misfits]
    notes += _on_those_without_room(after, waiting)
    if others := [v for v in timed.moved if v not in regular.moved and _round_of(before, v) != _round_of(after, v)]:
        what = (
            "Other people now come" if all(visit.date for visit in others) else "These get another day or other people"
        )
        notes.append(f"{what}, since there is no room at that time: {names_listed(others)}.")
    if unplanned := [visit for visit in timed.misfits if visit not in regular.moved]:
        why = timed.reasons[timed.misfits.index(unplanned[0])]
        why = f"As for the first: {why}" if unplanned[1:] else why
        notes.append(f"These do not fit at that time, and are unplanned: {names_listed(unplanned)}. {why}")
    retimed = _with_later_parts(before, [before.diary.key_of(timing[0].id)]) if timing else ()
    if timing and (shifted := count_shifted(before, after, retimed)):
        notes.append(f"To make room, {counted(shifted, 'other visit')} moved by 15 minutes or more.")
    notes += (*timed.notes, *regular.notes, *on_customers_ahead(before, after, now))
    return Result(label, after, tuple(dict.fromkeys(notes)))


def _on_those_without_room(project: Project, visits: Sequence[Visit]) -> Iterator[str]:
    covered = [visit for visit in visits if _round_of(project, visit).team]
    if covered:
        yield (
            f"These stay as they are planned, since their regulars have no room then: {names_listed(covered)}. "
            "Plan tries again, unless those days are published."
        )
    if open_ones := [visit for visit in visits if visit not in covered]:
        yield (
            f"These have nobody yet, since their regulars have no room then: {names_listed(open_ones)}. "
            "Show those days, and press Plan or find a slot."
        )


def _round_of(project: Project, visit: Visit) -> _Round:
    key = project.catalogue.key_named(visit.id)
    standing = standing_of(project, key) if key else None
    return _Round(standing.team, standing.days) if standing else _Round()


def _retimed(label: str, before: Project, now: datetime, timed: Visit, at: time) -> Followed:
    """Its `moved` are the visits that get other people, and its `misfits` those that nobody has room for."""
    changed = replace(before, problem=before.problem.with_records([timed]))
    edited = edit(label, before, changed, now, is_planned_next=True)
    parts = _with_later_parts(before, [before.diary.key_of(timed.id)])

    def visits_in(week: Project) -> Iterator[Visit]:
        for visit in (visit for visit in week.week.visits if visit.status is Status.OPEN):
            key, has_the_times = week.shown.keys.get(visit.id), visit.start_window == timed.start_window
            if isinstance(key, Occurrence) and key.series in parts and has_the_times:
                yield visit

    def at_that_time(week: Project, plan: Plan) -> Iterator[Placing]:
        for visit in visits_in(week):
            was = placing_in(week.week, plan, visit.id)
            if was.start and not _is_allowed(week, visit, was.start):
                yield replace(was, start=datetime.combine(was.start.date(), at))

    same_people = followed(edited.project, now, at_that_time, Misfits.UNPLANNED, shifts_held=True)
    dropped = {visit.id for visit in same_people.misfits}

    def with_anyone(week: Project, plan: Plan) -> Iterator[Placing]:
        for visit in (visit for visit in visits_in(week) if visit.id in dropped):
            yield Placing(visit.id, (), visit.date, datetime.combine(visit.date or visit.dates[0], at))

    others = followed(same_people.project, now, with_anyone, Misfits.STAY, shifts_held=True)
    notes, stuck = (*edited.notes, *same_people.notes), {visit.id for visit in others.misfits}

    def with_their_neighbours(week: Project, plan: Plan) -> Iterator[Placing]:
        for placing in with_anyone(week, plan):
            yield placing
            yield from _too_near(week, plan, placing) if placing.visit in stuck else ()

    if stuck:
        spaced = followed(same_people.project, now, with_their_neighbours, Misfits.STAY, shifts_held=True)
        if {visit.id for visit in spaced.misfits} < stuck:
            others = spaced._replace(moved=tuple(visit for visit in spaced.moved if visit.id in dropped))
    return others._replace(notes=(*notes, *others.notes))


def _too_near(week: Project, plan: Plan, placing: Placing) -> Iterator[Placing]:
    """The other visits at its site that its new start leaves no gap to. They may start at any time that they allow."""
    problem, visit = week.week, week.week.visit[placing.visit]
    gap = timedelta(seconds=gap_at(problem, visit.site))
    for other in (each for each in problem.visits if gap and each.site == visit.site and each.id in plan.attendance):
        was = placing_in(problem, plan, other.id)
        if was.start and placing.start:
            between = max(
                was.start - placing.start - timedelta(seconds=visit.duration),
                placing.start - was.start - timedelta(seconds=other.duration),
            )
            yield from [replace(was, start=None)] if between < gap else []


def _is_allowed(week: Project, visit: Visit, start: datetime) -> bool:
    moment = week.week.moment(start)
    return any(each.opens <= moment <= min(each.last_start, each.due) for each in start_windows(week.week, visit))
