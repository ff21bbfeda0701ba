"""The rows of one journey, stay or rental, as they are typed into its form."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, time
from itertools import pairwise

from core.model.diary.project import Project
from core.model.wanted.journeys import LONGEST_LAYOVER, journeys_in
from core.model.wanted.transport import Booking
from core.model.words import in_order
from storage.spreadsheets.columns import BOOKINGS
from storage.spreadsheets.edits import EditError, edited
from storage.spreadsheets.values.dates import parse_moment
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.times import parse_clock


def with_typed_bookings(
    project: Project, rows: Sequence[Mapping[str, str]], day: date, conventions: Conventions
) -> tuple[Project, list[Booking]]:
    """Also gives the new rows. A cancelled or missed row gives way to one that is the same.

    A time alone is on the last date before it, or else on `day`.
    """
    off = [booking for booking in project.problem.bookings if booking.is_off]
    running = tuple(booking for booking in project.problem.bookings if not booking.is_off)
    project, added = replace(project, problem=replace(project.problem, bookings=running)), list[Booking]()
    for texts in rows:
        dated = {}
        for field in ("leaves", "arrives"):
            dated[field] = _dated(texts[field], day)
            with suppress(BadValueError):  # `edited` tells of it, and names the field
                day = parse_moment(dated[field], conventions).date()
        before = set(project.problem.bookings)
        project = edited(project, BOOKINGS, [(None, {**texts, **dated})], conventions)
        added += [booking for booking in project.problem.bookings if booking not in before]
    _require_one_journey(added)
    keys = {booking.key for booking in added}
    everything = in_order([*project.problem.bookings, *(booking for booking in off if booking.key not in keys)])
    return replace(project, problem=replace(project.problem, bookings=everything)), added


def _dated(text: str, day: date) -> str:
    try:
        parse_clock(text.strip())
    except BadValueError:
        return text
    return f"{day} {text.strip()}"


def _require_one_journey(rows: list[Booking]) -> None:
    tickets = [row for row in rows if row.is_ticket]
    for ticket in tickets:
        if ticket.origin == ticket.destination:
            raise EditError(f"From and To are both {ticket.origin}.")
    for before, after in pairwise(tickets):
        if before.destination != after.origin:
            raise EditError(f"One flight lands at {before.destination}, and the next leaves from {after.origin}.")
        if time() in (before.times[1].time(), after.times[0].time()):
            raise EditError(f"Give the times of landing and leaving at {after.origin}.")
        if after.times[0] < before.times[1]:
            raise EditError(f"The flight from {after.origin} leaves before the one to {after.origin} has landed.")
    if len(journeys_in(tickets, LONGEST_LAYOVER)) > 1:
        hours = LONGEST_LAYOVER.total_seconds() / 3600
        raise EditError(f"A journey cannot turn back, or stop for over {hours:g} hours. Book its parts one by one.")
