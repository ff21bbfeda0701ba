"""The visits of a series' new rhythm that would be too many, after those that the old one has already made."""

from datetime import date, timedelta

from core.model.clock import days_from
from core.model.diary.project import Project
from core.model.planning.series import occurrences
from core.model.wanted.keys import Occurrence
from core.model.wanted.repeat import Period, Repeat
from core.model.wanted.visit import Status, Visit

Spare = dict[Occurrence, Visit]


def spare_visits(project: Project, key: str, was: Visit, series: Visit, today: date) -> Spare:
    old, new = was.repeat, series.repeat
    if old and new and not new.times and new.period is not Period.DAY and old.frequency == new.frequency:
        return _on_moved_days(project, key, series, (old, new), today)
    return _for_today(project, key, series, today)


def _on_moved_days(project: Project, key: str, series: Visit, rhythms: tuple[Repeat, Repeat], today: date) -> Spare:
    """Where the visits only move to other days, the week or month of the change has no more of them than usual.

    The first ones on the new days go, as they are nearest to those that were made.
    """
    (old, new), since = rhythms, max(today, series.repeat_from or today)
    first, last = new.week_or_month(since)
    over = _over(project, key, first, today)
    earlier = (_open(project, part, max(first, today), since - timedelta(1)) for part in _earlier_parts(project, key))
    ahead = {each: visit for each, visit in _open(project, key, since, last).items() if each not in over}
    in_all = sum(over.values()) + sum(each not in over for visits in earlier for each in visits) + len(ahead)
    new_days_first = sorted(ahead, key=lambda each: not old.nth and each.slot.day.weekday() in old.weekdays)
    return {each: ahead[each] for each in new_days_first[: max(0, in_all - new.frequency[0])]}


def _for_today(project: Project, key: str, series: Visit, today: date) -> Spare:
    """Of the open visits that may be today, one for each that is over and that the series no longer gives."""
    own = [Occurrence(key, each.slot) for each in occurrences(project.problem, series, today, today) if each.slot]
    if not own:
        return {}
    first = own[0].slot
    over = {
        e: was_made for e, was_made in _over(project, key, first.day, today).items() if e.slot.number or first.number
    }
    cancelled = sum(visit.status is Status.CANCELLED for visit in filter(None, map(project.catalogue.visit, own)))
    count = max(0, sum(was_made for each, was_made in over.items() if each not in own) - cancelled)
    ahead = {each: visit for each, visit in _open(project, key, today, today).items() if each not in over}
    last_first = sorted(ahead, key=lambda each: project.diary.days_of(each) or [date.max], reverse=True)
    return {each: ahead[each] for each in last_first[:count]}


def _earlier_parts(project: Project, key: str) -> list[str]:
    return [earlier for earlier in project.diary.continued if key in project.catalogue.later_parts(earlier)]


def _over(project: Project, key: str, first: date, last: date) -> dict[Occurrence, bool]:
    """The series' visits that these days keep, and whether each was made."""
    parts = {key, *_earlier_parts(project, key)}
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
