"""What a flight between two hubs takes: by the timetable, the Fares sheet, earlier tickets, or an estimate."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from statistics import median

from core.model.clock import MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.site import Point
from core.model.wanted.transport import Route
from core.travel.airlines import UsualJourney, usual_journey
from core.travel.airports import airport
from core.travel.lessons import Lesson, lessons_from
from core.travel.timetable import Ride, Timetable

_LEAST_FARES_TO_LEARN_FROM = 3
_SHORTEST_FLIGHT = 30 * MINUTE
# Roughly what a dollar's worth of fare costs in other currencies, until the office's own fares tell.
_PER_DOLLAR = {
    "EUR": 0.9, "GBP": 0.8, "CHF": 0.85, "CAD": 1.4, "AUD": 1.5, "NZD": 1.7, "SGD": 1.3, "AED": 3.7,
    "SEK": 10.0, "NOK": 10.5, "DKK": 6.7, "PLN": 3.9, "CZK": 22.0, "HUF": 360.0, "RON": 4.5, "ZAR": 18.0,
    "JPY": 150.0, "CNY": 7.2, "KRW": 1400.0, "INR": 85.0, "IDR": 16000.0, "BRL": 5.5, "MXN": 19.0,
}  # fmt: skip


@dataclass(frozen=True, slots=True)
class Flight:
    origin: str
    destination: str
    price: float
    seconds: int  # with the waiting at both hubs, and any margin
    is_estimate: bool
    changes: int = 0
    is_learned: bool = False  # from the office's own tickets


class Flights:
    """`least_planned` gives the seconds of the shortest unbooked flight that a plan has on a route already."""

    def __init__(self, problem: Problem, least_planned: Callable[[Route], int | None] = lambda _: None) -> None:
        self._problem, self._settings, self._least_planned = problem, problem.settings, least_planned
        self._points = {hub.code: hub.point for hub in problem.hubs if hub.point}
        self._fares = {(fare.destination, fare.origin): fare for fare in problem.fares}
        self._fares |= {(fare.origin, fare.destination): fare for fare in problem.fares}
        self.timetable = Timetable(problem, self.point)
        self._known: dict[Route, Flight | None] = {}

    def point(self, hub: str) -> Point | None:
        if hub and hub not in self._points and (known := airport(hub)):
            return known.point
        return self._points.get(hub)

    def rides(self, route: Route) -> list[Ride] | None:
        """Its own departures, or else connections where Fares gives it no hours. None: it is flown at any time."""
        if route in self.timetable.routes or not self.timetable.routes:
            return self.timetable.routes.get(route)
        return None if route[0] == route[1] or self._given_seconds(route) else self.timetable.connections(route) or None

    def between(self, origin: str, destination: str) -> Flight | None:
        """On a route with a timetable, its lowest fare and its shortest time, which may be of different departures."""
        route = origin, destination
        if route not in self._known:
            rides = self.rides(route)
            self._known[route] = self._at_any_time(route) if rides is None else self._at_best(route, rides)
        return self._known[route]

    def on(self, ride: Ride) -> Flight:
        """A ticket without a fare has that of its departure, and a departure without one that of its route."""
        same = (other.price for other in self.rides(ride.route) or () if other.leaves == ride.leaves)
        price = next(same, None) if ride.price is None else ride.price
        usual = self._at_any_time(ride.route) if price is None or not ride.segments else None
        if price is None:
            price = usual.price if usual else 0.0
        changes = len(ride.segments) - 1 if ride.segments else usual.changes if usual else 0
        seconds = ride.arrives - ride.leaves + sum(self.waiting(ride.route))
        return Flight(*ride.route, price, seconds, bool(usual and usual.is_estimate), changes)

    def waiting(self, route: Route) -> tuple[int, int]:
        """Before leaving and after landing. Hours in Fares include both, so very short ones shorten them."""
        before, after = self._settings.check_in, self._settings.after_arrival
        given = None if route in self.timetable.routes else self._given_seconds(route)
        if given is None or given >= before + after + _SHORTEST_FLIGHT or not before + after:
            return before, after
        share = max(0, given - _SHORTEST_FLIGHT) / (before + after)
        return int(before * share) // MINUTE * MINUTE, int(after * share) // MINUTE * MINUTE

    def _at_best(self, route: Route, rides: list[Ride]) -> Flight | None:
        flights = [self.on(ride) for ride in rides]
        if not flights:
            return None
        quickest = min(flights, key=lambda flight: flight.seconds)
        return Flight(*route, min(flight.price for flight in flights), quickest.seconds, False, quickest.changes)

    def _at_any_time(self, route: Route) -> Flight | None:
        usual, fare, lesson = self._usual(route), self._fares.get(route), self._lessons.get(route)
        if usual is None:
            return None
        price, given = fare.price if fare else None, self._given_seconds(route)
        is_estimate, margin = price is None or given is None, self._settings.booking_margin
        if price is None:
            price = lesson.price if lesson and lesson.price else round(self._price_factor * usual.dollars)
        estimated = round(self._time_factor * self._with_waiting(usual.seconds) / MINUTE) * MINUTE
        if given is not None:
            changes = lesson.changes if lesson else usual.changes * (given >= estimated)
            return Flight(*route, price, given + margin, is_estimate, changes)
        if lesson:
            return Flight(*route, price, self._taught_seconds(route, lesson, estimated), True, lesson.changes, True)
        return Flight(*route, price, estimated + margin, True, usual.changes)

    def _taught_seconds(self, route: Route, lesson: Lesson, estimated: int) -> int:
        """One slow ticket does not undo the flights that are planned on its route with the time known before."""
        margin = self._settings.booking_margin
        taught, planned = self._with_waiting(lesson.seconds) + margin, self._least_planned(route)
        least = min(estimated, self._with_waiting(lesson.quickest))
        return taught if planned is None else min(taught, max(least, planned))

    def _with_waiting(self, seconds: int) -> int:
        return self._settings.check_in + seconds + self._settings.after_arrival

    def _given_seconds(self, route: Route) -> int | None:
        return fare.duration if (fare := self._fares.get(route)) else None

    def _usual(self, route: Route) -> UsualJourney | None:
        here, there = map(self.point, route)
        return usual_journey(route[0], here, route[1], there) if here and there and route[0] != route[1] else None

    @cached_property
    def _lessons(self) -> dict[Route, Lesson]:
        return lessons_from(self._problem, self.timetable)

    @cached_property
    def _price_factor(self) -> float:
        """How the office's own fares and tickets compare with the usual dollars."""
        prices = {route: lesson.price for route, lesson in self._lessons.items() if route[0] < route[1]}
        prices |= {(fare.origin, fare.destination): fare.price for fare in self._problem.fares}
        ratios = [price / usual.dollars for route, price in prices.items() if price and (usual := self._usual(route))]
        if len(ratios) >= _LEAST_FARES_TO_LEARN_FROM:
            return median(ratios)
        return _PER_DOLLAR.get(self._settings.currency.upper(), 1.0)

    @cached_property
    def _time_factor(self) -> float:
        ratios = [
            fare.duration / self._with_waiting(usual.seconds)
            for fare in self._problem.fares
            if fare.duration and (usual := self._usual((fare.origin, fare.destination)))
        ]
        return median(ratios) if len(ratios) >= _LEAST_FARES_TO_LEARN_FROM else 1.0
