"""A flown step as the traveller and the travel agent see it: by the times at the gates, on each hub's clock."""

from datetime import datetime, timedelta, timezone
from typing import NamedTuple

from core.model.clock import DAY, MINUTE
from core.model.planning.plan import Step
from core.model.wanted.transport import Booking
from core.travel.legs import Leg, Travel
from core.travel.timetable import Ride


class Plane(NamedTuple):
    """Or a train."""

    origin: str
    destination: str
    leaves: datetime
    arrives: datetime
    number: str
    is_train: bool
    ticket: Booking | None
    is_estimate: bool = False


class GateTimes(NamedTuple):
    """Without planes it is an estimate: any real flight that lies between the two times fits the step."""

    origin: str
    destination: str
    leaves: datetime
    arrives: datetime
    changes: int
    planes: tuple[Plane, ...] = ()

    @property
    def tickets(self) -> tuple[Booking, ...]:
        """Empty unless the whole of it is booked."""
        return () if self.unbooked else self.held

    @property
    def held(self) -> tuple[Booking, ...]:
        """The tickets that there are, also for a part of it."""
        return tuple(plane.ticket for plane in self.planes if plane.ticket)

    @property
    def unbooked(self) -> tuple[Plane, ...]:
        return tuple(plane for plane in self.planes if not plane.ticket)

    @property
    def onward(self) -> tuple[Plane, ...]:
        """The planes that are still to be booked, on a journey that keeps its first ticket."""
        return self.unbooked if self.planes and self.planes[0].ticket else ()

    @property
    def is_train(self) -> bool:
        return bool(self.planes) and all(plane.is_train for plane in self.planes)


def at_hub(travel: Travel, moment: int, hub: str, day: int) -> datetime:
    """`moment` is in UTC, as those of a timetable are."""
    offset = travel.flights.timetable.offset(hub, day)
    zone = timezone(timedelta(seconds=offset)) if travel.problem.settings.time_zones else None
    return travel.problem.time_of(moment + offset).replace(tzinfo=zone)


def gate_times(travel: Travel, step: Step, leg: Leg) -> GateTimes:
    """The times of an estimate are rounded inward to the minute, so that a ticket at those very times fits."""
    assert leg.flight
    if leg.ride and leg.ride.segments:
        return gate_times_of(travel, leg.ride)
    route, day = (leg.flight.origin, leg.flight.destination), travel.problem.moment(step.start) // DAY
    before, after = travel.flights.waiting(route)
    first = _in_utc(travel, step.start) + leg.to_airport + before
    last = _in_utc(travel, step.end) - leg.parking - leg.from_airport - after
    leaves, arrives = -(-first // MINUTE) * MINUTE, last // MINUTE * MINUTE
    times = at_hub(travel, leaves, route[0], day), at_hub(travel, max(leaves, arrives), route[1], day)
    return GateTimes(*route, *times, leg.flight.changes)


def gate_times_of(travel: Travel, ride: Ride) -> GateTimes:
    planes = tuple(
        Plane(
            *segment.route,
            at_hub(travel, segment.leaves, segment.route[0], ride.day),
            at_hub(travel, segment.arrives, segment.route[1], ride.day),
            segment.number,
            segment.is_train,
            segment.ticket,
            segment.is_estimate,
        )
        for segment in ride.segments
    )
    return GateTimes(*ride.route, planes[0].leaves, planes[-1].arrives, len(planes) - 1, planes)


def _in_utc(travel: Travel, when: datetime) -> int:
    return travel.problem.moment(when - (when.utcoffset() or timedelta()))
