"""What a late or cancelled plane does to the tickets."""

from dataclasses import replace
from datetime import timedelta

from core.model.journeys import Journey
from core.model.problem import Problem
from core.model.transport import Booking

_QUICKEST_CHANGE = timedelta(minutes=25)


def missed_onward(journey: Journey, ticket: Booking, delay: timedelta) -> Booking | None:
    """The next plane of the journey, if it cannot be reached after that delay."""
    onward = next(iter(journey.tickets[journey.tickets.index(ticket) + 1 :]), None)
    return onward if delay and onward and ticket.times[1] + delay + _QUICKEST_CHANGE > onward.times[0] else None


def with_disruption(problem: Problem, journey: Journey, ticket: Booking, delay: timedelta) -> Problem:
    """Without a delay the plane is cancelled. A connection that is missed is replaced like one that is cancelled."""
    if not delay or missed_onward(journey, ticket, delay):
        return problem.with_records([*journey.tickets, replace(ticket, is_cancelled=True)])
    aboard = {ticket, *(other for other in problem.bookings if _is_same_plane(other, ticket))}
    late = (replace(each, leaves=each.times[0] + delay, arrives=each.times[1] + delay) for each in aboard)
    others = tuple(booking for booking in problem.bookings if booking not in aboard)
    return replace(problem, bookings=others).with_records([*(t for t in journey.tickets if t != ticket), *late])


def _is_same_plane(one: Booking, other: Booking) -> bool:
    route = one.origin, one.destination
    return one.is_ticket and route == (other.origin, other.destination) and one.times == other.times
