"""A Project as rows, and back. Saving writes only the rows that differ."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from datetime import date
from functools import cache, partial
from itertools import islice
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Session, delete, insert, select

from core.model.diary.diary import Diary
from core.model.diary.handed_out import GivenEvent
from core.model.diary.lazy import Lazy
from core.model.diary.project import Project
from core.model.diary.source import SetAsideRow, Source
from core.model.planning.problem import Problem
from core.model.wanted.scenario import Scenario
from core.model.wanted.settings import Settings
from core.model.words import in_order
from storage.project.pages import adapter, leaf_of, packed, page_row, unpacked
from storage.project.tables import (
    RECORDS,
    TABLES,
    CalendarDay,
    DiaryIndex,
    PageRow,
    ScenarioRow,
    SetAside,
    Setting,
    SourceRow,
)

_KEYS_AT_ONCE = 500
_INDEX = {field.name: field.type for field in fields(Diary) if field.name != "leaves"}

Row = dict[str, Any]
Events = tuple[GivenEvent, ...]


def _json(value: Any, **options: Any) -> Any:
    return adapter(type(value)).dump_python(value, mode="json", **options)


def rows_of(session: Session, table: Any) -> list[Row]:
    return [dict(row) for row in session.connection().execute(select(table)).mappings()]


def read_project(session: Session) -> Project:
    records: dict[str, Any] = {
        collection: in_order(map(adapter(RECORDS[collection]).validate_python, rows_of(session, table)))
        for collection, table in TABLES.items()
    }
    settings = adapter(Settings).validate_python({row["key"]: row["value"] for row in rows_of(session, Setting)})
    leaves = {date.fromisoformat(row["key"]): leaf_of(row) for row in rows_of(session, PageRow)}
    index = {row["key"]: unpacked(_INDEX[row["key"]], row["content"]) for row in rows_of(session, DiaryIndex)}
    return Project(
        Problem(**records, settings=settings),
        Diary(leaves, **index),
        tuple(map(adapter(Scenario).validate_python, _listed(session, ScenarioRow))),
        tuple(adapter(Source).validate_python(row["content"]) for row in _listed(session, SourceRow)),
        tuple(adapter(SetAsideRow).validate_python(row["content"]) for row in _listed(session, SetAside)),
        {
            date.fromisoformat(row["key"]): Lazy(partial(unpacked, Events, row["content"]))
            for row in rows_of(session, CalendarDay)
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
    _write(session, PageRow, _by_text(old.diary.leaves), _by_text(after.diary.leaves), page_row)
    was, now = ({name: (kind, getattr(each.diary, name)) for name, kind in _INDEX.items()} for each in (old, after))
    _write(
        session,
        DiaryIndex,
        {key: entry for key, entry in was.items() if entry[1]},
        {key: entry for key, entry in now.items() if entry[1]},
        lambda entry: {"content": packed(*entry)},
    )
    _write(session, ScenarioRow, _numbered(old.scenarios), _numbered(after.scenarios), _json)
    _write(session, SourceRow, _numbered(old.sources), _numbered(after.sources), _content_row)
    _write(session, SetAside, _numbered(old.set_aside), _numbered(after.set_aside), _content_row)
    given = _by_text(old.handed_out), _by_text(after.handed_out)
    _write(session, CalendarDay, *given, lambda events: {"content": packed(Events, events.value)})


def _by_text(by_day: Mapping[date, Any]) -> dict[str, Any]:
    return {str(day): value for day, value in by_day.items()}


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
    plain: Row = adapter(type(record)).dump_python(
        record, include=set(table.__table__.columns.keys()) - _list_columns(table)
    )
    return plain | dict(_json(record, include=_list_columns(table)))
