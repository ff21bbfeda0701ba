"""When a visit may be, from whichever of its cells hold dates and times."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime, time, timedelta, timezone
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from core.model.clock import DAY, HOUR, clock_text, length_text
from core.model.planning.series import unused_dates
from core.model.planning.visit_types import VisitTypes
from core.model.wanted.visit import NO_DATES, Visit
from storage.errors import Question, Where
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.afternoons import NOON
from storage.spreadsheets.values.when import When

DATE_FIELDS = tuple(NO_DATES)
TIMING_FIELDS = (*DATE_FIELDS, "earliest_start", "latest_start")
_WHEN_FIELDS = (*TIMING_FIELDS, "start", "end", "window")
_LAST_MINUTE = DAY - 60  # exports write the end of a day as 23:59
_EARLIEST_USUAL, _LATEST_USUAL = 6 * HOUR, 20 * HOUR
TWELVE_HOURS = Question(
    "clock",
    "Is a time such as 5:00, without am or pm, in the afternoon where that makes more sense?",
    (("12-hour", "Yes, in the afternoon"), ("24-hour", "No, in the early morning")),
)
_ZONES = Question(
    "time-zone",
    "The times are given in another time zone than their sites'. Which clock is meant?",
    (("convert", "Convert them to each site's clock"), ("as-written", "Take them as they are written")),
)
_START_TIME = Question(
    "start-time",
    "Is a start time without an end an appointment?",
    (("exact", "Yes, the visit starts then"), ("earliest", "No, it starts then or later")),
)
_CONFIRMED_FIRST = Question(
    "confirmed-first",
    "Do visits with a confirmed date go before the others, if not all fit?",
    (("yes", "Yes, give them Priority 1"), ("no", "No, all are equally important")),
)
_SAME_TIME = Question(
    "time-in-date",
    "All dates carry the same time. Is that when the visits start?",
    (("start", "Yes, they start then"), ("ignore", "No, only the day counts")),
)


def read_timing(rows: list[Row], zone_of: Callable[[str], str | None], types: VisitTypes, findings: Findings) -> None:
    """Each row is left with a visit's own dates, start window and duration."""
    columns: dict[tuple[Where, str], list[Row]] = {}
    for row in rows:
        for field in _WHEN_FIELDS:
            if (when := row.values.get(field)) and (when.time is not None or when.until is not None):
                columns.setdefault((row.where.whole_sheet, field), []).append(row)
    for (_, field), timed in columns.items():
        _to_site_clocks(timed, field, zone_of, findings)
        _to_afternoons(timed, field, findings)
        if field == "date":
            _without_stamps(timed, findings)
    for row in rows:
        its_type = types.named(row.values.get("type") or "")
        _Timing(row, (its_type and its_type.duration) or HOUR, findings).settle()
        _date_over_range(row, findings)
        _confirmed_first(row, findings)
        _note_unused_dates(row, findings)


def _note_unused_dates(row: Row, findings: Findings) -> None:
    if row.values.get("repeat"):
        series = Visit("", "").but(
            **{field: row.values.get(field) for field in ("repeat", "repeat_from", *DATE_FIELDS)}
        )
        for field in unused_dates(series):
            message = "This date has no effect on a series, whose days are given by Repeat and Repeat from."
            findings.note(row.at(field), message, "unused date")


def _has_confirmed_dates(row: Row) -> bool:
    """Whether the heading says that the sheet's date is one agreed with the customer."""
    return "confirmed" in ideas_in(row.headings.get("date", ""), VISITS.title).known


def _has_date_from_range(row: Row) -> bool:
    """Whether another program's date stands beside the range that it was chosen from."""
    is_own = row.headings.get("date") in (None, VISITS.column["date"].heading)
    return not is_own and ("earliest_date" in row.headings or "latest_date" in row.headings)


def _date_over_range(row: Row, findings: Findings) -> None:
    values = row.values
    day, first, last = (values.get(field) for field in ("date", "earliest_date", "latest_date"))
    if day and not (first or day) <= day <= (last or day) and _has_date_from_range(row):
        field, bound = (
            ("earliest_date", f"before {first}") if first and day < first else ("latest_date", f"after {last}")
        )
        message = f'{day} is {bound}, the date under "{row.headings.get(field, "")}". The confirmed date holds.'
        findings.note(row.at("date"), message, "outside range")
        values |= {"earliest_date": None, "latest_date": None}


def _confirmed_first(row: Row, findings: Findings) -> None:
    """Where not everything fits, an appointment that the customer counts on goes before one that is still open."""
    if row.values.get("date") and _has_confirmed_dates(row) and "priority" not in row.headings:
        message = "A visit with a confirmed date gets Priority 1, so that it is planned before those without."
        if findings.ask(replace(row.at("date"), row=None), _CONFIRMED_FIRST, message, "yes") == "yes":
            row.values["priority"] = 1


def _to_site_clocks(rows: list[Row], field: str, zone_of: Callable[[str], str | None], findings: Findings) -> None:
    moved: list[tuple[Row, When]] = []
    for row in rows:
        when = row.values[field]
        if when.utc_offset is None or when.time is None:
            continue
        zone, day = zone_of(row.values.get("site") or ""), when.day or (row.values.get("date") or When()).day
        if not (zone and day):
            findings.note(
                row.at(field), "The time zone in this cell is not used: the time is taken as written.", "zone"
            )
            continue
        given = datetime.combine(day, time(), timezone(timedelta(seconds=when.utc_offset))) + timedelta(
            seconds=when.time
        )
        local = given.astimezone(ZoneInfo(zone))
        if shift := round((local.replace(tzinfo=None) - given.replace(tzinfo=None)).total_seconds()):
            at, until = (when.time + shift) % DAY, when.until and (when.until + shift) % DAY
            moved.append((row, when._replace(day=when.day and local.date(), time=at or None, until=until)))
    if not moved:
        return

    def odd_hours(whens: list[When]) -> int:
        return sum(bool(when.time and not _EARLIEST_USUAL <= when.time <= _LATEST_USUAL) for when in whens)

    # Some programs mark local times as UTC. Those would become visits at night.
    is_local = odd_hours([when for _, when in moved]) > odd_hours([row.values[field] for row, _ in moved])
    row, when = moved[0]
    times = clock_text(row.values[field].time), clock_text(when.time or 0)
    message = f"{times[0]} in the file's time zone is {times[1]} at the site. Times are "
    message += "taken as written." if is_local else "converted to each site's clock."
    if findings.ask(row.at(field), _ZONES, message, "as-written" if is_local else "convert") == "convert":
        for row, when in moved:
            row.values[field] = when


def _to_afternoons(rows: list[Row], field: str, findings: Findings) -> None:
    """In a column without any time after 12:59, 2:30 is not in the night."""
    whens = [row.values[field] for row in rows]
    if any((when.time or 0) >= NOON + HOUR for when in whens):
        return
    for row, when in zip(rows, whens, strict=True):
        if when.may_be_afternoon and when.time < _EARLIEST_USUAL and is_afternoon(row.at(field), when.time, findings):
            row.values[field] = when._replace(
                time=when.time + NOON, until=when.until and when.until + NOON, may_be_afternoon=False
            )


def is_afternoon(where: Where, at: int, findings: Findings, why: str = "") -> bool:
    message = (
        f"{clock_text(at).removeprefix('0')} is read as {clock_text(at + NOON)}{why}, and other such times likewise."
    )
    return findings.ask(where, TWELVE_HOURS, message, "12-hour") == "12-hour"


def _without_stamps(rows: list[Row], findings: Findings) -> None:
    times = {(row.values["date"].time, row.values["date"].until) for row in rows}
    at, until = next(iter(times))
    if len(times) > 1 or at is None or until is not None or (len(rows) < 4 and at < _LAST_MINUTE):
        return
    is_stamp = at == NOON or not _EARLIEST_USUAL <= at <= _LATEST_USUAL
    message = f"Every date carries the time {clock_text(at)}. " + (
        "It is not used." if is_stamp else "The visits start then."
    )
    if findings.ask(rows[0].at("date"), _SAME_TIME, message, "ignore" if is_stamp else "start") == "ignore":
        for row in rows:
            row.values["date"] = When(row.values["date"].day)


@lru_cache(1024)
def _is_bound(heading: str) -> bool:
    """Whether a heading such as "Earliest start" or "Window" speaks of a limit, not of the visit's own time."""
    return bool(ideas_in(heading).known & {"from", "to", "window"})


class _Timing:
    def __init__(self, row: Row, usual_duration: int, findings: Findings) -> None:
        self.row, self.usual_duration, self.findings = row, usual_duration, findings
        self.cells: dict[str, When] = {f: row.values.pop(f) or When() for f in _WHEN_FIELDS if f in row.values}
        self.used: set[str] = set()  # the cells whose times have been taken

    def settle(self) -> None:
        values, cells = self.row.values, self.cells
        values |= {
            field: cells[field].day if field in DATE_FIELDS else None for field in TIMING_FIELDS if field in cells
        }
        if {"start", "end", "window"} & cells.keys():
            values |= {"earliest_start": None, "latest_start": None}
        elif "earliest_start" in cells and _has_confirmed_dates(self.row):
            values["latest_start"] = None  # so that a start time which a later export empties is gone at both ends
        if not any(when != When(when.day) or (when.day and f not in DATE_FIELDS) for f, when in cells.items()):
            return
        self._days()
        self._window()
        self._appointment()
        for field, when in cells.items():
            if field not in self.used and when.time is not None and when.time < _LAST_MINUTE:
                message = f"The time {clock_text(when.time)} in this cell is not used."
                self.findings.note(self.row.at(field), message, "time")

    def _timed(self, *fields: str, is_bound: bool | None = None) -> str:
        """The first of these cells that has a time still to be used."""
        for field in fields:
            when = self.cells.get(field, When())
            is_wanted = is_bound in (
                None,
                when.is_window or field == "window" or _is_bound(self.row.headings.get(field, "")),
            )
            if is_wanted and field not in self.used and (when.time is not None or when.until is not None):
                return field
        return ""

    def _days(self) -> None:
        values, cells = self.row.values, self.cells
        dated = {field: when for field, when in cells.items() if when.day}
        starts = [field for field in ("date", "start", "window", "earliest_start") if field in dated]
        first = dated[starts[0]] if starts else None
        ends = [field for field in ("end", "latest_start") if field in dated]
        last = (first and first.last_day) or (dated[ends[0]].day if ends else None)
        for field in starts[1:]:
            if first and dated[field].day != first.day:
                self.findings.note(
                    self.row.at(field), f"The date {dated[field].day} is not used: the visit's is {first.day}.", "date"
                )
        if first is None:
            if last and last == values.get("earliest_date"):
                values["date"] = last
            elif last and not values.get("latest_date"):
                values["latest_date"] = last
        elif last and last != first.day and not self._is_overnight(first, last):
            if starts[0] != "date" or first.last_day:
                values |= {"date": None, "earliest_date": first.day, "latest_date": last}
            self.used.update(starts, ends)
            if any(when.time and when.time < _LAST_MINUTE for field, when in dated.items() if field in self.used):
                message = f"The visit may be on any day from {first.day} to {last}. The times of day are not used."
                self.findings.note(self.row.at((ends or starts)[0]), message, "days")
        elif (
            starts[0] == "earliest_start"
            and not last
            and _is_bound(self.row.headings["earliest_start"])
            and first.time is None
        ):
            values["earliest_date"] = first.day
        else:
            values["date"] = first.day

    def _is_overnight(self, first: When, last_day: date) -> bool:
        end = first.until if first.last_day else self.cells.get(self._timed("end", "latest_start"), When()).time
        start = self.cells.get(self._timed("start", "date", "earliest_start"), When()).time
        is_next_day = first.day is not None and (last_day - first.day).days == 1
        return is_next_day and start is not None and (end or 0) < start and (end or 0) + DAY - start <= NOON + 4 * HOUR

    def _take(self, field: str) -> When:
        self.used.add(field)
        return self.cells.get(field, When())

    def _window(self) -> None:
        values = self.row.values
        is_one_day = values.get("earliest_date") == values.get("latest_date")
        opening = self._timed(
            "window", "earliest_start", "start", "date", *(["earliest_date"] if is_one_day else []), is_bound=True
        )
        first = self._take(opening)
        last = self._take(self._timed("latest_start", "end", *(["latest_date"] if is_one_day else []), is_bound=True))
        closes = first.until if first.until is not None else last.until or last.time
        if opening == "window" and first.until is None and not first.is_window and closes is None:
            closes = first.time  # a slot with one time
        if first.time is not None:
            values["earliest_start"] = first.time
        if closes is not None:
            values["latest_start"] = self._after(first.time, closes, "latest_start" if last.time else opening, last)

    def _after(self, start: int | None, end: int, field: str, when: When) -> int:
        """From 11:00 to 1:00 is two hours."""
        is_short = start is not None and when.may_be_afternoon and end < start < end + NOON
        return end + NOON if is_short and is_afternoon(self.row.at(field), end, self.findings) else end

    def _appointment(self) -> None:
        values = self.row.values
        opening = self._timed("start", "earliest_start", "date", "earliest_date", is_bound=False)
        if not opening:
            if (closing := self._timed("end")) and values.get("latest_start") is None:
                self._end_by(self._take(closing), closing)
            return
        first = self.cells[opening]
        has_window = values.get("latest_start") is not None
        if has_window and values.get("earliest_start") is not None:
            self._inside_window(opening, first)
            return
        assert first.time is not None
        self.used.update(
            field
            for field, when in self.cells.items()
            if when.time == first.time and when.until is None and field != "end"
        )
        self.used.add(opening)
        values["earliest_start"] = first.time
        if has_window:
            return
        is_appointment = opening != "earliest_start" or bool(self._timed("end"))
        if is_appointment and values.get("earliest_date") and not values.get("date") and self._lasts_one_day(first):
            values["date"] = values["earliest_date"]  # "Start date" beside the start's time
        closing = "" if first.until is not None else self._timed("end", "latest_date")
        last = self._take(closing)
        if (
            closing == "latest_date"
            and last.day != values.get("earliest_date")
            and not self._is_next_morning(first, last)
        ):
            values["date"], values["earliest_start"] = None, None
            self.used -= {opening, closing}
        elif (end := first.until if first.until is not None else last.time) is not None:
            end = self._after(first.time, end, closing or opening, last)
            self._between(first.time, end, closing or opening, is_one_cell=not closing)
        elif opening != "earliest_start" or first.day or self._is_exact(opening):
            values["latest_start"] = first.time

    def _lasts_one_day(self, first: When) -> bool:
        values, end = self.row.values, self.cells.get(self._timed("end", "latest_date"), When())
        last = end._replace(day=values.get("latest_date"))
        return last.day in (None, values["earliest_date"]) or self._is_next_morning(first, last)

    def _is_next_morning(self, first: When, last: When) -> bool:
        day = self.row.values.get("earliest_date")
        return bool(day and last.day and (last.day - day).days == 1 and (last.time or 0) < (first.time or 0))

    def _is_exact(self, field: str) -> bool:
        where = replace(self.row.at(field), row=None)
        if _has_confirmed_dates(self.row):
            message = "Beside a confirmed date, this is read as the exact start. Without one, it is the earliest start."
            is_exact = self.findings.ask(where, _START_TIME, message, "exact") == "exact"
            is_given = self.findings.asked[where.whole_sheet, _START_TIME.topic].is_given
            return is_exact and (is_given or bool(self.row.values.get("date")))
        message = "Without an end, this is read as the earliest start: a visit may start later."
        return self.findings.ask(where, _START_TIME, message, "earliest") == "exact"

    def _inside_window(self, opening: str, first: When) -> None:
        """The row has a window for the start, and also the times that another program had planned."""
        values, last = self.row.values, self.cells.get(self._timed("end"), When())
        end = first.until or last.time
        if first.time is not None and end is not None and values.get("duration") is None:
            values["duration"] = (end - first.time) % DAY
        self.used.update((opening, "end"))
        message = "The visit may start at any time in its window, so this time is not kept."
        self.findings.note(self.row.at(opening), message, "inside window")

    def _end_by(self, last: When, field: str) -> None:
        values: dict[str, Any] = self.row.values
        if values.get("earliest_start") is not None and last.time is not None:
            self._between(
                values["earliest_start"], self._after(values["earliest_start"], last.time, field, last), field
            )
        elif last.time is not None:
            values["latest_start"] = max(0, last.time - (values.get("duration") or self.usual_duration))

    def _between(self, start: int, end: int, field: str, *, is_one_cell: bool = False) -> None:
        values, span = self.row.values, (end - start) % DAY
        duration, where = values.get("duration"), self.row.at(field)
        if end < start and span > NOON + 4 * HOUR:
            message = f"The visit would end at {clock_text(end)}, before it starts at {clock_text(start)}."
            self.findings.error(where, message)
        elif duration is None and end >= _LAST_MINUTE and start == 0:
            values["earliest_start"] = None  # all day
        elif duration is None or abs(duration - span) <= 60 or not span:
            values |= {"latest_start": start, "duration": (span or None) if duration is None else duration}
        elif duration > span or is_one_cell:
            values["latest_start"] = end
            message = (
                f"The visit takes {length_text(duration)}, so {clock_text(start)} to {clock_text(end)} is when it "
                "may start."
            )
            self.findings.note(where, message, "arrival")
        else:
            values["latest_start"] = (start + span - duration) % DAY
