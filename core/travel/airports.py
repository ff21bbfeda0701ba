"""The offline list of airports."""

import re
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


def _feet(length: object) -> int:
    return int(re.sub(r"\D", "", str(length).split(".")[0]) or 0)


@cache
def _airports() -> dict[str, Airport]:
    from airports.airport_data import airports  # unpacks the list, so only when asked for

    found = {}
    for row in airports:
        if not row["iata"] or "" in (row["latitude"], row["longitude"]):
            continue
        is_large = row["type"] == "large_airport"
        rating = 1 + is_large + (is_large and _feet(row["runway_length"]) >= _LONG_RUNWAY_FEET)
        is_scheduled = row["scheduled_service"] == "TRUE" and (is_large or row["type"] == "medium_airport")
        point = float(row["latitude"]), float(row["longitude"])
        found[row["iata"]] = Airport(row["iata"], row["airport"], point, rating, is_scheduled)
    return found
