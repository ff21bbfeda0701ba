"""Works on, with or without hours and alternating weeks, and one day's hours as a rota's cell has them."""

import re
from dataclasses import replace

from core.model.clock import Span
from core.model.wanted.rota import UsualShift, hours_text
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.dates import parse_date
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.lists import DAYS_OF_WEEK, OPENINGS

Pattern = tuple[int | UsualShift, ...]
DAYS_OFF = {"off", "day off", "x", "-", "rest", "holiday", "leave", "annual leave", "al", "vacation", "pto", "sick"}
_WEEK = re.compile(r"[\s;|]*week\s*(\d+)\s*(?:\(from ([^)]+)\))?\s*:\s*", re.I)
_MOST_WEEKS = 12


def parse_day(cell: Cell, conventions: Conventions) -> list[Span]:
    """Such as 8-4, or 07:00-11:00, 16:00-20:00. It is empty for a day off."""
    text = cell_text(cell).strip().lower()
    if text in DAYS_OFF:
        return []
    try:
        if not re.fullmatch(r"\d.*", text, re.S):
            raise BadValueError(text)
        return [(o.opens, o.closes) for o in OPENINGS.parse("mon " + re.sub(r"[;/\n]+", ",", text), conventions)]
    except BadValueError as error:
        raise BadValueError(
            f"{quoted(cell)} is not a day's hours, such as 8-4, 07:00-11:00, 16:00-20:00 or off."
        ) from error


def in_pattern_order(shifts: list[UsualShift]) -> Pattern:
    return tuple(sorted(set(shifts), key=lambda shift: (shift.week, shift.weekday, shift.hours or (0, 0))))


def _one_week(text: str, conventions: Conventions) -> list[UsualShift]:
    shifts = []
    for entry in filter(str.strip, re.split(r";|(?<=[\dm]),?\s+(?=mon|tue|wed|thu|fri|sat|sun)", text.lower())):
        if re.search(r"\d", entry):
            shifts += [UsualShift(o.weekday, (o.opens, o.closes)) for o in OPENINGS.parse(entry, conventions)]
        elif not re.search(r"\boff\s*$", entry):
            shifts += [UsualShift(day) for day in DAYS_OF_WEEK.parse(entry.strip(), conventions)]
    return shifts


def _parse(cell: Cell, conventions: Conventions) -> Pattern:
    text = cell_text(cell)
    if not re.search(r"\d", text):
        return tuple(DAYS_OF_WEEK.parse(cell, conventions))
    if not re.search(r"[^\W\d_]{2}", text):
        raise BadValueError(f"{quoted(cell)} names no day. Write days as in Mon-Thu 08:00-17:00; Fri 08:00-12:00.")
    before, *parts = _WEEK.split(text)
    if not parts:
        return in_pattern_order(_one_week(text, conventions))
    numbers = list(map(int, parts[::3]))
    if before.strip() or sorted(numbers) != list(range(1, len(numbers) + 1)) or len(numbers) > _MOST_WEEKS:
        raise BadValueError(f"{quoted(cell)} must name each week once, from Week 1 on and up to Week {_MOST_WEEKS}.")
    since = next((parse_date(day, conventions) for day in parts[1::3] if day), None)
    if since is None:
        raise BadValueError("Say when the first week is, as in Week 1 (from 2027-01-04): Mon-Fri; Week 2: Wed-Sun.")
    weeks = zip(numbers, parts[2::3], strict=True)
    return in_pattern_order(
        [
            replace(s, week=n - 1, weeks=len(numbers), since=since)
            for n, week in weeks
            for s in _one_week(week, conventions)
        ]
    )


def _week_text(shifts: list[UsualShift]) -> str:
    days_with: dict[str, list[int]] = {}
    for day in sorted({shift.weekday for shift in shifts}):
        days_with.setdefault(hours_text([s.hours for s in shifts if s.weekday == day and s.hours]), []).append(day)
    return "; ".join(f"{DAYS_OF_WEEK.text(tuple(days))} {hours}".strip() for hours, days in days_with.items()) or "none"


def _text(pattern: Pattern) -> str:
    shifts = [entry for entry in pattern if isinstance(entry, UsualShift)]
    if not shifts:
        return DAYS_OF_WEEK.text(pattern)
    if shifts[0].weeks == 1:
        return _week_text(shifts)
    return "; ".join(
        f"Week {n + 1}{'' if n else f' (from {shifts[0].since})'}: {_week_text([s for s in shifts if s.week == n])}"
        for n in range(shifts[0].weeks)
    )


WORKS_ON = Kind(_parse, _text)
