"""The kinds of thing that office files say, beyond the files that show one of each."""

import zipfile

import pytest
from openpyxl import Workbook

from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from storage.spreadsheets.recognition.layout import Layout, signature
from storage.spreadsheets.values.addresses import place_in
from tests.storage.files import cells, imported, said, written

HEADINGS, FERN = ["Site", "City", "Country", "Duration"], ["Fern", "Leeds", "GB", 30]


@pytest.mark.parametrize(
    ("headings", "row", "expected"),
    [
        ("Time", "9-11am", "|||09:00|09:00|120"),
        ("Time,Duration", "11-1pm,30", "|||11:00|13:00|30"),
        ("Earliest start", "9:00-11:00", "|||09:00|11:00|60"),
        ("From,To", "11:00,1:00", "|||11:00|13:00|60"),
        ("From,To", "22:00,02:00", "|||22:00|02:00|60"),
        ("From,To", "2027-01-04,2027-01-06", "|2027-01-04|2027-01-06|||60"),
        ("Date,Start time", "2027-01-05,09:00", "2027-01-05|||09:00||60"),
        ("Date", "2027-01-05 00:00:00", "2027-01-05|||||60"),
        ("Date", "2027-01-04 to 2027-01-06", "|2027-01-04|2027-01-06|||60"),
        ("Date", "2027-07-05T08:00:00Z", "2027-07-05|||09:00|09:00|60"),
        ("Date", "2027-01-05 PM", "2027-01-05|||12:00||60"),
        ("Start,End", "2027-01-05 22:00,2027-01-06 07:00", "2027-01-05|||22:00|22:00|540"),
        ("Start,End", "2027-01-05,2027-01-07", "|2027-01-05|2027-01-07|||60"),
        ("Start date,End date", "2027-01-05 09:00,2027-01-05 09:45", "2027-01-05|2027-01-05|2027-01-05|09:00|09:00|45"),
        ("Start time,End time", "12:30,1:15", "|||12:30|12:30|45"),
        ("Start time,End time,Duration", "09:00,10:00,120", "|||09:00|10:00|120"),
        ("apptDateTime,lengthHrs", "2027-01-05 15:30,2", "2027-01-05|||15:30|15:30|120"),
        ("Duration,Duration unit", "2,hours", "|||||120"),
    ],
)
def test_dates_and_times_are_read_from_whichever_cells_hold_them(tmp_path, headings, row, expected):
    problem = imported(written(tmp_path, Visits=f"Site,City,Country,{headings} / Fern,Leeds,GB,{row}")).accepted()
    assert cells(problem, "visits", "date earliest_date latest_date earliest_start latest_start duration") == [expected]


@pytest.mark.parametrize(
    ("heading", "cell", "warning"),
    [
        ("Due date", "2027-01-05 14:00", "The time 14:00 in this cell is not used"),
        ("Promised on paper", "2027-01-05", "looks like a date"),
        ("Ring at", "14:30", "looks like a time"),
        ("Billing address", "1 Mill St", "looks like a place"),
        ("Phase", "Cancelled", "looks like a status"),
        ("Status", "Amber", 'The status "Amber" is not known'),
        ("Duration", "2", "They may be hours"),
        ("Duration", "3600", "They may be seconds"),
    ],
)
def test_nothing_is_dropped_or_assumed_in_silence(tmp_path, heading, cell, warning):
    assert warning in said(imported(written(tmp_path, Visits=f"Site,City,Country,{heading} / Fern,Leeds,GB,{cell}")))


@pytest.mark.parametrize(
    ("hours", "expected"),
    [
        ("9,5", "09:00|17:00"),
        ("08:00,05:00", "08:00|17:00"),
        ("22:00,6:00", "22:00|06:00"),
        ("8am,5am", "08:00|05:00"),
        ("1:00,9:00", "13:00|21:00"),
        ("14:00,00:00", "14:00|00:00"),
    ],
)
def test_working_hours_end_in_the_afternoon_unless_they_are_a_night_shift(tmp_path, hours, expected):
    problem = imported(written(tmp_path, Employees=f"Name,From,To / Ada,{hours}")).accepted()
    assert cells(problem, "employees", "work_from work_to") == [expected]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("10 Mill St, Apt 4, Dayton, Ohio 45402-1234, USA", "10 Mill St, Apt 4|Dayton|Ohio|45402-1234|USA"),
        ("1 Main St New York NY 10001", "1 Main St|New York|NY|10001|"),
        ("5 Elm St, Sacramento, CA", "5 Elm St|Sacramento|CA||"),
        ("1600 Main St, Washington, DC 20001", "1600 Main St|Washington|DC|20001|"),
        ("4 Kirk Lane, Leeds, West Yorkshire, LS6 2AB", "4 Kirk Lane|Leeds|West Yorkshire|LS6 2AB|GB"),
        ("Hauptstraße 12, 01067 Dresden, Germany", "Hauptstraße 12|Dresden||01067|Germany"),
        ("100 King St W, Toronto, ON M5X 1A9", "100 King St W|Toronto|ON|M5X 1A9|CA"),
        ("12 Washington Ct", "||||"),
        ("County Road 1234", "||||"),
    ],
)
def test_an_address_on_one_line_is_taken_apart(line, expected):
    found = place_in(line)
    assert "|".join(found.get(part, "") for part in ("address", "city", "region", "postcode", "country")) == expected


@pytest.mark.parametrize(
    ("city", "cell", "code"),
    [
        ("Dallas", "75201.0", "75201"),
        ("Dallas", '"75,201"', "75201"),
        ("Boston", "2134", "02134"),
        ("Dallas", "752011234", "75201-1234"),
    ],
)
def test_a_zip_code_that_was_saved_as_a_number_places_its_site(tmp_path, city, cell, code):
    problem = imported(written(tmp_path, Sites=f"Site,City,Zip / A,{city},{cell}")).accepted()
    assert cells(problem, "sites", "postcode located_by") == [f"{code}|postcode"]


def test_a_zip_code_that_is_not_found_says_so(tmp_path):
    assert "placed by its town" in said(imported(written(tmp_path, Sites="Site,City,State,Zip / A,Dallas,TX,75200")))


@pytest.mark.parametrize(
    ("name", "text", "role"),
    [
        ("Customers", "Name,City,Date,Start time,Duration / Fern,Leeds,2027-01-05,09:00,30", "Visits"),
        ("Customers", "Name,City,Phone / Fern,Leeds,0113", "Sites"),
        ("Team", "Customer,City,Duration / Fern,Leeds,30", "Visits"),
        ("data", "Technician,City,Shift start,Shift end / Ada,Leeds,08:00,16:00", "Employees"),
        ("data", "Employee,Start date,End date / Ada,2027-01-04,2027-01-05", "Time off"),
        ("data", "Origin,Destination,Miles / A,B,3", "Travel list"),
        ("data", "Name,Address,City / Fern,1 Mill St,Leeds", "Visits"),
    ],
)
def test_a_sheet_is_judged_by_its_columns(tmp_path, name, text, role):
    assert imported(written(tmp_path, **{name: text})).layouts[0].role == role


def test_records_are_referred_to_by_id_and_follow_a_new_name(tmp_path):
    written(
        tmp_path,
        Sites="Customer ID,Name,City / 7,Fern,Leeds",
        Staff="Staff no,Name / E1,Ada Reed",
        Jobs="Job,Customer ID,Technician / J1,7,E1",
    )
    first = imported(tmp_path).accepted()
    assert cells(first, "visits", "site employees") == ["Fern|Ada Reed"]
    written(
        tmp_path,
        Sites="Customer ID,Name,City / 7,Fern Ltd,Leeds",
        Staff="Staff no,Name / E1,Ada Hill",
        Jobs="Job,Customer ID / J2,7",
    )
    assert cells(imported(tmp_path, first).accepted(), "visits", "site employees") == ["Fern Ltd|Ada Hill", "Fern Ltd|"]


def test_a_branch_that_comes_in_a_later_import_does_not_move_the_first(tmp_path):
    first = imported(written(tmp_path, Jobs="Job,Customer,City,State / J1,QuickMart,Dayton,OH")).accepted()
    written(tmp_path, Jobs="Job,Customer,City,State / J2,QuickMart,Xenia,OH")
    second = imported(tmp_path, first).accepted()
    assert cells(second, "sites", "name city") == ["QuickMart|Dayton", "QuickMart (Xenia)|Xenia"]
    assert imported(tmp_path, second).accepted() == second
    assert cells(imported(tmp_path, first, new_address="moved").accepted(), "sites", "name city") == ["QuickMart|Xenia"]


def test_a_layout_that_was_remembered_for_these_headings_wins_over_the_guess(tmp_path):
    written(tmp_path, jobs="Job,Site,City,Takes,Status / J1,Fern,Leeds,45,Cancelled")
    remembered = {
        signature(imported(tmp_path).grids[0], 0): Layout("Visits", 0, ("id", "site", "site.city", "duration", ""))
    }
    assert cells(import_files([tmp_path], remembered=remembered).accepted(), "visits", "duration") == ["45"]


def book_of(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def test_a_hidden_sheet_is_left_out_and_hidden_rows_are_asked_about(tmp_path):
    book = book_of(
        Visits=[HEADINGS, FERN, ["Oak", "York", "GB", 30]], **{"Visits (2)": [HEADINGS, ["Old", "York", "GB", 30]]}
    )
    book["Visits (2)"].sheet_state, book["Visits"].row_dimensions[3].hidden = "hidden", True
    book.save(path := tmp_path / "book.xlsx")
    outcome = imported(path)
    assert cells(outcome.accepted(), "visits", "site") == ["Fern", "Oak"]
    assert "it is hidden" in said(outcome) and "1 hidden row" in said(outcome)
    assert cells(imported(path, hidden_rows="leave-out").accepted(), "visits", "site") == ["Fern"]
    assert "Old" in import_files([path], answers=Answers(sheets={"Visits (2)": "visits"})).accepted().site


def test_a_sheet_that_is_formatted_to_its_last_row_is_read(tmp_path):
    book_of(Visits=[HEADINGS, FERN]).save(tmp_path / "small.xlsx")
    row = '<row r="{0}">' + "".join(f'<c r="{column}{{0}}" s="0"/>' for column in "ABCDE") + "</row>"
    empty = "".join(map(row.format, range(3, 1_048_577))).encode()
    with (
        zipfile.ZipFile(tmp_path / "small.xlsx") as small,
        zipfile.ZipFile(path := tmp_path / "large.xlsx", "w", 8, compresslevel=1) as large,
    ):
        for name in small.namelist():
            large.writestr(name, small.read(name).replace(b"</sheetData>", empty + b"</sheetData>"))
    assert len(empty) > 10**8 and cells(imported(path).accepted(), "visits", "site") == ["Fern"]


def test_a_stray_cell_is_named_and_stops_only_a_sheet_that_is_used(tmp_path):
    book = book_of(Visits=[HEADINGS, FERN], Scratch=[["notes to self"]])
    book["Scratch"]["XFD900000"] = "x"
    book.save(path := tmp_path / "book.xlsx")
    assert len(imported(path).accepted().visits) == 1 and "XFD900000" in said(imported(path))
    book["Visits"]["B900000"] = "x"
    book.save(path)
    assert [(error.where.sheet, "B900000" in error.message) for error in imported(path).errors] == [("Visits", True)]


def test_merged_cells_units_and_a_total_without_its_result_are_no_records(tmp_path):
    rows = [
        [*HEADINGS, "Earliest start", "Latest start"],
        [None, None, None, "(h)", "hh:mm", "hh:mm"],
        ["Monday's round"],
        ["Fern", "Leeds", "GB", 1.5, "09:00"],
        ["Total", None, None, "=SUM(D4:D4)"],
    ]
    book = book_of(Visits=rows)
    book["Visits"].merge_cells("A3:F3")
    book["Visits"].merge_cells("E4:F4")
    book.save(path := tmp_path / "book.xlsx")
    assert cells(imported(path).accepted(), "visits", "site duration earliest_start latest_start") == [
        "Fern|90|09:00|09:00"
    ]
