"""A record that gets a new name has it wherever it is named: in other records, in the diary and in sources."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.model.diary.project import Project
from core.model.diary.renaming import with_new_names
from core.model.diary.source import Source, SourceRecord
from core.model.planning.problem import Problem
from core.model.wanted.visit import NOT_TOLD
from core.model.words import folded, in_order
from storage.spreadsheets.columns import SHEETS
from storage.spreadsheets.sheet import Sheet
from storage.spreadsheets.spelling import KEY_FIELDS

Renamed = dict[str, dict[str, str]]  # by collection, the new name for each old one


def renamed_problem(problem: Problem, renamed: Renamed) -> Problem:
    for collection, names in renamed.items():
        if names:
            key = KEY_FIELDS[collection]
            records = (replace(r, **{key: names[r.key]}) if r.key in names else r for r in getattr(problem, collection))
            problem = replace(problem, **following(problem, collection, names, {collection: in_order(records)}))
    return problem


def renamed_beside_the_data(
    project: Project, collection: str, names: Mapping[str, str], *, is_by_hand: bool
) -> Project:
    """After a renaming by hand, the files still have the old names."""
    if not names:
        return project
    sources = tuple(_in_source(source, collection, names, is_by_hand) for source in project.sources)
    return replace(project, diary=with_new_names(project.diary, collection, names), sources=sources)


def _in_source(source: Source, collection: str, names: Mapping[str, str], is_by_hand: bool) -> Source:
    records = {names.get(key, key): record for key, record in source.records.get(collection, {}).items()}
    aliases = {old: names.get(new, new) for old, new in source.renamed.get(collection, {}).items()}
    if is_by_hand:
        aliases = {folded(old): new for old, new in names.items()} | aliases
    dependent = {  # such as a link or time off, whose key is made of names
        sheet.collection: {
            "|".join(names.get(part, part) for part in key.split("|")): _said_anew(sheet, collection, record, names)
            for key, record in source.records[sheet.collection].items()
        }
        for sheet in SHEETS
        if sheet.collection in source.records.keys() - KEY_FIELDS.keys()
        and any(column.kind.refers_to == collection for column in sheet.columns)
    }
    records_now = source.records | dependent | {collection: records}
    return replace(source, records=records_now, renamed=source.renamed | {collection: aliases})


def _said_anew(sheet: Sheet, collection: str, record: SourceRecord, names: Mapping[str, str]) -> SourceRecord:
    naming = {column.field for column in sheet.columns if column.kind.refers_to == collection}
    return replace(record, said={f: names.get(text, text) if f in naming else text for f, text in record.said.items()})


def following(problem: Problem, collection: str, names: Mapping[str, str], fields: dict[str, Any]) -> dict[str, Any]:
    """The problem's fields after the names in them have changed. An empty new name is a deletion.

    A customer still expects someone who has been deleted, so what they were told keeps that name.
    """

    def followed(value: Any) -> Any:
        return names.get(value, value) if isinstance(value, str) else tuple(filter(None, map(followed, value)))

    def cell(record: Any, field: str) -> Any:
        value = getattr(record, field)
        return tuple(names.get(name) or name for name in value) if field in NOT_TOLD else followed(value)

    for sheet in SHEETS if names else ():
        referring = [
            c.field
            for c in sheet.columns
            if c.kind.refers_to == collection and c.field != KEY_FIELDS.get(sheet.collection)
        ]
        records = fields.get(sheet.collection, getattr(problem, sheet.collection))
        if referring and sheet.collection not in KEY_FIELDS:
            records = [r for r in records if all(names.get(getattr(r, field), True) for field in referring)]
        if referring:
            fields[sheet.collection] = in_order(replace(r, **{f: cell(r, f) for f in referring}) for r in records)
    if collection == "sites" and names:
        fields["travel_tables"] = tuple(replace(table, sites=followed(table.sites)) for table in problem.travel_tables)
    return fields
