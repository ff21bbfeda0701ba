"""What customers were told of the days shown, beyond what the visits that are to be planned there say themselves."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from core.model.diary.days_shown import DaysShown
from core.model.diary.standing import Standing
from core.model.planning.plan import Plan
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import Status, Visit

_LONGEST_PERIOD = timedelta(62)  # an occurrence is seldom told for a day that is further from its slot


@dataclass(frozen=True, slots=True)
class Promises:
    published: Plan | None = None  # its teams stand in where a visit was told without names
    gone: tuple[Standing, ...] = ()  # told, and since cancelled, deleted or given other days


def promises_in(shown: DaysShown) -> Promises:
    return Promises(shown.published, (*_no_longer_here(shown), *_withdrawn(shown), *_without_a_day(shown)))


def with_published_teams_noted(shown: DaysShown) -> dict[VisitKey, Visit]:
    """The visits that were told without names and have other people now, each with those of the published plan.

    Publishing again would otherwise forget whom their customers expect.
    """
    found = {}
    for page in shown.pages.values():
        for key, present in page.published.attendance.items() if page.published and not page.has_passed else ():
            visit, team = shown.catalogue.visit(key), tuple(dict.fromkeys(name for name, _ in present))
            is_nameless = visit and visit.told_from and not visit.told_employees and key not in page.visits
            if visit and is_nameless and set(team) != {name for name, _ in shown.diary.attendance(key)}:
                found[key] = visit.but(told_employees=team)
    return found


def _no_longer_here(shown: DaysShown) -> Iterator[Standing]:
    catalogue, diary = shown.catalogue, shown.diary
    near = (tab for day, tab in diary.tabs.items() if day >= shown.days[0] - _LONGEST_PERIOD)
    keys: list[VisitKey] = [
        *shown.standings,
        *(diary.key_of(row.id) for row in catalogue.problem.visits if row.told_from),
        *(key for tab in near for key, _, _ in tab.moved),
        *(key for page in shown.pages.values() if page.published for key in page.published.attendance),
    ]
    for key in dict.fromkeys(keys):
        visit = None if key in shown.ids else catalogue.visit(key)
        if visit and visit.told_from and (key in shown.standings or visit.told_from.date() in shown.days):
            yield from _unless_over(shown, key, visit)


def _withdrawn(shown: DaysShown) -> Iterator[Standing]:
    """A visit that is wanted again still owes its customer what they were told, until they are told anew."""
    catalogue = shown.catalogue
    for page in shown.pages.values():
        for key, told in page.withdrawn.items():
            now = key if catalogue.visit(key) else catalogue.key_named(told.id)
            if not (now and (visit := catalogue.visit(now))):
                yield Standing(key, told.but(status=Status.CANCELLED))
            elif not visit.told_from:
                yield from _unless_over(shown, now, visit.but(**told.promise))


def _without_a_day(shown: DaysShown) -> Iterator[Standing]:
    """The problem gives a visit an earlier date where a link leaves it no day. It still belongs to these days."""
    for key, name in shown.ids.items() if shown.catalogue.problem.links else ():
        each = shown.standings[key]
        if each.visit.told_from and not each.present and shown.problem.visit[name].dates[1] < each.visit.dates[0]:
            yield each


def _unless_over(shown: DaysShown, key: VisitKey, visit: Visit) -> Iterator[Standing]:
    present, days = shown.diary.attendance(key), shown.diary.days_of(key)
    if not (present and shown.diary.tab(days[0]).has_passed):
        yield Standing(key, visit, present=tuple(present))
