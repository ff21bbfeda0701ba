"""Excel and OpenDocument workbooks."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from storage.errors import FileError, Remark, Where
from storage.spreadsheets.cells.grid import MOST_BYTES, Broken, Cell, Grid, size_complaint

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>(?!</)')
# What calamine reads as empty or as a bare number: an error, a formula without its result, 00042.
_NEEDS_A_CLOSER_LOOK = re.compile(rb't="e"|</(?:\w+:)?f>(?!\s*<(?:\w+:)?v>[^<])|formatCode="00+"')
_ODS_ROW = re.compile(rb"<table:table-row\b([^>]*?)(?:/>|>(.*?)</table:table-row>)|<table:table\b[ >]", re.S)
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b([^>]*)>")


def read_workbook(name: str, data: bytes) -> list[Grid]:
    try:
        is_1904, needs_a_closer_look = _inspect(name, data) if data.startswith(b"PK") else (False, False)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = [
            Grid(
                name,
                about.name,
                _rows(name, book.get_sheet_by_name(about.name)),
                "",
                is_1904,
                about.visible != SheetVisibleEnum.Visible,
            )
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
        if needs_a_closer_look:
            _look_closer(data, grids)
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


def _rows(name: str, sheet: Any) -> list[list[Cell]]:
    last_row, last_column = sheet.end or (0, 0)
    if complaint := size_complaint(last_row + 1, last_column + 1):
        raise FileError([Remark(Where(name, sheet.name), complaint)])
    rows: list[list[Cell]] = sheet.to_python(skip_empty_area=False) if sheet.end else []
    # A cell merged downward stands for each of its rows.
    for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
        for row in rows[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = rows[top][left]
    return rows


def _inspect(name: str, data: bytes) -> tuple[bool, bool]:
    """Refuse what would not fit in memory, before calamine lays it out."""
    is_1904 = needs_a_closer_look = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > MOST_BYTES:
            raise FileError.about(
                name, f"It unpacks to {size // 10**6:,} MB, and Fieldweek reads at most {MOST_BYTES // 10**6} MB."
            )
        for part in archive.infolist():
            if not part.filename.endswith(".xml"):
                continue
            with archive.open(part) as file:
                xml = file.read(part.file_size)
            is_ods = part.filename == "content.xml"
            for rows, columns in _ods_extents(xml) if is_ods else _xlsx_extents(xml):
                if complaint := size_complaint(rows, columns):
                    raise FileError.about(name, f"{complaint} Look for a stray cell far below or to the right.")
            is_1904 |= bool(re.search(rb'date1904="(1|true)"', xml[:5000]))
            needs_a_closer_look |= not is_ods and bool(_NEEDS_A_CLOSER_LOOK.search(xml))
    return is_1904, needs_a_closer_look


def _xlsx_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    rows, letters = 0, set()
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    last = max(letters, key=lambda column: (len(column), column), default=b"")
    yield rows, sum((letter - 64) * 26**n for n, letter in enumerate(reversed(last)))


def _ods_extents(xml: bytes) -> Iterator[tuple[int, int]]:
    def repeats(attributes: bytes) -> int:
        found = re.search(rb'-repeated="(\d+)"', attributes)
        return int(found[1]) if found else 1

    rows = widest = 0
    for row in _ODS_ROW.finditer(xml):
        rows = 0 if row[1] is None else rows + repeats(row[1])
        column = 0
        for cell in _ODS_CELL.finditer(row[2] or b""):
            column += repeats(cell[1])
            if b"value-type" in cell[1]:
                widest = max(widest, column)
                yield rows, widest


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
                    grid.rows[n][column] = Broken(
                        "The formula has no saved result. Open the file in Excel and save it."
                    )
                elif isinstance(cell.value, int) and re.fullmatch("00+", cell.number_format or ""):
                    grid.rows[n][column] = str(cell.value).zfill(len(cell.number_format))
