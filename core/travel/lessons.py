"""What the office's tickets, of whatever week, teach about their routes."""

from collections import defaultdict
from statistics import mean, median, median_high
from typing import NamedTuple

from core.model.clock import MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.journeys import LONGEST_LAYOVER, Journey, journeys_in
from core.model.wanted.transport import Route
from core.travel.timetable import Ride, Timetable

_JOURNEYS_REMEMBERED = 5  # the latest of each route, since schedules and fares change
_SHORTEST = 15 * MINUTE  # a shorter ticket has a slip in its times


class Lesson(NamedTuple):
    seconds: int  # from the first gate to the last
    changes: int
    price: float | None
    quickest: int  # the seconds of the quickest ticket


def lessons_from(problem: Problem, timetable: Timetable) -> dict[Route, Lesson]:
    """A lesson holds both ways, unless the way back has its own or the ticket's times are on clocks that differ.

    A real flight teaches even if it is cancelled. An estimate that was marked as cancelled does not.
    """
    journeys = [part for whole in journeys_in(problem.bookings, LONGEST_LAYOVER) for part in _as_sold(whole)]
    rides: dict[Route, list[Ride]] = defaultdict(list)
    for journey, price in zip(journeys, _fares_of(journeys), strict=True):
        ride = timetable.ride_of(journey)._replace(price=price)
        is_only_planned = any(timetable.is_off(t) and not (t.number or t.reference) for t in journey.tickets)
        if ride.arrives - ride.leaves >= _SHORTEST and not is_only_planned:
            rides[ride.route].append(ride)
    lessons = {route: _lesson(booked[-_JOURNEYS_REMEMBERED:]) for route, booked in rides.items()}
    mirrored = {(back, out): each for (out, back), each in lessons.items() if timetable.has_true_times((out, back))}
    return mirrored | lessons


def _as_sold(journey: Journey) -> list[Journey]:
    """A long stop is a change of plane if one fare covers it all. Otherwise it was probably there for a visit."""
    first, *others = journey.tickets
    return [journey] if first.price and not any(other.price for other in others) else journeys_in(journey.tickets)


def _fares_of(journeys: list[Journey]) -> list[float | None]:
    """A total that stands on one journey of a reference, such as the way out, is shared among all its journeys."""
    prices: dict[tuple[str, str], list[float]] = defaultdict(list)
    for journey in journeys:
        prices[journey.employee, journey.tickets[0].reference].append(journey.price or 0.0)
    shared = {key: mean(own) for key, own in prices.items() if key[1] and not all(own)}
    return [shared.get((each.employee, each.tickets[0].reference), each.price) for each in journeys]


def _lesson(rides: list[Ride]) -> Lesson:
    """A fare of nothing was paid with another ticket or with miles, and teaches nothing."""
    journeys = [(ride.arrives - ride.leaves, len(ride.segments) - 1) for ride in rides]
    prices = [ride.price for ride in rides if ride.price]
    return Lesson(*median_high(journeys), median(prices) if prices else None, min(journeys)[0])
