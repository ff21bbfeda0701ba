"""A table that was only guessed to hold visit types: whether it does, and saying so."""

from core.model.planning.problem import Problem
from core.model.words import folded
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISIT_TYPES, VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition.layout import Layout, guess_layout
from storage.spreadsheets.recognition.read_sheet import LEAST_SHARE, ReadSheet
from storage.spreadsheets.roles import TRAVEL_LIST_ROLE, TRAVEL_ROLE
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.values.kind import cell_text

_NAMING_SITES = {
    SITES.title: ("name", "code"),
    VISITS.title: ("site",),
    EMPLOYEES.title: ("start", "end"),
    TRAVEL_LIST_ROLE.title: ("origin", "destination"),
}


def is_guessed(table: ReadSheet) -> bool:
    is_named = plain(table.grid.title) == plain(VISIT_TYPES.title)
    return table.layout.role == VISIT_TYPES.title and not (table.layout.is_chosen or is_named)


def without_types_that_are_sites(grids: list[Grid], layouts: list[Layout], base: Problem) -> list[Layout]:
    """A list of Services with names and durations holds visits if those are the names of sites."""
    sheets = [ReadSheet(grid, layout) for grid, layout in zip(grids, layouts, strict=True)]
    tables = list(filter(is_guessed, sheets))
    sites = _known_sites(sheets, base) if tables else set()
    for table in tables:
        names = [folded(cell_text(cell)) for cell in table.cells_of("name")]
        if names and sum(name in sites for name in names) >= LEAST_SHARE * len(names):
            table.layout = guess_layout(table.grid, may_be_types=False)
    return [sheet.layout for sheet in sheets]


def _known_sites(sheets: list[ReadSheet], base: Problem) -> set[str]:
    names = [name for site in base.sites for name in (site.name, site.code)]
    for sheet in sheets:
        for field in _NAMING_SITES.get(sheet.layout.role, ()):
            if field in sheet.layout.fields:
                n, rows = sheet.layout.fields.index(field), sheet.grid.rows[sheet.layout.heading_row + 1 :]
                names += (cell_text(row[n]) for row in rows if n < len(row))
        if sheet.layout.role == TRAVEL_ROLE.title:
            names += sheet.headings[1:]
    return set(map(folded, names))


def note_type_table(table: ReadSheet, findings: Findings, *, has_visits: bool) -> None:
    """It changes how long visits take, or may have been meant as the visits themselves."""
    if not is_guessed(table) or not table.cells_of("name"):
        return
    title = table.grid.title
    message = (
        f'"{title}" is read as Visit types, so visits of these types take from it what their own cells leave empty. '
        f'To plan without it, set it to "Not used" in the preview, or on the command line give --sheet "{title}=none".'
    )
    if not has_visits:
        message += f' No sheet is read as visits. If this one holds them, choose Visits, or --sheet "{title}=Visits".'
    findings.note(table.grid.where, message)
