"""An edit of what is wanted, from a form, a table or a file, and all that follows from it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from core.actions.folding import with_occurrences_folded, with_past_occurrences_folded
from core.actions.following import Edit, Following
from core.actions.later_parts import with_later_parts_following
from core.actions.long_visits import with_long_visits_following, with_those_broken_off, with_those_put_off
from core.actions.moving_house import with_new_homes
from core.actions.outdated import on_loosened_links, on_outdated_visits
from core.actions.passing import as_of, with_ended_visits_kept
from core.actions.result import Result
from core.actions.second_tries import with_late_reports
from core.actions.series_edits import on_series, with_new_series_started, with_visits_made_counted
from core.actions.tidying import days_ahead, remembering, tidied
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.planning.trip_limits import with_newcomers_limited
from core.model.wanted.keys import Occurrence, row_key
from core.model.wanted.visit import Status, Visit
from core.model.words import listed


def edit(label: str, before: Project, after: Project, now: datetime, *, is_planned_next: bool = False) -> Result:
    """`after` is `before` with other data. The past stays, and the days ahead lose what can no longer be on them."""
    if after == before:
        return Result(label, before)
    before, after = _both_as_of(before, after, now)
    after = replace(after, problem=with_newcomers_limited(after.problem, before.problem))
    after, continued = with_later_parts_following(before, after)
    after, started = with_new_series_started(before, after, now.date())
    after, counted_in = with_visits_made_counted(before, after, now.date())
    new_rows = [row for row in after.problem.visits if row.id not in before.problem.visit]
    after, edits = with_past_occurrences_folded(with_occurrences_folded(after, new_rows, before), new_rows)
    after, edits, late = with_late_reports(after, now, [*edits, *_edited_visits(before, after)])
    after, edits, put_off = with_those_put_off(after, now, edits)
    following = Following(after, now.date())
    after, dropped = following.followed(edits), list[str]()
    after, ended = with_long_visits_following(before, after, now, edits)
    was, problem = before.problem, after.problem
    is_only_visits, broken_off = (was.employees, was.sites) == (problem.employees, problem.sites), list[str]()
    if not is_only_visits:
        after = with_new_homes(remembering(after, was, days_ahead(after)), was.employee, days_ahead(after))
    if (was.employees, was.time_off) != (problem.employees, problem.time_off):
        after, broken_off = with_those_broken_off(after, now)
    rows = _edited_rows(before, after) | {row_key(e.key) for e in edits if e.new.status is not Status.DONE}
    if rows or edits or not is_only_visits:
        redated = {each.key for each in edits if each.old and each.old.dates != each.new.dates}
        after, dropped = tidied(
            after, days_ahead(after), before.catalogue, redated, rows=rows if is_only_visits else None
        )
        dropped += () if is_planned_next else on_outdated_visits(before.catalogue, after, rows)
    notes = (
        *started,
        *continued,
        *counted_in,
        *following.notes(),
        *late,
        *put_off,
        *ended,
        *broken_off,
        *dropped,
        *on_loosened_links(after, edits),
        *on_series(before, after, now.date()),
        *_on_the_days(was, problem),
    )
    return Result(label, as_of(after, now), notes)


def effects_of_deleting(before: Project, result: Result) -> list[str]:
    """What to say before people or sites are deleted. Nothing, if nothing else is touched and they have no history."""
    was, problem, diary = before.problem, result.project.problem, result.project.diary
    people, sites = was.employee.keys() - problem.employee.keys(), was.site.keys() - problem.site.keys()
    visits = [visit.id for visit in was.visits if visit.id not in problem.visit]
    effects = [f"Their visits and series are deleted too: {listed(visits)}."] if visits else []
    if freed := [visit.id for visit in was.visits if people & set(visit.employees)]:
        effects.append(f"These visits had to have them, and can now go to anyone: {listed(freed)}.")
    effects += result.notes
    past = (day for day, tab in reversed(diary.tabs.items()) if tab.has_passed or tab.has_outcomes)
    if any(people & page.planned.steps.keys() or sites & page.places for _, page in diary.pages(past)):
        effects.append("The days that have passed, and the visits that are done, keep them as they were.")
    if people and effects:
        effects.append("If they only leave on a later day, give them an Employed until instead.")
    return effects


def _both_as_of(before: Project, after: Project, now: datetime) -> tuple[Project, Project]:
    """What is over by now is kept with the data from before the edit, on the pages that the edit has left alone."""
    passed = with_ended_visits_kept(as_of(before, now), now)
    # The edit may have been begun before a day passed, in a dialog that stayed open.
    over = passed.diary.pages(day for day in days_ahead(after) if before.diary.tab(day).has_passed)
    pages = {day: replace(page, changes=after.diary.page(day).changes) for day, page in over}
    if passed is before and not pages:
        return before, after
    for day in (day for day, leaf in passed.diary.leaves.items() if leaf is not before.diary.leaves.get(day)):
        was, edited, kept = (project.diary.page(day) for project in (before, after, passed))
        if replace(edited, changes={}) == replace(was, changes={}):
            pages[day] = replace(kept, changes=edited.changes)
    diary = replace(after.diary.with_pages(pages), last_visitors=passed.diary.last_visitors)
    return replace(passed, problem=before.problem), replace(after, diary=diary)


def _edited_rows(before: Project, after: Project) -> set[str]:
    """The keys of those that have changed or gone. A new one with an occurrence's id takes its place."""
    was, now = before.problem.visit, after.problem.visit
    changed = (
        (name for name, row in was.items() if now.get(name) is not row and now.get(name) != row)
        if was is not now
        else ()
    )
    stood_in_for = filter(None, map(after.catalogue.occurrence_named, now.keys() - was.keys()))
    gone = (key for key in _changed_occurrences(before, after) if not after.catalogue.visit(key))
    return {before.diary.key_of(name) for name in changed} | {key.series for key in (*stood_in_for, *gone)}


def _edited_visits(before: Project, after: Project) -> Iterator[Edit]:
    was, now = before.catalogue, after.catalogue
    for row in () if after.problem.visits is before.problem.visits else after.problem.visits:
        if before.problem.visit.get(row.id) is not row and not row.repeat:
            key = after.diary.key_of(row.id)
            if (old := _without_the_deleted(was.visit(key), after.problem)) != row:
                yield Edit(key, old, row)
    for changed in _changed_occurrences(before, after):
        if new := now.visit(changed):
            yield Edit(changed, was.visit(changed), new)


def _changed_occurrences(before: Project, after: Project) -> Iterator[Occurrence]:
    for day in sorted(before.diary.leaves.keys() | after.diary.leaves.keys()):
        if before.diary.leaves.get(day) is not after.diary.leaves.get(day):
            earlier, later = (project.diary.page(day).changes for project in (before, after))
            yield from (key for key in sorted(earlier.keys() | later.keys()) if earlier.get(key) != later.get(key))


def _without_the_deleted(visit: Visit | None, problem: Problem) -> Visit | None:
    """A deleted employee leaves every row that names them. That is no edit of the visit."""
    if visit is None or not (visit.employees or visit.actual_employees):
        return visit
    asked_for, came = (
        tuple(filter(problem.employee.__contains__, names)) for names in (visit.employees, visit.actual_employees)
    )
    return replace(visit, employees=asked_for, actual_employees=came)


def _on_the_days(was: Problem, problem: Problem) -> Iterator[str]:
    if was.visits and was.first_day != problem.first_day and problem.visit.keys() - was.visit.keys():
        yield f"The days from {day_text(problem.first_day)} are shown now, since the new visits are for them."
