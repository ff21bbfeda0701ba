"""A rota as offices draw it: people down the side, dates along the top, and hours in the cells."""

from dataclasses import replace

from core.model.clock import DAY
from storage.errors import Where
from storage.spreadsheets.cells.grid import Cell, Grid
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.dates import parse_date
from storage.spreadsheets.values.kind import BadValueError, Conventions, cell_text
from storage.spreadsheets.values.rotas import parse_day


def read_rota_grid(grid: Grid, heading_row: int, conventions: Conventions, findings: Findings) -> list[Row]:
    """One row of Shifts for each span. An empty cell leaves the usual hours."""
    top: list[Cell] = grid.rows[heading_row] if heading_row < len(grid.rows) else []
    days, rows = {}, []
    for n, cell in enumerate(top[1:], 1):
        where = Where(grid.file, grid.sheet, heading_row + 1, cell_text(cell))
        try:
            days[n] = parse_date(cell, conventions)
        except BadValueError as error:
            if error.question:
                findings.error(where, str(error), error.question)
            elif cell_text(cell):
                findings.note(where, "This column is not used: its heading is not a date.")
    for number, cells in enumerate(grid.rows[heading_row + 1 :], heading_row + 2):
        where, name = Where(grid.file, grid.sheet, number), cell_text(cells[0]) if cells else ""
        for n in (n for n in days if n < len(cells) and cell_text(cells[n])):
            headings = dict.fromkeys(("opens", "closes", "day"), cell_text(top[n]))
            try:
                spans = parse_day(cells[n], conventions)
                if not name:
                    raise BadValueError("This row has hours, and no name in its first column.")
            except BadValueError as error:
                findings.error(replace(where, column=cell_text(top[n])), str(error))
                continue
            hours = [{"opens": opens, "closes": closes % DAY} for opens, closes in spans] or [{}]
            rows += [Row(where, {"employee": name, "day": days[n], **each}, headings) for each in hours]
    return rows
