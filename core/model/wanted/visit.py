"""A visit to be made, and the links between visits."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from operator import attrgetter
from typing import Any

from core.model.clock import DAY, HOUR, Span
from core.model.wanted.extras import DERIVED, Extras
from core.model.wanted.keys import Slot
from core.model.wanted.repeat import Repeat
from core.model.wanted.site import Opening
from core.model.wanted.skill import Skill, fewest_people

LOWEST_PRIORITY = 9


class Status(StrEnum):
    OPEN = "open"
    DONE = "done"
    MISSED = "missed"
    CANCELLED = "cancelled"


NO_OUTCOME: dict[str, Any] = {
    "status": Status.OPEN,
    "actual_date": None,
    "actual_start": None,
    "actual_end": None,
    "actual_end_date": None,
    "actual_employees": (),
}
ACTUAL_TIMES = "actual_date", "actual_start", "actual_end_date", "actual_end"
DAY_OF_AN_ACTUAL_TIME = {"actual_start": "actual_date", "actual_end": "actual_end_date"}
NO_DATES: dict[str, Any] = dict.fromkeys(("date", "earliest_date", "latest_date", "due_date"))
NOT_TOLD: dict[str, Any] = {"told_from": None, "told_until": None, "told_employees": ()}


@dataclass(frozen=True, slots=True)
class Given:
    """What the empty cells of a visit with a type were last filled with. None where the cell is its own."""

    duration: int | None = None
    needs: tuple[Skill, ...] | None = None
    people: int | None = None
    priority: int | None = None
    earliest_start: int | None = None
    latest_start: int | None = None
    is_listed: bool = False  # whether its type was among the Visit types then


@dataclass(frozen=True, slots=True)
class Visit:
    id: str
    site: str
    duration: int = HOUR
    needs: tuple[Skill, ...] = ()
    people: int | None = None
    priority: int = 2
    date: dt.date | None = None
    earliest_date: dt.date | None = None
    latest_date: dt.date | None = None
    due_date: dt.date | None = None
    earliest_start: int | None = None
    latest_start: int | None = None
    may_be_late: bool = False
    employees: tuple[str, ...] = ()  # must be among those who attend
    load: float = 0.0
    notes: str = ""
    status: Status = Status.OPEN
    extras: Extras = ()
    windows: tuple[Opening, ...] = ()  # it starts in one of these
    repeat: Repeat | None = None  # with one, this is a series, and only its occurrences are planned
    repeat_from: dt.date | None = None
    repeat_until: dt.date | None = None
    series: str = ""  # visits with the same one are on different days
    min_days_apart: int | None = None
    actual_date: dt.date | None = None  # None: the day for which it was planned
    actual_start: int | None = None  # times of day
    actual_end: int | None = None
    actual_end_date: dt.date | None = None  # None: the day on which it began, or the last that was planned
    actual_employees: tuple[str, ...] = ()  # empty: those who were planned
    told_from: dt.datetime | None = None  # the customer has been told that it starts between these
    told_until: dt.datetime | None = None
    told_employees: tuple[str, ...] = ()  # who they were told would come. Empty: those of the published plan
    type: str = ""  # also the name by which people know it, such as Morning call
    given: Given | None = None
    not_on: tuple[dt.date, ...] = field(default=(), metadata=DERIVED)  # too near to one of its series that is fixed
    slot: Slot | None = field(default=None, metadata=DERIVED)  # of an occurrence
    is_a_rest: bool = field(default=False, metadata=DERIVED)  # what is left of a long visit that was broken off

    @property
    def key(self) -> str:
        return self.id

    @property
    def has_happened(self) -> bool:
        return self.status in (Status.DONE, Status.MISSED)

    @property
    def outcome(self) -> dict[str, Any]:
        """The fields that say how it went."""
        return {name: getattr(self, name) for name in NO_OUTCOME}

    @property
    def promise(self) -> dict[str, Any]:
        """The fields that say what the customer was told."""
        return {name: getattr(self, name) for name in NOT_TOLD}

    @property
    def actual_duration(self) -> int | None:
        """None unless it is known to have been done in one stretch."""
        if self.actual_start is None or self.actual_end is None:
            return None
        took, began = (self.actual_end - self.actual_start) % DAY, self.actual_date or self.date
        nights = (self.actual_end_date - began).days if began and self.actual_end_date else 0
        is_past_midnight = self.actual_end < self.actual_start and took <= self.longest_stretch
        return None if nights > is_past_midnight else took

    def begun_on(self, day: dt.date | None) -> "Visit":
        """With another actual date. If it was done in one stretch, its end goes along."""
        if not self.actual_end_date or self.actual_duration is None:
            return self.but(actual_date=day)
        nights = self.actual_end_date - (self.actual_date or self.date or self.actual_end_date)
        return self.but(actual_date=day, actual_end_date=day and day + nights)

    @property
    def longest_stretch(self) -> int:
        """The most that it can be believed to have taken, if it went on past midnight."""
        return 2 * self.duration + 4 * HOUR

    def is_as_told(self, start: dt.datetime) -> bool:
        return (self.told_from or dt.datetime.min) <= start.replace(tzinfo=None) <= (self.told_until or dt.datetime.max)

    @property
    def team_size(self) -> int:
        return self.people or max(fewest_people(self.needs), len(self.employees))

    @property
    def dates(self) -> tuple[dt.date, dt.date]:
        """The first and the last day on which the visit may start."""
        first = max(self.date or dt.date.min, self.earliest_date or dt.date.min)
        return first, min(self.date or dt.date.max, self.latest_date or dt.date.max)

    @property
    def series_start(self) -> dt.date | None:
        """The first day of a series, if it has been given one."""
        return self.repeat_from or self.date or self.earliest_date

    @property
    def start_window(self) -> Span:
        """From its day's midnight. A window such as 22:00 to 02:00 ends after 24:00."""
        first = self.earliest_start or 0
        last = DAY - 1 if self.latest_start is None else self.latest_start
        return first, last + (DAY if last < first else 0)

    @property
    def earliest_end(self) -> int:
        """The time of day before which it cannot be over, by the times that it is booked for. 0 without any."""
        start = max(self.earliest_start or 0, min((window.opens for window in self.windows), default=0))
        return start and start + self.duration

    def but(self, **changes: Any) -> "Visit":
        """As `dataclasses.replace` in a third of its time, for where a week's thousands of visits are made."""
        values = list(_ALL_FIELDS(self))
        for name, value in changes.items():
            values[_PLACE_OF[name]] = value
        return Visit(*values)

    def may_start_at(self, start: dt.datetime) -> bool:
        """By its dates. A start in the small hours may belong to a window of the evening before."""
        return self.allows(start.date()) or (
            self.start_window[1] >= DAY and self.allows(start.date() - dt.timedelta(1))
        )

    def allows(self, day: dt.date) -> bool:
        first, last = self.dates
        return first <= day <= last and day not in self.not_on


_ALL_FIELDS = attrgetter(*Visit.__slots__)
_PLACE_OF = {name: n for n, name in enumerate(Visit.__slots__)}


class LinkKind(StrEnum):
    TOGETHER = "together"
    OVERLAP = "overlap"
    AFTER_START = "after start"
    AFTER_END = "after end"


@dataclass(frozen=True, slots=True)
class Link:
    first: str
    second: str
    kind: LinkKind
    min_gap: int = 0
    max_gap: int | None = None
    same_employee: bool | None = None

    @property
    def key(self) -> str:
        return f"{self.first}|{self.second}|{self.kind}"

    @property
    def is_mutual(self) -> bool:
        """Whether both visits are planned or neither. Otherwise the second needs the first."""
        return self.kind in (LinkKind.TOGETHER, LinkKind.OVERLAP)

    def __str__(self) -> str:
        phrase = {
            LinkKind.TOGETHER: "{1} starts together with {0}",
            LinkKind.OVERLAP: "{1} overlaps {0}",
            LinkKind.AFTER_START: "{1} starts after {0} starts",
            LinkKind.AFTER_END: "{1} starts after {0} ends",
        }
        return phrase[self.kind].format(self.first, self.second)


def count_by_priority(visits: Iterable[Visit]) -> list[int]:
    """The highest priority first, so that of two lists of visits left out the smaller is the better."""
    priorities = [visit.priority for visit in visits]
    return [priorities.count(priority) for priority in range(1, LOWEST_PRIORITY + 1)]
