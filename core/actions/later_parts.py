"""A series that was split is still one to its file and to its office: an edit of one part reaches the later ones."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from typing import Any

from core.model.diary.page import Change
from core.model.diary.project import Project
from core.model.wanted.input_errors import visit_complaints
from core.model.wanted.visit import Visit
from core.model.words import listed


def with_later_parts_following(before: Project, after: Project) -> tuple[Project, list[str]]:
    """A later part keeps what it was given of its own. The first part's first and last day are the whole's."""
    notes = []
    for key in after.diary.continued:
        old, new = before.catalogue.row(key), after.catalogue.row(key)
        if not (
            old and new and old is not new and new.repeat and (parts := list(after.catalogue.later_parts(key).values()))
        ):
            continue
        changes = _changes(old, new, before, after)
        rows = {part.id: _following(part, old, changes) for part in parts}
        if new.repeat_until != old.repeat_until:
            rows |= _with_last_day([new, *rows.values()], old.repeat_until, new.repeat_until)
        if new.repeat_from and new.repeat_from != old.repeat_from:
            rows |= _with_first_day(
                [rows.get(new.id, new), *(rows[p.id] for p in parts)], old.repeat_from, new.repeat_from
            )
        if reached := [part.id for part in parts if rows[part.id] != part]:
            notes.append(f"{new.id} goes on as {listed(reached)}, which has changed with it.")
        if own := [p.id for p in parts if any(getattr(rows[p.id], field) != value for field, value in changes.items())]:
            notes.append(f"{listed(own)} had a change of its own, which stays.")
        after = replace(after, problem=after.problem.with_records(rows.values()))
    return after, notes


def _changes(old: Visit, new: Visit, before: Project, after: Project) -> dict[str, Any]:
    change = Change.between(old, new)
    values = (change.as_dict() if change else {}) | ({"repeat": new.repeat} if new.repeat != old.repeat else {})
    is_renaming = (
        before.problem.site.keys() - after.problem.site.keys()
        or before.problem.employee.keys() - after.problem.employee.keys()
    )
    return {field: value for field, value in values.items() if not (is_renaming and field in ("site", "employees"))}


def _following(part: Visit, old: Visit, changes: dict[str, Any]) -> Visit:
    changed = replace(
        part, **{field: value for field, value in changes.items() if getattr(part, field) == getattr(old, field)}
    )
    return part if any(visit_complaints(changed)) else changed


def _with_last_day(parts: list[Visit], was: date | None, last_day: date | None) -> dict[str, Visit]:
    """No part reaches into the next."""
    ends = [was, *(part.repeat_until for part in parts[1:-1]), None]
    return {
        part.id: replace(part, repeat_until=min(filter(None, (last_day, end)), default=None))
        for part, end in zip(parts, ends, strict=True)
    }


def _with_first_day(parts: list[Visit], was: date | None, first_day: date) -> dict[str, Visit]:
    """The later parts that would begin before that day, or that were put off until the day that it `was`."""
    return {
        part.id: replace(part, repeat_from=max(first_day, earlier.repeat_until + timedelta(1)))
        for earlier, part in pairwise(parts)
        if earlier.repeat_until and part.repeat_from and (part.repeat_from < first_day or part.repeat_from == was)
    }
