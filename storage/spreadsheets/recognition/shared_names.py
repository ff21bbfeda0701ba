"""Columns that are known by the names in their cells: the skills and the people that other sheets have too."""

from collections.abc import Iterable, Iterator, Set

from core.model.planning.problem import Problem
from core.model.words import folded, listed
from storage.spreadsheets.cells.grid import Cell, Grid
from storage.spreadsheets.columns import EMPLOYEES, TIME_OFF, VISIT_TYPES, VISITS
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition import cell_shapes as shapes
from storage.spreadsheets.recognition.groupings import settle_groupings
from storage.spreadsheets.recognition.heading_words import ideas_in
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.recognition.read_sheet import LEAST_SHARE, ROWS_SEARCHED, ReadSheet
from storage.spreadsheets.roles import GROUPINGS, SKILL, SKILLS_ROLE, TYPE_AND_NEEDS
from storage.spreadsheets.values.kind import cell_text
from storage.spreadsheets.values.lists import SKILLS
from storage.spreadsheets.values.numbers import AMOUNT

_NOT_OF_SKILLS = {"region", "city", "country", "place", "site", "status", "notes", "name", "date", "shift"}


def with_shared_names(grids: list[Grid], layouts: list[Layout], base: Problem, findings: Findings) -> list[Layout]:
    """The layouts, once each sheet has been held against the others and against the project."""
    sheets = [ReadSheet(grid, layout) for grid, layout in zip(grids, layouts, strict=True)]
    staff, matrices, visits, types, leave = (
        [sheet for sheet in sheets if sheet.layout.role == role.title]
        for role in (EMPLOYEES, SKILLS_ROLE, VISITS, VISIT_TYPES, TIME_OFF)
    )
    needed = {folded(skill.name) for visit in base.visits for skill in visit.needs}
    needed |= _skills_in(cell for sheet in (*visits, *types) for cell in sheet.cells_of("needs"))
    do_types_give_needs = any(each.needs for each in base.visit_types) or any(each.cells_of("needs") for each in types)
    for sheet in staff:
        _find_skills(sheet, "skills", needed or _skills_in_common(sheet, visits), findings)
        _find_day_rate(sheet, findings)
    held = {folded(skill.name) for employee in base.employees for skill in employee.skills}
    held |= {name for sheet in (*staff, *matrices) for name in _held_in(sheet)}
    for sheet in visits:
        if staff or base.employees:
            _doubt_needs(sheet, held | {folded(name) for each in staff for name in _own_headings(each)}, findings)
        if not (TYPE_AND_NEEDS in sheet.layout.fields or (do_types_give_needs and "type" in sheet.layout.fields)):
            _find_skills(sheet, "needs", held, findings)
    for sheet in types:
        _find_skills(sheet, "needs", held, findings)
    settle_groupings(sheets, base, findings)
    _note_earlier_columns(staff, "skills", [v.extras for v in base.visits if not v.needs], "visits", findings)
    _note_earlier_columns(visits, "needs", [e.extras for e in base.employees if not e.skills], "employees", findings)
    for sheet in leave:
        _find_people(sheet, {folded(name) for name in (*base.employee, *_names_in(staff))}, findings)
    return [sheet.layout for sheet in sheets]


def _find_day_rate(staff: ReadSheet, findings: Findings) -> None:
    """Jobs have day rates too, so the heading must not help to make a sheet a staff list."""
    if {"weekly_fee", "cost_per_hour"} & set(staff.layout.fields):
        return  # the same pay, said twice
    for n in staff.free_for("cost_per_day"):
        ideas = ideas_in(staff.heading(n), EMPLOYEES.title)
        is_named = not ideas.unknown and ideas.known - {"staff"} in ({"date", "fee"}, {"day rate"})
        cells = shapes.sample(staff.grid, staff.layout.heading_row, n)
        if is_named and all(shapes.value_of(AMOUNT, cell) is not None for cell in cells):
            staff.read(n, "cost_per_day")
            findings.note(staff.where(n), "This column is read as Cost per day, paid for each day with any visit.")
            return


def _skills_in(cells: Iterable[Cell]) -> set[str]:
    texts = {cell for cell in cells if isinstance(cell, str) and any(map(str.isalpha, cell))}
    return {folded(skill.name) for text in texts for skill in shapes.value_of(SKILLS, text) or ()}


def _held_in(sheet: ReadSheet) -> set[str]:
    columns = {folded(field.removeprefix(SKILL)) for field in sheet.layout.fields if field.startswith(SKILL)}
    return columns | _skills_in([*sheet.cells_of("skills"), *sheet.cells_of("skill")])


def _own_headings(sheet: ReadSheet) -> list[str]:
    """A column of the staff list may be headed by a skill."""
    return sheet.headings


def _share(cells: list[Cell], skills: Set[str]) -> float:
    """How many of the cells name one of the skills, from 0 to 1."""
    naming = {cell for cell in set(cells) if _skills_in([cell]) & skills}
    return sum(cell in naming for cell in cells) / max(1, len(cells))


def _could_hold_skills(sheet: ReadSheet, field: str) -> list[int]:
    return [n for n in sheet.free_for(field, GROUPINGS) if not ideas_in(sheet.heading(n)).known & _NOT_OF_SKILLS]


def _find_skills(sheet: ReadSheet, field: str, skills: Set[str], findings: Findings) -> None:
    shares = {n: _share(sheet.cells(n), skills) for n in _could_hold_skills(sheet, field)} if skills else {}
    if shares and shares[best := max(shares, key=shares.__getitem__)] >= LEAST_SHARE:
        sheet.read(best, TYPE_AND_NEEDS if sheet.layout.fields[best] == "type" else field)
        heading, whose = ("Needs", "the employees have") if field == "needs" else ("Skills", "the visits need")
        findings.note(sheet.where(best), f"This column is read as {heading}, because it names skills that {whose}.")


def _skills_in_common(staff: ReadSheet, visits: list[ReadSheet]) -> set[str]:
    """Where neither heading is known: the staff have lists of words, of which each visit names one."""
    for n in _could_hold_skills(staff, "skills"):
        cells = staff.cells(n)
        if 2 * sum(len(_skills_in([cell])) > 1 for cell in cells) >= len(cells) > 0:
            words = _skills_in(cells)
            columns = (sheet.cells(m) for sheet in visits for m in _could_hold_skills(sheet, "needs"))
            if any(_share(column, words) >= LEAST_SHARE for column in columns):
                return words
    return set()


def _doubt_needs(sheet: ReadSheet, held: Set[str], findings: Findings) -> None:
    """A service line that nobody has as a skill only sorts the business. As a need, it would stop every visit."""
    if sheet.layout.is_chosen or not (cells := sheet.cells_of("needs")):
        return
    n = sheet.layout.fields.index("needs")
    ideas = ideas_in(sheet.heading(n)).known
    if "expertise" in ideas and "skills" not in ideas and not _share(cells, held):
        sheet.read(n, "")
        examples = listed(dict.fromkeys(f'"{cell_text(cell)}"' for cell in cells), "or")
        findings.note(sheet.where(n), f"This column is not read as Needs, because no employee has {examples}.")


def _note_earlier_columns(
    sheets: list[ReadSheet], field: str, extras: list[Iterable[tuple[str, str]]], whose: str, findings: Findings
) -> None:
    """A file that came first had nothing to be held against, so its column of skills was kept as the office's own."""
    columns: dict[str, list[Cell]] = {}
    for heading, text in (pair for pairs in extras[:ROWS_SEARCHED] for pair in pairs) if sheets else ():
        columns.setdefault(heading, []).append(text)
    for sheet in sheets if columns else ():
        skills = _skills_in(sheet.cells_of(field))
        for heading in (name for name, cells in columns.items() if skills and _share(cells, skills) >= LEAST_SHARE):
            message = (
                f'The project\'s {whose} name these skills in your own column "{heading}", which is not used for '
                "planning. Import their file again to make it count."
            )
            findings.note(sheet.where(sheet.layout.fields.index(field)), message)


def _names_in(staff: list[ReadSheet]) -> Iterator[str]:
    for sheet in staff:
        parts = [sheet.layout.fields.index(f) for f in ("first_name", "name", "last_name") if f in sheet.layout.fields]
        for row in sheet.grid.rows[sheet.layout.heading_row + 1 :][:ROWS_SEARCHED]:
            yield " ".join(cell_text(row[n]) for n in parts if n < len(row))


def _find_people(sheet: ReadSheet, names: Set[str], findings: Findings) -> None:
    """Time off without a name is everyone's, so a column of names must not be missed."""
    if "last_name" in sheet.layout.fields or not (free := sheet.free_for("employee")):
        return
    for n in free:
        if shapes.mostly(sheet.cells(n), lambda cell: folded(cell_text(cell)) in names):
            sheet.read(n, "employee")
            findings.note(sheet.where(n), "This column is read as Employee, because it names employees.")
            return
    findings.note(sheet.grid.where, "No column is read as Employee, so everyone has this time off.")
