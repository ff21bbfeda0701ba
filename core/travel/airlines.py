"""What the airlines probably offer between two airports, where the office knows no better.

docs/planners.md says what each figure was fitted to.
"""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.model.clock import MINUTE
from core.model.wanted.site import Point
from core.travel.airports import Service, airport, served_airports, service_at
from core.travel.estimate import great_circle_km, great_circle_table
from core.travel.lands import is_sea_between

SECONDS_PER_PLANE = 52.6 * MINUTE  # from gate to gate, beside the distance: taxiing, climbing and descending
SECONDS_PER_KM = 0.0783 * MINUTE
LAYOVER = 60 * MINUTE
_FARE_PER_JOURNEY = 110.0  # in dollars, as are the next two
_FARE_PER_KM = 0.11  # that is flown
_FARE_PER_CHANGE = 40.0
# The log-odds of a nonstop: a constant, and weights for the logarithms of the lesser traffic, the greater and the km.
_ODDS_IN_THE_US = 21.48, 2.43, 1.41, -1.94
_ODDS_IN_ANOTHER_COUNTRY = 21.45, 1.16, 1.41, -2.08
_ODDS_ACROSS_A_BORDER = 9.05, 1.5, 0.55, -0.61
_BY_LAND_BELOW_KM, _ODDS_AGAINST_LAND = 600, -2.51  # within another country, trains and cars take the short routes
_SURE_ENOUGH = 0.62  # a nonstop that is less likely is not counted on
_SHORT_HOP_KM, _TRAFFIC_TO_BE_FED = 300, 0.3  # over land, so short a route is flown only to feed so busy an airport
_LIKELY = 0.5  # for each flight of a connection, since there are several airports to change at
_TRAFFIC_FOR_CHANGING = 0.1
_DETOUR_OF_TWO_CHANGES = 1.2  # times the great circle
_SAME_AIRPORT_KM = 50  # a hub with an airport's code and other coordinates is something else
_NO_SERVICE = Service(0.001, "", "")


class UsualJourney(NamedTuple):
    seconds: int  # from the first gate to the last
    changes: int
    dollars: float


def chances_of_a_nonstop(here: Sequence[Service], there: Sequence[Service], km: ArrayLike) -> NDArray[np.float64]:
    """A table from each airport here to each there."""
    a, b = np.array([each.traffic for each in here])[:, None], np.array([each.traffic for each in there])
    lesser, greater, length = np.log(np.minimum(a, b)), np.log(np.maximum(a, b)), np.log(np.maximum(km, 1))
    american, domestic, international = (
        w[0] + w[1] * lesser + w[2] * greater + w[3] * length
        for w in (_ODDS_IN_THE_US, _ODDS_IN_ANOTHER_COUNTRY, _ODDS_ACROSS_A_BORDER)
    )
    domestic = domestic + _ODDS_AGAINST_LAND * np.maximum(0, np.log(_BY_LAND_BELOW_KM) - length)
    country, other = np.array([each.country for each in here])[:, None], np.array([each.country for each in there])
    odds = np.where(country != other, international, np.where(country == "US", american, domestic))
    return np.asarray(1 / (1 + np.exp(-odds)))


@lru_cache(100_000)
def usual_journey(origin: str, here: Point, destination: str, there: Point) -> UsualJourney:
    """Hubs that are no airports, such as an office's own stations, are taken to have direct connections."""
    km, changes = great_circle_km(here, there), 0
    a, b = _service_of(origin, here), _service_of(destination, there)
    if a and b and (chances_of_a_nonstop([a], [b], km)[0, 0] < _SURE_ENOUGH or _is_left_to_the_road(a, here, b, there)):
        by_one_change = float((_km_to_change(a, here) + _km_to_change(b, there)).min())
        if np.isfinite(by_one_change):
            km, changes = by_one_change, 1
        elif not (_is_fed_by(a, here, there) or _is_fed_by(b, there, here)):
            km, changes = km * _DETOUR_OF_TWO_CHANGES, 2
    seconds = (changes + 1) * SECONDS_PER_PLANE + changes * LAYOVER + km * SECONDS_PER_KM
    dollars = _FARE_PER_JOURNEY + km * _FARE_PER_KM + changes * _FARE_PER_CHANGE
    return UsualJourney(round(seconds / MINUTE) * MINUTE, changes, dollars)


def _is_left_to_the_road(a: Service, here: Point, b: Service, there: Point) -> bool:
    is_short = great_circle_km(here, there) < _SHORT_HOP_KM and max(a.traffic, b.traffic) < _TRAFFIC_TO_BE_FED
    return is_short and not is_sea_between(here, there)


def _is_fed_by(service: Service, point: Point, other: Point) -> bool:
    """Whether the other is one of the large airports that connections from this one count on."""
    is_other = great_circle_table([other], _places_to_change()[0])[0] <= _SAME_AIRPORT_KM
    return bool(np.isfinite(_km_to_change(service, point))[is_other].any())


def _service_of(code: str, point: Point) -> Service | None:
    known = airport(code)
    if known is None or great_circle_km(known.point, point) > _SAME_AIRPORT_KM:
        return None
    return served_airports().get(known) or service_at(code) or _NO_SERVICE


@cache
def _places_to_change() -> tuple[list[Point], list[Service]]:
    large = {found: service for found, service in served_airports().items() if service.traffic >= _TRAFFIC_FOR_CHANGING}
    return [found.point for found in large], list(large.values())


@lru_cache(10_000)
def _km_to_change(service: Service, point: Point) -> NDArray[np.float64]:
    """To each of the large airports. It is infinite where a nonstop is unlikely, unless none is likelier."""
    points, services = _places_to_change()
    km = great_circle_table([point], points)
    chances = np.where(km > _SAME_AIRPORT_KM, chances_of_a_nonstop([service], services, km), 0)[0]
    return np.where(chances >= min(_LIKELY, chances.max()), km[0], np.inf)
