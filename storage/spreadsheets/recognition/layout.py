"""Guess what a sheet holds and where its headings are."""

import hashlib
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.columns import (
    BOOKINGS,
    DEPARTURES,
    EMPLOYEES,
    FARES,
    SHIFTS,
    SITES,
    TIME_OFF,
    VISIT_TYPES,
    VISITS,
)
from storage.spreadsheets.recognition import cell_shapes as shapes
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.recognition.matching import PLACING, headings, is_understood, labels, matched
from storage.spreadsheets.recognition.results import is_result
from storage.spreadsheets.roles import (
    GROUPINGS,
    HOME_AIRPORT,
    OF_SITE,
    ROLES,
    ROTA_GRID_ROLE,
    SETTINGS_ROLE,
    SKILL,
    SKILLS_ROLE,
    TRAVEL_LIST_ROLE,
    TRAVEL_ROLE,
    Role,
)
from storage.spreadsheets.settings import SETTING_NAMED
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.travel_tables import table_title
from storage.spreadsheets.values.kind import cell_text
from storage.spreadsheets.values.rotas import DAYS_OFF

HEADINGS_WITHIN = 30  # rows from the top
_ROWS_WEIGHED = 4  # of those that could be the headings
_TIMING = {
    "date",
    "earliest_date",
    "latest_date",
    "due_date",
    "earliest_start",
    "latest_start",
    "start",
    "end",
    "window",
}
_ONLY_OF_EMPLOYEES = {column.field for column in EMPLOYEES.columns} - {
    "name",
    "code",
    "start",
    "end",
    "skills",
    *GROUPINGS,
}
_TELLING = [role for role in ROLES.values() if role.sheet is not VISIT_TYPES]  # the roles that compete for a sheet
_HOURS = {"work_from", "work_to"}
_DAYS_OFF = {"start", "end", "day", "back"}
_ONLY_OF_SITES = {"visits_per_month", "visits_per_year", "call_outs_per_year", "last_visit", "located_by", "count"}


@dataclass(frozen=True)
class Layout:
    """How one grid is read."""

    role: str = ""  # a title in ROLES, or empty for a sheet that is not used
    heading_row: int = 0
    fields: tuple[str, ...] = ()  # for each column; empty where it is none of Fieldweek's
    is_chosen: bool = False  # by the user, now or earlier


def signature(grid: Grid, heading_row: int) -> str:
    """The same for next week's file from the same source."""
    return hashlib.sha256("\n".join(map(plain, headings(grid, heading_row))).encode()).hexdigest()[:24]


def missing_fields(role: Role, fields: tuple[str, ...]) -> list[str]:
    prefix, key = (OF_SITE, "site") if role.sheet is VISITS else ("", "name")
    standing_in = {"first_name", "last_name", "code", *(PLACING if role.sheet in (VISITS, SITES) else ())}
    given = {*fields, key} if {prefix + field for field in standing_in} & set(fields) else fields
    if role.sheet is BOOKINGS and "last_name" in fields:
        given = {*fields, "employee"}
    if role.sheet is TIME_OFF:
        given = {*fields, *(("start", "end") if "day" in fields and "start" not in fields else ())}
        given |= {"end"} if {"back", "days", "hours"} & set(fields) else set()
    return [field for field in role.required if field not in given]


def guess_layout(grid: Grid, *, may_be_types: bool = True) -> Layout:
    if is_result(grid):
        return Layout()
    if table_title(grid.title):
        pairs = layout_as(grid, TRAVEL_LIST_ROLE)
        is_list = {"origin", "destination"} <= set(pairs.fields) and _names_fit(grid, pairs)
        return pairs if is_list else layout_as(grid, TRAVEL_ROLE)
    if (row := _row_of_dates(grid)) is not None:
        return Layout(ROTA_GRID_ROLE.title, row)
    if may_be_types and (types := _as_visit_types(grid)):
        return types
    exact, partial = roles_named(grid.title)
    if exact and exact.sheet is SHIFTS and not _fit(grid, layout_as(grid, exact), None):
        exact = partial = None  # a rota may also be a list of people, or of visits
    if exact and exact.sheet is FARES and _fit(grid, timetable := layout_as(grid, ROLES[DEPARTURES.title]), None):
        return timetable
    if partial and partial.sheet is BOOKINGS and not _are_tickets(grid, layout_as(grid, partial)):
        partial = ROLES[VISITS.title]  # many offices call their jobs bookings or tickets
        exact = exact and partial
    named = layout_as(grid, exact) if exact else None
    if named and exact and exact.sheet not in (EMPLOYEES, SITES, VISITS) and not missing_fields(exact, named.fields):
        return named if exact is not TRAVEL_LIST_ROLE or _fit(grid, named, None) else unused_layout(grid)
    roles = (role for role in _TELLING if role not in (SKILLS_ROLE, TRAVEL_ROLE, ROTA_GRID_ROLE) or role is partial)
    if named and exact and not missing_fields(exact, named.fields):
        roles = (role for role in roles if role.sheet in (EMPLOYEES, SITES, VISITS))
    layouts = {role.title: named if named and role is exact else layout_as(grid, role) for role in roles}
    best = max(layouts.values(), key=lambda layout: _fit(grid, layout, exact or partial))
    if named and exact:
        if _are_appointments(grid, layouts) and exact.sheet in (EMPLOYEES, SITES):
            return layouts[VISITS.title]
        if _are_people(layouts) and exact.sheet in (SITES, VISITS):
            return layouts[EMPLOYEES.title]
        # A sheet that has a name of Fieldweek's own and lacks a column is told what it lacks.
        is_lacking = bool(missing_fields(exact, named.fields))
        if not is_lacking or plain(grid.title) == plain(exact.title):
            return named
    if _fit(grid, best, exact or partial) >= 2:
        return best
    return named if named and exact is not TRAVEL_LIST_ROLE else unused_layout(grid)


def unused_layout(grid: Grid) -> Layout:
    rows = range(min(len(grid.rows), HEADINGS_WITHIN))
    first_full = max(rows, key=lambda n: sum(map(bool, headings(grid, n))), default=0)
    return Layout("", first_full, ("",) * len(headings(grid, first_full)))


def _as_visit_types(grid: Grid) -> Layout | None:
    """A list of kinds of job says how long each takes or what it needs, and never for whom, where or on what day."""
    role, title = ROLES[VISIT_TYPES.title], plain(re.sub(r"\d", "", grid.title))
    layout = layout_as(grid, role)
    if title == role.names[0] and "name" in layout.fields:
        return layout
    if "name" not in layout.fields or not {"duration", "needs", "people"} & set(layout.fields):
        return None
    column = layout.fields.index("name")
    heading, names = plain(labels(grid, layout.heading_row)[column]), shapes.sample(grid, layout.heading_row, column)
    is_titled = any(title.endswith(name) for name in role.names) or f"{title}s" in role.names
    is_headed = "type" in heading or heading in ("service", "servicename", "call", "activity")
    if not (is_titled or (is_headed and "duration" in layout.fields and roles_named(grid.title) == (None, None))):
        return None
    as_visits = matched(ROLES[VISITS.title], grid, layout.heading_row)
    others = {field for field, own in zip(as_visits, layout.fields, strict=True) if not own}
    if is_titled and heading != "name" and "name" in map(plain, labels(grid, layout.heading_row)):
        others -= {"site"}  # a type may have a name beside its code
    is_demand = others & {"site", "employees", *_TIMING} or any(field.startswith(OF_SITE) for field in others)
    return layout if not is_demand and shapes.are_distinct(names) else None


def _are_appointments(grid: Grid, layouts: dict[str, Layout]) -> bool:
    """A sheet called Customers or Team that has a date and a time or a duration in each row."""
    visits = layouts[VISITS.title]
    fields = set(visits.fields)
    if _ONLY_OF_SITES & set(layouts[SITES.title].fields) or _ONLY_OF_EMPLOYEES - _HOURS & set(
        layouts[EMPLOYEES.title].fields
    ):
        return False
    columns = (
        shapes.sample(grid, visits.heading_row, n) for n, f in enumerate(visits.fields) if f in ("date", "start")
    )
    is_placed = bool({OF_SITE + field for field in PLACING} & fields)
    return is_placed and len(fields & {*_TIMING, "duration"}) >= 2 and any(map(shapes.are_dates, columns))


def _row_of_dates(grid: Grid) -> int | None:
    """The headings of a rota: dates, with hours or days off below them."""
    for n, row in enumerate(grid.rows[:HEADINGS_WITHIN]):
        dated = [
            column for column, cell in enumerate(row[:100]) if column and cell_text(cell) and shapes.are_dates([cell])
        ]
        if len(dated) >= 2 and 2 * len(dated) >= sum(map(bool, row[1:100])):
            below = [
                cell_text(r[c]).lower()
                for r in grid.rows[n + 1 : n + 20]
                for c in dated
                if c < len(r) and cell_text(r[c])
            ]
            hours = [
                cell
                for cell in below
                if cell in DAYS_OFF
                or re.fullmatch(r"\d[\d:.apm ]{0,8}(-|\u2013|to)\s*\d[\d:.apm]{0,7}([ ,;/\n].*)?", cell, re.S)
            ]
            return n if below and 2 * len(hours) > len(below) else None
    return None


def _are_tickets(grid: Grid, layout: Layout) -> bool:
    """Flights, trains, hotels or cars, and not customers' bookings."""
    fields = set(layout.fields)
    kinds = shapes.sample(grid, layout.heading_row, layout.fields.index("kind")) if "kind" in fields else []
    is_of_kinds = bool(kinds) and shapes.fit(ROLES[BOOKINGS.title].column["kind"].kind, kinds)
    is_route = {"origin", "destination"} <= fields and _names_fit(grid, layout)
    # Carers check in too and couriers pick up, so a heading must speak of a hotel or a car.
    ideas = {idea for name in labels(grid, layout.heading_row) for idea in ideas_in(name, BOOKINGS.title).known}
    is_stay = "check_in" in fields and bool(fields & {"check_out", "nights"}) and "hotel" in ideas
    is_rental = "pick_up" in fields and bool(fields & {"drop_off", "days"}) and "car" in ideas
    is_dated = bool(fields & {"leaves", "leaves_day", "check_in", "pick_up"})
    is_travel = is_stay or is_rental or (is_route and "leaves" in fields)
    is_travel |= is_of_kinds and (
        plain(grid.title) == plain(BOOKINGS.title) or (is_dated and _is_bought(fields, ideas))
    )
    return bool(fields & {"employee", "last_name"}) and is_travel


def _is_bought(fields: set[str], ideas: set[str]) -> bool:
    """Jobs may be of the type "Hotel" or "Car" too. They have a customer or a duration, and no supplier."""
    return bool(fields & {"supplier", "origin", "hotel"}) or not ideas & {"site", "duration", "job"}


def _are_people(layouts: dict[str, Layout]) -> bool:
    people, visits = set(layouts[EMPLOYEES.title].fields), set(layouts[VISITS.title].fields)
    is_named = not missing_fields(ROLES[EMPLOYEES.title], tuple(people))
    return is_named and len(people & _ONLY_OF_EMPLOYEES) >= 3 and not visits & {"duration", "date", "id"}


def _names_fit(grid: Grid, layout: Layout) -> bool:
    """From and To of travel or of a fare are places, not days or times."""
    cells = shapes.sample(grid, layout.heading_row, layout.fields.index("origin"))
    return not (shapes.are_dates(cells) or shapes.are_times(cells))


def _fit(grid: Grid, layout: Layout, named: Role | None) -> float:
    """About how many columns speak for reading the sheet in this role."""
    role, known = ROLES[layout.role], set(layout.fields) - {"", "wishes", *GROUPINGS}
    if missing_fields(role, layout.fields):
        return 0
    names = dict(zip(layout.fields, labels(grid, layout.heading_row), strict=False))
    known -= {
        field
        for n, field in enumerate(layout.fields)
        if field in role.column and not shapes.fit(role.column[field].kind, shapes.sample(grid, layout.heading_row, n))
    }
    lean = 0.0
    if role.sheet is VISITS:
        # A list of customers with durations is demand, and so is one of bare addresses.
        is_demand = bool(known & {*_TIMING, "duration", "needs", "priority", "people", "load", "count"})
        is_demand |= "job" in ideas_in(names.get("id", "")).known
        is_nameless = not known & {"site", OF_SITE + "last_name"}
        if is_nameless and known == {OF_SITE + "address"}:
            return 2 * shapes.are_streets(
                shapes.sample(grid, layout.heading_row, layout.fields.index(OF_SITE + "address"))
            )
        if (
            is_nameless
            and not is_demand
            and role is not named
            and not known & {OF_SITE + "address", OF_SITE + "latitude", OF_SITE + "coordinates", OF_SITE + "postcode"}
        ):
            return 0
        lean = (
            0.2 + 0.5 * ("duration" in known) if is_demand or is_nameless else -0.2 - len(known & {"status", "is_done"})
        )
    elif role.sheet is SITES:
        lean = 0.1 + len(known & _ONLY_OF_SITES)
        if not known & {"name", "last_name"} and role is not named:
            return 0
    elif role.sheet is EMPLOYEES:
        says_who = any("staff" in ideas_in(names.get(f, "")).known for f in ("name", "code", "last_name"))
        has_homes = any("home" in name.casefold() for field, name in names.items() if field.startswith(OF_SITE))
        lean = 0.9 * (says_who or has_homes or bool(known & {"skills", HOME_AIRPORT})) + 0.3 * len(
            known & _ONLY_OF_EMPLOYEES
        )
        lean -= 0.7 * (
            known >= _HOURS and any("duration" in ideas_in(n).known for n in labels(grid, layout.heading_row))
        )
    elif role.sheet is TIME_OFF:
        first = "start" if "start" in layout.fields else "day"
        says_away = any({"away", "back"} & ideas_in(names[f], role.title).known for f in known & _DAYS_OFF)
        is_named = bool(known & {"employee", "last_name"})
        has_span = first == "start" and bool({"end", "back"} & set(layout.fields))
        if first not in known or not (has_span or (is_named and (says_away or role is named))):
            return 0
        known -= {"status", "days", "hours"}  # which visits have as well
        lean = 1.0 * is_named + says_away
    elif role.sheet is BOOKINGS:
        return len(known) + 1 if _are_tickets(grid, layout) else 0
    elif role.sheet is SHIFTS:
        as_visits = set(layout_as(grid, ROLES[VISITS.title]).fields) if known >= {"employee", "day"} else set()
        has_places = as_visits & {"site", "duration", *(OF_SITE + field for field in PLACING)} and "start" not in known
        return len(known) + 1.5 if known >= {"employee", "day", "opens", "closes"} and not has_places else 0
    elif role.sheet is DEPARTURES:
        if not (known >= set(role.required) and _names_fit(grid, layout)):
            return 0
    elif role is TRAVEL_LIST_ROLE or role.sheet is FARES:
        if not _names_fit(grid, layout) or (role is TRAVEL_LIST_ROLE and len(known) < 3):
            return 0
        origins = shapes.sample(grid, layout.heading_row, layout.fields.index("origin"))
        are_hubs = shapes.mostly(origins, lambda cell: re.fullmatch("[A-Z]{3}", cell_text(cell)))
        lean = 0.3 if are_hubs == (role.sheet is FARES) else 0
    return len(known) + lean + 3 * (role is named)


def roles_named(title: str) -> tuple[Role | None, Role | None]:
    """The role whose name the title is, and else the last one whose name it holds."""
    words = [plain(word) for word in re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title))]
    phrases = [*words, *(a + b for a, b in pairwise(words))]

    def named(phrase: str) -> Role | None:
        forms = {phrase, phrase + "s"}
        roles = [role for role in _TELLING if forms & set(role.names)]
        return min(roles, key=lambda role: plain(role.title) not in forms, default=None)  # its title before a synonym

    return named("".join(words)), next(filter(None, map(named, reversed(phrases))), None)


def layout_as(grid: Grid, role: Role) -> Layout:
    """The best reading of a grid in a given role."""
    rows = range(min(len(grid.rows), HEADINGS_WITHIN))
    if role is ROTA_GRID_ROLE:
        return Layout(role.title, _row_of_dates(grid) or 0)
    if role is TRAVEL_ROLE:
        return Layout(role.title, next((n for n in rows if sum(map(bool, headings(grid, n)[1:]))), 0))

    def promise(row: int) -> int:
        names = (name for name in set(headings(grid, row)[:200]) if 0 < len(name) <= 80)
        return sum(is_understood(role, name) and not re.search(r"\d\d", name) for name in names)

    def merit(layout: Layout) -> tuple[bool, int, int]:
        filled = min(2, sum(map(bool, headings(grid, layout.heading_row))))
        return not missing_fields(role, layout.fields), sum(map(bool, layout.fields)), filled

    likeliest = sorted(sorted(rows, key=promise, reverse=True)[:_ROWS_WEIGHED])
    options = (Layout(role.title, n, matched(role, grid, n)) for n in likeliest)
    layout = max(options, key=merit, default=Layout(role.title))
    names = headings(grid, layout.heading_row)
    if role.sheet is SHIFTS:
        return _with_times_as_hours(grid, layout)
    if role is SETTINGS_ROLE and not any(layout.fields) and len(names) > 1 and _names_settings(grid):
        return Layout(role.title, -1, ("setting", "value"))
    if role is SKILLS_ROLE and "skill" not in layout.fields:
        first, *others = layout.fields or ("",)
        fields = (first or "name", *others) if "name" not in others else layout.fields
        matrix = ("name" if f == "name" else name and SKILL + name for f, name in zip(fields, names, strict=False))
        return replace(layout, fields=tuple(matrix))
    if role is TRAVEL_LIST_ROLE:
        return _with_measure_of_title(grid, layout)
    return layout


def _with_times_as_hours(grid: Grid, layout: Layout) -> Layout:
    """Start and End of a shift are its places, unless they hold times."""
    fields = list(layout.fields)
    for place, hour in (("start", "opens"), ("end", "closes")):
        n = next((n for n, name in enumerate(headings(grid, layout.heading_row)) if plain(name) == place), None)
        if n is not None and hour not in fields and shapes.are_times(shapes.sample(grid, layout.heading_row, n)):
            fields[n] = hour
    return replace(layout, fields=tuple(fields))


def _with_measure_of_title(grid: Grid, layout: Layout) -> Layout:
    """In a list called Travel km, the one column beside From and To holds km, whatever its heading."""
    title, fields = table_title(grid.title), layout.fields
    free = [n for n, name in enumerate(headings(grid, layout.heading_row)) if name and not fields[n]]
    if title is None or len(free) != 1 or sum(map(bool, fields)) != 2:
        return layout
    field = "time" if title.measure == "seconds" else "km" if title.unit == 1 else "miles"
    return replace(layout, fields=tuple(field if n == free[0] else other for n, other in enumerate(fields)))


def _names_settings(grid: Grid) -> bool:
    """Without headings, only its first column tells a sheet of settings from any other."""
    names = [plain(cell_text(row[0])) for row in grid.rows[:HEADINGS_WITHIN] if row and cell_text(row[0])]
    return 2 * sum(name in SETTING_NAMED for name in names) >= max(1, len(names))
