"""A cell that says when: a date, a time, both, or a span such as 9-11am."""

import re
from datetime import date, datetime, time
from typing import Any, NamedTuple

from core.model.clock import HOUR, MINUTE
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.afternoons import NOON
from storage.spreadsheets.values.dates import ZONE, date_and_rest, parse_moment
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted
from storage.spreadsheets.values.times import CLOCK, parse_clock

_UNTIL = r"\s*(?:[-\u2013\u2014~]|\bto\b|\buntil\b|\btill\b|\band\b)\s*"
_HALF_OF_DAY = re.compile(r"\d\s*[ap]\.?\s?m?\.?$")
_PARTS_OF_DAY: dict[str, tuple[int | None, int | None]] = {
    **dict.fromkeys(("am", "a.m.", "morning"), (None, NOON)),
    **dict.fromkeys(("pm", "p.m.", "afternoon"), (NOON, None)),
    "evening": (17 * HOUR, None),
    **dict.fromkeys(("any", "anytime", "any time", "all day", "all-day", "flexible"), (None, None)),
}


class When(NamedTuple):
    day: date | None = None
    time: int | None = None
    until: int | None = None  # the end of a span
    last_day: date | None = None  # likewise
    is_window: bool = False  # it says so itself, as in "before 11" or "morning"
    utc_offset: int | None = None  # seconds
    may_be_afternoon: bool = False  # as 2:30 may, but not 02:30 or 2:30 am
    says_morning: bool = False  # with am


def may_be_afternoon(cell: Cell) -> bool:
    return bool(re.fullmatch(r"([1-9]|1[01])([:.]\d\d){0,2}", cell_text(cell))) and not isinstance(cell, time)


def parse_span(text: str) -> tuple[int, int]:
    """'9-11am', '11-1pm', '9:00-5:00'. An end before the start is on the next day, as in 22:00-06:00."""
    ends = re.split(_UNTIL, text.removeprefix("between ").removeprefix("from ").strip())
    if len(ends) != 2:
        raise BadValueError(f"{quoted(text)} is not a span of time, such as 09:00-11:00.")
    first, last = map(parse_clock, ends)
    if may_be_afternoon(ends[0]) and _HALF_OF_DAY.search(ends[1]) and first + NOON < last:
        first += NOON
    is_loose = may_be_afternoon(ends[1]) and (last < 10 * HOUR or ends[1].isdigit())  # 10:00 has no zero to leave out
    if is_loose and last <= first < last + NOON:
        last += NOON
    return first, last


def _times(text: str, day: date | None) -> When:
    """What follows a date, or stands alone."""
    if text in _PARTS_OF_DAY:
        return When(day, *_PARTS_OF_DAY[text], is_window=True)
    if bound := re.fullmatch(r"(before|by|until|after|not before)\s+(.+)", text):
        at = parse_clock(bound[2])
        at += NOON if may_be_afternoon(bound[2]) and at < 6 * HOUR else 0
        return (
            When(day, at, is_window=True)
            if bound[1] in ("after", "not before")
            else When(day, until=at, is_window=True)
        )
    zone, offset = ZONE.search(text), None
    # 09:00:00-05:00 has an offset, and 09:00-11:00 is a span.
    if zone and (zone[1] != "-" or re.search(r":\d\d:\d\d(\.\d+)?\s?-|(utc|gmt)-| -\d{4}$", text)):
        text = text[: zone.start()]
        seconds = int(zone[2] or 0) * HOUR + int(zone[3] or 0) * MINUTE
        offset = None if zone[4] else -seconds if zone[1] == "-" else seconds
    if re.search(rf"\w{_UNTIL}\w", text):
        first, last = parse_span(text)
        is_loose = may_be_afternoon(re.split(_UNTIL, text)[0]) and first < last < NOON and "a" not in text
        return When(day, first, last, utc_offset=offset, may_be_afternoon=is_loose)
    return When(
        day, parse_clock(text), utc_offset=offset, may_be_afternoon=may_be_afternoon(text), says_morning="a" in text
    )


def _dated(cell: Cell, conventions: Conventions) -> When:
    text = cell_text(cell).lower().replace("\u202f", " ")
    found = date_and_rest(text, conventions) if isinstance(cell, str) else None
    if found is None:
        moment = parse_moment(cell, conventions)
        return When(moment.date(), (moment - datetime.combine(moment, time())).seconds or None)
    day, rest = found
    if not rest:
        return When(day)
    # The end of a span may have a date of its own.
    for joint in re.finditer(r"(?:^|\s)(?:[-\u2013]|to\b|until\b)\s*|^", rest):
        if later := date_and_rest(rest[joint.end() :], conventions):
            first, last = (_times(part, None).time if part else None for part in (rest[: joint.start()], later[1]))
            return When(day, first, last, later[0])
    when = _times(re.sub(r"^(\d\d:\d\d)(-\d\d:\d\d)$", r"\1:00\2", rest) if re.search(r"\dt\d", text) else rest, day)
    return When(day) if when.time == 0 and when.until is None else when  # exports write a bare date as its midnight


def _parse(cell: Cell, conventions: Conventions, *, needs_date: bool) -> When:
    try:
        if not needs_date:
            try:
                if not isinstance(cell, str):
                    return When(time=parse_clock(cell), may_be_afternoon=may_be_afternoon(cell))
                return _times(cell_text(cell).lower().replace("\u202f", " "), None)
            except BadValueError:
                pass
        return _dated(cell, conventions)
    except BadValueError as error:
        if error.question or "is not a date between" in str(error):
            raise
        wanted = "a date, such as 2027-01-31" if needs_date else "a time of day, such as 08:30 or 2pm"
        raise BadValueError(f"{quoted(cell)} is not {wanted}.") from None


DAY_AND_TIME = Kind(lambda cell, conventions: _parse(cell, conventions, needs_date=True), str, "date")
TIME_AND_DAY = Kind(lambda cell, conventions: _parse(cell, conventions, needs_date=False), str, "date")


def _parse_actual(cell: Cell, conventions: Conventions) -> When:
    return _parse(cell, conventions, needs_date=False)


def split_actual_times(values: dict[str, Any]) -> None:
    """An actual start or end may bring its date. Without a start, the end's is also taken as the visit's."""
    start, end = (values.get(field) for field in ("actual_start", "actual_end"))
    days = {"actual_date": start.day if start else end and end.day, "actual_end_date": end and end.day}
    values |= {field: when.time for field, when in (("actual_start", start), ("actual_end", end)) if when}
    values |= {field: day for field, day in days.items() if day}


def _actual_cell(value: When | int) -> Cell:
    seconds = value.time if isinstance(value, When) else value
    return "" if seconds is None else CLOCK.to_cell(seconds)


ACTUAL_TIME = Kind(_parse_actual, _actual_cell, "date")
