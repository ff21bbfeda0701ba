"""One day of the diary: who goes where, what was decided about it, and how it went."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

from core.model.planning.plan import Baselines, Cost, Step, Totals
from core.model.reasons.reason import Reason
from core.model.wanted.employee import Employee
from core.model.wanted.keys import Occurrence, VisitKey
from core.model.wanted.particulars import Particulars
from core.model.wanted.site import Site
from core.model.wanted.transport import Booking
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import TYPED_FIELDS, own_cell, with_cells


@dataclass(frozen=True)
class Rounds:
    """Each employee's steps of one working day, with the night that follows it."""

    steps: Mapping[str, tuple[Step, ...]] = field(default_factory=dict)  # by employee
    keys: Mapping[str, VisitKey] = field(default_factory=dict)  # by the id that a visit had when the steps were written

    @cached_property
    def attendance(self) -> dict[VisitKey, list[tuple[str, Step]]]:
        found: dict[VisitKey, list[tuple[str, Step]]] = {}
        for name, steps in self.steps.items():
            for step in steps:
                if step.visit:
                    found.setdefault(self.keys[step.visit], []).append((name, step))
        return found


@dataclass(frozen=True, slots=True)
class Change:
    """The fields in which one occurrence differs from its series."""

    fields: tuple[str, ...]
    values: Visit  # its other fields mean nothing

    @staticmethod
    def between(usual: Visit, changed: Visit) -> "Change | None":
        """Where a type fills them, cells are compared and not values, so that the empty ones go on following it.

        One that is no longer open also remembers what those were filled with.
        """
        values = {name: value for name in _CHANGEABLE if (value := getattr(changed, name)) != getattr(usual, name)}
        given = None
        if usual.given or changed.given:
            cells = [name for name in TYPED_FIELDS if own_cell(changed, name) != own_cell(usual, name)]
            values = {name: value for name, value in values.items() if name not in TYPED_FIELDS}
            values |= {name: getattr(changed, name) for name in cells}
            given = changed.given if cells or changed.status is not Status.OPEN else None
        return Change(tuple(values), Visit(**{"id": "", "site": "", **values}, given=given)) if values else None

    @property
    def moves_it(self) -> bool:
        return not {"date", "earliest_date", "latest_date"}.isdisjoint(self.fields)

    def as_dict(self) -> dict[str, Any]:
        return {name: getattr(self.values, name) for name in self.fields}

    def applied_to(self, visit: Visit) -> Visit:
        """Cells that it empties are not yet filled from the visit's type."""
        values = self.as_dict()
        if self.values.given:
            values |= {name: own_cell(self.values, name) for name in TYPED_FIELDS if name in values}
        others = {name: value for name, value in values.items() if name not in (*TYPED_FIELDS, "type")}
        return with_cells(visit, values).but(**others)


OF_THE_SERIES = "id", "series", "slot", "not_on", "is_a_rest", "repeat", "repeat_from", "repeat_until"
_CHANGEABLE = [name for name in Visit.__slots__ if name not in (*OF_THE_SERIES, "given")]


@dataclass(frozen=True, slots=True)
class Summary:
    """What was found when the days from this one on were last planned together."""

    days: int
    cost: Cost
    baselines: Baselines | None = None
    planned_by_steady_crews: int | None = None


@dataclass(frozen=True, slots=True)
class Record:
    """What a day came to, by the distances and rates of the time."""

    totals: Totals = Totals()  # noqa: RUF009 (frozen). Those of a week's days add up. The distance is in km
    available: Mapping[str, int] = field(default_factory=dict)  # seconds of work, by employee
    bookings: tuple[Booking, ...] = ()


@dataclass(frozen=True)
class Page:
    week: date | None = None  # the first day of the office's week. None: this day has no plan
    planned: Rounds = field(default_factory=Rounds)
    held: frozenset[VisitKey] = frozenset()
    pinned: frozenset[VisitKey] = frozenset()
    pinned_days: frozenset[str] = frozenset()  # employees
    pinned_people: frozenset[str] = frozenset()  # pinned with all their days
    reasons: Mapping[VisitKey, Reason] = field(default_factory=dict)  # for those whose last chance this day was
    summary: Summary | None = None
    published: Rounds | None = None
    published_bookings: tuple[Booking, ...] | None = None  # None: release 1.1 published it, and did not note them
    published_particulars: Mapping[VisitKey, Particulars] = field(default_factory=dict)  # until the day has passed
    changes: Mapping[Occurrence, Change] = field(default_factory=dict)  # for those whose slot this day is
    # Visits that were told for this day and are no longer wanted, until their customers have been told that too.
    withdrawn: Mapping[VisitKey, Visit] = field(default_factory=dict)
    # Visits as they were: those that are over or have an outcome, and all of them once the day has passed.
    visits: Mapping[VisitKey, Visit] = field(default_factory=dict)
    cut_short: frozenset[VisitKey] = frozenset()  # of its visits, the long ones that ended before their last day
    # People and places as they were: those that have been deleted, and all of them once the day has passed.
    employees: tuple[Employee, ...] = ()
    sites: tuple[Site, ...] = ()
    record: Record | None = None  # it is taken when the day has passed
    is_closed: bool = False
    filed: frozenset[str] = frozenset()  # of its visits, the rows that have left Visits, and are kept here alone

    @property
    def has_passed(self) -> bool:
        return self.record is not None

    @property
    def is_history(self) -> bool:
        """A day that has passed can be planned again only if it was never published."""
        return self.has_passed and (self.published is not None or self.is_closed)

    @cached_property
    def keys(self) -> frozenset[VisitKey]:
        """Of the visits that belong to this day."""
        return frozenset((*self.planned.keys.values(), *self.visits))

    @property
    def places(self) -> set[str]:
        """The sites that its steps and its remembered visits name."""
        ends = {
            end for steps in self.planned.steps.values() for step in steps for end in (step.origin, step.destination)
        }
        return (ends | {visit.site for visit in self.visits.values()}) - {""}

    def rekeyed(self, new: Callable[[VisitKey], VisitKey]) -> "Page":
        def in_rounds(rounds: Rounds) -> Rounds:
            return Rounds(rounds.steps, {name: new(key) for name, key in rounds.keys.items()})

        return replace(
            self,
            planned=in_rounds(self.planned),
            published=self.published and in_rounds(self.published),
            published_particulars={new(key): each for key, each in self.published_particulars.items()},
            held=frozenset(map(new, self.held)),
            pinned=frozenset(map(new, self.pinned)),
            cut_short=frozenset(map(new, self.cut_short)),
            reasons={new(key): reason for key, reason in self.reasons.items()},
            visits={new(key): visit for key, visit in self.visits.items()},
        )


BLANK = Page()
