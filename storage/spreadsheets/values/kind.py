"""A kind of cell: how it is read, and how its value is written."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from core.model.clock import clock_text
from storage.errors import Question
from storage.spreadsheets.cells.grid import Cell

NOTHING = ("-", "\u2013", "\u2014", "n/a", "na", "null", "none", "#n/a", "nan")  # ways to leave a cell empty
_INVISIBLE = re.compile("[\u200b\ufeff]")
# A spreadsheet runs a CSV cell that starts like a formula, unless an apostrophe stands before it.
_AFTER_A_BREAK = re.compile(r"([;\t\n\r])('*[ \"]*[=+@-])")
_GUARDED_BREAK = re.compile(r"([;\t\n\r])'('*[ \"]*[=+@-])")
_GUARDED = re.compile(r"'*[=+\-@]")


@dataclass(frozen=True, slots=True)
class Conventions:
    """How the file at hand writes things. An empty one is not known."""

    date_order: str = ""  # "dmy" or "mdy"
    decimal: str = ""  # "." or ","
    is_1904: bool = False
    unit: int = 0  # the seconds in a bare number, where the heading names a unit
    today: date | None = None  # for what is typed. A file does not say on which day its "today" was
    shown_from: date | None = None  # the first of the days shown. If that is to come, "Tue" is among them
    is_typed: bool = False  # in the window, where 3 is the afternoon and the reading is shown
    looks_back: bool = False  # a date without a year is the last such day, and not the next


class BadValueError(ValueError):
    def __init__(self, message: str, question: Question | None = None) -> None:
        super().__init__(message)
        self.question = question


@dataclass(frozen=True)
class Kind:
    parse: Callable[[Cell, Conventions], Any]  # of a cell that is not empty
    to_cell: Callable[[Any], Cell]
    evidence: str = ""  # "date" or "number": the convention that such cells may reveal
    choices: tuple[str, ...] = ()
    refers_to: str = ""  # the collection whose names it holds

    def text(self, value: Any) -> str:
        return "" if value is None else cell_text(self.to_cell(value))


def cell_text(cell: Cell) -> str:
    """Any cell as trimmed text: the number 7.0 is "7"."""
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell)).replace("\xa0", " ")
        return cell.strip().replace("\r\n", "\n")
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return str(int(cell)) if float(cell).is_integer() else repr(cell)
    if isinstance(cell, datetime):
        return f"{cell.date()} {cell_text(cell.time())}"
    if isinstance(cell, time):
        return clock_text(cell.hour * 3600 + cell.minute * 60 + cell.second)
    if isinstance(cell, timedelta):
        return clock_text(round(cell.total_seconds()))
    return cell.isoformat() if isinstance(cell, date) else str(cell)


def guarded(text: str) -> str:
    return f"'{text}" if _GUARDED.match(text) else text


def guarded_in_csv(text: str) -> str:
    """Also after a semicolon, a tab or a line's end, where some Excels begin a new cell."""
    return _AFTER_A_BREAK.sub(r"\1'\2", guarded(text))


def unguarded(text: str) -> str:
    text = text[1:] if text.startswith("'") and _GUARDED.match(text) else text
    return _GUARDED_BREAK.sub(r"\1\2", text) if "'" in text else text


def quoted(cell: Cell) -> str:
    text = cell_text(cell)
    return f'"{text[:57]}…"' if len(text) > 60 else f'"{text}"'
