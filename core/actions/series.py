"""Change or end a series from one of its visits on."""

from dataclasses import replace
from datetime import datetime, timedelta

from core.actions.editing import edit
from core.actions.result import RefusedError, Result
from core.model.diary.project import Project
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.visit import Visit
from core.model.words import folded, in_order


def _series_of(project: Project, occurrence: Occurrence) -> Visit:
    if (series := project.catalogue.row(occurrence.series)) and series.repeat:
        return series
    raise RefusedError("Its series has been deleted.")


def end_series(project: Project, now: datetime, occurrence: Occurrence) -> Result:
    series = _series_of(project, occurrence)
    ended = replace(
        series, repeat_until=min(series.repeat_until or datetime.max.date(), occurrence.slot.day - timedelta(1))
    )
    return edit(f"End {series.id}", project, replace(project, problem=project.problem.with_records([ended])), now)


def split_series(project: Project, occurrence: Occurrence) -> tuple[Project, Visit]:
    """The series ends before this visit, and a new one goes on from it. That one is returned, to be edited.

    The new series has the same links, and takes over all that was decided about its visits.
    """
    problem, series, day = project.problem, _series_of(project, occurrence), occurrence.slot.day
    if day <= (series.repeat_from or series.date or series.earliest_date or datetime.min.date()):
        return project, series
    taken = set(map(folded, problem.visit))
    stem = series.id.removesuffix(f" from {series.repeat_from}")
    names = (f"{stem}{f' ({n})' * (n > 1)} from {day}" for n in range(1, len(taken) + 2))
    name = next(name for name in names if folded(name) not in taken)
    links = [
        replace(link, **{end: name for end in ("first", "second") if getattr(link, end) == series.id})  # type: ignore[arg-type]
        for link in problem.links_of.get(series.id, ())
    ]
    following = replace(series, id=name, repeat_from=day)
    problem = problem.with_records([replace(series, repeat_until=day - timedelta(1)), following])
    diary, new_key = project.diary, project.diary.key_of(name)

    def is_taken_over(key: VisitKey) -> bool:
        return isinstance(key, Occurrence) and key.series == occurrence.series and key.slot.day >= day

    def handed_over(key: VisitKey) -> VisitKey:
        return key._replace(series=new_key) if isinstance(key, Occurrence) and is_taken_over(key) else key

    days = (when for when, tab in diary.tabs.items() if when >= day or any(map(is_taken_over, tab.strays)))
    pages = {
        when: replace(
            page.rekeyed(handed_over),
            changes={key._replace(series=new_key) if is_taken_over(key) else key: c for key, c in page.changes.items()},
        )
        for when, page in diary.pages(days)
    }
    problem = replace(problem, links=in_order([*problem.links, *links]))
    return replace(project, problem=problem, diary=diary.with_pages(pages)), following
