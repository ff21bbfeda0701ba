"""What a change of the visit types, or of a visit's Type, means for the rest of a project."""

from dataclasses import replace

from core.model.diary.page import BLANK
from core.model.diary.project import Project
from core.model.wanted.input_errors import visit_complaints
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import as_given


def with_types_followed(before: Project, after: Project) -> Project:
    """Every row has what its type gives, by whatever way it was edited."""
    was, problem = before.problem, after.problem
    is_only_visits = (was.visit_types, was.sites) == (problem.visit_types, problem.sites)
    if is_only_visits and was.visits is problem.visits:
        return after
    pairs = ((row, was.visit.get(row.id)) for row in problem.visits if row.type or row.given)
    edited = ((row, old) for row, old in pairs if not (is_only_visits and row is old))
    changed = [new for row, old in edited if (new := _followed(after, row, old)) is not row]
    return replace(after, problem=problem.with_records(changed)) if changed else after


def _followed(project: Project, row: Visit, old: Visit | None) -> Visit:
    """A published visit that is over keeps what it had on its day, though nobody has yet said how it went."""
    types = project.problem.types
    new = types.in_step(row, old or row)
    if old is None or new is old or old.status is not Status.OPEN or old.dates != new.dates:
        return new
    days = project.diary.days_of(key := project.diary.key_of(row.id))
    page = project.diary.page(days[-1]) if days else BLANK
    was = page.visits.get(key) if page.published is not None and key in page.planned.attendance else None
    if not (was and was.given) or (was.type != new.type and types.named(was.type)):
        return new
    kept = as_given(new, was.given)
    return new if any(visit_complaints(kept)) else kept


def with_deleted_types_kept(before: Project, after: Project) -> Project:
    """Rows and occurrences keep as their own what a type gave them that is now gone. It reads every page.

    An occurrence of another type goes on following that, and not the cells that its series has gained.
    """
    after, types = with_types_followed(before, after), after.problem.types
    kept: dict[VisitKey, Visit] = {}
    for _, page in before.diary.pages(before.diary.tabs):
        for key, change in page.changes.items():
            visit = before.catalogue.visit(key) if change.values.given or "type" in change.fields else None
            if visit and before.problem.types.named(visit.type) and not types.named(visit.type):
                kept[key] = types.filled(visit)
            elif visit and "type" in change.fields:
                kept[key] = visit
    return after.with_visits(kept)
