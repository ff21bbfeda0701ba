"""What the times and dates that are typed into one record mean, each in the light of the others."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime, time, timedelta
from typing import Any

from core.model.clock import HOUR, clock_text, seconds_of_day
from storage.spreadsheets.columns import BOOKINGS, VISITS
from storage.spreadsheets.sheet import Sheet
from storage.spreadsheets.values.afternoons import (
    NOON,
    end_after,
    start_before,
    start_on_a_record,
    time_alone,
    time_from,
)
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT, TO_MOMENT, parse_date, parse_moment
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.lists import DATES, OPENINGS
from storage.spreadsheets.values.rotas import WORKS_ON
from storage.spreadsheets.values.times import CLOCK, parse_clock
from storage.spreadsheets.values.when import ACTUAL_TIME

_MOMENTS = FROM_MOMENT, TO_MOMENT
SHOWN_AS_READ = CLOCK, DATE, DATES, OPENINGS, WORKS_ON, *_MOMENTS  # the kinds whose reading replaces what was typed

_EVENING = 18 * HOUR
_END_OF = {"work_from": "work_to", "opens": "closes", "earliest_start": "latest_start"}
# Each time is the first that it can be from another on, which is moved by so many seconds.
_FOLLOWS = {
    "work_to": ("work_from", 1),
    "closes": ("opens", 1),
    "latest_start": ("earliest_start", 0),
    "break_from": ("work_from", 0),
    "break_until": ("work_from", 1),
    "travel_from": ("work_from", -6 * HOUR),
    "travel_until": ("work_to", -3 * HOUR),
    "evenings_until": ("work_to", -3 * HOUR),
    "actual_start": ("earliest_start", -6 * HOUR),
    "actual_end": ("actual_start", 0),
    "end": ("start", 1),
    "told_until": ("told_from", 0),
}
_OF_THE_PAST = "actual_date", "actual_start", "actual_end_date", "actual_end", "last_visit"
_FRACTION = re.compile(r"\d[.,]\d\d?")
_DAY_AND_HOUR = re.compile(r"(?:(.*?)[\s,]+(?:at\s+)?)?((?:[01]?\d|2[0-3])(?:[:.]\d\d)?)", re.I)


def as_meant(sheet: Sheet, record: Any, texts: Mapping[str, str], conventions: Conventions) -> dict[str, str]:
    """The texts, with each time of day written so that it has one meaning. What cannot be read is left as it is."""
    meant = dict(texts)
    if not conventions.is_typed or sheet is BOOKINGS:  # a plane may well leave at 5:45
        return meant
    known = {field: getattr(record, field) if record else usual for field, usual in sheet.defaults.items()}
    known |= {field: getattr(record, field) for field in sheet.required if record}
    for column in (column for column in sheet.columns if column.field in texts):
        field, text = column.field, texts[column.field].strip()
        known[field], own = None, replace(conventions, looks_back=field in _OF_THE_PAST)
        with suppress(BadValueError):
            if column.kind is CLOCK:
                known[field] = _time(sheet, field, text, texts, known)
                meant[field] = CLOCK.text(known[field])
            elif column.kind in (*_MOMENTS, ACTUAL_TIME):
                meant[field] = _moment(field, text, known, own, may_lack_a_day=column.kind is ACTUAL_TIME)
                known[field] = _moment_or_time(meant[field], own)
            elif field == "duration" and _FRACTION.fullmatch(text):  # nobody books a minute and a half
                is_as_shown = record and text.replace(",", ".") == column.kind.text(record.duration)
                meant[field] = text if is_as_shown else f"{text} h"
            elif own.looks_back:
                meant[field] = DATE.text(parse_date(text, own))
    return meant


def readings(sheet: Sheet, record: Any, texts: Mapping[str, str], conventions: Conventions) -> dict[str, str]:
    """To be shown in place of the texts."""
    shown = as_meant(sheet, record, texts, conventions)
    for field, text in shown.items():
        if (kind := sheet.column_of(field).kind) in SHOWN_AS_READ and text.strip():
            with suppress(BadValueError):
                shown[field] = kind.text(kind.parse(text, conventions)) or text
    return shown


def _time(sheet: Sheet, field: str, text: str, texts: Mapping[str, str], known: Mapping[str, Any]) -> int:
    other, shift = _FOLLOWS.get(field, ("", 0))
    if known.get(other) is not None:
        start = texts.get(other, "").strip() if _END_OF.get(other) == field else ""
        return end_after(text, start, known[other] + shift)
    end = _END_OF.get(field, "")
    if end in texts:
        with suppress(BadValueError):
            return start_before(text, texts[end].strip())
    elif sheet is not VISITS and known.get(end) is not None:
        return start_on_a_record(text, known[end])
    return time_alone(text)


def _moment(field: str, text: str, known: Mapping[str, Any], conventions: Conventions, *, may_lack_a_day: bool) -> str:
    found = _DAY_AND_HOUR.fullmatch(text)
    if not found or not (found[1] or may_lack_a_day):
        return text
    day, hour = found[1] and parse_date(found[1], conventions), found[2]
    other, shift = _FOLLOWS.get(field, ("", 0))
    since = known.get(other)
    if isinstance(since, datetime):
        if day == since.date() + timedelta(1) and seconds_of_day(since) >= _EVENING:  # it ends a night
            return f"{day} {clock_text(parse_clock(hour))}"
        since = seconds_of_day(since) if day in (None, since.date()) and since.time() != time() else None
    at = time_alone(hour) if since is None else time_from(hour, since + shift)
    if day and at < parse_clock(hour):  # 12.30 on a day that is named stays on that day
        at += NOON
    return f"{day or ''} {clock_text(at)}".strip()


def _moment_or_time(text: str, conventions: Conventions) -> datetime | int:
    with suppress(BadValueError):
        return parse_clock(text)
    return parse_moment(text, conventions)
