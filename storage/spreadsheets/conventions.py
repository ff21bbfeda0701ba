"""Learn from a file's own cells whether it writes 31/01 or 01/31, and 1.5 or 1,5."""

from collections.abc import Callable, Iterator

from storage.errors import DATE_ORDER, DECIMAL
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.findings import DECIMAL_MARKS, Answers
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.roles import ROLES, ROTA_GRID_ROLE, SETTINGS_ROLE, TRAVEL_ROLE
from storage.spreadsheets.values.dates import date_order
from storage.spreadsheets.values.kind import Conventions
from storage.spreadsheets.values.numbers import decimal_mark

_TRAVEL_ROWS_SAMPLED = 20


def conventions_of(sheets: list[tuple[Grid, Layout]], answers: Answers) -> list[Conventions]:
    """For each sheet: what its own cells prove, else the answer, else what the others prove."""
    orders = [_proved(grid, layout, "date", date_order) for grid, layout in sheets]
    marks = [_proved(grid, layout, "number", decimal_mark) for grid, layout in sheets]
    found = []
    for (grid, _), order, mark in zip(sheets, orders, marks, strict=True):
        # Whoever writes 1,5 separates with something else than commas.
        usual = "." if grid.separator == "," else ""
        said_order = answers.about(DATE_ORDER.topic, grid.where)
        said_mark = DECIMAL_MARKS.get(answers.about(DECIMAL.topic, grid.where), "")
        found.append(
            Conventions(
                _only(order)
                or (said_order if said_order in ("dmy", "mdy") else "")
                or ("" if order else _only(set().union(*orders))),
                _only(mark) or said_mark or ("" if mark else usual or _only(set().union(*marks))),
                grid.is_1904,
            )
        )
    return found


def _only(values: set[str]) -> str:
    return next(iter(values)) if len(values) == 1 else ""


def _proved(grid: Grid, layout: Layout, evidence: str, proof: Callable[[str], str]) -> set[str]:
    return {proof(text) for text in set(_texts(grid, layout, evidence)) if not text.isdigit()} - {""}


def _texts(grid: Grid, layout: Layout, evidence: str) -> Iterator[str]:
    role, body = ROLES.get(layout.role), grid.rows[layout.heading_row + 1 :]
    if role is ROTA_GRID_ROLE and evidence == "date":
        yield from (cell for row in grid.rows[layout.heading_row :][:1] for cell in row[1:] if isinstance(cell, str))
    if role is TRAVEL_ROLE:
        yield from (cell for row in body[:_TRAVEL_ROWS_SAMPLED] for cell in row[1:] if isinstance(cell, str))
    elif role:
        for n, field in enumerate(layout.fields):
            if field in role.column and (role.column[field].kind.evidence == evidence or role is SETTINGS_ROLE):
                yield from (cell for row in body if n < len(row) and isinstance(cell := row[n], str))
