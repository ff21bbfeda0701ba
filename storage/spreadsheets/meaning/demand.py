"""Rows that say more than their own record: a count of visits, or one of an employee's skills."""

from collections.abc import Iterator
from dataclasses import replace

from core.model.wanted.skill import Skill
from core.model.words import folded
from storage.errors import Question
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.roles import COUNT
from storage.spreadsheets.rows import Row

_REPEATED_COUNT = Question(
    "repeated-count",
    "A row has both a Repeat and a number of visits. What does the number mean?",
    (("each-time", "That many each time that it repeats"), ("ignore", "Ignore the number: Repeat says it all")),
)


def visits_of_site(row: Row) -> Row | None:
    """The visits that a site's row asks for by a count."""
    if not (count := row.values.pop(COUNT, None)):
        return None
    values = {"site": row.values["name"], COUNT: count, "needs": row.values.get("needs")}
    return Row(row.where, values, row.headings, row.is_sound)


def counted_out(rows: list[Row], findings: Findings) -> Iterator[Row]:
    for row in rows:
        count = row.values.pop(COUNT, None)
        if (
            count is None
            or count == 1
            or (count and row.values.get("repeat") and _is_left_to_repeat(row, count, findings))
        ):
            yield row
            continue
        for n in range(1, count + 1):
            given = row.values.get("id")
            series = row.values.get("series") or given or f"{row.values.get('site')} x{count}"
            yield replace(row, values=row.values | {"id": given and f"{given}-{n}", "series": series})


def _is_left_to_repeat(row: Row, count: int, findings: Findings) -> bool:
    """The number may be that of each day, of a week or of a whole course."""
    message = (
        f"This row repeats, and also asks for {count} visits. That is read as {count} each time that it repeats. "
        "If Repeat says it all, have the number ignored, and end a course of visits with Repeat until."
    )
    return findings.ask(row.at(COUNT), _REPEATED_COUNT, message, "each-time") == "ignore"


def skills_by_employee(rows: list[Row]) -> list[Row]:
    """One row for each employee, from a matrix or from a list with one skill a row."""
    found: dict[str, Row] = {}
    for row in rows:
        name, level = row.values["name"], row.values.get("level")
        merged = found.setdefault(folded(name or ""), replace(row, values={"name": name, "skills": ()}))
        merged.values["skills"] += row.values.get("skills", ())
        if row.values.get("skill") and level != 0:
            merged.values["skills"] += (Skill(row.values["skill"], level or 1),)
    return list(found.values())
