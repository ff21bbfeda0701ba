"""What one plan changes against another, and for whom."""

from dataclasses import dataclass
from datetime import date, datetime

from core.model.planning.plan import Itinerary, Plan, Step, StepKind


@dataclass(frozen=True, slots=True)
class Place:
    """Times are as the clock at the site shows them."""

    team: tuple[str, ...]
    start: datetime
    end: datetime


@dataclass(frozen=True, slots=True)
class Difference:
    visit: str
    before: Place | None
    after: Place | None

    @property
    def kind(self) -> str:
        if not (self.before and self.after):
            return "Added" if self.after else "Dropped"
        if self.before.team != self.after.team:
            return "Other people"
        return "Other day" if self.before.start.date() != self.after.start.date() else "Other time"

    @property
    def people(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for place in (self.before, self.after) if place for name in place.team))


def place_in(plan: Plan, visit: str) -> Place | None:
    if visit not in plan.attendance:
        return None
    present = plan.attendance[visit]
    return Place(
        tuple(sorted(plan.team(visit))),
        present[0][1].start.replace(tzinfo=None),
        present[-1][1].end.replace(tzinfo=None),
    )


def differences(before: Plan, after: Plan) -> list[Difference]:
    """In order of time."""
    visits = {**before.attendance, **after.attendance}
    touched = (visit for visit in visits if before.attendance.get(visit) != after.attendance.get(visit))
    found = (Difference(visit, place_in(before, visit), place_in(after, visit)) for visit in touched)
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
