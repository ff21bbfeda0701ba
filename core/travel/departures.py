"""A flown leg on a real departure: when it leaves the door, when it arrives, and which departure a step is on."""

from dataclasses import replace
from datetime import datetime, timedelta

from core.model.planning.plan import FLY, Step, StepKind
from core.model.planning.working_day import working_date
from core.model.planning.zones import utc_offset
from core.model.wanted.employee import Employee
from core.model.wanted.transport import Route
from core.travel.gate_times import at_hub
from core.travel.legs import Leg, Travel
from core.travel.timetable import Ride

_ROUNDING = timedelta(seconds=1)


def leg_on(travel: Travel, origin: str, destination: str, ride: Ride) -> Leg:
    leg = travel.by_air(origin, destination, travel.flights.on(ride))
    assert leg
    return replace(leg, ride=ride)


def step_on(travel: Travel, origin: str, destination: str, ride: Ride, day: int) -> Step:
    """From door to door, leaving just in time. `day` is the working day."""
    leg, (before, after) = leg_on(travel, origin, destination, ride), travel.flights.waiting(ride.route)

    def at_site(moment: int, site: str) -> datetime:
        offset = utc_offset(travel.clocks.zone(site), travel.problem.first_day + timedelta(day))
        return travel.clocks.when(moment + offset, site, day)

    start = at_site(ride.leaves - before - leg.to_airport, origin)
    end = at_site(ride.arrives + after + leg.from_airport + leg.parking, destination)
    times = at_hub(travel, ride.leaves, ride.route[0], ride.day), at_hub(travel, ride.arrives, ride.route[1], ride.day)
    return Step(StepKind.TRAVEL, start, end, "", origin, destination, FLY, *ride.route, ride.number, *times)


def seconds_by_road(travel: Travel, origin: str, destination: str, route: Route) -> int | None:
    """To the route's first hub and from its last. None if either is too far off for a ticket to serve the leg."""
    out, back = travel.transfer_for_a_ticket(origin, route[0]), travel.transfer_for_a_ticket(destination, route[1])
    return out.seconds + back.seconds if out and back else None


def rides_for(travel: Travel, name: str, origin: str, destination: str, day: int) -> list[Ride] | None:
    """Someone with a ticket for the leg that day takes no other. None: they may fly at any time."""
    for own in (travel.own_rides.tickets(name, day), travel.own_rides.replacements(name, day)):
        drives = {route: seconds_by_road(travel, origin, destination, route) for route in own}
        if serving := {route: seconds for route, seconds in drives.items() if seconds is not None}:
            return own[min(serving, key=serving.__getitem__)]
    return travel.flights.rides((travel.problem.site[origin].hub, travel.problem.site[destination].hub))


def options_for(travel: Travel, name: str, step: Step) -> dict[Ride, Step]:
    """The departures that this employee could take for a flown step, each with the step that it would give."""
    day, ends = travel.own_rides.day_of(name, step.start), (step.origin, step.destination)
    return {ride: step_on(travel, *ends, ride, day) for ride in rides_for(travel, name, *ends, day) or ()}


def steps_from(
    travel: Travel, employee: Employee, origin: str, destination: str, ready: datetime
) -> list[tuple[Step, Ride]] | None:
    """The departures that can still be reached within a day. None where one may fly at any time."""
    day = (working_date(employee, ready) - travel.problem.first_day).days
    rides = rides_for(travel, employee.name, origin, destination, day) if travel.flown(origin, destination) else None
    if rides is None:
        return None
    steps = ((step_on(travel, origin, destination, ride, day), ride) for ride in rides if day <= ride.day <= day + 1)
    return [(step, ride) for step, ride in steps if step.start >= ready - _ROUNDING]


def flown_leg(travel: Travel, employee: Employee, step: Step) -> Leg | None:
    """On the cheapest departure that fits into the step, and that agrees with what the step says of it."""
    leg = travel.flown(step.origin, step.destination)
    options = steps_from(travel, employee, step.origin, step.destination, step.start)
    if leg is None or options is None:
        return leg
    fitting = [ride for other, ride in options if other.end <= step.end + _ROUNDING and _agrees(step, other, ride)]
    if not fitting:
        return replace(leg, misses_departure=True)
    return leg_on(travel, step.origin, step.destination, min(fitting, key=lambda ride: travel.flights.on(ride).price))


def _agrees(step: Step, other: Step, ride: Ride) -> bool:
    """A ticket that was bought after the plan was made replaces whatever the plan says."""
    if ride.tickets:
        return True
    is_at_that_time = step.leaves is None or _clock(step.leaves) == _clock(other.leaves)
    if ride.onward and step.arrives and _clock(step.arrives) != _clock(other.arrives):
        return False  # these differ only in the plane that goes on
    return is_at_that_time and step.number in ("", other.number)


def _clock(when: datetime | None) -> datetime | None:
    return when and when.replace(tzinfo=None)
