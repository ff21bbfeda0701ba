"""An edit of what is wanted, from a form, a table or a file, and all that follows from it."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime

from core.actions.differences import edited_rows, edited_visits
from core.actions.doubtful_times import on_doubtful_ends
from core.actions.folding import with_occurrences_folded, with_past_occurrences_folded
from core.actions.following import Edit, Following, bears_on_planning
from core.actions.later_parts import with_later_parts_following, without_overlapping_parts
from core.actions.long_visits import (
    with_long_visits_following,
    with_those_broken_off,
    with_those_put_off,
    with_those_resized,
    without_someone_who_goes_home,
)
from core.actions.moved_sites import with_shorter_ways
from core.actions.moving_house import with_new_homes
from core.actions.outdated import on_loosened_links, on_outdated_visits, on_those_still_cancelled
from core.actions.passing import as_of, with_ended_visits_kept
from core.actions.result import Result
from core.actions.second_tries import with_late_reports
from core.actions.series_edits import (
    on_series,
    with_new_series_started,
    with_planned_visits_kept,
    with_visits_made_counted,
)
from core.actions.tidying import days_ahead, remembering, tidied, without_old_reasons
from core.actions.type_edits import on_visit_types
from core.actions.withdrawing import with_other_sites_untold, with_told_visits_remembered
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.diary.retyping import with_types_followed
from core.model.planning.problem import Problem
from core.model.planning.trip_limits import with_newcomers_limited
from core.model.wanted.keys import row_key
from core.model.wanted.names import names_listed
from core.model.wanted.visit import Status
from core.rules.areas_and_wishes import new_doubts
from core.travel.doubts import on_guessed_places


def edit(label: str, before: Project, after: Project, now: datetime, *, is_planned_next: bool = False) -> Result:
    """`after` is `before` with other data. The past stays, and the days ahead lose what can no longer be on them."""
    if after == before:
        return Result(label, before)
    before, after = _both_as_of(before, after, now)
    after, on_the_data = _completed(before, after, now.date())
    new_rows = [row for row in after.problem.visits if row.id not in before.problem.visit]
    after, of_the_past = with_past_occurrences_folded(with_occurrences_folded(after, new_rows, before), new_rows)
    edits, unwanted = edited_visits(before, after)
    after, edits, on_the_diary = _followed(before, after, now, [*of_the_past, *edits])
    rows = edited_rows(before, after) | unwanted | {row_key(e.key) for e in edits if e.new.status is not Status.DONE}
    after, dropped = _with_the_days_ahead_tidied(before, after, now, edits, rows)
    after = with_told_visits_remembered(before, after, rows, now.date())
    after, not_reached = with_other_sites_untold(before, after, rows, now.date())
    notes = (
        *on_the_data,
        *on_the_diary,
        *dropped,
        *not_reached,
        *(() if is_planned_next else on_outdated_visits(before.catalogue, after, rows)),
        *on_loosened_links(after, edits),
        *on_those_still_cancelled(after, edits),
        *on_doubtful_ends(after, edits),
        *on_series(before, after, now.date()),
        *on_visit_types(before.problem, after.problem),
        *_on_the_days(before.problem, after.problem),
        *new_doubts(before.problem, after.problem),
        *on_guessed_places(before.problem, after.problem),
    )
    return Result(label, as_of(after, now), notes)


def _completed(before: Project, after: Project, today: date) -> tuple[Project, list[str]]:
    """With what the edit implies for the rest of the data."""
    after = replace(after, problem=with_newcomers_limited(after.problem, before.problem))
    after, continued = with_later_parts_following(before, after)
    after = with_types_followed(before, after)
    after, kept_apart = without_overlapping_parts(before, after)
    after, started = with_new_series_started(before, after, today)
    after, counted_in = with_visits_made_counted(before, after, today)
    after, kept = with_planned_visits_kept(before, after)
    return after, [*started, *continued, *kept_apart, *kept, *counted_in]


def _followed(
    before: Project, after: Project, now: datetime, edits: list[Edit]
) -> tuple[Project, list[Edit], list[str]]:
    """The days of the edited visits take in their outcomes and dates. Returns the edits that still bear on the plan."""
    after, edits, late = with_late_reports(after, now, edits)
    after, edits, put_off = with_those_put_off(after, now, edits)
    after, edits, resized = with_those_resized(after, now, edits)
    following = Following(after, now.date())
    after, ended = with_long_visits_following(before, following.followed(edits), now, edits)
    return after, edits, [*following.notes(), *late, *put_off, *resized, *ended]


def _with_the_days_ahead_tidied(
    before: Project, after: Project, now: datetime, edits: list[Edit], rows: set[str]
) -> tuple[Project, list[str]]:
    """Only the visits of `rows` are looked at, unless people or sites have changed."""
    was, problem = before.problem, after.problem
    is_only_visits = (was.employees, was.sites) == (problem.employees, problem.sites)
    if not is_only_visits:
        after = with_new_homes(remembering(after, was, days_ahead(after)), was.employee, days_ahead(after))
        after = with_shorter_ways(after, was, days_ahead(after), now)
    left = list[str]()
    for off in (off for off in problem.time_off if off.is_sudden and off.start == now and off not in was.time_off):
        after, notes = without_someone_who_goes_home(after, off)
        left += notes
    after, broken_off = with_those_broken_off(was, after, now)
    broken_off = [*left, *broken_off]
    if is_only_visits and not rows:
        return after, broken_off
    redated = {each.key for each in edits if each.old and each.old.dates != each.new.dates}
    looked_at = rows if is_only_visits else None
    after, dropped = tidied(after, days_ahead(after), before.catalogue, redated, rows=looked_at, now=now)
    return without_old_reasons(after, {each.key for each in edits if bears_on_planning(each)}), [*broken_off, *dropped]


def effects_of_deleting(before: Project, result: Result) -> list[str]:
    """What to say before people or sites are deleted. Nothing, if nothing else is touched and they have no history."""
    was, problem, diary = before.problem, result.project.problem, result.project.diary
    people, sites = was.employee.keys() - problem.employee.keys(), was.site.keys() - problem.site.keys()
    visits = [visit for visit in was.visits if visit.id not in problem.visit]
    effects = [f"Their visits and series are deleted too: {names_listed(visits)}."] if visits else []
    if freed := [visit for visit in was.visits if people & set(visit.employees)]:
        effects.append(f"These visits had to have them, and can now go to anyone: {names_listed(freed)}.")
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


def _on_the_days(was: Problem, problem: Problem) -> Iterator[str]:
    if was.visits and was.first_day != problem.first_day and problem.visit.keys() - was.visit.keys():
        yield f"The days from {day_text(problem.first_day)} are shown now, since the new visits are for them."
