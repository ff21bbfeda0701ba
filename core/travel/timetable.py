"""The flights and trains that really leave in the days planned, and the connections that they make."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.planning.zones import utc_offset, zone_at
from core.model.wanted.journeys import Journey
from core.model.wanted.site import Point
from core.model.wanted.transport import Booking, BookingKind, Route, Vehicle
from core.travel.estimate import great_circle_km

SHORTEST_LAYOVER = 45 * MINUTE
_LONGEST_LAYOVER = 4 * HOUR
_LONGEST_DETOUR = 2.0  # times the great circle, for a connection


class Segment(NamedTuple):
    """One plane or train. Its times are moments in UTC, or on the only clock if Time zones is off."""

    route: Route
    leaves: int
    arrives: int
    number: str
    is_train: bool
    ticket: Booking | None = None
    is_estimate: bool = False


class Ride(NamedTuple):
    """A way from hub to hub at given times. Without segments it stands for a flight that is still to be found."""

    leaves: int
    arrives: int
    day: int
    route: Route
    price: float | None
    segments: tuple[Segment, ...] = ()

    @classmethod
    def of(cls, segments: tuple[Segment, ...], day: int, price: float | None) -> "Ride":
        first, last = segments[0], segments[-1]
        return cls(first.leaves, last.arrives, day, (first.route[0], last.route[1]), price, segments)

    @property
    def number(self) -> str:
        return " + ".join(segment.number for segment in self.segments if segment.number)

    @property
    def onward(self) -> tuple[Segment, ...]:
        """The planes that are still to be booked, on a journey that keeps its first ticket."""
        is_begun = self.segments and self.segments[0].ticket
        return tuple(segment for segment in self.segments if not segment.ticket) if is_begun else ()

    @property
    def tickets(self) -> tuple[Booking, ...]:
        """Empty unless the whole of it is booked."""
        held = tuple(segment.ticket for segment in self.segments if segment.ticket)
        return held if len(held) == len(self.segments) else ()


class Timetable:
    def __init__(self, problem: Problem, point_of: Callable[[str], Point | None]) -> None:
        self._problem, self._point_of = problem, point_of
        self._cancelled = {_departure_of(b) for b in problem.bookings if b.is_cancelled and b.is_ticket}
        self.routes: dict[Route, list[Ride]] = {}  # those with rows of their own, each in order of leaving
        self._connections: dict[Route, list[Ride]] = {}
        self._onward: dict[str, set[str]] = defaultdict(set)
        for line in problem.departures:
            route, is_train = (line.origin, line.destination), line.vehicle is Vehicle.TRAIN
            rides = self.routes.setdefault(route, [])
            self._onward[line.origin].add(line.destination)
            for day in range(len(problem.days) + 1):
                when = problem.first_day + timedelta(day)
                names = ((*route, when, name) for name in (_plain(line.number), line.leaves))
                if line.runs_on(when) and self._cancelled.isdisjoint(names):
                    leaves = day * DAY + line.leaves - self.offset(line.origin, day)
                    takes = (day * DAY + line.arrives - self.offset(line.destination, day) - leaves) % DAY
                    segment = Segment(route, leaves, leaves + takes, line.number, is_train)
                    rides.append(Ride.of((segment,), day, line.price))
        for rides in self.routes.values():
            rides.sort(key=lambda ride: ride[:2])

    def is_off(self, ticket: Booking) -> bool:
        """Whether it is cancelled or missed. A flight that is cancelled for one traveller is cancelled for all."""
        return ticket.is_off or _departure_of(ticket) in self._cancelled

    def connections(self, route: Route) -> list[Ride]:
        """With one change, in order of leaving. One that another beats in both its times and its fare is left out."""
        if route not in self._connections:
            found = [ride for hub in sorted(self._onward[route[0]]) for ride in self._changing_at(route, hub)]
            best = (ride for ride in found if not any(_beats(other, ride) for other in found))
            self._connections[route] = sorted(best, key=lambda ride: ride[:2])
        return self._connections[route]

    def offset(self, hub: str, day: int) -> int:
        point = self._point_of(hub) if self._problem.settings.time_zones else None
        return utc_offset(zone_at(point), self._problem.first_day + timedelta(day)) if point else 0

    def has_true_times(self, route: Route) -> bool:
        """With Time zones off, a ticket between two zones seems longer or shorter than it is."""
        points = filter(None, map(self._point_of, route))
        offsets = {utc_offset(zone_at(point), self._problem.first_day) for point in points}
        return self._problem.settings.time_zones or len(offsets) < 2

    def ride_of(self, journey: Journey) -> Ride:
        return Ride.of(tuple(map(self._segment_of, journey.tickets)), self._day_of(journey.leaves), journey.price)

    def _segment_of(self, ticket: Booking) -> Segment:
        route, day = (ticket.origin, ticket.destination), self._day_of(ticket.times[0])
        leaves, arrives = (
            self._problem.moment(when) - self.offset(hub, day) for when, hub in zip(ticket.times, route, strict=True)
        )
        return Segment(route, leaves, max(leaves, arrives), ticket.number, ticket.kind is BookingKind.TRAIN, ticket)

    def _day_of(self, when: datetime) -> int:
        return self._problem.moment(when) // DAY

    def _changing_at(self, route: Route, hub: str) -> Iterator[Ride]:
        onward = self.routes.get((hub, route[1]))
        here, between, there = map(self._point_of, (route[0], hub, route[1]))
        if not (onward and here and between and there):
            return
        if great_circle_km(here, between) + great_circle_km(between, there) > _LONGEST_DETOUR * great_circle_km(
            here, there
        ):
            return
        for first in self.routes[route[0], hub]:
            soonest = bisect_left(onward, first.arrives + SHORTEST_LAYOVER, key=lambda ride: ride.leaves)
            for second in onward[soonest:]:
                if second.leaves > first.arrives + _LONGEST_LAYOVER:
                    break
                price = None if first.price is None or second.price is None else first.price + second.price
                yield Ride.of(first.segments + second.segments, first.day, price)


def _plain(number: str) -> str:
    """One office writes "WS 3147", and its agent "WS3147"."""
    return "".join(number.split()).upper()


def _departure_of(ticket: Booking) -> tuple[str, str, date, str | int]:
    """Without a number, a departure is known by its time of day."""
    leaves = ticket.times[0]
    return (
        ticket.origin,
        ticket.destination,
        leaves.date(),
        _plain(ticket.number) or leaves.hour * HOUR + leaves.minute * MINUTE,
    )


def _beats(one: Ride, other: Ride) -> bool:
    if one.day != other.day:
        return False
    ours, theirs = ((-ride.leaves, ride.arrives, ride.price or 0.0) for ride in (one, other))
    return ours != theirs and all(a <= b for a, b in zip(ours, theirs, strict=True))
