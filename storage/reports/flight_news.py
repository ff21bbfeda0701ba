"""What has become of an employee's flights since an earlier plan, in sentences."""

from collections.abc import Iterator

from core.model.journeys import Journey
from core.model.plan import Plan, Step
from storage.formats.style import Style
from storage.reports.schedule import Entry, Schedule
from storage.reports.travel_details import STILL_TO_BOOK


def flight_news(schedule: Schedule, name: str, before: Plan | None, style: Style) -> list[str]:
    """Without an earlier plan there are only the cancellations. One that the earlier plan had mended is no news."""
    flights = [entry for entry in schedule.entries(name) if entry.gates]
    earlier = [s for s in before.itinerary[name].steps if s.is_flight] if before and name in before.itinerary else []
    gone = [step for step in earlier if all(step != entry.step for entry in flights)]
    news = []
    for journey in schedule.cancelled(name):
        replacement = next((entry for entry in flights if entry.replaces == journey), None)
        lost = [step for step in gone if (step.from_hub, step.to_hub) == journey.route]
        if before is None or lost or not (replacement is None or replacement.step in earlier):
            news.append(_cancellation(journey, replacement, style))
            gone = [step for step in gone if step not in lost[:1]]
    new = [entry for entry in flights if before and entry.step not in earlier and not entry.replaces]
    return [*news, *_changes(gone, new, style)]


def everyones_flight_news(schedule: Schedule, before: Plan, style: Style) -> list[str]:
    """Those with a cancellation come first."""
    flyers = [employee.name for employee in schedule.problem.employees if employee.max_flights]
    flyers.sort(key=lambda name: not schedule.cancelled(name))
    return [f"{name}: {news}" for name in flyers for news in flight_news(schedule, name, before, style)]


def _cancellation(journey: Journey, replacement: Entry | None, style: Style) -> str:
    number = " + ".join(ticket.number for ticket in journey.tickets if ticket.number)
    what = f"The {journey.tickets[0].kind} {number}".strip()
    when = f"{style.day(journey.leaves.date())} at {style.time(journey.leaves)}"
    instead = f"In its place: {_told(replacement, style)}." if replacement else "No other is planned in its place."
    return f"{what} from {' to '.join(journey.route)} on {when} is cancelled. {instead}"


def _changes(gone: list[Step], new: list[Entry], style: Style) -> Iterator[str]:
    for entry in new:
        same = [step for step in gone if (step.origin, step.destination) == (entry.step.origin, entry.step.destination)]
        gone = [step for step in gone if step not in same[:1]]
        yield f"{'Other times' if same else 'New'}: {_told(entry, style)}."
    for step in gone:
        yield f"No longer flown: {step.from_hub} to {step.to_hub} on {style.day(step.start.date())}."


def _told(entry: Entry, style: Style) -> str:
    gates = entry.gates
    assert gates
    number = f"{entry.leg.ride.number} " if entry.leg and entry.leg.ride and entry.leg.ride.number else ""
    about = "" if gates.planes else "about "
    return (
        f"{number}{gates.origin} to {gates.destination} on {style.day(gates.leaves.date())}, leaving {about}"
        f"{style.time(gates.leaves)} and landing {about}{style.time(gates.arrives)}, "
        f"{'booked' if gates.tickets else STILL_TO_BOOK}"
    )
