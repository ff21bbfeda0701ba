"""A plan: each employee's steps, the visits left out, and the cost."""

from collections import defaultdict
from collections.abc import Container, Iterable
from dataclasses import astuple, dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from core.model.reasons.reason import Reason
from core.model.wanted.particulars import Particulars
from core.model.wanted.transport import Booking


class StepKind(StrEnum):
    TRAVEL = "travel"
    VISIT = "visit"
    BREAK = "break"
    NIGHT = "night"


FLY = "fly"


@dataclass(frozen=True, slots=True)
class Step:
    """Times are on the clock of the place, and carry its offset only with Time zones on."""

    kind: StepKind
    start: datetime
    end: datetime
    visit: str = ""
    origin: str = ""
    destination: str = ""  # for a night, the site that the hotel is near
    mode: str = ""  # drive, bike, walk, transit or fly
    from_hub: str = ""
    to_hub: str = ""
    number: str = ""  # of a flight or train that is in the timetable, or booked
    leaves: datetime | None = None  # when that leaves its hub
    arrives: datetime | None = None
    share: float = 1.0  # of a drive that is split over days
    goes_on: bool = False  # it ends on the way, and the next step is more of the same drive
    km: float | None = field(default=None, compare=False)  # of a leg on a day that has passed, as it was then

    @property
    def seconds(self) -> int:
        return round((self.end - self.start).total_seconds())

    @property
    def is_rest(self) -> bool:
        return self.kind in (StepKind.BREAK, StepKind.NIGHT)

    @property
    def is_flight(self) -> bool:
        return self.mode == FLY


@dataclass(frozen=True, slots=True)
class Itinerary:
    employee: str
    steps: tuple[Step, ...] = ()


@dataclass(frozen=True, slots=True)
class Unplanned:
    visit: str
    reason: Reason


@dataclass(frozen=True, slots=True)
class Cost:
    travel: float = 0.0
    fares: float = 0.0
    nights: float = 0.0
    fees: float = 0.0
    overtime: float = 0.0
    lateness: float = 0.0
    preferences: float = 0.0
    due_dates: float = 0.0
    crew_changes: float = 0.0
    rental_cars: float = 0.0
    days_away: float = 0.0
    wages: float = 0.0
    continuity: float = 0.0
    outside_areas: float = 0.0

    @property
    def total(self) -> float:
        return float(sum(astuple(self)))


@dataclass(frozen=True, slots=True)
class Figures:
    planned: int = 0
    people: int = 0
    travel_seconds: int = 0
    distance: float = 0.0  # on the ground, in the office's unit
    flights: int = 0
    nights: int = 0
    late_visits: int = 0
    crew_changes: int = 0
    travel_is_estimated: bool = False
    fares_are_estimated: bool = False
    legs: int = 0
    estimated_legs: int = 0
    people_per_site: float = 0.0  # among the sites with several visits
    mean_drift: int = 0  # seconds by which the visits of a series are off its usual time


_COUNTS = "planned travel_seconds distance flights nights late_visits crew_changes legs estimated_legs"


class Totals(NamedTuple):
    cost: Cost = Cost()
    figures: Figures = Figures()

    def plus(self, other: "Totals", times: int = 1) -> "Totals":
        """Figures that do not add up, such as means and the number of people, stay as they are in this one."""
        cost = Cost(*(a + times * b for a, b in zip(astuple(self.cost), astuple(other.cost), strict=True)))
        sums = {name: getattr(self.figures, name) + times * getattr(other.figures, name) for name in _COUNTS.split()}
        return Totals(cost, replace(self.figures, **sums))

    def minus(self, other: "Totals") -> "Totals":
        return self.plus(other, -1)

    def with_distance_times(self, factor: float) -> "Totals":
        return Totals(self.cost, replace(self.figures, distance=self.figures.distance * factor))


@dataclass(frozen=True, slots=True)
class Baselines:
    """What to hold a plan with flights against."""

    manual_cost: Cost  # of the week as the manual procedure plans it
    manual_planned: int
    manual_flights: int
    trip_bound: float | None = None  # on the trip model's fares and fees, not on the plan
    most_hubs: int = 0  # in one trip of that model


@dataclass(frozen=True, slots=True)
class Pin:
    """What planning must leave as it is: a visit, one day of an employee, or all their days."""

    visit: str = ""
    employee: str = ""
    day: date | None = None


@dataclass(frozen=True)
class Plan:
    first_day: date
    days: int
    itineraries: tuple[Itinerary, ...] = ()
    unplanned: tuple[Unplanned, ...] = ()
    cost: Cost = Cost()
    baselines: Baselines | None = None
    pins: tuple[Pin, ...] = ()
    planned_by_steady_crews: int | None = None  # the visits that fit if no crew changes all week
    bookings: tuple[Booking, ...] | None = None  # of a published plan: those that there were at the time
    held: frozenset[str] = frozenset()  # visits placed by hand. They keep their people and time while the rules allow
    particulars: tuple[tuple[str, Particulars], ...] = ()  # of a published plan: as they were, by visit

    @cached_property
    def itinerary(self) -> dict[str, Itinerary]:
        return {each.employee: each for each in self.itineraries}

    @cached_property
    def attendance(self) -> dict[str, list[tuple[str, Step]]]:
        """For each planned visit, who is there and when."""
        found = defaultdict(list)
        for itinerary in self.itineraries:
            for step in itinerary.steps:
                if step.kind is StepKind.VISIT:
                    found[step.visit].append((itinerary.employee, step))
        return dict(found)

    def without_visits(self, visits: Container[str]) -> "Plan":
        """Their travel stays, so this is a plan to start from or compare with, and not one to follow."""
        kept = (replace(each, steps=tuple(s for s in each.steps if s.visit not in visits)) for each in self.itineraries)
        return replace(self, itineraries=tuple(kept))

    def with_itineraries(self, itineraries: Iterable[Itinerary]) -> "Plan":
        changed = self.itinerary | {each.employee: each for each in itineraries}
        return replace(self, itineraries=tuple(changed.values()))

    def is_pinned(self, visit: str) -> bool:
        """By itself, or with its day or its employee."""
        present = self.attendance.get(visit, ()) if self.pins else ()
        covering = (Pin("", name, day) for name, step in present for day in (None, step.start.date()))
        return bool(present) and not self._pin_set.isdisjoint((Pin(visit), *covering))

    def pins_any_of(self, name: str, days: Iterable[date]) -> bool:
        """Whether the employee is pinned on one of these days, or altogether."""
        return not self._pin_set.isdisjoint(Pin("", name, day) for day in (None, *days))

    @cached_property
    def _pin_set(self) -> frozenset[Pin]:
        return frozenset(self.pins)

    def toggled(self, pin: Pin) -> "Plan":
        pins = tuple(other for other in self.pins if other != pin)
        return replace(self, pins=pins if pins != self.pins else (*pins, pin))

    def team(self, visit: str) -> list[str]:
        return list(dict.fromkeys(name for name, _ in self.attendance.get(visit, ())))
