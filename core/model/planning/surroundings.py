"""What the diary tells a planner about the days that it may not change."""

from dataclasses import dataclass
from datetime import date, datetime

from core.model.planning.plan import Totals
from core.model.wanted.site import Site


@dataclass(frozen=True, slots=True)
class OtherDay:
    """One employee's work on a day before or after those that are planned."""

    employee: str
    day: date
    start: datetime
    end: datetime
    seconds: int  # without the gap of a split day
    visits: int
    flights: int
    nights: int


@dataclass(frozen=True, slots=True)
class Surroundings:
    other_days: tuple[OtherDay, ...] = ()  # rest is owed around them, and they count toward their week's limits
    week_begins: date | None = None  # the first day of the office's week, where the days planned are not one week
    past_days: frozenset[date] = frozenset()  # they stay as they were, and no rule is held against them
    past_totals: Totals = Totals()  # noqa: RUF009 (frozen). What those days came to at the time
    added_days: frozenset[date] = frozenset()  # they are there only so that a trip is whole
    former_employees: frozenset[str] = frozenset()  # they are there only for what they did
    former_sites: frozenset[str] = frozenset()
    past_sites: tuple[tuple[date, Site], ...] = ()  # as they were on a past day, if they have changed since
    cancellations: tuple[tuple[str, str], ...] = ()  # each visit of these days that is cancelled, and its site
    postponements: tuple[tuple[str, date], ...] = ()  # each that was published for these days, and its other day now

    @property
    def postponed(self) -> dict[str, date]:
        return dict(self.postponements)

    @property
    def cancelled(self) -> dict[str, str]:
        return dict(self.cancellations)
