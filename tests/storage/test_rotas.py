from datetime import timedelta

import pytest

from core.model.clock import HOUR
from core.model.diary.project import Project
from storage.errors import FileError
from storage.formats.report import write_report
from storage.project.file import create_project, load_project
from storage.reports.office.data import DataReport
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from tests.problems import MONDAY, planned, sample

STAFF = "Name,City,Country\nAda,Leeds,GB\n"


@pytest.fixture
def office(tmp_path):
    def read(**sheets):
        for name, text in sheets.items():
            (tmp_path / f"{name}.csv").write_text(text)
        return import_files([tmp_path]).accepted()

    return read


def hours(problem, days=3):
    ada = problem.employee["Ada"]
    shifts = (ada.shifts_on(MONDAY + timedelta(n)) for n in range(days))
    return [[tuple(time / HOUR for time in shift.work_hours) for shift in day] for day in shifts]


def test_several_rows_for_one_person_are_their_week(office):
    problem = office(
        Employees="Name,Works on,From,To,Skills\nAda,Mon,08:00,12:00,Gas\nAda,Tue,7am,9am,\nAda,Tue,13:00,19:00,\n"
    )
    assert (hours(problem), len(problem.employees[0].skills)) == ([[(8, 12)], [(7, 9), (13, 19)], []], 1)


@pytest.mark.parametrize("name", ["Shifts", "Rota", "export"])
def test_a_list_of_shifts(office, name):
    problem = office(
        Employees=STAFF, **{name: "Employee,Date,Start,End\nAda,2027-01-04,8:00,4:00\nAda,2027-01-06,22:00,06:00\n"}
    )
    assert hours(problem) == [[(8, 16)], [(8, 17)], [(22, 30)]]


def test_a_grid_of_people_by_dates(office):
    grid = (
        'Rota for January\nName,2027-01-04,2027-01-05,2027-01-06,2027-01-07,2027-01-08\nada,8-4,"07:00-11:00, '
        '16:00-20:00",off,holiday,\n'
    )
    assert hours(office(Employees=STAFF, January=grid), 5) == [[(8, 16)], [(7, 11), (16, 20)], [], [], [(8, 17)]]


def test_a_cell_of_the_grid_that_is_no_hours_is_named(office):
    with pytest.raises(FileError, match=r"row 2.*2027-01-06.*late"):
        office(Employees=STAFF, Rota="Name,2027-01-04,2027-01-05,2027-01-06\nAda,8-4,8-4,late\n")


def test_a_number_of_visits_is_spread_over_different_days(office):
    problem = office(Employees=STAFF, Sites="Site,City,Country,Duration,Visits this week\nFern,Bradford,GB,45,3\n")
    assert len({present[0][1].start.date() for present in planned(problem).plan.attendance.values()}) == 3


def test_a_sheet_of_customers_bookings_is_still_visits_and_one_of_tickets_is_not(office):
    problem = office(
        Employees=STAFF,
        Bookings="Customer,City,Country,Date,Duration,Employee\nFern,Leeds,GB,2027-01-04,30,Ada\n",
        Tickets="Employee,From,To,Leaves,Arrives,Number\nAda,LHR,EDI,2027-01-04 09:00,2027-01-04 10:20,X1\n",
        Flights="From,To,Leaves,Arrives\nLHR,EDI,09:00,10:20\n",
    )
    assert [len(records) for records in (problem.visits, problem.bookings, problem.departures, problem.fares)] == [
        1,
        1,
        1,
        0,
    ]


def test_rotas_and_series_survive_a_project_and_a_workbook(office, tmp_path):
    care = sample("care-agency")
    rota = office(Employees=STAFF, Rota="Name,2027-01-04,2027-01-05\nAda,8-4,off\n")
    for n, problem in enumerate((care, rota)):
        create_project(path := tmp_path / f"{n}.fieldweek", Project(problem))
        write_report(DataReport(problem), workbook := tmp_path / f"{n}.xlsx", None)
        assert load_project(path).problem == import_files([workbook]).accepted() == problem


@pytest.mark.parametrize(("answer", "series"), [("", 2), ("each-time", 2), ("ignore", 1)])
def test_a_number_of_visits_beside_a_repeat_is_asked_about(tmp_path, answer, series):
    (tmp_path / "Visits.csv").write_text(
        'Visit,Site,City,Country,Repeat,Number of visits\nK,Fern,Leeds,GB,"Tue, Thu",2\n'
    )
    result = import_files([tmp_path], answers=Answers(given={"repeated-count": answer} if answer else {}))
    assert len(result.accepted().visits) == series
    assert "repeated-count" in [each.question.topic for each in result.asked]


@pytest.mark.parametrize(("since", "is_noted"), [("2027-01-04", True), ("2027-01-12", False), ("", False)])
def test_a_date_that_a_series_does_not_use_is_pointed_out(tmp_path, since, is_noted):
    text = f"Visit,Site,City,Country,Repeat,Repeat from,Date\nK,Fern,Leeds,GB,Tue,{since},2027-01-12\n"
    (tmp_path / "Visits.csv").write_text(text)
    assert any("no effect on a series" in note.message for note in import_files([tmp_path]).notes) == is_noted
