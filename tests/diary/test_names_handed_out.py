"""What is handed out calls a visit by its name, and what is read back keeps its id."""

import csv
from dataclasses import replace

import pytest
from icalendar import Calendar
from openpyxl import load_workbook

from core.actions import placing
from core.actions.telling import announcements, notices_in, tell
from core.model.clock import HOUR
from core.model.wanted.visit import Link, LinkKind, Visit
from core.planners.edits import differences
from storage.formats.pages import shown
from storage.formats.report import write_report
from storage.formats.style import Style
from storage.reports.diary.visits import VisitsReport
from storage.reports.office.changes import changes_table
from storage.reports.office.notices import NoticesReport
from storage.reports.office.week import WallSheet, WeekReport
from storage.reports.wording.schedule import Schedule
from tests.diary.desk import Office, daily
from tests.diary.offices import day
from tests.diary.test_own_news import fixed, news
from tests.problems import person, skills


@pytest.fixture
def office():
    """The import has made up the id of the call. The others have job numbers, and nobody can do the last."""
    visits = [
        daily("5 #1", type="Morning call", earliest_start=9 * HOUR, latest_start=9 * HOUR),
        fixed("J7", "6", 11, type="Boiler <service>"),
        fixed("J8", "6", 23, type="Night check"),
    ]
    office = Office([person(), person("Bo", "40")], visits)
    office.plan(publishes=True)
    return office


def printed(report):
    return " ".join(block for page in report.handouts(Style()) for block in page.blocks)


def events(office):
    found = Calendar.from_ical(WeekReport(office.checked).calendar()).walk("VEVENT")
    return {str(event["uid"]): (str(event["summary"]), str(event["description"])) for event in found}


def retyped(office, name, visit_type):
    problem = office.project.problem
    office.change(replace(office.project, problem=problem.with_records([problem.visit[name].but(type=visit_type)])))


def test_no_page_shows_an_id_that_was_made_up_and_a_job_number_stays(office):
    week, letters = WeekReport(office.checked), NoticesReport(office.project.week, announcements(office.project))
    for page in (printed(week), week.web_page(), printed(letters), printed(VisitsReport(office.listed()))):
        assert "Morning call" in page and "Boiler &lt;service&gt; (J7)" in page
        assert "#1" not in page and "2027-01-05<" not in page
    assert "Night check (J8)" in printed(week)
    assert "Morning call:<br>09:00 5<br>Boiler &lt;service&gt;:<br>11:00 6" in printed(WallSheet(office.checked))
    assert "Morning call: On Tuesday 5 January, Ann will arrive at 09:00." in printed(letters)


def test_files_keep_the_ids_and_gain_the_type(office, tmp_path):
    write_report(WeekReport(office.checked), tmp_path / "plan.csv")
    write_report(WeekReport(office.checked), tmp_path / "plan.xlsx")
    rows = csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines())
    assert {("5 #1 2027-01-05", "Morning call"), ("J7", "Boiler <service>")} < {(r["Visit"], r["Type"]) for r in rows}
    headings, left_out = load_workbook(tmp_path / "plan.xlsx")["Unplanned"].values
    assert (headings[-1], left_out[0], left_out[-1]) == ("Type", "J8", "Night check")


def test_files_without_types_have_the_columns_that_they_had(tmp_path):
    office = Office([person()], [Visit("J7", "5")])
    office.plan()
    write_report(WeekReport(office.checked), tmp_path / "plan.csv")
    assert (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()[0].endswith(",Notes")


def test_another_name_for_a_type_is_no_news_and_keeps_each_event(office):
    office.do(tell, [each.visit for each in announcements(office.project)])
    before, table = events(office), VisitsReport(office.listed()).flat_table()
    assert ("Ann: 5 (Morning call)", "Morning call") in before.values()
    retyped(office, "5 #1", "Breakfast")
    retyped(office, "J7", "")
    assert (news(office), notices_in(office.project), office.project.has_changed_since_publishing) == ({}, [], False)
    assert events(office).keys() == before.keys()
    assert ("Ann: 5 (Breakfast)", "Breakfast") in events(office).values()
    assert VisitsReport(office.listed()).flat_table() != table


def test_a_change_names_the_visit_even_if_it_is_gone(office):
    office.do(placing.move, ["J7"], "Bo")
    office.change(replace(office.project, problem=office.project.problem.without({"5 #1"})))
    lines, published = news(office)["Ann"], office.project.published_plan
    assert lines[:2] == [
        "Dropped: 5 (Morning call), Mon 4 Jan 09:00-10:00.",
        "Given to Bo: 6 (Boiler <service>), Mon 4 Jan 11:00-12:00.",
    ]
    table = changes_table(office.project.week.visit, differences(published, office.project.plan), {}, published)
    assert {(shown(row[0], Style()), row[1]) for row in table.rows} == {
        ("Morning call", "5"),
        ("Boiler <service> (J7)", "6"),
    }


def test_a_linked_visit_is_named_with_its_site_if_that_is_another():
    visits = [Visit("5 #1", "5", date=day(0), type="Pick-up"), Visit("6 #1", "6", date=day(0), type="Fitting")]
    office = Office([person()], visits, links=[Link("5 #1", "6 #1", LinkKind.AFTER_END)])
    office.plan()
    assert [entry.remarks for entry in Schedule(office.checked).entries("Ann") if entry.visit] == [
        ("Before Fitting at 6 (you)",),
        ("After Pick-up at 5 (you)",),
    ]


def test_the_printed_list_of_unplanned_visits_gives_their_days():
    gas = Visit("Gas", "5", needs=skills("G1"), date=day(1))
    office = Office([person()], [gas, gas.but(id="Later", date=None, latest_date=day(3)), Visit("Fine", "5")])
    office.plan()
    unplanned = printed(WeekReport(office.checked)).rpartition("Unplanned")[2]
    assert "Tue 5 Jan" in unplanned and "by Thu 7 Jan" in unplanned
