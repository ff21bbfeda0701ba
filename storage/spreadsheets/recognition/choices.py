"""Each sheet's layout: what the user says now, else what they said of such a sheet before, else the guess."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from core.model.words import folded, listed
from storage.errors import FileError, Remark, Where
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.findings import Answers, scopes_of
from storage.spreadsheets.recognition.layout import (
    HEADINGS_WITHIN,
    Layout,
    guess_layout,
    layout_as,
    signature,
    unused_layout,
)
from storage.spreadsheets.recognition.matching import labels
from storage.spreadsheets.roles import LEFT_OUT, ROLES, SKILL, Role
from storage.spreadsheets.sheet import plain

_NOT_USED = ("none", "notused", "leftout")


def first_layouts(grids: list[Grid], remembered: Mapping[str, Layout]) -> list[Layout]:
    return [
        unused_layout(grid)
        if grid.is_hidden or grid.passed_over
        else _remembered(grid, remembered) or guess_layout(grid)
        for grid in grids
    ]


def _remembered(grid: Grid, remembered: Mapping[str, Layout]) -> Layout | None:
    for row in range(min(len(grid.rows), HEADINGS_WITHIN) if remembered else 0):
        if any(grid.rows[row]) and (known := remembered.get(signature(grid, row))):
            return replace(known, heading_row=row, is_chosen=True)
    return None


def with_column(layout: Layout, column: int, field: str) -> Layout:
    """No two columns have one field, so any other that had it is kept as one of the office's own."""
    others = ("" if other == field != LEFT_OUT else other for other in layout.fields)
    return replace(layout, fields=tuple(field if n == column else f for n, f in enumerate(others)), is_chosen=True)


def as_told(grids: list[Grid], layouts: list[Layout], answers: Answers) -> list[Layout]:
    """The layouts after --sheet and --column. One that names nothing in the files is an error."""
    layouts = list(layouts)
    for name, wanted in answers.sheets.items():
        role = next((role for role in ROLES.values() if plain(wanted) in (plain(role.title), *role.names)), None)
        if role is None and plain(wanted) not in _NOT_USED:
            raise _refusal(f"--sheet {name}", f'A sheet cannot hold "{wanted}". Choose', [*ROLES, "none"])
        if not (found := [n for n, grid in enumerate(grids) if folded(name) in scopes_of(grid.where)]):
            raise _refusal(f"--sheet {name}", "There is no such sheet. Choose", (grid.title for grid in grids))
        for n in found:
            layouts[n] = replace(layout_as(grids[n], role) if role else unused_layout(grids[n]), is_chosen=True)
    for name, wanted in answers.columns.items():
        places = [(n, c) for n, grid in enumerate(grids) if (c := _column_named(grid, layouts[n], name)) is not None]
        if not places:
            raise FileError([Remark(Where(f"--column {name}"), "No sheet has a column with this heading.")])
        if not (used := [(n, column) for n, column in places if layouts[n].role]):
            title = grids[places[0][0]].title
            message = f'Its sheet is not used. Say what that holds, as in --sheet "{title}=Visits".'
            raise FileError([Remark(Where(f"--column {name}"), message)])
        fields = {
            n: _field(ROLES[layouts[n].role], wanted, labels(grids[n], layouts[n].heading_row)[c]) for n, c in used
        }
        if all(field is None for field in fields.values()):
            role = ROLES[layouts[used[0][0]].role]
            choices = [*(column.heading for column in role.columns), "own", "none"]
            raise _refusal(f"--column {name}", f'{role.title} has no column "{wanted}". Choose', choices)
        for n, column in used:
            if (field := fields[n]) is not None:
                layouts[n] = with_column(layouts[n], column, field)
    return layouts


def _refusal(option: str, message: str, choices: Iterable[str]) -> FileError:
    return FileError([Remark(Where(option), f"{message} {listed(choices, 'or', most=100)}.")])


def _column_named(grid: Grid, layout: Layout, name: str) -> int | None:
    scope, _, heading = name.partition(":")
    wanted = plain(heading if heading and folded(scope) in scopes_of(grid.where) else name)
    return next((n for n, label in enumerate(labels(grid, layout.heading_row)) if plain(label) == wanted), None)


def _field(role: Role, wanted: str, heading: str) -> str | None:
    if plain(wanted) in ("own", "", *_NOT_USED):
        return "" if plain(wanted) == "own" else LEFT_OUT
    if plain(wanted) == "level" and "skills" in role.column:
        return SKILL + heading
    return min(role.meanings.get(plain(wanted), ()), default=(0, None))[1]
