"""Carry visits that were not made forward to the days ahead."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta

from core.actions.breaking_off import broken_off, is_under_way
from core.actions.editing import edit
from core.actions.following import Following
from core.actions.outcomes import on_a_closed_day, outcome_of, standing_of
from core.actions.passing import as_of
from core.actions.result import RefusedError, Result
from core.model.diary.project import Project
from core.model.diary.standing import Standing
from core.model.wanted.keys import Attempt, Occurrence, VisitKey
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.own_ids import again_id
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit
from core.model.words import counted

_LEAST_TIME_LEFT = timedelta(7)


def carry_forward(project: Project, now: datetime, keys: Sequence[VisitKey]) -> Result:
    """Each stays on its day as missed, and waits to be planned on any later day.

    Of a long visit that is under way, only the rest goes on. An occurrence goes on as a visit of its own, since its
    series has others for the later days.
    """
    project, label = as_of(project, now), f"Carry forward {counted(len(keys), 'visit')}"
    notes: list[str] = []
    for key in [key for key in keys if is_under_way(project, now, key)]:
        project, note = broken_off(project, now, key)
        keys, notes = [other for other in keys if other != key], [*notes, note]
    following, visits, waiting = Following(project, now.date()), dict[VisitKey, Visit](), []
    unbound = []
    for each in (standing_of(project, key) for key in keys):
        wanted, day = project.catalogue.visit(each.key), each.day or min(each.visit.dates[1], now.date())
        again = _once_more(wanted or each.visit, max(day + timedelta(1), now.date()))
        if isinstance(each.key, Occurrence):
            apart_from = again.series if each.key.slot.number else ""  # a series on fixed days has no day to spare
            again = replace(again, id=again_id(again.id), series=apart_from, slot=None)
        _require_to_be_carried(project, each, again)
        missed = replace(each.visit, **outcome_of(each, Status.MISSED))
        if isinstance(each.key, Occurrence):
            following.write(each.key, list(each.days or [day]), missed)
            visits |= {each.key: replace(wanted, **missed.outcome)} if wanted else {}
        else:
            following.set_aside(each.key, list(each.days or [day]), missed)
        visits[project.diary.key_of(again.id)] = again
        waiting.append(again)
        if again.latest_date is None and (each.visit.latest_date or date.min) >= again.dates[0]:
            unbound.append(again)
    result = edit(label, project, following.project().with_visits(visits), now)
    notes += [f"Waiting among the unplanned visits of the days ahead: {names_listed(waiting)}."] if waiting else []
    notes += [f"Due at once, and no longer bound by their Latest date: {names_listed(unbound)}."] if unbound else []
    return replace(result, notes=(*notes, *result.notes))


def _once_more(visit: Visit, since: date) -> Visit:
    """A deadline that has passed or is near would lose it again. It is due at once instead."""
    last = visit.dates[1]
    is_pressing = last < since + _LEAST_TIME_LEFT
    due = visit.due_date or (since if is_pressing else None)
    latest = None if is_pressing or last == date.max else last
    return replace(visit, date=None, earliest_date=since, latest_date=latest, due_date=due, **NO_OUTCOME, **NOT_TOLD)


def _require_to_be_carried(project: Project, standing: Standing, again: Visit) -> None:
    visit, problem = standing.visit, project.problem
    if visit.status in (Status.DONE, Status.CANCELLED):
        raise RefusedError(f"{full_name_of(visit)} is {visit.status}, so there is nothing to carry forward.")
    if isinstance(standing.key, Attempt) or (
        isinstance(standing.key, Occurrence) and project.catalogue.key_named(again.id)
    ):
        raise RefusedError(f"{full_name_of(visit)} has been carried forward already.")
    if standing.is_closed and visit.status is Status.OPEN:
        raise RefusedError(on_a_closed_day(visit, standing.days[0]))
    is_deleted = isinstance(standing.key, str) and not project.catalogue.visit(standing.key)
    if is_deleted or again.site not in problem.site or not problem.employee.keys() >= set(again.employees):
        raise RefusedError(
            f"{full_name_of(visit)} cannot be carried forward, since it, its site or its employee has been deleted."
        )
