"""Series become ordinary visits before any planner sees them.

An occurrence's id is its series' id, a space, and its date, or its period's first day and its number. A stored
visit with that id stands in its place, which is how one occurrence is changed, skipped or marked as done.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta

from core.model.problem import Problem
from core.model.rota import FIRST_ROTA_MONDAY
from core.model.visit import Link, Status, Visit
from core.model.words import in_order


def occurrences(problem: Problem, series: Visit, first: date, last: date) -> Iterator[Visit]:
    """None falls on a day on which the site is closed."""
    repeat, site = series.repeat, problem.site[series.site]
    if repeat is None or series.status is not Status.OPEN:
        return
    since = series.repeat_from or series.date or series.earliest_date
    until = min(series.repeat_until or date.max, series.latest_date or date.max)
    single = replace(series, repeat=None, repeat_from=None, repeat_until=None, series=series.id, due_date=None)
    single = replace(single, actual_start=None, actual_end=None, told_from=None, told_until=None)
    for begins, ends in repeat.periods(since or min(FIRST_ROTA_MONDAY, first - timedelta(31)), first, min(last, until)):
        days = [begins + timedelta(n) for n in range((ends - begins).days + 1)]
        days = [day for day in days if (since or day) <= day <= until and day not in site.closed_on]
        if days and not repeat.times:
            yield replace(single, id=f"{series.id} {begins}", date=begins, earliest_date=None, latest_date=None)
        for n in range(min(repeat.times, len(days))):
            yield replace(
                single, id=f"{series.id} {begins} #{n + 1}", date=None, earliest_date=days[0], latest_date=days[-1]
            )


def expanded(problem: Problem) -> Problem:
    """With each series' occurrences in the days planned, in place of the series."""
    if not any(visit.repeat for visit in problem.visits):
        return problem
    single = {visit.id: visit for visit in problem.visits if not visit.repeat}
    parts = {
        series.id: {
            visit.id.removeprefix(series.id): single.setdefault(visit.id, visit)
            for visit in occurrences(problem, series, problem.first_day, problem.days[-1])
        }
        for series in problem.visits
        if series.repeat
    }
    links = {pair.key: pair for link in problem.links for pair in _pairs(link, parts, single)}
    settings = replace(problem.settings, first_day=problem.first_day)
    return replace(problem, visits=in_order(single.values()), links=in_order(links.values()), settings=settings)


def _pairs(link: Link, parts: Mapping[str, Mapping[str, Visit]], single: Mapping[str, Visit]) -> Iterator[Link]:
    """A link between two series holds for each day's pair. A single visit goes with the occurrence of its date."""
    if link.first not in parts and link.second not in parts:
        yield link
        return
    firsts, seconds = (
        parts[end] if end in parts else {f" {single[end].date}": single[end]} for end in (link.first, link.second)
    )
    for suffix in firsts.keys() & seconds.keys():
        yield replace(link, first=firsts[suffix].id, second=seconds[suffix].id)


def keeping_distance(problem: Problem, visits: Iterable[Visit], fixed: Iterable[tuple[str, date, int]]) -> list[Visit]:
    """The visits, barred from the days near those on which others of their series are fixed, each with its distance."""
    taken = defaultdict(list)
    for series, day, apart in fixed:
        taken[series].append((day, apart))

    def barred(visit: Visit) -> Visit:
        apart = problem.days_apart.get(visit.id, 0)
        others = taken.get(visit.series, ())
        near = {when for when in problem.days for day, least in others if abs((when - day).days) < max(apart, least)}
        return replace(visit, not_on=tuple(sorted({*visit.not_on, *near}))) if near else visit

    return [barred(visit) if visit.series else visit for visit in visits]


def split_at(problem: Problem, series: Visit, day: date, following: Visit | None) -> Problem:
    """The series ends before that day, and `following` goes on from it as a new series, with the same links."""
    ended = replace(series, repeat_until=day - timedelta(1))
    if following is None:
        return problem.with_records([ended])
    name = f"{series.id.partition(' from ')[0]} from {day}"
    if name == series.id:
        return problem.with_records([replace(following, id=name)])
    links = [
        replace(
            link,
            first=name if link.first == series.id else link.first,
            second=name if link.second == series.id else link.second,
        )
        for link in problem.links_of.get(series.id, ())
    ]
    problem = problem.with_records([ended, replace(following, id=name, repeat_from=day)])
    return replace(problem, links=in_order([*problem.links, *links]))
