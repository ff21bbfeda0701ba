"""Each site's clock, for plans with Time zones on."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone
from functools import cache, lru_cache
from zoneinfo import ZoneInfo

from core.model.planning.plan import Step
from core.model.planning.problem import Problem
from core.model.wanted.site import Point


class Clocks:
    """A working day keeps the offset that holds at its noon: clocks change at night."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.are_local = problem.settings.time_zones
        self._first_point = next((site.point for site in problem.sites if site.point), None)

    def zone(self, site: str) -> str:
        """A site without coordinates is on the clock of the first site that has them."""
        if not (self.are_local and self._first_point):
            return "UTC"
        point = self._problem.site[site].point if site in self._problem.site else None
        return zone_at(point or self._first_point)

    def when(self, moment: int, site: str, day: int) -> datetime:
        """A moment on a site's clock, during the working day with that number."""
        local = self._problem.first_midnight + timedelta(seconds=moment)
        if not self.are_local:
            return local
        offset = utc_offset(self.zone(site), self._problem.first_day + timedelta(day))
        return local.replace(tzinfo=timezone(timedelta(seconds=offset)))


def on_its_clocks(problem: Problem, steps: list[Step]) -> tuple[Step, ...]:
    """Steps that were planned before Time zones was switched keep the times that they show."""
    is_local = problem.settings.time_zones
    if all((step.start.tzinfo is not None) == is_local for step in steps):
        return tuple(steps)
    clocks, found, site = Clocks(problem), [], ""
    for step in steps:
        site = problem.visit[step.visit].site if step.visit in problem.visit else step.origin or site
        day = (step.start.date() - problem.first_day).days
        start, site = clocks.when(problem.moment(step.start), site, day), step.destination or site
        end = clocks.when(problem.moment(step.end), site, day)
        found.append(step if (step.start.tzinfo is not None) == is_local else replace(step, start=start, end=end))
    return tuple(found)


@cache
def utc_offset(zone: str, day: date) -> int:
    if zone == "UTC":
        return 0
    offset = datetime.combine(day, time(12), ZoneInfo(zone)).utcoffset()
    return int(offset.total_seconds()) if offset else 0


@lru_cache(maxsize=100_000)
def zone_at(point: Point) -> str:
    from tzfpy import get_tz  # loads the world's borders, so only when asked for

    return str(get_tz(point[1], point[0]) or "UTC")
