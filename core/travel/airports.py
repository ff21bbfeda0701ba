"""The offline lists of airports: where each is, and how much traffic it has."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from core.model.wanted.site import Point
from core.travel.estimate import great_circle_table

_LEAST_TRAFFIC = 0.0105  # below it, an airport has a flight or two a day at best
_LEAST_TRAFFIC_IN_THE_US = 0.0155  # where air taxis and small planes are counted too
_LEAST_TRAFFIC_OF_A_LARGE_ONE = 0.008  # in the US
# Air taxis give the business fields of a large city some traffic too. So an airport does not count where one
# with so many times its traffic lies within so many km.
_OVERSHADOWED_BY = 2
_LARGE_OVERSHADOWED_BY = 12
_OVERSHADOWED_WITHIN = 70
_REMOTE_KM = 220
_BUSINESS_FIELDS = "TEB", "DSI"  # Teterboro and Destin have no airlines, and are too busy for that rule
_SHARE_OF_A_SECOND_AIRPORT = 0.35  # of its traffic. Outside the US, a city's further airports mostly serve holidays
_LIST_AS_OF = "2026-07-01"  # the list has airports that open and close, and a plan must not depend on today's date


@dataclass(frozen=True, slots=True)
class Airport:
    code: str
    name: str
    point: Point
    is_scheduled: bool  # it is no small field, and is said to have scheduled flights
    is_large: bool


@dataclass(frozen=True, slots=True)
class Service:
    """What is known of an airport's flights."""

    traffic: float  # its PageRank in the airlines' network: 0.76 for Atlanta, and 0.02 for Amarillo
    country: str
    currency: str


def airport(code: str) -> Airport | None:
    return _airports().get(code.upper())


def service_at(code: str) -> Service | None:
    return _services().get(code.upper())


@cache
def served_airports() -> dict[Airport, Service]:
    """Those that a traveller can count on finding a flight from."""
    services = _services()
    busy = {
        found: services[code]
        for code, found in _airports().items()
        if found.is_scheduled and code in services and _is_busy(found, services[code]) and code not in _BUSINESS_FIELDS
    }
    points, traffic = [found.point for found in busy], np.array([service.traffic for service in busy.values()])
    is_near = great_circle_table(points, points) < _OVERSHADOWED_WITHIN
    times = np.where([found.is_large for found in busy], _LARGE_OVERSHADOWED_BY, _OVERSHADOWED_BY)
    busiest_near = (is_near * traffic).max(axis=1)
    is_second = (busiest_near > traffic) & np.array([service.country != "US" for service in busy.values()])
    counted = np.where(is_second, _SHARE_OF_A_SECOND_AIRPORT * traffic, traffic).tolist()
    kept = zip(busy, counted, busiest_near <= times * traffic, strict=True)
    served = {found: replace(busy[found], traffic=own) for found, own, is_served in kept if is_served}
    return served | _remote(served)


def _remote(served: dict[Airport, Service]) -> dict[Airport, Service]:
    """Far from all others, a large or an American airport is used though it has flights to only a hub or two."""
    services = _services()
    quiet = [
        found
        for code, found in _airports().items()
        if found.is_scheduled and code in services and (found.is_large or services[code].country == "US")
    ]
    km = great_circle_table([found.point for found in quiet], [found.point for found in served]).min(axis=1)
    return {found: services[found.code] for found, own in zip(quiet, km, strict=True) if own > _REMOTE_KM}


def _is_busy(found: Airport, service: Service) -> bool:
    if service.country != "US":
        return service.traffic >= _LEAST_TRAFFIC
    return service.traffic >= (_LEAST_TRAFFIC_OF_A_LARGE_ONE if found.is_large else _LEAST_TRAFFIC_IN_THE_US)


@cache
def _airports() -> dict[str, Airport]:
    from airports.airport_data import airports  # unpacks the list, so only when asked for

    found = {}
    for row in airports:
        if not row["iata"] or "" in (row["latitude"], row["longitude"]):
            continue
        is_scheduled = row["scheduled_service"] == "TRUE" and row["type"] in ("large_airport", "medium_airport")
        point = float(row["latitude"]), float(row["longitude"])
        found[row["iata"]] = Airport(row["iata"], row["airport"], point, is_scheduled, row["type"] == "large_airport")
    return found


@cache
def _services() -> dict[str, Service]:
    from neobase import NeoBase

    places = NeoBase(date=_LIST_AS_OF, duplicates=True)  # a city may have the same code as its airport
    return {
        places.get(key, "iata_code"): Service(traffic, places.get(key, "country_code"), places.get(key, "currency"))
        for key in places
        if "A" in places.get(key, "location_type") and (traffic := places.get(key, "page_rank"))
    }
