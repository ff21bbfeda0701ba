"""What to call a visit of which only the id is at hand, as in a plan."""

from core.model.diary.project import Project
from core.model.wanted.keys import Occurrence
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Visit


def called(project: Project, visit_id: str) -> str:
    """It may be for any day, or have gone since it was published. An id that no visit has is said as it was given."""
    shown = project.shown
    if key := shown.keys.get(visit_id):
        return full_name_of(shown.standings[key].visit)
    key = project.catalogue.key_named(visit_id)
    wanted = project.problem.visit.get(visit_id) or (project.catalogue.as_in_files(key) if key else None)
    visit = wanted or _as_published(project, visit_id)
    return full_name_of(visit) if visit else visit_id


def _as_published(project: Project, visit_id: str) -> Visit | None:
    """With as much as its name needs."""
    named = project.catalogue.key_named(visit_id)
    for day, page in project.shown.pages.items():
        key = (page.published.keys.get(visit_id) if page.published else None) or named
        if key and (was := page.published_particulars.get(key)):
            if not isinstance(key, Occurrence):
                return Visit(visit_id, was.site, type=was.type, date=day)
            series = project.diary.id_of(key.series)
            return Visit(visit_id, was.site, type=was.type, date=day, series=series, slot=key.slot)
    return None
