"""What the office knows about getting around: travel tables, hubs, fares, timetables and bookings."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from core.model.clock import clock_text
from core.model.wanted.employee import Transport
from core.model.wanted.site import Point

Route = tuple[str, str]  # from hub to hub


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


class Vehicle(StrEnum):
    FLIGHT = "flight"
    TRAIN = "train"


@dataclass(frozen=True, slots=True)
class Departure:
    """A line of a timetable, one way. Each time of day is on its own hub's clock."""

    origin: str
    destination: str
    leaves: int
    arrives: int
    price: float | None = None
    number: str = ""
    weekdays: tuple[int, ...] = (0, 1, 2, 3, 4, 5, 6)
    day: date | None = None  # in place of the weekdays
    vehicle: Vehicle = Vehicle.FLIGHT

    @property
    def key(self) -> str:
        days = self.day or "".join(map(str, self.weekdays))
        return f"{self.origin}|{self.destination}|{clock_text(self.leaves)}|{self.number}|{days}"

    def runs_on(self, day: date) -> bool:
        return day == self.day if self.day else day.weekday() in self.weekdays


class BookingKind(StrEnum):
    FLIGHT = "flight"
    TRAIN = "train"
    HOTEL = "hotel"
    CAR = "car"


@dataclass(frozen=True, slots=True)
class Booking:
    """Something that has been bought. A hotel or a car is booked from `leaves` to `arrives`."""

    employee: str
    kind: BookingKind = BookingKind.FLIGHT
    origin: str = ""
    destination: str = ""
    leaves: datetime | None = None
    arrives: datetime | None = None
    number: str = ""
    price: float | None = None  # for the whole of it
    reference: str = ""
    address: str = ""
    is_cancelled: bool = False  # it does not run, for anyone
    is_missed: bool = False  # it runs, but a delay has broken this traveller's connection

    @property
    def is_off(self) -> bool:
        return self.is_cancelled or self.is_missed

    @property
    def key(self) -> str:
        """A ticket that is moved to another time of its day is still the same ticket."""
        day = self.leaves.date() if self.leaves else ""
        return f"{self.employee}|{day}|{self.kind}|{self.origin}|{self.destination}|{self.number}"

    @property
    def is_ticket(self) -> bool:
        return self.kind in (BookingKind.FLIGHT, BookingKind.TRAIN)

    @property
    def place(self) -> str:
        """Where a hotel is, or where a car is fetched. Either column may say so."""
        if self.kind is BookingKind.CAR:
            return self.origin or self.destination
        return self.destination or self.origin

    @property
    def times(self) -> tuple[datetime, datetime]:
        """When a ticket leaves and arrives. A valid problem has no ticket without both."""
        assert self.leaves and self.arrives
        return self.leaves, self.arrives

    @property
    def days(self) -> list[date]:
        """A hotel's evenings, or a car's days."""
        if self.leaves is None:
            return []
        count = ((self.arrives or self.leaves).date() - self.leaves.date()).days + (self.kind is BookingKind.CAR)
        return [self.leaves.date() + timedelta(n) for n in range(max(1, count))]
