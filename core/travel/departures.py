"""A flown leg on a real departure: when it leaves the door, when it arrives, and which departure a step is on."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta, timezone

from core.model.clock import DAY
from core.model.employee import Employee, Transport
from core.model.plan import FLY, Step, StepKind
from core.travel.legs import Leg, Travel
from core.travel.timetable import Ride
from core.travel.zones import utc_offset

_ROUNDING = timedelta(seconds=1)


def step_on(travel: Travel, origin: str, destination: str, ride: Ride, day: int) -> Step:
    """From door to door, leaving just in time. `day` is the working day."""
    problem, leg, timetable = travel.problem, travel.flown(origin, destination), travel.flights.timetable
    assert leg

    def at_site(moment: int, site: str) -> datetime:
        offset = utc_offset(travel.clocks.zone(site), problem.first_day + timedelta(day))
        return travel.clocks.when(moment + offset, site, day)

    def at_hub(moment: int, hub: str) -> datetime:
        offset = timetable.offset(hub, ride.day)
        zone = timezone(timedelta(seconds=offset)) if problem.settings.time_zones else None
        return problem.time_of(moment + offset).replace(tzinfo=zone)

    start = at_site(ride.leaves - problem.settings.check_in - leg.to_airport, origin)
    end = at_site(ride.arrives + problem.settings.after_arrival + leg.from_airport + leg.parking, destination)
    times = at_hub(ride.leaves, ride.route[0]), at_hub(ride.arrives, ride.route[1])
    return Step(StepKind.TRAVEL, start, end, "", origin, destination, FLY, *ride.route, ride.number, *times)


def steps_from(
    travel: Travel, employee: Employee, origin: str, destination: str, ready: datetime
) -> list[tuple[Step, Ride]] | None:
    """The departures that can still be reached within a day. None where one may fly at any time."""
    leg, day = travel.flown(origin, destination), travel.problem.moment(ready) // DAY
    if not (leg and leg.flight and travel.flights.timetable):
        return None
    rides = travel.flights.timetable.rides(employee.name, (leg.flight.origin, leg.flight.destination), day)
    return None if rides is None else list(_reachable(travel, origin, destination, rides, ready, day))


def _reachable(
    travel: Travel, origin: str, destination: str, rides: list[Ride], ready: datetime, day: int
) -> Iterator[tuple[Step, Ride]]:
    for ride in rides:
        if day <= ride.day <= day + 1:
            step = step_on(travel, origin, destination, ride, day)
            if step.start >= ready - _ROUNDING:
                yield step, ride


def flown_leg(travel: Travel, employee: Employee, step: Step) -> Leg | None:
    """On the cheapest departure that fits into the step, and that agrees with what the step says of it."""
    leg, options = (
        travel.flown(step.origin, step.destination),
        steps_from(travel, employee, step.origin, step.destination, step.start),
    )
    if leg is None or leg.flight is None or options is None:
        return leg
    fitting = [
        ride
        for other, ride in options
        if other.end <= step.end + _ROUNDING
        and (ride.booking or step.number in ("", other.number))
        and (ride.booking or step.leaves is None or _clock(step.leaves) == _clock(other.leaves))
    ]
    if not fitting:
        return replace(leg, misses_departure=True)
    flight, ride = min(((travel.flights.on(ride), ride) for ride in fitting), key=lambda pair: pair[0].price)
    longer = flight.seconds - leg.flight.seconds
    cost = leg.cost + travel.estimates[Transport.CAR].cost(longer, 0.0)
    return replace(leg, seconds=leg.seconds + longer, cost=cost, flight=flight, ride=ride)


def _clock(when: datetime | None) -> datetime | None:
    return when and when.replace(tzinfo=None)
