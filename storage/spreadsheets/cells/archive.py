"""A look inside a zipped workbook before it is laid out in memory: its real size, and what calamine does not tell."""

import html
import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import IO
from xml.etree import ElementTree

from storage.errors import FileError
from storage.spreadsheets.cells.grid import MOST_BYTES, size_complaint

_MOST_BYTES_WITH_FORMATS = 2_000_000_000  # a sheet that is formatted to its last row is nearly all empty cells
_SLIMMED_FROM, _CHUNK = 2_000_000, 4_000_000  # bytes
_CORNER = 200  # the rows and columns that are kept of a sheet that is too large, to tell what it holds
_EMPTY_CELL = re.compile(rb"<(?:\w+:)?c [^>]*/>|<(?:\w+:)?c [^>]*></(?:\w+:)?c>")
_EMPTY_ROW = re.compile(rb"<(?:\w+:)?row [^>]*/>|<(?:\w+:)?row [^>]*></(?:\w+:)?row>")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\b[^>]*?\br="([A-Z]{1,3})(\d+)"[^>]*(?<!/)>(?!</)')
_WHOLE_CELL = re.compile(_FILLED_CELL.pattern + rb".*?</(?:\w+:)?c>", re.S)
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row\b(?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d+)"')
# What calamine reads as empty or as a bare number: an error, a formula without its result, 00042.
_NEEDS_A_CLOSER_LOOK = re.compile(rb't="e"|</(?:\w+:)?f>(?!\s*<(?:\w+:)?v>[^<])|formatCode="00+"')
_ODS_TABLE = re.compile(rb'<table:table\s[^>]*?table:name="([^"]*)"[^>]*(?<!/)>.*?</table:table>', re.S)
_ODS_ROW = re.compile(rb"<table:table-row(?=[\s/>])([^>]*?)(?:/>|>(.*?)</table:table-row>)", re.S)
_ODS_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b([^>]*)>")


@dataclass
class Archive:
    data: bytes  # without what would not fit in memory
    is_1904: bool = False
    needs_a_closer_look: bool = False
    hidden_rows: dict[str, frozenset[int]] = field(default_factory=dict)  # by sheet
    too_large: dict[str, str] = field(default_factory=dict)  # by sheet


def inspected(name: str, data: bytes) -> Archive:
    archive, parts, is_changed = Archive(data), dict[str, bytes](), False
    with zipfile.ZipFile(io.BytesIO(data)) as zipped:
        size, room = sum(part.file_size for part in zipped.infolist()), MOST_BYTES
        for part in zipped.infolist():
            if size <= _MOST_BYTES_WITH_FORMATS:
                with zipped.open(part) as file:
                    is_slimmed = "worksheets/" in part.filename and part.file_size > _SLIMMED_FROM
                    parts[part.filename] = _without_empty_cells(file, room) if is_slimmed else file.read(room + 1)
                room -= len(parts[part.filename])
                is_changed |= 2 * len(parts[part.filename]) < part.file_size
            if room < 0 or size > _MOST_BYTES_WITH_FORMATS:
                most = MOST_BYTES // 10**6
                raise FileError.about(
                    name, f"It unpacks to {size // 10**6:,} MB, and Fieldweek reads at most {most} MB."
                )
    sheets = _sheet_names(parts)
    for path, xml in parts.items():
        if path == "content.xml":
            parts[path] = _ODS_TABLE.sub(lambda table: _ods_sheet(archive, table), xml)
        elif path.endswith(".xml"):
            archive.is_1904 |= bool(re.search(rb'date1904="(1|true)"', xml[:5000]))
            archive.needs_a_closer_look |= bool(_NEEDS_A_CLOSER_LOOK.search(xml))
            parts[path] = _xlsx_sheet(archive, sheets.get(path.rpartition("/")[2], ""), xml)
    if is_changed or archive.too_large:
        with zipfile.ZipFile(packed := io.BytesIO(), "w") as zipped:
            for path, content in parts.items():
                zipped.writestr(path, content)
        archive.data = packed.getvalue()
    return archive


def _without_empty_cells(file: IO[bytes], room: int) -> bytes:
    """Stops once more than `room` bytes are left over. Only cells that carry their own address can go."""
    kept, rest, chunk = bytearray(), b"", file.read(_CHUNK)
    has_addresses = bool(_FILLED_CELL.search(chunk))
    while chunk and len(kept) + len(rest) <= room:
        rows, end, rest = (rest + chunk).rpartition(b"row>") if b"row>" in chunk else (rest + chunk).rpartition(b">")
        kept += _EMPTY_ROW.sub(b"", _EMPTY_CELL.sub(b"", rows + end)) if has_addresses else rows + end
        chunk = file.read(_CHUNK)
    return bytes(kept) + rest


def _sheet_names(parts: dict[str, bytes]) -> dict[str, str]:
    """By the last part of their files' names."""
    book, links = (
        next((xml for path, xml in parts.items() if path.endswith(end)), b"<none/>")
        for end in ("workbook.xml", "workbook.xml.rels")
    )
    files = {link.get("Id"): link.get("Target", "").rpartition("/")[2] for link in ElementTree.fromstring(links)}
    return {
        files.get(link, ""): sheet.get("name", "")
        for sheet in ElementTree.fromstring(book).iterfind(".//{*}sheet")
        for attribute, link in sheet.items()
        if attribute.endswith("}id")
    }


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**n for n, letter in enumerate(reversed(letters)))


def _xlsx_sheet(archive: Archive, sheet: str, xml: bytes) -> bytes:
    if b'hidden="' in xml:
        archive.hidden_rows[sheet] = frozenset(int(row) - 1 for row in _HIDDEN_ROW.findall(xml))
    lowest = {cell[1]: cell[2] for cell in _FILLED_CELL.finditer(xml)}  # by column
    if not lowest:
        return xml
    right, low = max(lowest, key=_column_number), max(lowest, key=lambda column: int(lowest[column]))
    if not (complaint := size_complaint(int(lowest[low]), _column_number(right))):
        return xml
    cells = " and ".join(dict.fromkeys((column + lowest[column]).decode() for column in (low, right)))
    archive.too_large[sheet] = f"{complaint} Look for a stray cell: the farthest are at {cells}."
    return _WHOLE_CELL.sub(lambda cell: b"" if max(_column_number(cell[1]), int(cell[2])) > _CORNER else cell[0], xml)


def _ods_sheet(archive: Archive, table: re.Match[bytes]) -> bytes:
    sheet, hidden, rows, widest = html.unescape(table[1].decode()), set[int](), 0, 0

    def repeats(attributes: bytes) -> int:
        found = re.search(rb'-repeated="(\d+)"', attributes)
        return int(found[1]) if found else 1

    def kept(row: re.Match[bytes]) -> bytes:
        nonlocal rows, widest
        first, rows, column, last_filled = rows, rows + repeats(row[1]), 0, 0
        for cell in _ODS_CELL.finditer(row[2] or b""):
            column += repeats(cell[1])
            last_filled = column if b"value-type" in cell[1] else last_filled
        widest = max(widest, last_filled)
        if last_filled and (complaint := size_complaint(rows, widest)):
            archive.too_large.setdefault(sheet, f"{complaint} Look for a stray cell in row {rows:,}.")
        elif last_filled and re.search(rb'visibility="(filter|collapse)"', row[1]):
            hidden.update(range(first, rows))
        return b"" if sheet in archive.too_large else row[0]

    xml = _ODS_ROW.sub(kept, table[0])
    archive.hidden_rows[sheet] = frozenset(hidden)
    return xml
