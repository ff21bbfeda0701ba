"""What an import into a project knows beyond its rows: occurrences, outcomes, and names that were changed by hand."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any

from core.model.clock import MINUTE
from core.model.diary.project import Project
from core.model.diary.source import Source
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit
from core.model.words import folded
from storage.sources.recognising import pair_with_the_others, pair_with_their_files
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.meaning.appointments import DATE_FIELDS
from storage.spreadsheets.memory import Memory
from storage.spreadsheets.merge import with_values
from storage.spreadsheets.rows import Row
from storage.spreadsheets.sheet import Sheet
from storage.spreadsheets.spelling import KEY_FIELDS

_NOTED_HERE = *NO_OUTCOME, *NOT_TOLD  # an empty cell does not wipe these


class Known(Memory):
    def __init__(self, project: Project, sources: Mapping[str, Source]) -> None:
        """`sources` are by their files' names."""
        self._project, self._sources = project, sources
        self.named_unlisted: dict[str, Visit] = {}  # those that rows have named, as they were before

    def follow_renaming(self, sheet: Sheet, rows: list[Row]) -> None:
        key = KEY_FIELDS.get(sheet.collection)
        named = {c.field: sheet.collection if c.field == key else c.kind.refers_to for c in sheet.columns}
        for row in rows:
            renamed = self._sources[row.where.file].renamed if row.where.file in self._sources else {}
            for field, collection in named.items() if renamed else ():
                names, value = renamed.get(collection), row.values.get(field)
                if names and isinstance(value, str):
                    row.values[field] = names.get(folded(value), value)
                elif names and value:
                    row.values[field] = tuple(names.get(folded(name), name) for name in value)

    def recognise(self, visits: list[Row]) -> Set[str]:
        pair_with_their_files(self._project, self._sources, visits)
        pair_with_the_others(self._project, visits)
        return self._ids_in_use(visits)

    def _ids_in_use(self, visits: list[Row]) -> set[str]:
        filed = () if all(row.values.get("id") for row in visits) else self._project.diary.ids_in_use
        return {folded(key) for key in (*self._project.problem.visit, *filed)}

    def unlisted(self, visit_id: str) -> Visit | None:
        key = None if visit_id in self._project.problem.visit else self._project.catalogue.key_named(visit_id)
        if visit := key and self._project.catalogue.as_in_files(key):
            self.named_unlisted[visit_id] = replace(visit, id=visit_id, slot=None)
        return self.named_unlisted.get(visit_id)

    def to_apply(self, sheet: Sheet, key: str, record: Any, row: Row) -> dict[str, Any] | None:
        """A file that does not know yet how a visit went does not open it again, unless it has another date for it."""
        if sheet is not VISITS or record is None:
            return row.values
        values = {f: value for f, value in row.values.items() if value is not None or f not in _NOTED_HERE}
        diary = self._project.diary
        if values.get("duration"):
            values["duration"] = self._left_of(key, record, values["duration"])
        if self._is_an_old_miss(key, row):
            return {f: value for f, value in values.items() if f not in (*DATE_FIELDS, *NO_OUTCOME)}
        tried_on = diary.last_tried(diary.key_of(key))
        if tried_on and (last := max(filter(None, map(row.values.get, DATE_FIELDS[:3])), default=None)):
            if last <= tried_on or last < record.dates[0]:  # the file still has the day on which it was tried
                is_news = values.get("status") in (Status.DONE, Status.CANCELLED)
                stale = DATE_FIELDS if is_news else (*DATE_FIELDS, *NO_OUTCOME)
                return {f: value for f, value in values.items() if f not in stale}
            values |= {field: row.values.get(field) for field in DATE_FIELDS}
        if record.has_happened and with_values(sheet, record, values).dates == record.dates:
            return {f: value for f, value in values.items() if (f, value) not in NO_OUTCOME.items()}
        return values | ({"status": None} if "status" in row.values and "status" not in values else {})

    def _left_of(self, key: str, visit: Visit, duration: int) -> int:
        """A file seldom knows that a part of a visit is done. It does if its length is nearer to the rest's."""
        worked = self._project.diary.worked_before(self._project.diary.key_of(key))
        return max(MINUTE, duration - worked) if worked and duration > visit.duration + worked / 2 else duration

    def _is_an_old_miss(self, key: str, row: Row) -> bool:
        """Whether the file only now reports a miss for which the visit has been booked again already."""
        diary = self._project.diary
        missed_on = diary.last_tried(diary.key_of(key)) if row.values.get("status") is Status.MISSED else None
        since = row.values.get("actual_date") or row.values.get("date") or row.values.get("earliest_date")
        return missed_on is not None and (since or missed_on) <= missed_on

    def _is_booked_again(self, key: str) -> bool:
        return self._project.diary.last_tried(self._project.diary.key_of(key)) is not None
