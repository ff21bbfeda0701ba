"""A booking that a later file gives up leaves the project."""

from core.model.wanted.transport import Booking
from storage.spreadsheets.columns import BOOKINGS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.merge import with_values
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.standings import Standing


def remove_given_up(rows: list[tuple[Row, Standing]], bookings: dict[str, Booking], findings: Findings) -> None:
    """`rows` are oldest first, and `bookings` are by key. A sheet may list a ticket as refunded and as bought anew."""
    said = [(row, standing, with_values(BOOKINGS, None, row.values)) for row, standing in rows if _is_named(row)]
    standing_in = {
        new.key: (n, row.where.whole_sheet) for n, (row, standing, new) in enumerate(said) if _stands(standing)
    }
    for n, (row, standing, given_up) in enumerate(said):
        last, sheet = standing_in.get(given_up.key, (-1, None))
        if _stands(standing) or last > n or sheet == row.where.whole_sheet:
            continue
        if (old := bookings.get(given_up.key)) and _is_same(old, given_up):
            del bookings[old.key]
            findings.note(row.where, f"{old.employee}'s {old.kind} booking is given up here, and is removed.")
            continue
        others = (b for b in bookings.values() if standing_in.get(b.key, (-1, None))[1] != row.where.whole_sheet)
        if any(_may_be_same(other, given_up) for other in others):
            message = f"{given_up.employee} has a similar booking, which stays. If this row means it, delete it."
            findings.note(row.where, message)


def _is_named(row: Row) -> bool:
    return bool(row.values.get("employee"))


def _stands(standing: Standing) -> bool:
    return standing is not Standing.GIVEN_UP


def _is_same(old: Booking, given_up: Booking) -> bool:
    """Of two with one key. The same flight may have been bought again, and a route flown at another hour."""
    if old.reference and given_up.reference:
        return old.reference == given_up.reference and (bool(old.number) or old.leaves == given_up.leaves)
    return old.leaves == given_up.leaves and old.address == given_up.address


def _may_be_same(old: Booking, given_up: Booking) -> bool:
    if (old.employee, old.kind) != (given_up.employee, given_up.kind):
        return False
    return old.days[:1] == given_up.days[:1] or (not given_up.leaves and old.reference == given_up.reference)
