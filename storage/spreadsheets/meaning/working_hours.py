"""An employee's hours, from two cells or one, on a clock of 24 hours or of 12."""

from collections import defaultdict

from core.model.clock import DAY, HOUR, clock_text, length_text
from core.model.wanted.rota import UsualShift
from core.model.words import folded
from storage.spreadsheets.columns import EMPLOYEES
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.appointments import is_afternoon
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.afternoons import NOON
from storage.spreadsheets.values.rotas import in_pattern_order
from storage.spreadsheets.values.when import When

LONGEST_USUAL_DAY = 16 * HOUR
_EARLIEST_USUAL_START = 4 * HOUR
_PATTERN = "works_on", "work_from", "work_to"


def looks_like_afternoon(start: int, end: int) -> bool:
    """Whether an end on the next morning would make an absurd day, and one twelve hours earlier a usual one."""
    return HOUR <= end < start < end + NOON and end < NOON and end + DAY - start > LONGEST_USUAL_DAY


def read_hours(row: Row, findings: Findings) -> None:
    values = row.values
    cells: dict[str, When] = {f: values.pop(f) or When() for f in ("hours", "work_from", "work_to") if f in values}
    if not cells:
        return
    for field, when in cells.items():
        if when.day:
            message = f"The date {when.day} is not used: dated hours belong in a sheet called Shifts."
            findings.note(row.at(field), message, "date")
    first = next((cells[f] for f in ("work_from", "hours") if cells.get(f, When()).time is not None), When())
    last, ending = cells.get("work_to", When()), "work_to" if "work_to" in cells else next(iter(cells))
    start, end = first.time, first.until if last.time is None else last.time
    if first.may_be_afternoon and start and start < _EARLIEST_USUAL_START and (last.may_be_afternoon or first.until):
        start += NOON if is_afternoon(row.at(ending), start, findings) else 0
    usual_start = EMPLOYEES.defaults["work_from"] if start is None else start
    if end is not None and end <= usual_start:
        length = length_text(end + DAY - usual_start)
        is_loose = (last if last.time is not None else first).may_be_afternoon and usual_start < end + NOON
        is_loose &= usual_start <= NOON or usual_start != first.time
        if is_loose or (looks_like_afternoon(usual_start, end) and not last.says_morning):
            why = f", since the working day would otherwise last {length}"
            end += NOON if is_afternoon(row.at(ending), end, findings, why) else 0
        elif end + DAY - usual_start > LONGEST_USUAL_DAY:
            message = f"From {clock_text(usual_start)} to {clock_text(end)} next morning is a working day of {length}."
            findings.note(row.at(ending), message, "long day")
    if start is not None or cells.keys() & {"work_from", "hours"}:
        values["work_from"] = start
    if end is not None or cells.keys() & {"work_to", "hours"}:
        values["work_to"] = end


def gather_weekdays(rows: list[Row]) -> None:
    """Several rows for one person, each with its own days or hours, all get the pattern that they make together."""
    people = defaultdict(list)
    for row in rows:
        people[row.where.whole_sheet, folded(row.values.get("name") or "")].append(row)
    for own_rows in people.values():
        if len({tuple(map(row.values.get, _PATTERN)) for row in own_rows}) < 2 or not all(r.is_sound for r in own_rows):
            continue
        shifts = []
        for row in own_rows:
            days, opens, closes = (
                EMPLOYEES.defaults[f] if row.values.get(f) is None else row.values[f] for f in _PATTERN
            )
            hours = opens, closes + DAY * (closes <= opens)
            shifts += [UsualShift(day, hours) if isinstance(day, int) else day for day in days]
        for row in own_rows[1:]:
            for field, value in row.values.items():
                if field not in _PATTERN and own_rows[0].values.get(field) is None:
                    own_rows[0].values[field] = value
        own_rows[0].values |= {"works_on": in_pattern_order(shifts), "work_from": None, "work_to": None}
        for row in own_rows[1:]:
            others = {
                field: value for field, value in row.values.items() if field not in _PATTERN and value is not None
            }
            if others.items() <= own_rows[0].values.items():
                rows[:] = [other for other in rows if other is not row]
            else:  # so that the difference is reported
                row.values = own_rows[0].values | others


def read_shift_hours(row: Row, findings: Findings) -> None:
    """A shift from 8:00 to 4:00 ends in the afternoon."""
    opens, closes = row.values.get("opens"), row.values.get("closes")
    if opens is not None and closes is not None and looks_like_afternoon(opens, closes):
        why = f", since the shift would otherwise last {length_text(closes + DAY - opens)}"
        row.values["closes"] += NOON if is_afternoon(row.at("closes"), closes, findings, why) else 0
