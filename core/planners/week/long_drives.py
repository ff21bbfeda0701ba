"""Trips to sites that are more than a day's drive from everyone who could go, with a night on the way.

The search moves only whole legs, so these trips are laid out before it, and it plans around them.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta

from core.model.clock import DAY, HOUR
from core.model.planning.eligibility import qualified
from core.model.planning.plan import Itinerary, Pin, Plan, Step, StepKind
from core.model.planning.windows import Shift, shifts, start_windows
from core.model.planning.working_day import working_date
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.rules.attendance import attendances
from core.rules.itinerary import itinerary_violations
from core.rules.visits import visit_violations
from core.rules.workday import with_nights, workdays
from core.travel.legs import Travel

_SHORTEST_PART = HOUR // 2
_PEOPLE_TRIED = 6


def with_long_drives(travel: Travel, plan: Plan | None, now: int) -> tuple[Plan, tuple[Pin, ...]] | None:
    """The plan with such trips on days that are not pinned, and the pins that hold them. None if none is needed."""
    problem = travel.problem
    if problem.settings.crews or not any(employee.max_nights and employee.start for employee in problem.employees):
        return None
    plan, trips = plan or Plan(problem.first_day, len(problem.days)), dict[str, list[tuple[int, list[Visit]]]]()
    for visit in sorted(problem.visits, key=lambda visit: visit.priority):
        present = plan.attendance.get(visit.id)
        is_fixed = present and (plan.is_pinned(visit.id) or problem.moment(present[0][1].start) < now)
        if visit.team_size == 1 and visit.id not in problem.links_of and not is_fixed:
            _add(travel, plan, trips, visit, now)
    steps = {name: _steps_of(travel, problem.employee[name], each, now) or [] for name, each in trips.items()}
    if not steps:
        return None
    pins = tuple(Pin("", name, day) for name in steps for day in _days(problem.employee[name], steps[name]))
    moved, itineraries = {step.visit for each in steps.values() for step in each if step.visit}, []
    for name, employee in problem.employee.items():
        before = plan.itinerary.get(name, Itinerary(name)).steps
        kept = [
            s for s in before if s.visit not in moved and Pin("", name, working_date(employee, s.start)) not in pins
        ]
        itineraries.append(with_nights(employee, sorted([*kept, *steps.get(name, ())], key=lambda step: step.start)))
    return replace(plan, itineraries=tuple(itineraries), pins=(*plan.pins, *pins)), pins


def _days(employee: Employee, steps: list[Step]) -> list[date]:
    return sorted({working_date(employee, step.start) for step in steps})


def _day_of_driving(employee: Employee) -> int:
    first, last = employee.travel_hours
    limits = last - first + employee.overtime, employee.max_time_per_day, employee.max_driving_per_day
    return min(limit for limit in limits if limit is not None)


def _add(travel: Travel, plan: Plan, trips: dict[str, list[tuple[int, list[Visit]]]], visit: Visit, now: int) -> None:
    """To the end of a trip that is laid out already, or else as the nearest employee's new trip."""
    problem, drivers = travel.problem, []
    for employee in qualified(problem, visit):
        leg = travel.leg(employee, employee.start, visit.site)
        if leg and (leg.flight or leg.seconds <= _day_of_driving(employee)):
            return
        drivers += [(leg.seconds, employee.name)] if leg and employee.max_nights else []
    names = [name for _, name in sorted(drivers)][:_PEOPLE_TRIED]
    joined = (
        (name, [*trips[name][:n], (day, [*visits, visit]), *trips[name][n + 1 :]])
        for name in names
        for n, (day, visits) in enumerate(trips.get(name, ()))
    )
    new = ((name, [*trips.get(name, ()), (day, [visit])]) for name in names for day in range(len(problem.days)))
    for name, option in (*joined, *new):
        employee = problem.employee[name]
        steps = _steps_of(travel, employee, option, now)
        if steps and not _is_taken(travel, plan, employee, steps, now) and _keeps_the_rules(travel, employee, steps):
            trips[name] = option
            return


def _is_taken(travel: Travel, plan: Plan, employee: Employee, steps: list[Step], now: int) -> bool:
    days, name = _days(employee, steps), employee.name
    before = [
        s
        for s in plan.itinerary.get(name, Itinerary(name)).steps
        if s.end.date() >= days[0] and s.start.date() <= days[-1]
    ]
    is_pinned = any(pin.employee == name and (pin.day is None or days[0] <= pin.day <= days[-1]) for pin in plan.pins)
    return is_pinned or any(travel.problem.moment(s.start) < now or Pin(s.visit) in plan.pins for s in before)


def _keeps_the_rules(travel: Travel, employee: Employee, steps: list[Step]) -> bool:
    problem, itinerary = travel.problem, Itinerary(employee.name, tuple(steps))
    visits = attendances(problem, Plan(problem.first_day, len(problem.days), (itinerary,))).values()
    broken = (violation for present in visits for violation in visit_violations(travel, present))
    return not any(itinerary_violations(travel, workdays(employee, itinerary), set())) and not any(broken)


def _steps_of(travel: Travel, employee: Employee, trips: list[tuple[int, list[Visit]]], now: int) -> list[Step] | None:
    steps = []
    for day, visits in trips:
        road = _Road(travel, employee, iter([s for s in shifts(travel.problem, employee) if s.day >= day]), now)
        try:
            road.next_day()
            for visit in visits:
                road.drive(visit.site)
                road.work(visit)
            road.drive(employee.finish)
        except StopIteration:  # the days have run out
            return None
        steps += road.steps
    return sorted(steps, key=lambda step: step.start)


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
            if share == left or (room >= _SHORTEST_PART and leg.seconds > _day_of_driving(self._employee)):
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
        length, windows = self._employee.paced(visit.duration), start_windows(self._travel.problem, visit)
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
