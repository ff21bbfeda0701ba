"""From the cells of one sheet to rows of values."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import accumulate
from typing import Any

from core.model.skill import Skill
from storage.errors import Remark, Where
from storage.spreadsheets.cells.grid import Broken, Cell, Grid
from storage.spreadsheets.layout import Layout, headings, missing_fields, unit_in
from storage.spreadsheets.roles import ROLES, SETTINGS_ROLE, SKILL, Role
from storage.spreadsheets.settings import SETTING_NAMED, SETTINGS
from storage.spreadsheets.sheet import Column, plain
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text
from storage.spreadsheets.values.numbers import COUNT
from storage.spreadsheets.values.words import NO_WORDS, YES_WORDS

_TOTAL = re.compile(r"(grand |sub-?\s?)?(totals?|sum|summe|gesamt)\b.{0,20}", re.I)
_NOTHING = ("-", "\u2013", "\u2014", "n/a", "na", "null", "none", "#n/a")


@dataclass(slots=True)
class Row:
    """`values` has every column of the sheet, with None for an empty cell."""

    where: Where
    values: dict[str, Any]
    headings: dict[str, str]  # by field
    is_sound: bool = True

    def at(self, name: str) -> Where:
        return replace(self.where, column=self.headings.get(name, ""))


@dataclass
class Findings:
    errors: list[Remark] = field(default_factory=list)
    notes: list[Remark] = field(default_factory=list)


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
    says_nothing = isinstance(cell, str) and cell.strip().casefold() in _NOTHING
    if says_nothing and kind.refers_to == "skills":
        return None
    try:
        return kind.parse(cell, conventions)
    except BadValueError:
        if says_nothing:
            return None
        raise


def read_rows(grid: Grid, layout: Layout, conventions: Conventions, findings: Findings) -> list[Row]:
    role, names = ROLES[layout.role], headings(grid, max(0, layout.heading_row))
    top = Where(grid.file, grid.sheet, layout.heading_row + 1)
    if missing := missing_fields(role, layout.fields):
        if any(cell_text(cell) for row in grid.rows for cell in row):
            wanted = " and ".join(f'"{role.column[name].heading}"' for name in missing)
            findings.errors.append(Remark(top, f"A column {wanted} is missing from the headings."))
        return []
    _note_unused(grid, layout, role, findings)
    if role is SETTINGS_ROLE:
        return list(_settings(grid, layout, conventions, findings))
    titles = {name: heading for name, heading in zip(layout.fields, names, strict=False) if name}
    readers: list[tuple[int, str, Kind, Conventions, dict[Cell, Any]]] = [
        (
            n,
            name,
            role.column[name].kind if name in role.column else _LEVEL,
            replace(conventions, unit=unit_in(titles[name])),
            {},
        )
        for n, name in enumerate(layout.fields)
        if name
    ]
    rows = []
    for where, cells in _body(grid, layout, findings):
        row = Row(where, {}, titles)
        for n, name, kind, own, known in readers:
            cell = cells[n] if n < len(cells) else ""
            try:
                if cell not in known or not isinstance(cell, str):
                    known[cell] = parse_cell(kind, cell, own)
                row.values[name] = known[cell]
            except BadValueError as error:
                findings.errors.append(Remark(row.at(name), str(error), error.question))
                row.values[name], row.is_sound = None, False
        if any(value is not None for value in row.values.values()) or not row.is_sound:
            rows.append(_with_skills(row))
    return rows


def _with_skills(row: Row) -> Row:
    """Gather the columns of a skills matrix into one list."""
    if matrix := [name for name in row.values if name.startswith(SKILL)]:
        levels = {name.removeprefix(SKILL): row.values.pop(name) for name in matrix}
        own = (Skill(name, level) for name, level in levels.items() if level)
        row.values["skills"] = tuple(sorted((*(row.values.get("skills") or ()), *own)))
    return row


def _body(grid: Grid, layout: Layout, findings: Findings) -> Iterator[tuple[Where, list[Cell]]]:
    """The rows that hold data: not blank ones, totals, footers or the headings over again."""
    first = layout.heading_row + 1
    heading_cells = grid.rows[layout.heading_row] if first else []
    filled = [(n, row) for n, row in enumerate(grid.rows[first:], first) if any(cell_text(cell) for cell in row)]
    is_wide = sum(map(bool, layout.fields)) > 1
    for position, (n, cells) in enumerate(filled):
        where = Where(grid.file, grid.sheet, n + 1)
        texts = (
            [text for cell in cells if (text := cell_text(cell))]
            if position >= len(filled) - 3 or _may_be_aside(cells)
            else []
        )
        is_last = position == len(filled) - 1
        stands_apart = position > 0 and filled[position - 1][0] < n - 1
        if cells == heading_cells:
            continue
        if texts and _is_total(cells, texts, [row for _, row in filled[:position]], is_last):
            findings.notes.append(Remark(where, "This row of totals is not used."))
        elif (
            len(texts) == 1
            and is_wide
            and (
                (texts[0].startswith("#") and " " in texts[0])
                or (is_last and stands_apart and texts[0].count(" ") >= 2)
            )
        ):
            findings.notes.append(Remark(where, f'"{texts[0]}" is taken for a remark, and not used.'))
        elif grid.separator and first and any(cell_text(cell) for cell in cells[len(heading_cells) :]):
            advice = f'A cell that holds "{grid.separator}" needs quotation marks.'
            message = f"The row has more cells than there are headings. {advice}"
            findings.errors.append(Remark(where, message))
        else:
            yield where, cells


def _may_be_aside(cells: list[Cell]) -> bool:
    return any(isinstance(cell, str) and (cell[:1] == "#" or _TOTAL.fullmatch(cell)) for cell in cells[:3])


def _is_total(cells: list[Cell], texts: list[str], above: list[list[Cell]], is_last: bool) -> bool:
    """A customer may be called Total, so the numbers must bear it out."""

    def value(cell: Cell) -> float:
        try:
            return float(cell_text(cell).replace(",", ""))
        except ValueError:
            return 0.0

    if not above or not _TOTAL.fullmatch(texts[0]) or any(re.search(r"[^\W\d]{2}", text) for text in texts[1:]):
        return False
    if len(texts) == 1:
        return is_last and " " not in texts[0].lower().removeprefix("grand ")
    for n, cell in enumerate(cells):
        upward = (value(row[n]) for row in reversed(above) if n < len(row))
        sums = [len(above), *list(accumulate(upward))[1:]]  # a count, a subtotal or the total
        if value(cell) and any(abs(value(cell) - total) < 0.51 for total in sums):
            return True
    return False


def _note_unused(grid: Grid, layout: Layout, role: Role, findings: Findings) -> None:
    if layout.heading_row < 0:
        return
    names, body = headings(grid, layout.heading_row), grid.rows[layout.heading_row + 1 :]
    free = [column.heading for column in role.columns if column.field not in layout.fields]
    taken = {plain(name) for name, used in zip(names, layout.fields, strict=False) if used}
    for n, (name, used) in enumerate(zip(names, layout.fields, strict=False)):
        if used or not (name or any(cell_text(row[n]) for row in body if n < len(row))):
            continue
        where = Where(grid.file, grid.sheet, layout.heading_row + 1, name or f"column {n + 1}")
        if plain(name) in taken and any(cell_text(row[n]) for row in body if n < len(row)):
            findings.errors.append(Remark(where, "Two columns have this heading. Rename or remove one."))
        elif role is not SETTINGS_ROLE or plain(name) not in ("meaning", "notes"):
            findings.notes.append(Remark(where, f"This column is not used.{_hint(name, free)}"))


def _hint(name: str, known: list[str]) -> str:
    close = get_close_matches(name.capitalize(), known, 1, 0.75)
    return f' Did you mean "{close[0]}"?' if close else ""


def _settings(grid: Grid, layout: Layout, conventions: Conventions, findings: Findings) -> Iterator[Row]:
    for where, cells in _body(grid, layout, findings):
        name, cell = ((*cells, *[""] * len(layout.fields))[layout.fields.index(f)] for f in ("setting", "value"))
        column: Column | None = SETTING_NAMED.get(plain(cell_text(name)))
        if column is None:
            hint = _hint(cell_text(name), [column.heading for column in SETTINGS.columns])
            findings.notes.append(Remark(where, f'"{cell_text(name)}" is not a setting, and is not used.{hint}'))
            continue
        row = Row(where, {}, {column.field: column.heading})
        try:
            row.values[column.field] = parse_cell(column.kind, cell, conventions)
            yield row
        except BadValueError as error:
            findings.errors.append(Remark(row.at(column.field), str(error), error.question))
