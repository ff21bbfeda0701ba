"""Lay imported rows over a project's records: update by key, add the rest, and remove nothing."""

from dataclasses import replace
from typing import Any

from core.model.clock import length_text
from core.model.planning.problem import Problem
from core.model.planning.visit_types import VisitTypes
from core.model.wanted.extras import with_extras
from core.model.wanted.input_errors import InvalidProblemError
from core.model.wanted.site import Precision, Site
from core.model.wanted.transport import TravelTable
from core.model.wanted.visit import Status
from core.model.wanted.visit_type import TYPED_FIELDS, with_cells
from core.model.words import in_order
from core.rules.areas_and_wishes import doubts_about_wishes
from core.travel.airports import airport
from core.travel.doubts import doubtful_sites
from core.travel.places import located
from storage.errors import Where
from storage.spreadsheets.columns import HUBS, SHEET_OF, SHEETS, SITES, VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.memory import Memory
from storage.spreadsheets.other_columns import hint
from storage.spreadsheets.rows import Row
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import EXTRA, Sheet

_ADDRESS = ("city", "region", "postcode", "country")


def with_values(sheet: Sheet, record: Any, values: dict[str, Any]) -> Any:
    """A record after its cells are edited. An emptied cell returns to its default."""
    extras = {name.removeprefix(EXTRA): values[name] for name in values if name not in sheet.column}
    cells = {name: values[name] for name in ("type", *TYPED_FIELDS) if name in values} if sheet is VISITS else {}
    values = {
        name: sheet.defaults.get(name) if value is None else value
        for name, value in values.items()
        if name in sheet.column and name not in cells
    }
    if extras:
        values["extras"] = with_extras(record.extras if record else (), extras)
    if sheet is VISITS and record and "actual_date" in values:
        record = record.begun_on(values["actual_date"])
    changed = sheet.record(**values) if record is None else replace(record, **values)
    if cells:
        if record and record.status is not Status.OPEN and changed.status is not Status.OPEN:
            # An export spells out what its type gave at the time, if that gives something else now.
            cells = {name: value for name, value in cells.items() if value is None or value != getattr(record, name)}
        return with_cells(changed, cells)
    return _placed(record, changed, values) if sheet is SITES else changed


def _placed(before: Site | None, site: Site, values: dict[str, Any]) -> Site:
    """Coordinates that were looked up follow the address. Those that were given stay."""
    if before and site.point is None and _same_address(before, site) and before.located_by is not Precision.GIVEN:
        return replace(site, latitude=before.latitude, longitude=before.longitude, located_by=before.located_by)
    is_moved = site.point != (before.point if before else None)
    is_outdated = before and not is_moved and site.located_by is not Precision.GIVEN and not _same_address(before, site)
    if is_outdated or site.point == (0, 0):
        return replace(site, latitude=None, longitude=None, located_by=Precision.GIVEN)
    is_relabelled = "located_by" in values and (not before or values["located_by"] != before.located_by)
    return replace(site, located_by=Precision.GIVEN) if site.point is None or (is_moved and not is_relabelled) else site


def _same_address(a: Site, b: Site) -> bool:
    return all(getattr(a, field) == getattr(b, field) for field in _ADDRESS)


class Merge:
    def __init__(self, base: Problem, findings: Findings, memory: Memory) -> None:
        self.base, self.findings, self.memory = base, findings, memory
        self.records = {s.collection: {r.key: r for r in getattr(base, s.collection)} for s in SHEETS}
        self.tables = {table.key: table for table in base.travel_tables}
        self.settings = base.settings
        self.rows: dict[tuple[str, str], list[Row]] = {}  # by collection and key
        self._types: VisitTypes | None = None

    @property
    def types(self) -> VisitTypes:
        """Only once the sites and the visit types have been added."""
        self._types = self._types or VisitTypes(self.records["visit_types"].values(), self.records["sites"])
        return self._types

    def add(self, sheet: Sheet, rows: list[Row], *, may_repeat: bool = False) -> None:
        """With `may_repeat`, rows of one key add up, as long as they do not disagree."""
        records = self.records[sheet.collection]
        seen: dict[tuple[str, str, str], list[Row]] = {}
        for row in rows:
            if empty := [name for name in sheet.required if row.values.get(name) is None]:
                if row.is_sound:
                    self._error(row.at(empty[0]), f"{sheet.column[empty[0]].heading} is empty.")
                continue
            new = with_values(sheet, None, row.values)
            earlier = seen.setdefault((row.where.file, row.where.sheet, new.key), [])
            if not earlier or self._agrees(sheet, earlier, row, may_repeat):
                old = records.get(new.key) or (self.memory.unlisted(new.key) if sheet is VISITS else None)
                if (values := self.memory.to_apply(sheet, new.key, old, row)) is not None:
                    records[new.key] = self._new(sheet, new, row) if old is None else self._updated(sheet, old, values)
                if not may_repeat and old is not None and records.get(new.key, old) != old:
                    self._note_update(sheet, new.key, row)
                earlier.append(row)
            self.rows.setdefault((sheet.collection, new.key), []).append(row)

    def _note_update(self, sheet: Sheet, key: str, row: Row) -> None:
        """Two files of one import disagree, so the user is told which has the last word."""
        for other in self.rows.get((sheet.collection, key), [])[-1:]:
            differs = any(other.values.get(name, value) != value for name, value in row.values.items())
            if differs and other.where.file != row.where.file:
                message = f'This row updates the same {sheet.noun} in "{other.where.file}", which is taken to be older.'
                self.findings.note(row.where, message, f"updates {other.where.file}")

    def locate_sites(self) -> None:
        self.records["sites"] = {site.name: site for site in located(in_order(self.records["sites"].values()))}

    def _updated(self, sheet: Sheet, old: Any, values: dict[str, Any]) -> Any:
        record = with_values(sheet, old, values)
        return self.types.followed(record, old) if sheet is VISITS else record

    def _new(self, sheet: Sheet, record: Any, row: Row) -> Any:
        if sheet is not VISITS:
            return record
        if record.status is not Status.OPEN and all(row.values.get(f) is not None for f in ("duration", "priority")):
            return record  # it says all that it had, as in an export after its type was changed
        record, site = self.types.filled(record), self.records["sites"].get(record.site)
        if (its_type := self.types.named(record.type)) and its_type.duration is not None:
            return record
        if site and site.duration is not None and row.values.get("duration") is None:
            return replace(record, duration=site.duration)
        if record.type and not its_type and self.records["visit_types"] and row.values.get("duration") is None:
            advice = hint(record.type, list(self.records["visit_types"]))
            message = f'"{record.type}" is not a visit type, so this visit is given {length_text(record.duration)}.'
            self.findings.note(row.at("type"), message + advice, f"unlisted {record.type}")
            return record
        is_left_empty = "duration" in row.values and row.values["duration"] is None and row.is_sound
        if site and is_left_empty and row.headings.get("duration", "Duration") != "Duration":
            message = f"This visit has no duration, and is given {length_text(record.duration)}."
            self.findings.note(row.at("duration"), message, "no duration")
        return record

    def _agrees(self, sheet: Sheet, earlier: list[Row], row: Row, may_repeat: bool) -> bool:
        for other in earlier:
            for name, value in row.values.items():
                if name in other.values and other.values[name] != value:
                    what = (
                        f"Row {other.where.row} has the same {sheet.noun}, with another "
                        f"{sheet.column_of(name).heading}."
                    )
                    self._error(row.at(name), what)
                    return False
        if not may_repeat:
            self.findings.note(row.where, f"This row repeats row {earlier[0].where.row}, and counts once.")
        return may_repeat and any(all(name not in other.values for other in earlier) for name in row.values)

    def add_settings(self, rows: list[Row]) -> None:
        seen: dict[tuple[str, str], Row] = {}
        for row in rows:
            (name,) = row.values
            first = seen.setdefault((row.where.file, name), row)
            if first.values != row.values:
                self._error(row.at(name), f"Row {first.where.row} gives this setting another value.")
            values = self.memory.to_apply(SETTINGS, name, self.settings, row)
            self.settings = with_values(SETTINGS, self.settings, values or {})
            self.rows.setdefault((SETTINGS.collection, name), []).append(row)

    def add_table(self, table: TravelTable) -> None:
        """A site that a table covers needs no row of its own."""
        self.tables[table.key] = table
        used = {visit.site for visit in self.records["visits"].values()}
        used |= {site for e in self.records["employees"].values() for site in (e.start, e.end)}
        for name in used.intersection(table.sites):
            self.records["sites"].setdefault(name, Site(name))

    def problem(self) -> Problem | None:
        """The result, or None with the errors added to the findings."""
        records: dict[str, Any] = {name: in_order(found.values()) for name, found in self.records.items()}
        records["visits"] = tuple(self.types.followed(visit, visit) for visit in records["visits"])
        self._check_hubs(records)
        try:
            problem = replace(
                self.base, **records, travel_tables=in_order(self.tables.values()), settings=self.settings
            )
        except InvalidProblemError as invalid:
            unreadable = {error.where for error in self.findings.errors}  # such cells count as empty here
            for input_error in invalid.input_errors:
                if (where := self._where(input_error.collection, input_error.key, input_error.field)) not in unreadable:
                    self._error(where, input_error.message)
            return None
        self._check_places(problem)
        self._check_wishes(problem)
        return problem

    def _check_wishes(self, problem: Problem) -> None:
        """Those that nobody meets, if the files give them or have brought that about."""
        known = set(doubts_about_wishes(self.base).values())
        staff = next((rows[0].where.whole_sheet for (kind, _), rows in self.rows.items() if kind == "employees"), None)
        for (site, _), doubt in doubts_about_wishes(problem).items():
            if any(row.values.get("wishes") for row in self.rows.get(("sites", site), ())):
                self.findings.note(self._where("sites", site, "wishes"), doubt)
            elif staff and doubt not in known:
                self.findings.note(staff, doubt)

    def _check_hubs(self, records: dict[str, tuple[Any, ...]]) -> None:
        placed = {hub.code for hub in records["hubs"] if hub.point}
        named = [("hubs", hub.key, "code", hub.code) for hub in records["hubs"]]
        named += [("sites", site.key, "hub", site.hub) for site in records["sites"] if site.hub]
        named += [
            (collection, route.key, end, getattr(route, end))
            for collection in ("fares", "departures", "bookings")
            for route in records[collection]
            if collection != "bookings" or (route.is_ticket and route.origin and route.destination)
            for end in ("origin", "destination")
        ]
        for collection, key, field, code in named:
            if code not in placed and not airport(code):
                message = f'"{code}" is no airport code. Give it coordinates in the {HUBS.title} sheet.'
                self._error(self._where(collection, key, field), message)

    def _check_places(self, problem: Problem) -> None:
        """A town that is not found can be placed on the map later, but a site needs something."""
        visited = {visit.site for visit in problem.visits}
        homes = {site for employee in problem.employees for site in (employee.start, employee.end)}
        for name, doubt in doubtful_sites(problem).items():
            site, rows = problem.site[name], self.rows.get(("sites", name))
            if not rows:
                continue
            is_zero = any((row.values.get("latitude"), row.values.get("longitude")) == (0, 0) for row in rows)
            doubt = f"Its coordinates are 0, 0. {doubt}" if is_zero else doubt
            if site.point is None and not site.full_address and not is_zero and name in visited | homes:
                for where in dict.fromkeys(row.where for row in rows):
                    self._error(
                        where, f"{name} has no location. Give it coordinates, a city or a postcode, or a travel table."
                    )
            else:
                self.findings.note(rows[0].where, f"{name}: {doubt}")

    def _where(self, collection: str, key: str, field: str) -> Where:
        rows = self.rows.get((collection, key))
        if not rows:
            return Where("The project", SHEET_OF[collection].title, column=key)
        return next((row for row in reversed(rows) if field in row.values), rows[0]).at(field)

    def _error(self, where: Where, message: str) -> None:
        self.findings.error(where, message)
