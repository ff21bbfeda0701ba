"""The departures that bind one employee: their tickets, and what may replace a flight that is cancelled."""

from collections import defaultdict
from collections.abc import Sequence

from core.model.clock import DAY, HOUR, MINUTE
from core.model.journeys import LONGEST_LAYOVER, Journey, journeys_in
from core.model.plan import Itinerary
from core.model.problem import Problem
from core.model.transport import Booking, Route
from core.travel.flights import Flights
from core.travel.timetable import Ride

_UNTIL_THE_NEXT = HOUR  # without a timetable, the least that the next flight is taken to leave later
_STEP = 30 * MINUTE  # between the times that are tried for it

Rides = dict[Route, list[Ride]]  # each in order of leaving


class OwnRides:
    """`kept` are itineraries whose flights stay possible, whatever is cancelled on a later day."""

    def __init__(self, problem: Problem, flights: Flights, kept: Sequence[Itinerary]) -> None:
        self._problem, self._flights = problem, flights
        self._tickets: dict[tuple[str, int], Rides] = defaultdict(dict)  # by employee and day
        self._replacements: dict[tuple[str, int], Rides] = defaultdict(dict)
        self.booked: list[Journey] = []
        self.cancelled: list[Journey] = []
        for whole in journeys_in(self._tickets_that_count(), LONGEST_LAYOVER):
            for journey in self._split_where_cancelled(whole):
                self._add(journey)
        if problem.settings.crews and self.booked:
            self._share_with_crews(kept)
        flown = {
            (each.employee, problem.moment(step.start) // DAY, (step.from_hub, step.to_hub))
            for each in (kept if self.cancelled else ())
            for step in each.steps
        }
        for journey in self.cancelled:
            self._replace(journey, flown)

    def tickets(self, name: str, day: int) -> Rides:
        return self._tickets.get((name, day), {})

    def replacements(self, name: str, day: int) -> Rides:
        """A route with an empty list cannot be flown that day."""
        return self._replacements.get((name, day), {})

    def _tickets_that_count(self) -> list[Booking]:
        """A cancelled flight of a connection drops out once another is booked in its place."""
        tickets = [booking for booking in self._problem.bookings if booking.is_ticket]
        is_cancelled = self._flights.timetable.is_cancelled
        running = {(t.employee, t.origin, t.destination, t.days[0]) for t in tickets if not is_cancelled(t)}
        return [
            t for t in tickets if not (is_cancelled(t) and (t.employee, t.origin, t.destination, t.days[0]) in running)
        ]

    def _split_where_cancelled(self, journey: Journey) -> list[Journey]:
        """A cancellation does not reach past a long stop, which may be there for a visit."""
        is_broken = any(map(self._flights.timetable.is_cancelled, journey.tickets))
        is_all_off = all(ticket.is_cancelled for ticket in journey.tickets)
        return journeys_in(journey.tickets) if is_broken and not is_all_off else [journey]

    def _add(self, journey: Journey) -> None:
        timetable = self._flights.timetable
        if not self._problem.first_day <= journey.leaves.date() <= self._problem.days[-1]:
            return
        if any(map(timetable.is_cancelled, journey.tickets)):
            self.cancelled.append(journey)
            return
        self.booked.append(journey)
        for ride in map(timetable.ride_of, journey.with_parts()):
            self._tickets[journey.employee, ride.day].setdefault(ride.route, []).append(ride)

    def _share_with_crews(self, kept: Sequence[Itinerary]) -> None:
        """A crew flies together, so one member's ticket gives the others a departure that they still have to book."""
        visits = {each.employee: {step.visit for step in each.steps if step.visit} for each in kept}
        for (name, day), routes in list(self._tickets.items()):
            for mate in (other for other, theirs in visits.items() if theirs & visits.get(name, set())):
                for route, rides in routes.items():
                    unbooked = [
                        ride._replace(segments=tuple(segment._replace(ticket=None) for segment in ride.segments))
                        for ride in rides
                    ]
                    self._tickets[mate, day].setdefault(route, unbooked)

    def _replace(self, journey: Journey, flown: set[tuple[str, int, Route]]) -> None:
        """What replaces it leaves later and lands later. The journeys come in order, so the last one holds."""
        lost, name = self._flights.timetable.ride_of(journey), journey.employee
        rides = self._flights.rides(lost.route)
        if rides is None:
            midnight = (lost.day + 1) * DAY - self._flights.timetable.offset(lost.route[0], lost.day)
            usual = self._flights.between(*lost.route)
            takes = max(
                lost.arrives - lost.leaves, usual.seconds - sum(self._flights.waiting(lost.route)) if usual else 0
            )
            times = range(lost.leaves + _UNTIL_THE_NEXT, midnight, _STEP)
            rides = [Ride(leaves, leaves + takes, lost.day, lost.route, None) for leaves in times]
        later = [ride for ride in rides if ride.leaves > lost.leaves and ride.arrives > lost.arrives]
        for day in range(lost.day):
            if (name, day, lost.route) not in flown:
                self._replacements[name, day][lost.route] = []
        self._replacements[name, lost.day][lost.route] = later
