"""The links of the days shown, also those that lead to other days."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from core.model.diary.catalogue import Catalogue
from core.model.planning.plan import Step
from core.model.planning.series import paired_links
from core.model.wanted.keys import Occurrence, Slot, VisitKey
from core.model.wanted.visit import Link, LinkKind, Status, Visit

_DAY = timedelta(1)


def links_among(
    catalogue: Catalogue, ids: Mapping[VisitKey, str], visits: dict[str, Visit], days: Sequence[date]
) -> tuple[Link, ...]:
    """The links among these visits. Those that lead to other days change the visits, or add the one waited for."""
    whole, diary, parts = catalogue.problem, catalogue.diary, defaultdict[str, dict[Slot, str]](dict)
    if not whole.links:
        return ()
    for key, name in ids.items():
        if isinstance(key, Occurrence):
            parts[diary.id_of(key.series)][key.slot] = name
    for row in (visit for visit in visits.values() if visit.id in whole.visit):
        if stood_in_for := catalogue.occurrence_named(row.id):
            parts[diary.id_of(stood_in_for.series)][stood_in_for.slot] = row.id
    links = [link for link in paired_links(whole, parts) if not _is_overtaken(catalogue, link)]
    links_of = defaultdict(list)
    for link in links:
        links_of[link.first].append(link)
        links_of[link.second].append(link)
    keys = {name: key for key, name in ids.items()}
    waiting = [name for name, visit in visits.items() if visit.status is Status.OPEN]
    for name in waiting:
        for link in links_of[name]:
            other = link.first if link.second == name else link.second
            if other in visits or other not in whole.visit:
                continue
            if present := diary.attendance(diary.key_of(other)):
                own = diary.attendance(keys[name]) if name in keys else []
                visits[name] = _linked_to(visits[name], link, present, own[0][1].start.date() if own else None, days)
            elif (link.second == name or link.is_mutual) and whole.visit[other].status is Status.OPEN:
                visits[other] = whole.visit[other]  # it cannot be planned now, and so neither can this
                waiting.append(other)
    in_play = {name for name, visit in visits.items() if visit.status in (Status.OPEN, Status.DONE)}
    return tuple(link for link in links if link.first in in_play and link.second in in_play)


def _is_overtaken(catalogue: Catalogue, link: Link) -> bool:
    """Whether the first visit was booked again, and the second has gone ahead. The link would leave it no day."""
    diary = catalogue.diary
    first, second = diary.key_of(link.first), diary.key_of(link.second)
    if first not in diary.attempts or not (days := diary.days_of(second)):
        return False
    was, present = diary.page(days[0]).visits.get(second), diary.attendance(second)
    if not (was and present and was.status in (Status.OPEN, Status.DONE)):
        return False
    begun = present[0][1].start.replace(tzinfo=None)
    return all(step.start.replace(tzinfo=None) > begun for _, step in diary.attendance(first))


def _linked_to(
    visit: Visit, link: Link, other: list[tuple[str, Step]], planned_for: date | None, days: Sequence[date]
) -> Visit:
    """A link to a visit on other days becomes dates: the whole days that lie within its gaps, and the one it has."""
    if link.is_mutual:
        return visit
    first, last = visit.dates
    least, most = timedelta(seconds=link.min_gap), None if link.max_gap is None else timedelta(seconds=link.max_gap)
    start, end = min(step.start for _, step in other), max(step.end for _, step in other)
    if link.second == visit.id:
        since = start if link.kind is LinkKind.AFTER_START else end
        first = max(first, (since + least).date() + _DAY)
        last = last if most is None else min(last, (since + most).date() - _DAY)
    else:
        last = min(last, (start - least).date() - _DAY)
        first = first if most is None else max(first, (start - most).date() + _DAY)
    # No day is left, and none may be given that its own dates forbid.
    if first > last and (last >= days[0] or planned_for):
        return replace(visit, not_on=tuple(day for day in days if day != planned_for))
    first = min(first, last)  # where no day is left, a day in the past has the visit listed as overdue
    if planned_for and visit.allows(planned_for):
        first, last = min(first, planned_for), max(last, planned_for)
    is_bound = link.same_employee and not planned_for
    return replace(
        visit,
        date=None,
        earliest_date=None if first == date.min else first,
        latest_date=None if last == date.max else last,
        employees=visit.employees or ((other[0][0],) if is_bound else ()),
    )
