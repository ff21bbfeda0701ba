"""How the weeks went: each planned visit with its outcome, and what can be learnt from them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from statistics import fmean, median

from core.model.clock import DAY, MINUTE
from core.model.plan import Step
from core.model.project import Project
from core.model.visit import Status, Visit

ON_TIME_WITHIN = 15 * MINUTE
_LEAST_EVIDENCE, _LEAST_CHANGE, _STEADY_SHARE, _ROUNDED_TO = 4, 0.15, 0.75, 5 * MINUTE


def lateness(visit: Visit, planned: datetime) -> int | None:
    """Of the actual start, against the planned one. It is negative if early."""
    if visit.actual_start is None:
        return None
    return (visit.actual_start - planned.hour * 3600 - planned.minute * 60 + DAY // 2) % DAY - DAY // 2


def steps_between(project: Project, first: date, last: date) -> Iterator[tuple[date, str, Step]]:
    """With the first day of its plan, and its employee."""
    for first_day, plan in sorted(project.plans.items()):
        for itinerary in plan.itineraries if first_day <= last else ():
            yield from ((first_day, itinerary.employee, s) for s in itinerary.steps if first <= s.start.date() <= last)


@dataclass(frozen=True, slots=True)
class Suggestion:
    site: str
    planned: int
    suggested: int
    actuals: tuple[int, ...]

    def applied(self, project: Project) -> Project:
        """To the site's open visits and series of that length, and to the site's own Duration."""
        problem, site = project.problem, project.problem.site[self.site]
        alike = (v for v in problem.visits if (v.site, v.duration, v.status) == (self.site, self.planned, Status.OPEN))
        sites = [replace(site, duration=self.suggested)] if site.duration == self.planned else []
        return replace(
            project, problem=problem.with_records([*sites, *(replace(v, duration=self.suggested) for v in alike)])
        )


def suggestions(project: Project) -> list[Suggestion]:
    """Where at least four visits took steadily longer or shorter, and something of that length is still to come."""
    actuals, problem = defaultdict(list), project.problem
    for visit in problem.visits:
        if visit.actual_duration and visit.duration:
            actuals[visit.site, visit.duration].append(visit.actual_duration)
    to_come = {(v.site, v.duration) for v in problem.visits if v.status is Status.OPEN}
    to_come |= {(site.name, site.duration) for site in problem.sites if site.duration}
    found = []
    for (site, planned), seconds in sorted(actuals.items()):
        usual = max(1, round(median(seconds) / _ROUNDED_TO)) * _ROUNDED_TO
        is_steady = sum((each - planned) * (usual - planned) > 0 for each in seconds) >= _STEADY_SHARE * len(seconds)
        if (
            len(seconds) >= _LEAST_EVIDENCE
            and is_steady
            and abs(usual / planned - 1) >= _LEAST_CHANGE
            and (site, planned) in to_come
        ):
            found.append(Suggestion(site, planned, usual, tuple(sorted(seconds))))
    return found


def own_overrun(project: Project) -> float | None:
    """The mean overrun of the office's own visits, in per cent, once there are ten."""
    shares = [
        max(0.0, v.actual_duration / v.duration - 1) for v in project.problem.visits if v.actual_duration and v.duration
    ]
    return 100 * fmean(shares) if len(shares) >= 10 else None
