"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from storage.errors import FileError
from storage.spreadsheets.cells.archive import Archive, inspected
from storage.spreadsheets.cells.grid import Broken, Cell, Grid, size_complaint

UNSAVED_FORMULA = Broken("The formula has no saved result. Open the file in Excel and save it.")


def read_workbook(name: str, data: bytes) -> list[Grid]:
    try:
        archive = inspected(name, data) if data.startswith(b"PK") else Archive(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(archive.data))
        grids = [
            _grid(name, book.get_sheet_by_name(about.name), archive, about.visible != SheetVisibleEnum.Visible)
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
        if archive.needs_a_closer_look:
            _look_closer(archive.data, grids)
    except (FileError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can make calamine panic, which is no Exception
        is_locked = "password" in str(error).lower() or b"E\x00n\x00c\x00r\x00y\x00p\x00t" in data[:100_000]
        known = isinstance(error, CalamineError | zipfile.BadZipFile | zlib.error)
        cause = "It is damaged, or is not a workbook" + ("." if known else f" ({type(error).__name__}).")
        raise FileError.about(
            name, "It is protected by a password. Save a copy without one." if is_locked else cause
        ) from error
    return grids


def _grid(name: str, sheet: Any, archive: Archive, is_hidden: bool) -> Grid:
    last_row, last_column = sheet.end or (0, 0)
    complaint = size_complaint(last_row + 1, last_column + 1)
    rows: list[list[Cell]] = []
    if sheet.end:
        rows = sheet.to_python(skip_empty_area=False, nrows=100 if complaint else None)
    across = []
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        # A cell merged downward stands for each of its rows. What one merged across means depends on its row.
        for n in range(top, min(bottom + 1, len(rows))):
            if left < len(rows[n]):
                rows[n][left] = rows[top][left]
                across += [(n, left, right)] if right > left else []
    return Grid(
        name,
        sheet.name,
        rows,
        is_1904=archive.is_1904,
        is_hidden=is_hidden,
        hidden_rows=archive.hidden_rows.get(sheet.name, frozenset()),
        merged_across=tuple(across),
        too_large=archive.too_large.get(sheet.name, complaint),
    )


def _look_closer(data: bytes, grids: list[Grid]) -> None:
    from openpyxl import load_workbook

    values, formulas = (load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False))
    for grid in grids:
        sheets: list[Any] = [values[grid.sheet], formulas[grid.sheet]]
        for sheet in sheets:
            sheet.reset_dimensions()
        for n, (row, written) in enumerate(zip(*(s.iter_rows(max_row=len(grid.rows)) for s in sheets), strict=False)):
            for column, (cell, source) in enumerate(zip(row, written, strict=False)):
                if column >= len(grid.rows[n]):
                    break
                if cell.data_type == "e":
                    grid.rows[n][column] = Broken(f"The cell holds the error {cell.value}.")
                elif source.data_type == "f" and cell.value is None and cell.data_type != "str":
                    grid.rows[n][column] = UNSAVED_FORMULA
                elif isinstance(cell.value, int) and re.fullmatch("00+", cell.number_format or ""):
                    grid.rows[n][column] = str(cell.value).zfill(len(cell.number_format))
