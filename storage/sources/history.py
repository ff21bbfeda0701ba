"""Hold each row against what its file said last time, so that only what changed in the file is taken over."""

from collections.abc import Callable, Mapping, Set
from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

from core.model.diary.project import Project
from core.model.diary.source import Source, SourceRecord
from core.model.wanted.site import Precision
from core.model.wanted.visit import ACTUAL_TIMES, DAY_OF_AN_ACTUAL_TIME, NO_OUTCOME, Status, Visit
from core.model.wanted.visit_type import TYPED_FIELDS
from core.model.words import folded
from storage.sources.known import Known
from storage.sources.recognising import pair_with_their_files
from storage.sources.recording import said_in, text_in, when_silent
from storage.spreadsheets.columns import BOOKINGS, EMPLOYEES, SITES, VISITS
from storage.spreadsheets.meaning.appointments import DATE_FIELDS, TIMING_FIELDS
from storage.spreadsheets.rows import Row
from storage.spreadsheets.sheet import Sheet
from storage.spreadsheets.spelling import KEY_FIELDS


class Clash(NamedTuple):
    sheet: Sheet
    key: str
    message: str
    is_taken: bool  # whether the file's value goes in


Cell = tuple[str, str, str]  # a collection, a key and a field
Takes = Callable[[Cell], bool]  # whether a clash is settled the file's way


class History(Known):
    def __init__(self, project: Project, sources: Mapping[str, Source], takes: Takes) -> None:
        super().__init__(project, sources)
        self._problem, self._takes = project.problem, takes
        self.clashes: dict[Cell, Clash] = {}
        self.withheld: dict[tuple[str, str, str], set[str]] = {}  # the fields not applied, by file, collection and key
        self.deleted_by_hand: set[tuple[str, str]] = set()  # employees and sites, which return only if they are needed

    def visits_restated(self) -> Set[str]:
        return {folded(key) for source in self._sources.values() for key in source.records.get("visits", {})}

    def recognise(self, visits: list[Row]) -> Set[str]:
        pair_with_their_files(self._project, self._sources, visits)
        return self._ids_in_use(visits) | self.visits_restated()

    def to_apply(self, sheet: Sheet, key: str, record: Any, row: Row) -> dict[str, Any] | None:
        before = self._sources[row.where.file].records.get(sheet.collection, {}).get(key)
        if record is None:
            if before and sheet in (EMPLOYEES, SITES):
                self.deleted_by_hand.add((sheet.collection, key))
            is_new = before is None and not self._names_a_deleted_visit(sheet, row)
            return row.values if is_new or sheet in (EMPLOYEES, SITES) else None
        is_done = sheet is VISITS and record.status is Status.DONE
        if before is None and is_done and row.values.get("status") in (Status.MISSED, Status.CANCELLED):
            before = SourceRecord({}, {}, row.where.sheet)  # so that it is a clash
        if before is None and is_done and not self._project.catalogue.occurrence_named(key):
            given = {field: value for field, value in row.values.items() if value is not None}
            times = {field: row.values[field] for field in ACTUAL_TIMES if field in row.values}
            are_taken = given.keys() & times and self._takes_the_times(key, record, times)
            return {f: value for f, value in given.items() if _is_not_known_yet(record, f)} | (
                times if are_taken else {}
            )
        if before is None:
            return super().to_apply(sheet, key, record, row)
        derived = *TIMING_FIELDS, *(day for time, day in DAY_OF_AN_ACTUAL_TIME.items() if time in row.values)
        emptied = (field for field in derived if sheet is VISITS and field in before.said)
        values = dict.fromkeys(emptied) | row.values
        if sheet is BOOKINGS and "is_cancelled" in before.said:
            values.setdefault("is_cancelled", None)  # an agent's status no longer says that the flight does not run
        said, applied = said_in(sheet, row), dict[str, Any]()
        withheld = self.withheld.setdefault((row.where.file, sheet.collection, key), set())
        is_an_old_miss = sheet is VISITS and self._is_an_old_miss(key, row)
        # A file that had it as done and opens it again books a return visit.
        is_reopened = is_done and before.said.get("status") == Status.DONE and said.get("status", "open") == Status.OPEN
        if sheet is VISITS and (duration := values.get("duration")):
            values["duration"] = self._left_of(key, record, duration)
        standing = replace(record, status=Status.OPEN) if is_reopened else record
        times = {field: values.pop(field) for field in ACTUAL_TIMES if field in values}
        are_new = not is_an_old_miss and any(said.get(field, "") != before.said.get(field, "") for field in times)
        if are_new and self._takes_the_times(key, standing, times):
            applied |= times
        else:
            withheld.update(times)
        for field, value in values.items():
            new, now = said.get(field, ""), text_in(sheet, record, field)
            if sheet is VISITS and field == "duration" and value == record.duration:
                now = new  # the file agrees, but also counts the part that is done
            if field == KEY_FIELDS.get(sheet.collection):
                continue
            is_as_it_went = (
                sheet is VISITS and field == "date" and record.has_happened and value and value == record.actual_date
            )
            if new == before.said.get(field, "") or is_as_it_went or (field in NO_OUTCOME and is_an_old_miss):
                withheld.add(field)
            elif new != now and (why := self._reason_to_keep(sheet, key, standing, field, now, new)):
                is_taken = self._settle((sheet, key, field), sheet.column_of(field).heading, (now, new), why)
                applied |= {field: value} if is_taken else {}
                withheld |= set() if is_taken else {field}
            else:
                applied[field] = value
        if sheet is VISITS and applied.get("type") and not record.type:  # a default in the file is its own
            applied |= {f: value for f in TYPED_FIELDS if (value := values.get(f)) and value == getattr(record, f)}
        dates = applied.keys() & set(DATE_FIELDS) if sheet is VISITS else set()
        if dates and (self._is_booked_again(key) or any((sheet.collection, key, f) in self.clashes for f in dates)):
            applied |= {
                field: row.values.get(field) for field in DATE_FIELDS
            }  # or the office's own would contradict them
            withheld -= set(DATE_FIELDS)
        if before.is_gone and record.status is Status.CANCELLED:
            applied["status"] = row.values.get("status")
            withheld.discard("status")
        is_pinned = sheet is SITES and record.point and record.located_by is Precision.GIVEN and "latitude" not in said
        if is_pinned and "latitude" not in before.said and applied.keys() & {"address", "city", "postcode"}:
            is_taken = self._takes((sheet.collection, key, "latitude"))
            where = "is looked up again, though it was" if is_taken else "stays where it was"
            message = f"Its address has changed, and it {where} placed by hand."
            self.clashes[sheet.collection, key, "latitude"] = Clash(sheet, key, message, is_taken)
            applied |= {"latitude": None, "longitude": None} if is_taken else {}
        return applied

    def _takes_the_times(self, key: str, visit: Visit, times: Mapping[str, Any]) -> bool:
        """Its actual dates and times are one fact. Half of them from the file could make days of an hour."""
        known, said = ({field: text_in(VISITS, each, field) for field in times} for each in (visit, visit.but(**times)))
        days = self._project.diary.days_of(self._project.diary.key_of(key))
        settled = [field for field in times if not _fills_a_gap(visit, days, field, times[field])]
        if all(said[field] == known[field] for field in settled):
            return True
        at_stake = (field for field in settled if known[field])
        reasons = (self._reason_to_keep(VISITS, key, visit, field, known[field], said[field]) for field in at_stake)
        if not (why := next(filter(None, reasons), "")):
            return True
        now, new = (" ".join(filter(None, texts.values())) for texts in (known, said))
        return self._settle((VISITS, key, "actual_start"), "the actual times", (now, new), why)

    def _settle(self, cell: tuple[Sheet, str, str], what: str, texts: tuple[str, str], why: str) -> bool:
        """List a clash of the project's text with the file's. Returns whether the file's is taken."""
        (sheet, key, field), (now, new) = cell, texts
        is_taken = self._takes((sheet.collection, key, field))
        verdict = f'It replaces "{now}", though {why}' if is_taken else f'"{now}" stays, because {why}'
        message = f'The file has "{new}" for {what}. {verdict}.'
        self.clashes[sheet.collection, key, field] = Clash(sheet, key, message, is_taken)
        return is_taken

    def _names_a_deleted_visit(self, sheet: Sheet, row: Row) -> bool:
        """As a link does whose visit came from a file, and was deleted by hand."""
        named = (row.values.get(column.field) for column in sheet.columns if column.kind.refers_to == "visits")
        missing = [name for name in named if name and name not in self._problem.visit and not self.unlisted(name)]
        sources = self._sources.values()
        return sheet is not VISITS and any(name in s.records.get("visits", {}) for name in missing for s in sources)

    def _reason_to_keep(self, sheet: Sheet, key: str, record: Any, field: str, now: str, new: str) -> str:
        known = [
            s.records[sheet.collection][key]
            for s in self._sources.values()
            if key in s.records.get(sheet.collection, {})
        ]
        usual = sheet.column_of(field).kind.text(when_silent(sheet, record, field))
        is_from_a_file = any(now == each.became.get(field, each.said.get(field, usual)) for each in known)
        if sheet is VISITS and record.status is Status.DONE:
            is_corrected = is_from_a_file and field in NO_OUTCOME and (new or field == "status")
            return "" if is_corrected or _is_not_known_yet(record, field) else "the visit is done"
        is_looked_up = (
            sheet is SITES and field in ("latitude", "longitude") and record.located_by is not Precision.GIVEN
        )
        is_free = field == "first_day" or (field == "status" and any(each.is_gone for each in known))
        is_free |= (
            sheet is VISITS
            and (field in DATE_FIELDS or (field, now) == ("status", Status.OPEN))
            and self._is_booked_again(key)
        )
        if sheet is VISITS and field == "duration":  # it has only been broken off since
            whole = record.duration + self._project.diary.worked_before(self._project.diary.key_of(key))
            is_free |= any(each.said.get(field) == sheet.column_of(field).kind.text(whole) for each in known)
        is_free |= field == "repeat_until" and self._project.diary.key_of(key) in self._project.diary.continued
        return "" if is_from_a_file or is_looked_up or is_free else "it was edited by hand"


def _is_not_known_yet(visit: Visit, field: str) -> bool:
    """As it is who came to a visit that was only marked as done. Its actual times are judged together."""
    return field in NO_OUTCOME and field not in ACTUAL_TIMES and getattr(visit, field) == NO_OUTCOME[field]


def _fills_a_gap(visit: Visit, days: list[date], field: str, value: Any) -> bool:
    """Whether an actual date or time contradicts nothing. The day that a visit is on counts once it has a time."""
    if field in DAY_OF_AN_ACTUAL_TIME:
        return getattr(visit, field) is None
    assumed = None, *(days[:1] if field == "actual_date" else days[-1:])
    has_no_times = visit.actual_start is None and visit.actual_end is None
    return value is not None and getattr(visit, field) in assumed and (has_no_times or value in assumed)
