"""A project's data in the workbook's own form, which imports back the same."""

import hashlib
from dataclasses import replace
from typing import Any

import numpy as np

from core.model.clock import clock_text
from core.model.planning.problem import Problem
from core.model.wanted.extras import extra_headings
from core.model.wanted.transport import TravelTable
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import TYPED_FIELDS, own_cells
from storage.errors import FileError
from storage.formats.pages import Handout
from storage.formats.report import Report
from storage.formats.style import Style
from storage.formats.table import Table
from storage.reports.office.week import WeekReport
from storage.spreadsheets.columns import SHEETS, VISITS
from storage.spreadsheets.meaning.working_hours import looks_like_afternoon
from storage.spreadsheets.recognition.matching import OWN_COLUMN, is_understood
from storage.spreadsheets.recognition.results import PLAN_SHEET
from storage.spreadsheets.roles import ROLES
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.sheet import EXTRA, Column, Sheet, extra_column
from storage.spreadsheets.travel_tables import title_of
from storage.spreadsheets.values.addresses import POSTCODE
from storage.spreadsheets.values.kind import cell_text
from storage.spreadsheets.values.words import NAME, TEXT


class DataReport(Report):
    """With no data, its workbook is the template."""

    title = "Data"
    suffixes: tuple[str, ...] = (".xlsx", ".json", "")

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def as_json(self) -> dict[str, Any]:
        return data_json(self.problem)

    def tables(self) -> list[Table]:
        problem = self.problem
        rows = [[c.heading, _cell(c, problem.settings), c.help] for c in SETTINGS.columns]
        return [
            *(_sheet_table(sheet, problem) for sheet in SHEETS),
            Table(SETTINGS.title, ["Setting", "Value", "Meaning"], rows),
            *map(_travel_table, problem.travel_tables),
        ]


class ExportReport(DataReport):
    """The data and a plan. As PDF, CSV or a calendar it is the plan alone."""

    suffixes: tuple[str, ...] = (*WeekReport.suffixes, "")

    def __init__(self, problem: Problem, week: WeekReport | None) -> None:
        super().__init__(problem)
        self.week = week

    def as_json(self) -> dict[str, Any]:
        return {**(self.week.as_json() if self.week else {}), "data": super().as_json()}

    def tables(self) -> list[Table]:
        planned = self.week.tables() if self.week else ()
        return [*super().tables(), *(replace(table, title=PLAN_SHEET + table.title) for table in planned)]

    def flat_table(self) -> Table:
        return self._planned().flat_table()

    def handouts(self, style: Style) -> list[Handout]:
        return self._planned().handouts(style)

    def calendar(self) -> bytes:
        return self._planned().calendar()

    def web_page(self) -> str:
        return self._planned().web_page()

    def _planned(self) -> WeekReport:
        if self.week is None:
            raise FileError.about("The project", "It has no plan yet. Its data can be written as .xlsx or .json.")
        return self.week


def _cell(column: Column, record: Any) -> Any:
    value = column.value_in(record)
    if column.field == "work_to" and looks_like_afternoon(record.work_from, value):
        return f"{clock_text(value)} am"  # or it would be read back as the afternoon
    return None if value is None else column.kind.to_cell(value)


def _is_spelled_out(visit: Visit, problem: Problem) -> bool:
    """A visit that is over may have had something else than its type gives now. Its row then says all that it had."""
    if visit.status is Status.OPEN or visit.given is None:
        return False
    today = problem.types.filled(visit)
    return own_cells(today) != own_cells(visit) or any(getattr(today, f) != getattr(visit, f) for f in TYPED_FIELDS)


def _sheet_table(sheet: Sheet, problem: Problem) -> Table:
    records = getattr(problem, sheet.collection)
    columns = (*sheet.columns, *map(extra_column, extra_headings(records)))

    spelled_out = {visit.id for visit in records if _is_spelled_out(visit, problem)} if sheet is VISITS else set()

    def heading(column: Column) -> str:
        is_mistakable = column.field.startswith(EXTRA) and is_understood(ROLES[sheet.title], column.heading)
        return column.heading + (OWN_COLUMN if is_mistakable else "")

    def cell(column: Column, record: Any) -> Any:
        if column.field in TYPED_FIELDS and record.key in spelled_out:
            return _cell(column, record)
        if column.follows_a_type(record):
            return None
        if column.field in TYPED_FIELDS and sheet is VISITS and record.given:
            return _cell(column, record)  # also the usual value, for which an empty cell would take the type's
        is_usual = column.field in sheet.defaults and getattr(record, column.field) == sheet.defaults[column.field]
        return None if is_usual and not column.is_common else _cell(column, record)

    return Table(
        sheet.title,
        list(map(heading, columns)),
        [[cell(column, record) for column in columns] for record in records],
        notes=[("Required. " if column.field in sheet.required else "") + column.help for column in columns],
        choices={n: column.kind.choices for n, column in enumerate(columns) if column.kind.choices},
        text_columns=[
            n for n, column in enumerate(columns) if column.kind in (NAME, TEXT, POSTCODE) or column.kind.refers_to
        ],
    )


def _travel_table(table: TravelTable) -> Table:
    cells = np.where(np.isnan(table.values), None, table.values.astype(float)).tolist()  # type: ignore[call-overload]
    return Table(
        title_of(table), ["Site", *table.sites], [[s, *row] for s, row in zip(table.sites, cells, strict=True)]
    )


def data_json(problem: Problem) -> dict[str, Any]:
    """What was understood, under the workbook's own headings. Empty cells are left out."""

    def described(sheet: Sheet, record: Any) -> dict[str, Any]:
        cells = {column.heading: _cell(column, record) for column in sheet.columns}
        found = {heading: _plain(cell) for heading, cell in cells.items() if cell not in (None, "")}
        if sheet.keeps_extras and record.extras:
            found["Own columns"] = dict(record.extras)
        return dict(sorted(found.items()))

    content: dict[str, Any] = {s.title: [described(s, r) for r in getattr(problem, s.collection)] for s in SHEETS}
    content[SETTINGS.title] = described(SETTINGS, problem.settings)
    content |= {title_of(table): _travel_json(table) for table in problem.travel_tables}
    return dict(sorted(content.items()))


def _plain(cell: Any) -> Any:
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() else cell
    return cell if isinstance(cell, str | int) else cell_text(cell)


def _travel_json(table: TravelTable) -> dict[str, Any]:
    """A large table is told by its checksum."""
    if len(table.sites) > 200:
        return {"checksum": hashlib.sha256(table.cells).hexdigest(), "sites": list(table.sites)}
    rows = [[None if value != value else _plain(round(value, 3)) for value in row] for row in table.values.tolist()]
    return {"rows": rows, "sites": list(table.sites)}
