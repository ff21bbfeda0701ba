"""Edits of a project's data, cell by cell, as the column table describes it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from itertools import count
from typing import Any

from core.model.clock import DAY, seconds_of_day
from core.model.diary.page import OF_THE_SERIES
from core.model.diary.project import Project
from core.model.diary.retyping import with_deleted_types_kept
from core.model.planning.problem import Problem
from core.model.planning.series import first_occurrences, unused_dates
from core.model.planning.visit_types import VisitTypes
from core.model.wanted.input_errors import InvalidProblemError
from core.model.wanted.keys import VisitKey
from core.model.wanted.names import names_listed
from core.model.wanted.site import Site
from core.model.wanted.visit import DAY_OF_AN_ACTUAL_TIME, Visit
from core.model.words import counted, folded, in_order, listed
from core.travel.airports import airport
from core.travel.places import located
from storage.errors import Where
from storage.spreadsheets.as_typed import as_meant
from storage.spreadsheets.columns import SITES, VISIT_TYPES, VISITS
from storage.spreadsheets.meaning.places import split_address
from storage.spreadsheets.merge import with_values
from storage.spreadsheets.renaming import following, renamed_beside_the_data
from storage.spreadsheets.rows import Row, parse_cell
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import Sheet
from storage.spreadsheets.spelling import KEY_FIELDS, Spelling
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.when import split_actual_times

Edit = tuple[Any, Mapping[str, str]]  # a record, or None for a new one, and the text for each field

_TIMING_OF_A_SERIES = "repeat", "repeat_from", "repeat_until", "date", "earliest_date", "latest_date"
_DATES_SHOWN = 5


class EditError(ValueError):
    """Says why an edit is refused. Nothing has been changed."""


def edited(project: Project, sheet: Sheet, edits: Sequence[Edit], conventions: Conventions) -> Project:
    """A record that is renamed is renamed wherever it is named, in the diary too."""
    problem, key_field = project.problem, KEY_FIELDS.get(sheet.collection)
    rows = [Row(Where(""), _parsed(sheet, old, texts, conventions), {}) for old, texts in edits]
    keys = [row.values.get(key_field or "") for row in rows]
    Spelling(problem).correct(sheet, rows)
    if sheet is SETTINGS:
        values = {name: value for row in rows for name, value in row.values.items()}
        return replace(project, problem=replace(problem, settings=with_values(SETTINGS, problem.settings, values)))
    records, renamed, changed = {r.key: r for r in getattr(problem, sheet.collection)}, dict[str, str](), []
    for (old, _), row, key in zip(edits, rows, keys, strict=True):
        if key_field and key:
            row.values[key_field] = key
        if sheet is SITES and not (old and (old.city or old.postcode or old.point)):
            with suppress(BadValueError):
                split_address(row.values)
        if sheet is VISITS and not old and not row.values.get("id"):
            row.values["id"] = _new_id(project, records)
        record = _record(sheet, old, row.values)
        changed.append(problem.types.followed(record, old) if sheet is VISITS else record)
        if sheet is VISITS and key and key not in problem.visit and project.diary.filed(project.diary.key_of(key)):
            raise EditError(f'There is already a visit "{key}", among those of earlier weeks.')
        if old:
            del records[old.key]
            renamed |= {old.key: changed[-1].key} if key_field and old.key != changed[-1].key else {}
        if (key or not old or not key_field) and folded(changed[-1].key) in map(folded, records):
            raise EditError(f'There is already a {sheet.noun} "{changed[-1].key.replace("|", ", ")}".')
        records[changed[-1].key] = changed[-1]
    kept = in_order(located(list(records.values())) if sheet is SITES else records.values())
    if sheet is VISIT_TYPES:
        renamed |= _other_spellings(problem, renamed)
    fields = following(problem, sheet.collection, renamed, {sheet.collection: kept})
    if sheet in (VISIT_TYPES, SITES):
        sites = {site.name: site for site in fields.get("sites", problem.sites)}
        types = VisitTypes(fields.get("visit_types", problem.visit_types), sites)
        fields["visits"] = tuple(types.followed(visit, visit) for visit in fields.get("visits", problem.visits))
    project = replace(project, problem=_valid(problem, fields))
    _check_hubs(project.problem, sheet, changed)
    return renamed_beside_the_data(project, sheet.collection, renamed, is_by_hand=True)


def _other_spellings(problem: Problem, renamed: Mapping[str, str]) -> dict[str, str]:
    """A visit may have had its Type, in another case, before that was listed."""
    new_names = {folded(old): new for old, new in renamed.items()}
    return {name: new_names[folded(name)] for name in {v.type for v in problem.visits} if folded(name) in new_names}


def deleted(project: Project, sheet: Sheet, keys: Iterable[str]) -> Project:
    """Links and time off go with what they belong to. A site with visits or employees stays.

    The visits of a type keep its name, and all that it gave them.
    """
    problem, gone = project.problem, dict.fromkeys(keys, "")
    if sheet is SITES:
        visits = [visit for visit in problem.visits if visit.site in gone]
        people = [e.name for e in problem.employees if {e.start, e.end} & gone.keys()]
        if visits or people:
            users = (
                f"{counted(len(visits), 'visit')}: {names_listed(visits)}"
                if visits
                else f"the Start or End of {listed(people)}"
            )
            raise EditError(f"A site cannot be deleted while it {'has' if visits else 'is'} {users}.")
    kept = tuple(record for record in getattr(problem, sheet.collection) if record.key not in gone)
    followed = gone if sheet.collection in ("employees", "visits") else {}
    fields = following(problem, sheet.collection, followed, {sheet.collection: kept})
    after = replace(project, problem=_valid(problem, fields))
    return with_deleted_types_kept(project, after) if sheet is VISIT_TYPES else after


def deleted_with_visits(project: Project, sheet: Sheet, keys: Collection[str]) -> Project:
    """As `deleted`, but a site's visits and series go with it."""
    visits = [visit.id for visit in project.problem.visits if sheet is SITES and visit.site in keys]
    return deleted(deleted(project, VISITS, visits) if visits else project, sheet, keys)


def edited_occurrence(project: Project, key: VisitKey, texts: Mapping[str, str], conventions: Conventions) -> Project:
    """One visit of a series, which goes on following the series in all its other cells."""
    visit = project.catalogue.visit(key)
    if visit is None:
        raise EditError("This visit is no longer one of its series.")
    if fixed := [VISITS.column[field].heading for field in texts if field in OF_THE_SERIES]:
        raise EditError(f"{listed(fixed)} can be changed only for the whole series.")
    as_a_row = replace(project, problem=project.problem.with_records([visit]))
    return project.with_visits({key: edited(as_a_row, VISITS, [(visit, texts)], conventions).problem.visit[visit.id]})


def first_dates(
    problem: Problem, record: Visit | None, texts: Mapping[str, str], today: date, conventions: Conventions
) -> list[tuple[date, date]]:
    """The first and last day of each of the next few visits of a series whose form is still being filled in."""
    timing = {field: text for field, text in texts.items() if field in _TIMING_OF_A_SERIES}
    site = problem.site.get(texts.get("site", record.site if record else "").strip(), Site("?"))
    values = _parsed(VISITS, record, timing, conventions)
    series = with_values(VISITS, replace(record or Visit("", ""), site=site.name), values)
    found = first_occurrences(
        Problem(sites=(replace(Site(site.name), closed_on=site.closed_on),)), series, today, _DATES_SHOWN
    )
    return [visit.dates for visit in found]


def as_it_went(
    problem: Problem, field: str, text: str, conventions: Conventions, planned: datetime | None = None
) -> dict[str, Any]:
    """What is typed as a visit's actual start, end or employee. A time without a date is on the planned day.

    A bare hour is in the half of the day that is nearer to what was `planned` for it.
    """
    near = seconds_of_day(planned) if planned else None
    like = None if near is None else Visit("", "", earliest_start=near, actual_start=(near - DAY // 4) % DAY)
    row = Row(Where(""), _parsed(VISITS, like, {field: text}, conventions), {})
    Spelling(problem).correct(VISITS, [row])
    if unknown := [name for name in row.values.get("actual_employees") or () if name not in problem.employee]:
        raise EditError(f'There is no employee "{unknown[0]}". Put a semicolon between several.')
    values = {name: VISITS.defaults[name] if value is None else value for name, value in row.values.items()}
    its_day = DAY_OF_AN_ACTUAL_TIME.get(field)
    return {name: values.get(name) for name in (field, its_day) if name}


def _parsed(sheet: Sheet, record: Any, texts: Mapping[str, str], conventions: Conventions) -> dict[str, Any]:
    values = {}
    for field, text in as_meant(sheet, record, texts, conventions).items():
        try:
            values[field] = parse_cell(sheet.column_of(field).kind, text, conventions)
        except BadValueError as error:
            raise EditError(f"{sheet.column_of(field).heading}: {error}") from error
    split_actual_times(values)
    return values


def _new_id(project: Project, others: Collection[str]) -> str:
    """Not one that a past day knows either."""
    names = (f"V{n}" for n in count(len(others) + 1))
    return next(name for name in names if name not in others and not project.diary.days_of(project.diary.key_of(name)))


def _record(sheet: Sheet, old: Any, values: dict[str, Any]) -> Any:
    for field in (*sheet.required, *(["id"] if sheet is VISITS else [])):
        if values.get(field) is None and (field in values or not old):
            raise EditError(f"{sheet.column[field].heading} cannot be empty.")
    record = with_values(sheet, old, values)
    if sheet is VISITS and (unused := [field for field in unused_dates(record) if field in values]):
        raise EditError(
            f"{sheet.column[unused[0]].heading} has no effect on a series. Change Repeat to give it other days, or "
            "Repeat from to have it begin on another. To move one visit, edit only that one in the Week."
        )
    return record


def _valid(problem: Problem, fields: dict[str, Any]) -> Problem:
    try:
        return replace(problem, **fields)
    except InvalidProblemError as invalid:
        raise EditError(
            "\n".join(
                f"{input_error.key.replace('|', ', ').strip(', ')}: {input_error.message}"
                for input_error in invalid.input_errors[:8]
            )
        ) from invalid


def _check_hubs(problem: Problem, sheet: Sheet, records: list[Any]) -> None:
    placed = {hub.code for hub in problem.hubs if hub.point}
    flown = [record for record in records if getattr(record, "is_ticket", True)]
    for code in (getattr(r, c.field) for c in sheet.columns if c.kind.refers_to == "hubs" for r in flown):
        if code and code not in placed and not airport(code):
            raise EditError(f'"{code}" is no airport code. Add it to the airports with its coordinates.')
