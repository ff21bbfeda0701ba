"""Make a change last: from now on these people make these visits, or this visit of a series starts at this time."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from core.actions.editing import edit
from core.actions.outcomes import standing_of
from core.actions.passing import as_of
from core.actions.planning import on_customers, ready_to_plan
from core.actions.rearranging import Misfits, tried
from core.actions.regulars import regulars_at_hand, regulars_of
from core.actions.result import RefusedError, Result
from core.actions.rounds import Rearrangement
from core.actions.series import split_series
from core.actions.tidying import days_ahead
from core.model.clock import DAY, MINUTE, clock_text, seconds_of_day
from core.model.diary.diary import Regular
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.reasons.reason import TakenOut
from core.model.wanted.keys import Occurrence, VisitKey, row_key
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.visit import Status, Visit
from core.model.words import counted, listed
from core.planners.edits import Placing, placing_in

_AS_BOOKED = 30 * MINUTE
_NOTICEABLE = timedelta(minutes=15)
_NO_SERIES = "Only a planned visit of a series can be kept like this from now on."


def make_regular(
    project: Project,
    now: datetime,
    keys: Sequence[VisitKey],
    *,
    on_every_day: bool = False,
    people: Collection[str] = (),
) -> Result:
    """Those who have these visits get the later ones of their series on the same weekday, or on every day.

    With `people`, only those of them do. The days that are planned already follow as far as there is room.
    """
    project, arranged = as_of(project, now), set[tuple[str, int | None]]()
    regulars, notes = dict(project.diary.regulars), list[str]()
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
    changed = {series for series, own in regulars.items() if own != project.diary.regulars.get(series)}

    def with_their_regulars(week: Project, plan: Plan) -> Iterator[Placing]:
        by_hand = plan.held.union(left.visit for left in plan.unplanned if isinstance(left.reason, TakenOut))
        for visit, names in regulars_at_hand(week).items():
            key, was = week.shown.keys[visit], placing_in(week.week, plan, visit)
            if isinstance(key, Occurrence) and key.series in changed and visit not in by_hand:
                team = tuple(dict.fromkeys((*names, *was.team)))[: max(len(names), len(was.team))]
                yield replace(was, team=team, day=was.day or week.week.visit[visit].date)

    after = replace(project, diary=replace(project.diary, regulars=regulars))
    later = _followed(after, now, with_their_regulars, Misfits.STAY)
    if later.moved:
        notes.append(f"In the days that are planned, these go to their regulars too: {names_listed(later.moved)}.")
    if later.misfits:
        notes.append(
            f"No room yet for {names_listed(later.misfits)}. Plan tries again, unless those days are published."
        )
    label = f"Keep the people of {counted(len(keys), 'visit')} from now on"
    return Result(label, later.project, (*notes, *later.notes, *_on_customers(project, later.project, now)))


def _is_replaced(old: Regular, weekday: int | None, since: date) -> bool:
    """An arrangement that began earlier still holds for the days before the new one."""
    return old.since >= since and (weekday is None or old.weekday == weekday)


def keep_as_booked(project: Project, now: datetime, keys: Sequence[VisitKey]) -> Result:
    """The series of these visits keeps their people on their weekdays, and about their times.

    It starts within half an hour of the earliest and the latest of them, and within what the customer was told.
    """
    regular = make_regular(project, now, keys)
    project, standings = regular.project, [standing_of(regular.project, key) for key in keys]
    starts = [seconds_of_day(each.planned[0]) for each in standings if each.planned]
    series = project.catalogue.row(row_key(keys[0]))
    if not (series and starts) or series.start_window[1] >= DAY:
        return regular
    told = [seconds_of_day(end) for each in standings for end in (each.visit.told_from, each.visit.told_until) if end]
    first = max(series.start_window[0], min(starts) - _AS_BOOKED, min(told, default=0))
    last = min(series.start_window[1], max(starts) + _AS_BOOKED, max(told, default=DAY))
    first, last = min(first, min(starts)) // MINUTE * MINUTE, max(last // MINUTE, -(-max(starts) // MINUTE)) * MINUTE
    timed = series.but(earliest_start=first, latest_start=min(last, DAY - MINUTE))
    edited = edit(regular.label, project, replace(project, problem=project.problem.with_records([timed])), now)
    window = f"In later weeks {full_name_of(series)} starts between {clock_text(first)} and {clock_text(last)}."
    return replace(edited, notes=(window, *regular.notes, *edited.notes))


def end_regulars(project: Project, now: datetime, keys: Sequence[VisitKey]) -> Result:
    """The series of these visits may go to anyone again. What is planned stays."""
    project = as_of(project, now)
    own = {key.series for key in keys if isinstance(key, Occurrence)}
    ended = own.union(*map(project.catalogue.later_parts, own)) & project.diary.regulars.keys()
    if not ended:
        raise RefusedError("These visits have no regulars.")
    regulars = {series: each for series, each in project.diary.regulars.items() if series not in ended}
    return Result("End the regulars", replace(project, diary=replace(project.diary, regulars=regulars)))


def fix_time(project: Project, now: datetime, key: VisitKey, at: time, leeway: int = 0) -> Result:
    """From this visit on, its series starts within `leeway` seconds of that time. The planned days follow."""
    project = as_of(project, now)
    if not isinstance(key, Occurrence):
        raise RefusedError(_NO_SERIES)
    before, series = split_series(project, key)
    seconds, own = at.hour * 3600 + at.minute * 60, before.diary.key_of(series.id)
    first, last = max(0, seconds - leeway), min(DAY - 60, seconds + leeway)
    timed = series.but(earliest_start=first, latest_start=last, windows=())
    label = f"Start {full_name_of(series)} at {at:%H:%M} from now on"
    edited = edit(
        label, before, replace(before, problem=before.problem.with_records([timed])), now, is_planned_next=True
    )
    parts = {own, *before.catalogue.later_parts(own)}

    def visits_in(week: Project) -> Iterator[str]:
        keys = ((visit, week.shown.keys.get(visit.id)) for visit in week.week.visits if visit.status is Status.OPEN)
        return (
            v.id for v, k in keys if isinstance(k, Occurrence) and k.series in parts and v.start_window == (first, last)
        )

    def at_that_time(week: Project, plan: Plan) -> Iterator[Placing]:
        for was in (placing_in(week.week, plan, visit) for visit in visits_in(week)):
            start = datetime.combine(was.start.date(), at) if was.start else None
            if was.start and start and abs((was.start - start).total_seconds()) > leeway:
                yield replace(was, start=start)

    same_people = _followed(edited.project, now, at_that_time, Misfits.UNPLANNED)
    dropped = {visit.id for visit in same_people.misfits}

    def with_anyone(week: Project, plan: Plan) -> Iterator[Placing]:
        for visit in (week.week.visit[name] for name in visits_in(week) if name in dropped):
            yield Placing(visit.id, (), visit.date, datetime.combine(visit.date or visit.dates[0], at))

    others = _followed(same_people.project, now, with_anyone, Misfits.STAY)
    notes = [*edited.notes]
    if others.moved:
        notes.append(f"Other people now come, since there is no room at that time: {names_listed(others.moved)}.")
    if others.misfits:
        notes.append(f"Nobody has room at that time, so these are unplanned: {names_listed(others.misfits)}.")
    if shifted := _shifted(before, others.project, parts):
        notes.append(f"To make room, {counted(shifted, 'other visit')} moved by 15 minutes or more.")
    notes += (*same_people.notes, *others.notes, *_on_customers(before, others.project, now))
    return Result(label, others.project, tuple(notes))


def _shifted(before: Project, after: Project, series: Collection[str]) -> int:
    """How many visits that are not of these series start noticeably earlier or later."""
    count = 0
    for day, page in after.diary.pages(days_ahead(after)):
        was, now = before.diary.page(day).planned.attendance, page.planned.attendance
        others = (key for key in was.keys() & now.keys() if row_key(key) not in series)
        count += sum(abs(was[key][0][1].start - now[key][0][1].start) >= _NOTICEABLE for key in others)
    return count


def _on_customers(before: Project, after: Project, now: datetime) -> Iterator[str]:
    for first_day in _weeks_ahead(after, now):
        was, week = before.at(first_day, 7).plan, after.at(first_day, 7)
        if was and week.plan:
            yield from on_customers(week, was, week.plan)


def _weeks_ahead(project: Project, now: datetime) -> list[date]:
    """The first days of those that have a plan."""
    tabs = (tab for day, tab in project.diary.tabs.items() if day >= now.date() and not tab.has_passed)
    return sorted({tab.week for tab in tabs if tab.week})


class _Followed(NamedTuple):
    project: Project
    moved: list[Visit]
    misfits: list[Visit]
    notes: list[str]


def _followed(
    project: Project, now: datetime, placings_in: Callable[[Project, Plan], Iterator[Placing]], misfits: Misfits
) -> _Followed:
    """With the placings made in each week ahead that has a plan."""
    after, moved, stuck, notes = project, list[Visit](), list[Visit](), list[str]()
    for first_day in _weeks_ahead(project, now):
        week = ready_to_plan(after.at(first_day, 7), now)
        if week.plan and (placings := tuple(placings_in(week, week.plan))):
            outcome, visit = (
                tried(week, now, Rearrangement("", placings, goes_on=True, holds=False), misfits),
                week.week.visit,
            )
            moved += map(visit.__getitem__, outcome.moved)
            stuck += map(visit.__getitem__, outcome.misfits)
            notes += (why for name, why in outcome.barred.items() if week.plan.is_pinned(name))
            after, notes = outcome.result.project, [*notes, *outcome.broken, *outcome.result.notes]
    return _Followed(after.showing_the_days_of(project.at(project.problem.first_day)), moved, stuck, notes)
