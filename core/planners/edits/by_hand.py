"""Put a visit where the scheduler says, whatever the rules say. The checker then names what breaks.

A changed day starts and ends where it did, and its other visits keep their times unless pushed.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

from core.model.clock import DAY
from core.model.planning.crew import extra_time
from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.model.planning.windows import start_windows
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.visit import Visit
from core.planners.steps import leg_step
from core.rules.attendance import attendances
from core.rules.breaks import must_hold_break
from core.rules.itinerary import itinerary_violations
from core.rules.visits import breaks_held, visit_violations
from core.rules.workday import end_places, rounds_in, with_nights, workdays
from core.travel.legs import Travel


class Stop(NamedTuple):
    visit: Visit
    seconds: int
    wish: int | None  # the start, as a moment. None: as early as its window allows


class _Break(NamedTuple):
    before: int  # the number of the stop
    is_on_arrival: bool  # or else before the way there


def without_visit(travel: Travel, plan: Plan, visit: str) -> Plan:
    return without_steps(travel, plan, plan.attendance.get(visit, ()))


def without_steps(travel: Travel, plan: Plan, gone: Sequence[tuple[str, Step]]) -> Plan:
    """The travel of each shift that had one of these steps is laid out anew. The plan may lack them already."""
    shifts = defaultdict(list)
    for name, step in gone:
        when = working_date(employee := travel.problem.employee[name], step.start)
        shifts[name, when, shift_at(employee, when, step.start).work_from].append(step)
    for (name, when, _), steps in shifts.items():
        visits = {step.visit for step in steps}
        for n, step in enumerate(steps):  # a shift may have several rounds, as a split day has that has lost its hours
            if not n or any(
                s.visit == step.visit and s.start.date() == step.start.date() for s in plan.itinerary[name].steps
            ):
                day = _Day(travel, plan, name, when, travel.problem.moment(step.start))
                plan = plan.with_itineraries([day.best([[stop for stop in day.stops if stop.visit.id not in visits]])])
    return plan


def with_visit(travel: Travel, plan: Plan, visit: Visit, team: list[str], when: date, start: int | None) -> Plan:
    """The first of the team sets the time, if none is given."""
    problem, people = travel.problem, [travel.problem.employee[name] for name in team]
    seconds = max(each.paced(visit.duration) for each in people) + extra_time(problem.settings, people, visit)
    seconds += max(each.break_length * must_hold_break(travel, each, visit, seconds, when) for each in people)
    for name in team:
        day, stop = (
            _Day(travel, plan, name, when, start or _first_start(travel, visit, when)),
            Stop(visit, seconds, start),
        )
        before = sum(start is not None and (other.wish or 0) + other.seconds // 2 < start for other in day.stops)
        positions = range(len(day.stops) + 1) if start is None else [before]
        itinerary = day.best([[*day.stops[:n], stop, *day.stops[n:]] for n in positions])
        plan = plan.with_itineraries([itinerary])
        start = next(problem.moment(step.start) for step in itinerary.steps if step.visit == visit.id)
    return plan


def _first_start(travel: Travel, visit: Visit, day: date) -> int:
    return (day - travel.problem.first_day).days * DAY + visit.start_window[0]


class _Day:
    def __init__(self, travel: Travel, plan: Plan, name: str, when: date, near: int) -> None:
        """Of a day with several shifts or rounds, the one that is nearest to the moment `near`."""
        problem, self.person = travel.problem, travel.problem.employee[name]
        self.travel, self.clocks, self.employee = (
            travel,
            travel.clocks,
            shift_at(self.person, when, problem.time_of(near)),
        )
        self.number, itinerary = (when - problem.first_day).days, plan.itinerary.get(name, Itinerary(name))
        days = workdays(self.person, itinerary)
        ends = zip(days, end_places(days), strict=True)
        places = {day.date: self.employee.finish if place == day.employee.finish else place for day, place in ends}
        last_night = next((place for day, place in reversed(places.items()) if day < when), self.employee.finish)
        is_home = last_night == self.employee.finish or not self.employee.start
        self.origin = self.employee.start if is_home else last_night
        self.destination = places.get(when, last_night) if self.employee.start else self.employee.finish
        steps = [step for step in itinerary.steps if step.kind is not StepKind.NIGHT]

        def is_in_shift(step: Step) -> bool:
            return (
                working_date(self.person, step.start) == when
                and shift_at(self.person, when, step.start) == self.employee
            )

        rounds = rounds_in(filter(is_in_shift, steps), self.employee.finish)
        number = sum(problem.moment(each[-1].end) <= near for each in rounds[:-1])
        self.free_from = self.number * DAY + self.employee.travel_hours[0]
        if number:
            self.origin, self.free_from = self.employee.finish, problem.moment(rounds[number - 1][-1].end)
        if number < len(rounds) - 1:
            self.destination = self.employee.finish
        self.is_first_round, own = not number, rounds[number]
        self.others = [step for step in steps if step not in own]
        self.stops = [Stop(problem.visit[s.visit], s.seconds, problem.moment(s.start)) for s in own if s.visit]

    def best(self, orders: list[list[Stop]]) -> Itinerary:
        """Of these orders, and the places for the break, that with the fewest violations and then the least travel."""
        options = ([*self._steps(stops, pause)] for stops in orders for pause in self._breaks(stops))
        itineraries = (sorted([*self.others, *steps], key=lambda step: step.start) for steps in options)
        return with_nights(self.person, min(itineraries, key=self._trouble))

    def _breaks(self, stops: list[Stop]) -> list[_Break | None]:
        if not (self.employee.break_length and stops):
            return [None]
        on_leaving = (_Break(n, False) for n in range(len(stops) + 1))
        return [*on_leaving, None, *(_Break(n, True) for n in range(len(stops)))]

    def _trouble(self, steps: list[Step]) -> tuple[int, int, int]:
        problem, itinerary = self.travel.problem, Itinerary(self.employee.name, tuple(steps))
        visits = attendances(problem, Plan(problem.first_day, len(problem.days), (itinerary,))).values()
        held = {day for present in visits for _, day in breaks_held(self.travel, present)}
        violations = [*itinerary_violations(self.travel, workdays(self.person, itinerary), held)]
        violations += [violation for present in visits for violation in visit_violations(self.travel, present)]
        starts = {step.visit: problem.moment(step.start) for step in steps if step.visit}
        pushed = sum(starts.get(stop.visit.id, stop.wish) != stop.wish for stop in self.stops)
        return len(violations), sum(step.seconds for step in steps if step.kind is StepKind.TRAVEL), pushed

    def _steps(self, stops: list[Stop], pause: _Break | None) -> Iterator[Step]:
        employee, midnight, moment = self.employee, self.number * DAY, self.travel.problem.moment
        if not stops and (self.origin, self.destination) == (employee.start, employee.finish):
            return
        wishes = [stop.wish for stop in stops if stop.wish is not None]
        place, free = self.origin, self.free_from
        for n, stop in enumerate([*stops, None]):
            site = stop.visit.site if stop else self.destination
            if pause == _Break(n, False):
                start = max(free, midnight + employee.break_window[0])
                free = start + employee.break_length
                if n:
                    yield Step(StepKind.BREAK, self._at(start, place), self._at(free, place))
            legs = leg_step(self.travel, employee, place, site, self._at(free, place))
            arrives = moment(legs[0].end) if legs else free
            if stop is None:
                yield from legs
                return
            if pause == _Break(n, True):
                opens, closes = (midnight + time for time in employee.break_window)
                ready = max(arrives, opens) + employee.break_length
                start = self._start(stop, ready, is_first=False)
                break_ends = max(ready, min(start, closes))
                break_starts = break_ends - employee.break_length
                yield from legs if n else self._arriving_later(legs, break_starts - arrives)
                yield Step(StepKind.BREAK, self._at(break_starts, site), self._at(break_ends, site))
            else:
                is_first = self.is_first_round and not n and bool(wishes) and pause != _Break(0, False)
                start = self._start(stop, arrives, is_first=is_first)
                yield from legs if n else self._arriving_later(legs, start - arrives)
            place, free = site, start + stop.seconds
            yield Step(StepKind.VISIT, self._at(start, site), self._at(free, site), stop.visit.id)

    def _arriving_later(self, legs: list[Step], seconds: int) -> Iterator[Step]:
        travel = self.travel
        for step in legs:
            if step.leaves:  # a departure does not wait
                yield step
                continue
            leg = None if step.is_flight else travel.overland(self.employee.transport, step.origin, step.destination)
            leaves, later = travel.problem.moment(step.start), seconds
            if leg:
                later = travel.last_departure(leg, leaves + step.seconds + seconds) - leaves
            yield replace(step, start=step.start + timedelta(seconds=later), end=step.end + timedelta(seconds=seconds))

    def _start(self, stop: Stop, arrives: int, *, is_first: bool) -> int:
        """A wish for the day's first visit is met even if that means leaving too early."""
        midnight, employee = self.number * DAY, self.employee
        if stop.wish is not None:
            return max(stop.wish, arrives - employee.travel_hours[0] * is_first)
        ready = max(arrives, midnight + employee.work_hours[0])
        windows = (w for w in start_windows(self.travel.problem, stop.visit) if w.day == self.number)
        starts = (max(ready, w.opens) for w in windows if ready <= min(w.last_start, w.closes - stop.seconds))
        first, last = stop.visit.start_window
        return next(starts, max(ready, midnight + first) if last < DAY else ready)

    def _at(self, moment: int, site: str) -> datetime:
        return self.clocks.when(moment, site, self.number)
