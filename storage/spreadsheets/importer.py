"""The import: files and a project's data in, the data as it would then be out. Nothing is saved."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from core.model.problem import Problem
from core.model.transport import TravelTable
from core.model.words import folded
from storage.errors import FileError, Remark, Where
from storage.spreadsheets import demand
from storage.spreadsheets.cells.grid import MOST_ROWS, Grid
from storage.spreadsheets.cells.sources import read_grids
from storage.spreadsheets.columns import EMPLOYEES, SHEET_OF, SHEETS, SITES, VISITS
from storage.spreadsheets.conventions import Answers, conventions_of
from storage.spreadsheets.layout import PLAN_SHEET, Layout, guess_layout, headings, signature
from storage.spreadsheets.merge import Merge
from storage.spreadsheets.roles import COUNT, ROLES, SETTINGS_ROLE, SKILL, SKILLS_ROLE, TRAVEL_ROLE
from storage.spreadsheets.rows import Findings, Row, read_rows
from storage.spreadsheets.spelling import KEY_FIELDS, Spelling
from storage.spreadsheets.travel_tables import read_table
from storage.spreadsheets.values.kind import Conventions

_NOTHING_USABLE = (
    'No sheet has the columns that Fieldweek needs. A sheet of visits needs a column "Site" and one '
    'such as "Duration" or "Date", and a sheet of employees needs "Name".'
)
_CARRIED = "carried sites"


class Change(NamedTuple):
    title: str
    added: int
    changed: int
    unchanged: int


@dataclass(frozen=True)
class Import:
    problem: Problem | None  # None if there are errors
    errors: tuple[Remark, ...]
    notes: tuple[Remark, ...]
    layouts: tuple[Layout, ...]  # for each grid, as it was read

    def accepted(self) -> Problem:
        if self.problem is None:
            raise FileError(self.errors)
        return self.problem


def import_files(
    paths: Iterable[Path],
    base: Problem | None = None,
    answers: Answers | None = None,
    remembered: Mapping[str, Layout] | None = None,
) -> Import:
    answers = answers or Answers()
    grids, errors = read_grids(paths, answers.encoding)
    return import_grids(grids, first_layouts(grids, remembered or {}), base or Problem(), answers, errors)


def first_layouts(grids: list[Grid], remembered: Mapping[str, Layout]) -> list[Layout]:
    """The guess for each grid, unless the user has once corrected a sheet with these headings."""
    layouts = []
    for grid in grids:
        guess, known = guess_layout(grid), remembered.get(signature(grid)) if remembered else None
        layouts.append(replace(known, heading_row=guess.heading_row) if known else guess)
    return layouts


def import_grids(
    grids: list[Grid], layouts: list[Layout], base: Problem, answers: Answers, unreadable: Iterable[Remark] = ()
) -> Import:
    reading = _Reading(base, Findings(list(unreadable)))
    sheets = list(zip(grids, layouts, strict=True))
    # Employees come last: a column of theirs may be headed by a skill that the visits need.
    for n, conventions in sorted(
        enumerate(conventions_of(sheets, answers)), key=lambda item: layouts[item[0]].role == EMPLOYEES.title
    ):
        sheets[n] = grids[n], reading.read(grids[n], layouts[n], conventions)
    findings = reading.findings
    if not findings.errors and not any(layout.role and any(map(any, grid.rows)) for grid, layout in sheets):
        findings.errors += [
            Remark(Where(name), _NOTHING_USABLE) for name in dict.fromkeys(g.file for g in grids) or ["The file"]
        ]
    problem = reading.merged()
    errors, notes = (
        tuple(sorted(dict.fromkeys(remarks), key=lambda r: (r.where.file, r.where.sheet, r.where.row or 0)))
        for remarks in (findings.errors, findings.notes)
    )
    return Import(None if errors else problem, errors, notes, tuple(layout for _, layout in sheets))


def changes(before: Problem, after: Problem) -> list[Change]:
    found = []
    for title, collection in (*((s.title, s.collection) for s in SHEETS), ("Travel tables", "travel_tables")):
        old = {record.key: record for record in getattr(before, collection)}
        new = getattr(after, collection)
        added = sum(record.key not in old for record in new)
        unchanged = sum(old.get(record.key) == record for record in new)
        if new:
            found.append(Change(title, added, len(new) - added - unchanged, unchanged))
    if before.settings != after.settings:
        found.append(
            Change(
                "Settings",
                0,
                sum(getattr(before.settings, f) != getattr(after.settings, f) for f in before.settings.__slots__),
                0,
            )
        )
    return found


class _Reading:
    def __init__(self, base: Problem, findings: Findings) -> None:
        self.base, self.findings, self.spelling = base, findings, Spelling(base)
        self.rows: dict[str, list[Row]] = defaultdict(list)  # by role
        self.tables: list[TravelTable] = []
        self.is_complete = not findings.errors

    def read(self, grid: Grid, layout: Layout, conventions: Conventions) -> Layout:
        where, errors = Where(grid.file, grid.sheet), len(self.findings.errors)
        if grid.guessed_encoding:
            message = (
                f"It is not Unicode, and was read as {grid.guessed_encoding}. If names look wrong, choose its encoding."
            )
            self.findings.notes.append(Remark(where, message))
        if not layout.role:
            if any(map(any, grid.rows)) and not grid.title.startswith(PLAN_SHEET):
                self.findings.notes.append(
                    Remark(where, "This sheet is not used: its name and headings are not known.")
                )
        elif ROLES[layout.role] is TRAVEL_ROLE:
            self.tables += filter(None, [read_table(grid, layout.heading_row, conventions, self.findings.errors)])
        else:
            layout = self._with_skill_columns(grid, layout) if layout.role == EMPLOYEES.title else layout
            rows = read_rows(grid, layout, conventions, self.findings)
            self.rows[layout.role] += rows
            self.is_complete &= bool(rows) or len(self.findings.errors) == errors
        return layout

    def _skills_in(self, *titles: str) -> list[str]:
        rows = (row for title in titles for row in self.rows[title])
        return [skill.name for row in rows for skill in row.values.get("skills") or row.values.get("needs") or ()]

    def _with_skill_columns(self, grid: Grid, layout: Layout) -> Layout:
        needed = set(map(folded, set(self._skills_in(VISITS.title, SITES.title))))
        fields = (
            field or (SKILL + name if folded(name) in needed or self.spelling.knows("skills", name) else "")
            for field, name in zip(layout.fields, headings(grid, layout.heading_row), strict=False)
        )
        return replace(layout, fields=tuple(fields))

    def _unfold(self) -> None:
        rows = self.rows
        rows[VISITS.title] += filter(None, map(demand.visits_of_site, rows[SITES.title]))
        rows[_CARRIED] += filter(None, (demand.carried_site(row, "site") for row in rows[VISITS.title]))
        rows[_CARRIED] += filter(None, map(demand.home_of, rows[EMPLOYEES.title]))
        if sum(row.values.get(COUNT) or 1 for row in rows[VISITS.title]) > MOST_ROWS:
            message = f"There are more than {MOST_ROWS:,} visits, which is the most that Fieldweek reads."
            self.findings.errors.append(Remark(rows.pop(VISITS.title)[-1].where, message))
        rows[VISITS.title] = list(demand.counted_out(rows[VISITS.title]))
        rows[SKILLS_ROLE.title] = demand.skills_by_employee(rows[SKILLS_ROLE.title])

    def _respell(self) -> None:
        rows, spelling = self.rows, self.spelling
        for collection, field in KEY_FIELDS.items():
            spelling.learn(collection, (row.values.get(field) for row in rows[SHEET_OF[collection].title]))
        spelling.learn("sites", (row.values["name"] for row in rows[_CARRIED]))
        spelling.learn("sites", (site for table in self.tables for site in table.sites))
        spelling.learn("skills", self._skills_in(EMPLOYEES.title, SKILLS_ROLE.title, VISITS.title, SITES.title))
        for sheet in SHEETS:
            spelling.correct(sheet, rows[sheet.title])
        spelling.correct(SITES, rows[_CARRIED])
        spelling.correct(EMPLOYEES, rows[SKILLS_ROLE.title])
        self.tables = [replace(t, sites=tuple(spelling.of("sites", site) for site in t.sites)) for t in self.tables]

    def merged(self) -> Problem | None:
        self._unfold()
        self._respell()
        demand.give_ids(self.rows[VISITS.title])
        merge = Merge(self.base, self.findings)
        for sheet in SHEETS:
            merge.add(sheet, self.rows[sheet.title])
            if sheet is SITES:
                merge.add(SITES, self.rows[_CARRIED], may_repeat=True)
        merge.add(EMPLOYEES, self.rows[SKILLS_ROLE.title])
        merge.add_settings(self.rows[SETTINGS_ROLE.title])
        for table in self.tables:
            merge.add_table(table)
        # With a whole sheet missing, every name that leads there would be one more error.
        return merge.problem() if self.is_complete else None
