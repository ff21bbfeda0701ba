"""A Project as rows, and back. Saving writes only the rows that differ."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import date
from functools import cache, partial
from itertools import islice
from typing import Any

from pydantic import TypeAdapter
from sqlalchemy import JSON
from sqlmodel import Session, delete, insert, select

from core.model.handed_out import GivenEvent
from core.model.plan import Itinerary, Plan
from core.model.problem import Problem
from core.model.project import Project
from core.model.scenario import Scenario
from core.model.settings import Settings
from core.model.source import SetAsideRow, Source
from core.model.words import in_order
from storage.project.tables import (
    RECORDS,
    TABLES,
    HandedOut,
    ItineraryRow,
    PlanRow,
    ScenarioRow,
    SetAside,
    Setting,
    SourceRow,
)

_KEYS_AT_ONCE = 500
_BASELINES = "yardsticks"  # their key in a plan's summary, which is part of the file format

Row = dict[str, Any]
_Events = tuple[GivenEvent, ...]


_adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)


def _json(value: Any, **options: Any) -> Any:
    return _adapter(type(value)).dump_python(value, mode="json", **options)


def rows_of(session: Session, table: Any) -> list[Row]:
    return [dict(row) for row in session.connection().execute(select(table)).mappings()]


def read_project(session: Session) -> Project:
    records: dict[str, Any] = {
        collection: in_order(map(_adapter(RECORDS[collection]).validate_python, rows_of(session, table)))
        for collection, table in TABLES.items()
    }
    settings = _adapter(Settings).validate_python({row["key"]: row["value"] for row in rows_of(session, Setting)})
    steps: dict[str, dict[str, Any]] = defaultdict(dict)
    for row in rows_of(session, ItineraryRow):
        steps[row["plan"]][row["employee"]] = row["steps"]
    plans: dict[bool, dict[Any, Plan]] = {False: {}, True: {}}
    for row in rows_of(session, PlanRow):
        itineraries = [{"employee": name, "steps": steps[row["key"]][name]} for name in row["summary"]["employees"]]
        plan = _adapter(Plan).validate_python(
            row["summary"] | {"itineraries": itineraries, "baselines": row["summary"].get(_BASELINES)}
        )
        plans[row["is_published"]][plan.first_day] = plan
    return Project(
        Problem(**records, settings=settings),
        plans[False],
        plans[True],
        tuple(map(_adapter(Scenario).validate_python, _listed(session, ScenarioRow))),
        tuple(_adapter(Source).validate_python(row["content"]) for row in _listed(session, SourceRow)),
        tuple(_adapter(SetAsideRow).validate_python(row["content"]) for row in _listed(session, SetAside)),
        {
            date.fromisoformat(row["key"]): _adapter(_Events).validate_python(row["events"])
            for row in rows_of(session, HandedOut)
        },
    )


def _listed(session: Session, table: Any) -> list[Row]:
    return sorted(rows_of(session, table), key=lambda row: int(row["key"]))


def write_changes(session: Session, before: Project | None, after: Project) -> None:
    """`before` is what the file holds now, or None for a new file."""
    old = before or Project()
    for collection, table in TABLES.items():
        was, now = getattr(old.problem, collection), getattr(after.problem, collection)
        if was is not now:
            _write(session, table, {r.key: r for r in was}, {r.key: r for r in now}, partial(_record_row, table))
    settings = _json(old.problem.settings) if before else {}
    _write(session, Setting, settings, _json(after.problem.settings), lambda value: {"value": value})
    plans = _plans(old), _plans(after)
    _write(session, PlanRow, *plans, _plan_row)
    _write(session, ItineraryRow, _itineraries(plans[0]), _itineraries(plans[1]), _itinerary_row)
    _write(session, ScenarioRow, _numbered(old.scenarios), _numbered(after.scenarios), _json)
    _write(session, SourceRow, _numbered(old.sources), _numbered(after.sources), _content_row)
    _write(session, SetAside, _numbered(old.set_aside), _numbered(after.set_aside), _content_row)
    given = ({str(day): events for day, events in each.handed_out.items()} for each in (old, after))
    _write(session, HandedOut, next(given), next(given), lambda events: {"events": list(map(_json, events))})


def _numbered(entries: tuple[Any, ...]) -> dict[str, Any]:
    return {str(n): entry for n, entry in enumerate(entries)}


def _content_row(entry: Any) -> Row:
    return {"content": _json(entry, exclude_defaults=True)}


def _write(
    session: Session, table: Any, was: Mapping[str, Any], now: Mapping[str, Any], row: Callable[[Any], Row]
) -> None:
    changed = [key for key, value in now.items() if key not in was or (was[key] is not value and was[key] != value)]
    stale = iter([*(was.keys() - now.keys()), *(key for key in changed if key in was)])
    while keys := list(islice(stale, _KEYS_AT_ONCE)):
        session.connection().execute(delete(table).where(table.key.in_(keys)))
    if changed:
        session.connection().execute(insert(table), [row(now[key]) | {"key": key} for key in changed])


@cache
def _list_columns(table: Any) -> set[str]:
    return {column.name for column in table.__table__.columns if isinstance(column.type, JSON)}


def _record_row(table: Any, record: Any) -> Row:
    plain: Row = _adapter(type(record)).dump_python(
        record, include=set(table.__table__.columns.keys()) - _list_columns(table)
    )
    return plain | dict(_json(record, include=_list_columns(table)))


def _plans(project: Project) -> dict[str, tuple[bool, Plan]]:
    working = {str(day): (False, plan) for day, plan in project.plans.items()}
    return working | {f"{day} published": (True, plan) for day, plan in project.published.items()}


def _plan_row(entry: tuple[bool, Plan]) -> Row:
    is_published, plan = entry
    summary = _json(replace(plan, itineraries=())) | {"employees": [each.employee for each in plan.itineraries]}
    summary[_BASELINES] = summary.pop("baselines")
    return {"first_day": plan.first_day, "is_published": is_published, "summary": summary}


def _itineraries(plans: Mapping[str, tuple[bool, Plan]]) -> dict[str, tuple[str, Itinerary]]:
    return {f"{key}|{each.employee}": (key, each) for key, (_, plan) in plans.items() for each in plan.itineraries}


def _itinerary_row(entry: tuple[str, Itinerary]) -> Row:
    plan, itinerary = entry
    steps = _json(itinerary, exclude_defaults=True).get("steps", [])
    return {"plan": plan, "employee": itinerary.employee, "steps": steps}
