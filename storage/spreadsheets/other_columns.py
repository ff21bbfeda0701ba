"""The columns that are none of Fieldweek's: kept as the office's own, and warned of if they look as if they matter."""

from difflib import get_close_matches

from core.model.words import folded, listed
from storage.errors import Where
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.columns import EMPLOYEES, VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition import cell_shapes as shapes
from storage.spreadsheets.recognition.heading_words import ideas_in, words_of
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.recognition.matching import OWN_COLUMN, labels
from storage.spreadsheets.roles import GROUPINGS, ROLES, SETTINGS_ROLE, TYPE_AND_NEEDS
from storage.spreadsheets.sheet import EXTRA, plain
from storage.spreadsheets.values.kind import cell_text, unguarded
from storage.spreadsheets.values.words import TEXT

_LARGE_TOWN = 20_000  # smaller ones have too many names that are also words


def hint(name: str, known: list[str]) -> str:
    close = get_close_matches(name.capitalize(), known, 1, 0.75)
    return f' Did you mean "{close[0]}"?' if close else ""


def other_columns(grid: Grid, layout: Layout, findings: Findings) -> dict[int, str]:
    """The field of each column that is kept as the office's own."""
    role, names, body = ROLES[layout.role], labels(grid, layout.heading_row), grid.rows[layout.heading_row + 1 :]
    is_kept = bool(role.sheet and role.sheet.keeps_extras)
    fate = "is kept as your own and not used for planning" if is_kept else "is not used"
    fate += ", unless a site's Wishes name it" if role.sheet is EMPLOYEES else ""
    free = [column.heading for column in role.columns if column.field not in (*layout.fields, *GROUPINGS)]
    used = {plain(name): n for n, name in enumerate(names) if n < len(layout.fields) and layout.fields[n]}
    kept: dict[int, str] = {}
    harmless: list[Where] = []

    def texts(column: int) -> list[str]:
        return [cell_text(row[column]) if column < len(row) else "" for row in body]

    for n, (name, field) in enumerate(zip(names, layout.fields, strict=False)):
        if field or (role is SETTINGS_ROLE and plain(name) in ("meaning", "notes")):
            continue
        cells = shapes.sample(grid, layout.heading_row, n)
        if not name and not any(text and not shapes.is_rule(text) for text in texts(n)):
            continue
        where = Where(grid.file, grid.sheet, layout.heading_row + 1, name or f"column {n + 1}")
        if name and cells and (twin := used.get(plain(name))) is not None and not layout.is_chosen:
            column = role.column.get(layout.fields[twin])
            is_aside = column and column.kind is TEXT and not {"address", "city", "status"} & ideas_in(name).known
            if texts(twin) != texts(n) and not is_aside and layout.fields[twin] not in (*GROUPINGS, TYPE_AND_NEEDS):
                findings.error(where, "Two columns have this heading. Rename or remove one.")
        if is_kept:
            kept[n] = _unique(EXTRA + (unguarded(name).removesuffix(OWN_COLUMN) or f"Column {n + 1}"), kept)
        if name.endswith(OWN_COLUMN):
            continue
        if role.sheet is VISITS and {"qty", "quantity"} & set(words_of(name)) and cells:
            findings.note(
                where,
                f"This column is taken for a quantity of goods, so it {fate}. If it counts visits, read it as "
                "Number of visits.",
            )
        elif look := _look(name, cells):
            findings.note(
                where, f"This column looks like {look}, but it {fate}. If it should count, say which column it is."
            )
        elif name not in free and (advice := hint(name, free)):
            findings.note(where, f"This column {fate}.{advice}")
        else:
            harmless.append(where)
    if harmless:
        others = listed((f'"{where.column}"' for where in harmless[1:]), most=100)
        findings.note(harmless[0], f"This column {fate}." + (f" The same goes for {others}." if others else ""))
    return kept


def _unique(field: str, kept: dict[int, str]) -> str:
    taken = set(map(folded, kept.values()))
    return next(f for f in (field, *(f"{field} {n}" for n in range(2, len(kept) + 2))) if folded(f) not in taken)


def _look(name: str, cells: shapes.Cells) -> str:
    ideas = ideas_in(name).known
    if not cells:
        return ""
    if shapes.are_dates(cells):
        return "a date"
    if shapes.are_times(cells) or ideas & {"duration", "window"}:
        return "a time"
    if "status" in ideas or shapes.are_statuses(cells) or ideas & {"cancelled", "done"}:
        return "a status"
    is_place = bool(ideas & {"place", "city", "postcode", "latitude", "longitude", "coordinates"})
    is_person = bool(ideas & {"name", "first name", "last name", "staff", "contact"})
    if is_place or shapes.are_streets(cells) or shapes.are_coordinates(cells):
        return "a place"
    return "a place" if not is_person and shapes.are_towns(cells, _LARGE_TOWN) else ""
