"""Flights between hubs: the timetable, the Fares sheet, and an estimate for the pairs that they lack."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.model.clock import HOUR
from core.model.problem import Problem
from core.model.site import Point
from core.travel.airports import airport
from core.travel.estimate import great_circle_km
from core.travel.timetable import Ride, Route, Timetable

# (fixed part, part per km). The time includes the waiting at both airports.
_USUAL_PRICE = 110.0, 0.11
_USUAL_SECONDS = 1.5 * HOUR, HOUR / 780
_LEAST_FARES_TO_LEARN_FROM = 3


@dataclass(frozen=True, slots=True)
class Flight:
    origin: str
    destination: str
    price: float
    seconds: int
    is_estimate: bool


class Flights:
    def __init__(self, problem: Problem) -> None:
        self._points = {hub.code: hub.point for hub in problem.hubs if hub.point}
        self._fares = {(fare.destination, fare.origin): fare for fare in problem.fares}
        self._fares |= {(fare.origin, fare.destination): fare for fare in problem.fares}
        self._margin, self.at_the_hubs = (
            problem.settings.booking_margin,
            problem.settings.check_in + problem.settings.after_arrival,
        )
        self.timetable = Timetable(problem, self.point)
        self._best_rides: dict[Route, Flight] = {}

    def point(self, hub: str) -> Point | None:
        if hub and hub not in self._points and (known := airport(hub)):
            return known.point
        return self._points.get(hub)

    def between(self, origin: str, destination: str) -> Flight | None:
        """On a route with a timetable, its lowest fare and its shortest time, which may be of different departures."""
        rides = self.timetable.routes.get((origin, destination))
        if rides is None:
            return self._at_any_time(origin, destination)
        if rides and (origin, destination) not in self._best_rides:
            flights = [self.on(ride) for ride in rides]
            price, seconds = min(f.price for f in flights), min(f.seconds for f in flights)
            self._best_rides[origin, destination] = Flight(origin, destination, price, seconds, False)
        return self._best_rides.get((origin, destination))

    def on(self, ride: Ride) -> Flight:
        """A ticket without a fare has that of its departure, and a departure without one that of its route."""
        same = (other for other in self.timetable.routes.get(ride.route, ()) if other.leaves == ride.leaves)
        price = next((other.price for other in same), None) if ride.price is None else ride.price
        usual = self._at_any_time(*ride.route) if price is None else None
        seconds = ride.arrives - ride.leaves + self.at_the_hubs
        return Flight(*ride.route, usual.price if usual else price or 0.0, seconds, bool(usual and usual.is_estimate))

    def _at_any_time(self, origin: str, destination: str) -> Flight | None:
        km = self._km(origin, destination)
        if km is None or origin == destination:
            return None
        fare = self._fares.get((origin, destination))
        price, seconds = (fare.price, fare.duration) if fare else (None, None)
        is_estimate = price is None or seconds is None
        if price is None:
            price = round(self._price_factor * _usual(_USUAL_PRICE, km))
        if seconds is None:
            seconds = round(self._time_factor * _usual(_USUAL_SECONDS, km) / 60) * 60
        return Flight(origin, destination, price, seconds + self._margin, is_estimate)

    def _km(self, origin: str, destination: str) -> float | None:
        a, b = self.point(origin), self.point(destination)
        return great_circle_km(a, b) if a and b else None

    @cached_property
    def _price_factor(self) -> float:
        return self._factor("price", _USUAL_PRICE)

    @cached_property
    def _time_factor(self) -> float:
        return self._factor("duration", _USUAL_SECONDS)

    def _factor(self, field: str, line: tuple[float, float]) -> float:
        """How the office's own fares compare with the usual ones. This also sets the currency."""
        ratios = [
            getattr(fare, field) / _usual(line, km)
            for fare in set(self._fares.values())
            if getattr(fare, field) and (km := self._km(fare.origin, fare.destination))
        ]
        return float(np.median(ratios)) if len(ratios) >= _LEAST_FARES_TO_LEARN_FROM else 1.0


def _usual(line: tuple[float, float], km: float) -> float:
    return line[0] + line[1] * km
