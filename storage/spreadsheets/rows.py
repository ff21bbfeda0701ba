"""From the cells of one sheet to rows of values."""

from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from typing import Any

from core.model.wanted.skill import Skill
from storage.errors import Where
from storage.spreadsheets.body import data_rows, units_row
from storage.spreadsheets.cells.grid import Broken, Cell, Grid
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.lengths import unit_of_durations, with_unit
from storage.spreadsheets.other_columns import hint, other_columns
from storage.spreadsheets.recognition.heading_words import unit_in
from storage.spreadsheets.recognition.layout import Layout, missing_fields
from storage.spreadsheets.recognition.matching import labels
from storage.spreadsheets.roles import GROUPINGS, LEFT_OUT, ROLES, SETTINGS_ROLE, SKILL, TYPE_AND_NEEDS
from storage.spreadsheets.settings import SETTING_NAMED, SETTINGS
from storage.spreadsheets.sheet import EXTRA, Column, plain
from storage.spreadsheets.travel_tables import table_title
from storage.spreadsheets.values.kind import NOTHING, BadValueError, Conventions, Kind, cell_text
from storage.spreadsheets.values.numbers import COUNT
from storage.spreadsheets.values.times import MINUTES
from storage.spreadsheets.values.words import NO_WORDS, TEXT, YES_WORDS

Body = list[tuple[Where, list[Cell]]]


@dataclass(slots=True)
class Row:
    """`values` has every column of the sheet, with None for an empty cell."""

    where: Where
    values: dict[str, Any]
    headings: dict[str, str]  # by field
    is_sound: bool = True
    has_made_up_id: bool = False

    def at(self, name: str) -> Where:
        return replace(self.where, column=self.headings.get(name, ""))


def _parse_level(cell: Cell, conventions: Conventions) -> int:
    word = cell_text(cell).casefold()
    return 1 if word in YES_WORDS else 0 if word in NO_WORDS else int(COUNT.parse(cell, conventions))


_LEVEL = Kind(_parse_level, int)


def parse_cell(kind: Kind, cell: Cell, conventions: Conventions) -> Any:
    """The value, or None for a cell that says nothing."""
    if isinstance(cell, Broken):
        raise BadValueError(cell.cause)
    if isinstance(cell, str) and not cell_text(cell):
        return None
    says_nothing = isinstance(cell, str) and cell.strip().casefold() in NOTHING
    if says_nothing and kind.refers_to == "skills":
        return None
    try:
        return kind.parse(cell, conventions)
    except BadValueError:
        if says_nothing:
            return None
        raise


def headings_with_units(grid: Grid, layout: Layout) -> list[str]:
    names, row = labels(grid, layout.heading_row), units_row(grid, layout)
    units = [cell_text(cell).strip("()[]") for cell in grid.rows[row]] if row else []
    return [f"{name} ({units[n]})" if n < len(units) and unit_in(units[n]) else name for n, name in enumerate(names)]


def read_rows(
    grid: Grid, layout: Layout, conventions: Conventions, findings: Findings, skipped: Container[Where] = ()
) -> list[Row]:
    role, names = ROLES[layout.role], labels(grid, layout.heading_row)
    top = Where(grid.file, grid.sheet, layout.heading_row + 1)
    if missing := missing_fields(role, layout.fields):
        if any(cell_text(cell) for row in grid.rows for cell in row):
            wanted = " and ".join(f'"{role.column[name].heading}"' for name in missing)
            findings.error(top, f"A column {wanted} is missing from the headings.")
        return []
    extras = other_columns(grid, layout, findings) if layout.heading_row >= 0 else {}
    earlier_errors = len(findings.errors)
    body = [(where, cells) for where, cells in data_rows(grid, layout, findings) if where not in skipped]
    findings.errors[earlier_errors:] = [e for e in findings.errors[earlier_errors:] if e.where not in skipped]
    if role is SETTINGS_ROLE:
        return list(_settings(body, layout, conventions, findings))
    fields = {n: field for n, field in enumerate(layout.fields[: len(names)]) if field not in ("", LEFT_OUT)} | extras
    if unit_column := [n for n, field in fields.items() if field == "duration_unit"]:
        del fields[unit_column[0]]
        if "duration" in layout.fields:
            body = [(where, with_unit(cells, layout.fields.index("duration"), unit_column[0])) for where, cells in body]
    read = [(n, field) for n, field in fields.items() if field != TYPE_AND_NEEDS]
    if TYPE_AND_NEEDS in fields.values():
        read += ((layout.fields.index(TYPE_AND_NEEDS), f) for f in ("type", "needs") if f not in layout.fields)
    titles, with_units = {field: names[n] for n, field in read}, headings_with_units(grid, layout)
    readers: list[tuple[int, str, Kind, Conventions, dict[Cell, Any]]] = []
    for n, field in read:
        kind = role.column[field].kind if field in role.column else TEXT if field.startswith(EXTRA) else _LEVEL
        unit = unit_in(with_units[n])
        if field == "time" and not unit and (title := table_title(grid.title)) and title.measure == "seconds":
            unit = int(title.unit)
        if field == "duration" and kind is MINUTES and not unit:
            durations = [cells[n] for _, cells in body if n < len(cells)]
            unit = unit_of_durations(durations, conventions, replace(top, column=names[n]), findings)
        readers.append((n, field, kind, replace(conventions, unit=unit), {}))
    rows = []
    for where, cells in body:
        row = Row(where, {}, titles)
        for n, field, kind, habits, known in readers:
            cell = cells[n] if n < len(cells) else ""
            try:
                if cell not in known or not isinstance(cell, str):
                    known[cell] = parse_cell(kind, cell, habits)
                row.values[field] = known[cell]
            except BadValueError as error:
                if _is_an_aside(field):
                    findings.note(row.at(field), f"{error} The cell is not kept.", "broken")
                    continue
                findings.error(row.at(field), str(error), error.question)
                row.values[field], row.is_sound = None, False
        if not row.is_sound or any(v is not None and not _is_an_aside(f) for f, v in row.values.items()):
            rows.append(_with_skills(row))
        elif any(row.values.values()):
            findings.note(where, "This row is not used: only columns of your own are filled in it.", "bare")
    return rows


def _is_an_aside(field: str) -> bool:
    """Such a cell makes no row by itself, and does not spoil one."""
    return field.startswith(EXTRA) or field in GROUPINGS


def _with_skills(row: Row) -> Row:
    """Gather the columns of a skills matrix into one list."""
    if matrix := [name for name in row.values if name.startswith(SKILL)]:
        levels = {name.removeprefix(SKILL): row.values.pop(name) for name in matrix}
        held = (Skill(name, level) for name, level in levels.items() if level)
        row.values["skills"] = tuple(sorted((*(row.values.get("skills") or ()), *held)))
    return row


def _settings(body: Body, layout: Layout, conventions: Conventions, findings: Findings) -> Iterator[Row]:
    for where, cells in body:
        name, cell = ((*cells, *[""] * len(layout.fields))[layout.fields.index(f)] for f in ("setting", "value"))
        column: Column | None = SETTING_NAMED.get(plain(cell_text(name)))
        if column is None:
            advice = hint(cell_text(name), [column.heading for column in SETTINGS.columns])
            findings.note(where, f'"{cell_text(name)}" is not a setting, and is not used.{advice}')
            continue
        row = Row(where, {}, {column.field: column.heading})
        try:
            row.values[column.field] = parse_cell(column.kind, cell, conventions)
            yield row
        except BadValueError as error:
            findings.error(row.at(column.field), str(error), error.question)
