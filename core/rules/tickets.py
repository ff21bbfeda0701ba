"""A plan and the tickets that were bought for it: those that fit take their places, and the others say why not."""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, time, timedelta
from itertools import pairwise

from core.model.clock import MINUTE, day_text, length_text
from core.model.planning.plan import Itinerary, Pin, Plan, Step, StepKind
from core.model.planning.working_day import working_date
from core.model.wanted.employee import Employee
from core.model.wanted.journeys import Journey
from core.model.words import listed
from core.rules.leeway import Leeway
from core.rules.trips import leg_of
from core.rules.violation import Violation
from core.rules.workday import with_nights, workdays
from core.travel.departures import rides_for, seconds_by_road, step_on
from core.travel.legs import Travel
from core.travel.timetable import Ride


@dataclass(frozen=True, slots=True)
class Miss:
    """A booked journey that is meant for a step of the plan, and does not fit it."""

    journey: Journey
    planned: Step
    booked: Step  # the same leg, from door to door on these tickets
    too_early: int  # seconds
    too_late: int
    obstacle: Violation
    faults: tuple[Violation, ...]  # all that would break if it were flown with no visit moved

    @property
    def message(self) -> str:
        journey, misfit, fitting = self.journey, [], []
        if self.too_early:
            misfit.append(f"leaves {length_text(self.too_early)} too early")
            fitting.append(f"leaves after {self._told(journey.leaves + timedelta(seconds=self.too_early))}")
        if self.too_late:
            misfit.append(f"lands {length_text(self.too_late)} too late")
            fitting.append(f"lands by {self._told(journey.arrives - timedelta(seconds=self.too_late))}")
        mend = (
            f"One that {listed(fitting)} would fit." + " Or it can be flown as an exception." * self.may_be_an_exception
        )
        cause = self.obstacle.message
        if self.is_on_another_day and self.faults:
            cause += " If it were flown as booked: " + " ".join(fault.message for fault in self.faults)
        return f"{described(journey)} {listed(misfit)}. {cause} {mend}"

    @property
    def may_be_an_exception(self) -> bool:
        """Whether only a limit of the employee's is in the way, or the day that was planned, and no visit."""
        return (bool(self.faults) or self.is_on_another_day) and all(fault.rule != "order" for fault in self.faults)

    @property
    def is_on_another_day(self) -> bool:
        return self.obstacle.rule == "day"

    def _told(self, when: datetime) -> str:
        return f"{when:%H:%M}" + ("" if when.date() == self.journey.leaves.date() else f" on {day_text(when.date())}")


def described(journey: Journey) -> str:
    """Such as "Ann's flight UA 12 from DFW to PHX on Tuesday 5 January"."""
    what = " ".join((journey.tickets[0].kind, " + ".join(t.number for t in journey.tickets if t.number))).strip()
    return f"{journey.employee}'s {what} from {' to '.join(journey.route)} on {day_text(journey.leaves.date())}"


def on_its_tickets(travel: Travel, plan: Plan) -> Plan:
    """With the real times of each ticket that fits, and without those of one that is gone. No visit moves."""
    flying = (each for each in plan.itineraries if any(step.is_flight for step in each.steps))
    changed = [new for each in flying if (new := _on_tickets(travel, each)) != each]
    return plan.with_itineraries(changed) if changed else plan


def misses(travel: Travel, plan: Plan) -> list[Miss]:
    """Of a plan that is on its tickets already."""
    names = dict.fromkeys(journey.employee for journey in travel.own_rides.booked)
    return [miss for name in names if name in plan.itinerary for miss in _misses(travel, plan.itinerary[name])]


def as_an_exception(travel: Travel, plan: Plan, miss: Miss) -> Plan:
    """The ticket is flown although it breaks a rule. Its day is pinned, so that planning leaves it so."""
    employee = travel.problem.employee[miss.journey.employee]
    if miss.planned not in plan.itinerary[employee.name].steps:
        return plan  # another ticket has taken that flight's place
    pin = Pin("", employee.name, working_date(employee, miss.booked.start))
    waking = tuple(step for step in plan.itinerary[employee.name].steps if step.kind is not StepKind.NIGHT)
    moved = with_steps(employee, Itinerary(employee.name, waking), {miss.planned: miss.booked})
    days = {day.date for day in workdays(employee, moved)}
    steps = [step for step in moved.steps if working_date(employee, step.start) in days]  # no break on a day left empty
    plan = plan.with_itineraries([with_nights(employee, steps)])
    return plan if pin in plan.pins else plan.toggled(pin)


def _on_tickets(travel: Travel, itinerary: Itinerary) -> Itinerary:
    employee, wanted, freed = travel.problem.employee[itinerary.employee], {}, {}
    for step in (step for step in itinerary.steps if step.is_flight and travel.flown(step.origin, step.destination)):
        day = travel.own_rides.day_of(employee.name, step.start)
        rides = rides_for(travel, employee.name, step.origin, step.destination, day)
        own = travel.own_rides.tickets(employee.name, day)
        if booked := [
            _step_for(travel, employee, step, ride) for ride in rides or () if ride in own.get(ride.route, ())
        ]:
            wanted[step] = min(booked, key=lambda other: abs(other.start - step.start))
        elif rides is None and step.leaves:
            out, back = (travel.problem.site[site].hub for site in (step.origin, step.destination))
            freed[step] = replace(step, from_hub=out, to_hub=back, number="", leaves=None, arrives=None)
    wanted = {step: other for step, other in wanted.items() if other != step}
    fitting = _fitting(Leeway(travel, itinerary), wanted) if wanted else {}
    return with_steps(employee, itinerary, fitting | freed) if fitting or freed else itinerary


def _fitting(leeway: Leeway, wanted: dict[Step, Step]) -> dict[Step, Step]:
    """All of them if they fit together. Else one by one, and again while one has made room for another."""
    moves = {leeway.steps.index(step): other for step, other in wanted.items()}
    taken = {} if leeway.obstacle(moves) else moves
    while more := next(
        ({n: s} for n, s in moves.items() if n not in taken and not leeway.obstacle(taken | {n: s})), None
    ):
        taken |= more
    return {leeway.steps[n]: other for n, other in taken.items()}


def _step_for(travel: Travel, employee: Employee, step: Step, ride: Ride) -> Step:
    return step_on(travel, step.origin, step.destination, ride, travel.own_rides.day_of(employee.name, step.start))


def _misses(travel: Travel, itinerary: Itinerary) -> Iterator[Miss]:
    """A journey is taken to be meant for the nearest flight in time that it serves and that has no ticket."""
    employee = travel.problem.employee[itinerary.employee]
    legs = {step: leg_of(travel, employee, step) for step in itinerary.steps if step.is_flight}
    tickets = {step: leg.ride.tickets if leg.ride else () for step, leg in legs.items() if leg}
    used = {ticket for own in tickets.values() for ticket in own}
    for whole in (journey for journey in travel.own_rides.booked if journey.employee == employee.name):
        unused = (part for part in whole.with_parts() if used.isdisjoint(part.tickets))
        if (journey := max(unused, key=lambda part: len(part.tickets), default=None)) is None:
            continue
        ride = travel.flights.timetable.ride_of(journey)
        options = [
            (step, _step_for(travel, employee, step, ride))
            for step, own in tickets.items()
            if not own and seconds_by_road(travel, step.origin, step.destination, ride.route) is not None
        ]
        if options:
            planned, booked = min(options, key=lambda pair: abs(pair[0].start - pair[1].start))
            yield from _measured(Leeway(travel, itinerary), journey, planned, booked)


def _measured(leeway: Leeway, journey: Journey, planned: Step, booked: Step) -> Iterator[Miss]:
    """The fewest minutes by which it would have to leave later, and then to land earlier."""
    n = leeway.steps.index(planned)
    obstacle = leeway.obstacle({n: booked})
    if obstacle is None:
        return

    def fits(early: int, late: int) -> bool:
        start, end = booked.start + timedelta(minutes=early), booked.end - timedelta(minutes=late)
        if end < start:  # it lies wholly outside the planned time, so only its nearer edge is tried
            start, end = (start, start) if booked.start < planned.start else (end, end)
        return not leeway.obstacle({n: replace(booked, start=start, end=end)})

    most_early, most_late = (
        max(0, -(-span // timedelta(minutes=1))) for span in (planned.start - booked.start, booked.end - planned.end)
    )
    early = bisect_left(range(most_early), True, key=lambda minutes: fits(minutes, most_late))
    late = bisect_left(range(most_late), True, key=lambda minutes: fits(early, minutes))
    yield Miss(journey, planned, booked, early * MINUTE, late * MINUTE, obstacle, tuple(leeway.new_faults({n: booked})))


def with_steps(employee: Employee, itinerary: Itinerary, moved: dict[Step, Step]) -> Itinerary:
    """The nights follow the moved steps, and a break that one of them covers goes to a free time."""
    steps = [moved.get(step, step) for step in itinerary.steps]
    for pause in [step for step in steps if step.kind is StepKind.BREAK]:
        steps.remove(pause)
        is_covered = any(flight.start < pause.end and pause.start < flight.end for flight in moved.values())
        steps = _with_break(employee, steps, pause) if is_covered else _inserted(steps, pause)
    for n, night in enumerate(steps):
        if night.kind is StepKind.NIGHT and 0 < n < len(steps) - 1:
            steps[n] = replace(night, start=steps[n - 1].end, end=steps[n + 1].start)
    return Itinerary(employee.name, tuple(steps))


def _with_break(employee: Employee, steps: list[Step], pause: Step) -> list[Step]:
    """Between two steps of its day. One that can only lie before or after them all is no part of the day."""
    when, length = working_date(employee, pause.start), pause.end - pause.start
    for day in (day for day in workdays(employee, Itinerary(employee.name, tuple(steps))) if day.date == when):
        for before, after in pairwise(day.steps):
            midnight = datetime.combine(when, time(), before.end.tzinfo)
            opens, closes = (midnight + timedelta(seconds=clock) for clock in day.employee.break_window)
            start = max(before.end, opens)
            if start + length <= min(after.start, closes):
                return _inserted(steps, replace(pause, start=start, end=start + length))
    return steps


def _inserted(steps: list[Step], pause: Step) -> list[Step]:
    """After the last leg or visit that is over by then, and after the night if that was on another day."""
    n = max((n + 1 for n, step in enumerate(steps) if not step.is_rest and step.end <= pause.start), default=0)
    n += n < len(steps) and steps[n].kind is StepKind.NIGHT and steps[n - 1].end.date() < pause.start.date()
    return [*steps[:n], pause, *steps[n:]]
