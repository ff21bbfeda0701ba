"""What each employee's calendar was last given, so that whatever has gone since can be cancelled."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from core.model.diary.lazy import Lazy


@dataclass(frozen=True, slots=True)
class GivenEvent:
    uid: str
    employee: str
    start: datetime
    end: datetime
    title: str
    sequence: int = 0
    is_cancelled: bool = False


def by_day(events: Iterable[GivenEvent], days: Sequence[date]) -> dict[date, Lazy[tuple[GivenEvent, ...]]]:
    """Each of these days gets its own. An event whose time in UTC falls just outside them goes to the nearest."""
    found: dict[date, list[GivenEvent]] = {day: [] for day in days}
    for event in events:
        found[max(days[0], min(event.start.date(), days[-1]))].append(event)
    return {day: Lazy.of(tuple(own)) for day, own in found.items()}
