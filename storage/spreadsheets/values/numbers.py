"""Numbers, with either decimal mark and any grouping."""

import math
import re

from storage.errors import DECIMAL
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted

_LARGEST = 1e9
_UNITS = re.compile(r"^(?:[$€£¥₹]|[A-Z]{3}\b)\s*|\s*(?:[$€£¥₹]|[A-Z]{3}|kg|km/h|mph)$")
_GROUPING = re.compile(r"(?<=\d)[ '\u202f\u2009\u2019](?=\d{3}(?!\d))")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,500: one and a half, or fifteen hundred
_WITH_POINT = re.compile(r"[+-]?(?:\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3})(?:\.\d*)?(?:[eE][+-]?\d+)?")
_SWAP_MARKS = str.maketrans(".,", ",.")
_DEGREES = re.compile(
    r"([NSEW]?)\s*([+-]?[\d.]+(?:E[+-]?\d{1,2})?)\s*°?\s*(?:([\d.]+)\s*['\u2032]\s*)?(?:([\d.]+)\s*[\"\u2033]\s*)?([NSEW]?)"
)


def _bare(cell: Cell) -> str:
    text = cell_text(cell).replace("\u2212", "-").lstrip("'")
    return _GROUPING.sub("", _UNITS.sub("", text))


def decimal_mark(text: str) -> str:
    """The mark that this cell proves the file to use, if any."""
    text = _bare(text)
    if _EITHER.fullmatch(text):
        return ""
    with_point, with_comma = (bool(_WITH_POINT.fullmatch(t)) for t in (text, text.translate(_SWAP_MARKS)))
    return "" if with_point == with_comma else "." if with_point else ","


def parse_number(cell: Cell, conventions: Conventions) -> float:
    if (isinstance(cell, int | float) and not isinstance(cell, bool)) or (isinstance(cell, str) and cell.isdecimal()):
        value = float(cell)
    else:
        text = _bare(cell)
        if _EITHER.fullmatch(text) and not conventions.decimal:
            meanings = float(text.replace(",", ".")), re.sub("[.,]", "", text)
            raise BadValueError(f"{quoted(cell)} could be {meanings[0]:g} or {meanings[1]}.", DECIMAL)
        if (decimal_mark(text) or conventions.decimal) == ",":
            text = text.translate(_SWAP_MARKS)
        try:
            value = float(text.replace(",", "")) if _WITH_POINT.fullmatch(text) else math.nan
        except ValueError:
            value = math.nan
    if math.isnan(value):
        raise BadValueError(f"{quoted(cell)} is not a number.")
    if abs(value) > _LARGEST:
        raise BadValueError(f"{quoted(cell)} is too large.")
    return value


def number(least: float = 0.0, most: float = _LARGEST, *, is_whole: bool = False) -> Kind:
    def parse(cell: Cell, conventions: Conventions) -> float:
        value = parse_number(cell, conventions)
        if is_whole and not value.is_integer():
            raise BadValueError(f"{quoted(cell)} is not a whole number.")
        if not least <= value <= most:
            bound = f"less than {least:g}" if value < least else f"more than {most:g}"
            raise BadValueError(f"{quoted(cell)} is {bound}.")
        return int(value) if is_whole else value

    return Kind(parse, lambda value: value, "number")


def degrees(most: int) -> Kind:
    def parse(cell: Cell, _conventions: Conventions) -> float:
        match = _DEGREES.fullmatch(cell_text(cell).replace("\u2212", "-").replace(",", ".").lstrip("'").upper())
        try:
            whole, minutes, seconds = (float(part or 0) for part in (match.group(2, 3, 4) if match else "x"))
        except ValueError:
            raise BadValueError(f"{quoted(cell)} is not a number of degrees.") from None
        value = round(math.copysign(abs(whole) + minutes / 60 + seconds / 3600, whole), 9)  # which Excel keeps exactly
        if not abs(value) <= most:
            hint = " Are Latitude and Longitude swapped?" if abs(value) <= 180 else ""
            raise BadValueError(f"{quoted(cell)} is not between -{most} and {most}.{hint}")
        return -abs(value) if match and (match[1] or match[5]) in ("S", "W") else value

    return Kind(parse, lambda value: value, "number")


AMOUNT = number()
POSITIVE = number(0.01)
COUNT = number(is_whole=True)
