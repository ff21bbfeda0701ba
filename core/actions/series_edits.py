"""What follows from a new series, or from an edit of one."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from core.actions.new_rhythms import on_moved_days, spare_visits
from core.actions.tidying import days_ahead
from core.model.clock import day_text
from core.model.diary.page import Change
from core.model.diary.project import Project
from core.model.planning.problem import monday_of
from core.model.planning.series import occurrences
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.names import full_name_of, names_listed, undated_name_of
from core.model.wanted.visit import Status, Visit
from core.model.words import counted


def with_new_series_started(before: Project, after: Project, today: date) -> tuple[Project, list[str]]:
    """In a project that has plans, a series without a first day starts when it is made."""

    def is_new(series: Visit) -> bool:
        was = before.catalogue.row(after.diary.key_of(series.id))
        return not (was and was.repeat) or bool(was.repeat_from and was.id == series.id and series != was)

    if after.problem.visits is before.problem.visits or not after.diary.planned_days:
        return after, []
    endless = (v for v in after.problem.visits if v.repeat and not v.series_start)
    started, new = [], []
    for series in filter(is_new, endless):
        was = before.catalogue.row(after.diary.key_of(series.id))
        started.append(replace(series, repeat_from=(was and was.repeat and was.repeat_from) or today))
        new += [] if was and was.repeat else [series]
    notes = (
        [f"New series start today, {day_text(today)}: {names_listed(new)}. Repeat from changes that."] if new else []
    )
    return replace(after, problem=after.problem.with_records(started)), notes


def _edited_series(before: Project, after: Project) -> Iterator[tuple[str, Visit, Visit]]:
    """Each with its key, as it was and as it is."""
    for series in () if after.problem.visits is before.problem.visits else after.problem.visits:
        key = after.diary.key_of(series.id)
        was = before.catalogue.row(key) if series.repeat else None
        if was and was is not series:
            yield key, was, series


def with_planned_visits_kept(before: Project, after: Project) -> tuple[Project, list[str]]:
    """Where a new rhythm has a visit on a day on which the old one's is planned, that keeps its place and its notes."""
    kept = list[Visit]()
    for series_key, was, series in list(_edited_series(before, after)):
        for day in days_ahead(after) if was.repeat != series.repeat else ():
            page = after.diary.page(day)
            own = (key for key in page.planned.attendance if isinstance(key, Occurrence) and key.series == series_key)
            for key in [key for key in own if key not in page.visits and not after.catalogue.visit(key)]:
                if moved := _as_a_visit_of_the_new_rhythm(after, series, key, day):
                    after = moved
                    kept += filter(None, [before.catalogue.visit(key)])
    return after, [f"Kept in the plan, as the new rhythm has that day too: {names_listed(kept)}."] if kept else []


def _as_a_visit_of_the_new_rhythm(project: Project, series: Visit, key: Occurrence, day: date) -> Project | None:
    diary, catalogue = project.diary, project.catalogue
    change = diary.page(key.slot.day).changes.get(key)
    if diary.days_of(key) != [day] or (change and change.moves_it):
        return None
    for new in (Occurrence(key.series, v.slot) for v in occurrences(project.problem, series, day, day) if v.slot):
        visit = catalogue.visit(new)
        if visit and visit.status is Status.OPEN and visit.allows(day) and not diary.days_of(new):
            break
    else:
        return None
    diary = diary.with_pages({day: diary.page(day).rekeyed(lambda other: new if other == key else other)})
    page = diary.page(key.slot.day)
    pages = {key.slot.day: replace(page, changes={each: own for each, own in page.changes.items() if each != key})}
    visits: dict[VisitKey, Visit] = {new: change.applied_to(visit)} if change else {}
    return replace(project, diary=diary.with_pages(pages)).with_visits(visits)


def with_visits_made_counted(before: Project, after: Project, today: date) -> tuple[Project, list[str]]:
    """A new rhythm counts the visits that the old one has already made in this week or month, or on this fixed day."""
    notes = []
    for key, was, series in list(_edited_series(before, after)):
        if was.repeat != series.repeat and (spare := spare_visits(after, key, series, today)):
            after = after.with_visits({each: replace(v, status=Status.CANCELLED) for each, v in spare.items()})
            notes.append(
                f"The visits that {full_name_of(series)} has already had count towards its new rhythm. "
                f"Cancelled for them: {names_listed(spare.values())}."
            )
    return after, notes


def slots_ahead(project: Project, today: date) -> list[date]:
    """The days whose pages may hold a change of an occurrence that is still to come."""
    ahead = [today, *days_ahead(project)]
    moved = (day for day, tab in project.diary.tabs.items() if tab.moved)
    return sorted({*ahead, *moved, *map(monday_of, ahead), *(day.replace(day=1) for day in ahead)})


def on_series(before: Project, after: Project, today: date) -> Iterator[str]:
    """Where an edit of a series does not reach, and which series go on though they had ended."""
    for key, was, series in _edited_series(before, after):
        if was.repeat_until and not series.repeat_until:
            yield f"{full_name_of(series)} was to end on {day_text(was.repeat_until)}, and now goes on."
        yield from on_moved_days(before, after, key, today)
        moved = (each for tab in after.diary.tabs.values() for each, _, _ in tab.moved if each.series == key)
        gone = filter(None, (before.catalogue.visit(each) for each in moved if not after.catalogue.visit(each)))
        advice = " Move another of its visits there if it is still wanted." * (was.repeat != series.repeat)
        for lost in (visit for visit in gone if visit.status is Status.OPEN and visit.dates[1] >= today):
            yield (
                f"{undated_name_of(lost)} had been moved to {day_text(max(today, lost.dates[0]))}. Its series no "
                f"longer has it, so it is gone.{advice}"
            )
        if not (change := Change.between(was, series)):
            continue
        own = [
            visit
            for _, page in after.diary.pages(slots_ahead(after, today))
            for occurrence, theirs in page.changes.items()
            if occurrence.series == key
            and not set(theirs.fields).isdisjoint(change.fields)
            and (visit := after.catalogue.visit(occurrence))
            and visit.status is Status.OPEN
        ]
        if own:
            yield f"{counted(len(own), 'visit')} had a change of its own, which stays: {names_listed(own)}."
