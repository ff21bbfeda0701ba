"""How the weeks went, and what can be learnt from them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from statistics import fmean, median

from core.model.clock import MINUTE
from core.model.diary.days_shown import DaysShown
from core.model.diary.project import Project
from core.model.diary.standing import Standing
from core.model.wanted.visit import Status, Visit

ON_TIME_WITHIN = 15 * MINUTE
_LEAST_EVIDENCE = 4  # visits to one site
_LEAST_CHANGE = 0.15  # of the planned length. Less is not worth an edit
_STEADY_SHARE = 0.75  # of the visits must be off in the same direction
_ROUNDED_TO = 5 * MINUTE
_LONGEST = 8 * 60 * MINUTE  # a longer visit takes days, so its actual times give no length
_LEARNT_FROM = 183  # of the latest days that have outcomes, so that old habits fade


def lateness(standing: Standing) -> float | None:
    """The seconds from the planned start to the actual one. They are negative if it was early."""
    start, planned = standing.actual_start, standing.planned
    return (start - planned[0]).total_seconds() if start and planned else None


def weeks_between(project: Project, first: date, last: date) -> Iterator[DaysShown]:
    """The office's weeks that have a plan on any of these days."""
    weeks = {tab.week for day, tab in project.diary.tabs.items() if tab.week and first <= day <= last}
    return (project.at(week, 7).shown for week in sorted(weeks))


def _timed_visits(project: Project) -> list[Visit]:
    diary = project.diary
    days = [day for day, tab in diary.tabs.items() if tab.has_outcomes][-_LEARNT_FROM:]
    visits = {key: visit for _, page in diary.pages(days) for key, visit in page.visits.items()}
    rows = (row for row in project.problem.visits if row.actual_duration)
    visits = {diary.key_of(row.id): row for row in rows} | visits
    return [visit for visit in visits.values() if visit.actual_duration and 0 < visit.duration <= _LONGEST]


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
    for visit in _timed_visits(project):
        actuals[visit.site, visit.duration].append(visit.actual_duration or 0)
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
    shares = [max(0.0, (v.actual_duration or 0) / v.duration - 1) for v in _timed_visits(project)]
    return 100 * fmean(shares) if len(shares) >= 10 else None
