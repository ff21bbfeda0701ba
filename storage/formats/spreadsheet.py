"""Tables as an Excel workbook or as CSV. Text stays text in both."""

import csv
import re
from collections.abc import Iterable
from datetime import date, datetime, time
from itertools import pairwise
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break

from storage.files import written_whole
from storage.formats.table import Money, Table
from storage.spreadsheets.values.kind import cell_text, guarded, guarded_in_csv

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_FORMATS = {datetime: "yyyy-mm-dd hh:mm", date: "yyyy-mm-dd", time: "hh:mm", Money: "#,##0.00"}
_LONGEST_CELL = 32_767
_LONGEST_CAPTION = 120  # Excel allows a page header 255 characters, with its codes
_WIDEST, _ROWS_MEASURED, _ROWS_WITH_CHOICES = 48, 300, 5000


def write_workbook(path: Path, tables: Iterable[Table]) -> None:
    with written_whole(path) as draft:
        book = Workbook(write_only=True)
        _add_styles(book)
        for table in tables:
            _add_sheet(book, table)
        book.save(draft)


def write_csv(path: Path, table: Table) -> None:
    def text(cell: Any) -> str:
        return "" if cell is None else guarded_in_csv(cell) if isinstance(cell, str) else cell_text(cell)

    with written_whole(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([text(cell) for cell in row] for row in (table.headings, *table.rows))


def _add_styles(book: Workbook) -> None:
    top, line = Alignment(vertical="top", horizontal="left", wrap_text=True), Side("thin", color="BBBBBB")
    white, fill = Font(name="Calibri", bold=True, color="FFFFFF"), PatternFill("solid", fgColor="1F4E79")
    book.add_named_style(NamedStyle("Column heading", white, fill, alignment=top))
    book.add_named_style(
        NamedStyle("Lines", Font(name="Calibri"), border=Border(line, line, line, line), alignment=top)
    )


def _add_sheet(book: Workbook, table: Table) -> None:
    sheet = book.create_sheet(table.title)
    sample = [table.headings, *table.rows[:_ROWS_MEASURED]]
    for n in range(len(table.headings)):
        lines = (line for row in sample if row[n] is not None for line in cell_text(row[n]).splitlines())
        column = sheet.column_dimensions[get_column_letter(n + 1)]
        column.width = min(_WIDEST, max(map(len, lines), default=0) + 4)
        if n in table.text_columns:
            column.number_format = "@"
    for n, choices in table.choices.items():
        cells = f"{get_column_letter(n + 1)}2:{get_column_letter(n + 1)}{len(table.rows) + _ROWS_WITH_CHOICES}"
        sheet.data_validations.append(DataValidation("list", f'"{",".join(choices)}"', sqref=cells, allow_blank=True))
    sheet.freeze_panes, sheet.print_title_rows = "B2", "1:1"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.print_options.gridLines = True, True
    sheet.oddHeader.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
    if table.caption:  # an ampersand begins a code there
        sheet.oddHeader.right.text = _NOT_IN_XML.sub(" ", table.caption)[:_LONGEST_CAPTION].replace("&", "&&")
    if table.rows and not table.has_total:
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.headings))}{len(table.rows) + 1}"
    sheet.append([_heading(sheet, table, n) for n in range(len(table.headings))])
    for n, (above, row) in enumerate(pairwise(table.rows if table.page_by else ()), 2):
        if above[: table.page_by] != row[: table.page_by]:
            sheet.row_breaks.append(Break(id=n))
    has_lines = any(isinstance(cell, str) and "\n" in cell for row in sample for cell in row)
    for n, row in enumerate(table.rows, 1):
        sheet.append([_cell(sheet, value, has_lines, table.has_total and n == len(table.rows)) for value in row])


def _heading(sheet: Any, table: Table, n: int) -> Any:
    cell = _cell(sheet, table.headings[n], True, False)
    cell.style = "Column heading"
    if isinstance(table.headings[n], date):
        cell.number_format = "dddd d mmmm"
    if table.notes and table.notes[n]:
        cell.comment = Comment(table.notes[n], "Fieldweek", height=110, width=320)
    return cell


def _cell(sheet: Any, value: Any, has_lines: bool, is_bold: bool) -> Any:
    if isinstance(value, str) and len(value) > _LONGEST_CELL:
        value = f"{value[: _LONGEST_CELL - 80]} [Cut here: an Excel cell cannot hold all {len(value):,} characters.]"
    if isinstance(value, str):
        value = _NOT_IN_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", guarded(value) if value[:1] == "'" else value)
    is_plain = type(value) not in _FORMATS and not (isinstance(value, str) and value[:1] in ("=", "#"))
    if is_plain and not (has_lines or is_bold):
        return None if value == "" else value
    cell: Any = WriteOnlyCell(sheet, None if value == "" else float(value) if isinstance(value, Money) else value)
    if has_lines:
        cell.style = "Lines"
    if is_bold:
        cell.font = Font(name="Calibri", bold=True)
    if isinstance(value, str) and value:
        cell.data_type = "s"
    elif type(value) in _FORMATS:
        cell.number_format = _FORMATS[type(value)]
    return cell
