"""Lay out a trip that takes more than a day's drive. The search moves only whole legs, and cannot do that."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from core.model.clock import DAY, HOUR
from core.model.planning.plan import Step, StepKind
from core.model.planning.spacing import gap_at, windows_clear_of
from core.model.planning.windows import Shift, shifts, start_windows
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.travel.legs import Travel

_SHORTEST_PART = HOUR // 2


def day_of_driving(employee: Employee) -> int:
    first, last = employee.travel_hours
    limits = last - first + employee.overtime, employee.max_time_per_day, employee.max_driving_per_day
    return min(limit for limit in limits if limit is not None)


def round_trip(travel: Travel, employee: Employee, day: int, visits: Iterable[Visit], now: int) -> list[Step]:
    """From that day on. Empty if the days run out."""
    road = _Road(travel, employee, iter([s for s in shifts(travel.problem, employee) if s.day >= day]), now)
    try:
        road.next_day()
        for visit in visits:
            road.drive(visit.site)
            road.work(visit)
        road.drive(employee.finish)
    except StopIteration:
        return []
    return road.steps


class _Road:
    """Lays steps one after another, each as early as it can be, and goes on to the next day when one is full."""

    def __init__(self, travel: Travel, employee: Employee, days: Iterator[Shift], now: int) -> None:
        self._travel, self._employee, self._days = travel, employee, days
        self._place, self._free = employee.start, now - employee.min_rest
        self.steps: list[Step] = []

    def next_day(self) -> None:
        self._shift = next(self._days)
        employee = self._shift.employee
        self._free = max(self._shift.travel[0], self._free + employee.min_rest)
        self._until = min(self._shift.travel[1], self._free + (employee.max_time_per_day or DAY))
        self._wheel, self._break = employee.max_driving_per_day or DAY, employee.break_length

    def drive(self, site: str) -> None:
        travel, origin, left = self._travel, self._place, 1.0
        leg = travel.overland(self._employee.transport, origin, site)
        if leg is None:
            raise StopIteration
        while left and origin != site:
            if any(step.visit and step.end > self._at(self._shift.travel[0]) for step in self.steps):
                self._rest()
            slowest = max((factor for _, _, factor in travel.traffic.spans), default=1.0)
            gain = HOUR * 3 * travel.clocks.are_local * (travel.clocks.zone(origin) != travel.clocks.zone(site))
            room = min((self._until - self._free - gain) / slowest, self._wheel)
            share = left if int(leg.seconds * left) <= room else room // 60 * 60 / leg.seconds
            if share == left or (room >= _SHORTEST_PART and leg.seconds > day_of_driving(self._employee)):
                part, start = travel.leaving(leg.part(share), self._free), self._at(self._free)
                left -= share
                self._place = origin if left else site
                end = start + timedelta(seconds=part.seconds)
                end = end.astimezone(self._at(0).tzinfo) if end.tzinfo else end
                self.steps.append(
                    Step(StepKind.TRAVEL, start, end, "", origin, site, leg.mode, share=share, goes_on=left > 0)
                )
                self._free, self._wheel = travel.problem.moment(end), self._wheel - part.at_the_wheel
            if left:
                self.next_day()

    def work(self, visit: Visit) -> None:
        problem = self._travel.problem
        length, windows = self._employee.paced(visit.duration), start_windows(problem, visit)
        if visit.told_from and visit.told_until:
            first, last = problem.moment(visit.told_from), problem.moment(visit.told_until)
            windows = [w._replace(opens=max(w.opens, first), last_start=min(w.last_start, last)) for w in windows]
        if gap := gap_at(problem, visit.site):
            there = (step for step in self.steps if step.visit and problem.visit[step.visit].site == visit.site)
            windows = windows_clear_of(windows, ((problem.moment(s.start), problem.moment(s.end)) for s in there), gap)
        while True:
            if self._break and self._free + length > self._break_window[1] - self._break:
                self._rest()
            ready, until = max(self._free, self._shift.work[0]), min(self._until, self._last_end(visit))
            starts = (
                max(ready, w.opens)
                for w in windows
                if max(ready, w.opens) <= min(w.last_start, min(w.closes, until) - length)
            )
            if self._shift.employee.max_visits_per_day != 0 and (start := next(starts, None)) is not None:
                self.steps.append(Step(StepKind.VISIT, self._at(start), self._at(start + length), visit.id))
                self._free = start + length
                return
            self.next_day()

    def _last_end(self, visit: Visit) -> int:
        """Such a trip plans no overtime."""
        shift = self._shift
        return shift.latest_end(visit) if shift.employee.is_evening(visit) else shift.work[1]

    @property
    def _break_window(self) -> list[int]:
        return [self._shift.day * DAY + time for time in self._shift.employee.break_window]

    def _rest(self) -> None:
        if self._break:
            start = max(self._free, self._break_window[0])
            self.steps.append(Step(StepKind.BREAK, self._at(start), self._at(start + self._break)))
            self._free, self._break = start + self._break, 0

    def _at(self, moment: int) -> datetime:
        return self._travel.clocks.when(moment, self._place, self._shift.day)
