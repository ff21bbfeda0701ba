"""The tickets, hotels and rental cars of a plan: those to buy, and those that are bought."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta

from core.model.clock import length_text
from core.model.planning.plan import Step, StepKind
from core.model.wanted.site import Site
from core.model.wanted.transport import Booking, BookingKind
from core.model.words import counted
from core.rules.leeway import Leeway
from core.rules.tickets import Miss, misses
from core.rules.trips import booking_at, unused_bookings
from core.rules.workday import workdays
from core.travel.booked_places import SAME_HOTEL_KM
from core.travel.estimate import great_circle_km
from core.travel.gate_times import GateTimes, Plane, gate_times
from storage.formats.table import Money, Table
from storage.reports.wording.schedule import Entry, Schedule, town
from storage.reports.wording.travel_details import STILL_TO_BOOK, changes_text, lost_text

WASTED = "Booked, and wasted"


@dataclass(frozen=True, slots=True)
class Purchase:
    """A journey, a stay or a rental. `rows` are its rows of Bookings, or else what they would probably be."""

    rows: tuple[Booking, ...]
    is_booked: bool = False
    note: str = ""
    window: tuple[datetime, datetime] | None = None  # the gate times between which a flight still to be found must lie

    @property
    def first(self) -> Booking:
        return self.rows[0]


def to_book(schedule: Schedule, now: datetime = datetime.min) -> list[Purchase]:
    """By employee, and in order of time. Bookings that the plan has no use for come last."""
    travel, plan = schedule.travel, schedule.plan
    missed = {
        (miss.journey.employee, miss.planned): miss for miss in misses(travel, plan) if not miss.is_on_another_day
    }
    found: list[Purchase] = []
    for name in (name for name in schedule.problem.employee if name in plan.itinerary):
        own = dict.fromkeys((*_flights(schedule, name, missed, now), *_cars(schedule, name), *_hotels(schedule, name)))
        found += sorted(
            own, key=lambda each: (each.first.days[0], each.first.kind is BookingKind.HOTEL, each.first.leaves)
        )
    listed = {row for each in found for row in each.rows}
    weeks = [workdays(schedule.problem.employee[each.employee], each) for each in plan.itineraries]
    return found + [Purchase((row,), True, WASTED) for row in unused_bookings(travel, weeks) if row not in listed]


def bookings_table(purchases: list[Purchase]) -> Table:
    headings = ["Who", "Date", "What", "From", "To", "Leave after", "Land by", "Until", "Price", "Note"]
    return Table("Bookings", headings, [_cells(purchase) for purchase in purchases])


def _cells(purchase: Purchase) -> list[object]:
    first, last, prices = (
        purchase.first,
        purchase.rows[-1],
        [row.price for row in purchase.rows if row.price is not None],
    )
    what = f"{first.kind.capitalize()} {' + '.join(row.number for row in purchase.rows if row.number)}".strip()
    when: list[object] = [None, None, last.arrives and last.arrives.date()]
    if first.is_ticket:
        leaves, arrives = purchase.window or (first.times[0], last.times[1])
        when = [leaves.time(), arrives.time(), arrives.date() if arrives.date() > leaves.date() else None]
    else:
        what += f", {counted(len(first.days), 'night' if first.kind is BookingKind.HOTEL else 'day')}"
    price = Money(sum(prices)) if prices else None
    return [first.employee, first.days[0], what, first.origin, last.destination, *when, price, purchase.note]


def _booked(rows: tuple[Booking, ...]) -> Purchase:
    return Purchase(rows, True, " ".join(dict.fromkeys(("Booked", *(row.reference for row in rows if row.reference)))))


def _flights(schedule: Schedule, name: str, missed: dict[tuple[str, Step], Miss], now: datetime) -> Iterator[Purchase]:
    entries = [entry for entry in schedule.entries(name) if entry.gates]
    windows = Leeway(schedule.travel, schedule.plan.itinerary[name]).windows(now) if entries else {}
    for entry in entries:
        assert entry.gates and entry.leg and entry.leg.flight
        if miss := missed.get((name, entry.step)):
            yield Purchase(
                miss.journey.tickets, True, f"Booked, and misses by {length_text(miss.too_early + miss.too_late)}"
            )
        elif entry.gates.tickets:
            yield _booked(entry.gates.tickets)
        else:
            if entry.gates.onward:
                yield _booked(entry.gates.held)
            wide = gate_times(schedule.travel, windows[entry.step], entry.leg) if entry.step in windows else None
            window = wide and (_local(wide.leaves), _local(wide.arrives))
            yield Purchase(_tickets_for(name, entry.gates, entry.leg.fare), False, _note_on(entry), window)


def _tickets_for(name: str, gates: GateTimes, fare: float) -> tuple[Booking, ...]:
    """The fare stands on the first, unless the journey keeps the ticket that it was paid with."""
    planes = gates.unbooked or [Plane(gates.origin, gates.destination, gates.leaves, gates.arrives, "", False, None)]
    return tuple(
        Booking(
            name,
            BookingKind.TRAIN if plane.is_train else BookingKind.FLIGHT,
            plane.origin,
            plane.destination,
            _local(plane.leaves),
            _local(plane.arrives),
            plane.number,
            None if n or gates.onward else fare,
        )
        for n, plane in enumerate(planes)
    )


def _note_on(entry: Entry) -> str:
    assert entry.gates and entry.leg and entry.leg.flight
    gates, flight, notes = entry.gates, entry.leg.flight, []
    if entry.leg.misses_departure:
        return "Cancelled, or no departure fits"
    if entry.replaces:
        notes.append(f"In place of {lost_text(entry.replaces)}, {STILL_TO_BOOK}")
    if flight.is_estimate:
        notes.append("Estimated from earlier tickets" if flight.is_learned else "Estimated")
    if gates.onward:
        notes.append(f"Goes on from {gates.onward[0].origin}")
    elif len(gates.planes) > 1:
        notes.append(f"Change at {', '.join(plane.origin for plane in gates.planes[1:])}")
    elif gates.changes:
        notes.append(f"Allows for {changes_text(gates.changes)}")
    return ". ".join(notes)


def _hotels(schedule: Schedule, name: str) -> Iterator[Purchase]:
    """Nights that follow each other in one town are one stay."""
    stay: list[tuple[date, Entry]] = []
    for evening, entry in _nights(schedule, name):
        hotel = booking_at(schedule.travel, name, BookingKind.HOTEL, evening, entry.step.destination)
        goes_on = stay and evening - stay[-1][0] == timedelta(1) and _share_a_hotel(stay[0][1].site, entry.site)
        if stay and (hotel or not goes_on):
            yield _stay(schedule, stay)
            stay = []
        if hotel:
            yield _booked((hotel,))
        else:
            stay.append((evening, entry))
    if stay:
        yield _stay(schedule, stay)


def _nights(schedule: Schedule, name: str) -> Iterator[tuple[date, Entry]]:
    for entry in (entry for entry in schedule.entries(name) if entry.step.kind is StepKind.NIGHT):
        for night in range(max(1, (entry.step.end.date() - entry.day).days)):
            yield entry.day + timedelta(night), entry


def _share_a_hotel(first: Site | None, other: Site | None) -> bool:
    """A night on the way has no site."""
    if not (first and other):
        return False
    is_near = first.point and other.point and great_circle_km(first.point, other.point) <= SAME_HOTEL_KM
    return bool(is_near) or town(first) == town(other)


def _stay(schedule: Schedule, nights: list[tuple[date, Entry]]) -> Purchase:
    (evening, entry), price = nights[0], sum(schedule.problem.night_price(e.step.destination) for _, e in nights)
    check_in = datetime.combine(evening, time())
    times = check_in, check_in + timedelta(len(nights))
    row = Booking(entry.employee.name, BookingKind.HOTEL, "", town(entry.site), *times, price=price)
    return Purchase((row,), False, "" if entry.site else f"On the way to {entry.step.destination}")


def _cars(schedule: Schedule, name: str) -> Iterator[Purchase]:
    """A crew's car is rented by the first of them."""
    entries = schedule.entries(name)
    for landing, next_flight in schedule.rentals(name):
        visits = [e.step.visit for e in entries[entries.index(landing) : entries.index(next_flight)] if e.visit]
        is_passenger = schedule.problem.settings.crews and visits and schedule.plan.team(visits[0])[0] != name
        yield from (each for each in _rental(schedule, landing, next_flight) if each.is_booked or not is_passenger)


def _rental(schedule: Schedule, landing: Entry, next_flight: Entry) -> Iterator[Purchase]:
    """Those that are booked, and then the days that they leave uncovered."""
    assert landing.gates and next_flight.gates
    name, since, until = landing.employee.name, _local(landing.gates.arrives), _local(next_flight.gates.leaves)
    note = "One way" if landing.gates.destination != next_flight.gates.origin else ""
    while car := booking_at(schedule.travel, name, BookingKind.CAR, since.date(), landing.step.destination):
        yield _booked((car,))
        since, note = datetime.combine(car.days[-1] + timedelta(1), time()), "The booked car goes back before this"
        if since.date() > until.date():
            return
    row = Booking(name, BookingKind.CAR, landing.gates.destination, next_flight.gates.origin, since, max(since, until))
    yield Purchase(
        (replace(row, price=schedule.problem.settings.cost_per_rental_day * len(row.days) or None),), False, note
    )


def _local(when: datetime) -> datetime:
    return when.replace(tzinfo=None)
