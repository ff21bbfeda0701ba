"""The offline list of airports."""

from dataclasses import dataclass
from functools import cache

from core.model.site import Point

_LONG_RUNWAY_FEET = 11_000


@dataclass(frozen=True, slots=True)
class Airport:
    code: str
    name: str
    point: Point
    rating: float  # 1 to 3, by size
    is_scheduled: bool


def airport(code: str) -> Airport | None:
    return _airports().get(code.upper())


def scheduled_airports() -> list[Airport]:
    return [found for found in _airports().values() if found.is_scheduled]


@cache
def _airports() -> dict[str, Airport]:
    from airports.airport_data import airports  # unpacks the list, so only when asked for

    found = {}
    for row in airports:
        if not row["iata"] or "" in (row["latitude"], row["longitude"]):
            continue
        is_large = row["type"] == "large_airport"
        rating = 1 + is_large + (is_large and float(row["runway_length"] or 0) >= _LONG_RUNWAY_FEET)
        is_scheduled = row["scheduled_service"] == "TRUE" and (is_large or row["type"] == "medium_airport")
        point = float(row["latitude"]), float(row["longitude"])
        found[row["iata"]] = Airport(row["iata"], row["airport"], point, rating, is_scheduled)
    return found
