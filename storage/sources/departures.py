"""Records that have left their files, and what each source remembers after a refresh."""

import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from core.model.diary.project import Project
from core.model.diary.source import Cells, Source, SourceRecord
from core.model.wanted.visit import Status
from core.model.words import folded
from storage.sources.differences import GONE, Difference, shown_key
from storage.sources.history import History
from storage.sources.recording import (
    MADE_UP_ID,
    place_of,
    records_said,
    said_in,
    sheet_of,
    source_at,
    with_data,
    with_readings,
)
from storage.spreadsheets.columns import SHEET_OF, VISITS
from storage.spreadsheets.edits import EditError, deleted
from storage.spreadsheets.importer import Import
from storage.spreadsheets.meaning.appointments import DATE_FIELDS
from storage.spreadsheets.settings import SETTINGS


def gone_from(file: str, source: Source, collection: str, outcome: Import) -> list[str]:
    """A record whose row is set aside has not left."""
    in_bad_rows = {folded(cell) for row in outcome.set_aside if row.file == file for cell in row.cells if cell}
    renamed = outcome.renamed.get(collection, {})

    def may_be_aside(key: str, record: SourceRecord) -> bool:
        if not in_bad_rows or folded(key) in in_bad_rows:
            return bool(in_bad_rows)
        has_own_id = collection == "visits" and MADE_UP_ID not in record.said and " " not in key
        names = folded(" ".join((key, record.said.get("site", ""), record.said.get("employee", ""))))
        is_named = any(re.search(r"[^\W\d]{3}", cell) and cell in names for cell in in_bad_rows)
        return not has_own_id and (is_named or folded(record.said.get("site", "")) in in_bad_rows)

    earlier = source.records.get(collection, {})
    outside = _outside_the_export(file, earlier, collection, outcome)
    return [
        key
        for key, record in earlier.items()
        if not record.is_gone
        and key not in outside
        and (collection, renamed.get(key, key)) not in outcome.rows
        and not may_be_aside(key, record)
    ]


def _outside_the_export(file: str, earlier: Mapping[str, SourceRecord], collection: str, outcome: Import) -> set[str]:
    """Of what earlier exports said, that which this one is not about: other days, or another list altogether."""
    inherited = {key: record for key, record in earlier.items() if record.is_inherited}
    if not inherited:
        return set()
    rows = {key: own for (name, key), own in outcome.rows.items() if name == collection and own[0].where.file == file}
    days = [day for own in rows.values() for day in _days_in(said_in(sheet_of(collection), own[0]))]

    is_another_list = rows.keys().isdisjoint(earlier)

    def is_outside(record: SourceRecord) -> bool:
        own = _days_in(record.said)
        return is_another_list or bool(own and days and not min(days) <= own[0] <= max(days))

    return {key for key, record in inherited.items() if is_outside(record)}


def _days_in(said: Cells) -> list[str]:
    """In order, as ISO text."""
    return sorted(text[:10] for text in said.values() if re.match(r"\d{4}-\d\d-\d\d", text))


def is_cancelled_by_leaving(project: Project, source: Source, visit_id: str) -> bool:
    """An export drops a visit once its day is over. That says nothing of how it went, nor of a second try."""
    visit, diary = project.problem.visit.get(visit_id), project.diary
    days = diary.days_of(key := diary.key_of(visit_id))
    if visit is None or visit.status is not Status.OPEN or (days and key in diary.page(days[0]).visits):
        return False
    tried_on, said = diary.last_tried(key), source.records["visits"][visit_id].said
    return tried_on is None or max(said.get(field, "") for field in DATE_FIELDS[:3]) > tried_on.isoformat()


def applied(
    project: Project, project_path: Path | None, sources: dict[str, Source], outcome: Import, history: History
) -> tuple[Project, list[Difference]]:
    after, said, differences = with_data(project, outcome), records_said(outcome), list[Difference]()
    for collection, key in sorted(history.deleted_by_hand):
        if collection == "sites" or not any(key in visit.employees for visit in after.problem.visits):
            with suppress(EditError):
                after = deleted(after, SHEET_OF[collection], [key])
    files = {source.path: file for file, source in sources.items()}
    unread = [source for source in after.sources if source.path not in files]
    renewed = []
    for source in after.sources:
        if (file := files.get(source.path)) is None:
            renewed.append(source)
            continue
        records = {}
        for collection in {**source.records, **said.get(file, {})}:
            earlier, now = source.records.get(collection, {}), said.get(file, {}).get(collection, {})
            kept = {key: record for key, record in earlier.items() if (collection, key) not in outcome.rows}
            gone = gone_from(file, source, collection, outcome)
            left = [key for key in gone if not any(key in other.records.get(collection, {}) for other in unread)]
            after, cancelled = _without(after, source, collection, left, differences)
            for key in gone:
                record = kept.pop(key)
                kept |= {key: replace(record, is_gone=True)} if key in cancelled else {}
            for key in _outside_the_export(file, earlier, collection, outcome) & kept.keys():
                del kept[key]
            for key, record in now.items():
                withheld = history.withheld.get((file, collection, key), set())
                kept[key] = _keeping(record, earlier.get(key), withheld)
            records[collection] = kept
        source = source_at(replace(source, records=records), place_of(source, project_path), project_path)
        renewed.append(with_readings(source, outcome, file))
    return replace(after, sources=tuple(renewed)), differences


def _keeping(record: SourceRecord, earlier: SourceRecord | None, withheld: set[str]) -> SourceRecord:
    """An edit by hand must not be taken for what the file's value became."""
    if earlier is None or not withheld:
        return record
    became = {field: text for field, text in record.became.items() if field not in withheld}
    became |= {
        f: text for f, text in earlier.became.items() if f in withheld and earlier.said.get(f) == record.said.get(f)
    }
    return replace(record, became=became)


def _without(
    project: Project, source: Source, collection: str, keys: list[str], differences: list[Difference]
) -> tuple[Project, set[str]]:
    """The project after these records have left their file, and the visits that are cancelled for it."""
    sheet, problem = sheet_of(collection), project.problem
    if not keys or sheet is SETTINGS:
        return project, set()
    records = {record.key: record for record in getattr(problem, collection)}
    keys = [key for key in keys if key in records]
    if sheet is VISITS:
        cancelled = [
            replace(records[key], status=Status.CANCELLED)
            for key in keys
            if is_cancelled_by_leaving(project, source, key)
        ]
        for visit in cancelled:
            what = f"The {'series of visits' if visit.repeat else 'visit'} to {visit.site} is cancelled."
            differences.append(Difference(GONE, sheet.title, visit.id, what))
        names = {visit.id for visit in cancelled}
        kept = (key for key in keys if records[key].status is Status.OPEN and key not in names)
        carried = (key for key in kept if project.diary.last_tried(project.diary.key_of(key)))
        differences += (Difference(GONE, sheet.title, key, "It was booked again, and stays.") for key in carried)
        return replace(project, problem=problem.with_records(cancelled)), names
    if collection in ("links", "time_off", "fares", "departures", "bookings", "shifts"):
        differences += (Difference(GONE, sheet.title, shown_key(key), "It is removed.") for key in keys)
        return deleted(project, sheet, keys), set()
    if collection == "employees":
        differences += (Difference(GONE, sheet.title, key, "The employee stays until you delete them.") for key in keys)
    return project, set()
