"""An employee's hours, from two cells or one, on a clock of 24 hours or of 12."""

from core.model.clock import DAY, HOUR, clock_text, length_text
from storage.spreadsheets.columns import EMPLOYEES
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.appointments import is_afternoon
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.when import NOON, When

LONGEST_USUAL_DAY = 16 * HOUR
_EARLIEST_USUAL_START = 4 * HOUR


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
            message = f"The date {when.day} is not used: an employee has the same hours on every working day."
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
