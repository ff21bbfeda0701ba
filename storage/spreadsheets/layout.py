"""Guess what a sheet is, where its headings are, and what each column means."""

import hashlib
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from storage.spreadsheets.cells.grid import Cell, Grid
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISITS
from storage.spreadsheets.roles import OF_SITE, ROLES, SETTINGS_ROLE, SKILL, SKILLS_ROLE, TRAVEL_ROLE, Role
from storage.spreadsheets.settings import SETTING_NAMED
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.travel_tables import table_title
from storage.spreadsheets.values.kind import cell_text
from storage.spreadsheets.values.times import CLOCK, UNITS

PLAN_SHEET = "Plan - "  # begins the titles of a plan that is exported beside its data
_HEADINGS_WITHIN = 30  # rows from the top
_TRAILER = re.compile(r"[(\[].*[)\]]\s*$|[\s_]+(in[\s_]+)?(h|hrs|hours|min|mins|minutes|seconds)\W*$", re.I)
_PLACING_FIELDS = {OF_SITE + field for field in ("address", "city", "postcode", "latitude")}


@dataclass(frozen=True)
class Layout:
    """How one grid is read."""

    role: str = ""  # a title in ROLES, or empty for a sheet that is not used
    heading_row: int = 0
    fields: tuple[str, ...] = ()  # for each column; empty where it is not used


def headings(grid: Grid, row: int) -> list[str]:
    return [cell_text(cell) for cell in grid.rows[row]] if row < len(grid.rows) else []


def signature(grid: Grid) -> str:
    """The same for next week's file from the same source."""
    names = headings(grid, guess_layout(grid).heading_row)
    return hashlib.sha256("\n".join(map(plain, names)).encode()).hexdigest()[:24]


def unit_in(heading: str) -> int:
    """The seconds in the unit that a heading such as 'Duration (hours)' names, or 0."""
    return next((UNITS[word] for word in re.findall("[a-z]+", heading.lower())[-1:] if word in UNITS), 0)


def missing_fields(role: Role, fields: tuple[str, ...]) -> list[str]:
    names_site_by_address = role.sheet is VISITS and _PLACING_FIELDS & set(fields)
    return [] if names_site_by_address else [field for field in role.required if field not in fields]


def guess_layout(grid: Grid) -> Layout:
    if grid.title.startswith(PLAN_SHEET):
        return Layout()
    if table_title(grid.title):
        return layout_as(grid, TRAVEL_ROLE)
    exact, partial = _roles_named(grid.title)
    if exact:
        return layout_as(grid, exact)
    layouts = [
        layout_as(grid, role) for role in ROLES.values() if role not in (SKILLS_ROLE, TRAVEL_ROLE) or role is partial
    ]
    best = max(layouts, key=lambda layout: _fit(layout, partial))
    if not grid.is_hidden and _fit(best, partial) >= 2:
        return best
    first_full = max(
        range(min(len(grid.rows), _HEADINGS_WITHIN)), key=lambda n: sum(map(bool, headings(grid, n))), default=0
    )
    return Layout("", first_full, ("",) * len(headings(grid, first_full)))


def _fit(layout: Layout, named: Role | None) -> float:
    role, known = ROLES[layout.role], [field for field in layout.fields if field]
    if missing_fields(role, layout.fields) or (
        role.sheet is VISITS and "site" not in known and "duration" not in known
    ):
        return 0
    # A list of customers with durations is demand, unless it says otherwise.
    is_demand = any(field and not field.startswith(OF_SITE) and field != "site" for field in known)
    lean = {VISITS.title: 0.2 if is_demand else -0.2, SITES.title: 0.1}.get(role.title, 0)
    return len(known) + lean + 3 * (role is named)


def _roles_named(title: str) -> tuple[Role | None, Role | None]:
    """The role whose name the title is, and else the last one whose name it holds."""
    words = [plain(word) for word in re.findall(r"[^\W\d_]+", title)]
    phrases = [*words, *(a + b for a, b in pairwise(words))]

    def named(phrase: str) -> Role | None:
        return next((role for role in ROLES.values() if {phrase, phrase + "s"} & set(role.names)), None)

    return named("".join(words)), next(filter(None, map(named, reversed(phrases))), None)


def layout_as(grid: Grid, role: Role) -> Layout:
    """The best reading of a grid in a given role."""
    rows = range(min(len(grid.rows), _HEADINGS_WITHIN))
    if role is TRAVEL_ROLE:
        return Layout(role.title, next((n for n in rows if sum(map(bool, headings(grid, n)[1:]))), 0))
    options = [Layout(role.title, n, _match(role, headings(grid, n))) for n in rows]

    def merit(layout: Layout) -> tuple[bool, int, int]:
        filled = min(2, sum(map(bool, headings(grid, layout.heading_row))))
        return not missing_fields(role, layout.fields), sum(map(bool, layout.fields)), filled

    layout = max(options, key=merit, default=Layout(role.title))
    names = headings(grid, layout.heading_row)
    if role is SETTINGS_ROLE and not any(layout.fields) and len(names) > 1 and _names_settings(grid):
        return Layout(role.title, -1, ("setting", "value"))
    if role is SKILLS_ROLE and "skill" not in layout.fields:
        first, *others = layout.fields or ("",)
        fields = (first or "name", *others) if "name" not in others else layout.fields
        return replace(
            layout,
            fields=tuple(
                "name" if f == "name" else name and SKILL + name for f, name in zip(fields, names, strict=False)
            ),
        )
    return _hours_as_hours(grid, layout) if role.sheet is EMPLOYEES else layout


def _names_settings(grid: Grid) -> bool:
    """Without headings, only its first column tells a sheet of settings from any other."""
    names = [plain(cell_text(row[0])) for row in grid.rows[:_HEADINGS_WITHIN] if row and cell_text(row[0])]
    return 2 * sum(name in SETTING_NAMED for name in names) >= max(1, len(names))


def _match(role: Role, names: list[str]) -> tuple[str, ...]:
    """Each field goes to the heading that names it most directly."""
    claims = []
    for n, name in enumerate(names):
        for detour, form in enumerate(dict.fromkeys((name, _TRAILER.sub("", name)))):
            claims += [(detour, rank, n, field) for rank, field in role.meanings.get(plain(form), ())]
    fields = [""] * len(names)
    for _, _, n, field in sorted(claims):
        if not fields[n] and field not in fields:
            fields[n] = field
    return tuple(fields)


def _hours_as_hours(grid: Grid, layout: Layout) -> Layout:
    """Columns called Start and End that hold times are the working hours, not sites."""

    def is_time(cell: Cell) -> bool:
        try:
            return CLOCK.parse(cell, None) >= 0 and not cell_text(cell).isdigit()  # type: ignore[arg-type]
        except ValueError:
            return False

    fields = list(layout.fields)
    for place, hour in (("start", "work_from"), ("end", "work_to")):
        if place in fields and hour not in fields:
            n = fields.index(place)
            cells = [row[n] for row in grid.rows[layout.heading_row + 1 :] if n < len(row) and row[n] != ""]
            fields[n] = hour if cells and all(map(is_time, cells)) else place
    return replace(layout, fields=tuple(fields))
