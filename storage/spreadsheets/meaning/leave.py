"""Time off from a leave list, which may give the day of return, single days, and requests that were refused."""

import math
import re
from collections.abc import Callable, Set
from datetime import date, datetime, time, timedelta

from core.model.wanted.employee import Employee
from storage.errors import Question
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.standing import standing_of
from storage.spreadsheets.recognition.heading_words import words_of
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.kind import NOTHING
from storage.spreadsheets.values.standings import Standing, leave_standing

_MOST_DAYS = 1000
_HOURS_IN_A_DAY = 8
_LONGEST_SHIFT = 12  # hours. Up to so many are one day off
_LENGTH = re.compile(r"(\d{0,4}[.,]?\d+(?:e[+-]\d\d?)?) ?(d|days?|tage?|jours?|h|hrs?|hours?|std)?", re.I)
_COUNTING = Question(
    "leave-days",
    "Which days does the length of the time off count?",
    (("working", "The employee's working days"), ("calendar", "Every day"), ("one", "None: each row is one day")),
)


def read_leave(rows: list[Row], employee_named: Callable[[str], Employee | None], findings: Findings) -> list[Row]:
    """The rows that count, each with a start and an end."""
    taken = []
    for row in rows:
        if standing_of(row, "leave", leave_standing, findings) is Standing.GIVEN_UP:
            status = row.values["status"]
            findings.note(row.at("status"), f'This time off is "{status}", and is left out.', status)
            continue
        _settle_days(row, employee_named(row.values.get("employee") or ""), findings)
        for field in ("status", "days", "hours"):
            row.values.pop(field, None)
        taken.append(row)
    return taken


def _end_by_length(row: Row, field: str, employee: Employee | None, findings: Findings) -> datetime:
    """The midnight after the last day off."""
    first, text = row.values["start"].date(), row.values[field]
    found = _LENGTH.fullmatch(text)
    length = float(found[1].replace(",", ".")) if found else 0
    are_hours = found[2][0] in "hHsS" if found and found[2] else field == "hours"
    days = length / _HOURS_IN_A_DAY if are_hours else length
    if not 0 < days <= _MOST_DAYS:
        findings.error(row.at(field), f'"{text}" is not a number of {field} above 0 and within {_MOST_DAYS:,} days.')
        days = 1
    elif are_hours and length <= _LONGEST_SHIFT:
        days = min(days, 1)
    if days % 1:
        message = "A part of a day is taken as the whole day. To free the rest, give From and To with their times."
        findings.note(row.at(field), message, "part of a day")
    count, weekdays = math.ceil(days), set(range(7))
    if count > 1:
        is_calendar = bool({"calendar", "kalendertage", "calendaires"} & set(words_of(row.headings[field])))
        counted = "calendar days" if is_calendar else "the employee's working days"
        message = f"The length is counted in {counted}, beginning with the first day off."
        message += f" A day is {_HOURS_IN_A_DAY} hours." * are_hours
        answer = findings.ask(row.at(field), _COUNTING, message, "calendar" if is_calendar else "working")
        count = 1 if answer == "one" else count
        weekdays = _working_days(employee) if answer == "working" else weekdays
    return datetime.combine(_day_after(first, count, weekdays), time())


def _is_given(text: str | None) -> bool:
    return bool(text and text.casefold() not in NOTHING)


def _working_days(employee: Employee | None) -> set[int]:
    shifts = employee.works_on if employee else ()
    return {shift if isinstance(shift, int) else shift.weekday for shift in shifts} or set(range(5))


def _day_after(day: date, count: int, weekdays: Set[int]) -> date:
    while count:
        count -= day.weekday() in weekdays
        day += timedelta(1)
    return day


def _settle_days(row: Row, employee: Employee | None, findings: Findings) -> None:
    values = row.values
    day, back = values.pop("day", None), values.pop("back", None)
    is_single_day = day and not values.get("start")
    if is_single_day:
        values["start"] = datetime.combine(day, time())
    if values.get("start") and not values.get("end") and not back:
        if length := next((field for field in ("days", "hours") if _is_given(values.get(field))), None):
            values["end"] = _end_by_length(row, length, employee, findings)
        elif is_single_day:
            values["end"] = values["start"] + timedelta(1)
    if back and not values.get("end"):
        values["end"] = back  # the time off ends as that day begins
    elif back and back.date() < (values["end"] - timedelta(seconds=1)).date():
        findings.note(row.at("back"), f"{back.date()} is before the last day off, and is not used.")
    for field, other in (("start", "day"), ("end", "back"), ("end", "days")):
        if field not in row.headings and other in row.headings:
            row.headings[field] = row.headings[other]
