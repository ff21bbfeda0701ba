"""Put an import into a project, with what each file said and how it was read."""

import os
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from core.model.diary.project import Project
from core.model.diary.source import Cells, SetAsideRow, SheetReading, Source, SourceRecord
from core.model.planning.problem import Problem
from storage.spreadsheets.columns import SHEET_OF
from storage.spreadsheets.importer import Import
from storage.spreadsheets.recognition.matching import labels
from storage.spreadsheets.renaming import renamed_beside_the_data
from storage.spreadsheets.rows import Row
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import Sheet, plain
from storage.spreadsheets.spelling import KEY_FIELDS

Records = dict[str, dict[str, SourceRecord]]  # by collection and key
MADE_UP_ID = "made-up id"  # among what a row said, where it had no id


def sheet_of(collection: str) -> Sheet:
    return SHEET_OF.get(collection, SETTINGS)


@lru_cache(10_000, typed=True)
def _text(collection: str, field: str, value: Any) -> str:
    return sheet_of(collection).column_of(field).kind.text(value)


def said_in(sheet: Sheet, row: Row) -> Cells:
    """The row's values as text, without the empty ones and without its key."""
    key, said = KEY_FIELDS.get(sheet.collection), {MADE_UP_ID: "yes"} if row.has_made_up_id else {}
    for field, value in row.values.items():
        if value is not None and field != key and (text := _text(sheet.collection, field, value)):
            said[field] = text
    return said


def text_in(sheet: Sheet, record: Any, field: str) -> str:
    return _text(sheet.collection, field, sheet.column_of(field).cell_in(record))


def when_silent(sheet: Sheet, record: Any, field: str) -> Any:
    """What the record's cell holds if no row has filled it."""
    return None if sheet.column_of(field).follows_a_type(record) else sheet.defaults.get(field)


def _became(sheet: Sheet, record: Any, rows: list[Row]) -> Cells:
    """The fields in which the record is not simply what the rows say, or the default where they are silent."""
    values = {field: value for row in rows for field, value in row.values.items()}
    expected = ((f, when_silent(sheet, record, f) if value is None else value) for f, value in values.items())
    return {f: text_in(sheet, record, f) for f, value in expected if sheet.column_of(f).cell_in(record) != value}


def records_of(problem: Problem, collection: str) -> Callable[[str], Any]:
    if collection == SETTINGS.collection:
        return lambda _: problem.settings
    return {record.key: record for record in getattr(problem, collection)}.get


def records_said(outcome: Import) -> dict[str, Records]:
    """By the file's name."""
    problem, found = outcome.accepted(), defaultdict[str, Records](dict)
    finders = {collection: records_of(problem, collection) for collection in {c for c, _ in outcome.rows}}
    for (collection, key), rows in outcome.rows.items():
        sheet, record = sheet_of(collection), finders[collection](key)
        for file in dict.fromkeys(row.where.file for row in rows):
            of_file = [row for row in rows if row.where.file == file]
            said = {field: text for row in of_file for field, text in said_in(sheet, row).items()}
            became = _became(sheet, record, of_file) if record else {}
            found[file].setdefault(collection, {})[key] = SourceRecord(said, became, of_file[0].where.sheet)
    return found


def with_records(source: Source, records: Records) -> Source:
    """Those that the file no longer has stay, for the next refresh to find them gone."""
    merged = {}
    for collection in {**source.records, **records}:
        earlier, now = source.records.get(collection, {}), records.get(collection, {})
        if now.keys().isdisjoint(earlier):  # it is another list than an earlier export was
            earlier = {key: record for key, record in earlier.items() if not record.is_inherited}
        merged[collection] = earlier | now
    return replace(source, records=merged)


def place_of(source: Source, project_path: Path | None) -> Path:
    """Beside the project if it is there, so that a copied folder reads its own files."""
    if project_path and source.relative_path:
        beside = Path(os.path.normpath(project_path.absolute().parent / source.relative_path))
        if beside.is_file():
            return beside
    return Path(source.path)


def source_at(source: Source, path: Path, project_path: Path | None) -> Source:
    path = Path(os.path.normpath(path.absolute()))
    try:
        relative = Path(os.path.relpath(path, project_path.absolute().parent)).as_posix() if project_path else ""
    except ValueError:  # on another drive
        relative = ""
    return replace(source, path=str(path), relative_path=relative)


def with_readings(source: Source, outcome: Import, file: str) -> Source:
    sheets = {}
    for grid, layout in zip(outcome.grids, outcome.layouts, strict=True):
        if grid.file == file and (layout.role or layout.is_chosen or grid.passed_over):
            names = map(plain, labels(grid, layout.heading_row))
            fields = dict(reversed(list(zip(names, layout.fields, strict=False))))
            answers = source.sheets.get(grid.sheet, SheetReading("")).answers | outcome.settled.get(grid.where, {})
            sheets[grid.sheet] = SheetReading(layout.role, fields, answers, outcome.row_counts.get(grid.where, 0))
    return replace(source, sheets=sheets)


def with_data(project: Project, outcome: Import) -> Project:
    """The import's data and its rows that are set aside, which take the place of those from the same files."""
    for collection, names in outcome.renamed.items():
        project = renamed_beside_the_data(project, collection, names, is_by_hand=False)
    files = {grid.file for grid in outcome.grids if grid.path}
    dismissed = {same_row(row) for row in project.set_aside if row.is_dismissed}
    aside = (replace(row, is_dismissed=same_row(row) in dismissed) for row in outcome.set_aside)
    others = (row for row in project.set_aside if row.file not in files)
    return replace(project.with_import(outcome.accepted()), set_aside=(*others, *aside))


def same_row(row: SetAsideRow) -> tuple[str, str, tuple[str, ...]]:
    """Equal for a row that has only moved up or down in its file."""
    return row.file, row.sheet, row.cells


def with_import(project: Project, outcome: Import, project_path: Path | None, encoding: str = "") -> Project:
    project, said = with_data(project, outcome), records_said(outcome)
    sources = {place_of(source, project_path).resolve(): source for source in project.sources}
    used = (grid for grid, layout in zip(outcome.grids, outcome.layouts, strict=True) if layout.role)
    for file, path in {grid.file: grid.path for grid in used if grid.path}.items():
        source = source_at(sources.get(path.resolve(), Source("")), path, project_path)
        source = with_readings(replace(source, encoding=encoding), outcome, file)
        sources[path.resolve()] = with_records(source, said.get(file, {}))
    return replace(project, sources=tuple(sources.values()))
