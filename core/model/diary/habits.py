"""What the days before teach a planner: familiar faces, usual times, crews, and rounds to start from."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from statistics import median_low
from typing import Any, NamedTuple

from core.model.clock import DAY, days_from
from core.model.diary.catalogue import Catalogue
from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.problem import Problem
from core.model.wanted.keys import Attempt, Occurrence, VisitKey, row_key
from core.model.wanted.settings import Continuity
from core.model.wanted.visit import Status

_WEEK = timedelta(7)


class _Seen(NamedTuple):
    site: str
    series: str
    team: tuple[str, ...]
    step: Step


def _seen_on(catalogue: Catalogue, days: list[date]) -> Iterator[_Seen]:
    """In order of time."""
    for _, page in catalogue.diary.pages(days):
        for key, present in sorted(page.planned.attendance.items(), key=lambda item: item[1][0][1].start.time()):
            row = catalogue.row(row_key(key))
            visit = page.visits.get(key) or row
            if visit and visit.status in (Status.OPEN, Status.DONE) and not isinstance(key, Attempt):
                series = row.id if row and row.repeat else visit.series
                yield _Seen(visit.site, series, tuple(dict.fromkeys(name for name, _ in present)), present[0][1])


def habits(catalogue: Catalogue, first_day: date) -> dict[str, Any]:
    """The fields of a Problem that come from the last week that was planned before that day."""
    problem, diary = catalogue.problem, catalogue.diary
    earlier = [day for day in diary.planned_days if day < first_day]
    if not earlier:
        return {}
    seen = list(_seen_on(catalogue, days_from(earlier[-1] - timedelta(6), earlier[-1])))
    starts = defaultdict(list)
    for each in seen:
        if each.series:
            starts[each.series].append(problem.moment(each.step.start) % DAY)
    visitors = {}
    if problem.settings.continuity is Continuity.LAST_VISITOR:
        visitors = {site: team for site, (day, team) in diary.last_visitors.items() if day < first_day}
        ahead = [day for day in earlier if not diary.tab(day).has_passed]
        visitors |= {each.site: each.team for each in _seen_on(catalogue, ahead)}
    visitors |= {each.site: each.team for each in seen}
    return {
        "last_visitors": tuple((site, name) for site, team in sorted(visitors.items()) for name in sorted(team)),
        "known_faces": tuple(sorted({(each.site, name) for each in seen for name in each.team})),
        "usual_starts": tuple((series, median_low(times)) for series, times in sorted(starts.items())),
        "last_crews": _last_crews(problem, seen) if problem.settings.crews else (),
    }


def with_visitors_of(catalogue: Catalogue, days: list[date]) -> dict[str, tuple[date, tuple[str, ...]]]:
    """The diary's last visitors, after these days have passed."""
    found = dict(catalogue.diary.last_visitors)
    for day in days:
        for each in _seen_on(catalogue, [day]):
            if each.site not in found or found[each.site][0] <= day:
                found[each.site] = day, each.team
    return found


def _last_crews(problem: Problem, seen: list[_Seen]) -> tuple[tuple[str, ...], ...]:
    """The crews of the last visits, as far as nobody is in two of them."""
    crews: list[tuple[str, ...]] = []
    for each in reversed(seen):
        team = tuple(name for name in each.team if name in problem.employee)
        if team and not any(name in crew for crew in crews for name in team):
            crews.append(team)
    return tuple(crews)


def last_weeks_rounds(catalogue: Catalogue, week: Problem, ids: Mapping[VisitKey, str]) -> Plan | None:
    """The occurrences of seven days earlier, moved on a week. `ids` are those of the visits of `week`."""
    rounds = defaultdict(list)
    for _, page in catalogue.diary.pages(day - _WEEK for day in week.days):
        for key, present in page.planned.attendance.items():
            if isinstance(key, Occurrence):
                following = ids.get(key._replace(slot=key.slot._replace(day=key.slot.day + _WEEK)))
                for name, step in present if following else ():
                    rounds[name].append(
                        replace(step, start=step.start + _WEEK, end=step.end + _WEEK, visit=following or "")
                    )
    itineraries = (
        Itinerary(name, tuple(sorted(steps, key=lambda s: s.start))) for name, steps in sorted(rounds.items())
    )
    return Plan(week.first_day, len(week.days), tuple(itineraries)) if rounds else None
