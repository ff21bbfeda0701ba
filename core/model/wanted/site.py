"""A place: a customer, a depot or a home."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from core.model.clock import DAY, Span
from core.model.wanted.extras import Extras
from core.model.wanted.skill import Skill
from core.model.wanted.wish import Wish

Point = tuple[float, float]  # latitude, longitude


class Precision(StrEnum):
    """Where a site's coordinates came from."""

    GIVEN = "coordinates"
    ADDRESS = "address"  # the house is on the street map
    INTERPOLATED = "interpolated"  # between its neighbours there
    STREET = "street"
    POSTCODE = "postcode"
    TOWN = "town"
    GUESS = "guess"  # one of several places that the address, the postcode or the town could mean

    @property
    def may_be_shared(self) -> bool:
        """Whether other sites of the town or the postcode may stand on the same spot."""
        return self in (Precision.TOWN, Precision.POSTCODE, Precision.GUESS)


@dataclass(frozen=True, slots=True, order=True)
class Opening:
    weekday: int
    opens: int
    closes: int  # past 24:00 where the site stays open over midnight


@dataclass(frozen=True, slots=True)
class Site:
    name: str
    address: str = ""
    city: str = ""
    region: str = ""
    postcode: str = ""
    country: str = ""
    latitude: float | None = None
    longitude: float | None = None
    located_by: Precision = Precision.GIVEN
    openings: tuple[Opening, ...] = ()  # empty: always open
    closed_on: tuple[date, ...] = ()
    preferred: tuple[str, ...] = ()
    not_allowed: tuple[str, ...] = ()
    hub: str = ""
    contact: str = ""
    phone: str = ""
    notes: str = ""
    customer_class: str = ""
    visits_per_month: int | None = None
    visits_per_year: float | None = None
    last_visit: date | None = None
    duration: int | None = None
    needs: tuple[Skill, ...] = ()
    call_outs_per_year: float | None = None
    call_out_duration: int | None = None
    employee: str = ""  # who holds the territory
    keep: bool = False
    depot: str = ""
    cluster: str = ""
    code: str = ""  # the id in the office's own system
    extras: Extras = ()
    parking: int | None = None  # None: the setting holds
    cost_per_night: float | None = None  # likewise
    email: str = ""
    area: str = ""  # its own cell. `area_of` gives the area that holds
    min_time_between_visits: int | None = None  # None: the setting holds
    wishes: tuple[Wish, ...] = ()

    @property
    def key(self) -> str:
        return self.name

    @property
    def point(self) -> Point | None:
        if self.latitude is None or self.longitude is None:
            return None
        return self.latitude, self.longitude

    @property
    def full_address(self) -> str:
        return ", ".join(filter(None, (self.address, self.city, self.region, self.postcode)))

    def spans_on(self, day: date) -> list[Span]:
        """When the site is open, in seconds from that day's midnight."""
        if day in self.closed_on:
            return []
        if not self.openings:
            return [(0, DAY)]
        return [(o.opens, o.closes) for o in self.openings if o.weekday == day.weekday()]
