"""The departures that bind one employee: their tickets, and what may replace a flight that is cancelled."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime, timedelta

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.plan import Itinerary, Step
from core.model.planning.problem import Problem
from core.model.planning.working_day import working_date
from core.model.wanted.journeys import LONGEST_LAYOVER, Journey, journeys_in
from core.model.wanted.transport import Booking, Route
from core.travel.flights import Flights
from core.travel.timetable import SHORTEST_LAYOVER, Ride, Segment

_UNTIL_THE_NEXT = HOUR  # without a timetable, the least that the next flight is taken to leave later
_STEP = 30 * MINUTE  # between the times that are tried for it

Rides = dict[Route, list[Ride]]  # each in order of leaving


class OwnRides:
    """Days are working days. The `kept` itineraries say who flies with whom, and who counted on a cancelled flight."""

    def __init__(self, problem: Problem, flights: Flights, kept: Sequence[Itinerary]) -> None:
        self._problem, self._flights = problem, flights
        self._tickets: dict[tuple[str, int], Rides] = defaultdict(dict)  # by employee and day
        self._replacements: dict[tuple[str, int], Rides] = defaultdict(dict)
        self.booked: list[Journey] = []
        counting, rebooked = self._sorted_tickets()
        wholes = journeys_in(counting, LONGEST_LAYOVER)
        self._wholes = {part: whole for whole in wholes for part in self._split(whole, kept)}
        lost = []
        for journey in filter(self._is_current, self._wholes):
            if any(map(flights.timetable.is_off, journey.tickets)):
                lost.append(journey)
            else:
                self._add(journey)
        self.cancelled = [*lost, *filter(self._is_current, journeys_in(rebooked))]
        if problem.settings.crews and self.booked:
            self._share_with_crews(kept)
        with_wholes = dict.fromkeys(each for journey in lost for each in (journey, self.whole_of(journey)))
        for journey in filter(self._is_current, with_wholes):
            self._replace(journey, (s for each in kept if each.employee == journey.employee for s in each.steps))

    def day_of(self, name: str, when: datetime) -> int:
        """The number of the working day. The small hours belong to the day before for those who travel that late."""
        return (working_date(self._problem.employee[name], when) - self._problem.first_day).days

    def tickets(self, name: str, day: int) -> Rides:
        return self._tickets.get((name, day), {})

    def replacements(self, name: str, day: int) -> Rides:
        """A route with an empty list cannot be flown that day."""
        return self._replacements.get((name, day), {})

    def whole_of(self, journey: Journey) -> Journey:
        """With the tickets beyond its long stops. Such a stop may hold a visit, or only a wait for the next plane."""
        return self._wholes.get(journey, journey)

    def _sorted_tickets(self) -> tuple[list[Booking], list[Booking]]:
        """Those that count, and the cancelled ones in whose place another is booked that day."""
        tickets = [booking for booking in self._problem.bookings if booking.is_ticket]
        is_off = self._flights.timetable.is_off
        running = {(t.employee, t.origin, t.destination, t.days[0]) for t in tickets if not is_off(t)}
        rebooked = [t for t in tickets if is_off(t) and (t.employee, t.origin, t.destination, t.days[0]) in running]
        return [ticket for ticket in tickets if ticket not in rebooked], rebooked

    def _split(self, journey: Journey, kept: Sequence[Itinerary]) -> list[Journey]:
        """A cancellation leaves the tickets beyond a long stop valid, since the stop may be there for a visit.

        If all are off, the journey is lost as one, unless the plan does stop there.
        """
        if not any(map(self._flights.timetable.is_off, journey.tickets)):
            return [journey]
        parts = journeys_in(journey.tickets)
        flown = {(s.from_hub, s.to_hub) for each in kept if each.employee == journey.employee for s in each.steps}
        is_lost_as_one = all(t.is_off for t in journey.tickets) and flown.isdisjoint(part.route for part in parts)
        return [journey] if is_lost_as_one else parts

    def _is_current(self, journey: Journey) -> bool:
        return 0 <= self._working_day(journey) < len(self._problem.days)

    def _working_day(self, journey: Journey) -> int:
        return self.day_of(journey.employee, journey.leaves - timedelta(seconds=self._problem.settings.check_in))

    def _add(self, journey: Journey) -> None:
        self.booked.append(journey)
        for part in journey.with_parts():
            own = self._tickets[journey.employee, self._working_day(part)]
            own.setdefault(part.route, []).append(self._flights.timetable.ride_of(part))

    def _share_with_crews(self, kept: Sequence[Itinerary]) -> None:
        """A crew flies together, on the ticket that its plan has already, or else on the first.

        For a member without that very ticket it is a departure that is still to be booked.
        """
        visits = {each.employee: {step.visit for step in each.steps if step.visit} for each in kept}
        planned = {(e.employee, s.leaves.replace(tzinfo=None)) for e in kept for s in e.steps if s.leaves}
        held = [(name, day, route, rides) for (name, day), own in self._tickets.items() for route, rides in own.items()]
        held.sort(key=lambda each: (each[0], each[3][0].tickets[0].leaves) not in planned)
        settled = set()
        for name, day, route, rides in held:
            for mate in (other for other, theirs in visits.items() if theirs & visits.get(name, set())):
                if (mate, day, route) not in settled:
                    settled.add((mate, day, route))
                    same = {ride[:2]: ride for ride in self._tickets[mate, day].get(route, ())}
                    self._tickets[mate, day][route] = [same.get(ride[:2]) or _unbooked(ride) for ride in rides]

    def _replace(self, journey: Journey, kept: Iterable[Step]) -> None:
        """What replaces it leaves later and lands later. The journeys come in order, so the last one holds.

        Whoever counted on it is not sent the day before instead.
        """
        lost, name, day = self._flights.timetable.ride_of(journey), journey.employee, self._working_day(journey)
        self._replacements[name, day][lost.route] = [*self._going_on(journey, lost), *self._later_than(lost)]
        days_flown = {self.day_of(name, step.start) for step in kept if step.is_flight}
        if day in days_flown and day - 1 not in days_flown:
            self._replacements[name, day - 1].setdefault(lost.route, [])

    def _later_than(self, lost: Ride) -> list[Ride]:
        rides = self._flights.rides(lost.route)
        rides = self._estimated_after(lost) if rides is None else rides
        return [ride for ride in rides if ride.leaves > lost.leaves and ride.arrives > lost.arrives]

    def _going_on(self, journey: Journey, lost: Ride) -> Iterator[Ride]:
        """If the first plane still runs: on it, and then on a later one from the airport where the journey breaks off.

        A crew must stay together, which the tickets of one member cannot promise.
        """
        timetable = self._flights.timetable
        runs = next(n for n, ticket in enumerate(journey.tickets) if timetable.is_off(ticket))
        if not runs or self._problem.settings.crews:
            return
        held, rest = lost.segments[:runs], Ride.of(lost.segments[runs:], lost.day, None)
        own = (b for b in self._problem.bookings if b.is_ticket and b.employee == journey.employee)
        off = (timetable.ride_of(Journey((ticket,))) for ticket in own if timetable.is_off(ticket))
        last = max((r for r in off if (r.route, r.day) == (rest.route, rest.day)), key=lambda r: r[:2], default=rest)
        for onward in self._later_than(last):
            if onward.day == lost.day and onward.leaves >= held[-1].arrives + SHORTEST_LAYOVER:
                estimate = Segment(rest.route, *onward[:2], "", rest.segments[0].is_train, is_estimate=True)
                yield Ride.of((*held, *(onward.segments or (estimate,))), lost.day, lost.price)

    def _estimated_after(self, lost: Ride) -> list[Ride]:
        """Each takes as long as the lost one. What is estimated for the route could change with the next ticket."""
        midnight = (lost.day + 1) * DAY - self._flights.timetable.offset(lost.route[0], lost.day)
        takes = lost.arrives - lost.leaves
        times = range(lost.leaves + _UNTIL_THE_NEXT, midnight, _STEP)
        return [Ride(leaves, leaves + takes, lost.day, lost.route, None) for leaves in times]


def _unbooked(ride: Ride) -> Ride:
    return ride._replace(segments=tuple(segment._replace(ticket=None) for segment in ride.segments))
