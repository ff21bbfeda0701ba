"""The rules and costs of being away: rest, time at the wheel, the own car, hotels, rental cars and tickets."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from core.model.clock import length_text
from core.model.planning.plan import Step
from core.model.planning.problem import Problem
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.transport import Booking, BookingKind, Route
from core.rules.workday import Workday, end_places, nights_away
from core.travel.departures import flown_leg
from core.travel.legs import Leg, Travel


def leg_of(travel: Travel, employee: Employee, step: Step) -> Leg | None:
    """A leg of a day that has passed has the length that it had then."""
    leg = flown_leg(travel, employee, step) if step.is_flight else _overland_leg(travel, employee, step)
    return replace(leg, km=step.km) if leg and step.km not in (None, leg.km) else leg


def _overland_leg(travel: Travel, employee: Employee, step: Step) -> Leg | None:
    leg = travel.overland(employee.transport, step.origin, step.destination)
    if leg and employee.cost_per_distance is not None and not leg.is_unpaid:
        leg = replace(
            leg,
            cost=leg.cost + leg.km * (travel.cost_per_km(employee) - travel.estimates[employee.transport].cost_per_km),
        )
    return leg and travel.leaving(leg.part(step.share), step.start)


def drives_over_the_sea(travel: Travel, employee: Employee, step: Step) -> list[Route]:
    """Also those to and from an airport. It is asked only of those on trips, as the coasts are slow to load."""
    if not employee.goes_on_trips:
        return []
    if step.is_flight:
        ends = (step.origin, step.from_hub), (step.destination, step.to_hub)
        return [(site, hub) for site, hub in ends if travel.is_overseas(site, hub)]
    leg, ends_of_it = leg_of(travel, employee, step), (step.origin, step.destination)
    return [ends_of_it] if leg and leg.km and travel.crosses_the_sea(leg, *ends_of_it) else []


def at_the_wheel(travel: Travel, day: Workday) -> int:
    return sum(leg.at_the_wheel for step in day.legs if (leg := leg_of(travel, day.employee, step)))


def rests(days: list[Workday]) -> Iterator[tuple[Workday, int]]:
    """Each day but the first, with the seconds of rest before it."""
    for before, day in pairwise(days):
        if before.date != day.date:
            yield day, round((day.steps[0].start - before.steps[-1].end).total_seconds())


def detours(employee: Employee, steps: Iterable[Step]) -> Iterator[tuple[Step, Step]]:
    """Each leg that leads only to another, as when the visit there has gone, with that other."""
    for leg, following in pairwise(step for step in steps if not step.is_rest):
        if not (leg.visit or following.visit or leg.goes_on):
            shift = shift_at(employee, working_date(employee, leg.start), leg.start)
            if leg.destination != shift.finish:
                yield leg, following


def parked_cars(problem: Problem, days: list[Workday]) -> Iterator[tuple[Workday, str, str, bool]]:
    """Each day, the hub where the own car stands in its morning and in its evening, and whether it ends at home."""
    hub = ""
    for day, place in zip(days, end_places(days), strict=True):
        morning, flights = hub, [step for step in day.legs if step.is_flight]
        if flights:
            hub = hub or problem.site[flights[0].origin].hub
            hub = "" if hub == problem.site[flights[-1].destination].hub else hub
        is_home = not day.employee.start or place in (day.employee.start, day.employee.finish)
        yield day, morning, hub, is_home
        hub = "" if is_home else hub


def landings_away_from_the_car(problem: Problem, employee: Employee, steps: Iterable[Step]) -> dict[Step, str]:
    """The flights home to another of the town's airports than the trip left from, each with where the car stands."""
    found, out = {}, None
    for step in (step for step in steps if step.is_flight and employee.returns_to_own_car):
        out = out or step
        if problem.site[step.destination].hub == problem.site[out.origin].hub:
            if step.to_hub != out.from_hub:
                found[step] = out.from_hub
            out = None
    return found


def trip_breaches(travel: Travel, days: list[Workday]) -> Iterator[tuple[Workday, str, str]]:
    """The day, the rule, and what is wrong."""
    employee = days[0].employee
    for day, seconds in rests(days) if employee.min_rest else ():
        if seconds < employee.min_rest:
            least = length_text(employee.min_rest)
            yield day, "rest", f"the rest before it is {length_text(max(0, seconds))}, and the least is {least}"
    most = employee.max_driving_per_day
    for day in days if most is not None else ():
        if most is not None and (seconds := at_the_wheel(travel, day)) > most + 1:
            yield day, "driving", f"there is {length_text(seconds)} of driving, over {length_text(most)}"
    for day, _, hub, is_home in parked_cars(travel.problem, days) if employee.max_flights else ():
        if hub and is_home and day.employee.returns_to_own_car:
            yield day, "own car", f"the trip ends while the own car still stands at {hub}"


def rental_days(problem: Problem, days: list[Workday]) -> Iterator[tuple[Workday, int]]:
    """A car is rented from the day of the flight out to the day of the flight back, with any free days between."""
    if not days or days[0].employee.transport is not Transport.CAR:
        return
    for (day, morning, evening, is_home), following in zip(parked_cars(problem, days), [*days[1:], None], strict=True):
        if morning or any(step.is_flight for step in day.legs):
            yield day, (following.date - day.date).days if following and evening and not is_home else 1


def days_away(days: list[Workday]) -> int:
    """Every day of a trip with a night away, the first and the last included."""
    return len({evening + timedelta(n) for evening, _ in nights_away(days) for n in (0, 1)})


def booking_for(problem: Problem, name: str, kind: BookingKind, day: date) -> Booking | None:
    """The hotel of that evening, or the car of that day, wherever it is."""
    return next(_bookings_on(problem, name, kind, day), None)


def booking_at(travel: Travel, name: str, kind: BookingKind, day: date, site: str) -> Booking | None:
    """The same, if it is good for that site. Of two cars, the one that is fetched later."""
    serving = [b for b in _bookings_on(travel.problem, name, kind, day) if site in travel.booked_places.of(b)]
    return serving[-1] if serving else None


def last_car(travel: Travel, name: str, site: str, since: date, until: date) -> Booking | None:
    """Of the rental cars that are good for that site on any of those days."""
    days = (until - timedelta(n) for n in range((until - since).days + 1))
    return next(filter(None, (booking_at(travel, name, BookingKind.CAR, day, site) for day in days)), None)


def is_due_before(car: Booking, when: datetime) -> bool:
    """A car that has no time of return may be kept all its last day."""
    has_a_time = car.arrives and car.arrives.time() != time()
    return car.arrives < when.replace(tzinfo=None) if car.arrives and has_a_time else car.days[-1] < when.date()


def _bookings_on(problem: Problem, name: str, kind: BookingKind, day: date) -> Iterator[Booking]:
    bookings = problem.current_bookings[name] if problem.bookings else ()
    return (booking for booking in bookings if booking.kind is kind and day in booking.days)


def unused_bookings(travel: Travel, itineraries: list[list[Workday]]) -> list[Booking]:
    """What is left of a cancelled journey is not among them."""
    problem = travel.problem
    if not problem.bookings:
        return []
    used: set[Booking | None] = {ticket for journey in travel.own_rides.cancelled for ticket in journey.tickets}
    for days in filter(None, itineraries):
        name = days[0].employee.name
        legs = (leg_of(travel, day.employee, step) for day in days for step in day.legs if step.is_flight)
        used |= {ticket for leg in legs if leg and leg.ride for ticket in leg.ride.tickets}
        used |= {booking_at(travel, name, BookingKind.HOTEL, evening, site) for evening, site in nights_away(days)}
        used |= {
            car
            for day in days
            for car in _bookings_on(problem, name, BookingKind.CAR, day.date)
            if any(step.destination in travel.booked_places.of(car) for step in day.legs)
        }
    return [booking for bookings in problem.current_bookings.values() for booking in bookings if booking not in used]


def paid_for(problem: Problem, kind: BookingKind, dates: Container[date]) -> float:
    """What the hotels or the cars that are booked with a price cost on these dates, whether they are used or not."""
    bookings = problem.current_bookings.values() if problem.bookings else ()
    priced = ((b.price, b.days) for each in bookings for b in each if b.kind is kind and b.price)
    return sum(price * sum(day in dates for day in days) / len(days) for price, days in priced)
