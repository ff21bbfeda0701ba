"""Which workbooks of a folder count beside its text files. Most are old copies or exported plans."""

from pathlib import Path

from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISITS
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.recognition.results import is_result

_MAY_GIVE_VISITS = (VISITS.title, SITES.title, "")  # a list of sites, or one that is not understood, may be the round
_ADVICE = "To read it, import it by itself."

_Sheets = list[tuple[Grid, Layout]]


def without_strays(grids: list[Grid], layouts: list[Layout]) -> tuple[list[Grid], list[Layout]]:
    """Workbooks add only the lists that the text files lack, and only if those give no visits.

    Whatever is passed over stays as an empty grid with the reason.
    """
    sheets, kept = list(zip(grids, layouts, strict=True)), _Sheets()
    for grid, layout in sheets:
        if not grid.is_beside_text or grid.passed_over:
            kept.append((grid, layout))
            continue
        lists = _text_lists(sheets, _folder_of(grid))
        workbook = [other for other in grids if other.file == grid.file]
        if why := _against_workbook(workbook, lists):
            message = f"This workbook is passed over: {why}. {_ADVICE}"
            kept += [(Grid(grid.file, "", [], passed_over=message), Layout())] if grid is workbook[0] else []
        elif layout.role in lists:
            message = f'This sheet is passed over: "{lists[layout.role]}" holds the same kind of list. {_ADVICE}'
            kept.append((Grid(grid.file, grid.sheet, [], path=grid.path, passed_over=message), Layout()))
        else:
            kept.append((grid, layout))
    return [grid for grid, _ in kept], [layout for _, layout in kept]


def _folder_of(grid: Grid) -> Path | None:
    return grid.path.parent if grid.path else None


def _text_lists(sheets: _Sheets, folder: Path | None) -> dict[str, str]:
    """A text file for each role that the folder has one for."""
    return {
        layout.role: grid.file
        for grid, layout in sheets
        if _folder_of(grid) == folder
        and not (grid.is_beside_text or is_result(grid))
        and (layout.role or (any(map(any, grid.rows)) and not layout.is_chosen))
    }


def _against_workbook(sheets: list[Grid], lists: dict[str, str]) -> str:
    if demand := next((lists[role] for role in _MAY_GIVE_VISITS if role in lists), None):
        return f'beside "{demand}", only the folder\'s text files are read'
    is_copy = {each.title for each in (EMPLOYEES, SITES, VISITS)} <= {grid.sheet for grid in sheets}
    return "it is taken for an export that Fieldweek wrote" if is_copy or any(map(is_result, sheets)) else ""
