"""The project's street map, and the road times that it keeps so that it can be planned without the map."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.model.wanted.employee import Transport
from core.model.wanted.site import Point

NO_ROUTE = 65_535  # in place of a leg's seconds
Indexes = NDArray[np.int64]


@dataclass(frozen=True, slots=True)
class StreetMap:
    """An OpenStreetMap file. The project holds only where it was, and a hash of its content."""

    path: str
    digest: str

    @property
    def key(self) -> str:
        return self.digest


class Access(IntEnum):
    """Whether the map's roads lead to a place."""

    ON_ROAD = 0
    OFF_THE_MAP = 1
    FAR_FROM_ROAD = 2
    CUT_OFF = 3


def pair_codes(origins: Indexes, destinations: Indexes) -> Indexes:
    return (np.asarray(origins, np.int64) << 32) | destinations


@dataclass(frozen=True)
class RoadTimes:
    """Legs between points, not between sites, so that a site may be renamed and one that is moved is asked anew.

    All arrays are little-endian. With few points every pair is held, by rows. With many, only those in `pairs`.
    """

    transport: Transport
    points: bytes = b""  # float64: latitude, longitude
    access: bytes = b""  # an Access for each point
    pairs: bytes = b""  # int64, sorted: origin x 2^32 + destination
    seconds: bytes = b""  # uint16
    km: bytes = b""  # float16
    curve_scale: float = 0.0  # where not every pair is held, the others take about scale x km^power seconds
    curve_power: float = 0.0

    @property
    def key(self) -> str:
        return self.transport

    @property
    def has_every_pair(self) -> bool:
        return not self.pairs and len(self.seconds) == 2 * len(self.access) ** 2

    @cached_property
    def point_table(self) -> NDArray[np.float64]:
        return np.frombuffer(self.points, "<f8").reshape(-1, 2)

    @cached_property
    def index(self) -> dict[Point, int]:
        return {(latitude, longitude): n for n, (latitude, longitude) in enumerate(self.point_table.tolist())}

    @cached_property
    def codes(self) -> Indexes:
        return np.frombuffer(self.pairs, "<i8")

    @cached_property
    def leg_seconds(self) -> NDArray[np.uint16]:
        return np.frombuffer(self.seconds, "<u2")

    @cached_property
    def leg_km(self) -> NDArray[np.float16]:
        return np.frombuffer(self.km, "<f2")

    def number_of(self, point: Point | None) -> int:
        """Its index, or -1."""
        return self.index.get(point, -1) if point else -1

    def access_to(self, point: Point | None) -> Access | None:
        number = self.number_of(point)
        return None if number < 0 else Access(self.access[number])

    def positions(self, origins: Indexes, destinations: Indexes) -> Indexes:
        """Where each leg is in `leg_seconds` and `leg_km`, or -1 if it has not been asked for."""
        if self.has_every_pair:
            return np.where((origins < 0) | (destinations < 0), -1, origins * len(self.access) + destinations)
        wanted = pair_codes(origins, destinations)
        if not self.pairs:
            return np.full(wanted.shape, -1)
        found = np.minimum(self.codes.searchsorted(wanted), len(self.codes) - 1)
        return np.where(self.codes[found] == wanted, found, -1)

    def among(self, numbers: Indexes) -> tuple[Indexes, Indexes, Indexes]:
        """The origin, destination and position of each leg with a route between these sorted points, by rows."""
        if self.has_every_pair:
            origins, destinations = np.repeat(numbers, len(numbers)), np.tile(numbers, len(numbers))
            positions = origins * len(self.access) + destinations
            is_kept = self.leg_seconds[positions] != NO_ROUTE
        else:
            origins, destinations, positions = self.codes >> 32, self.codes & 0xFFFFFFFF, np.arange(len(self.codes))
            is_used = np.isin(np.arange(len(self.access)), numbers)
            is_kept = is_used[origins] & is_used[destinations] & (self.leg_seconds != NO_ROUTE)
        return origins[is_kept], destinations[is_kept], positions[is_kept]

    def between(self, origin: Point | None, destination: Point | None) -> tuple[int, float] | None:
        """Seconds and km."""
        a, b = self.number_of(origin), self.number_of(destination)
        if a < 0 or b < 0:
            return None
        n = a * len(self.access) + b if self.has_every_pair else int(self.positions(np.array(a), np.array(b)))
        return None if n < 0 or self.leg_seconds[n] == NO_ROUTE else (int(self.leg_seconds[n]), float(self.leg_km[n]))
