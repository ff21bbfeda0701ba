"""An employee, their hours and their time off."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from enum import StrEnum

from core.model.clock import DAY, HOUR, Span
from core.model.extras import Extras
from core.model.site import Opening
from core.model.skill import Skill
from core.model.words import folded


class Transport(StrEnum):
    CAR = "car"
    BIKE = "bike"
    WALK = "walk"
    TRANSIT = "transit"


@dataclass(frozen=True, slots=True)
class Employee:
    """Times of day and lengths are seconds. A limit of None is no limit."""

    name: str
    start: str = ""  # a site; without one the day starts at the first visit
    end: str = ""
    skills: tuple[Skill, ...] = ()
    works_on: tuple[int, ...] = (0, 1, 2, 3, 4)  # Monday is 0
    work_from: int = 8 * HOUR
    work_to: int = 17 * HOUR
    travel_from: int | None = None
    travel_until: int | None = None
    overtime: int = 0
    break_length: int = 0
    break_from: int | None = None
    break_until: int | None = None
    max_time_per_day: int | None = None
    max_time_per_week: int | None = None
    max_visits_per_week: int | None = None
    max_visits_per_day: int | None = None
    min_visits_per_day: int = 0
    max_flights: int = 0
    max_nights: int = 0
    weekly_fee: float = 0.0
    capacity: float | None = None
    transport: Transport = Transport.CAR
    pace: float = 1.0
    licensed_in: tuple[str, ...] = ()
    crew: str = ""  # with Crews on, those with the same word here always ride together
    apart_from: tuple[str, ...] = ()
    code: str = ""  # the id in the office's own system
    extras: Extras = ()
    min_rest: int = 0
    max_driving_per_day: int | None = None
    travels_on: tuple[Opening, ...] = ()  # further days, for travel alone

    @property
    def key(self) -> str:
        return self.name

    @property
    def finish(self) -> str:
        """The site where each day ends."""
        return self.end or self.start

    @property
    def work_hours(self) -> Span:
        """From the midnight that begins the working day, so a night shift ends after 24:00."""
        return self.work_from, self.work_to + (DAY if self.work_to <= self.work_from else 0)

    @property
    def travel_hours(self) -> Span:
        opens, closes = self.work_hours
        first = opens if self.travel_from is None else self.travel_from
        last = closes if self.travel_until is None else self.travel_until
        return first, last + (DAY if last <= first else 0)

    @property
    def break_window(self) -> Span:
        """Where no window is given, the break lies around the middle third of the day."""
        opens, closes = self.work_hours
        margin = max(0, closes - opens - self.break_length) // 3
        first = opens + margin if self.break_from is None else self.break_from
        last = closes - margin if self.break_until is None else self.break_until
        if closes > DAY:
            first, last = (time + DAY if time < opens else time for time in (first, last))
        return first, last

    @property
    def longest_possible_day(self) -> int:
        (first, last), (opens, closes) = self.travel_hours, self.work_hours
        return max(last, closes) + self.overtime - min(first, opens)

    @property
    def returns_to_own_car(self) -> bool:
        """Whether a car that is left at an airport must be fetched from there."""
        return self.transport is Transport.CAR and bool(self.start) and self.finish == self.start

    def shifts_on(self, day: date) -> tuple["Employee", ...]:
        """The employee as they are in each shift of that day, with its hours as their own."""
        if day.weekday() in self.works_on:
            return (self,)
        spans = [span for span in self.travels_on if span.weekday == day.weekday()]
        if not spans:
            return ()
        hours = replace(self, work_from=spans[0].opens, work_to=spans[-1].closes % DAY, works_on=(day.weekday(),))
        return (replace(hours, travel_from=None, travel_until=None, overtime=0, break_length=0, max_visits_per_day=0),)

    def trained(self, skill: Skill) -> "Employee":
        best = {held.name: held for held in sorted((*self.skills, skill))}
        return replace(self, skills=tuple(best.values()))

    def holds(self, need: Skill) -> bool:
        return any(held.name == need.name and held.level >= need.level for held in self.skills)

    def is_licensed_in(self, region: str) -> bool:
        return not self.licensed_in or folded(region) in map(folded, self.licensed_in)

    def paced(self, duration: int) -> int:
        return int(duration * self.pace + 0.5)


@dataclass(frozen=True, slots=True)
class TimeOff:
    """A stretch without work or travel. Whole days run from midnight to midnight."""

    start: datetime
    end: datetime
    employee: str = ""  # empty: everyone

    @property
    def key(self) -> str:
        return f"{self.employee}|{self.start.isoformat()}|{self.end.isoformat()}"
