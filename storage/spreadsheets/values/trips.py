"""Cells of a travel agent's export: when a leg leaves or arrives, and what was bought."""

import re
from datetime import date
from typing import NamedTuple

from core.model.wanted.transport import BookingKind
from core.travel.gazetteer import plain_name
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.when import TIME_AND_DAY

_DAYS_LATER = re.compile(r"(.*\d.*?)\s*\(?\+\s?([12])(?:\s?d|\s?days?)?\)?", re.I)
_KINDS = {
    BookingKind.FLIGHT: "flight,flights,air,airline,airfare,plane,flug,vol,avion,aerien",
    BookingKind.TRAIN: "train,rail,bahn,zug",
    BookingKind.HOTEL: "hotel,hotels,htl,lodging,accommodation,unterkunft,ubernachtung,hebergement",
    BookingKind.CAR: "car,cars,rentalcar,vehicle,mietwagen,voiture",
}


class Moment(NamedTuple):
    """A date, a time of day, or both."""

    day: date | None = None
    time: int | None = None
    days_later: int = 0  # than the departure, as in 06:15+1


def _parse_moment(cell: Cell, conventions: Conventions) -> Moment:
    later = _DAYS_LATER.fullmatch(cell) if isinstance(cell, str) else None
    try:
        when = TIME_AND_DAY.parse(later[1] if later else cell, conventions)
    except BadValueError as error:
        if error.question or "is not a date between" in str(error):
            raise
        when = None
    if when is None or when.is_window or when.until is not None or when.last_day:
        raise BadValueError(f"{quoted(cell)} is not a date or a time, such as 2027-01-31 08:30.")
    return Moment(when.day, when.time, int(later[2]) if later else 0)


def _parse_kind(cell: Cell, _conventions: Conventions) -> BookingKind:
    words = set(plain_name(cell_text(cell)).split())
    kinds = [kind for kind, names in _KINDS.items() if words & set(names.split(","))]
    if len(kinds) != 1 or words & {"fee", "fees"}:
        raise BadValueError(f"{quoted(cell)} is not flight, train, hotel or car.")
    return kinds[0]


MOMENT = Kind(_parse_moment, str, "date")
BOOKING_KIND = Kind(_parse_kind, str, choices=tuple(BookingKind))
