"""Which ideas in a heading make it which column. The rules of a role are tried in their order."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from storage.spreadsheets.columns import BOOKINGS, EMPLOYEES, SITES, TIME_OFF, VISIT_TYPES, VISITS
from storage.spreadsheets.recognition import cell_shapes as shapes
from storage.spreadsheets.recognition.cell_shapes import Cells
from storage.spreadsheets.recognition.heading_words import Ideas
from storage.spreadsheets.roles import HOME_AIRPORT, OF_SITE
from storage.spreadsheets.values.standings import leave_standing
from storage.spreadsheets.values.times import UNITS
from storage.spreadsheets.values.trips import BOOKING_KIND


@dataclass(frozen=True)
class Rule:
    field: str
    needs: str  # ideas that the heading must have, between commas
    may_have: str = ""
    cells: Callable[[Cells], bool] | None = None  # what the cells must look like, beyond fitting the field
    proof: Callable[[Cells], bool] | None = None  # cells like these make up for words that are not understood

    def names(self, ideas: Ideas) -> bool:
        needs = set(filter(None, self.needs.split(",")))
        is_understood = not ideas.unknown or (ideas.unknown <= 2 and self.proof is not None)
        return is_understood and needs <= ideas.known <= needs | set(self.may_have.split(","))

    def holds(self, ideas: Ideas, cells: Cells) -> bool:
        if ideas.unknown and not (self.proof and self.proof(cells)):
            return False
        return not cells or self.cells is None or self.cells(cells)


def _is_not_status(cells: Cells) -> bool:
    return not shapes.are_statuses(cells)


def _are_leave_statuses(cells: Cells) -> bool:
    return shapes.are_statuses(cells) or any(leave_standing(str(cell)) for cell in cells)


def _are_units(cells: Cells) -> bool:
    return shapes.mostly(cells, lambda cell: str(cell).strip().lower() in UNITS)


def _is_when(cells: Cells) -> bool:
    return shapes.are_times(cells) or shapes.are_dates(cells)


def _is_day_alone(cells: Cells) -> bool:
    return not shapes.are_times(cells)


def _are_dated(cells: Cells) -> bool:
    return shapes.are_dates(cells) or shapes.are_days(cells)


def _is_not_when(cells: Cells) -> bool:
    return not _is_when(cells)


def _are_booking_kinds(cells: Cells) -> bool:
    return bool(cells) and shapes.fit(BOOKING_KIND, cells)


def _has_booking_kind(cells: Cells) -> bool:
    return any(shapes.value_of(BOOKING_KIND, cell) for cell in cells)


def _leg_end_rules(idea: str, place: str, moment: str) -> list[Rule]:
    """Where and when a leg leaves, or where and when it arrives."""
    of_leg = "flight,leg"
    return [
        Rule(place, f"{idea},airport", f"id,city,{of_leg}", _is_not_when),
        Rule(place, idea, f"id,city,place,{of_leg}", shapes.are_airports),
        Rule(f"{moment}_day", f"{idea},date", of_leg),
        Rule(moment, f"{idea},time", f"date,{of_leg}"),
        Rule(f"{moment}_day", idea, of_leg, shapes.are_days),
        Rule(moment, idea, of_leg, _is_when),
        Rule(place, idea, f"id,city,place,{of_leg}", _is_not_when),
    ]


def _rental_end_rules(idea: str, field: str) -> list[Rule]:
    return [
        Rule(field, f"{idea},date", "car,time"),
        Rule(f"{field}_time", f"{idea},time", "car"),
        Rule(field, idea, "car", _is_when),
        Rule(f"{field}_place", idea, "car,place,city,airport", _is_not_when),
    ]


def _place_rules(prefix: str, whose: str) -> list[Rule]:
    rules = [
        Rule("coordinates", "latitude,longitude", "coordinates", shapes.are_coordinates, shapes.are_coordinates),
        Rule("latitude", "latitude", "coordinates,address", proof=shapes.are_degrees),
        Rule("longitude", "longitude", "coordinates,address", proof=shapes.are_degrees),
        Rule("coordinates", "coordinates", "", shapes.are_coordinates, shapes.are_coordinates),
        Rule("postcode", "postcode", "address,id", proof=shapes.are_postcodes),
        Rule("city", "city", "address,name", proof=shapes.are_towns),
        Rule("region", "region", "address,id,name", _is_not_status),
        Rule("country", "country", "address,name,region"),
        Rule("address", "address", "name", proof=shapes.are_streets),
        Rule("address_2", "address,2"),
        Rule("address_3", "address,3"),
        Rule("house", "house,id"),
        Rule("house", "address,id", "", lambda cells: shapes.mostly(cells, lambda cell: len(str(cell)) < 7)),
        Rule("place", "place", "", shapes.are_places, shapes.are_places),
        Rule("place", "city,region", "postcode,address"),
        Rule("place", "city,postcode", "address"),
    ]
    return [replace(rule, field=prefix + rule.field, may_have=f"{rule.may_have},place,{whose}") for rule in rules]


def _name_parts(prefix: str, whose: str) -> list[Rule]:
    return [Rule(f"{prefix}first_name", "first name", whose), Rule(f"{prefix}last_name", "last name", whose)]


_VISIT_RULES = [
    Rule("id", "job,id"),
    Rule("id", "id", "", shapes.are_distinct),
    Rule("site", "site,name", "job,place"),
    Rule("site", "site", "job"),
    Rule("site", "place,name", "job"),
    Rule("site", "name", "", lambda cells: not shapes.are_codes(cells) or shapes.are_distinct(cells)),
    *_name_parts(OF_SITE, "site"),
    Rule("site.code", "site,id", "place"),
    Rule("site.code", "place,id"),
    *_place_rules(OF_SITE, "site,job"),
    Rule("site.contact", "contact", "name,site,job"),
    Rule("site.phone", "phone", "site,contact,job,place"),
    Rule("site.phone", "contact,id", "site", lambda cells: shapes.mostly(cells, lambda cell: len(str(cell)) > 8)),
    Rule("employees", "staff", "name,job,confirmed"),
    Rule("employee_first_name", "staff,first name"),
    Rule("employee_last_name", "staff,last name"),
    Rule("employees", "staff,id"),
    Rule("second_employee", "staff,2", "name"),
    Rule("duration", "duration", "job,unit,time,site"),
    Rule("duration", "unit", "job,time,site"),
    Rule("duration", "duration,days", "job"),
    Rule("duration_unit", "duration", "measure,foreign", _are_units),
    Rule("date", "confirmed,date", "job,time,start"),
    Rule("date", "confirmed,job", "", _are_dated),
    Rule("latest_date", "due,to", "date,job", shapes.are_dates),
    Rule("due_date", "due", "date,time,job,to", shapes.are_dates),
    Rule("earliest_date", "from,date", "job,start,window", _is_day_alone),
    Rule("latest_date", "to,date", "job,start,end,window,done", _is_day_alone),
    Rule("earliest_date", "from,job", "start,window", shapes.are_days),
    Rule("latest_date", "to,job", "start,end,window,done", shapes.are_days),
    Rule("latest_date", "to,done", "", shapes.are_days),
    Rule("earliest_start", "window,start", "job,time,date"),
    Rule("latest_start", "window,end", "job,time,date"),
    Rule("earliest_start", "from", "job,time,date,start,window", _is_when),
    Rule("latest_start", "to", "job,time,date,start,window", _is_when),
    Rule("window", "window", "job,time,date,site", shapes.are_times),
    Rule("earliest_date", "start,date", "job", _is_day_alone),
    Rule("latest_date", "end,date", "job", _is_day_alone),
    Rule("start", "start", "job,time,date,confirmed", proof=shapes.are_times),
    Rule("end", "end", "job,time,date,confirmed", proof=shapes.are_times),
    Rule("date", "date", "job,time"),
    Rule("start", "time", "job,confirmed", shapes.are_times),
    Rule("date", "time", "job", shapes.are_dates),
    Rule("duration", "time", "job,site", _is_day_alone),
    Rule("date", "", "job", shapes.are_dates),
    Rule("status", "status", "job,name", proof=shapes.are_statuses),
    Rule("status", "region", "job", shapes.are_statuses),
    Rule("is_cancelled", "cancelled", "job,date", lambda cells: shapes.are_flags(cells) or shapes.are_dates(cells)),
    Rule("is_done", "done", "job,date", lambda cells: shapes.are_flags(cells) or shapes.are_dates(cells)),
    Rule("priority", "priority", "job,name"),
    Rule("needs", "skills", "job,expertise"),
    Rule("needs", "expertise", "job,name"),
    Rule("notes", "notes", "job"),
    Rule("site.notes", "notes,site"),
]
_TYPE_RULES = [
    Rule("duration", "duration", "job,unit,time", proof=bool),
    Rule("duration", "unit", "job,time", proof=bool),
    Rule("duration", "duration,days", "job"),
    Rule("duration", "time", "job,site", lambda cells: not shapes.are_times(cells)),
    Rule("needs", "skills", "job,expertise", proof=bool),
    Rule("people", "staff", "id", lambda cells: shapes.mostly(cells, lambda cell: str(cell)[:1].isdigit())),
    Rule("priority", "priority", "job", proof=bool),
    Rule("earliest_start", "from", "job,time,start,window", shapes.are_times),
    Rule("latest_start", "to", "job,time,start,window", shapes.are_times),
]
_EMPLOYEE_RULES = [
    Rule("name", "name", "staff"),
    Rule("name", "staff"),
    *_name_parts("", "staff"),
    Rule("code", "id", "staff", shapes.are_distinct),
    Rule("work_from", "start", "shift,time,date,unit", shapes.are_times),
    Rule("work_to", "end", "shift,time,date,unit", shapes.are_times),
    Rule("work_from", "from", "shift,time,unit", shapes.are_times),
    Rule("work_to", "to", "shift,time,unit", shapes.are_times),
    Rule("hours", "", "shift,time,unit", lambda cells: shapes.are_times(cells) and "-" in str(cells[0])),
    Rule(HOME_AIRPORT, "airport", "staff,id,name,place,start,from", proof=shapes.are_airports),
    *_place_rules(OF_SITE, "staff,start"),
    Rule("skills", "skills", "staff,expertise"),
    Rule("skills", "expertise", "staff"),
    Rule("weekly_fee", "week,fee", "staff"),
]
_SITE_RULES = [
    Rule("name", "name", "site,place"),
    Rule("name", "site"),
    *_name_parts("", "site"),
    Rule("code", "id", "site,place"),
    *_place_rules("", "site"),
    Rule("contact", "contact", "name,site"),
    Rule("phone", "phone", "site,contact"),
    Rule("duration", "duration", "job,unit,time"),
    Rule("notes", "notes", "site"),
]
_TIME_OFF_RULES = [
    Rule("employee", "staff", "name"),
    *_name_parts("", "staff"),
    Rule("employee", "staff,id"),
    Rule("employee", "name"),
    Rule("back", "back", "date,time,start,from,due", _are_dated, shapes.are_dates),
    *(Rule("start", idea, "date,time,away", proof=shapes.are_dates) for idea in ("start", "from")),
    *(Rule("end", idea, "date,time,away", proof=shapes.are_dates) for idea in ("end", "to")),
    Rule("day", "date", "away", shapes.are_days),
    Rule("day", "away", "", shapes.are_days),
    Rule("days", "days", "away,id,duration,shift", _is_not_when),
    Rule("status", "status", "away,foreign", _are_leave_statuses),
]
_BOOKING_RULES = [
    Rule("employee", "staff", "name"),
    *_name_parts("", "staff"),
    Rule("kind", "kind", "leg,booking", _has_booking_kind, _are_booking_kinds),
    Rule("kind", "", "leg,booking", _are_booking_kinds, _are_booking_kinds),
    *_leg_end_rules("from", "origin", "leaves"),
    *_leg_end_rules("to", "destination", "arrives"),
    Rule("leaves_day", "date", "flight,leg"),
    Rule("check_in", "check in", "date,hotel"),
    Rule("check_out", "check out", "date,hotel"),
    *_rental_end_rules("pick up", "pick_up"),
    *_rental_end_rules("drop off", "drop_off"),
    Rule("drop_off_time", "drop off,from,time", "date,flight"),
    Rule("drop_off", "drop off,from", "date,flight", shapes.are_days),
    Rule("drop_off_time", "drop off,from", "flight", _is_when),
    Rule("drop_off", "drop off,flight,date"),
    Rule("drop_off_time", "drop off,flight,time"),
    Rule("back_day", "drop off,to", "date,flight", shapes.are_days),
    Rule("back", "drop off,to", "date,time,flight", _is_when),
    Rule("back_number", "drop off,flight", "id", _is_not_when),
    Rule("number", "flight", "id"),
    Rule("supplier", "supplier", "name,id,car,flight,hotel"),
    Rule("hotel", "hotel", "name"),
    Rule("address", "address", "hotel,supplier,car"),
    Rule("city", "city", "hotel,car"),
    Rule("city", "place", "hotel"),
    Rule("price", "price,leg", "total,flight"),
    Rule("price", "total", "price,ticket,booking,flight,hotel,car"),
    Rule("price", "price", "ticket,booking,flight"),
    Rule("reference", "reference", "id,booking,supplier"),
    Rule("reference", "booking,id"),
    Rule("reference", "ticket,id"),
    Rule("status", "status", "booking,ticket,leg"),
]
RULES = {
    BOOKINGS.title: _BOOKING_RULES,
    VISITS.title: _VISIT_RULES,
    VISIT_TYPES.title: _TYPE_RULES,
    EMPLOYEES.title: _EMPLOYEE_RULES,
    SITES.title: _SITE_RULES,
    TIME_OFF.title: _TIME_OFF_RULES,
}
