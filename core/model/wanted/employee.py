"""An employee, their hours and their time off."""

from dataclasses import dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum
from functools import lru_cache

from core.model.clock import DAY, HOUR, Span
from core.model.memo import by_identity
from core.model.wanted.extras import DERIVED, Extras
from core.model.wanted.rota import DatedShift, UsualShift
from core.model.wanted.site import Opening
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Visit
from core.model.words import folded

_NEEDS_A_BREAK = 6 * HOUR  # a shorter shift of a rota has none


class Transport(StrEnum):
    CAR = "car"
    BIKE = "bike"
    WALK = "walk"
    TRANSIT = "transit"

    @property
    def mode(self) -> str:
        """Of a step that goes this way."""
        return "drive" if self is Transport.CAR else self.value


@dataclass(frozen=True, slots=True)
class Employee:
    """Times of day and lengths are seconds. A limit of None is no limit."""

    name: str
    start: str = ""  # a site; without one the day starts at the first visit
    end: str = ""
    skills: tuple[Skill, ...] = ()
    works_on: tuple[int | UsualShift, ...] = (0, 1, 2, 3, 4)  # a number is a weekday from From to To. Monday is 0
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
    cost_per_hour: float = 0.0
    cost_per_day: float = 0.0
    cost_per_distance: float | None = None  # None: the setting holds
    min_time_per_week: int = 0
    email: str = ""
    evenings_until: int | None = None
    employed_from: date | None = None
    employed_until: date | None = None
    areas: tuple[str, ...] = ()  # that they serve. Empty: all
    team: str = ""
    dated_shifts: tuple[DatedShift, ...] = field(default=(), metadata=DERIVED)  # the Problem keeps this up to date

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
    def evening_end(self) -> int:
        """When a visit that is booked for the evening must be over. It is To for those who work no evenings."""
        closes = self.work_hours[1]
        return closes if self.evenings_until is None else max(closes, self.evenings_until or DAY)

    def is_evening(self, visit: Visit) -> bool:
        """Whether the visit's own time runs past To, and the employee stays for it."""
        return self.evenings_until is not None and self.work_hours[1] < visit.earliest_end <= self.evening_end

    def latest_end(self, visit: Visit) -> int:
        """The time of day by which the visit must be over, with any overtime."""
        closes = self.work_hours[1] + self.overtime
        return max(closes, self.evening_end) if self.is_evening(visit) else closes

    @property
    def travel_hours(self) -> Span:
        opens, closes = self.work_hours[0], self.evening_end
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
    def widest_hours(self) -> Span:
        """From the earliest that the day may begin to the latest that it may end, with travel and overtime."""
        (first, last), (opens, closes) = self.travel_hours, self.work_hours
        return min(first, opens), max(max(last, closes) + self.overtime, self.evening_end)

    @property
    def longest_possible_day(self) -> int:
        first, last = self.widest_hours
        return last - first

    @property
    def goes_on_trips(self) -> bool:
        """Whether they may fly or stay away overnight."""
        return bool(self.max_flights or self.max_nights)

    @property
    def returns_to_own_car(self) -> bool:
        """Whether a car that is left at an airport must be fetched from there."""
        return self.transport is Transport.CAR and bool(self.start) and self.finish == self.start

    @property
    def has_rota(self) -> bool:
        """Whether some days have hours of their own."""
        return bool(self.dated_shifts) or bool(self.works_on and not isinstance(self.works_on[0], int))

    def is_employed(self, day: date) -> bool:
        return (self.employed_from or day) <= day <= (self.employed_until or day)

    def works(self, day: date) -> bool:
        """A day for travel alone does not count."""
        if not self.is_employed(day):
            return False
        return bool(_by_rota(self, day)) if self.has_rota else day.weekday() in self.works_on

    def with_skills_of(self, day: date) -> "Employee":
        """Without those that have expired by then."""
        held = tuple(skill for skill in self.skills if skill.until >= day)
        return self if len(held) == len(self.skills) else replace(self, skills=held)

    def shifts_on(self, day: date) -> tuple["Employee", ...]:
        """The employee as they are in each shift of that day, with its hours as their own."""
        return self.shifts_if_employed_on(day) if self.is_employed(day) else ()

    def shifts_if_employed_on(self, day: date) -> tuple["Employee", ...]:
        """Work that stays on a day after their last, since it has an outcome, still has its hours and its places."""
        if self.has_rota:
            if shifts := _by_rota(self, day):
                return shifts
        elif day.weekday() in self.works_on:
            return (self,)
        spans = [span for span in self.travels_on if span.weekday == day.weekday()]
        if not spans:
            return ()
        hours = replace(self, work_from=spans[0].opens, work_to=spans[-1].closes % DAY, works_on=(day.weekday(),))
        hours = replace(hours, travel_from=None, travel_until=None, overtime=0, evenings_until=None)
        return (replace(hours, break_length=0, max_visits_per_day=0),)

    def trained(self, skill: Skill) -> "Employee":
        best = {held.name: held for held in sorted((*self.skills, skill))}
        return replace(self, skills=tuple(best.values()))

    def holds(self, need: Skill) -> bool:
        return any(held.name == need.name and held.level >= need.level for held in self.skills)

    def is_licensed_in(self, region: str) -> bool:
        return not self.licensed_in or folded(region) in map(folded, self.licensed_in)

    def paced(self, duration: int) -> int:
        return int(duration * self.pace + 0.5)


@by_identity
@lru_cache(100_000)
def _by_rota(employee: Employee, day: date) -> tuple[Employee, ...]:
    """Travel from belongs to the day's first shift, and Travel until, overtime and the evening to its last."""
    dated = [shift for shift in employee.dated_shifts if shift.day == day]
    if not dated and all(isinstance(entry, int) for entry in employee.works_on):  # other dates' hours change nothing
        return (replace(employee, dated_shifts=()),) if day.weekday() in employee.works_on else ()
    usual = (UsualShift(entry) if isinstance(entry, int) else entry for entry in employee.works_on)
    found = sorted(
        [(shift.hours, shift.start, shift.end) for shift in dated if shift.hours]
        if dated
        else [(shift.hours or employee.work_hours, "", "") for shift in usual if shift.falls_on(day)]
    )
    shifts = []
    for n, ((opens, closes), start, end) in enumerate(found):
        is_first, is_last = n == 0, n == len(found) - 1
        early, late = employee.travel_from, employee.travel_until
        shift = replace(
            employee,
            start=start or employee.start,
            end=end or employee.finish,
            works_on=(day.weekday(),),
            dated_shifts=(),
            work_from=opens,
            work_to=closes % DAY,
            travel_from=early if is_first and early is not None and early < opens else None,
            travel_until=late if is_last and late is not None and late > closes else None,
            overtime=employee.overtime * is_last,
            evenings_until=employee.evenings_until if is_last else None,
        )
        first, last = shift.break_window
        is_free = employee.break_from is None and employee.break_until is None
        has_break = (
            closes - opens >= _NEEDS_A_BREAK
            if is_free
            else opens < first and first + shift.break_length <= min(last, closes)
        )
        shifts.append(shift if has_break or not shift.break_length else replace(shift, break_length=0))
    return tuple(shifts)


@dataclass(frozen=True, slots=True)
class TimeOff:
    """A stretch without work or travel. Whole days run from midnight to midnight."""

    start: datetime
    end: datetime
    employee: str = ""  # empty: everyone
    is_sudden: bool = False  # as sickness is. Whoever is out when it begins ends the step in hand and goes home

    @property
    def key(self) -> str:
        return f"{self.employee}|{self.start.isoformat()}|{self.end.isoformat()}"
