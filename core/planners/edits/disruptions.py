"""What a late or cancelled plane does to the tickets."""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

from core.model.planning.problem import Problem
from core.model.wanted.journeys import LONGEST_LAYOVER, Journey, journeys_in
from core.model.wanted.transport import Booking

_QUICKEST_CHANGE = timedelta(minutes=25)


def missed_connections(problem: Problem, journey: Journey, ticket: Booking, delay: timedelta) -> list[Journey]:
    """For everyone on that plane who cannot reach their next one after the delay, the tickets that they lose.

    Those are the ones that follow it, up to a long stop. If it leaves only after the next has, it is lost with them.
    A late plane of the journey is also given up if the wait for it grows longer than any layover.
    """
    running = (booking for booking in problem.with_records(journey.tickets).bookings if not booking.is_off)
    lost = []
    for tickets in (each.tickets for each in journeys_in(running, LONGEST_LAYOVER) if delay):
        for n, (plane, onward) in enumerate(pairwise(tickets), 1):
            if _is_same_plane(plane, ticket) and plane.times[1] + delay + _QUICKEST_CHANGE > onward.times[0]:
                before = journeys_in(tickets[:n])[-1].tickets if plane.times[0] + delay >= onward.times[0] else ()
                lost.append(Journey((*before, *journeys_in(tickets[n:])[0].tickets)))
            elif (
                _is_same_plane(onward, ticket)
                and any(_is_same_plane(plane, own) for own in journey.tickets)
                and onward.times[0] + delay - plane.times[1] > LONGEST_LAYOVER
            ):
                lost.append(journeys_in(tickets[n:])[0])
    return lost


def with_disruption(problem: Problem, journey: Journey, ticket: Booking, delay: timedelta) -> Problem:
    """Without a delay the plane is cancelled. Either holds for everyone who has a ticket for those times."""
    problem = problem.with_records(journey.tickets)
    aboard = [each for each in problem.bookings if _is_same_plane(each, ticket)]
    if not delay:
        return problem.with_records(replace(each, is_cancelled=True) for each in aboard)
    missed = {each for lost in missed_connections(problem, journey, ticket, delay) for each in lost.tickets}
    flown = set(aboard) - missed
    late = (replace(each, leaves=each.times[0] + delay, arrives=each.times[1] + delay) for each in flown)
    others = tuple(booking for booking in problem.bookings if booking not in flown)
    return replace(problem, bookings=others).with_records([*late, *(replace(each, is_missed=True) for each in missed)])


def _is_same_plane(one: Booking, other: Booking) -> bool:
    route = one.origin, one.destination
    return one.is_ticket and route == (other.origin, other.destination) and one.times == other.times
