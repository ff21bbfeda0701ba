"""Which half of the day someone means who types 3 or 2:30.

A time such as 03:00, 3am or 15 says so itself, and so does every time as Fieldweek writes it.
"""

import re

from core.model.clock import DAY, HOUR
from storage.spreadsheets.values.times import parse_clock

NOON = DAY // 2
DAWN = 6 * HOUR  # a bare hour before this is one of the afternoon
_EARLIEST_SHIFT = 4 * HOUR
_LOOSE = re.compile(r"[1-9](?:\s*[:.,]\d\d?(?::\d\d)?|\d\d)?|1[0-2](?:[.,]\d\d?)?")
_WITHOUT_ROOM_FOR_A_ZERO = re.compile(r"1[0-2]:\d\d")


def is_loose(text: str) -> bool:
    return bool(_LOOSE.fullmatch(text))


def time_alone(text: str) -> int:
    at = parse_clock(text)
    return at + NOON if is_loose(text) and at < DAWN else at


def time_from(text: str, since: int) -> int:
    """The first time from `since` on that the text can mean."""
    return _first_from(parse_clock(text), since) if is_loose(text) else parse_clock(text)


def _first_from(at: int, since: int) -> int:
    if (at - since) % DAY < NOON:
        return at
    return at + NOON if at <= NOON else at - NOON


def is_on_twelve_hours(start: str, end: str) -> bool:
    """10:30 is also how the morning is written in full, so as an end it is told by its start, as in 2 to 10:30."""
    if not is_loose(start):
        return False
    is_bare = start.isdigit() or parse_clock(start) < _EARLIEST_SHIFT
    return is_loose(end) or (is_bare and bool(_WITHOUT_ROOM_FOR_A_ZERO.fullmatch(end)))


def start_before(text: str, end: str) -> int:
    """2 to 10, 5 to 9 and 5 to 6pm begin in the afternoon, but 5 to 1, 5 to 18:00 and 2 to 6am do not."""
    morning, meant = parse_clock(text), time_alone(text)
    if meant == morning or not end:
        return meant
    may_be_early, last = morning >= _EARLIEST_SHIFT, parse_clock(end)
    if is_on_twelve_hours(text, end):
        is_early = may_be_early and NOON + HOUR <= _first_from(last, morning + 1) < meant
    else:
        is_early = morning < last and (last <= meant or (may_be_early and "p" not in end.lower()))
    return morning if is_early else meant


def end_after(text: str, start: str, since: int) -> int:
    """`start` is what was typed for the start, if anything, and `since` the first time that the end can be."""
    return _first_from(parse_clock(text), since) if is_on_twelve_hours(start, text) else time_from(text, since)


def start_on_a_record(text: str, end: int) -> int:
    """Where the end was not typed with it, and may be changed next. Only 4 and 5 are ever taken for the morning."""
    morning, meant = parse_clock(text), time_alone(text)
    return morning if _EARLIEST_SHIFT <= morning < end <= meant else meant


def twelve_hour_span(start: str, end: str, since: int) -> tuple[int, int]:
    """`since` is the end of such a span before it on that day, as in 8-12, 6-9."""
    first = start_before(start, end)
    first += NOON if first < since <= first + NOON and first < NOON else 0
    return first, end_after(end, start, first + 1)
