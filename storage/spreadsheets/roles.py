"""The parts that a sheet can play in an import, and the headings that each understands."""

from dataclasses import dataclass, replace
from functools import cached_property

from storage.spreadsheets.columns import ADDRESS_COLUMNS, BOOKINGS, EMPLOYEES, SHEETS, SITES, TIME_OFF, VISITS
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import Column, Sheet, plain
from storage.spreadsheets.values.addresses import COORDINATES
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT
from storage.spreadsheets.values.numbers import AMOUNT, number
from storage.spreadsheets.values.times import MINUTES
from storage.spreadsheets.values.trips import BOOKING_KIND, MOMENT
from storage.spreadsheets.values.when import DAY_AND_TIME, TIME_AND_DAY
from storage.spreadsheets.values.words import NAME, TEXT

OF_SITE = "site."  # begins the field of a site's column that another sheet carries
SKILL = "skill."  # begins the field of a skills matrix's column
COUNT = "count"
HOME_AIRPORT = "home_airport"
TYPE_AND_NEEDS = "type_and_needs"
GROUPINGS = "type", "area", "areas", "team"  # the fields that sort visits, sites and employees into groups
LEFT_OUT = "left out"  # the field of a column that is not even kept as one of the office's own
_MOST_VISITS_IN_A_ROW = 1000
_DAYS_OFF = "days requested,days taken,days approved,days used,calendar days,kalendertage,arbeitstage,jours ouvrés"
_HOURS_OFF = "hours,hrs,hours off,hours requested,hours taken,total hours,pto hours,leave hours,stunden,heures"
_NIGHTS = "nights,no of nights,total nights,room nights,hotel nights,nts,nächte,übernachtungen,nuits,nuitées"
_LONGEST_STAY = number(0, 1000, is_whole=True)  # days
_CARRIED = ("openings", "closed_on", "preferred", "not_allowed", "hub", "contact", "phone", "email", "code")


@dataclass(frozen=True)
class Role:
    title: str
    names: tuple[str, ...]
    columns: tuple[Column, ...]
    required: tuple[str, ...]
    sheet: Sheet | None = None

    @cached_property
    def column(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns}

    @cached_property
    def meanings(self) -> dict[str, list[tuple[int, str]]]:
        """For each plain heading, the fields that it may mean, with how far down their synonyms."""
        found: dict[str, list[tuple[int, str]]] = {}
        for column in self.columns:
            for rank, name in enumerate(column.names):
                found.setdefault(name, []).append((rank, column.field))
        return found


def _of_site(*columns: Column) -> tuple[Column, ...]:
    return tuple(replace(column, field=OF_SITE + column.field) for column in columns)


def _count(synonyms: str) -> Column:
    kind = number(0, _MOST_VISITS_IN_A_ROW, is_whole=True)
    others = f"visits,visits this week,visit count,visits needed,no of visits{synonyms}"
    return Column("Number of visits", COUNT, kind, "Makes that many copies of the row: 3 gives three visits.", others)


# These columns are no field of a record. Each gives a part of one, or several at once.
_NAME_PARTS = (Column("First name", "first_name", NAME, ""), Column("Last name", "last_name", NAME, ""))
_PLACE_PARTS = (
    Column("House number", "house", TEXT, ""),
    Column("Address line 2", "address_2", TEXT, ""),
    Column("Address line 3", "address_3", TEXT, ""),
    Column("Town or address", "place", TEXT, ""),
    Column("Coordinates", "coordinates", COORDINATES, ""),
)
_MORE_COLUMNS = {
    EMPLOYEES.title: (
        *_of_site(*ADDRESS_COLUMNS, *_PLACE_PARTS),
        *_NAME_PARTS,
        Column("Home airport", HOME_AIRPORT, TEXT, "Becomes the Hub of the employee's Start."),
        Column("Working hours", "hours", TIME_AND_DAY, ""),
    ),
    SITES.title: (_count(""), *_NAME_PARTS, *_PLACE_PARTS),
    VISITS.title: (
        _count(",count"),
        Column("Type and Needs", TYPE_AND_NEEDS, NAME, "A Type that is also the skill which the visit needs."),
        Column("Appointment start", "start", TIME_AND_DAY, ""),
        Column("Appointment end", "end", TIME_AND_DAY, ""),
        Column("Time window", "window", TIME_AND_DAY, ""),
        Column("Duration unit", "duration_unit", TEXT, ""),
        Column("Is cancelled", "is_cancelled", TEXT, ""),
        Column("Is done", "is_done", TEXT, ""),
        *_of_site(*ADDRESS_COLUMNS, *_PLACE_PARTS, *_NAME_PARTS, *(SITES.column[field] for field in _CARRIED)),
        *_of_site(replace(SITES.column["notes"], heading="Site notes", synonyms="access notes")),
        Column("Employee's first name", "employee_first_name", NAME, ""),
        Column("Employee's last name", "employee_last_name", NAME, ""),
        Column("Second employee", "second_employee", VISITS.column["employees"].kind, ""),
    ),
    TIME_OFF.title: (
        *_NAME_PARTS,
        Column("Back on", "back", FROM_MOMENT, "The day after the last day off."),
        Column("Day off", "day", DATE, "A single day, in place of From and To."),
        # Text, since beside a last day they are not needed, and so may hold anything.
        Column("Number of days", "days", TEXT, "The length, in place of To.", _DAYS_OFF),
        Column("Number of hours", "hours", TEXT, "The length, in place of To.", _HOURS_OFF),
        Column("Status", "status", TEXT, "A request that is refused or withdrawn is left out."),
    ),
    BOOKINGS.title: (
        *_NAME_PARTS,
        Column("Departure date", "leaves_day", MOMENT, "Where Leaves has only the time."),
        Column("Arrival date", "arrives_day", MOMENT, "Where Arrives has only the time."),
        Column("Check-in", "check_in", MOMENT, "A hotel's first day."),
        Column("Check-out", "check_out", MOMENT, "A hotel's last day."),
        Column("Number of nights", "nights", _LONGEST_STAY, "A hotel's, in place of Check-out.", _NIGHTS),
        Column("Rental days", "days", _LONGEST_STAY, "A car's, in place of Drop-off date.", "days,no of days,miettage"),
        Column("Pick-up date", "pick_up", MOMENT, "A car's first day."),
        Column("Pick-up time", "pick_up_time", MOMENT, ""),
        Column("Pick-up location", "pick_up_place", NAME, ""),
        Column("Drop-off date", "drop_off", MOMENT, "A car's last day."),
        Column("Drop-off time", "drop_off_time", MOMENT, ""),
        Column("Drop-off location", "drop_off_place", NAME, ""),
        Column("Return arrival date", "back_day", MOMENT, "Where the way back is in the row of the way out."),
        Column("Return arrival time", "back", MOMENT, "The way back leaves at Drop-off date and Drop-off time."),
        Column("Return flight", "back_number", NAME, "The Number of the way back."),
        Column("Supplier", "supplier", NAME, "The airline, the hotel or the rental firm."),
        Column("Hotel name", "hotel", NAME, ""),
        Column("City", "city", NAME, "The town of a hotel or a rental desk."),
        Column("Status", "status", TEXT, "A booking that is cancelled or refunded is left out."),
    ),
}
# In a file these columns may say more than their own field takes, such as a date with its time.
_WIDER_KINDS = {
    BOOKINGS.title: {"leaves": MOMENT, "arrives": MOMENT, "kind": BOOKING_KIND},
    EMPLOYEES.title: dict.fromkeys(("work_from", "work_to"), TIME_AND_DAY),
    VISITS.title: {
        **dict.fromkeys(("date", "earliest_date", "latest_date", "due_date"), DAY_AND_TIME),
        **dict.fromkeys(("earliest_start", "latest_start"), TIME_AND_DAY),
        "status": TEXT,
    },
}


_AREA_WORDS = "zone,patch,territory,district,service area,service zone,care area,gebiet,bezirk,secteur"
_MORE_SYNONYMS = {
    "area": _AREA_WORDS,
    "areas": "areas covered,areas served,service areas,zones,patches,territories,districts,gebiete,secteurs,"
    f"area,area covered,{_AREA_WORDS}",
    "team": "team name,care team,squad,group,staff group,department,dept,abteilung,gruppe,équipe",
}


def _role_of(sheet: Sheet) -> Role:
    kinds = _WIDER_KINDS.get(sheet.title, {})
    columns = tuple(
        replace(c, kind=kinds.get(c.field, c.kind), synonyms=f"{c.synonyms},{_MORE_SYNONYMS.get(c.field, '')}")
        for c in sheet.columns
    )
    return Role(sheet.title, tuple(sheet.names), columns + _MORE_COLUMNS.get(sheet.title, ()), sheet.required, sheet)


SETTINGS_ROLE = Role(
    SETTINGS.title,
    tuple(SETTINGS.names),
    (Column("Setting", "setting", NAME, "", "key,option,parameter,name"), Column("Value", "value", TEXT, "")),
    ("setting", "value"),
)
SKILLS_ROLE = Role(
    "Skills",
    tuple(map(plain, ("Skills", "Skills matrix", "Skill matrix", "Qualifications", "Competencies"))),
    (
        EMPLOYEES.column["name"],
        Column("Skill", "skill", NAME, "One skill a row."),
        Column("Level", "level", number(0, is_whole=True), "The skill's level."),
    ),
    ("name",),
)
TRAVEL_ROLE = Role("Travel table", (), (), ())
ROTA_GRID_ROLE = Role("Rota grid", (), (), ())
TRAVEL_LIST_ROLE = Role(
    "Travel list",
    tuple(map(plain, ("Travel", "Travel times", "Drive times", "Distances"))),
    (
        Column("From", "origin", NAME, "", "origin,from site,origin site,from id,origin id,from location,start,source"),
        Column(
            "To", "destination", NAME, "", "destination,to site,destination site,to id,destination id,to location,end"
        ),
        Column(
            "Minutes", "time", MINUTES, "", "mins,min,seconds,secs,time,travel time,drive time,duration,travel,drive"
        ),
        Column("Km", "km", AMOUNT, "", "kilometres,kilometers,distance km,distance in km,travel km"),
        Column("Miles", "miles", AMOUNT, "", "mi,distance miles,distance mi,distance in miles,travel miles"),
    ),
    ("origin", "destination"),
)
ROLES = {
    role.title: role
    for role in (
        *map(_role_of, SHEETS),
        SETTINGS_ROLE,
        SKILLS_ROLE,
        TRAVEL_ROLE,
        ROTA_GRID_ROLE,
        TRAVEL_LIST_ROLE,
    )
}
