"""Find what an edit has changed about the visits."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

from core.actions.following import Edit
from core.model.diary.page import Page
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.keys import VisitKey, row_key
from core.model.wanted.visit import Visit

Key = TypeVar("Key", bound=VisitKey)


def edited_visits(before: Project, after: Project) -> tuple[list[Edit], set[str]]:
    """Also the rows of those that are not wanted any more, and have lost the move or the outcome that kept them."""
    edits, unwanted = list(_edited_jobs(before, after)), set[str]()
    for was, page in _edited_pages(before, after):
        changed = _differing(was.changes, page.changes)
        for key in (*sorted(changed), *(_differing(was.visits, page.visits) - changed)):
            if not (new := after.catalogue.visit(key)):
                unwanted.add(row_key(key))
            elif key in changed:
                edits.append(Edit(key, before.catalogue.visit(key), new))
    return edits, unwanted


def edited_rows(before: Project, after: Project) -> set[str]:
    """The keys of those that have changed or gone. A new one with an occurrence's id takes its place."""
    was, now = before.problem.visit, after.problem.visit
    changed = [name for name, row in was.items() if now.get(name) is not row and now.get(name) != row]
    if before.problem.visit_types != after.problem.visit_types:  # an occurrence may have a type that its series lacks
        changed += (name for name, row in was.items() if row.repeat)
    stood_in_for = filter(None, map(after.catalogue.occurrence_named, now.keys() - was.keys()))
    return {before.diary.key_of(name) for name in changed} | {key.series for key in stood_in_for}


def _edited_jobs(before: Project, after: Project) -> Iterator[Edit]:
    for row in () if after.problem.visits is before.problem.visits else after.problem.visits:
        if before.problem.visit.get(row.id) is not row and not row.repeat:
            key = after.diary.key_of(row.id)
            if (old := _without_the_deleted(before.catalogue.visit(key), after.problem)) != row:
                yield Edit(key, old, row)


def _edited_pages(before: Project, after: Project) -> Iterator[tuple[Page, Page]]:
    for day in sorted(before.diary.leaves.keys() | after.diary.leaves.keys()):
        if before.diary.leaves.get(day) is not after.diary.leaves.get(day):
            yield before.diary.page(day), after.diary.page(day)


def _differing(one: Mapping[Key, object], other: Mapping[Key, object]) -> set[Key]:
    return {key for key in one.keys() | other.keys() if one.get(key) != other.get(key)}


def _without_the_deleted(visit: Visit | None, problem: Problem) -> Visit | None:
    """A deleted employee leaves every row that names them. That is no edit of the visit."""
    if visit is None or not (visit.employees or visit.actual_employees):
        return visit
    asked_for, came = (
        tuple(filter(problem.employee.__contains__, names)) for names in (visit.employees, visit.actual_employees)
    )
    return replace(visit, employees=asked_for, actual_employees=came)
