"""What one plan changes against another, and for whom."""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum

from core.model.planning.plan import Itinerary, Plan, Step, StepKind


@dataclass(frozen=True, slots=True)
class Place:
    """Times are as the clock at the site shows them."""

    team: tuple[str, ...]
    start: datetime
    end: datetime


class DifferenceKind(StrEnum):
    ADDED = "Added"
    DROPPED = "Dropped"
    OTHER_PEOPLE = "Other people"
    OTHER_DAY = "Other day"
    OTHER_TIME = "Other time"
    ENDS_LATER = "Ends later"
    ENDS_EARLIER = "Ends earlier"


@dataclass(frozen=True, slots=True)
class Difference:
    visit: str
    before: Place | None
    after: Place | None

    @property
    def kind(self) -> DifferenceKind:
        before, after = self.before, self.after
        if not (before and after):
            return DifferenceKind.ADDED if after else DifferenceKind.DROPPED
        return DifferenceKind.OTHER_PEOPLE if before.team != after.team else _change_of_time(before, after)

    def word(self, cancelled: Container[str], postponed: Container[str] = ()) -> str:
        """Its kind, but a visit that its customer has cancelled, or that is in another week now, is not dropped.

        One with other people says first what has become of its time, if a clock would show that.
        """
        before, after = self.before, self.after
        if before and after and before.team != after.team:
            was, now = _to_the_minute(before), _to_the_minute(after)
            if (was.start, was.end) != (now.start, now.end):
                return f"{_change_of_time(was, now)}, {self.kind.lower()}"
        if not self.after and self.visit in postponed:
            return DifferenceKind.OTHER_DAY.value
        return "Cancelled" if self.visit in cancelled and not self.after else self.kind.value

    @property
    def people(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for place in (self.before, self.after) if place for name in place.team))


def _to_the_minute(place: Place) -> Place:
    return Place(place.team, place.start.replace(second=0), place.end.replace(second=0))


def _change_of_time(before: Place, after: Place) -> DifferenceKind:
    if before.start == after.start:
        return DifferenceKind.ENDS_LATER if after.end > before.end else DifferenceKind.ENDS_EARLIER
    return DifferenceKind.OTHER_DAY if before.start.date() != after.start.date() else DifferenceKind.OTHER_TIME


def place_in(plan: Plan, visit: str) -> Place | None:
    return _place_of(plan.attendance.get(visit, ()))


def _place_of(present: Sequence[tuple[str, Step]]) -> Place | None:
    if not present:
        return None
    start, end = present[0][1].start.replace(tzinfo=None), present[-1][1].end.replace(tzinfo=None)
    return Place(tuple(sorted({name for name, _ in present})), start, end)


def _difference(before: Plan, after: Plan, visit: str) -> Difference:
    """A visit of several days is told from the first of them that has changed."""
    was, now = (plan.attendance.get(visit, ()) for plan in (before, after))
    changed = (step.start.date() for _, step in set(was) ^ set(now))
    since = min(changed, default=date.min)
    rests = [[pair for pair in present if pair[1].start.date() >= since] for present in (was, now)]
    return Difference(visit, *map(_place_of, rests if all(rests) else (was, now)))


def differences(before: Plan, after: Plan) -> list[Difference]:
    """In order of time."""
    visits = {**before.attendance, **after.attendance}
    touched = (visit for visit in visits if before.attendance.get(visit) != after.attendance.get(visit))
    found = (_difference(before, after, visit) for visit in touched)
    return sorted(
        (d for d in found if d.before != d.after), key=lambda d: visits[d.visit][0][1].start.replace(tzinfo=None)
    )


def changed_people(before: Plan, after: Plan) -> list[str]:
    """Those whose printed itinerary is no longer right. Where the break falls does not count."""

    def steps(plan: Plan, name: str) -> list[Step]:
        return [s for s in plan.itinerary.get(name, Itinerary(name)).steps if s.kind is StepKind.VISIT or s.is_flight]

    def nights(plan: Plan, name: str) -> list[tuple[date, str]]:
        own = plan.itinerary.get(name, Itinerary(name)).steps
        return [(step.end.date(), step.destination) for step in own if step.kind is StepKind.NIGHT]

    met = {name for difference in differences(before, after) for name in difference.people}
    return [
        name
        for name in after.itinerary
        if name in met or any(part(before, name) != part(after, name) for part in (steps, nights))
    ]
