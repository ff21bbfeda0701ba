"""Make a change last: from now on these people make these visits, or this visit of a series starts at this time."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta

from core.actions.editing import edit
from core.actions.outcomes import standing_of
from core.actions.passing import as_of
from core.actions.planning import ready_to_plan
from core.actions.rearranging import Misfits, tried
from core.actions.regulars import regulars_at_hand
from core.actions.result import RefusedError, Result
from core.actions.rounds import Rearrangement
from core.actions.series import split_series
from core.model.clock import DAY
from core.model.diary.diary import Regular
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Status
from core.model.words import counted, listed
from core.planners.edits import Placing, placing_in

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
    project, teams = as_of(project, now), defaultdict[tuple[str, int | None], dict[str, date]](dict)
    for each in (standing_of(project, key) for key in keys):
        if isinstance(each.key, Occurrence) and each.present and each.day:
            weekday = None if on_every_day or not each.visit.date else each.visit.date.weekday()
            team = dict.fromkeys((name for name in each.team if name in people or not people), each.day)
            teams[each.key.series, weekday] = team | teams[each.key.series, weekday]
    if not any(teams.values()):
        raise RefusedError(_NO_SERIES)
    regulars, present = dict(project.diary.regulars), {name for key in keys for name in standing_of(project, key).team}
    for (series, weekday), names in teams.items():
        partners = present - set(people) if people else set()  # a colleague's share of a shared visit stays theirs
        old = regulars.get(series, ())
        kept = [e for e in old if weekday not in (None, e.weekday) or e.employee in partners]
        new = [Regular(name, weekday, since) for name, since in names.items()]
        regulars |= dict.fromkeys((series, *project.catalogue.later_parts(series)), (*kept, *new))
    after = replace(project, diary=replace(project.diary, regulars=regulars))
    changed = {part for series, _ in teams for part in (series, *project.catalogue.later_parts(series))}

    def with_their_regulars(week: Project, plan: Plan) -> Iterator[Placing]:
        for visit, names in regulars_at_hand(week).items():
            key, was = week.shown.keys[visit], placing_in(week.week, plan, visit)
            if isinstance(key, Occurrence) and key.series in changed and visit not in plan.held:
                team = tuple(dict.fromkeys((*names, *was.team)))[: max(len(names), len(was.team))]
                yield replace(was, team=team, day=was.day or week.week.visit[visit].date)

    after, stuck, said = _followed(after, now, with_their_regulars, Misfits.STAY)
    notes = (
        [f"They have no room yet for {_named(stuck)}. Plan finds it, unless those days are published."] if stuck else []
    )
    return Result(f"Keep the people of {counted(len(keys), 'visit')} from now on", after, (*notes, *said))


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
            if was.start and abs(was.start - (start := datetime.combine(was.start.date(), at))) > timedelta(
                seconds=leeway
            ):
                yield replace(was, start=start)

    after, dropped, said = _followed(edited.project, now, at_that_time, Misfits.UNPLANNED)
    after, lost, said_then = _followed(
        after, now, lambda week, _: (Placing(v) for v in visits_in(week) if v in dropped), Misfits.STAY
    )
    others = {visit: name for visit, name in dropped.items() if visit not in lost}
    notes = (
        *edited.notes,
        *([f"Other people now come, since there is no room at that time: {_named(others)}."] if others else []),
        *([f"Nobody has room at that time, so these are unplanned: {_named(lost)}."] if lost else []),
        *said,
        *said_then,
    )
    return Result(label, after, notes)


def _followed(
    project: Project, now: datetime, placings_in: Callable[[Project, Plan], Iterator[Placing]], misfits: Misfits
) -> tuple[Project, dict[str, str], list[str]]:
    """With the placings made in each week ahead that has a plan. Also gives those that did not fit, and the notes."""
    after, stuck, notes = project, dict[str, str](), list[str]()
    tabs = (tab for day, tab in project.diary.tabs.items() if day >= now.date() and not tab.has_passed)
    for first_day in sorted({tab.week for tab in tabs if tab.week}):
        week = ready_to_plan(after.at(first_day, 7), now)
        if week.plan and (placings := tuple(placings_in(week, week.plan))):
            outcome = tried(week, now, Rearrangement("", placings, holds=False), misfits)
            stuck |= {visit: full_name_of(week.week.visit[visit]) for visit in outcome.misfits}
            after, notes = outcome.result.project, [*notes, *outcome.broken, *outcome.result.notes]
    return after.showing_the_days_of(project.at(project.problem.first_day)), stuck, notes


def _named(visits: dict[str, str]) -> str:
    return listed(visits.values(), most=4)
