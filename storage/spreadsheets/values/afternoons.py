"""Which half of the day someone means who types 3 or 2:30. A time such as 03:00, 3am or 15 says so itself."""

import re

from core.model.clock import DAY, HOUR
from storage.spreadsheets.values.times import parse_clock

NOON = DAY // 2
DAWN = 6 * HOUR  # a bare hour before this is one of the afternoon
_EARLIEST_SHIFT = 4 * HOUR
_LONGEST_SHIFT = 16 * HOUR
_LOOSE = re.compile(r"[1-9](?:\s*[:.,]\d\d?(?::\d\d)?|\d\d)?|1[0-2](?:[.,]\d\d?)?")
_WITHOUT_ROOM_FOR_A_ZERO = re.compile(r"1[0-2]:\d\d")


def is_loose(text: str) -> bool:
    return bool(_LOOSE.fullmatch(text))


def time_alone(text: str, dawn: int = DAWN) -> int:
    at = parse_clock(text)
    return at + NOON if is_loose(text) and at < dawn else at


def time_from(text: str, since: int) -> int:
    """The first time from `since` on that the text can mean."""
    at = parse_clock(text)
    return _other_half(at) if is_loose(text) and (at - since) % DAY >= NOON else at


def end_from(text: str, since: int) -> int:
    """10:30 is also how the morning is written in full, so it is the evening only if the morning is too far off."""
    at = time_from(text, since)
    return _other_half(at) if _WITHOUT_ROOM_FOR_A_ZERO.fullmatch(text) and (at - since) % DAY > _LONGEST_SHIFT else at


def _other_half(at: int) -> int:
    return at + NOON if at <= NOON else at - NOON


def start_before(text: str, end: str, dawn: int = DAWN) -> int:
    """2 to 10 and 5 to 9 begin in the afternoon, but 5 to 1 and 2 to 6am do not."""
    morning, meant = parse_clock(text), time_alone(text, dawn)
    if meant == morning or not end:
        return meant
    if is_loose(end) or _WITHOUT_ROOM_FOR_A_ZERO.fullmatch(end):
        is_early = morning >= _EARLIEST_SHIFT and NOON + HOUR <= end_from(end, morning + 1) < meant
    else:
        is_early = morning < parse_clock(end) <= meant
    return morning if is_early else meant


def start_on_a_record(text: str, end: int) -> int:
    """Where the end was not typed with it, and may be changed next. Only 4 and 5 are ever taken for the morning."""
    morning, meant = parse_clock(text), time_alone(text)
    return morning if _EARLIEST_SHIFT <= morning < end <= meant else meant


def typed_span(start: str, end: str, since: int) -> tuple[int, int]:
    """`since` is the end of the span before it on that day, as in 8-12, 6-9."""
    first = start_before(start, end)
    is_evening = first < since <= first + NOON or ("p" in end and first + NOON < parse_clock(end))
    if is_loose(start) and first < NOON and is_evening:
        first += NOON
    return first, end_from(end, first + 1) if is_loose(start) or is_loose(end) else parse_clock(end)
