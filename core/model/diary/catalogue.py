"""The visits that are wanted today, by their keys: rows of Visits, and occurrences with their own changes."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from core.model.diary.diary import Diary
from core.model.diary.page import Change
from core.model.memo import by_identity
from core.model.planning.problem import Problem, monday_of
from core.model.planning.series import occurrence_id, occurrences, occurrences_but_on
from core.model.wanted.employee import Employee
from core.model.wanted.input_errors import visit_complaints
from core.model.wanted.keys import Attempt, Occurrence, Slot, VisitKey, row_key
from core.model.wanted.visit import NO_OUTCOME, NOT_TOLD, Status, Visit
from core.model.wanted.visit_type import as_given

_AS_IN_FILES = re.compile(r"(.+) (\d{4}-\d\d-\d\d)(?: #([1-9]\d{0,2}))?", re.DOTALL)
_NOTES = {*NO_OUTCOME, *NOT_TOLD}
_LIMITS = "date", "earliest_date", "latest_date", "earliest_start", "latest_start"


@by_identity
def _with_notes(usual: Visit, notes: tuple[tuple[str, Any], ...]) -> Visit:
    """Nearly every occurrence is told and done, and is looked up again after each action."""
    return usual.but(**dict(notes))


@dataclass(frozen=True)
class Catalogue:
    problem: Problem
    diary: Diary

    def row(self, key: str) -> Visit | None:
        """One that was filed away counts while its site and its employees are there. An edit brings it back."""
        name = self.diary.id_of(key)
        if row := self.problem.visit.get(name):
            return row
        row = self.diary.filed(key)
        is_whole = row and row.site in self.problem.site and self.problem.employee.keys() >= set(row.employees)
        return row if row and is_whole and row.id == name else None

    def visit(self, key: VisitKey) -> Visit | None:
        """None if it is not wanted any more. A series is no visit."""
        if isinstance(key, Attempt):
            return None
        if isinstance(key, Occurrence):
            usual = self.usual(key)
            return usual and self._changed(key, usual)
        row = self.row(key)
        return None if row is None or row.repeat else row

    def usual(self, key: Occurrence) -> Visit | None:
        """The occurrence as its series gives it. One that was moved does not mind its site being closed on its slot."""
        series, monday = self.row(key.series), monday_of(key.slot.day)
        if series is None or series.repeat is None:
            return None
        week = monday, monday + timedelta(6)  # whose occurrences are mostly remembered
        found = [visit for visit in occurrences(self.problem, series, *week) if visit.slot == key.slot]
        if not found and any(key == moved for moved, _, _ in self.diary.tab(key.slot.day).moved):
            found = [visit for visit in occurrences_but_on(series, (), *week) if visit.slot == key.slot]
        return next((visit for visit in found if visit.id not in self.problem.visit), None)

    def employee_on(self, day: date, name: str) -> Employee:
        """As they were that day, if it has passed. Of someone who is not known, only the name is."""
        now = self.problem.employee.get(name) or Employee(name)
        was = next((each for each in self.diary.page(day).employees if each.name == name), None)
        return replace(was, dated_shifts=now.dated_shifts) if was else now

    def id_of(self, key: VisitKey) -> str:
        """Empty if its row is gone."""
        if isinstance(key, Attempt):
            return self.id_of(key.visit)
        row = self.row(key.series if isinstance(key, Occurrence) else key)
        return "" if row is None else occurrence_id(row.id, key.slot) if isinstance(key, Occurrence) else row.id

    def key_named(self, visit_id: str) -> VisitKey | None:
        """For an id that comes from a file or the command line."""
        key = self.diary.key_of(visit_id)
        return key if self.row(key) else self.occurrence_named(visit_id)

    def occurrence_named(self, visit_id: str) -> Occurrence | None:
        """This is the one place that reads an occurrence's id, which is part of the file formats.

        An id that was handed out still holds after its series is split, or is given another name than its first.
        """
        if not (written := _AS_IN_FILES.fullmatch(visit_id)):
            return None
        key = self.diary.key_of(written[1]) if written[1] in self.problem.visit else written[1]
        series = self.row(key)
        try:
            slot = Slot(date.fromisoformat(written[2]), int(written[3] or 0))
        except ValueError:  # such as a fourteenth month
            return None
        if not (series and series.repeat):
            return None
        for later, part in self.later_parts(key).items():
            key = later if (part.repeat_from or date.max) <= slot.day > (series.repeat_until or date.max) else key
        return Occurrence(key, slot)

    def later_parts(self, key: str) -> dict[str, Visit]:
        """The series that this one was split into, by their keys and in order of time."""
        parts = {}
        while split := self.diary.continued.get(key):
            key = split.into
            if (part := self.row(key)) and part.repeat:
                parts[key] = part
        return parts

    def between(self, first: date, last: date) -> Iterator[tuple[VisitKey, Visit]]:
        """Every visit that may be on one of these days, whatever has become of it."""
        return ((key, v) for key, v in self._near(first, last) if v.dates[0] <= last and v.dates[1] >= first)

    def _near(self, first: date, last: date) -> Iterator[tuple[VisitKey, Visit]]:
        seen = set()
        for row in self.problem.visits:
            if not row.repeat:
                yield self.diary.key_of(row.id), row
                continue
            for usual in occurrences(self.problem, row, first, last):
                if usual.slot and usual.id not in self.problem.visit:
                    seen.add(key := Occurrence(self.diary.key_of(row.id), usual.slot))
                    yield key, self._changed(key, usual)
        for tab in self.diary.tabs.values():
            for key, since, until in tab.moved:
                is_near = (since or first) <= last and (until or last) >= first
                if is_near and key not in seen and (visit := self.visit(key)):
                    yield key, visit

    def _changed(self, key: Occurrence, usual: Visit) -> Visit:
        """A change that names a site or an employee who has been deleted since gives way to the series."""
        change = self.diary.page(key.slot.day).changes.get(key)
        if change is None:
            return usual
        values = change.as_dict()
        if values.keys() <= _NOTES and change.values.given in (None, usual.given):
            return _with_notes(usual, tuple(values.items()))
        visit = change.applied_to(usual)
        site = visit.site if visit.site in self.problem.site else usual.site
        known = tuple(name for name in visit.employees if name in self.problem.employee)
        visit = self.problem.types.filled(visit.but(site=site, employees=known))
        if visit.status is not Status.OPEN and change.values.given:
            visit = as_given(visit, change.values.given)
        if visit.people is not None:  # the series may have come to need more than this one was given
            visit = replace(visit, people=max(visit.people, replace(visit, people=None).team_size))
        if any(visit_complaints(visit)):  # the series' new window or dates contradict its own, which then hold alone
            unlimited: dict[str, Any] = {name: None for name in _LIMITS if name not in values}
            visit = replace(visit, **unlimited)
        return visit

    def unlisted(self) -> Iterator[Visit]:
        """The occurrences that differ from their series, and the rows that are filed away. It reads every page.

        Those that are done or missed come as they were, as far as their series and their site are still there.
        """
        for _, page in self.diary.pages(self.diary.tabs):
            over = (key for key, visit in page.visits.items() if isinstance(key, Occurrence) and visit.has_happened)
            keys: dict[VisitKey, None] = dict.fromkeys((*page.changes, *over, *sorted(page.filed)))
            yield from filter(None, map(self.as_in_files, keys))

    def as_in_files(self, key: VisitKey) -> Visit | None:
        return self.as_it_went(key) or self.visit(key)

    def as_it_went(self, key: VisitKey) -> Visit | None:
        """An occurrence that has an outcome or is over, as its page has it, under today's id."""
        days = self.diary.days_of(key) if isinstance(key, Occurrence) else []
        was = self.diary.page(days[0]).visits.get(key) if days else None
        if not (was and was.site in self.problem.site and (name := self.id_of(key))) or name in self.problem.visit:
            return None
        if not was.has_happened and self.visit(key):
            return None
        known = tuple(filter(self.problem.employee.__contains__, was.employees))
        return replace(was, id=name, series=self.id_of(row_key(key)), employees=known)

    def with_visits(self, visits: Mapping[VisitKey, Visit]) -> "Catalogue":
        """A row takes its visit's place. Of an occurrence, only what differs from its series is stored."""
        changes = defaultdict[date, dict[Occurrence, Change | None]](dict)
        for key, visit in visits.items():
            if isinstance(key, Occurrence) and (usual := self.usual(key)):
                changes[key.slot.day][key] = Change.between(usual, visit)
        pages = {}
        for day, new in changes.items():
            page = self.diary.page(day)
            pages[day] = replace(page, changes={key: each for key, each in {**page.changes, **new}.items() if each})
        rows = (self.problem.types.in_step(v, self.row(key)) for key, v in visits.items() if isinstance(key, str))
        return Catalogue(self.problem.with_records(rows), self.diary.with_pages(pages))
