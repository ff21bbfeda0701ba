"""The rows of a sheet that hold data: not blank ones, units, totals, remarks or the headings over again."""

import re
from collections.abc import Iterator
from itertools import accumulate

from core.model.words import counted
from storage.errors import Question, Where
from storage.spreadsheets.cells.grid import Broken, Cell, Grid
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition.cell_shapes import is_rule, is_unit
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.roles import GROUPINGS
from storage.spreadsheets.values.kind import cell_text

_TOTAL = re.compile(r"\**(grand |sub-?\s?)?(totals?|sum|summe|gesamt|gesamtsumme)\b.{0,20}", re.I)
_COUNT_OF_ROWS = re.compile(r"\d (records?|rows?|items?|datensätze|zeilen|lignes|enregistrements)\b", re.I)
_HIDDEN_ROWS = Question(
    "hidden-rows",
    "Are the rows that are hidden, as by a filter, part of the import?",
    (("include", "Import them too"), ("leave-out", "Leave them out")),
)


def units_row(grid: Grid, layout: Layout) -> int | None:
    """The row under the headings, if it holds only such things as "min" and "yyyy-mm-dd"."""
    n = layout.heading_row + 1
    if not 0 < n < len(grid.rows) - 1:
        return None
    texts = [cell for cell in grid.rows[n] if cell_text(cell) not in ("", "-")]
    units = [cell for cell in texts if is_unit(cell) and len(cell_text(cell)) > 1]
    others = [cell for cell in texts if not is_unit(cell) and not re.fullmatch(r"[(\[].*[)\]]", cell_text(cell))]
    has_short_unit = (
        any(cell_text(cell) in ("h", "s") for cell in texts) and not cell_text(grid.rows[n][0]) if texts else False
    )
    return n if (units or has_short_unit) and not others else None


def data_rows(grid: Grid, layout: Layout, findings: Findings) -> Iterator[tuple[Where, list[Cell]]]:
    first = layout.heading_row + 1
    heading_cells = grid.rows[layout.heading_row] if first else []
    filled = [(n, row) for n, row in enumerate(grid.rows[first:], first) if any(cell_text(cell) for cell in row)]
    filled = _without_hidden(grid, filled, findings)
    is_wide, units = sum(f not in ("", *GROUPINGS) for f in layout.fields) > 1, units_row(grid, layout)
    is_markdown = grid.separator == "|" and bool(heading_cells) and heading_cells[0] == ""
    merged: dict[int, list[tuple[int, int]]] = {}
    for n, left, right in grid.merged_across:
        merged.setdefault(n, []).append((left, right))
    for position, (n, cells) in enumerate(filled):
        where = Where(grid.file, grid.sheet, n + 1)
        is_suspect = position >= len(filled) - 6 or n in merged or is_markdown or _may_be_aside(cells)
        texts = (
            [text for cell in cells if not isinstance(cell, Broken) and (text := cell_text(cell))] if is_suspect else []
        )
        is_last = position == len(filled) - 1
        if cells == heading_cells or _is_line(cells):
            continue
        if n == units:
            findings.note(where, "This row is taken for the units of the columns.")
        elif is_suspect and _is_total(cells, texts, [row for _, row in filled[:position]], is_last):
            findings.note(where, "This row of totals is not used.")
        elif is_wide and texts and _is_in_footer(filled, position) and (remark := ", ".join(texts)).count(" ") >= 2:
            findings.note(where, f'"{remark}" is taken for a remark, and not used.')
        elif (texts and _is_below_count(filled, position)) or (
            len(texts) == 1
            and is_wide
            and (
                (texts[0].startswith("#") and " " in texts[0])
                or (is_markdown and len(cells) == 1)
                or any(right - left >= 2 for left, right in merged.get(n, ()))
            )
        ):
            findings.note(where, f'"{texts[0]}" is taken for a remark, and not used.')
        elif grid.separator and first and any(cell_text(cell) for cell in cells[len(heading_cells) :]):
            advice = f'A cell that holds "{grid.separator}" needs quotation marks.'
            findings.error(where, f"The row has more cells than there are headings. {advice}")
        else:
            yield where, _spread(cells, merged[n], layout) if n in merged else cells


def _is_line(cells: list[Cell]) -> bool:
    """A row of dashes, under the headings or between groups of rows."""
    return all(is_rule(cell) or cell_text(cell) in ("", "-", "\u2013", "\u2014") for cell in cells)


def _without_hidden(
    grid: Grid, filled: list[tuple[int, list[Cell]]], findings: Findings
) -> list[tuple[int, list[Cell]]]:
    if not (hidden := [n for n, _ in filled if n in grid.hidden_rows]):
        return filled
    where, rows = Where(grid.file, grid.sheet, hidden[0] + 1), counted(len(hidden), "hidden row")
    if findings.ask(where, _HIDDEN_ROWS, f"The sheet has {rows}, read like the others.", "include") != "leave-out":
        return filled
    findings.note(where, f"The sheet has {rows}, left out as you asked.")
    return [(n, row) for n, row in filled if n not in grid.hidden_rows]


def _spread(cells: list[Cell], merged: list[tuple[int, int]], layout: Layout) -> list[Cell]:
    """A cell that is merged across columns stands in each of them."""
    cells = [*cells, *[""] * (len(layout.fields) - len(cells))]
    for left, right in merged:
        cells[left : right + 1] = [cells[left]] * (right - left + 1)
    return cells


def _is_in_footer(filled: list[tuple[int, list[Cell]]], position: int) -> bool:
    """A footer is the last few rows, each of one cell, after a blank row."""

    def is_single(at: int) -> bool:
        cells = filled[at][1]
        is_cut_at_a_comma = 3 * len(cells) <= len(filled[0][1]) and all(" " in cell_text(cell) for cell in cells)
        return sum(bool(cell_text(cell)) for cell in cells) == 1 or is_cut_at_a_comma

    if len(filled) - position > 6 or not all(map(is_single, range(position, len(filled)))):
        return False
    while position > 0 and filled[position - 1][0] == filled[position][0] - 1 and is_single(position - 1):
        position -= 1
    return position > 0 and filled[position - 1][0] < filled[position][0] - 1


def _is_below_count(filled: list[tuple[int, list[Cell]]], position: int) -> bool:
    """A report ends with the count of its rows. Nearly empty rows below that are its small print."""

    def width(at: int) -> int:
        return sum(bool(cell_text(cell)) for cell in filled[at][1])

    above = filled[max(1, len(filled) - 6) : position]
    return any(_counts_rows(cells) for _, cells in above) and 3 * width(position) <= width(0)


def _counts_rows(cells: list[Cell]) -> bool:
    """Such as "Grand Totals (70 records)"."""
    first = next(filter(None, map(cell_text, cells)), "")
    return bool(_TOTAL.match(first) and _COUNT_OF_ROWS.search(first))


def _may_be_aside(cells: list[Cell]) -> bool:
    return any(isinstance(cell, str) and (cell[:1] == "#" or _TOTAL.fullmatch(cell)) for cell in cells[:3])


def _is_total(cells: list[Cell], texts: list[str], above: list[list[Cell]], is_last: bool) -> bool:
    """A customer may be called Total, so the numbers must bear it out."""

    def value(cell: Cell) -> float:
        try:
            return float(cell_text(cell).replace(",", ""))
        except ValueError:
            return 0.0

    has_formula = any(isinstance(cell, Broken) for cell in cells)
    if not texts:
        return is_last and has_formula and len(above) > 1 and not isinstance(cells[0], Broken)
    if above and _counts_rows(cells):
        return True
    if not above or not _TOTAL.fullmatch(texts[0]) or any(re.search(r"[^\W\d]{2}", text) for text in texts[1:]):
        return False
    if has_formula:
        return True
    if len(texts) == 1:
        return is_last and " " not in texts[0].lower().removeprefix("grand ")
    for n, cell in enumerate(cells):
        upward = (value(row[n]) for row in reversed(above) if n < len(row))
        sums = [len(above), *list(accumulate(upward))[1:]]  # a count, a subtotal or the total
        if value(cell) and any(abs(value(cell) - total) < 0.51 for total in sums):
            return True
    return False
