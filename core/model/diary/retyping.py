"""What a change of the visit types, or of a visit's Type, means for the rest of a project."""

from dataclasses import replace

from core.model.diary.project import Project
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import Visit


def with_types_followed(before: Project, after: Project) -> Project:
    """Every row has what its type gives, by whatever way it was edited."""
    was, problem = before.problem, after.problem
    is_only_visits = (was.visit_types, was.sites) == (problem.visit_types, problem.sites)
    if is_only_visits and was.visits is problem.visits:
        return after
    pairs = ((row, was.visit.get(row.id)) for row in problem.visits if row.type or row.given)
    edited = ((row, old) for row, old in pairs if not (is_only_visits and row is old))
    changed = [new for row, old in edited if (new := problem.types.in_step(row, old or row)) is not row]
    return replace(after, problem=problem.with_records(changed)) if changed else after


def with_deleted_types_kept(before: Project, after: Project) -> Project:
    """Rows and occurrences keep as their own what a type gave them that is now gone. It reads every page."""
    after, types = with_types_followed(before, after), after.problem.types
    kept: dict[VisitKey, Visit] = {}
    for _, page in before.diary.pages(before.diary.tabs):
        for key in (key for key, change in page.changes.items() if change.values.given or change.values.type):
            if (visit := before.catalogue.visit(key)) and not types.named(visit.type):
                kept[key] = types.filled(visit)
    return after.with_visits(kept)
