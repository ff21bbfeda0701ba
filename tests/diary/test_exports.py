"""Files that keep coming: newer exports, outcomes, and the project's own export."""

import pytest

from core.actions import filing
from storage.project.file import load_project
from tests.diary.conftest import QUICK

JOBS = "Job,Customer,Day,Takes,State\n"


def exported(office, name, *rows):
    (path := office.folder / name).write_text(JOBS + "".join(f"{row}\n" for row in rows))
    return path


@pytest.fixture
def first_export(office):
    rows = "J1,Oak,05/01/2027,2,odd", "J2,Oak,12/01/2027,1,odd", "J3,Oak,13/01/2027,1,odd"
    options = "--dates", "dmy", "--column", "Takes=Duration", "--answer", "duration-unit=hours"
    office.run("import", exported(office, "jobs 2027-01-01.csv", *rows), *options)


@pytest.mark.parametrize("name", ["jobs 2027-01-08.csv", "export_final.csv"])
def test_a_newer_export_under_another_name_is_the_same_source_with_its_answers(office, first_export, name):
    rows = "J2,Oak,12/01/2027,3,odd", "J3,Oak,11/01/2027,1,odd", "J4,Oak,02/02/2027,2,odd"
    office.run("import", exported(office, name, *rows))
    office.run("refresh")
    project = load_project(office.path)
    jobs = [(str(v.date), v.duration // 3600, v.status) for v in project.problem.visits if v.id.startswith("J")]
    assert jobs == [
        ("2027-01-05", 2, "open"),
        ("2027-01-12", 3, "open"),
        ("2027-01-11", 1, "open"),
        ("2027-02-02", 2, "open"),
    ]
    assert [source.relative_path for source in project.sources if "files" not in source.relative_path] == [name]


def test_refresh_finds_a_newer_export_beside_its_source_and_cancels_only_within_its_dates(office, first_export):
    exported(office, "jobs 2027-01-08.csv", "J2,Oak,12/01/2027,1,odd", "J4,Oak,14/01/2027,2,odd")
    office.run("refresh")
    assert "newer export" in office.run.said and "J4" not in load_project(office.path).problem.visit
    office.run("refresh", "--answer", "newer-export=use")
    found = {v.id: v.status for v in load_project(office.path).problem.visits if v.id.startswith("J")}
    assert found == {"J1": "open", "J2": "open", "J3": "cancelled", "J4": "open"}


def test_two_teams_files_with_the_same_headings_stay_two_sources(office):
    for n in (1, 2):
        (path := office.folder / f"team {n}.csv").write_text(f"Visit,Site,Date\nT{n},Oak,2027-01-05\n")
        office.run("import", path)
    office.run("refresh")
    assert [office.visits()[name]["state"] for name in ("T1", "T2")] == ["unplanned"] * 2


def test_a_visit_that_is_carried_forward_stays_so_when_its_file_is_imported_again(office):
    (jobs := office.folder / "jobs.csv").write_text("Visit,Site,Date\nJ1,Oak,2027-01-05\n")
    office.run("import", jobs)
    office.run("plan", "--save", *QUICK)
    office.run("carry", "J1", "--now", "2027-01-06T08:00")
    office.run("import", jobs, "--now", "2027-01-06T09:00")
    assert [row["state"] for row in office.run("visits")["visits"] if row["visit"] == "J1"] == ["missed", "unplanned"]


@pytest.mark.parametrize("is_imported", [True, False])
def test_a_daily_file_of_new_jobs_cancels_none_of_the_day_before(office, first_export, is_imported):
    path = exported(office, "jobs 2027-01-02.csv", "J8,Oak,05/01/2027,1,odd", "J9,Oak,14/01/2027,1,odd")
    if is_imported:
        office.run("import", path)
    office.run("refresh", "--answer", "newer-export=use")
    assert [v.status for v in load_project(office.path).problem.visits if v.id.startswith("J")] == ["open"] * 5


def test_old_rows_are_filed_away_and_still_exported_imported_and_corrected(office, monkeypatch):
    monkeypatch.setattr(filing, "MOST_ROWS", 1)
    office.run("plan", "--save", *QUICK)
    office.run("publish")
    office.run("mark", "Boiler", "--as", "done")
    later = "--now", "2027-02-01T09:00"
    office.run("close", "--until", "2027-01-03", *later)
    assert list(load_project(office.path).problem.visit) == ["Fern am"]
    assert [row["Outcome"] for row in office.run("read", *later)["Visits"] if row["Visit"] == "Boiler"] == ["done"]
    office.run("import", office.folder / "files", *later)
    assert office.visits(*later)["Boiler"]["state"] == "done"
    office.run("mark", "Boiler", "--as", "missed", *later)
    assert office.visits(*later)["Boiler"]["state"] == "missed"


@pytest.mark.parametrize(
    ("old", "new", "follows"),
    [
        ("jobs 2027-01-04", "jobs 2027-01-11", True),
        ("jobs_20270104_0930", "jobs_20270104_1415", True),
        ("jobs 4 Jan 2027", "jobs 1 Feb 2027", True),
        ("jobs 14.01.2027", "jobs 21.01.2027", True),
        ("jobs_2027-01-04_38291", "jobs_2027-01-11_38410", True),
        ("jobs 2027-01-04 9am", "jobs 2027-01-11 10am", True),
        ("jobs 2027-01-04 09.30", "jobs 2027-01-04 14.15", True),
        ("jobs 28 Dec 26", "jobs 4 Jan 27", True),
        ("jobs wk1", "jobs wk2", True),
        ("jobs", "jobs (1)", True),
        ("team 1 2027-01-04", "team 1 2027-01-11", True),
        ("team 1 2027-01-04", "team 2 2027-01-04", False),
        ("team_1_2027-01-04", "team_2_2027-01-11", False),
        ("2027-01-04 van 1", "2027-01-04 van 2", False),
        ("team 1 week 2", "team 2 week 2", False),
    ],
)
def test_only_a_date_or_an_edition_in_its_name_makes_a_file_the_newer_export(office, old, new, follows):
    for n, name in enumerate((old, new)):
        (path := office.folder / f"{name}.csv").write_text(f"Visit,Site,Date\nT{n},Oak,2027-01-05\n")
        office.run("import", path)
    assert (f"{old}.csv" not in [source.relative_path for source in load_project(office.path).sources]) == follows


def imported(office, name, text, *more):
    (path := office.folder / name).write_text(text)
    office.run("import", path, *more)
    return path


def test_notes_on_a_files_visits_or_the_projects_own_export_do_not_take_that_files_place(office):
    imported(office, "jobs.csv", "Visit,Site,Date\nJ1,Oak,2027-01-04\nJ2,Oak,2027-01-05\nJ3,Oak,2027-01-06\n")
    imported(office, "gates.csv", "Visit,Site,Date,Notes\nJ1,Oak,2027-01-04,1234\nJ3,Oak,2027-01-06,5678\n")
    office.run("export", "--out", office.folder / "all.xlsx")
    office.run("import", office.folder / "all.xlsx")
    assert {"jobs.csv", "files/Visits.csv"} <= {source.relative_path for source in load_project(office.path).sources}


@pytest.mark.parametrize(("last_said", "state"), [("2027-01-04", "unplanned"), ("2027-01-07", "cancelled")])
def test_a_carried_visit_is_cancelled_by_leaving_its_file_only_if_that_had_its_new_day(office, last_said, state):
    others, tuesday = "Visit,Site,Date\nJ2,Oak,2027-01-07\nJ3,Oak,2027-01-08\n", ("--now", "2027-01-05T07:00")
    jobs = imported(office, "jobs.csv", f"{others}J1,Oak,2027-01-04\n")
    office.run("plan", "--save", *QUICK)
    office.run("publish")
    office.run("carry", "J1", *tuesday)
    for text in (f"{others}J1,Oak,{last_said}\n", others):
        jobs.write_text(text)
        office.run("refresh", "--clashes", "file", *tuesday)
    assert [row["state"] for row in office.run("visits", *tuesday)["visits"] if row["visit"] == "J1"] == [
        "missed",
        state,
    ]


def test_importing_the_same_file_again_does_not_undo_the_break_off_of_a_long_visit(office):
    jobs = imported(office, "jobs.csv", "Visit,Site,Date,Duration\nRefit,Oak,2027-01-04,1200\n")
    office.run("plan", "--save", *QUICK)
    office.run("publish")
    office.run("carry", "Refit", "--now", "2027-01-04T16:00")
    rest = load_project(office.path).problem.visit["Refit"]
    office.run("import", jobs, "--now", "2027-01-05T07:00")
    assert rest.duration < 1200 * 60 and load_project(office.path).problem.visit["Refit"] == rest


@pytest.mark.parametrize("repeat", ["weekdays", "Mon"])
def test_an_export_has_a_done_visit_as_it_was_and_reads_back_without_doubling_it(office, repeat):
    office.run("plan", "--save", *QUICK)
    office.run("publish")
    later, name = ("--now", "2027-01-11T09:00"), "Fern am 2027-01-05"
    office.run("mark", name, "--as", "done", *later)
    imported(office, "new.csv", f"Visit,Site,Repeat,Duration\nFern am,Oak,{repeat},30\n", *later)
    (row,) = (row for row in office.run("read", *later)["Visits"] if row["Visit"] == name)
    assert (row["Site"], row["Outcome"]) == ("Fern", "done")
    before, diary = office.run("visits", *later), load_project(office.path).diary
    office.run("export", "--out", office.folder / "all.xlsx", *later)
    office.run("import", office.folder / "all.xlsx", *later)
    assert office.run("visits", *later) == before and load_project(office.path).diary == diary
    imported(office, "outcomes.csv", "Visit,Site,Status\nFern am 2027-01-06,Fern,missed\n", *later)
    states = [row["state"] for row in office.run("visits", *later)["visits"] if row["visit"].startswith("Fern")]
    assert states == ["planned", "done", "missed", "planned", "planned"]


def test_rows_that_come_with_an_outcome_and_no_date_are_listed_in_one_week_only(office):
    imported(office, "old.csv", "Visit,Site,Status\nA,Oak,done\nB,Oak,missed\nC,Oak,cancelled\n")
    office.run("plan", "--save", *QUICK)
    assert [office.visits("--from", day).keys() & set("ABC") for day in ("2027-01-04", "2027-01-11")] == [
        set("ABC"),
        set(),
    ]


@pytest.mark.parametrize("command", ["import", "refresh"])
@pytest.mark.parametrize(("said", "states"), [("done", ["done", "cancelled"]), ("cancelled", ["missed", "cancelled"])])
def test_a_files_outcome_under_the_old_date_reaches_a_visit_that_was_carried_forward(office, command, said, states):
    jobs = imported(office, "jobs.csv", "Visit,Site,Date,Status\nJ1,Oak,2027-01-04,\n")
    office.run("plan", "--save", *QUICK)
    office.run("publish")
    tuesday = "--now", "2027-01-05T07:00"
    office.run("carry", "J1", *tuesday)
    office.run("move", "J1", "--on", "2027-01-07", *tuesday)
    jobs.write_text(f"Visit,Site,Date,Status\nJ1,Oak,2027-01-04,{said}\n")
    office.run(command, *[jobs] * (command == "import"), *tuesday)
    assert [row["state"] for row in office.run("visits", *tuesday)["visits"] if row["visit"] == "J1"] == states


def test_a_new_date_for_an_occurrence_that_its_series_no_longer_has_books_a_second_try(office):
    office.run("plan", "--save", *QUICK)
    office.run("publish")
    now, name = ("--now", "2027-01-06T07:00"), "Fern am 2027-01-05"
    office.run("mark", name, "--as", "missed", *now)
    imported(office, "new.csv", "Visit,Site,Repeat\nFern am,Fern,Wed-Fri\n", *now)
    for _ in range(2):
        imported(office, "again.csv", f"Visit,Site,Date\n{name},Fern,2027-01-07\n", *now)
    office.run("plan", "--save", *QUICK, *now)
    found = [(row["state"], row["date"]) for row in office.run("visits", *now)["visits"] if name in row["visit"]]
    assert found == [("missed", "2027-01-05"), ("planned", "2027-01-07")]
