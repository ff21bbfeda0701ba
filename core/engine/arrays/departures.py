"""The timetable, and what each employee has booked, as arrays."""

from datetime import timedelta
from itertools import product

import numpy as np

from core.engine.layout import NO_WAY
from core.engine.records import DEPARTURE, LEG, OWN_ROUTE
from core.model.wanted.employee import Transport
from core.model.wanted.transport import Booking, BookingKind, Route
from core.travel.legs import Travel
from core.travel.timetable import Ride

_REWARD_IN_FARES = 20  # for using a booking, in the dearest fares: more than any saving from leaving it unused
_SITES_OWN_HUB = -1


class Departures:
    """`sites` are the engine's places, and `hubs` gives each of their hubs its index."""

    def __init__(self, travel: Travel, hubs: dict[str, int], sites: list[str]) -> None:
        self._travel, self._sites, flights = travel, sites, travel.flights
        self.rides: list[Ride] = []
        self._rows: list[tuple[float, ...]] = []
        self._airports: dict[str, int] = {}  # the rows of `transfers`
        self._own: list[tuple[float, int, int, int, int, bool]] = []
        self._stays: dict[Booking, int] = {}  # the rows of `rewards`
        self.reward = self._reward_for(hubs) if travel.problem.bookings else 0.0
        self.routes = np.full((len(hubs), len(hubs), 2), -1, np.int32)
        for route in product(hubs, hubs) if flights.timetable.routes else ():
            if (rides := flights.rides(route)) is not None:
                self.routes[hubs[route[0]], hubs[route[1]]] = self._added(rides, (_SITES_OWN_HUB, _SITES_OWN_HUB))
        days = product(travel.problem.employee, range(len(travel.problem.days))) if travel.problem.bookings else ()
        self._own_routes = {(name, day): self._add_own_routes(name, day) for name, day in days if hubs}
        for booking in (b for own in travel.problem.current_bookings.values() for b in own if not b.is_ticket):
            self._stays[booking] = len(self._stays)
        self.rows, self.own_routes = np.array(self._rows, DEPARTURE), np.array(self._own, OWN_ROUTE)
        self.transfers = np.array(list(map(self._transfers_of, self._airports)), LEG).reshape(-1, len(sites))
        self.rewards = np.array(list(map(self._rewards_of, self._stays)), np.float64).reshape(-1, len(sites))

    def __len__(self) -> int:
        return len(self.rows) + len(self.own_routes)

    def of_shift(self, name: str, day: int, *, is_on_trips: bool) -> dict[str, int]:
        """A shift's fields for what is booked: its own routes, that evening's hotel, and a car to fetch that day."""
        first, end = self._own_routes.get((name, day), (0, 0))
        problem = self._travel.problem
        when, own = problem.first_day + timedelta(day), problem.current_bookings[name] if self._stays else ()
        hotels = (self._stays[b] for b in own if is_on_trips and b.kind is BookingKind.HOTEL and when in b.days)
        cars = (self._stays[b] for b in own if is_on_trips and b.kind is BookingKind.CAR and when == b.days[0])
        return {"first_own_route": first, "end_own_route": end, "hotel": next(hotels, -1), "car": next(cars, -1)}

    def bookings_on(self, name: str, day: int, *, is_on_trips: bool) -> int:
        """How many rewards that day could earn."""
        fields, booked = self.of_shift(name, day, is_on_trips=is_on_trips), self._travel.own_rides.tickets(name, day)
        tickets = {ticket for rides in booked.values() for ride in rides for ticket in ride.tickets}
        return len(tickets) + (fields["hotel"] >= 0) + (fields["car"] >= 0)

    def _reward_for(self, hubs: dict[str, int]) -> float:
        problem, flights = self._travel.problem, self._travel.flights
        fares = [flight.price for route in product(hubs, hubs) if (flight := flights.between(*route))]
        fares += [journey.price or 0.0 for journey in self._travel.own_rides.booked]
        fee = max(employee.weekly_fee for employee in problem.employees)
        return _REWARD_IN_FARES * max([1.0, problem.settings.cost_per_night, *fares]) + fee

    def _add_own_routes(self, name: str, day: int) -> tuple[int, int]:
        first, own = len(self._own), self._travel.own_rides
        for is_booked, routes in ((True, own.tickets(name, day)), (False, own.replacements(name, day))):
            for route, rides in routes.items():
                if all(map(self._travel.flights.point, route)):
                    reward = self.reward * sum(len(ride.tickets) for ride in rides)
                    ends = self._airports_of(route)
                    self._own.append((reward, *ends, *self._added(rides, ends), is_booked))
        return first, len(self._own)

    def _airports_of(self, route: Route) -> tuple[int, int]:
        origin, destination = (self._airports.setdefault(hub, len(self._airports)) for hub in route)
        return origin, destination

    def _added(self, rides: list[Ride], airports: tuple[int, int]) -> tuple[int, int]:
        flights, per_second = self._travel.flights, self._travel.estimates[Transport.CAR].cost_per_second
        for ride in rides:
            flight, (before, after) = flights.on(ride), flights.waiting(ride.route)
            to_pay = 0.0 if ride.tickets or ride.onward else flight.price
            cost = flight.seconds * per_second + to_pay - self.reward * len(ride.tickets)
            self._rows.append(
                (cost, flight.price, ride.leaves - before, ride.arrives + after, len(ride.tickets), *airports)
            )
        self.rides += rides
        return len(self.rides) - len(rides), len(self.rides)

    def _transfers_of(self, hub: str) -> list[tuple[int, float]]:
        drives = (self._travel.transfer_for_a_ticket(site, hub) if site else None for site in self._sites)
        return [(drive.seconds, drive.cost) if drive else (NO_WAY, 0.0) for drive in drives]

    def _rewards_of(self, booking: Booking) -> list[float]:
        employee = self._travel.problem.employee[booking.employee]
        served = self._travel.booked_places.of(booking) - {employee.start, employee.finish}
        return [self.reward * (site in served) for site in self._sites]
