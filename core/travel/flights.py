"""Flights between hubs: the Fares sheet, and an estimate for the pairs that it lacks."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.model.clock import HOUR
from core.model.problem import Problem
from core.model.site import Point
from core.travel.airports import airport
from core.travel.estimate import great_circle_km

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

    def point(self, hub: str) -> Point | None:
        if hub and hub not in self._points and (known := airport(hub)):
            return known.point
        return self._points.get(hub)

    def between(self, origin: str, destination: str) -> Flight | None:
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
        return Flight(origin, destination, price, seconds, is_estimate)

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
