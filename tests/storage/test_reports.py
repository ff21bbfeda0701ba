import csv
from dataclasses import replace
from datetime import datetime, time

import pytest
from icalendar import Calendar
from openpyxl import load_workbook
from pypdf import PdfReader

from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.edits.editor import PlanEditor
from gui.printing.pages import write_pdf
from storage.errors import FileError
from storage.files import file_name, written_whole
from storage.formats.report import write_report
from storage.reports.itinerary.calendar import given_so_far
from storage.reports.office.data import DataReport
from storage.reports.office.week import WeekReport
from storage.spreadsheets.importer import import_files
from tests.problems import MONDAY, on_a_road, person, planned, sample

AWKWARD = [
    "=1+1",
    "<b>x</b>",
    "O'Neil; Ltd",
    "Two\nlines",
    "Bell\x07",
    "北京分公司",
    "مكتب القاهرة",
    "'=quoted",
    "_x0041_",
    "#N/A",
]


@pytest.fixture(scope="module")
def awkward():
    sites = [
        Site(name, "1 High St", latitude=50 + n / 1000, longitude=0, contact="Reception")
        for n, name in enumerate(AWKWARD)
    ]
    visits = [Visit(f"V{n}", name, 600, notes=name) for n, name in enumerate(AWKWARD)]
    return WeekReport(
        planned(Problem((person("=Ann", "=1+1"),), in_order(sites), in_order(visits), settings=Settings(MONDAY, 1)))
    )


def written(report, path):
    write_report(report, path, write_pdf)
    return path


@pytest.mark.parametrize("name", ["data.xlsx", "folder"])
def test_awkward_text_comes_back_from_excel_and_csv(awkward, tmp_path, name):
    problem = awkward.checked.problem
    assert import_files([written(DataReport(problem), tmp_path / name)]).accepted() == problem


def test_awkward_text_is_never_a_formula(awkward, tmp_path):
    cells = [cell for sheet in load_workbook(written(awkward, tmp_path / "plan.xlsx")) for row in sheet for cell in row]
    assert "=1+1" in [cell.value for cell in cells] and not {"f", "e"} & {cell.data_type for cell in cells}
    with written(awkward, tmp_path / "plan.csv").open(encoding="utf-8-sig", newline="") as file:
        assert not any(cell.startswith("=") for row in csv.reader(file) for cell in row)


def test_awkward_text_is_printed_as_it_is(awkward, tmp_path, qapp):
    text = " ".join(PdfReader(written(awkward, tmp_path / "plan.pdf")).pages[0].extract_text().split())
    assert all(
        words in text
        for words in ("=Ann", "<b>x</b>", "O'Neil; Ltd", "Two lines", "1 High St", "Reception", "Monday 4 January")
    )


def test_awkward_text_is_right_in_a_calendar_and_a_file_name(awkward):
    titles = {str(event["summary"]) for event in Calendar.from_ical(awkward.calendar()).events}
    assert titles == {name.replace("\x07", " ") for name in AWKWARD}
    assert [file_name(name) for name in ("a/b: <c>", "CON", "北京")] == ["a_b_ _c_", "_CON", "北京"]


def test_a_calendar_keeps_its_ids_and_cancels_what_is_gone():
    before = planned(on_a_road([person()], [Visit("A", "5"), Visit("B", "9")]))
    after = PlanEditor(before.problem, before.plan).without(before.plan, "A")
    given = given_so_far(Project(before.problem).with_published(before.plan))
    old, new = (
        {str(e["uid"]): str(e["status"]) for e in Calendar.from_ical(WeekReport(own, ["Ann"], given).calendar()).events}
        for own in (before, after)
    )
    assert (old.keys() == new.keys(), sorted(new.values())) == (True, ["CANCELLED", "CONFIRMED"])


def test_the_excel_plan_has_real_dates_frozen_headings_and_its_print_set_up(tmp_path):
    result = planned(sample("consultants"), 50)
    book = load_workbook(written(WeekReport(result), tmp_path / "plan.xlsx"))
    sheet = book["Schedule"]
    assert [name for name in book.sheetnames if name != "Shortfall"] == [
        "Week",
        "Schedule",
        "Unplanned",
        "Costs",
        "Bookings",
        "Saving",
    ]
    assert (type(sheet["B2"].value), type(sheet["C2"].value), type(book["Week"]["B1"].value)) == (
        datetime,
        time,
        datetime,
    )
    assert (sheet.freeze_panes, sheet.print_title_rows, sheet.sheet_properties.pageSetUpPr.fitToPage) == (
        "B2",
        "$1:$1",
        True,
    )
    assert list(book["Costs"].values)[-1][:2] == ("Total", round(result.plan.cost.total, 2))


def test_each_employee_has_their_own_pages_and_is_told_whom_they_meet(tmp_path, qapp):
    result = planned(on_a_road([person(), person("Bo")], [Visit("V", "5", people=2)]))
    pages = [
        " ".join(page.extract_text().split())
        for page in PdfReader(written(WeekReport(result), tmp_path / "plan.pdf")).pages
    ]
    assert ["With Bo" in pages[0], "With Ann" in pages[1], len(pages)] == [True, True, 2]
    crews = planned(replace(result.problem, settings=replace(result.problem.settings, crews=True)))
    (sheet,) = PdfReader(written(WeekReport(crews), tmp_path / "crews.pdf")).pages
    assert "Ann and Bo" in " ".join(sheet.extract_text().split())


def test_an_export_that_fails_leaves_the_old_file_and_no_other(tmp_path):
    (path := tmp_path / "plan.xlsx").write_text("old")
    with pytest.raises(FileError, match="open in Excel"), written_whole(path) as draft:
        draft.write_text("half")
        raise PermissionError
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])
