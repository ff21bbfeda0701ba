"""The import: files and a project's data in, the data as it would then be out. Nothing is saved."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from core.model.diary.source import SetAsideRow
from core.model.planning.problem import Problem
from core.model.wanted.visit import Visit
from storage.errors import DATE_ORDER, DECIMAL, FileError, Question, Remark, Where
from storage.spreadsheets.cells.files import read_grids
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.columns import EMPLOYEES, SHEETS, SITES, VISITS
from storage.spreadsheets.conventions import conventions_of
from storage.spreadsheets.export_order import Export, oldest_first
from storage.spreadsheets.findings import DECIMAL_MARKS, Answers, Asked, Findings
from storage.spreadsheets.memory import Memory
from storage.spreadsheets.reading import Reading
from storage.spreadsheets.recognition.choices import as_told, first_layouts
from storage.spreadsheets.recognition.folders import without_strays
from storage.spreadsheets.recognition.layout import Layout, layout_as, roles_named, signature
from storage.spreadsheets.recognition.matching import PLACING, labels
from storage.spreadsheets.recognition.shared_names import with_shared_names
from storage.spreadsheets.recognition.type_tables import without_types_that_are_sites
from storage.spreadsheets.renaming import Renamed
from storage.spreadsheets.roles import ROLES
from storage.spreadsheets.rows import Row, headings_with_units
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.values.kind import cell_text

_NOTHING_USABLE = (
    "No sheet has the columns that Fieldweek needs. A sheet of visits needs a customer or an address, and a sheet "
    "of employees needs names."
)
_ADDRESS_LIST = Question(
    "address-list",
    "This is a list of addresses, with no dates or durations. Is each one to be visited?",
    (("visits", "Yes, one visit for each"), ("sites", "No, only add them as sites")),
)
_OF_ANY_ADDRESS = {
    *PLACING,
    "name",
    "first_name",
    "last_name",
    "code",
    "house",
    "address_2",
    "address_3",
    "region",
    "country",
    "longitude",
    "contact",
    "phone",
    "notes",
    "openings",
    "area",
    "wishes",
    "",
}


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
    grids: tuple[Grid, ...] = ()
    asked: tuple[Asked, ...] = ()
    set_aside: tuple[SetAsideRow, ...] = ()
    renamed: Renamed = field(default_factory=dict)
    rows: Mapping[tuple[str, str], list[Row]] = field(default_factory=dict)  # by collection and key
    row_counts: Mapping[Where, int] = field(default_factory=dict)  # by sheet
    settled: Mapping[Where, dict[str, str]] = field(default_factory=dict)  # the answers to remember, by sheet
    named_unlisted: tuple[Visit, ...] = ()  # occurrences and filed visits that its rows name, as they were before

    def accepted(self) -> Problem:
        if self.problem is None:
            raise FileError(self.errors)
        return self.problem

    def changes_to(self, before: Problem) -> list[Change]:
        return changes(before.with_records(self.named_unlisted), self.accepted())

    @property
    def corrections(self) -> dict[str, Layout]:
        """The layouts that the user chose, by their signatures. A hidden copy of a sheet has no say."""
        sheets = zip(self.grids, self.layouts, strict=True)
        return {
            signature(g, layout.heading_row): layout
            for g, layout in sheets
            if layout.is_chosen and not (g.is_hidden or g.passed_over)
        }

    @property
    def set_aside_remarks(self) -> list[Remark]:
        return [Remark(Where(r.file, r.sheet, r.row), f"This row is set aside. {r.reason}") for r in self.set_aside]

    @property
    def bad_rows(self) -> dict[Where, list[Remark]]:
        """The rows that could be set aside, with what is wrong in each. One that waits for an answer cannot."""
        tops = {
            grid.where: layout.heading_row + 1
            for grid, layout in zip(self.grids, self.layouts, strict=True)
            if layout.role and ROLES[layout.role].columns and layout.heading_row >= 0
        }
        found: dict[Where, list[Remark]] = {}
        for error in self.errors:
            if not error.question and (error.where.row or 0) > tops.get(error.where.whole_sheet, 10**9):
                found.setdefault(replace(error.where, column=""), []).append(error)
        return found


def import_files(
    paths: Iterable[Path],
    base: Problem | None = None,
    answers: Answers | None = None,
    remembered: Mapping[str, Layout] | None = None,
) -> Import:
    answers, base = answers or Answers(), base or Problem()
    grids, errors = read_grids(paths, answers.encoding)
    return import_as_told(grids, first_layouts(grids, remembered or {}), base, answers, errors)


def import_as_told(
    grids: list[Grid],
    layouts: list[Layout],
    base: Problem,
    answers: Answers,
    errors: list[Remark],
    memory: Memory | None = None,
) -> Import:
    """With the sheets and columns that the answers name in place of those of the layouts."""
    if not errors and (answers.sheets or answers.columns):
        # To name one column settles its whole sheet, so the others must have been recognised by then.
        layouts = without_types_that_are_sites(grids, layouts, base)
        told = as_told(grids, with_shared_names(grids, layouts, base, Findings()), answers)
        layouts = [new if new.is_chosen else old for old, new in zip(layouts, told, strict=True)]
    return import_grids(grids, layouts, base, answers, errors, memory)


def import_grids(
    grids: list[Grid],
    layouts: list[Layout],
    base: Problem,
    answers: Answers,
    unreadable: Iterable[Remark] = (),
    memory: Memory | None = None,
) -> Import:
    """Rows are set aside round by round, since a visit becomes a bad row once its site's row is one."""
    grids, layouts = without_strays(grids, layouts)
    unreadable, skipped = list(unreadable), dict[Where, list[Remark]]()
    while True:
        findings = Findings(answers, list(unreadable))
        outcome = _one_pass(grids, layouts, Reading(base, findings, memory or Memory(), skipped))
        bad = outcome.bad_rows if answers.sets_aside else {}
        if not bad.keys() - skipped.keys():
            break
        skipped |= bad
    aside = (_set_aside(outcome, where, errors) for where, errors in skipped.items())
    return replace(outcome, set_aside=tuple(sorted(aside, key=lambda row: (row.file, row.sheet, row.row))))


def _one_pass(grids: list[Grid], layouts: list[Layout], reading: Reading) -> Import:
    findings = reading.findings
    layouts = without_types_that_are_sites(grids, layouts, reading.base)
    layouts = _with_address_lists(grids, layouts, reading.base, findings)
    layouts = with_shared_names(grids, layouts, reading.base, findings)
    conventions = conventions_of(list(zip(grids, layouts, strict=True)), findings.answers)
    order = oldest_first(list(map(Export, grids, layouts, conventions)))
    # Employees come last: a column of theirs may be headed by a skill that the visits need.
    for n in sorted(order, key=lambda n: layouts[n].role == EMPLOYEES.title):
        layouts[n] = reading.read(grids[n], layouts[n], conventions[n])
    used = {
        g.file
        for g, layout in zip(grids, layouts, strict=True)
        if layout.role and (layout.is_chosen or any(map(any, g.rows)))
    }
    findings.errors += (
        Remark(grid.where, grid.too_large) for grid in grids if grid.too_large and grid.file not in used
    )
    if not findings.errors and not used:
        findings.errors += (
            Remark(Where(file), _NOTHING_USABLE)
            for file in [g.file for g in grids if not g.passed_over] or ["The file"]
        )
    problem = reading.merged()
    for error in findings.errors:
        if error.question:
            findings.asked.setdefault(
                (error.where.whole_sheet, error.question.topic), Asked(error.where, error.question, "", False)
            )
    marks = {mark: name for name, mark in DECIMAL_MARKS.items()}
    settled = {
        grid.where: {DATE_ORDER.topic: habits.date_order, DECIMAL.topic: marks.get(habits.decimal, "")}
        for grid, habits in zip(grids, conventions, strict=True)
    }
    for (where, topic), asked in findings.asked.items():
        # What was only assumed is judged again from the next file, unless its outcome has changed the project.
        if asked.is_given or asked.answer == "add":
            settled.setdefault(where, {})[topic] = asked.answer
    errors, notes = (
        tuple(sorted(dict.fromkeys(remarks), key=lambda r: (r.where.file, r.where.sheet, r.where.row or 0)))
        for remarks in (findings.errors, findings.notes)
    )
    return Import(
        None if errors else problem,
        errors,
        notes,
        tuple(layouts),
        tuple(grids),
        tuple(findings.asked.values()),
        renamed=reading.renamed,
        rows=reading.merged_rows,
        row_counts=reading.row_counts,
        settled={
            where: {topic: answer for topic, answer in answers.items() if answer} for where, answers in settled.items()
        },
    )


def _with_address_lists(grids: list[Grid], layouts: list[Layout], base: Problem, findings: Findings) -> list[Layout]:
    """Where there is no other demand, a list of customers may be the round that is to be planned."""
    layouts = list(layouts)
    lists = [n for n, layout in enumerate(layouts) if layout.role == SITES.title]
    if base.visits or any(layout.role == VISITS.title for layout in layouts) or len(lists) != 1:
        return layouts
    grid, layout = grids[lists[0]], layouts[lists[0]]
    is_address_list = set(layout.fields) <= _OF_ANY_ADDRESS and not set(PLACING).isdisjoint(layout.fields)
    if layout.is_chosen or not is_address_list or plain(grid.title) == "sites":
        return layouts
    is_of_sites = roles_named(grid.title)[1] is ROLES[SITES.title] or "site" in map(
        plain, labels(grid, layout.heading_row)
    )
    message = (
        "This list is read as sites, with no visits."
        if is_of_sites
        else "Each address in this list is read as one visit."
    )
    if findings.ask(grid.where, _ADDRESS_LIST, message, "sites" if is_of_sites else "visits") == "visits":
        layouts[lists[0]] = layout_as(grid, ROLES[VISITS.title])
    return layouts


def _set_aside(outcome: Import, where: Where, errors: list[Remark]) -> SetAsideRow:
    grid, layout = next(
        pair for pair in zip(outcome.grids, outcome.layouts, strict=True) if pair[0].where == where.whole_sheet
    )
    assert where.row
    names, cells = headings_with_units(grid, layout), [cell_text(cell) for cell in grid.rows[where.row - 1]]
    for row, left, right in grid.merged_across:
        if row == where.row - 1:
            cells[left : right + 1] = [cells[left]] * (right - left + 1)
    while len(cells) > len(names) and not cells[-1]:
        cells.pop()
    width = max(len(names), len(cells))

    def padded(items: Iterable[str]) -> tuple[str, ...]:
        return (*items, *[""] * width)[:width]

    reason = " ".join(f"{e.where.column}: {e.message}" if e.where.column else e.message for e in errors)
    answers = {a.question.topic: a.answer for a in outcome.asked if a.where.whole_sheet == grid.where and a.answer}
    answers |= outcome.settled[grid.where]
    return SetAsideRow(
        where.file,
        where.sheet,
        where.row,
        reason,
        layout.role,
        padded(names),
        padded(layout.fields),
        padded(cells),
        answers,
    )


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
