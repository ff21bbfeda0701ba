"""What the office knows about getting around: travel tables, hubs and fares."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.model.employee import Transport
from core.model.site import Point


class Measure(StrEnum):
    SECONDS = "seconds"
    KM = "km"


@dataclass(frozen=True)
class TravelTable:
    """A square table from row to column. It need not be symmetric or complete."""

    measure: Measure
    transport: Transport
    sites: tuple[str, ...]
    cells: bytes  # little-endian float32 by rows, NaN where the cell is empty

    @classmethod
    def of(
        cls, measure: Measure, transport: Transport, sites: tuple[str, ...], values: NDArray[np.floating]
    ) -> "TravelTable":
        values = np.rint(values) if measure is Measure.SECONDS else values
        return cls(measure, transport, sites, values.astype("<f4").tobytes())

    @property
    def key(self) -> str:
        return f"{self.measure}|{self.transport}"

    @cached_property
    def values(self) -> NDArray[np.float32]:
        return np.frombuffer(self.cells, "<f4").reshape(len(self.sites), len(self.sites))

    @cached_property
    def index(self) -> dict[str, int]:
        return {site: n for n, site in enumerate(self.sites)}

    def between(self, origin: str, destination: str) -> float | None:
        if origin not in self.index or destination not in self.index:
            return None
        value = float(self.values[self.index[origin], self.index[destination]])
        return None if value != value else value


@dataclass(frozen=True, slots=True)
class Hub:
    code: str
    latitude: float | None = None
    longitude: float | None = None
    rating: float | None = None  # higher is better
    fixed: bool | None = None  # True: always a hub. False: never. None: Fieldweek chooses

    @property
    def key(self) -> str:
        return self.code

    @property
    def point(self) -> Point | None:
        if self.latitude is None or self.longitude is None:
            return None
        return self.latitude, self.longitude


@dataclass(frozen=True, slots=True)
class Fare:
    """Holds both ways, unless the reverse has its own."""

    origin: str
    destination: str
    price: float | None = None
    duration: int | None = None  # gate to gate, with the waiting

    @property
    def key(self) -> str:
        return f"{self.origin}|{self.destination}"
