"""Working in a project without the window."""

from datetime import date

from icalendar import Calendar

from storage.project.file import load_project
from tests.diary.conftest import QUICK


def test_only_save_keeps_a_plan(office):
    office.run("plan", *QUICK)
    assert {row["state"] for row in office.visits().values()} == {"unplanned"}
    plan = office.run("plan", "--save", *QUICK)
    steps = {s["visit"]: (i["employee"], s) for i in plan["itineraries"] for s in i["steps"] if s["kind"] == "visit"}
    found = {name: (row["employees"], row["start"], row["end"]) for name, row in office.visits().items()}
    assert found == {name: ([who], step["start"], step["end"]) for name, (who, step) in steps.items()}
    assert list(office.visits("--from", "2027-01-12", "--days", 1)) == ["Fern am 2027-01-12"]


def test_a_week_from_the_plan_to_its_closing(office):
    run, visits = office.run, office.visits
    run("publish", code=2)
    run("plan", "--save", *QUICK)
    run("move", "Boiler", "--to", "Bo", "--on", "2027-01-06", "--at", "14:00")
    run("move", "Boiler", "--at", "3:00", code=2)
    assert "outside the hours" in run.said
    run("plan", "--save", *QUICK)
    assert [visits()["Boiler"][key] for key in ("employees", "start", "held")] == [["Bo"], "2027-01-06T14:00:00", True]
    run("publish")
    tuesday = "--now", "2027-01-05T12:00"
    run("mark", "Fern am 2027-01-04", "--as", "done", *tuesday)
    run("mark", "Fern am 2027-01-05", "No such visit", "--as", "missed", *tuesday, code=2)
    run("mark", "Fern am 2027-01-05", "--as", "missed", *tuesday)
    run("carry", "Fern am 2027-01-05", *tuesday)
    assert run("replan", "--save", *tuesday, *QUICK)["changes"][0]["visit"] == "Fern am 2027-01-05 again"
    run("close", "--until", "2027-01-09", *tuesday, code=2)
    run("close", "--until", "2027-01-04", *tuesday)
    run("mark", "Fern am 2027-01-04", "--as", "open", *tuesday, code=2)
    assert [row["state"] for row in visits(*tuesday).values()][:2] == ["done", "missed"]
    assert len(visits("--without-outcome", "--now", "2027-01-11T08:00")) == 5


def test_customers_count_as_told_only_once_their_notices_are_written(office):
    office.run("plan", "--save", *QUICK)
    office.run("tell", "--out", office.folder / "nowhere" / "notices.xlsx", code=2)
    office.run("tell", "--out", office.folder / "notices.xlsx")
    assert all(row["told_from"] <= row["start"] <= row["told_until"] for row in office.visits().values())
    assert len(load_project(office.path).problem.visits) == 2


def test_tell_writes_to_everyone_or_only_of_what_has_changed(office):
    office.run("plan", "--save", *QUICK)
    assert len(office.run("tell")["Notices"]) == 6
    office.run("mark", "Boiler", "--as", "cancelled")
    (row,) = office.run("tell", "--changed")["Notices"]
    assert (row["Visit"], row["Change"], row["Date"]) == ("Boiler", "cancelled", None)
    assert (office.run("tell", "--changed")["Notices"], len(office.run("tell")["Notices"])) == ([], 5)


def test_a_file_of_outcomes_marks_occurrences_and_an_export_has_them(office):
    office.run("plan", "--save", *QUICK)
    (done := office.folder / "done.csv").write_text(
        "Visit,Site,Status,Actual start\nFern am 2027-01-04,Fern,done,08:30\n"
    )
    office.run("import", done)
    office.run("refresh")
    assert "0 new, 0 changed" in office.run.said and len(load_project(office.path).problem.visits) == 2
    assert [office.visits()["Fern am 2027-01-04"][key] for key in ("state", "start")] == ["done", "2027-01-04T08:30:00"]
    assert [row.get("Outcome") for row in office.run("read")["Visits"]] == ["open", "open", "done"]


def test_importing_a_file_again_does_not_open_what_is_done(office):
    (jobs := office.folder / "jobs.csv").write_text("Visit,Site,Date,Status\nJ1,Oak,2027-01-05,scheduled\n")
    office.run("import", jobs)
    office.run("plan", "--save", *QUICK)
    office.run("mark", "J1", "--as", "done")
    office.run("import", jobs)
    assert office.visits()["J1"]["state"] == "done"


def test_a_missed_visit_does_not_take_its_second_try_back_into_the_past_of_a_calendar(office):
    office.run("plan", "--save", *QUICK)
    office.run("move", "Boiler", "--to", "Ann", "--on", "2027-01-04")
    office.run("publish")
    tuesday, starts = ("--now", "2027-01-05T07:00"), {}
    office.run("carry", "Boiler", *tuesday)
    office.run("move", "Boiler", "--to", "Ann", "--on", "2027-01-12", *tuesday)
    for first_day in ("2027-01-11", "2027-01-04"):
        office.run("export", "--from", first_day, "--out", office.folder / "week.ics", *tuesday)
        events = Calendar.from_ical((office.folder / "week.ics").read_bytes()).walk("VEVENT")
        starts |= {event["UID"]: event.start.day for event in events if "Boiler" in event.get("DESCRIPTION", "")}
    assert sorted(starts.values()) == [4, 12]


def test_replanning_from_a_file_says_which_hold_it_cannot_keep(office):
    office.run("plan", "--save", *QUICK, "--out", office.folder / "plan.json")
    office.run("move", "Boiler", "--to", "Bo", "--on", "2027-01-07", "--at", "14:00")
    office.run("replan", "--plan", office.folder / "plan.json", "--save", *QUICK)
    assert "Boiler was held with Bo on Thursday 7 January at 14:00" in office.run.said


def test_without_any_date_the_week_after_now_is_meant(office):
    office.path.unlink()
    (office.folder / "files/Settings.csv").unlink()
    office.run("import", office.folder / "files")
    assert "Fern am 2031-06-09" in office.visits("--now", "2031-06-06T09:00")


def test_today_is_closed_only_once_its_work_is_over(office):
    office.run("plan", "--save", *QUICK)
    office.run("publish")
    office.run("close", "--until", "2027-01-05", "--now", "2027-01-05T06:00", code=2)
    assert "not over yet" in office.run.said
    office.run("close", "--until", "2027-01-05", "--now", "2027-01-05T19:00")
    assert load_project(office.path).diary.tab(date(2027, 1, 5)).is_closed
