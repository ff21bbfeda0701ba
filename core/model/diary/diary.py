"""The diary: a page for each day on which anything was decided or has happened."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import NamedTuple

from core.model.diary.lazy import Lazy
from core.model.diary.page import BLANK, Page
from core.model.planning.plan import Step, StepKind
from core.model.wanted.keys import Attempt, Occurrence, Slot, VisitKey
from core.model.wanted.visit import Status, Visit


@dataclass(frozen=True, slots=True)
class Tab:
    """What is known of a page without reading it."""

    week: date | None = None
    is_published: bool = False
    has_passed: bool = False
    is_closed: bool = False
    has_outcomes: bool = False
    without_outcome: int = 0  # visits of a day that has passed
    left_out: int = 0  # those of them that were not even planned
    away_until: date | None = None  # the morning to which its nights reach
    strays: tuple[VisitKey, ...] = ()  # its visits whose keys do not name this day
    moved: tuple[tuple[Occurrence, date | None, date | None], ...] = ()  # with the first and last of their new days

    @staticmethod
    def of(day: date, page: Page) -> "Tab":
        nights = (step for steps in page.planned.steps.values() for step in steps if step.kind is StepKind.NIGHT)
        own, moved = Slot(day), ((key, change.values) for key, change in page.changes.items() if change.moves_it)
        strays = (key for key in page.keys if not (isinstance(key, Occurrence) and key.slot == own))
        return Tab(
            page.week,
            page.published is not None,
            page.has_passed,
            page.is_closed,
            any(visit.has_happened for visit in page.visits.values()),
            sum(visit.status is Status.OPEN for visit in page.visits.values()),
            sum(v.status is Status.OPEN and key not in page.planned.attendance for key, v in page.visits.items()),
            max((night.end.date() for night in nights), default=None),
            tuple(sorted(strays, key=str)),
            tuple((key, new.date or new.earliest_date, new.date or new.latest_date) for key, new in sorted(moved)),
        )


class Leaf(NamedTuple):
    tab: Tab
    page: Lazy[Page]


class Split(NamedTuple):
    """The day is kept here, since an end or a pause of the whole series moves its parts' first and last days."""

    into: str  # the key of the later part
    day: date


class Regular(NamedTuple):
    """Someone who makes a series' visits whenever they can."""

    employee: str
    weekday: int | None  # None: on every day
    since: date


_NO_TAB = Tab()


@dataclass(frozen=True)
class Diary:
    """A visit belongs to one day, or to several running if it is long. `days_of` finds them without a search."""

    leaves: Mapping[date, Leaf] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)  # keys by id, for the rows whose id is not their key
    continued: Mapping[str, Split] = field(default_factory=dict)  # by the key of a series that was split
    # By site: the last day that has passed on which anyone came, and who. It spares reading years of pages.
    last_visitors: Mapping[str, tuple[date, tuple[str, ...]]] = field(default_factory=dict)
    regulars: Mapping[str, tuple[Regular, ...]] = field(default_factory=dict)  # by the key of a series

    def page(self, day: date) -> Page:
        return leaf.page.value if (leaf := self.leaves.get(day)) else BLANK

    def tab(self, day: date) -> Tab:
        return leaf.tab if (leaf := self.leaves.get(day)) else _NO_TAB

    @cached_property
    def tabs(self) -> dict[date, Tab]:
        """In order of time."""
        return {day: self.leaves[day].tab for day in sorted(self.leaves)}

    @cached_property
    def planned_days(self) -> list[date]:
        return [day for day, tab in self.tabs.items() if tab.week]

    def pages(self, days: Iterable[date]) -> Iterator[tuple[date, Page]]:
        """Of those among these days that have one."""
        return ((day, self.page(day)) for day in days if day in self.leaves)

    def with_pages(self, pages: Mapping[date, Page]) -> "Diary":
        changed = {day: page for day, page in pages.items() if page is not self.page(day) and page != self.page(day)}
        if not changed:
            return self
        leaves = {**self.leaves, **{day: Leaf(Tab.of(day, page), Lazy.of(page)) for day, page in changed.items()}}
        for day in (day for day, page in changed.items() if page == BLANK):
            del leaves[day]
        diary = replace(self, leaves=leaves)
        if "_strays" in vars(self):  # two years of one-off visits are too many to index again after each action
            vars(diary)["_strays"] = self._strays_with(diary, changed)
        return diary

    def _strays_with(self, other: "Diary", changed: Iterable[date]) -> dict[VisitKey, list[date]]:
        days = [day for day in changed if self.tab(day).strays != other.tab(day).strays]
        found = dict(self._strays) if days else self._strays
        for day in days:
            was, now = set(self.tab(day).strays), set(other.tab(day).strays)
            for key in was ^ now:
                found[key] = sorted({*found.get(key, ())} ^ {day})
                if not found[key]:
                    del found[key]
        return found

    def days_of(self, key: VisitKey) -> list[date]:
        """The days to which a visit belongs, since it is planned for them or has its outcome there."""
        named = key.slot.day if isinstance(key, Occurrence) else None
        found = self._strays.get(key, [])
        return sorted([named, *found]) if named and named not in found and key in self.page(named).keys else found

    def attendance(self, key: VisitKey) -> list[tuple[str, Step]]:
        """Who is or was to be at a visit and when, on all of its days."""
        return [pair for _, page in self.pages(self.days_of(key)) for pair in page.planned.attendance.get(key, ())]

    @cached_property
    def _strays(self) -> dict[VisitKey, list[date]]:
        found: dict[VisitKey, list[date]] = {}
        for day, tab in self.tabs.items():
            for key in tab.strays:
                found.setdefault(key, []).append(day)
        return found

    @cached_property
    def attempts(self) -> dict[VisitKey, list[Attempt]]:
        """The visits that have been booked again after earlier days, each with those attempts in order of time."""
        found: dict[VisitKey, list[Attempt]] = {}
        for attempt in sorted((key for key in self._strays if isinstance(key, Attempt)), key=lambda key: key.day):
            found.setdefault(attempt.visit, []).append(attempt)
        return found

    def last_tried(self, key: VisitKey) -> date | None:
        """The last day on which it was missed or broken off. A second try that was cancelled does not count."""
        tried = (each.day for each in self.attempts.get(key, ()) if self.page(each.day).visits[each].has_happened)
        return max(tried, default=None)

    def worked_before(self, key: VisitKey) -> int:
        """The seconds that were done of a long visit before it was broken off. A return visit begins afresh."""
        seconds = 0
        for attempt in self.attempts.get(key, ()):
            page = self.page(attempt.day)
            if page.visits[attempt].status is Status.DONE:
                seconds = seconds + page.visits[attempt].duration if attempt in page.cut_short else 0
        return seconds

    def filed(self, key: str) -> Visit | None:
        """The row with this key, if it has been filed away."""
        days = self._strays.get(key)
        return page.visits.get(key) if days and key in (page := self.page(days[0])).filed else None

    @property
    def ids_in_use(self) -> Iterator[str]:
        """Of the rows that belong to a day, also those that have left Visits."""
        return (self.id_of(key) for key in self._strays if isinstance(key, str))

    def key_of(self, visit_id: str) -> str:
        """Of the row of Visits that has this id now."""
        return self.renamed.get(visit_id, visit_id)

    def id_of(self, key: str) -> str:
        """The id that a row with this key would have now. It is empty if another row has taken it."""
        return self._ids.get(key, "" if key in self.renamed else key)

    @cached_property
    def _ids(self) -> dict[str, str]:
        return {key: name for name, key in self.renamed.items()}

    def with_ids_changed(self, names: Mapping[str, str]) -> "Diary":
        """Each row takes its key along to its new id. A later row with the old id is another visit."""
        renamed, taken = dict(self.renamed), set(self.renamed.values())
        for old in names:
            renamed[old] = next(key for n in range(len(taken) + 1) if (key := f"{old}\n{n}") not in taken)
        return replace(self, renamed=renamed | {new: self.key_of(old) for old, new in names.items()})
