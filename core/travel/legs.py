"""One leg, door to door: from a table or the estimate, and flown where it is too far to drive."""

from copy import copy
from dataclasses import dataclass
from functools import lru_cache

from core.model.clock import HOUR
from core.model.employee import Employee, Transport
from core.model.plan import FLY
from core.model.problem import Problem
from core.model.site import Point
from core.model.transport import Measure, TravelTable
from core.travel.estimate import estimate_for, great_circle_km
from core.travel.flights import Flight, Flights
from core.travel.zones import Clocks

USUAL_MAX_DRIVE = 4 * HOUR  # for those who may fly, where the setting is empty
_LEGS_KEPT = 100_000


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

    @property
    def fare(self) -> float:
        return self.flight.price if self.flight else 0.0


class Travel:
    """What any leg of a problem takes. `core.planners.preparing` builds it once, and all else is handed it."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.flights = Flights(problem)
        self.estimates = {transport: estimate_for(problem, transport) for transport in Transport}
        self._tables = {(table.measure, table.transport): table for table in problem.travel_tables}
        self.homes = {site for employee in problem.employees for site in (employee.start, employee.finish)}
        self.overland, self.flown = lru_cache(_LEGS_KEPT)(self._overland), lru_cache(_LEGS_KEPT)(self._flown)
        self.clocks = Clocks(problem)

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

    def is_located(self, site: str) -> bool:
        in_table = any(site in table.index for table in self.problem.travel_tables)
        return in_table or self.problem.site[site].point is not None

    def leg(self, employee: Employee, origin: str, destination: str) -> Leg | None:
        """How this employee gets there, or None if they cannot."""
        overland, limit = self.overland(employee.transport, origin, destination), self.longest_drive(employee)
        if overland is None or limit is None or overland.seconds <= limit:
            return overland
        return self.flown(origin, destination) if employee.max_flights else None

    def _overland(self, transport: Transport, origin: str, destination: str) -> Leg | None:
        mode = "drive" if transport is Transport.CAR else transport.value
        if origin == destination or not origin or not destination:
            return Leg(mode, 0, 0.0, 0.0)
        estimate = self.estimates[transport]
        seconds = self._given(Measure.SECONDS, transport, origin, destination)
        km = self._given(Measure.KM, transport, origin, destination)
        is_estimate = seconds is None
        if km is None:
            crow_km = self._crow_km(transport, origin, destination)
            if crow_km is None:
                return None
            km = crow_km * estimate.road_factor
        if seconds is None:
            seconds = estimate.seconds(km / estimate.road_factor)
        is_unpaid = (
            0 < int(seconds + 0.5) <= self.problem.settings.unpaid_commute and {origin, destination} & self.homes
        )
        return Leg(mode, int(seconds + 0.5), km, 0.0 if is_unpaid else estimate.cost(seconds, km), is_estimate)

    def _flown(self, origin: str, destination: str) -> Leg | None:
        here, there = self.problem.site[origin], self.problem.site[destination]
        flight = self.flights.between(here.hub, there.hub)
        out = self.transfer(here.point, here.hub)
        back = self.transfer(there.point, there.hub)
        if not (flight and out and back):
            return None
        in_the_air = self.estimates[Transport.CAR].cost(flight.seconds, 0.0)
        seconds, cost = out.seconds + flight.seconds + back.seconds, out.cost + in_the_air + back.cost
        return Leg(FLY, seconds, out.km + back.km, cost, True, flight, out.seconds, back.seconds)

    def transfer(self, point: Point | None, hub: str) -> Leg | None:
        """The drive between a site and its airport."""
        airport = self.flights.point(hub)
        if not (point and airport):
            return None
        estimate, crow_km = self.estimates[Transport.CAR], great_circle_km(point, airport)
        seconds, km = estimate.seconds(crow_km), crow_km * estimate.road_factor
        return Leg("drive", int(seconds + 0.5), km, estimate.cost(seconds, km), True)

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
