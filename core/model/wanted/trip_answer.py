"""What an office has answered about trips and evenings. Times of day and lengths are seconds."""

from dataclasses import dataclass
from enum import StrEnum

from core.model.clock import HOUR, MINUTE


class Trips(StrEnum):
    FLY = "fly"
    DRIVE = "drive"
    NO = "no"


@dataclass(frozen=True, slots=True)
class TripAnswer:
    trips: Trips | None = None  # None: it has not been asked
    flights: int = 4  # in a week
    nights: int = 4  # in a week
    travel_from: int = 6 * HOUR
    travel_until: int = 22 * HOUR
    longest_day: int = 12 * HOUR
    break_length: int = 30 * MINUTE
    sets_out_on_sunday: bool = False
    works_evenings: bool | None = None  # None: it has not been asked
    evenings_until: int = 21 * HOUR

    @property
    def stays_away(self) -> bool:
        return self.trips in (Trips.FLY, Trips.DRIVE)
