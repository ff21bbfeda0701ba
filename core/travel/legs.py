"""One leg, door to door: from a table, the map's roads or the estimate, and flown where it cannot be driven."""

from bisect import bisect_right
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import FLY, Itinerary
from core.model.planning.problem import Problem
from core.model.planning.zones import Clocks
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.roads import NO_ROUTE
from core.model.wanted.site import Point
from core.model.wanted.transport import Measure, Route, TravelTable
from core.travel.booked_places import BookedPlaces
from core.travel.estimate import estimate_for, great_circle_km, great_circle_table
from core.travel.flights import Flight, Flights
from core.travel.lands import SHORT_CROSSING, is_sea_between
from core.travel.own_rides import OwnRides
from core.travel.timetable import Ride
from core.travel.traffic import Traffic

USUAL_MAX_DRIVE = 4 * HOUR  # for those who may fly, where the setting is empty
_LEGS_KEPT = 100_000
# A ticket may use another airport than the site's own, if the drive is no longer than this, or only a little longer.
_TO_ANOTHER_AIRPORT = 3 * HOUR
_A_LITTLE_LONGER = 30 * MINUTE


@dataclass(frozen=True, slots=True)
class Leg:
    mode: str
    seconds: int
    km: float  # on the ground
    cost: float  # without the fare
    is_estimate: bool = False
    flight: Flight | None = None
    to_airport: int = 0
    from_airport: int = 0
    parking: int = 0  # a part of `seconds`
    delay: int = 0  # by traffic. Also a part of `seconds`
    is_unpaid: bool = False
    ride: Ride | None = None  # the departure that is taken, on a route that has them
    misses_departure: bool = False

    @property
    def at_the_wheel(self) -> int:
        """On empty roads. For a flight these are the drives to and from the airports."""
        return self.to_airport + self.from_airport if self.flight else self.moving if self.mode == "drive" else 0

    def part(self, share: float) -> "Leg":
        """Of a drive that is split over days."""
        if share == 1:
            return self
        seconds, parking = int(self.seconds * share + 1e-6), int(self.parking * share)
        return replace(self, seconds=seconds, parking=parking, km=self.km * share, cost=self.cost * share)

    @property
    def moving(self) -> int:
        """The seconds on the way if the roads are empty."""
        return self.seconds - self.parking - self.delay

    @property
    def fare(self) -> float:
        return self.flight.price if self.flight else 0.0


class Travel:
    """What any leg of a problem takes. `core.planners.preparing` builds it once, and all else is handed it.

    The flights of the `kept` itineraries stay possible, whatever later tickets teach about their routes.
    """

    def __init__(self, problem: Problem, kept: Sequence[Itinerary] = ()) -> None:
        self.problem, self.kept = problem, kept
        self.flights = Flights(problem, lambda route: self._least_planned.get(route))
        self.booked_places = BookedPlaces(problem, self.flights.point)
        self.estimates = {transport: estimate_for(problem, transport) for transport in Transport}
        self._tables = {(table.measure, table.transport): table for table in problem.travel_tables}
        self.homes = {site for employee in problem.employees for site in (employee.start, employee.finish)}
        self.homes |= {site for shift in problem.shifts for site in (shift.start, shift.end) if site}
        self.overland, self.flown = lru_cache(_LEGS_KEPT)(self._overland), lru_cache(_LEGS_KEPT)(self._flown)
        self.clocks, self.traffic = Clocks(problem), Traffic(problem)
        self.roads = {times.transport: times for times in problem.road_times}
        self.own_rides = OwnRides(problem, self.flights, kept)

    def for_variant(self, problem: Problem) -> "Travel":
        """The same legs, for a problem that differs only in its visits, links, skills or rules for crews."""
        if problem is self.problem:
            return self
        variant = copy(self)
        variant.problem = problem
        return variant

    def table(self, measure: Measure, transport: Transport) -> TravelTable | None:
        """Roads are as long for a bike as for a car, so its distances serve for all."""
        fallback = self._tables.get((measure, Transport.CAR)) if measure is Measure.KM else None
        return self._tables.get((measure, transport), fallback)

    def longest_drive(self, employee: Employee) -> int | None:
        limit = self.problem.settings.max_drive_time
        return USUAL_MAX_DRIVE if limit is None and employee.max_flights else limit

    def cost_per_km(self, employee: Employee) -> float:
        if employee.cost_per_distance is None:
            return self.estimates[employee.transport].cost_per_km
        return employee.cost_per_distance / self.problem.settings.km_per_unit

    def is_located(self, site: str) -> bool:
        in_table = any(site in table.index for table in self.problem.travel_tables)
        return in_table or self.problem.site[site].point is not None

    def leg(self, employee: Employee, origin: str, destination: str) -> Leg | None:
        """How this employee gets there, or None if they cannot."""
        overland, limit = self.overland(employee.transport, origin, destination), self.longest_drive(employee)
        if overland is None or limit is None:
            return overland
        if overland.moving > limit:
            return self.flown(origin, destination) if employee.max_flights else None
        flown = self.flown(origin, destination) if employee.max_flights and overland.moving > SHORT_CROSSING else None
        if not (flown and self.crosses_the_sea(overland, origin, destination)):
            return overland
        needs_a_ferry = any(self.is_overseas(site, self.problem.site[site].hub) for site in (origin, destination))
        return overland if needs_a_ferry else flown

    def is_overseas(self, site: str, hub: str) -> bool:
        return is_sea_between(self.problem.site[site].point, self.flights.point(hub))

    def crosses_the_sea(self, overland: Leg, origin: str, destination: str) -> bool:
        """Only an estimate can. A time from a table or a map has its ferry in it."""
        here, there = self.problem.site[origin].point, self.problem.site[destination].point
        return overland.is_estimate and is_sea_between(here, there)

    def leaving(self, leg: Leg, when: datetime | int) -> Leg:
        """The leg for someone who sets out then, on the clock of its origin."""
        if not self.traffic.spans or leg.mode != "drive":
            return leg
        delay = self.traffic.delay(when if isinstance(when, int) else self.problem.moment(when), leg.moving)
        cost = leg.cost + (0.0 if leg.is_unpaid else self.estimates[Transport.CAR].cost(delay, 0.0))
        return replace(leg, seconds=leg.seconds + delay, delay=delay, cost=cost)

    def last_departure(self, leg: Leg, arrives: int) -> int:
        """Both are moments on the clock of the leg's origin."""
        if not self.traffic.spans:
            return arrives - leg.seconds
        slowest = max(factor for _, _, factor in self.traffic.spans)
        moments = range(arrives - int(leg.seconds * slowest) - 1, arrives - leg.seconds + 1)
        return moments[bisect_right(moments, arrives, key=lambda n: n + self.leaving(leg, n).seconds) - 1]

    def driving_table(self, origins: Sequence[str], destinations: Sequence[str]) -> NDArray[np.float64]:
        """The seconds by car between sites that have coordinates, with parking and without traffic."""
        here, there = ([self.problem.site[name].point for name in names] for names in (origins, destinations))
        seconds = self.estimates[Transport.CAR].seconds_table(great_circle_table(np.array(here), np.array(there)))
        if (times := self.roads.get(Transport.CAR)) and times.seconds:
            rows, columns = (np.array(list(map(times.number_of, points)), np.int64) for points in (here, there))
            positions = times.positions(rows[:, None], columns[None, :])
            by_road = times.leg_seconds[positions]
            seconds = np.where((positions >= 0) & (by_road != NO_ROUTE), by_road, seconds)
        if table := self.table(Measure.SECONDS, Transport.CAR):
            rows, columns = (
                np.array([table.index.get(n, -1) for n in names], int) for names in (origins, destinations)
            )
            given = np.where((rows[:, None] < 0) | (columns < 0), np.nan, table.values[np.ix_(rows, columns)])
            seconds = np.where(np.isnan(given), seconds, given)
        is_elsewhere = np.array(origins, object)[:, None] != np.array(destinations, object)
        return np.asarray((seconds + [self.problem.parking_at(name) for name in destinations]) * is_elsewhere)

    def _overland(self, transport: Transport, origin: str, destination: str) -> Leg | None:
        mode = transport.mode
        if origin == destination or not origin or not destination:
            return Leg(mode, 0, 0.0, 0.0)
        estimate = self.estimates[transport]
        seconds = self._given(Measure.SECONDS, transport, origin, destination)
        km = self._given(Measure.KM, transport, origin, destination)
        times, site = self.roads.get(transport), self.problem.site
        if times and (by_road := times.between(site[origin].point, site[destination].point)):
            seconds, km = by_road[0] if seconds is None else seconds, by_road[1] if km is None else km
        is_estimate = seconds is None
        if km is None:
            crow_km = self._crow_km(transport, origin, destination)
            if crow_km is None:
                return None
            km = crow_km * estimate.road_factor
        if seconds is None:
            seconds = estimate.seconds(km / estimate.road_factor)
        moving, parking = int(seconds + 0.5), self.problem.parking_at(destination)
        is_unpaid = 0 < moving <= self.problem.settings.unpaid_commute and bool({origin, destination} & self.homes)
        cost = 0.0 if is_unpaid else estimate.cost(seconds + parking, km)
        return Leg(mode, moving + parking, km, cost, is_estimate, parking=parking, is_unpaid=is_unpaid)

    def _flown(self, origin: str, destination: str) -> Leg | None:
        site = self.problem.site
        return self.by_air(origin, destination, self.flights.between(site[origin].hub, site[destination].hub))

    def by_air(self, origin: str, destination: str, flight: Flight | None) -> Leg | None:
        out = flight and self.transfer(self.problem.site[origin].point, flight.origin)
        back = flight and self.transfer(self.problem.site[destination].point, flight.destination)
        if not (flight and out and back):
            return None
        parking = self.problem.parking_at(destination)
        in_the_air = self.estimates[Transport.CAR].cost(flight.seconds + parking, 0.0)
        seconds, cost = out.seconds + flight.seconds + back.seconds + parking, out.cost + in_the_air + back.cost
        return Leg(FLY, seconds, out.km + back.km, cost, True, flight, out.seconds, back.seconds, parking)

    def transfer(self, point: Point | None, hub: str) -> Leg | None:
        """The drive between a site and its airport."""
        airport = self.flights.point(hub)
        if not (point and airport):
            return None
        estimate, crow_km = self.estimates[Transport.CAR], great_circle_km(point, airport)
        seconds, km = estimate.seconds(crow_km), crow_km * estimate.road_factor
        return Leg("drive", int(seconds + 0.5), km, estimate.cost(seconds, km), True)

    def transfer_for_a_ticket(self, site: str, hub: str) -> Leg | None:
        """None if the hub is too far off to serve the site."""
        place = self.problem.site[site]
        drive = self.transfer(place.point, hub)
        if drive is None or drive.seconds <= _TO_ANOTHER_AIRPORT:
            return drive
        own = self.transfer(place.point, place.hub)
        return drive if own and drive.seconds <= own.seconds + _A_LITTLE_LONGER else None

    @cached_property
    def _least_planned(self) -> dict[Route, int]:
        """For each route, the seconds that the shortest of the kept flights at a free time has from hub to hub."""
        least: dict[Route, int] = {}
        for step in (step for each in self.kept for step in each.steps if step.is_flight and not step.leaves):
            here, there = self.problem.site.get(step.origin), self.problem.site.get(step.destination)
            out, back = here and self.transfer(here.point, here.hub), there and self.transfer(there.point, there.hub)
            if here and there and out and back and (here.hub, there.hub) == (step.from_hub, step.to_hub):
                seconds = step.seconds - out.seconds - back.seconds - self.problem.parking_at(there.name)
                least[here.hub, there.hub] = min(seconds, least.get((here.hub, there.hub), seconds))
        return least

    def _given(self, measure: Measure, transport: Transport, origin: str, destination: str) -> float | None:
        table = self.table(measure, transport)
        return table.between(origin, destination) if table else None

    def _crow_km(self, transport: Transport, origin: str, destination: str) -> float | None:
        """From coordinates; without them, worked back from a given time."""
        a, b = self.problem.site[origin].point, self.problem.site[destination].point
        if a and b:
            return great_circle_km(a, b)
        for source in (transport, Transport.CAR):
            seconds = self._given(Measure.SECONDS, source, origin, destination)
            if seconds is not None:
                return float(self.estimates[source].crow_km(seconds))
        return None
