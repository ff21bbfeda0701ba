"""Times of day and lengths of time."""

import re
from datetime import date, datetime, time, timedelta

from core.model.clock import DAY, HOUR, MINUTE
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.numbers import parse_number

_CLOCK = re.compile(r"(\d{1,2})(?:\s*[:.h]\s*(\d\d)(?::(\d\d(?:\.\d+)?))?)?\s*(?:([ap])\.?\s?m?\.?|h|hrs|uhr)?")
_HOURS_AND_MINUTES = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*(?:h|hrs?)?")
_WITH_UNIT = re.compile(r"(\d[\d.,]*|[.,]\d+)\s*([a-z]*)\.?[\s,]*(?:and\s+)?")
_WORDS = {"noon": 12 * HOUR, "midday": 12 * HOUR, "midnight": DAY}
_LONGEST = 400 * DAY
UNITS = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures"), HOUR),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), MINUTE),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
}


def _native_seconds(cell: Cell) -> int | None:
    """A cell that the spreadsheet itself holds as a time. From 24:00 on, that is a day in 1900."""
    if isinstance(cell, timedelta):
        return round(cell.total_seconds())
    if isinstance(cell, time):
        return round(cell.hour * HOUR + cell.minute * MINUTE + cell.second + cell.microsecond / 1e6)
    if isinstance(cell, date) and cell.year <= 1904:
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        zero = datetime(1904, 1, 1) if cell.year == 1904 else datetime(1899, 12, 31)
        return round((moment - zero).total_seconds()) % (DAY if moment < zero else _LONGEST)
    return None


def parse_clock(cell: Cell, _conventions: Conventions | None = None) -> int:
    seconds = _native_seconds(cell)
    if seconds is None:
        seconds = _clock_from_text(cell_text(cell).lower().replace("\u202f", " ").lstrip("'"))
    if seconds is None or not 0 <= seconds <= DAY:
        raise BadValueError(f"{quoted(cell)} is not a time of day, such as 08:30 or 2pm.")
    return seconds


def _clock_from_text(text: str) -> int | None:
    if re.fullmatch(r"0[.,]\d+", text):  # a spreadsheet's fraction of a day
        return round(float(text.replace(",", ".")) * DAY)
    if re.fullmatch(r"\d{1,2}[.,](5|75)", text):
        return round(float(text.replace(",", ".")) * HOUR)
    if re.fullmatch(r"\d{3,4}", text):
        text = f"{text[:-2]}:{text[-2:]}"
    match = _CLOCK.fullmatch(text)
    if not match:
        return _WORDS.get(text)
    hours, minutes, seconds = int(match[1]), int(match[2] or 0), float(match[3] or 0)
    if minutes > 59 or seconds >= 60 or (match[4] and not 1 <= hours <= 12):
        return None
    if match[4]:
        hours = hours % 12 + 12 * (match[4] == "p")
    return round(hours * HOUR + minutes * MINUTE + seconds)


def parse_length(cell: Cell, conventions: Conventions, unit: int) -> int:
    """`unit` is the seconds in a bare number."""
    seconds: float | None = _native_seconds(cell)
    text = cell_text(cell).lower().lstrip("'")
    if seconds is None and (match := _HOURS_AND_MINUTES.fullmatch(text)):
        seconds = int(match[1]) * HOUR + int(match[2]) * MINUTE + float(match[3] or 0)
    if seconds is None and re.search(r"[a-df-z]", text):
        text = re.sub(r"^pt(?=\d)", "", text)  # ISO 8601
        seconds = _sum_of_units(text, conventions)
        if seconds is None:
            raise BadValueError(f"{quoted(cell)} is not a length of time, such as 90 min, 1:30 or 1.5 h.")
    if seconds is None:
        seconds = parse_number(cell, conventions) * (conventions.unit or unit)
    if not 0 <= seconds <= _LONGEST:
        raise BadValueError(f"{quoted(cell)} is {'less than 0' if seconds < 0 else 'longer than 400 days'}.")
    return round(seconds)


def _sum_of_units(text: str, conventions: Conventions) -> float | None:
    """'1 h 30 min', and '1h30'."""
    parts = _WITH_UNIT.findall(text)
    if _WITH_UNIT.sub("", text) or any(unit not in UNITS for _, unit in parts[:-1]):
        return None
    if parts[-1][1] not in UNITS and (parts[-1][1] or len(parts) != 2):
        return None
    return sum(parse_number(amount, conventions) * UNITS.get(unit, MINUTE) for amount, unit in parts)


def _length(unit: int) -> Kind:
    return Kind(
        lambda cell, conventions: parse_length(cell, conventions, unit),
        lambda seconds: round(seconds / unit, 5),
        "number",
    )


def _clock_cell(seconds: int) -> Cell:
    return "24:00" if seconds == DAY else time(seconds // HOUR, seconds // MINUTE % 60, seconds % MINUTE)


CLOCK = Kind(parse_clock, _clock_cell)
MINUTES = _length(MINUTE)
HOURS = _length(HOUR)
