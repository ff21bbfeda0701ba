"""The flights and trains that really leave in the days planned: from the timetable, and from bookings."""

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import NamedTuple

from core.model.clock import DAY
from core.model.problem import Problem
from core.model.site import Point
from core.model.transport import Booking, BookingKind, Vehicle
from core.travel.zones import utc_offset, zone_at

Route = tuple[str, str]  # from hub to hub


class Ride(NamedTuple):
    """One departure on one day. Its times are moments in UTC, or on the only clock if Time zones is off."""

    leaves: int
    arrives: int
    day: int
    route: Route
    price: float | None
    number: str
    is_train: bool
    booking: Booking | None = None


class Timetable:
    def __init__(self, problem: Problem, point_of: Callable[[str], Point | None]) -> None:
        self._problem, self._point_of = problem, point_of
        self.routes: dict[Route, list[Ride]] = {}  # each in order of leaving
        self.tickets: dict[tuple[str, int], list[Ride]] = defaultdict(list)  # by employee and day
        cancelled = {
            (b.origin, b.destination, b.leaves.date(), b.number or b.leaves.hour * 3600 + b.leaves.minute * 60)
            for b in problem.bookings
            if b.is_cancelled and b.leaves
        }
        for line in problem.departures:
            route, is_train = (line.origin, line.destination), line.vehicle is Vehicle.TRAIN
            rides = self.routes.setdefault(route, [])
            for day in range(len(problem.days) + 1):
                when = problem.first_day + timedelta(day)
                if line.runs_on(when) and cancelled.isdisjoint((*route, when, n) for n in (line.number, line.leaves)):
                    leaves = day * DAY + line.leaves - self.offset(line.origin, day)
                    takes = (day * DAY + line.arrives - self.offset(line.destination, day) - leaves) % DAY
                    rides.append(Ride(leaves, leaves + takes, day, route, line.price, line.number, is_train))
        for rides in self.routes.values():
            rides.sort(key=lambda ride: ride[:2])
        for name, bookings in problem.current_bookings.items() if problem.bookings else ():
            for ride in (
                self._ride_of(b, b.leaves, b.arrives) for b in bookings if b.is_ticket and b.leaves and b.arrives
            ):
                self.tickets[name, ride.day].append(ride)

    def __bool__(self) -> bool:
        return bool(self.routes or self.tickets)

    def rides(self, name: str, route: Route, day: int) -> list[Ride] | None:
        """Someone with a ticket for the route that day takes no other. None: they may fly at any time."""
        return [ride for ride in self.tickets.get((name, day), ()) if ride.route == route] or self.routes.get(route)

    def offset(self, hub: str, day: int) -> int:
        point = self._point_of(hub) if self._problem.settings.time_zones else None
        return utc_offset(zone_at(point), self._problem.first_day + timedelta(day)) if point else 0

    def _ride_of(self, booking: Booking, leaves: datetime, arrives: datetime) -> Ride:
        moment, route = self._problem.moment, (booking.origin, booking.destination)
        day = moment(leaves) // DAY
        first, last = moment(leaves) - self.offset(route[0], day), moment(arrives) - self.offset(route[1], day)
        is_train = booking.kind is BookingKind.TRAIN
        return Ride(first, max(first, last), day, route, booking.price, booking.number, is_train, booking)
