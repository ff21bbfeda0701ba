"""What to call a visit of which only the id is at hand, as in a plan."""

from core.model.diary.project import Project
from core.model.wanted.names import full_name_of


def called(project: Project, visit_id: str) -> str:
    """It may be for any day. An id that no visit has is said as it was given."""
    shown = project.shown
    if key := shown.keys.get(visit_id):
        return full_name_of(shown.standings[key].visit)
    key = project.catalogue.key_named(visit_id)
    visit = project.problem.visit.get(visit_id) or (project.catalogue.as_in_files(key) if key else None)
    return full_name_of(visit) if visit else visit_id
