"""A record that gets a new name has it wherever it is named: in other records, in plans and in sources."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.model.plan import Itinerary, Plan
from core.model.problem import Problem
from core.model.project import Project
from core.model.source import Source
from core.model.words import folded, in_order
from storage.spreadsheets.columns import SHEETS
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
    return replace(_in_plans(project, collection, names), sources=sources)


def _in_source(source: Source, collection: str, names: Mapping[str, str], is_by_hand: bool) -> Source:
    records = {names.get(key, key): record for key, record in source.records.get(collection, {}).items()}
    aliases = {old: names.get(new, new) for old, new in source.renamed.get(collection, {}).items()}
    if is_by_hand:
        aliases = {folded(old): new for old, new in names.items()} | aliases
    return replace(
        source, records=source.records | {collection: records}, renamed=source.renamed | {collection: aliases}
    )


def following(problem: Problem, collection: str, names: Mapping[str, str], fields: dict[str, Any]) -> dict[str, Any]:
    """The problem's fields after the names in them have changed. An empty new name is a deletion."""

    def followed(value: Any) -> Any:
        return names.get(value, value) if isinstance(value, str) else tuple(filter(None, map(followed, value)))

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
            fields[sheet.collection] = in_order(
                replace(r, **{f: followed(getattr(r, f)) for f in referring}) for r in records
            )
    if collection == "sites" and names:
        fields["travel_tables"] = tuple(replace(table, sites=followed(table.sites)) for table in problem.travel_tables)
    return fields


def _in_plans(project: Project, collection: str, names: Mapping[str, str]) -> Project:
    fields = {
        "employees": ("employee",),
        "visits": ("visit",),
        "sites": ("origin", "destination"),
        "hubs": ("from_hub", "to_hub"),
    }[collection]

    def followed(record: Any) -> Any:
        renamed_fields = {field: names[old] for field in fields if (old := getattr(record, field, "")) in names}
        return replace(record, **renamed_fields) if renamed_fields else record

    def renamed(plan: Plan) -> Plan:
        itineraries = (
            followed(Itinerary(each.employee, tuple(map(followed, each.steps)))) for each in plan.itineraries
        )
        lists: dict[str, Any] = {name: tuple(map(followed, getattr(plan, name))) for name in ("unplanned", "pins")}
        told = plan.bookings
        if told:  # they follow a name exactly as the bookings themselves do
            told = following(Problem(), collection, names, {"bookings": told})["bookings"]
        return replace(plan, itineraries=tuple(itineraries), bookings=told, **lists)

    plans, published = (
        {day: renamed(plan) for day, plan in by_day.items()} for by_day in (project.plans, project.published)
    )
    return replace(project, plans=plans, published=published)
