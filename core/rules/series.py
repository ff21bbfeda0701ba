"""Visits of one series: the days between them, their usual time, and the faces that a site sees."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations
from statistics import median_low

from core.model.planning.problem import Problem
from core.model.wanted.names import full_name_of
from core.model.words import counted
from core.rules.attendance import Attendance
from core.rules.violation import Violation


def _by_series(visits: Collection[Attendance]) -> dict[str, list[Attendance]]:
    found = defaultdict(list)
    for present in visits:
        if present.visit.series:
            found[present.visit.series].append(present)
    return found


def series_violations(problem: Problem, visits: Collection[Attendance]) -> Iterator[Violation]:
    for members in _by_series(visits).values():
        least = [problem.days_apart.get(present.visit.id, 0) for present in members]
        for (a, its), (b, others) in combinations(zip(members, least, strict=True), 2) if any(least) else ():
            apart = max(its, others)
            if abs((a.date - b.date).days) < apart:
                how = "on different days" if apart == 1 else f"{counted(apart, 'day')} apart"
                both = f"{full_name_of(a.visit)} and {full_name_of(b.visit)}"
                yield Violation("series", f"{both} must be {how}.", visit=b.visit.id)


def faces(visits: Collection[Attendance]) -> dict[str, set[str]]:
    """Who comes to each site."""
    found: dict[str, set[str]] = defaultdict(set)
    for present in visits:
        found[present.visit.site].update(employee.name for employee in present.team)
    return found


def further_people(problem: Problem, visits: Collection[Attendance]) -> int:
    """Each person at a site who was not there in the plan before. A site that is new has one for free."""
    known = defaultdict(set)
    for site, name in problem.known_faces:
        known[site].add(name)
    return sum(len(names - known[site]) - (not known[site]) for site, names in faces(visits).items())


def drifts(problem: Problem, visits: Collection[Attendance]) -> list[int]:
    """The seconds by which each occurrence is off its series' time in the plan before, or else off their median."""
    found, usual = list[int](), dict(problem.usual_starts)
    for series, members in _by_series(visits).items():
        starts = [present.start_time for present in members]
        middle = usual.get(series, median_low(starts))
        found += [abs(start - middle) for start in starts]
    return found
