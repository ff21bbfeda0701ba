import csv
import io
import zipfile
from dataclasses import replace
from datetime import date, time

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from core.model.planning.problem import Problem
from core.model.wanted.site import Precision
from core.model.wanted.skill import Skill
from core.travel.doubts import doubtful_sites
from storage.errors import FileError
from storage.formats.report import write_report
from storage.reports.office.data import DataReport, ExportReport
from storage.reports.office.week import WeekReport
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import changes, import_files
from tests.problems import SAMPLES, planned, random_problem, sample

CLEAN = [
    ["Visit", "Site", "Latitude", "Longitude", "Duration", "Date", "Earliest start", "Needs"],
    ["007", "Café Noël", "48.85", "2.35", "90", "2027-01-14", "09:00", "Gas:2"],
    ["008", "Müller", "48.9", "2.4", "30", "2027-01-15", "14:30", ""],
]
MESSY = [
    ["Demand for week 2"],
    [],
    ["START TIME", "Job no", "Customer", "Lat", "Lng", "Length (hours)", "Day", "Skills required"],
    ["9am", "007", " Café  Noël", "48,85", "2,35", "1,5", "14.01.2027", "Gas (2)"],
    [],
    ["2:30 pm", "008", "Müller", "48,9", "2,4", "0,5", "15.01.2027", "-"],
    ["Total", "", "", "", "", "2"],
]


def text_file(folder, rows, name="Visits.csv", encoding="utf-8", separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    (folder / name).write_bytes(text.getvalue().encode(encoding))
    return folder / name


def workbook(folder, **sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


def read(*paths, **more):
    return import_files(paths, **more).accepted()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_a_messy_text_file_gives_the_same_as_the_clean_one(tmp_path, encoding, separator):
    assert read(text_file(tmp_path, MESSY, "export.txt", encoding, separator)) == read(text_file(tmp_path, CLEAN))


def test_a_workbook_with_real_cells_merged_cells_and_the_1904_epoch_gives_the_same(tmp_path):
    book = Workbook()
    book.epoch = CALENDAR_MAC_1904
    for row in (
        CLEAN[0],
        [7, "Café Noël", 48.85, 2.35, time(1, 30), date(2027, 1, 14), time(9), "Gas:2"],
        [8, "Müller", 48.9, 2.4, 30, None, time(14, 30)],
    ):
        book.active.append(row)
    book.active["A2"].number_format = book.active["A3"].number_format = "000"
    book.active.merge_cells("F2:F3")
    book.save(tmp_path / "demand.xlsx")
    same_day = [*CLEAN[:2], [*CLEAN[2][:5], "2027-01-14", *CLEAN[2][6:]]]
    assert read(tmp_path / "demand.xlsx") == read(text_file(tmp_path, same_day))


def test_every_problem_is_named_at_once_with_its_place(tmp_path):
    rows = [CLEAN[0], ["1", "A", 50, 1, "soon"], ["2", "B", 50, 1, 30, "2027-02-30"], ["3", "", None, None, "=1/0"]]
    with pytest.raises(FileError) as raised:
        read(workbook(tmp_path, Jobs=rows, Staff=[["Name", "Start"], ["Ann", "Nowhere"]]))
    places = [(r.where.file, r.where.sheet, r.where.row, r.where.column) for r in raised.value.remarks]
    assert places == [
        ("book.xlsx", *own)
        for own in (("Jobs", 2, "Duration"), ("Jobs", 3, "Date"), ("Jobs", 4, "Duration"), ("Staff", 2, "Start"))
    ]


@pytest.mark.parametrize(
    ("name", "rows", "places"),
    [
        ("Visits.csv", [CLEAN[0], ["1", "A", "about 50", "1"]], [(2, "Latitude")]),
        ("Employees.csv", [["Name", "Latitude", "Longitude"], ["", 50, 1], ["", 51, 1]], [(2, "Name"), (3, "Name")]),
    ],
)
def test_a_bad_cell_brings_no_false_errors_after_it(tmp_path, name, rows, places):
    with pytest.raises(FileError) as raised:
        read(text_file(tmp_path, rows, name))
    assert [(remark.where.row, remark.where.column) for remark in raised.value.remarks] == places


def test_an_ambiguous_date_is_asked_and_an_unused_column_is_reported(tmp_path):
    path = text_file(tmp_path, [["Site", "Latitude", "Longitude", "Date", "Colour"], ["A", 50, 1, "03/04/2027", "red"]])
    assert [error.question is not None for error in import_files([path]).errors] == [True]
    answered = import_files([path], answers=Answers("mdy"))
    assert (answered.problem.visits[0].date, [note.where.column for note in answered.notes]) == (
        date(2027, 3, 4),
        ["Colour"],
    )


def test_skills_as_a_matrix_and_demand_as_a_count(tmp_path):
    sites = [["Site", "Latitude", "Longitude", "Visits", "Duration"], ["A", 50, 1, 3, 45]]
    problem = read(
        workbook(
            tmp_path,
            Sites=sites,
            Employees=[["Name"], ["Ann"]],
            Skills=[["Name", "Gas", "Wiring", "Lifts"], ["ann", 3, "x", None]],
        )
    )
    assert problem.employees[0].skills == (Skill("Gas", 3), Skill("Wiring"))
    assert [visit.duration for visit in problem.visits] == [2700] * 3


def test_importing_again_updates_and_never_duplicates(tmp_path):
    first = read(text_file(tmp_path, CLEAN))
    again = read(
        text_file(tmp_path, [["Visit", "Site", "Duration"], ["008", "MÜLLER", 45], ["009", "müller", 20]]), base=first
    )
    assert [(v.id, v.site, v.duration // 60, bool(v.date)) for v in again.visits][1:] == [
        ("008", "Müller", 45, True),
        ("009", "Müller", 20, False),
    ]
    assert ("Visits", 1, 1, 1) in changes(first, again)


def test_places_are_found_offline_and_doubts_are_flagged(tmp_path):
    rows = [
        ["Site", "City", "Region", "Postcode", "Country"],
        ["Zip", "", "", "02134", "US"],
        ["Town", "Leeds", "", "", "UK"],
        ["Which", "Springfield", "", "", "US"],
    ]
    problem = read(text_file(tmp_path, rows, "Sites.csv"))
    assert problem.site["Zip"].point == pytest.approx((42.36, -71.13), abs=0.05)
    assert problem.site["Town"].point == pytest.approx((53.8, -1.55), abs=0.05)
    assert [site.located_by for site in problem.sites] == [Precision.TOWN, Precision.GUESS, Precision.POSTCODE]
    assert list(doubtful_sites(problem)) == ["Which"]


def test_swapped_coordinates_are_flagged():
    problem = sample("installers")
    site = problem.sites[-1]
    swapped = problem.with_records([replace(site, latitude=site.longitude, longitude=site.latitude)])
    assert doubtful_sites(swapped) == {site.name: "Latitude and Longitude look swapped."}


@pytest.mark.parametrize("name", ["data.xlsx", "folder"])
@pytest.mark.parametrize("source", [*range(8), *(path.name for path in sorted(SAMPLES.iterdir()) if path.is_dir())])
def test_an_export_imports_back_identical(tmp_path, name, source):
    problem = random_problem(source, crews=source % 2) if isinstance(source, int) else sample(source)
    week = WeekReport(planned(problem, 0)) if isinstance(source, int) else None
    write_report(ExportReport(problem, week), tmp_path / name, None)
    assert read(tmp_path / name) == problem


def test_the_template_has_choices_and_notes_and_reads_as_an_empty_office(tmp_path):
    write_report(DataReport(empty := Problem()), tmp_path / "template.xlsx", None)
    sheet = load_workbook(tmp_path / "template.xlsx")["Links"]
    assert "together" in sheet.data_validations.dataValidation[0].formula1 and sheet["A1"].comment.text.startswith(
        "Required"
    )
    assert read(tmp_path / "template.xlsx") == empty


def test_a_small_file_that_is_huge_inside_is_refused(tmp_path):
    book = Workbook()
    book.active["A1"], book.active["XFD1000000"] = "Site", "stray"
    book.save(tmp_path / "sparse.xlsx")
    with zipfile.ZipFile(tmp_path / "packed.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 101_000_000)
    errors = import_files([tmp_path / "sparse.xlsx", tmp_path / "packed.xlsx"]).errors
    assert ["unpacks to 101 MB" in errors[0].message, "1,000,000 rows" in errors[1].message] == [True, True]


@pytest.mark.parametrize("content", [b"", b"PK\x03\x04 broken", b"\x00\x01\x02" * 50, b"%PDF-1.4", b'Site\n"open'])
def test_a_file_that_is_no_spreadsheet_is_turned_away_by_name(tmp_path, content):
    (tmp_path / "file.csv").write_bytes(content)
    with pytest.raises(FileError, match=r"file\.csv"):
        read(tmp_path / "file.csv")


def test_a_sheet_of_something_else_is_not_taken_for_settings(tmp_path):
    with pytest.raises(FileError, match="No sheet has the columns"):
        read(workbook(tmp_path, Sheet1=[["weight", "feed"], [179, "beans"]]))
    assert read(workbook(tmp_path, Sheet1=[["Days", 3], ["Currency", "EUR"]])).settings.days == 3


def test_a_stray_byte_in_unicode_is_named_by_its_row(tmp_path):
    path = text_file(tmp_path, [*CLEAN, ["009", "Zoë", 48, 2, 30]])
    path.write_bytes(path.read_bytes().replace(b"009", b"0\xff9"))
    assert [error.where.row for error in import_files([path]).errors] == [4]


def test_a_town_is_found_by_its_usual_name_in_its_own_country(tmp_path):
    (site,) = read(text_file(tmp_path, [["Site", "City", "Country"], ["Dock", "Hull", "UK"]], "Sites.csv")).sites
    assert site.point == pytest.approx((53.74, -0.34), abs=0.05)
