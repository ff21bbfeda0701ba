"""A series that was split is still one to its file and to its office: an edit of one part reaches the later ones."""

from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from core.model.clock import day_text
from core.model.diary.diary import Diary
from core.model.diary.page import Change
from core.model.diary.project import Project
from core.model.wanted.input_errors import visit_complaints
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.visit import Visit


def with_later_parts_following(before: Project, after: Project) -> tuple[Project, list[str]]:
    """A later part keeps what it was given of its own. The first part's first and last day are the whole's."""
    notes = []
    for key in after.diary.continued:
        old, new = before.catalogue.row(key), after.catalogue.row(key)
        if not (old and new and old is not new and new.repeat and (parts := after.catalogue.later_parts(key))):
            continue
        changes = _changes(old, new, before, after)
        rows = {later: _following(part, old, changes) for later, part in parts.items()}
        if new.repeat_until != old.repeat_until:
            rows = _with_last_day(after.diary, {key: new} | rows, new.repeat_until)
        if new.repeat_from != old.repeat_from:
            splits = (split for split in after.diary.continued.values() if split.into in parts)
            rows |= {split.into: _with_first_day(rows[split.into], split.day, old, new) for split in splits}
        if reached := [part for later, part in parts.items() if rows[later] != part]:
            notes.append(f"{full_name_of(new)} goes on as {names_listed(reached)}, which has changed with it.")
        if own := [rows[later] for later in parts if rows[later] != rows[later].but(**changes)]:
            notes.append(f"{names_listed(own)} had a change of its own, which stays.")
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


def _with_last_day(diary: Diary, parts: dict[str, Visit], last_day: date | None) -> dict[str, Visit]:
    """No part reaches into the next."""
    ends = {key: diary.continued[key].day - timedelta(1) for key in list(parts)[:-1]}
    return {
        key: replace(part, repeat_until=min(filter(None, (last_day, ends.get(key))), default=None))
        for key, part in parts.items()
    }


def _with_first_day(part: Visit, split_on: date, old: Visit, new: Visit) -> Visit:
    """A part keeps a later first day of its own."""
    is_its_own = part.repeat_from not in (split_on, _first_day(part, split_on, old))
    first_day = _first_day(part, split_on, new)
    return replace(part, repeat_from=max(first_day, part.repeat_from or first_day) if is_its_own else first_day)


def _first_day(part: Visit, split_on: date, whole: Visit) -> date:
    """A part that skips weeks or months stays in step with the whole."""
    since = max(split_on, whole.repeat_from or split_on)
    if not (whole.repeat_from and part.repeat and part.repeat.every > 1 and part.repeat == whole.repeat):
        return since
    periods = part.repeat.periods(whole.repeat_from, since, since + timedelta(62 * part.repeat.every))
    return max(since, periods[0][0]) if periods else since


def without_overlapping_parts(before: Project, after: Project) -> tuple[Project, list[str]]:
    """A later part cannot be made to begin before its split, or both parts would have visits on those days."""
    notes = []
    for key, split in after.diary.continued.items():
        earlier, was, part = after.catalogue.row(key), before.catalogue.row(split.into), after.catalogue.row(split.into)
        if not (earlier and was and part and part.repeat) or part.repeat_from == was.repeat_from:
            continue
        if (part.repeat_from or date.min) < split.day:
            after = replace(after, problem=after.problem.with_records([replace(part, repeat_from=split.day)]))
            notes.append(
                f"{full_name_of(was)} begins on {day_text(split.day)}, since the days before belong to "
                f"{full_name_of(earlier)}. To change those too, edit the first of their visits with This and the "
                "following."
            )
    return after, notes
