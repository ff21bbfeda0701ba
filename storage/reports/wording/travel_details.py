"""What a traveller is told about a leg or a night, on paper, on the phone and in the calendar."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from itertools import pairwise

from core.model.clock import length_text
from core.model.planning.plan import StepKind
from core.model.wanted.journeys import Journey
from core.model.wanted.transport import Booking, BookingKind
from core.model.words import counted
from core.rules.trips import booking_at, drives_over_the_sea, is_due_before, landings_away_from_the_car, last_car
from core.travel.gate_times import GateTimes, Plane
from core.travel.legs import Leg
from storage.formats.style import Style, seconds_shown
from storage.reports.wording.schedule import Entry, Schedule, town

STILL_TO_BOOK = "still to be booked"
_NOT_BOOKED = "not booked yet"


def travel_details(schedule: Schedule, entry: Entry, style: Style) -> Iterator[str]:
    step, leg = entry.step, entry.leg
    if leg and entry.gates:
        yield from _of_a_flight(schedule, entry, leg, entry.gates, style)
    elif leg:
        yield length_text(entry.shown_seconds) if entry.shown_seconds else "under 1 min"
        if entry.site and entry.site.point:
            yield schedule.distance(leg)
        if leg.parking:
            yield f"includes {length_text(leg.parking)} to park"
        if leg.is_estimate and schedule.problem.road_times:
            yield "estimated"
    elif step.kind is StepKind.NIGHT and (nights := (step.end.date() - entry.day).days) > 1:
        yield counted(nights, "night")
    for one, other in drives_over_the_sea(schedule.travel, entry.employee, step) if leg else ():
        yield f"CROSSES THE SEA between {one} and {other}: no time is allowed for a ferry"
    if leg and (change := (step.end.utcoffset() or timedelta()) - (step.start.utcoffset() or timedelta())):
        yield f"clocks go {'forward' if change > timedelta() else 'back'} {length_text(abs(change.total_seconds()))}"
    if entry.hotel:
        yield from about([entry.hotel])
    elif step.kind is StepKind.NIGHT:
        yield _NOT_BOOKED


def changes_text(changes: int) -> str:
    return f"{counted(changes, 'change')} of plane" if changes else "nonstop"


def lost_text(journey: Journey) -> str:
    return "a missed connection" if journey.is_missed else "a cancelled flight"


def about(bookings: Iterable[Booking]) -> list[str]:
    """Their addresses and references, each once."""
    parts = (part for b in bookings for part in (b.address, b.reference and f"reference {b.reference}") if part)
    return list(dict.fromkeys(parts)) or ["booked"]


def _of_a_flight(schedule: Schedule, entry: Entry, leg: Leg, gates: GateTimes, style: Style) -> Iterator[str]:
    travel, step = schedule.travel, entry.step
    if leg.misses_departure:
        is_cancelled = any(journey.leaves.date() == entry.day for journey in schedule.cancelled(entry.employee.name))
        yield "CANCELLED, and not replaced yet" if is_cancelled else "DO NOT RELY ON THIS: no ticket or departure fits"
    elif gates.onward:
        fate = "missed" if entry.replaces and entry.replaces.is_missed else "cancelled"
        yield f"the flight on from {gates.onward[0].origin} is {fate}, and another is {STILL_TO_BOOK}"
    elif entry.replaces and not gates.tickets:
        yield f"in place of {lost_text(entry.replaces)}, and {STILL_TO_BOOK}"
    check_in = gates.leaves - timedelta(seconds=travel.flights.waiting((gates.origin, gates.destination))[0])
    rentals = list(schedule.rentals(entry.employee.name))
    returning = ", to give back the rental car and check in" * any(entry == flight for _, flight in rentals)
    to_airport = seconds_shown(step.start, step.start + timedelta(seconds=leg.to_airport))
    yield f"{length_text(to_airport)} by road, at {gates.origin} by {style.time(check_in)}{returning}"
    for landing in (landing for landing, flight in rentals if flight == entry):
        yield from _where_the_car_is_due(schedule, landing, entry, style)
    if not gates.planes:
        times = f"leaves about {style.time(gates.leaves)}, lands by {_later(gates.arrives, gates.leaves, style)}"
        yield f"estimate: {times}, {'allowing for ' if gates.changes else 'probably '}{changes_text(gates.changes)}"
    elif len(gates.planes) == 1:
        yield f"leaves {style.time(gates.leaves)}, arrives {_later(gates.arrives, gates.leaves, style)}"
    else:
        yield _of_a_plane(gates.planes[0], gates.leaves, style)
        for before, after in pairwise(gates.planes):
            yield f"{length_text(seconds_shown(before.arrives, after.leaves))} to change at {after.origin}"
            yield _of_a_plane(after, gates.leaves, style)
    if gates.held:
        yield from about(gates.held)
    steps = schedule.plan.itinerary[entry.employee.name].steps
    if hub := landings_away_from_the_car(schedule.problem, entry.employee, steps).get(step):
        yield f"YOUR CAR STANDS AT {hub}"
    from_airport = seconds_shown(step.end - timedelta(seconds=leg.from_airport), step.end)
    yield f"then {length_text(from_airport)} by road to {step.destination}"
    if (place := town(entry.site)) not in step.destination:
        yield place
    if any(entry == landing for landing, _ in rentals):
        car = booking_at(travel, entry.employee.name, BookingKind.CAR, entry.day, step.destination)
        yield f"Rental car at {gates.destination}: {', '.join(about([car])) if car else _NOT_BOOKED}"


def _where_the_car_is_due(schedule: Schedule, landing: Entry, flight: Entry, style: Style) -> Iterator[str]:
    """Only if that is not when and where the itinerary gives it back."""
    car = last_car(schedule.travel, flight.employee.name, landing.step.destination, landing.day, flight.day)
    if car and is_due_before(car, flight.step.start):
        due = f" {style.time(car.arrives)}" if car.arrives and car.arrives.time() != time() else ""
        yield f"THE RENTAL CAR IS BOOKED ONLY UNTIL {style.day(car.days[-1])}{due}"
    if car and schedule.travel.flights.point(car.destination) and car.destination != flight.step.from_hub:
        yield f"THE RENTAL CAR IS BOOKED TO GO BACK AT {car.destination}"


def _of_a_plane(plane: Plane, since: datetime, style: Style) -> str:
    leaves, arrives = (_later(when, since, style) for when in (plane.leaves, plane.arrives))
    if plane.is_estimate:
        return f"estimate: leaves {plane.origin} about {leaves}, lands at {plane.destination} about {arrives}"
    return f"{plane.number} leaves {plane.origin} {leaves}, arrives {plane.destination} {arrives}".strip()


def _later(when: datetime, since: datetime, style: Style) -> str:
    return style.time(when) + " the next day" * (when.date() > since.date())
