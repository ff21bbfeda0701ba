"""An office's own words for types, areas and teams, and files and projects from before those were columns."""

from dataclasses import replace

import pytest

from core.model.diary.project import Project
from core.model.wanted.particulars import particulars_of
from storage.formats.report import write_report
from storage.reports.office.data import DataReport
from storage.sources.recording import with_import
from storage.sources.refresh import refreshed
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from tests.storage.files import cells, imported, said, written

JOBS = "Customer,City,Country,{} / Fern,Leeds,GB,Install / Oak,York,GB,inspection"
SITES = "Site,City,Country,{} / Fern,Leeds,GB,North / Oak,York,GB,South"


@pytest.mark.parametrize(
    ("title", "table"),
    [
        ("job_types", "Job type,Duration / Install,120 / Inspection,30"),
        ("Services", "Name,Standard duration (hours),Price / Install,2,90 / Inspection,0.5,40"),
        ("Work_types", "Code,Description,Estimated duration / W1,Install,120 / W2,Inspection,30"),
        ("Call_types_2027", "Code,Name,Mins / W1,Install,120 / W2,Inspection,30"),
        ("Sheet2", "Service,Minutes / Install,120 / Inspection,30"),
    ],
)
def test_a_table_of_job_types_gives_the_durations(tmp_path, title, table):
    problem = imported(written(tmp_path, jobs=JOBS.format("Job type"), **{title: table})).accepted()
    assert cells(problem, "visits", "site type duration") == ["Fern|Install|120", "Oak|Inspection|30"]
    assert list(problem.site) == ["Fern", "Oak"]


@pytest.mark.parametrize("heading", ["Type", "Service", "Call", "Visit type", "Work Type", "job_type", "Auftragsart"])
def test_the_usual_headings_are_the_type(tmp_path, heading):
    problem = imported(written(tmp_path, jobs=JOBS.format(heading))).accepted()
    assert [(visit.type, visit.extras) for visit in problem.visits] == [("Install", ()), ("inspection", ())]


def test_any_column_that_names_the_listed_types_is_the_type(tmp_path):
    written(tmp_path, jobs=JOBS.format("Product"), Visit_types="Type,Duration / Install,120 / Inspection,30")
    outcome = imported(tmp_path)
    assert cells(outcome.accepted(), "visits", "duration") == ["120", "30"] and "read as Type" in said(outcome)


def test_services_for_customers_are_visits_and_a_call_that_is_a_number_is_no_type(tmp_path):
    text = "Service,Customer,City,Country,Duration,Call / Install,Fern,Leeds,GB,120,0113 496 0000"
    assert cells(imported(written(tmp_path, Services=text)).accepted(), "visits", "type extra.Call") == [
        "Install|0113 496 0000"
    ]


def test_a_type_that_names_skills_is_still_needed_unless_the_types_say_what_is(tmp_path):
    written(tmp_path, jobs=JOBS.format("Type"), Employees="Name,Skills / Ann,Install / Bo,Inspection; Gas")
    assert cells(imported(tmp_path).accepted(), "visits", "type needs") == ["Install|Install", "inspection|Inspection"]
    written(tmp_path, job_types="Type,Skills / Install,Gas / Inspection,")
    assert cells(imported(tmp_path).accepted(), "visits", "type needs") == ["Install|Gas", "Inspection|"]


def test_areas_that_name_what_visits_need_are_still_skills(tmp_path):
    written(tmp_path, jobs=JOBS.format("Needs"), Employees="Name,Areas / Ann,Install / Bo,Inspection")
    assert cells(imported(tmp_path).accepted(), "employees", "skills areas") == ["Install|", "Inspection|"]


def test_the_lines_of_one_job_are_still_one_visit(tmp_path):
    text = "Job no,Customer,City,Country,Service / 7,Fern,Leeds,GB,Windows / 7,Fern,Leeds,GB,Gutters"
    assert cells(imported(written(tmp_path, jobs=text)).accepted(), "visits", "id type") == ["7|Windows; Gutters"]


def test_a_time_to_finish_by_counts_back_from_the_types_duration(tmp_path):
    jobs = "Customer,City,Country,Type,Finish / Fern,Leeds,GB,Install,15:00"
    written(tmp_path, jobs=jobs, Visit_types="Type,Duration / Install,120")
    assert cells(imported(tmp_path).accepted(), "visits", "latest_start") == ["13:00"]


def test_a_misspelt_type_gets_a_note_with_the_duration_that_it_is_given(tmp_path):
    written(tmp_path, jobs=JOBS.format("Type"), Visit_types="Type,Duration / Instal,120 / Inspection,30")
    assert '"Install" is not a visit type, so this visit is given 1 h. Did you mean "Instal"?' in said(
        imported(tmp_path)
    )


def test_a_price_list_with_odd_cells_stops_the_import_only_if_visits_refer_to_it(tmp_path):
    written(tmp_path, jobs=JOBS.format("Type"), Services="Service,Duration / Survey,varies / Clean,30 / Paint,90")
    assert imported(tmp_path).accepted().visit_types == ()
    written(tmp_path, Services="Service,Duration / Install,varies / Clean,30 / Paint,90")
    assert [(error.where.row, error.where.column) for error in imported(tmp_path).errors] == [(2, "Duration")]


def test_a_bad_type_is_an_error_at_its_cell(tmp_path):
    written(tmp_path, jobs=JOBS.format("Type"), Visit_types="Type,Needs,People / Install,2x Gas,1")
    (error,) = imported(tmp_path).errors
    assert (error.where.file, error.where.row, error.where.column) == ("Visit types.csv", 2, "People")


def test_areas_under_other_headings_keep_nobody_from_a_site_unless_the_office_says_so(tmp_path):
    written(tmp_path, Sites=SITES.format("Zone"), Employees="Name,Patch,Department / Ann,North,Gas")
    outcome = imported(tmp_path)
    assert cells(outcome.accepted(), "employees", "areas team extra.Patch") == ["|Gas|North"]
    assert cells(outcome.accepted(), "sites", "area") == ["North", "South"] and "could be Areas" in said(outcome)
    assert cells(imported(tmp_path, areas="yes").accepted(), "employees", "areas") == ["North"]
    written(tmp_path, Employees="Name,Areas / Ann,North")
    assert cells(imported(tmp_path).accepted(), "sites", "area") == ["", ""]
    assert cells(imported(tmp_path, areas="yes").accepted(), "sites", "area") == ["North", "South"]


def test_areas_that_no_site_is_in_get_a_note(tmp_path):
    written(tmp_path, Sites=SITES.format("Area"), Employees="Name,Areas / Ann,Tax; Audit")
    assert "No site is in any of these areas" in said(imported(tmp_path))


def test_a_workbook_that_prints_these_columns_still_does(tmp_path):
    settings = "Setting,Value / Printed columns,Area; Type"
    written(tmp_path, Sites=SITES.format("Area"), Visits="Visit,Site,Type / J1,Fern,Install", Settings=settings)
    problem = imported(tmp_path).accepted()
    printed = particulars_of(problem.visit["J1"], problem.site["Fern"], problem.settings).own_columns
    assert printed == (("Type", "Install"), ("Area", "North"))


@pytest.fixture
def earlier_project(tmp_path):
    """It keeps the four headings as its own and prints two, as one of release 1.1 may."""
    (files := tmp_path / "files").mkdir()
    visits, staff = "Visit,Site,Type / J1,Fern,Install", "Name,Areas,Team / Ann,North,Red"
    written(files, Sites=SITES.format("Area"), Employees=staff, Visits=visits)
    as_own = Answers(columns=dict.fromkeys(("Type", "Area", "Areas", "Team"), "own"))
    project = with_import(Project(), import_files([files], answers=as_own), None)
    settings = replace(project.problem.settings, printed_columns=("Type", "Area"))
    return replace(project, problem=replace(project.problem, settings=settings))


def test_a_project_that_kept_these_headings_as_its_own_goes_on_doing_so(earlier_project, tmp_path):
    assert refreshed(earlier_project, None, Answers()).differences == ()
    (more := tmp_path / "more").mkdir()
    sites = "Site,City,Country,Area / Yew,Hull,GB,East"
    written(more, Sites=sites, Visits="Visit,Site,Type / J2,Yew,Repair", Employees="Name,Areas / Bo,North")
    problem = imported(more, earlier_project.problem).accepted()
    printed = particulars_of(problem.visit["J2"], problem.site["Yew"], problem.settings).own_columns
    assert printed == (("Type", "Repair"), ("Area", "East")) and problem.employee["Bo"].areas == ()


def test_its_export_has_no_heading_twice_and_reads_back_the_same(earlier_project, tmp_path):
    report = DataReport(problem := earlier_project.problem)
    assert all(len(set(table.headings)) == len(table.headings) for table in report.tables())
    write_report(report, tmp_path / "data.xlsx")
    assert (
        imported(tmp_path / "data.xlsx").accepted() == problem == imported(tmp_path / "data.xlsx", problem).accepted()
    )
