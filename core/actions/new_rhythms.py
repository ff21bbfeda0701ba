"""The week or month in which a series changes its rhythm has visits of both the old one and the new."""

from collections.abc import Iterator
from datetime import date

from core.model.clock import day_text, days_from
from core.model.diary.project import Project
from core.model.planning.series import occurrences
from core.model.wanted.keys import Occurrence
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.repeat import Period
from core.model.wanted.visit import Status, Visit
from core.model.words import counted


def on_moved_days(before: Project, after: Project, key: str, today: date) -> Iterator[str]:
    """Only the office knows whether a visit more or less matters, so nothing is cancelled or added."""
    was, series = before.catalogue.row(key), after.catalogue.row(key)
    old, new = was and was.repeat, series and series.repeat
    if not (series and old and new) or old == new or old.frequency != new.frequency or new.period is Period.DAY:
        return
    first, last = new.week_or_month(max(today, series.repeat_from or today))
    had, has = (_visits_for(project, key, first, last, today) for project in (before, after))
    if len(had) != len(has):
        has_more = len(has) > len(had)
        remedy = f"Cancel any that is not wanted: {names_listed(has)}." if has_more else "Add one if it is needed."
        yield (
            f"With its new days, {full_name_of(series)} has {counted(len(has), 'visit')} instead of {len(had)} "
            f"in the {new.period} from {day_text(first)}. {remedy}"
        )


def _visits_for(project: Project, key: str, first: date, last: date, today: date) -> list[Visit]:
    """Those that were made or are still to come, in all parts of the series."""
    over = _over(project, key, first, last)
    made = [each for each, was_made in over.items() if was_made and first <= each.slot.day <= last]
    parts = (_open(project, part, max(first, today), last) for part in _parts(project, key))
    found = {each: visit for visits in parts for each, visit in visits.items() if each not in over}
    for _, page in project.diary.pages(days_from(first, last)):
        found |= {each: page.visits[each] for each in made if each in page.visits}
    return [found[each] for each in sorted(found, key=lambda each: each.slot)]


def spare_visits(project: Project, key: str, series: Visit, today: date) -> dict[Occurrence, Visit]:
    """Of the open visits that may be today, one for each that is over and that the series no longer gives."""
    own = [Occurrence(key, each.slot) for each in occurrences(project.problem, series, today, today) if each.slot]
    if not own:
        return {}
    first = own[0].slot
    kept, later = _over(project, key, first.day, today), project.catalogue.later_parts(key)
    over = {e: made for e, made in kept.items() if e.series not in later and (e.slot.number or first.number)}
    cancelled = sum(visit.status is Status.CANCELLED for visit in filter(None, map(project.catalogue.visit, own)))
    count = max(0, sum(was_made for each, was_made in over.items() if each not in own) - cancelled)
    ahead = {each: visit for each, visit in _open(project, key, today, today).items() if each not in over}
    last_first = sorted(ahead, key=lambda each: project.diary.days_of(each) or [date.max], reverse=True)
    return {each: ahead[each] for each in last_first[:count]}


def _parts(project: Project, key: str) -> list[str]:
    """The keys of all the rows into which the series has been split."""
    earlier = (other for other in project.diary.continued if key in project.catalogue.later_parts(other))
    return [*earlier, key, *project.catalogue.later_parts(key)]


def _over(project: Project, key: str, first: date, last: date) -> dict[Occurrence, bool]:
    """The series' visits that these days keep, and whether each was made."""
    parts = _parts(project, key)
    return {
        each: visit.status is Status.DONE or (visit.status is Status.OPEN and each in page.planned.attendance)
        for _, page in project.diary.pages(days_from(first, last))
        for each, visit in page.visits.items()
        if isinstance(each, Occurrence) and each.series in parts
    }


def _open(project: Project, key: str, first: date, last: date) -> dict[Occurrence, Visit]:
    series = project.catalogue.row(key)
    found = occurrences(project.problem, series, first, last) if series and first <= last else ()
    visits = {each: project.catalogue.visit(each) for each in (Occurrence(key, v.slot) for v in found if v.slot)}
    return {each: visit for each, visit in visits.items() if visit and visit.status is Status.OPEN}
