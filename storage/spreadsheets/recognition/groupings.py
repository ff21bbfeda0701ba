"""Columns that sort visits, sites and people into groups: Type, Area, Areas, Team and Wishes.

Release 1.1 kept these as the office's own, and its inputs must plan as they did. So such a column never helps to tell
what a sheet holds, gives way to any other reading, and restricts who may go where only if that is clearly meant.
"""

from collections.abc import Set
from difflib import get_close_matches

from core.model.planning.problem import Problem
from core.model.planning.wishes import columns_to_wish_by
from core.model.wanted.extras import extra_headings
from core.model.words import folded
from storage.errors import Question
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISIT_TYPES, VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition.cell_shapes import value_of
from storage.spreadsheets.recognition.layout import unused_layout
from storage.spreadsheets.recognition.matching import OWN_COLUMN, grouping_column
from storage.spreadsheets.recognition.read_sheet import LEAST_SHARE, ReadSheet
from storage.spreadsheets.recognition.type_tables import is_guessed, note_type_table
from storage.spreadsheets.roles import GROUPINGS, ROLES, TYPE_AND_NEEDS
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.values.kind import NOTHING, cell_text
from storage.spreadsheets.values.wishes import WISHES
from storage.spreadsheets.values.words import split_list

_SHORTEST_SLIP = 4  # letters. "Tea" is no slip for "Team"
_LIKENESS = 0.75  # of a misspelt heading to the right one
_AREAS = Question(
    "areas",
    "Does this column say who may go where?",
    (("yes", "Yes, employees visit only the sites of their areas"), ("no", "No, keep it as a column of my own")),
)


def settle_groupings(sheets: list[ReadSheet], base: Problem, findings: Findings) -> None:
    staff, sites, visits, tables = (
        [sheet for sheet in sheets if sheet.layout.role == each.title]
        for each in (EMPLOYEES, SITES, VISITS, VISIT_TYPES)
    )
    for table in tables:
        _name_as_the_visits_do(table, {folded(cell_text(cell)) for each in visits for cell in _types_in(each)})
    types = {folded(cell_text(cell)) for table in tables for cell in table.cells_of("name")}
    types |= {folded(each.name) for each in base.visit_types}
    for sheet in visits:
        if types:
            _find_types(sheet, types, findings)
        else:
            _keep_as_own(sheet, "type", base, findings)
    used = {folded(cell_text(cell)) for each in visits for cell in _types_in(each)}
    for table in tables if visits else ():
        _leave_if_in_the_way(table, used)
    for table in tables:
        note_type_table(table, findings, has_visits=bool(visits))
    for group, field in ((staff, "team"), (staff, "areas"), (sites, "area"), (sites, "wishes")):
        for sheet in group:
            _keep_as_own(sheet, field, base, findings)
    is_a_later_export = any(plain(table.grid.title) == plain(VISIT_TYPES.title) for table in tables)
    for sheet in sites if not (is_a_later_export or any(site.wishes for site in base.sites)) else ():
        _keep_other_wishes(sheet, staff, base, findings)
    is_binding = any(e.areas for e in base.employees) or any(sheet.cells_of("areas") for sheet in staff)
    for sheet in sites:
        _find_area(sheet, "area", base, findings, is_binding=is_binding)
    for sheet in staff:
        _find_area(sheet, "areas", base, findings, is_binding=True)
    if not tables:  # which every later export has
        _keep_the_printed([*sites, *visits], sheets)
    areas = {folded(cell_text(cell)) for sheet in sites for cell in sheet.cells_of("area")}
    for sheet in staff:
        _note_foreign_areas(sheet, areas | {folded(site.area) for site in base.sites if site.area}, findings)


def _keep_the_printed(printing: list[ReadSheet], sheets: list[ReadSheet]) -> None:
    """A workbook of release 1.1 may tick such a column for printing, which is done only with the office's own."""
    names = SETTINGS.column["printed_columns"].names
    rows = (row for sheet in sheets if sheet.layout.role == SETTINGS.title for row in sheet.grid.rows if row[1:])
    printed = {folded(name) for row in rows if plain(cell_text(row[0])) in names for name in split_list(row[1])}
    for sheet in (sheet for sheet in printing if printed and not sheet.layout.is_chosen):
        for n, field in enumerate(sheet.layout.fields):
            if field in (*GROUPINGS, "wishes") and folded(sheet.heading(n)) in printed:
                sheet.read(n, "")


def _types_in(visits: ReadSheet) -> list[Cell]:
    return visits.cells_of("type") or visits.cells_of(TYPE_AND_NEEDS)


def _name_as_the_visits_do(table: ReadSheet, used: Set[str]) -> None:
    """A table may have a code and a name for each type, and the visits either."""
    if table.layout.is_chosen or "name" not in table.layout.fields:
        return
    columns = [table.layout.fields.index("name"), *table.free_for("")]
    best = max(columns, key=lambda n: len(used & {folded(cell_text(cell)) for cell in table.cells(n)}))
    table.read(columns[0], "")
    table.read(best, "name")


def _leave_if_in_the_way(table: ReadSheet, used: Set[str]) -> None:
    """A price list that no visit refers to must not stop the import with cells such as "varies"."""
    if not is_guessed(table):
        return
    if used.isdisjoint(folded(cell_text(cell)) for cell in table.cells_of("name")):
        cells = ((column.kind, cell) for column in VISIT_TYPES.columns for cell in table.cells_of(column.field))
        if any(value_of(kind, cell) is None and cell_text(cell).casefold() not in NOTHING for kind, cell in cells):
            table.layout = unused_layout(table.grid)


def _find_types(visits: ReadSheet, types: Set[str], findings: Findings) -> None:
    def share(cells: list[Cell]) -> float:
        return sum(folded(cell_text(cell)) in types for cell in cells) / max(1, len(cells))

    if TYPE_AND_NEEDS in visits.layout.fields or share(visits.cells_of("type")):
        return
    shares = {n: share(visits.cells(n)) for n in visits.free_for("")}
    if shares and shares[best := max(shares, key=shares.__getitem__)] >= LEAST_SHARE:
        if "type" in visits.layout.fields:
            visits.read(visits.layout.fields.index("type"), "")
        visits.read(best, "type")
        findings.note(visits.where(best), "This column is read as Type, because it names visit types.")


def _is_the_offices_own(sheet: ReadSheet, column: int, field: str, base: Problem) -> bool:
    """Whether the project keeps that heading as its own, and does not use the field. An export has both headings."""
    kept, heading = ROLES[sheet.layout.role].sheet, sheet.heading(column)
    records = getattr(base, kept.collection) if kept else ()
    is_kept = folded(heading) in map(folded, extra_headings(records))
    is_marked = folded(heading + OWN_COLUMN) in map(folded, sheet.headings)
    return is_kept and not is_marked and not any(getattr(record, field) for record in records)


def _keep_as_own(sheet: ReadSheet, field: str, base: Problem, findings: Findings) -> None:
    if sheet.layout.is_chosen or field not in sheet.layout.fields:
        return
    if _is_the_offices_own(sheet, n := sheet.layout.fields.index(field), field, base):
        sheet.read(n, "")
        heading = ROLES[sheet.layout.role].column[field].heading
        message = f"The project has this as a column of your own, so it stays one. You can have it read as {heading}."
        findings.note(sheet.where(n), message)


def _keep_other_wishes(sites: ReadSheet, staff: list[ReadSheet], base: Problem, findings: Findings) -> None:
    """Such as "Tea: no sugar". Before there is a staff list, only their form can tell."""
    cells = [cell for cell in sites.cells_of("wishes") if cell_text(cell).casefold() not in NOTHING]
    if sites.layout.is_chosen or not cells:
        return
    if not (staff or base.employees) and any(value_of(WISHES, cell) for cell in cells):
        return
    own = [h for each in staff for h, field in zip(each.headings, each.layout.fields, strict=False) if h and not field]
    columns = [folded(name.removesuffix(OWN_COLUMN)) for name in (*own, *columns_to_wish_by(base.employees))]
    if not any(_names_a_column(item, columns) for cell in cells for item in split_list(cell)):
        sites.read(n := sites.layout.fields.index("wishes"), "")
        message = "No cell names a column of Employees, as Gender: female would, so these do not limit who comes."
        findings.note(sites.where(n), f"{message} You can have the column read as Wishes.")


def _names_a_column(wish: str, columns: list[str]) -> bool:
    """Also with a slip in the name, or with its colon forgotten, so that the slip is reported."""
    name, colon, _ = folded(wish).replace("=", ":").partition(":")
    name = name.strip() if colon else name.rpartition(" ")[0]
    return name in columns or (len(name) >= _SHORTEST_SLIP and bool(get_close_matches(name, columns, 1, _LIKENESS)))


def _find_area(sheet: ReadSheet, field: str, base: Problem, findings: Findings, *, is_binding: bool) -> None:
    """Under another heading than Fieldweek's. It is asked about where it would keep anyone from a site."""
    role = ROLES[sheet.layout.role]
    n = grouping_column(role, field, {n: sheet.heading(n) for n in sheet.free_for(field)}, sheet.cells)
    if n is None or (not is_binding and _is_the_offices_own(sheet, n, field, base)):
        return
    message = f"This column could be {role.column[field].heading}, which would keep employees to their own areas."
    if not is_binding or findings.ask(sheet.where(n), _AREAS, message, "no") == "yes":
        sheet.read(n, field)


def _note_foreign_areas(staff: ReadSheet, areas: Set[str], findings: Findings) -> None:
    served = {folded(name) for cell in staff.cells_of("areas") for name in split_list(cell)}
    if areas and served and served.isdisjoint(areas):
        message = "No site is in any of these areas, so these employees are kept from every site that has an Area."
        findings.note(staff.where(staff.layout.fields.index("areas")), message)
