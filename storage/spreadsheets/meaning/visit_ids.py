"""Each visit's id: the file's own, or one that the same row gets again."""

from collections import defaultdict
from collections.abc import Set
from typing import Any

from core.model.clock import clock_text
from core.model.wanted.own_ids import numbered_id
from core.model.words import folded
from storage.errors import Where
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning.appointments import DATE_FIELDS, TIMING_FIELDS
from storage.spreadsheets.rows import Row
from storage.spreadsheets.sheet import EXTRA, plain

_ADDING_UP = "notes", "employees", "type"


def _day(row: Row) -> Any:
    return next(filter(None, map(row.values.get, DATE_FIELDS)), "")


def one_row_for_each_visit(rows: list[Row], findings: Findings) -> list[Row]:
    """An export may have a row for each item or employee of a job, or repeat a job's number for each of its visits."""
    jobs: dict[tuple[Where, str], list[Row]] = defaultdict(list)
    for row in rows:
        if row.values.get("id") and plain(row.headings.get("id", "")) not in ("visit", "visitid", ""):
            jobs[row.where.whole_sheet, folded(row.values["id"])].append(row)
    joined = set()
    for job in (job for job in jobs.values() if len(job) > 1 and len({row.values.get("site") for row in job}) == 1):
        visits: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
        for row in job:
            visits[tuple(map(row.values.get, TIMING_FIELDS))].append(row)
        days = [_day(first) for first, *_ in visits.values()]
        for first, *others in visits.values():
            if len(visits) > 1:
                at = first.values.get("earliest_start") if days.count(_day(first)) > 1 else None
                parts = first.values["id"], _day(first), "" if at is None else clock_text(at)
                name = " ".join(str(part) for part in parts if part)
                message = f'Several visits have the id "{first.values["id"]}". This one is called "{name}".'
                findings.note(first.at("id"), message, "repeated id")
                for row in (first, *others):
                    row.values["id"] = name
            for row in others:
                if _join(first, row):
                    joined.add(id(row))
                    findings.note(row.where, f"This row adds to the visit of row {first.where.row}.", "joined")
    return [row for row in rows if id(row) not in joined]


def _join(first: Row, row: Row) -> bool:
    differing = [field for field, value in row.values.items() if value is not None and value != first.values.get(field)]
    clashing = [field for field in differing if first.values.get(field) is not None]
    if not differing or any(not field.startswith(EXTRA) and field not in _ADDING_UP for field in clashing):
        return False
    for field in differing:
        old, new = first.values.get(field), row.values[field]
        if old is None:
            first.values[field] = new
        elif field == "employees":
            first.values[field] = tuple(dict.fromkeys((*old, *new)))
        elif new not in old.split("; "):
            first.values[field] = f"{old}; {new}"
    return True


def stem_of(row: Row) -> str:
    return f"{row.values['site']} {_day(row)}".strip()


def give_ids(rows: list[Row], reserved: Set[str] = frozenset()) -> None:
    """Make up ids that the same rows get again, in whatever order they come."""
    taken = {folded(row.values["id"]) for row in rows if row.values.get("id")} | set(reserved)
    alike = defaultdict(list)
    for row in rows:
        if not row.values.get("id") and row.values.get("site"):
            alike[stem_of(row)].append(row)

    def content(row: Row) -> tuple[str, str]:
        # Release 1.1 kept the Type as a column of the office's own, and the same file must give the same ids.
        values = {EXTRA + row.headings.get(f, "") if f == "type" else f: value for f, value in row.values.items()}
        items = sorted(item for item in values.items() if item[1] is not None and item[0] != "series")
        return repr([item for item in items if item[0] in VISITS.column]), repr(items)

    for stem, group in alike.items():
        n = 0
        for row in sorted(group, key=content) if len(group) > 1 else group:
            n += 1
            while folded(numbered_id(stem, n)) in taken:
                n += 1
            row.values["id"], row.has_made_up_id = numbered_id(stem, n), True
