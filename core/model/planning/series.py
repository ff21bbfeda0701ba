"""Series become ordinary visits before any planner sees them.

In files, an occurrence's id is its series' id, a space, and its slot. A row with that id stands in its place.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache

from core.model.planning.problem import Problem
from core.model.wanted.keys import Slot
from core.model.wanted.rota import FIRST_ROTA_MONDAY
from core.model.wanted.visit import NO_DATES, NO_OUTCOME, NOT_TOLD, Link, Status, Visit
from core.model.words import in_order


def occurrences(problem: Problem, series: Visit, first: date, last: date) -> tuple[Visit, ...]:
    """Those that may be on one of these days. None falls on a day on which the site is closed."""
    return occurrences_but_on(series, problem.site[series.site].closed_on, first, last)


@lru_cache(8192)
def occurrences_but_on(series: Visit, closed_on: tuple[date, ...], first: date, last: date) -> tuple[Visit, ...]:
    repeat, found = series.repeat, list[Visit]()
    if repeat is None or series.status is not Status.OPEN:
        return ()
    since = series.series_start
    until = min(series.repeat_until or date.max, series.latest_date or date.max)
    single = series.but(repeat=None, repeat_from=None, repeat_until=None, series=series.id)
    single = single.but(**NO_DATES, **NO_OUTCOME, **NOT_TOLD)
    for begins, ends in repeat.periods(since or min(FIRST_ROTA_MONDAY, first - timedelta(31)), first, min(last, until)):
        days = [begins + timedelta(n) for n in range((ends - begins).days + 1)]
        days = [day for day in days if (since or day) <= day <= until and day not in closed_on]
        if days and not repeat.times:
            found.append(single.but(id=occurrence_id(series.id, Slot(begins)), slot=Slot(begins), date=begins))
        for slot in (Slot(begins, n + 1) for n in range(min(repeat.times, len(days)))):
            name = occurrence_id(series.id, slot)
            found.append(single.but(id=name, slot=slot, earliest_date=days[0], latest_date=days[-1]))
    return tuple(found)


def unused_dates(visit: Visit) -> list[str]:
    """The fields of a series that hold a date which none of its occurrences takes any notice of."""
    used = {"date": visit.series_start, "due_date": None, "earliest_date": visit.series_start}
    return [field for field, day in used.items() if visit.repeat and getattr(visit, field) not in (None, day)]


def occurrence_id(series: str, slot: Slot) -> str:
    return f"{series} {slot}"


def first_occurrences(problem: Problem, series: Visit, since: date, count: int) -> list[Visit]:
    """Within two years from that day."""
    found = occurrences(problem, series, since, since + timedelta(2 * 366))
    return [visit for visit in found if visit.dates[1] >= since][:count]


def expanded(problem: Problem) -> Problem:
    """With each series' occurrences in the days planned, in place of the series."""
    if not any(visit.repeat for visit in problem.visits):
        return problem
    single = {visit.id: visit for visit in problem.visits if not visit.repeat}
    parts = {
        series.id: {
            visit.slot: single.setdefault(visit.id, visit).id
            for visit in occurrences(problem, series, problem.first_day, problem.days[-1])
            if visit.slot
        }
        for series in problem.visits
        if series.repeat
    }
    settings = replace(problem.settings, first_day=problem.first_day)
    return replace(problem, visits=in_order(single.values()), links=paired_links(problem, parts), settings=settings)


def paired_links(problem: Problem, parts: Mapping[str, Mapping[Slot, str]]) -> tuple[Link, ...]:
    """A link between two series holds for each day's pair. A single visit goes with the occurrence of its date.

    `parts` has the ids of each series' occurrences.
    """

    def ends(name: str) -> Mapping[Slot, str]:
        visit = problem.visit[name]
        return parts.get(name, {}) if visit.repeat else {Slot(visit.date): name} if visit.date else {}

    links = {}
    for link in problem.links:
        if not (problem.visit[link.first].repeat or problem.visit[link.second].repeat):
            links[link.key] = link
            continue
        firsts, seconds = ends(link.first), ends(link.second)
        for pair in (replace(link, first=firsts[s], second=seconds[s]) for s in firsts.keys() & seconds.keys()):
            links[pair.key] = pair
    return in_order(links.values())


def keeping_distance(problem: Problem, visits: Iterable[Visit], fixed: Iterable[tuple[str, date, int]]) -> list[Visit]:
    """The visits, barred from the days near those on which others of their series are fixed, each with its distance."""
    taken = defaultdict(list)
    for series, day, apart in fixed:
        taken[series].append((day, apart))

    def barred(visit: Visit) -> Visit:
        apart = problem.days_apart.get(visit.id, 0)
        others = [(day, reach) for day, least in taken.get(visit.series, ()) if (reach := max(apart, least))]
        near = {when for day, reach in others for when in problem.days if abs((when - day).days) < reach}
        return replace(visit, not_on=tuple(sorted({*visit.not_on, *near}))) if near else visit

    return [barred(visit) if visit.series else visit for visit in visits]
