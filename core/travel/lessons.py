"""What the office's tickets, of whatever week, teach about their routes."""

from collections import defaultdict
from statistics import median, median_high
from typing import NamedTuple

from core.model.clock import MINUTE
from core.model.journeys import journeys_in
from core.model.problem import Problem
from core.model.transport import Route
from core.travel.timetable import Ride, Timetable

_JOURNEYS_REMEMBERED = 5  # the latest of each route, since schedules and fares change
_SHORTEST = 15 * MINUTE  # a shorter ticket has a slip in its times


class Lesson(NamedTuple):
    seconds: int  # from the first gate to the last
    changes: int
    price: float | None
    quickest: int  # the seconds of the quickest ticket


def lessons_from(problem: Problem, timetable: Timetable) -> dict[Route, Lesson]:
    """A lesson holds both ways, unless the way back has its own."""
    rides: dict[Route, list[Ride]] = defaultdict(list)
    for journey in journeys_in(problem.bookings):
        ride = timetable.ride_of(journey)
        if ride.arrives - ride.leaves >= _SHORTEST and not any(map(timetable.is_cancelled, journey.tickets)):
            rides[ride.route].append(ride)
    lessons = {route: _lesson(booked[-_JOURNEYS_REMEMBERED:]) for route, booked in rides.items()}
    return {(back, out): lesson for (out, back), lesson in lessons.items()} | lessons


def _lesson(rides: list[Ride]) -> Lesson:
    """A fare of nothing was paid with another ticket or with miles, and teaches nothing."""
    journeys = [(ride.arrives - ride.leaves, len(ride.segments) - 1) for ride in rides]
    prices = [ride.price for ride in rides if ride.price]
    return Lesson(*median_high(journeys), median(prices) if prices else None, min(journeys)[0])
