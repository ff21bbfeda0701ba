"""An import into a project that has answered the question about trips and evenings."""

from dataclasses import replace

from core.model.diary.project import Project
from core.model.planning.trip_limits import with_limits_kept
from storage.spreadsheets.importer import Import


def keeping_limits(imported: Project, before: Project, outcome: Import) -> Project:
    """An empty cell leaves a limit that the answer set. Any value replaces it, and so does a 0."""

    def is_given(name: str, field: str) -> bool:
        return any(row.values.get(field) is not None for row in outcome.rows.get(("employees", name), ()))

    return replace(imported, problem=with_limits_kept(imported.problem, before.problem, is_given))
