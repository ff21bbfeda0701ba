"""Bookings from a travel agent's export, which has a row for each leg, stay or car."""

import re
from collections import defaultdict
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

from core.model.planning.zones import zone_at
from core.model.wanted.journeys import LONGEST_LAYOVER
from core.model.wanted.transport import BookingKind
from core.travel.airports import airport
from storage.errors import Question
from storage.spreadsheets.columns import BOOKINGS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.places import join_name
from storage.spreadsheets.meaning.standing import standing_of
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.rows import Row
from storage.spreadsheets.spelling import Spelling
from storage.spreadsheets.values.addresses import place_in
from storage.spreadsheets.values.airports import code_in
from storage.spreadsheets.values.kind import BadValueError
from storage.spreadsheets.values.standings import Standing, booking_standing
from storage.spreadsheets.values.trips import Moment

_TICKETS = BookingKind.FLIGHT, BookingKind.TRAIN
# For each end of a booking, the cells that may hold its day or its time. The first that has one counts.
_OF_TICKET = {"leaves": ("leaves", "leaves_day"), "arrives": ("arrives", "arrives_day")}
_OF_HOTEL = {"leaves": ("check_in",), "arrives": ("check_out",)}
_OF_CAR = {"leaves": ("pick_up", "pick_up_time"), "arrives": ("drop_off", "drop_off_time")}
_BARE_NUMBER = re.compile(r"(?:(\d)[,.\s](?=\d{3}))?(\d+)(?:[.,]0)?")  # which a spreadsheet may write as 2,210.0
_WAY_BACK = {"leaves_day": "drop_off", "leaves": "drop_off_time", "arrives_day": "back_day", "arrives": "back"}
_REPEATED_FARE = Question(
    "repeated-fare",
    "Several rows of one booking have the same fare. Is that the total for them all?",
    (("total", "Yes, count it once"), ("each", "No, each row costs that much")),
)


def read_bookings(rows: list[Row], spelling: Spelling, findings: Findings) -> list[tuple[Row, Standing]]:
    """The rows with only the fields of a booking, each with whether it still stands."""
    bookings = []
    for whole in rows:
        join_name(whole, "employee")
        if not whole.is_sound:
            continue
        _settle_traveller(whole, spelling, findings)
        kind = _settle_kind(whole)
        standing = _settle_standing(whole, kind, findings)
        # What is missing from a booking that is given up is nothing to mend.
        remarks = Findings() if standing is Standing.GIVEN_UP else findings
        _settle_places(whole, kind, spelling, remarks)
        for row in _each_way(whole, remarks) if kind in _TICKETS else [whole]:
            _settle_supplier(row, kind)
            if _settle_times(row, kind, remarks):
                _settle_length(row, kind, remarks)
            elif standing is Standing.GIVEN_UP:
                row.values |= {"leaves": None, "arrives": None}
            else:
                continue
            row.values = {field: value for field, value in row.values.items() if field in BOOKINGS.column}
            bookings.append((row, standing))
    live = [row for row, standing in bookings if standing is not Standing.GIVEN_UP]
    _past_midnight(live, findings)
    _count_totals_once(live, findings)
    return bookings


def _settle_traveller(row: Row, spelling: Spelling, findings: Findings) -> None:
    if name := row.values.get("employee"):
        row.values["employee"] = known = spelling.of_traveller(name)
        if not spelling.knows("employees", known) and (likely := spelling.with_surname_of(name)):
            row.values["employee"] = likely
            findings.note(row.at("employee"), f'"{name}" is taken to be {likely}.', name)


def _past_midnight(rows: list[Row], findings: Findings) -> None:
    """One date for a whole journey puts a connection after midnight before the flight that leads to it."""
    for before, row in pairwise(row for row in rows if _is_ticket(row) and not _is_own_sheet(row)):
        first, second = before.values, row.values
        is_next_leg = all(first.get(f) == second.get(f) for f in ("employee", "reference")) and (
            first.get("destination") == second.get("origin") and first.get("origin") != second.get("destination")
        )
        if is_next_leg and all(values.get(end) for values in (first, second) for end in ("leaves", "arrives")):
            wait = second["leaves"] + timedelta(1) - first["arrives"]
            if second["leaves"].date() == first["leaves"].date() and timedelta() <= wait <= LONGEST_LAYOVER:
                second |= {end: second[end] + timedelta(1) for end in ("leaves", "arrives")}
                findings.note(
                    row.at("leaves"), "This flight follows the one before it, so it is on the next day.", "next day"
                )


def _settle_standing(row: Row, kind: BookingKind, findings: Findings) -> Standing:
    """A ticket that is given back is no booking. A booking's own Cancelled says that the flight does not run."""
    standing, text = standing_of(row, "booking", booking_standing, findings), row.values.get("status")
    if standing is Standing.DOES_NOT_RUN and kind in _TICKETS:
        row.values["is_cancelled"] = True
        findings.note(row.at("status"), f'This {kind} is "{text}", and is marked Cancelled: it does not run.', "off")
    elif standing is not Standing.HOLDS:
        findings.note(row.at("status"), f'This booking is "{text}", and is left out.', str(text))
        return Standing.GIVEN_UP
    return standing


def _each_way(row: Row, findings: Findings) -> list[Row]:
    """A ticket out and back in one row is two, if the row says when the way back leaves and arrives."""
    values = row.values
    leaves = [cell for field in ("drop_off", "drop_off_time") if (cell := values.get(field))]
    has_departure = any(cell.day for cell in leaves) and any(cell.time is not None for cell in leaves)
    if not (has_departure and values.get("back")):
        for field in [field for field in _WAY_BACK.values() if values.get(field)][:1]:
            message = "This cell is not used: a way back needs its date, and the times when it leaves and arrives."
            findings.note(row.at(field), message, "way back")
        return [row]
    fields = _WAY_BACK | {"number": "back_number", "origin": "destination", "destination": "origin"}
    back = replace(
        row,
        values=values | {field: values.get(source) for field, source in fields.items()},
        headings=row.headings | {field: row.headings.get(source, "") for field, source in fields.items()},
    )
    if values.get("price"):
        back.values["price"] = 0.0
    findings.note(row.where, "This row is read as two bookings, out and back. The way out has the fare.", "both ways")
    return [row, back]


def _settle_length(row: Row, kind: BookingKind, findings: Findings) -> None:
    """A number of nights or days stands in for the day on which a room or a car is given back."""
    values, field = row.values, "nights" if kind is BookingKind.HOTEL else "days"
    if kind in _TICKETS or not values.get("leaves"):
        return
    if not values.get(field):
        if not values.get("arrives") and not _is_own_sheet(row):
            findings.note(row.where, f"This {kind} booking has no end, and is read as one {field[:-1]}.", f"one {kind}")
        return
    end = values["leaves"] + timedelta(values[field])
    if not values.get("arrives"):
        values["arrives"] = end if kind is BookingKind.CAR else datetime.combine(end, time())
        if kind is BookingKind.CAR:
            findings.note(row.at(field), "Each day of a rental is counted as 24 hours from the pick-up.", "days")
    elif kind is BookingKind.HOTEL and values["arrives"].date() != end.date():
        findings.note(row.at(field), "This is not the number of nights between the dates. The dates hold.", "nights")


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
    for field in ("check_in", "pick_up") if kind in _TICKETS else ():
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
        if field not in ("status", "nights", "days")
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
