"""In files, what differs about an occurrence is a row with its id. In the diary it is a change beside its series."""

from dataclasses import replace

from core.actions.following import Edit
from core.model.diary.page import Change
from core.model.diary.project import Project
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.own_ids import again_id
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit


def _by_occurrence(project: Project, rows: list[Visit]) -> dict[Occurrence, Visit]:
    """The rows that have an occurrence's id, and that no link names."""
    single = (row for row in rows if not row.repeat)
    named = ((key, row) for row in single if (key := project.catalogue.occurrence_named(row.id)))
    return {key: row for key, row in named if row.id not in project.problem.links_of}


def with_occurrences_folded(project: Project, rows: list[Visit], before: Project | None = None) -> Project:
    """A row with an occurrence's id becomes a change of that occurrence. One that a link names stays a row.

    What the row leaves as it was `before` follows the series, which may have changed in the same import.
    """
    problem, named = project.problem, _by_occurrence(project, rows)
    if not named:
        return project
    without = replace(project, problem=problem.without({row.id for row in named.values()}))
    folded: dict[VisitKey, Visit] = {key: row for key, row in named.items() if without.catalogue.usual(key)}
    gone = {row.id for row in folded.values()}
    for name, row in folded.items() if before else ():
        old = before and before.catalogue.as_in_files(name)
        if old and (new := without.catalogue.visit(name)):
            folded[name] = change.applied_to(new) if (change := Change.between(old, row)) else new
    kept = replace(problem, visits=tuple(visit for visit in problem.visits if visit.id not in gone))
    return replace(project, problem=kept).with_visits(folded)


def with_past_occurrences_folded(project: Project, rows: list[Visit]) -> tuple[Project, list[Edit]]:
    """A row may tell of an occurrence that only its day still knows, as the series has changed. It edits that one.

    With another date, it books a second try.
    """
    named = _by_occurrence(project, [row for row in rows if row.id in project.problem.visit])
    if not named:
        return project, []
    catalogue = replace(project, problem=project.problem.without({row.id for row in named.values()})).catalogue
    edits, second_tries = [], []
    for key, row, was in ((key, row, was) for key, row in named.items() if (was := catalogue.as_it_went(key))):
        if was.dates == row.dates or row.status in (Status.DONE, Status.CANCELLED):
            edits.append(Edit(key, was, row))
            continue
        edits.append(Edit(key, was, was if was.has_happened else replace(was, status=Status.MISSED)))
        booked = catalogue.row(project.diary.key_of(again_id(was.id)))
        if booked is None or booked.status is Status.OPEN:
            second_tries.append(replace(row, id=again_id(was.id), series="", **NO_OUTCOME, **NOT_TOLD))
    problem = project.problem.without({named[key].id for key in named.keys() & {edit.key for edit in edits}})
    return replace(project, problem=problem.with_records(second_tries)), edits
