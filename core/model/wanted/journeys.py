"""Tickets that follow each other through one airport are one journey, with a change of plane there."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import combinations, pairwise

from core.model.wanted.transport import Booking, Route

USUAL_LAYOVER = timedelta(hours=3)  # up to this, a stop is taken for a change of plane
LONGEST_LAYOVER = timedelta(hours=10)
_TIME_FOR_A_VISIT = timedelta(minutes=90)  # a longer stop may be there for a visit


@dataclass(frozen=True, slots=True)
class Journey:
    """One employee's tickets, in order. Their times are on each hub's own clock."""

    tickets: tuple[Booking, ...]

    @property
    def employee(self) -> str:
        return self.tickets[0].employee

    @property
    def route(self) -> Route:
        return self.tickets[0].origin, self.tickets[-1].destination

    @property
    def leaves(self) -> datetime:
        return self.tickets[0].times[0]

    @property
    def arrives(self) -> datetime:
        return self.tickets[-1].times[1]

    @property
    def is_missed(self) -> bool:
        return any(ticket.is_missed for ticket in self.tickets)

    @property
    def price(self) -> float | None:
        """None if no ticket has one. The fare of the whole journey may stand on one of them."""
        prices = [ticket.price for ticket in self.tickets if ticket.price is not None]
        return sum(prices) if prices else None

    def with_parts(self) -> Iterator["Journey"]:
        """Itself, and each part of it between stops that are long enough for a visit."""
        stops = enumerate(pairwise(self.tickets), 1)
        cuts = [n for n, (before, after) in stops if _layover(before, after) > _TIME_FOR_A_VISIT]
        return (Journey(self.tickets[a:b]) for a, b in combinations([0, *cuts, len(self.tickets)], 2))


def journeys_in(bookings: Iterable[Booking], longest_layover: timedelta = USUAL_LAYOVER) -> list[Journey]:
    """In order of leaving. A ticket back to where the journey has been begins another."""
    chains: dict[str, list[list[Booking]]] = defaultdict(list)
    for ticket in sorted((booking for booking in bookings if booking.is_ticket), key=lambda ticket: ticket.times):
        own = chains[ticket.employee]
        chain = next((chain for chain in reversed(own) if _goes_on(chain, ticket, longest_layover)), None)
        if chain is None:
            own.append([ticket])
        else:
            chain.append(ticket)
    journeys = (Journey(tuple(chain)) for own in chains.values() for chain in own)
    return sorted(journeys, key=lambda journey: journey.leaves)


def _goes_on(chain: list[Booking], ticket: Booking, longest_layover: timedelta) -> bool:
    if ticket.origin != chain[-1].destination or any(ticket.destination == earlier.origin for earlier in chain):
        return False
    least = -longest_layover if ticket.is_off else timedelta()  # a late plane may land after the next has left
    return least <= _layover(chain[-1], ticket) <= longest_layover


def _layover(before: Booking, after: Booking) -> timedelta:
    return after.times[0] - before.times[1]
