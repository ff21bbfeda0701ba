"""Bookings from a travel agent's export, which has a row for each leg, stay or car."""

import re
from collections import defaultdict
from datetime import date, datetime, time, timedelta
from typing import Any
from zoneinfo import ZoneInfo

from core.model.transport import BookingKind
from core.model.visit import Status
from core.travel.airports import airport
from core.travel.zones import zone_at
from storage.errors import Question
from storage.spreadsheets.columns import BOOKINGS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.places import join_name
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.rows import Row
from storage.spreadsheets.spelling import Spelling
from storage.spreadsheets.values.addresses import place_in
from storage.spreadsheets.values.airports import code_in
from storage.spreadsheets.values.kind import BadValueError
from storage.spreadsheets.values.statuses import status_in, status_words
from storage.spreadsheets.values.trips import Moment

_TICKETS = BookingKind.FLIGHT, BookingKind.TRAIN
# For each end of a booking, the cells that may hold its day or its time. The first that has one counts.
_OF_TICKET = {"leaves": ("leaves", "leaves_day"), "arrives": ("arrives", "arrives_day")}
_OF_HOTEL = {"leaves": ("check_in",), "arrives": ("check_out",)}
_OF_CAR = {"leaves": ("pick_up", "pick_up_time"), "arrives": ("drop_off", "drop_off_time")}
_BARE_NUMBER = re.compile(r"(?:(\d)[,.\s](?=\d{3}))?(\d+)(?:[.,]0)?")  # which a spreadsheet may write as 2,210.0
_GIVEN_UP = re.compile(r"\b(exchanged|reissued|rebooked|umgebucht|rembourse|echange)\b")
_HELD = re.compile(r"\b(ticketed|issued|reserved|flown|used|ok|hk|ausgestellt|emis)\b")
_REPEATED_FARE = Question(
    "repeated-fare",
    "Several rows of one booking have the same fare. Is that the total for them all?",
    (("total", "Yes, count it once"), ("each", "No, each row costs that much")),
)


def read_bookings(rows: list[Row], spelling: Spelling, findings: Findings) -> list[Row]:
    """The rows that count, each with only the fields of a booking."""
    bookings = []
    for row in rows:
        join_name(row, "employee")
        if not row.is_sound or _is_given_up(row, findings):
            continue
        if name := row.values.get("employee"):
            row.values["employee"] = spelling.of_traveller(name)
        kind = _settle_kind(row)
        _settle_places(row, kind, spelling, findings)
        _settle_supplier(row, kind)
        if _settle_times(row, kind, findings):
            row.values = {field: value for field, value in row.values.items() if field in BOOKINGS.column}
            bookings.append(row)
    _count_totals_once(bookings, findings)
    return bookings


def _is_given_up(row: Row, findings: Findings) -> bool:
    """A ticket that is given back is no booking. A booking's own Cancelled says that the flight does not run."""
    if not (text := row.values.get("status")):
        return False
    if status_in(text) is Status.CANCELLED or _GIVEN_UP.search(status_words(text)):
        message = f'This booking is "{text}", and is left out. If the project has it from an earlier file, delete it.'
        findings.note(row.at("status"), message, text)
        return True
    if status_in(text) is None and not _HELD.search(status_words(text)):
        findings.note(row.at("status"), f'The status "{text}" is not known. Such rows count as booked.', text)
    return False


def _settle_kind(row: Row) -> BookingKind:
    values = row.values
    if not values.get("kind"):
        is_route = values.get("origin") and values.get("destination") and not values.get("pick_up")
        if values.get("pick_up"):
            values["kind"] = BookingKind.CAR
        elif (values.get("check_in") or values.get("hotel")) and not is_route:
            values["kind"] = BookingKind.HOTEL
    return BookingKind(values.get("kind") or BookingKind.FLIGHT)


def _settle_places(row: Row, kind: BookingKind, spelling: Spelling, findings: Findings) -> None:
    values = row.values
    if kind is BookingKind.HOTEL and not values.get("destination") and not _is_own_sheet(row):
        values["destination"] = values.get("city") or values.pop("origin", None) or _town_in(values.get("address"))
        if not values["destination"]:
            findings.note(row.where, "No town is given for this hotel. Enter it under To in Bookings.", "no town")
    if kind is BookingKind.CAR:
        for end, fields in (("origin", ("pick_up_place", "city")), ("destination", ("drop_off_place",))):
            if place := next(filter(None, map(values.get, (end, *fields))), None):
                values[end] = place
    for end in ("origin", "destination") if kind is not BookingKind.HOTEL and not _is_own_sheet(row) else ():
        if (text := values.get(end)) and not spelling.knows("hubs", text) and airport(code := code_in(text)):
            values[end] = code


def _town_in(address: str | None) -> str | None:
    try:
        return place_in(address).get("city") or None if address else None
    except BadValueError:
        return None


def _settle_supplier(row: Row, kind: BookingKind) -> None:
    """An airline goes before its flight's number, and a hotel or a rental firm before its address."""
    values = row.values
    supplier, number = values.get("supplier"), values.get("number")
    if kind in _TICKETS:
        if supplier and (found := _BARE_NUMBER.fullmatch(number or "")):
            values["number"] = f"{supplier} {found[1] or ''}{found[2]}"
    elif name := values.get("hotel") or supplier:
        address = values.get("address") or ""
        values["address"] = address if name in address else ", ".join(filter(None, (name, address)))


def _settle_times(row: Row, kind: BookingKind, findings: Findings) -> bool:
    """Joins each day with its time. False if something is missing, which is then reported."""
    sources = {BookingKind.HOTEL: (_OF_HOTEL, _OF_TICKET), BookingKind.CAR: (_OF_CAR, _OF_TICKET, _OF_HOTEL)}
    for field in ("check_in", "pick_up", "drop_off") if kind in _TICKETS else ():
        if row.values.get(field):
            message = f"This cell is not used: the row is one {kind}, and each further leg, stay or car needs its own."
            findings.note(row.at(field), message, "not of a ticket")
    for end in ("leaves", "arrives"):
        fields = [field for source in sources.get(kind, (_OF_TICKET,)) for field in source[end]]
        filled = [field for field in fields if row.values.get(field)]
        if named := filled or [field for field in fields if field in row.headings]:
            row.headings = row.headings | {end: row.headings[named[0]]}
        if not filled:
            continue
        cells: list[Moment] = [row.values[field] for field in filled]
        day = next((cell.day for cell in cells if cell.day), None)
        at = next((cell.time for cell in cells if cell.time is not None), None)
        if day is None and end == "arrives" and at is not None and kind in _TICKETS and row.values.get("leaves"):
            day = _day_of_arrival(row.values, at, max(cell.days_later for cell in cells))
        lacks_time = at is None and kind in _TICKETS and not _is_own_sheet(row)
        if day is None or lacks_time:
            what = "a time but no date" if day is None else "a date but no time"
            findings.error(row.at(end), f"This {kind} booking has {what} for {BOOKINGS.column[end].heading}.")
            return False
        row.values[end] = datetime.combine(day, time()) + timedelta(seconds=at or 0)
    return True


def _day_of_arrival(values: dict[str, Any], at: int, days_later: int) -> date:
    """The first day on which that time comes after the departure. Each time is on its own airport's clock."""
    leaves: datetime = values["leaves"]
    if days_later:
        return leaves.date() + timedelta(days_later)
    ends = [airport(values.get(end) or "") for end in ("origin", "destination")]
    zones = [ZoneInfo(zone) for found in ends if found and (zone := zone_at(found.point))]
    if len(zones) == 2:
        leaves = leaves.replace(tzinfo=zones[0]).astimezone(zones[1]).replace(tzinfo=None)
    is_next_day = datetime.combine(leaves, time()) + timedelta(seconds=at) <= leaves
    return leaves.date() + timedelta(is_next_day)


def _is_own_sheet(row: Row) -> bool:
    """Under Fieldweek's own headings, each cell means just what the manual says."""
    return all(
        field in BOOKINGS.column and BOOKINGS.column[field].heading == heading
        for field, heading in row.headings.items()
    )


def _is_ticket(row: Row) -> bool:
    return (row.values.get("kind") or BookingKind.FLIGHT) in _TICKETS


def _count_totals_once(rows: list[Row], findings: Findings) -> None:
    alike = defaultdict(list)
    for row in rows:
        values, ideas = row.values, ideas_in(row.headings.get("price", ""), BOOKINGS.title).known
        if not values.get("price") or not values.get("leaves") or _is_own_sheet(row) or "leg" in ideas:
            continue
        # Without a reference, only the legs of one day are known to belong together.
        if booking := values.get("reference") or (_is_ticket(row) and values["leaves"].date()):
            alike[row.where.whole_sheet, values.get("employee"), booking, values["price"]].append(row)
    for legs in alike.values():
        first, *others = sorted(legs, key=lambda row: (not _is_ticket(row), row.values["leaves"]))
        others = [row for row in others if row.values != first.values]  # a repeated row is reported as such
        if not others:
            continue
        message = (
            f"Row {first.where.row} of the same booking has this fare too, so it is taken for the total and counts "
            "once: on the first leg, with 0 on the others. Other such bookings are read likewise."
        )
        if findings.ask(others[0].at("price"), _REPEATED_FARE, message, "total") == "total":
            for row in others:
                row.values["price"] = 0.0
