"""One pass of an import: sheets to rows, rows to what they mean, and those over the project's records."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace

from core.model.planning.problem import Problem
from core.model.planning.zones import zone_at
from core.model.wanted.transport import TravelTable
from core.model.words import folded
from storage.errors import Where
from storage.spreadsheets.cells.grid import MOST_ROWS, Grid
from storage.spreadsheets.columns import (
    BOOKINGS,
    EMPLOYEES,
    SHEET_OF,
    SHEETS,
    SHIFTS,
    SITES,
    TIME_OFF,
    VISIT_TYPES,
    VISITS,
)
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.meaning import demand, places
from storage.spreadsheets.meaning.appointments import read_timing
from storage.spreadsheets.meaning.assignees import gather_assignees, unknown_assignees
from storage.spreadsheets.meaning.bookings import read_bookings
from storage.spreadsheets.meaning.coordinates import check_coordinates
from storage.spreadsheets.meaning.given_up import remove_given_up
from storage.spreadsheets.meaning.home_airports import homes_with_airports, note_doubtful_airports
from storage.spreadsheets.meaning.identities import Mention, identify_employees, identify_sites, names_by_code
from storage.spreadsheets.meaning.leave import read_leave
from storage.spreadsheets.meaning.outcomes import read_outcomes
from storage.spreadsheets.meaning.visit_ids import give_ids, one_row_for_each_visit
from storage.spreadsheets.meaning.working_hours import gather_weekdays, read_hours, read_shift_hours
from storage.spreadsheets.memory import Memory
from storage.spreadsheets.merge import Merge
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.recognition.matching import headings
from storage.spreadsheets.recognition.results import PLAN_SHEET, is_result
from storage.spreadsheets.renaming import Renamed, renamed_problem
from storage.spreadsheets.roles import (
    COUNT,
    ROLES,
    ROTA_GRID_ROLE,
    SETTINGS_ROLE,
    SKILL,
    SKILLS_ROLE,
    TRAVEL_LIST_ROLE,
    TRAVEL_ROLE,
)
from storage.spreadsheets.rota_grid import read_rota_grid
from storage.spreadsheets.rows import Row, read_rows
from storage.spreadsheets.sheet import EXTRA
from storage.spreadsheets.spelling import KEY_FIELDS, Spelling
from storage.spreadsheets.travel_tables import read_table, tables_of_pairs
from storage.spreadsheets.values.kind import Conventions
from storage.spreadsheets.values.standings import Standing

_CARRIED = "carried sites"


class Reading:
    def __init__(self, base: Problem, findings: Findings, memory: Memory, skipped: Container[Where] = ()) -> None:
        self.base, self.findings, self.memory, self.skipped = base, findings, memory, skipped
        self.spelling = Spelling(base)
        self.rows: dict[str, list[Row]] = defaultdict(list)  # by role
        self.row_counts: dict[Where, int] = {}  # by sheet
        self.merged_rows: dict[tuple[str, str], list[Row]] = {}  # by collection and key
        self.tables: list[TravelTable] = []
        self.renamed: Renamed = {}
        self.is_complete = not findings.errors

    def read(self, grid: Grid, layout: Layout, conventions: Conventions) -> Layout:
        where, errors = grid.where, len(self.findings.errors)
        if grid.guessed_encoding:
            read_as = f"It is not Unicode, and was read as {grid.guessed_encoding}."
            self.findings.note(where, f"{read_as} If names look wrong, choose its encoding.")
        if grid.passed_over:
            self.findings.note(where, grid.passed_over)
        elif not layout.role:
            self._note_unused(grid, layout)
        elif grid.too_large:
            self.findings.error(where, grid.too_large)
            self.is_complete = False
        elif ROLES[layout.role] is ROTA_GRID_ROLE:
            shifts = read_rota_grid(grid, layout.heading_row, conventions, self.findings)
            self.rows[SHIFTS.title] += [row for row in shifts if row.where not in self.skipped]
            self.row_counts[where] = len(shifts)
        elif ROLES[layout.role] is TRAVEL_ROLE:
            self.tables += filter(None, [read_table(grid, layout.heading_row, conventions, self.findings.errors)])
        else:
            layout = self._with_skill_columns(grid, layout) if layout.role == EMPLOYEES.title else layout
            rows = read_rows(grid, layout, conventions, self.findings, self.skipped)
            self.row_counts[where] = len(rows)
            self.is_complete &= bool(rows) or len(self.findings.errors) == errors
            if ROLES[layout.role] is TRAVEL_LIST_ROLE:
                self.tables += tables_of_pairs(grid.title, [(r.where, r.values) for r in rows], self.findings.errors)
            else:
                self.rows[layout.role] += rows
        return layout

    def _note_unused(self, grid: Grid, layout: Layout) -> None:
        if grid.title.startswith(PLAN_SHEET) or not (grid.too_large or any(map(any, grid.rows))):
            return
        if grid.is_hidden:
            why = "it is hidden. To read it, say what it holds"
        elif is_result(grid):
            why = "it is a result that Fieldweek wrote"
        else:
            why = "that was chosen" if layout.is_chosen else "its name and headings are not known"
        self.findings.note(grid.where, f"This sheet is not used: {why}. {grid.too_large}".strip())

    def _skills_in(self, *titles: str) -> list[str]:
        rows = (row for title in titles for row in self.rows[title])
        return [skill.name for row in rows for skill in row.values.get("skills") or row.values.get("needs") or ()]

    def _with_skill_columns(self, grid: Grid, layout: Layout) -> Layout:
        needed = set(map(folded, set(self._skills_in(VISITS.title, VISIT_TYPES.title, SITES.title))))
        fields = (
            field or (SKILL + name if folded(name) in needed or self.spelling.knows("skills", name) else "")
            for field, name in zip(layout.fields, headings(grid, layout.heading_row), strict=False)
        )
        return replace(layout, fields=tuple(fields))

    def merged(self) -> Problem | None:
        self._identify_employees()
        self._identify_sites()
        self.base = renamed_problem(self.base, self.renamed)
        self._respell()
        rows, merge = self.rows, Merge(self.base, self.findings, self.memory)
        sites = [*rows[SITES.title], *rows[_CARRIED]]
        check_coordinates(sites, self.findings)
        homes = homes_with_airports(rows[EMPLOYEES.title], sites, self.base, self.spelling, self.findings)
        merge.add(EMPLOYEES, rows[EMPLOYEES.title])
        merge.add(SITES, rows[SITES.title])
        merge.add(SITES, [*rows[_CARRIED], *homes], may_repeat=True)
        merge.locate_sites()
        note_doubtful_airports(homes, merge.records["sites"], self.findings)
        self.spelling.correct(VISIT_TYPES, rows[VISIT_TYPES.title])
        merge.add(VISIT_TYPES, rows[VISIT_TYPES.title])
        self._settle_visits(merge)
        staff = merge.records["employees"]
        rows[TIME_OFF.title] = read_leave(
            rows[TIME_OFF.title], lambda name: staff.get(self.spelling.of("employees", name)), self.findings
        )
        bookings = read_bookings(rows[BOOKINGS.title], self.spelling, self.findings)
        self.spelling.correct(BOOKINGS, [row for row, standing in bookings if standing is Standing.GIVEN_UP])
        rows[BOOKINGS.title] = [row for row, standing in bookings if standing is not Standing.GIVEN_UP]
        for sheet in SHEETS:
            if sheet not in (EMPLOYEES, SITES, VISIT_TYPES):
                self.spelling.correct(sheet, rows[sheet.title])
                merge.add(sheet, rows[sheet.title])
        remove_given_up(bookings, merge.records["bookings"], self.findings)
        merge.add(EMPLOYEES, rows[SKILLS_ROLE.title])
        merge.add_settings(rows[SETTINGS_ROLE.title])
        for table in self.tables:
            merge.add_table(table)
        self.merged_rows = merge.rows
        # With a whole sheet missing, every name that leads there would be one more error.
        return merge.problem() if self.is_complete else None

    def _identify_employees(self) -> None:
        rows = self.rows
        for row in rows[EMPLOYEES.title]:
            if full_name := places.join_name(row, "name"):
                row.values[EXTRA + "Full name"] = full_name
            read_hours(row, self.findings)
        for row in rows[TIME_OFF.title]:
            places.join_name(row, "employee")
        self.memory.follow_renaming(EMPLOYEES, rows[EMPLOYEES.title])
        self.renamed["employees"] = identify_employees(rows[EMPLOYEES.title], self.base)
        gather_weekdays(rows[EMPLOYEES.title])
        for row in rows[SHIFTS.title]:
            read_shift_hours(row, self.findings)

    def _identify_sites(self) -> None:
        rows, findings = self.rows, self.findings
        for row in rows[SITES.title]:
            places.own_site(row, findings)
        mentions = [Mention(row) for row in rows[SITES.title]]
        holders = [(row, "site", "") for row in rows[VISITS.title]]
        holders += [
            (row, "start", places.home_of(row.values["name"]) if row.values.get("name") else "")
            for row in rows[EMPLOYEES.title]
        ]
        bare = [(row, "end") for row in rows[EMPLOYEES.title]]
        for row, field, made_up_name in holders:
            if site := places.carried_site(row, field, findings, made_up_name):
                mentions.append(Mention(site, row, field))
            else:
                bare.append((row, field))
        self.memory.follow_renaming(SITES, [mention.site for mention in mentions])
        for sheet in SHEETS:
            self.memory.follow_renaming(sheet, rows[sheet.title] if sheet is not SITES else [])
        known = {folded(name) for m in mentions for name in map(m.site.values.get, ("name", "code")) if name}
        known |= {folded(name) for site in self.base.sites for name in (site.name, site.code)}
        known |= {folded(site) for table in (*self.tables, *self.base.travel_tables) for site in table.sites}
        for row, field in bare:
            if site := places.site_in_name(row, field, lambda name: folded(name) in known, findings):
                mentions.append(Mention(site, row, field))
        restated = {folded(row.values["id"]) for row in rows[VISITS.title] if row.values.get("id")}
        self.renamed["sites"] = identify_sites(
            mentions, self.base, restated | set(self.memory.visits_restated()), findings
        )
        rows[_CARRIED] = [mention.site for mention in mentions if mention.holder]
        rows[VISITS.title] += filter(None, map(demand.visits_of_site, rows[SITES.title]))

    def _respell(self) -> None:
        rows, self.spelling = self.rows, Spelling(self.base)
        spelling, sites = self.spelling, [*rows[SITES.title], *rows[_CARRIED]]
        for collection, field in KEY_FIELDS.items():
            spelling.learn(collection, (row.values.get(field) for row in rows[SHEET_OF[collection].title]))
        spelling.learn("sites", (row.values["name"] for row in rows[_CARRIED]))
        spelling.learn_codes("sites", names_by_code(sites, self.base.sites))
        spelling.learn_codes("employees", names_by_code(rows[EMPLOYEES.title], self.base.employees))
        spelling.learn("sites", (s for table in self.tables for s in table.sites if not spelling.knows("sites", s)))
        spelling.correct(EMPLOYEES, rows[SKILLS_ROLE.title])
        rows[SKILLS_ROLE.title] = demand.skills_by_employee(rows[SKILLS_ROLE.title])
        spelling.learn("employees", (row.values["name"] for row in rows[SKILLS_ROLE.title]))
        with_skills = EMPLOYEES.title, SKILLS_ROLE.title, VISITS.title, VISIT_TYPES.title, SITES.title
        spelling.learn("skills", self._skills_in(*with_skills))
        gather_assignees(rows[VISITS.title], spelling, self.findings)
        rows[EMPLOYEES.title] += unknown_assignees(rows[VISITS.title], spelling, self.findings)
        for sheet, sheet_rows in (
            (EMPLOYEES, rows[EMPLOYEES.title] + rows[SKILLS_ROLE.title]),
            (SITES, sites),
            (VISITS, rows[VISITS.title]),
        ):
            spelling.correct(sheet, sheet_rows)
        self.tables = [replace(t, sites=tuple(spelling.of("sites", site) for site in t.sites)) for t in self.tables]

    def _settle_visits(self, merge: Merge) -> None:
        def zone_of(name: str) -> str | None:
            site = merge.records["sites"].get(name)
            return zone_at(site.point) if site and site.point else None

        visits = self.rows[VISITS.title]
        read_timing(visits, zone_of, merge.types, self.findings)
        read_outcomes(visits, self.findings)
        if sum(row.values.get(COUNT) or 1 for row in visits) > MOST_ROWS:
            message = f"There are more than {MOST_ROWS:,} visits, which is the most that Fieldweek reads."
            self.findings.error(visits[-1].where.whole_sheet, message)
            visits = []
        visits = list(demand.counted_out(one_row_for_each_visit(visits, self.findings), self.findings))
        self.spelling.learn("visits", (row.values.get("id") for row in visits))
        give_ids(visits, self.memory.recognise(visits))
        self.rows[VISITS.title] = visits
