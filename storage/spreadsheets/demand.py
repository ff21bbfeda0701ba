"""Rows that say more than their own record: a visit with its site, a count of visits, a home."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from core.model.skill import Skill
from core.model.words import folded
from storage.spreadsheets.roles import COUNT, OF_SITE
from storage.spreadsheets.rows import Row


def carried_site(row: Row, name_field: str, made_up_name: str = "") -> Row | None:
    """Take the site's columns out of another sheet's row. Empty cells there say nothing."""
    carried = [field for field in row.values if field.startswith(OF_SITE)]
    values = {field.removeprefix(OF_SITE): value for field in carried if (value := row.values.pop(field)) is not None}
    if not values:
        return None
    parts = [values.get(field) for field in ("address", "city", "postcode")]
    coordinates = f"{values.get('latitude')}, {values.get('longitude')}" if "latitude" in values else None
    name = row.values.get(name_field) or made_up_name or ", ".join(filter(None, parts)) or coordinates
    if not name:
        return None
    row.values[name_field] = name
    headings = {field.removeprefix(OF_SITE): heading for field, heading in row.headings.items() if field in carried}
    headings["name"] = row.headings.get(name_field, "")
    return Row(row.where, {**values, "name": name}, headings, row.is_sound)


def home_of(row: Row) -> Row | None:
    """The site that an employee's row describes."""
    name = row.values["name"]
    return carried_site(row, "start", f"{name}'s home" if name else "")


def visits_of_site(row: Row) -> Row | None:
    """The visits that a site's row asks for by a count."""
    if not (count := row.values.pop(COUNT, None)):
        return None
    values = {"site": row.values["name"], COUNT: count, "needs": row.values.get("needs")}
    return Row(row.where, values, row.headings, row.is_sound)


def counted_out(rows: list[Row]) -> Iterator[Row]:
    for row in rows:
        count = row.values.pop(COUNT, None)
        if count is None or count == 1:
            yield row
            continue
        for n in range(1, count + 1):
            given = row.values.get("id")
            yield replace(row, values=row.values | {"id": given and f"{given}-{n}"})


def give_ids(rows: list[Row]) -> None:
    """Make up ids that the same rows get again, in whatever order they come."""
    taken = {folded(row.values["id"]) for row in rows if row.values.get("id")}
    alike = defaultdict(list)
    for row in rows:
        if not row.values.get("id") and row.values.get("site"):
            dates = (row.values.get(field) for field in ("date", "earliest_date", "latest_date", "due_date"))
            alike[f"{row.values['site']} {next(filter(None, dates), '')}".strip()].append(row)
    for stem, group in alike.items():
        n = 0
        for row in sorted(
            group, key=lambda row: repr(sorted(item for item in row.values.items() if item[1] is not None))
        ):
            n += 1
            while folded(f"{stem} #{n}") in taken:
                n += 1
            row.values["id"] = f"{stem} #{n}"


def skills_by_employee(rows: list[Row]) -> list[Row]:
    """One row for each employee, from a matrix or from a list with one skill a row."""
    found: dict[str, Row] = {}
    for row in rows:
        name, level = row.values["name"], row.values.get("level")
        own = found.setdefault(folded(name or ""), replace(row, values={"name": name, "skills": ()}))
        own.values["skills"] += row.values.get("skills", ())
        if row.values.get("skill") and level != 0:
            own.values["skills"] += (Skill(row.values["skill"], level or 1),)
    return list(found.values())
