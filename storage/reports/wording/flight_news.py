"""What has become of an employee's flights, nights, hotels and cars since an earlier plan, in sentences."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time, timedelta

from core.model.clock import DAY, length_text
from core.model.planning.plan import Plan, Step, StepKind
from core.model.planning.working_day import dated
from core.model.wanted.journeys import Journey
from core.model.wanted.transport import Booking, BookingKind
from core.model.words import listed
from storage.formats.style import Style
from storage.reports.wording.schedule import Entry, Schedule, town
from storage.reports.wording.travel_details import STILL_TO_BOOK, about


def flight_news(schedule: Schedule, name: str, before: Plan | None, style: Style) -> list[str]:
    """Without an earlier plan there are only the cancellations. One that the earlier plan had mended is no news."""
    flights = [entry for entry in schedule.entries(name) if entry.gates]
    steps = before.itinerary[name].steps if before and name in before.itinerary else ()
    earlier = [step for step in steps if step.is_flight]
    running = [entry for entry in flights if entry.leg and not entry.leg.misses_departure]
    gone = [step for step in earlier if not any(_is_same(step, entry.step) for entry in running)]
    new = [entry for entry in running if not any(_is_same(step, entry.step) for step in earlier)]
    news, told = [], []
    replaced = {_end_of(entry.replaces) for entry in flights if entry.replaces}
    for journey in schedule.cancelled(name):
        replacement = next((entry for entry in flights if entry.replaces == journey), None)
        if replacement is None and _end_of(journey) in replaced:
            continue  # what was booked in its place is off too, and that is the news
        routes = {journey.route, schedule.travel.own_rides.whole_of(journey).route}
        routes |= {(replacement.step.from_hub, replacement.step.to_hub)} if replacement else set()
        lost = [step for step in gone if (step.from_hub, step.to_hub) in routes]
        if replacement and any(_is_known(replacement, step) for step in lost):
            continue
        if before is None or lost or replacement in new:
            news.append(_cancellation(journey, replacement, style))
            gone = [step for step in gone if step not in lost[:1]]
            told.append(replacement)
    if before is None:
        return news
    gone = [step for step in gone if all(step != entry.step for entry in flights)]
    return [
        *news,
        *_changes(gone, [entry for entry in new if entry not in told], style),
        *_tickets(schedule, name, before, new, style),
        *_tickets_not_to_use(schedule, name, gone, style),
        *_nights(schedule, name, steps, style),
        *_hotels_and_cars(schedule, name, before, style),
    ]


def _end_of(journey: Journey) -> tuple[str, date]:
    return journey.route[1], journey.leaves.date()


def _is_known(replacement: Entry, earlier: Step) -> bool:
    """Whether the earlier plan was on that ticket already."""
    return bool(replacement.gates and replacement.gates.tickets and "" != earlier.number == replacement.step.number)


def _is_same(one: Step, other: Step) -> bool:
    """A departure stays the same flight, whichever site it is taken for."""
    if one.leaves and other.leaves:
        return (one.from_hub, one.to_hub, one.leaves, one.arrives) == (
            other.from_hub,
            other.to_hub,
            other.leaves,
            other.arrives,
        )
    return one == other


def _tickets(schedule: Schedule, name: str, before: Plan, told: list[Entry], style: Style) -> Iterator[str]:
    """Those that are given up, and those that are new or changed, unless their flight is `told` of already."""
    if before.bookings is None:
        return
    problem = schedule.problem
    standing = {booking.key for booking in problem.bookings if booking.employee == name}
    known = {ticket.key for entry in told if entry.gates for ticket in entry.gates.held}
    for ticket in before.bookings:
        if ticket.is_ticket and ticket.employee == name and ticket.key not in standing:
            yield f"No longer booked: {_ticket(ticket, style)}."
    for ticket in (booking for booking in problem.bookings_as_told if booking.is_ticket and booking.employee == name):
        if ticket not in before.bookings and ticket.key not in known:
            unused = " Your itinerary does not fit it yet." * (ticket in schedule.unused_bookings)
            yield f"Now booked: {_ticket(ticket, style)}.{unused}"


def _tickets_not_to_use(schedule: Schedule, name: str, gone: list[Step], style: Style) -> Iterator[str]:
    """Those that the earlier plan flew, and that are still booked."""
    flown = {(step.from_hub, step.leaves.replace(tzinfo=None)) for step in gone if step.leaves}
    for ticket in (each for each in schedule.problem.bookings_as_told if each.is_ticket and each.employee == name):
        if (ticket.origin, ticket.leaves) in flown and ticket in schedule.unused_bookings:
            yield f"Do not use your ticket for {_ticket(ticket, style)}."


def _ticket(ticket: Booking, style: Style) -> str:
    (leaves, arrives), what = ticket.times, f"{ticket.kind} {ticket.number}".strip()
    reference = f", reference {ticket.reference}" if ticket.reference else ""
    return (
        f"the {what} from {ticket.origin} to {ticket.destination} on {style.day(leaves.date())}, "
        f"leaving {style.time(leaves)} and landing {style.time(arrives)}{reference}"
    )


def _nights(schedule: Schedule, name: str, before: Sequence[Step], style: Style) -> Iterator[str]:
    employee, sites = schedule.problem.employee[name], schedule.problem.site
    was, now = (
        {
            day + timedelta(n): town(sites.get(step.destination))
            for day, step in dated(employee, steps)
            if step.kind is StepKind.NIGHT
            for n in range(max(1, (step.end.date() - day).days))
        }
        for steps in (before, [entry.step for entry in schedule.entries(name)])
    )
    for day in sorted(was.keys() | now.keys()):
        if was.get(day) != now.get(day):
            old, new = (f"in {places[day]}" if day in places else "at home" for places in (was, now))
            yield f"The night of {style.day(day)} is now {new}, not {old}."


def _hotels_and_cars(schedule: Schedule, name: str, before: Plan, style: Style) -> list[str]:
    """One that only lies outside the days that are now planned is still booked."""
    if before.bookings is None:
        return []
    problem = schedule.problem
    was, now = (
        [booking for booking in bookings if booking.employee == name and not booking.is_ticket]
        for bookings in (before.bookings, problem.bookings_as_told)
    )
    standing = [replace(b, price=None) for b in problem.bookings if b.employee == name and not b.is_off]
    gone, news = [booking for booking in was if booking not in standing], []
    for new in (booking for booking in now if booking not in was):
        old = next((b for b in gone if b.reference and (b.kind, b.reference) == (new.kind, new.reference)), None)
        gone = [booking for booking in gone if booking is not old]
        earlier = f" It was {_stay(old, style)}." if old else ""
        unused = " Your itinerary does not use it." * (new in schedule.unused_bookings)
        news.append(f"{'Changed' if old else 'Booked'}: {_stay(new, style)}.{earlier}{unused}")
    return [*(f"No longer booked: {_stay(booking, style)}." for booking in gone), *news]


def _stay(booking: Booking, style: Style) -> str:
    is_car = booking.kind is BookingKind.CAR
    what = ("a rental car" if is_car else "a hotel") + (f" for {booking.place}" if booking.place else "")
    dates = " to ".join(
        style.day(when.date()) + (f" {style.time(when)}" if when.time() != time() else "")
        for when in (booking.leaves, booking.arrives)
        if when
    )
    back = f"to give back at {booking.destination}" if is_car and booking.destination not in ("", booking.place) else ""
    details = about([booking]) if booking.address or booking.reference else ()
    return ", ".join(filter(None, (what, dates, back, booking.number, *details)))


def everyones_flight_news(schedule: Schedule, before: Plan, style: Style) -> list[str]:
    """Those with a cancellation come first."""
    flyers = [employee.name for employee in schedule.problem.employees if employee.goes_on_trips]
    flyers.sort(key=lambda name: not schedule.cancelled(name))
    return [f"{name}: {news}" for name in flyers for news in flight_news(schedule, name, before, style)]


def _cancellation(journey: Journey, replacement: Entry | None, style: Style) -> str:
    held = replacement.gates.held if replacement and replacement.gates else ()
    journey = Journey(tuple(ticket for ticket in journey.tickets if ticket not in held))
    number = " + ".join(ticket.number for ticket in journey.tickets if ticket.number)
    what = f"The {journey.tickets[0].kind} {number}".strip()
    when = f"{style.day(journey.leaves.date())} at {style.time(journey.leaves)}"
    instead = f"In its place: {_told(replacement, style)}." if replacement else "No other is planned in its place."
    fate = "cannot be kept, because a plane is late" if journey.is_missed else "is cancelled"
    return f"{what} from {' to '.join(journey.route)} on {when} {fate}. {instead}"


def _changes(gone: list[Step], new: list[Entry], style: Style) -> Iterator[str]:
    for entry in new:
        if len(joined := _joined_in(entry, gone)) > 1:
            gone = [step for step in gone if step not in joined]
            yield from _as_one_journey(entry, joined, style)
            continue
        route = [step for step in gone if (step.from_hub, step.to_hub) == (entry.step.from_hub, entry.step.to_hub)]
        same = min(route, key=lambda step: abs(step.start - entry.step.start), default=None)
        gone = [step for step in gone if step is not same]
        yield f"{_what_changed(same, entry) if same else 'New'}: {_told(entry, style)}."
    planes = {(number, entry.step.start.date()) for entry in new for number in entry.step.number.split(" + ") if number}
    for step in (s for s in gone if not all((number, s.start.date()) in planes for number in s.number.split(" + "))):
        yield f"No longer flown: {step.from_hub} to {step.to_hub} on {style.day(step.start.date())}."


def _joined_in(entry: Entry, earlier: list[Step]) -> list[Step]:
    """The earlier flights that are planes of this journey, in its order."""
    planes = entry.gates.planes if entry.gates else ()
    days = {(step.from_hub, step.to_hub, step.leaves.date()): step for step in earlier if step.leaves}
    return [days[key] for plane in planes if (key := (plane.origin, plane.destination, plane.leaves.date())) in days]


def _as_one_journey(entry: Entry, joined: list[Step], style: Style) -> Iterator[str]:
    """A stop between two flights has lost its visit."""
    assert entry.gates
    planned = {step.from_hub: step.leaves for step in joined}
    for plane in entry.gates.planes:
        if (was := planned.get(plane.origin)) and was != plane.leaves:
            what = f"{plane.number} {plane.origin} to {plane.destination}".lstrip()
            yield f"Other times: {what} leaves at {style.time(plane.leaves)}, not {style.time(was)}."
    stops = listed(plane.origin for plane in entry.gates.planes[1:])
    yield f"You only change planes at {stops}: {_told(entry, style)}."


def _what_changed(before: Step, entry: Entry) -> str:
    after, has_a_change = entry.step, bool(entry.gates and len(entry.gates.planes) > 1)
    is_same_flight = before.number and before.number == after.number
    late = (after.arrives - before.arrives).total_seconds() if before.arrives and after.arrives else 0
    if is_same_flight and 0 < late < DAY:
        return f"{length_text(late)} late"
    held_up = (after.leaves - before.leaves).total_seconds() if before.leaves and after.leaves else 0
    if is_same_flight and has_a_change and 0 < held_up < DAY and not late:
        return f"The first plane is {length_text(held_up)} late, which leaves less time to change"
    return "Other times" if before.start.date() == after.start.date() else "Another day"


def _told(entry: Entry, style: Style) -> str:
    gates = entry.gates
    assert gates
    planes = gates.onward or gates.planes
    origin, leaves = (planes[0].origin, planes[0].leaves) if planes else (gates.origin, gates.leaves)
    number = " + ".join(plane.number for plane in planes if plane.number)
    roughly = "" if planes and not planes[0].is_estimate else "about "
    return (
        f"{number} {origin} to {gates.destination} on {style.day(leaves.date())}, leaving {roughly}"
        f"{style.time(leaves)} and landing {roughly}{style.time(gates.arrives)}, "
        f"{'booked' if gates.tickets else STILL_TO_BOOK}"
    ).lstrip()
