"""Hold each row against what its file said last time, so that only what changed in the file is taken over."""

from collections import defaultdict
from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any, NamedTuple

from core.model.problem import Problem
from core.model.site import Precision
from core.model.source import Source, SourceRecord
from core.model.visit import Status
from core.model.words import folded
from storage.sources.recording import MADE_UP_ID, said_in, text_in
from storage.spreadsheets.columns import BOOKINGS, EMPLOYEES, SITES, VISITS
from storage.spreadsheets.meaning.appointments import TIMING_FIELDS
from storage.spreadsheets.meaning.visit_ids import stem_of
from storage.spreadsheets.memory import Memory
from storage.spreadsheets.rows import Row
from storage.spreadsheets.sheet import Sheet
from storage.spreadsheets.spelling import KEY_FIELDS


class Clash(NamedTuple):
    sheet: Sheet
    key: str
    message: str


class History(Memory):
    def __init__(self, sources: Mapping[str, Source], problem: Problem) -> None:
        """`sources` are by their files' names."""
        self._sources, self._problem = sources, problem
        self.clashes: dict[tuple[str, str, str], Clash] = {}  # by collection, key and field
        self.withheld: dict[tuple[str, str, str], set[str]] = {}  # the fields not applied, by file, collection and key
        self.deleted_by_hand: set[tuple[str, str]] = set()  # employees and sites, which return only if they are needed

    def follow_renaming(self, sheet: Sheet, rows: list[Row]) -> None:
        key = KEY_FIELDS.get(sheet.collection)
        named = {c.field: sheet.collection if c.field == key else c.kind.refers_to for c in sheet.columns}
        for row in rows:
            renamed = self._sources[row.where.file].renamed
            for field, collection in named.items() if renamed else ():
                names, value = renamed.get(collection), row.values.get(field)
                if names and isinstance(value, str):
                    row.values[field] = names.get(folded(value), value)
                elif names and value:
                    row.values[field] = tuple(names.get(folded(name), name) for name in value)

    def visits_restated(self) -> Set[str]:
        return {folded(key) for source in self._sources.values() for key in source.records.get("visits", {})}

    def recognise(self, visits: list[Row]) -> Set[str]:
        """A row is the visit that said the same, and else the most alike open one of its site and day."""
        waiting: dict[tuple[str, str], dict[str, SourceRecord]] = defaultdict(dict)
        for file, source in self._sources.items():
            for key, record in source.records.get("visits", {}).items():
                if MADE_UP_ID in record.said:
                    day = next(filter(None, map(record.said.get, TIMING_FIELDS[:4])), "")
                    site = record.said.get("site", "")
                    site = source.renamed.get("sites", {}).get(folded(site), site)
                    waiting[file, f"{site} {day}".strip()][key] = record
        groups = defaultdict(list)
        for row in visits:
            if not row.values.get("id") and row.values.get("site"):
                groups[row.where.file, stem_of(row)].append(row)
        for group, rows in groups.items():
            self._pair(rows, waiting[group])
        return {folded(key) for key in self._problem.visit} | self.visits_restated()

    def _pair(self, rows: list[Row], earlier: dict[str, SourceRecord]) -> None:
        said = {id(row): said_in(VISITS, replace(row, has_made_up_id=True)).items() for row in rows}

        def is_closed(key: str) -> bool:
            return key in self._problem.visit and self._problem.visit[key].status is not Status.OPEN

        for must_be_same in (True, False):
            for row in rows:
                if row.values.get("id") or not earlier:
                    continue
                differences = {key: len(said[id(row)] ^ record.said.items()) for key, record in earlier.items()}
                key = min(differences, key=lambda key: (differences[key], is_closed(key)))
                if not (must_be_same and differences[key]):
                    row.values["id"], row.has_made_up_id = key, True
                    del earlier[key]

    def to_apply(self, sheet: Sheet, key: str, record: Any, row: Row) -> dict[str, Any] | None:
        before = self._sources[row.where.file].records.get(sheet.collection, {}).get(key)
        if record is None:
            if before and sheet in (EMPLOYEES, SITES):
                self.deleted_by_hand.add((sheet.collection, key))
            return row.values if before is None or sheet in (EMPLOYEES, SITES) else None
        if before is None:
            is_done = sheet is VISITS and record.status is Status.DONE
            return {} if is_done else row.values
        values = {field: None for field in TIMING_FIELDS if sheet is VISITS and field in before.said} | row.values
        if sheet is BOOKINGS and "is_cancelled" in before.said:
            values.setdefault("is_cancelled", None)  # an agent's status no longer says that the flight does not run
        said, applied = said_in(sheet, row), {}
        withheld = self.withheld.setdefault((row.where.file, sheet.collection, key), set())
        for field, value in values.items():
            new, now = said.get(field, ""), text_in(sheet, record, field)
            if field == KEY_FIELDS.get(sheet.collection):
                continue
            if new == before.said.get(field, ""):
                withheld.add(field)
            elif new != now and (why := self._reason_to_keep(sheet, key, record, field, now)):
                withheld.add(field)
                heading = sheet.column_of(field).heading
                message = f'The file has "{new}" for {heading}. "{now}" stays, because {why}.'
                self.clashes[sheet.collection, key, field] = Clash(sheet, key, message)
            else:
                applied[field] = value
        if before.is_gone and record.status is Status.CANCELLED:
            applied["status"] = row.values.get("status")
            withheld.discard("status")
        is_pinned = sheet is SITES and record.point and record.located_by is Precision.GIVEN and "latitude" not in said
        if is_pinned and "latitude" not in before.said and applied.keys() & {"address", "city", "postcode"}:
            message = "Its address has changed, and it stays where it was placed by hand."
            self.clashes[sheet.collection, key, "latitude"] = Clash(sheet, key, message)
        return applied

    def _reason_to_keep(self, sheet: Sheet, key: str, record: Any, field: str, now: str) -> str:
        known = [
            s.records[sheet.collection][key]
            for s in self._sources.values()
            if key in s.records.get(sheet.collection, {})
        ]
        usual = sheet.column_of(field).kind.text(sheet.defaults.get(field))
        is_from_a_file = any(now == each.became.get(field, each.said.get(field, usual)) for each in known)
        if sheet is VISITS and record.status is Status.DONE and not (field == "status" and is_from_a_file):
            return "the visit is done"
        is_looked_up = (
            sheet is SITES and field in ("latitude", "longitude") and record.located_by is not Precision.GIVEN
        )
        is_free = field == "first_day" or (field == "status" and any(each.is_gone for each in known))
        return "" if is_from_a_file or is_looked_up or is_free else "it was edited by hand"
