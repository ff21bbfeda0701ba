"""Change or end a series from one of its visits on."""

from dataclasses import replace
from datetime import datetime, timedelta

from core.actions.editing import edit
from core.actions.result import RefusedError, Result
from core.model.diary.diary import Split
from core.model.diary.project import Project
from core.model.wanted.keys import Occurrence, Slot, VisitKey
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.own_ids import later_part_id
from core.model.wanted.visit import Status, Visit
from core.model.words import folded, in_order


def _series_of(project: Project, occurrence: Occurrence) -> Visit:
    if (series := project.catalogue.row(occurrence.series)) and series.repeat:
        return series
    raise RefusedError("Its series has been deleted.")


def end_series(project: Project, now: datetime, occurrence: Occurrence) -> Result:
    """Of a week or a month whose days Fieldweek chooses, the visits that are planned before this one stay."""
    series, (day, number) = _series_of(project, occurrence), occurrence.slot
    planned_for, cancelled = project.diary.days_of(occurrence), dict[VisitKey, Visit]()
    last = day - timedelta(1)
    if series.repeat and number and planned_for:
        last = series.repeat.last_day(day)
        for key in (occurrence._replace(slot=Slot(day, n + 1)) for n in range(series.repeat.times)):
            visit, days = project.catalogue.visit(key), project.diary.days_of(key)
            if visit and visit.status is Status.OPEN and not (days and days[0] < planned_for[0]):
                cancelled[key] = replace(visit, status=Status.CANCELLED)
    ended = replace(series, repeat_until=min(series.repeat_until or last, last))
    after = project.with_visits(cancelled)
    result = edit(
        f"End {full_name_of(series)}", project, replace(after, problem=after.problem.with_records([ended])), now
    )
    others = [visit for key, visit in cancelled.items() if key != occurrence]
    return replace(result, notes=(f"Cancelled with it: {names_listed(others)}.", *result.notes)) if others else result


def split_series(project: Project, occurrence: Occurrence) -> tuple[Project, Visit]:
    """The series ends before this visit, and a new one goes on from it. That one is returned, to be edited.

    The new series has the same links, and takes over all that was decided about its visits. No visit has changed yet,
    so the project that is returned is the `before` of that edit.
    """
    problem, series, day = project.problem, _series_of(project, occurrence), occurrence.slot.day
    if series.repeat and series.repeat.times:  # or both would have the visits of that week or month
        day = series.repeat.week_or_month(day)[0]
    if day <= (series.series_start or datetime.min.date()):
        return project, series
    used_before = (
        project.diary.id_of(key) for first, split in project.diary.continued.items() for key in (first, split.into)
    )
    taken = set(map(folded, (*problem.visit, *used_before)))
    names = (later_part_id(series, day, n) for n in range(1, len(taken) + 2))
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
    continued = {**diary.continued, occurrence.series: Split(new_key, day)}
    continued |= {new_key: diary.continued[occurrence.series]} if occurrence.series in diary.continued else {}
    own = diary.regulars.get(occurrence.series)
    regulars = {**diary.regulars, new_key: own} if own else diary.regulars
    diary = replace(diary.with_pages(pages), continued=continued, regulars=regulars)
    return replace(project, problem=problem, diary=diary), following
