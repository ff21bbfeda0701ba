"""Where each row of Visits stands, in whatever week: its state, who goes and when."""

from collections import Counter
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from core.model.diary.page import Page
from core.model.diary.project import Project
from core.model.diary.standing import Standing, State
from core.model.planning.series import occurrences
from core.model.wanted.keys import Occurrence
from core.model.wanted.visit import Status, Visit

_DAYS_LOOKED_AHEAD = 7, 62, 732  # each only if the one before has no visit of a series


@dataclass(frozen=True, slots=True)
class Outlook:
    """Of a series, it tells of the next visit."""

    state: State | None  # None: a series that has no visit left
    team: tuple[str, ...] = ()
    day: date | None = None
    start: datetime | None = None
    later_team: tuple[str, ...] = ()  # who else is planned for a series
    left_out: int = 0  # the visits of a planned series that found no place on the days ahead


class Outlooks:
    """Each is worked out when it is first asked for, since that may read a page."""

    def __init__(self, project: Project, now: datetime) -> None:
        self._project, self._diary, self._now = project, project.diary, now
        self._known: dict[str, Outlook] = {}

    def of(self, row: Visit) -> Outlook:
        if row.id not in self._known:
            self._known[row.id] = self._of_a_series(row) if row.repeat else self._of_one(row)
        return self._known[row.id]

    def _of_one(self, row: Visit) -> Outlook:
        key = self._diary.key_of(row.id)
        if row.status is Status.CANCELLED:
            return Outlook(State.CANCELLED)
        standing = Standing(key, row, tuple(self._diary.days_of(key)), tuple(self._diary.attendance(key)))
        if standing.state is State.UNPLANNED:
            return Outlook(State.UNPLANNED)
        start = standing.times[0].replace(tzinfo=None) if standing.times else None
        return Outlook(standing.state, tuple(standing.team), start.date() if start else standing.day, start)

    def _of_a_series(self, series: Visit) -> Outlook:
        if series.status is not Status.OPEN:
            return Outlook(State(series.status.value))
        if planned := self._planned_ahead.get(key := self._diary.key_of(series.id)):
            start, team = min(planned)
            others = dict.fromkeys(name for _, names in sorted(planned) for name in names if name not in team)
            return Outlook(State.PLANNED, team, start.date(), start, tuple(others), self._left_out[key])
        day = self._next_day(series)
        return Outlook(State.UNPLANNED, day=day) if day else Outlook(None)

    @cached_property
    def _pages_ahead(self) -> dict[date, Page]:
        return dict(self._diary.pages(day for day in self._diary.planned_days if not self._diary.tab(day).has_passed))

    @cached_property
    def _left_out(self) -> Counter[str]:
        """By series, its open visits that have no place, and whose last day is one of the planned days ahead."""
        days = list(self._pages_ahead)
        wanted = self._project.catalogue.between(days[0], days[-1]) if days else ()
        return Counter(
            key.series
            for key, visit in wanted
            if isinstance(key, Occurrence) and visit.status is Status.OPEN
            if visit.dates[1] in self._pages_ahead and not self._diary.days_of(key)
        )

    @cached_property
    def _planned_ahead(self) -> dict[str, list[tuple[datetime, tuple[str, ...]]]]:
        """By series, the start and the team of each of its visits that is planned and still to be made."""
        found: dict[str, list[tuple[datetime, tuple[str, ...]]]] = {}
        for day, page in self._pages_ahead.items():
            for key, present in page.planned.attendance.items():
                step = present[0][1]
                is_over = key in page.visits or (day == self._now.date() and step.end.replace(tzinfo=None) <= self._now)
                if isinstance(key, Occurrence) and not is_over:
                    team = tuple(dict.fromkeys(name for name, _ in present))
                    found.setdefault(key.series, []).append((step.start.replace(tzinfo=None), team))
        return found

    def _next_day(self, series: Visit) -> date | None:
        """The first on which one of its visits may still be made."""
        today, key = self._now.date(), self._diary.key_of(series.id)
        since = max(today, series.series_start or today)
        for days in _DAYS_LOOKED_AHEAD:
            for usual in occurrences(self._project.problem, series, since, since + timedelta(days)):
                visit = usual.slot and self._project.catalogue.visit(Occurrence(key, usual.slot))
                if visit and visit.status is Status.OPEN and visit.dates[1] >= today:
                    return max(today, visit.dates[0])
        return None
