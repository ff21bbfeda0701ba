"""Travel between two points where no table says better."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model.clock import HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.employee import Transport
from core.model.wanted.settings import Settings
from core.model.wanted.site import Point
from core.model.wanted.transport import Measure

EARTH_KM = 6371.0088

# Short trips are slow and longer ones faster: minutes = 3.5 x km^0.75 of great circle. By 200 km
# the curve has reached motorway speed, and goes on straight.
_CURVE_SECONDS, _CURVE_POWER, _MOTORWAY_KM = 3.5 * MINUTE, 0.75, 200.0
_USUAL_KM_PER_HOUR = {Transport.BIKE: 15.0, Transport.WALK: 5.0, Transport.TRANSIT: 22.0}
_LEAST_SAMPLES, _MOST_SAMPLED_SITES = 5, 300


def great_circle_km(a: Point, b: Point) -> float:
    lat1, lon1, lat2, lon2 = map(math.radians, (*a, *b))
    h = math.sin((lat2 - lat1) / 2) ** 2
    h += math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * EARTH_KM * math.asin(min(1.0, math.sqrt(h)))


def unit_vectors(points: ArrayLike) -> NDArray[np.float64]:
    """Points on the unit sphere, where nearer in a straight line is nearer on the ground."""
    lat, lon = np.radians(np.asarray(points, float).reshape(-1, 2)).T
    return np.column_stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def great_circle_table(origins: ArrayLike, destinations: ArrayLike) -> NDArray[np.float64]:
    a, b = unit_vectors(origins), unit_vectors(destinations)
    chords = np.sqrt(sum((a[:, None, axis] - b[None, :, axis]) ** 2 for axis in range(3)))
    return np.asarray(2 * EARTH_KM * np.arcsin(np.minimum(1.0, chords / 2)))


@dataclass(frozen=True, slots=True)
class Estimate:
    """seconds = scale x km^power up to `straight_from` km of great circle, and its tangent beyond."""

    scale: float
    power: float
    straight_from: float
    road_factor: float
    cost_per_km: float
    cost_per_second: float

    @property
    def slope(self) -> float:
        return float(self.power * self.straight_from ** (self.power - 1))

    def seconds(self, crow_km: float) -> float:
        curved = min(crow_km, self.straight_from)
        return float(self.scale * (curved**self.power + (crow_km - curved) * self.slope))

    def seconds_table(self, crow_km: NDArray[np.float64]) -> NDArray[np.float64]:
        curved = np.minimum(crow_km, self.straight_from)
        return np.asarray(self.scale * (curved**self.power + (crow_km - curved) * self.slope))

    def crow_km(self, seconds: ArrayLike) -> NDArray[np.float64]:
        """The inverse of `seconds`, for a table of times between sites without coordinates."""
        curved = np.minimum(seconds, self.seconds(self.straight_from))
        straight = np.subtract(seconds, curved) / (self.scale * self.slope)
        return np.asarray((curved / self.scale) ** (1 / self.power) + straight)

    def cost(self, seconds: float, road_km: float) -> float:
        return road_km * self.cost_per_km + seconds * self.cost_per_second


def estimate_for(problem: Problem, transport: Transport) -> Estimate:
    settings = problem.settings
    speed, rate = _speed_and_rate(settings, transport)
    rates = rate / settings.km_per_unit, settings.cost_per_travel_hour / HOUR
    km_per_hour = speed * settings.km_per_unit if speed else _USUAL_KM_PER_HOUR.get(transport)
    if km_per_hour:
        curve = settings.road_factor * HOUR / km_per_hour, 1.0, _MOTORWAY_KM
    else:
        curve = _CURVE_SECONDS, _CURVE_POWER, _MOTORWAY_KM
    estimate = Estimate(*curve, settings.road_factor, *rates)
    for times in problem.road_times:
        if times.transport is transport and times.curve_scale:
            return replace(estimate, scale=times.curve_scale, power=times.curve_power)
    return estimate if speed else _fitted(estimate, problem, transport)


def _speed_and_rate(settings: Settings, transport: Transport) -> tuple[float | None, float]:
    return {
        Transport.CAR: (settings.speed, settings.cost_per_distance),
        Transport.BIKE: (settings.bike_speed, settings.cost_per_bike_distance),
        Transport.WALK: (settings.walk_speed, settings.cost_per_walk_distance),
        Transport.TRANSIT: (settings.transit_speed, settings.cost_per_transit_distance),
    }[transport]


def _fitted(estimate: Estimate, problem: Problem, transport: Transport) -> Estimate:
    """Scale the estimate so that it is right at the median of the real times that were given."""
    for table in problem.travel_tables:
        if (table.measure, table.transport) != (Measure.SECONDS, transport):
            continue
        points = {n: problem.site[s].point for s, n in table.index.items() if s in problem.site}
        rows = [n for n, point in points.items() if point]
        rows = rows[:: len(rows) // _MOST_SAMPLED_SITES + 1]
        located = np.array([points[n] for n in rows])
        km, real = great_circle_table(located, located), table.values[np.ix_(rows, rows)]
        known = (real > 0) & (km > 0.2)
        if known.sum() >= _LEAST_SAMPLES:
            guessed = estimate.seconds_table(km[known])
            return replace(estimate, scale=estimate.scale * float(np.median(real[known] / guessed)))
    return estimate
