"""Whoever goes to a published visit is told of its new address, contact or note, and nobody else is."""

from email import message_from_bytes, policy

import pytest

from core.actions import planning
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from storage.formats.style import Style
from storage.project.file import create_project, load_project
from storage.reports.office.sending import employee_draft
from storage.reports.office.week import WeekReport
from storage.reports.wording.own_news import to_be_told
from storage.reports.wording.schedule import Schedule
from storage.spreadsheets.columns import SITES, VISITS
from storage.spreadsheets.edits import deleted_with_visits, edited
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.values.kind import Conventions
from tests.diary.desk import Office, daily, three_days_work
from tests.diary.offices import day
from tests.problems import at, person


@pytest.fixture
def office():
    """On Wednesday afternoon, Ann has two days of her round to go, and Bo has a job on Friday."""
    visits = [daily(employees=("Ann",)), Visit("Job", "6", date=day(4), employees=("Bo",))]
    office = Office([person(), person("Bo")], visits)
    office.plan(publishes=True)
    office.now = at(2, 16)
    office.show(0)
    return office


def told(office):
    """What has changed, by the draft of each who gets one."""
    published, found = office.project.published_plan, {}
    for name in to_be_told(Schedule(office.checked), published, Style()):
        report = WeekReport(office.checked, [name])
        draft = employee_draft(report, published, Style(), lambda _, path: path.write_bytes(b""))
        lines = message_from_bytes(draft, policy=policy.default).get_body().get_content().splitlines()
        found[name] = [line for line in lines if line.startswith("- ")]
    assert office.project.has_changed_since_publishing == bool(found)
    return found


@pytest.mark.parametrize(
    ("sheet", "name", "texts", "news"),
    [
        (VISITS, "Round", {"notes": "Insulin first"}, 'The note on the visit is now "Insulin first".'),
        (SITES, "5", {"address": "2 Mill Court"}, 'The address is now "2 Mill Court".'),
        (SITES, "5", {"notes": "Key safe 4711"}, 'The note on the site is now "Key safe 4711".'),
        (SITES, "5", {"phone": "01632 960123"}, 'The phone number is now "01632 960123".'),
    ],
)
def test_those_who_still_go_there_are_told_once_until_it_is_published(office, tmp_path, sheet, name, texts, news):
    office.type(sheet, name, **texts)
    create_project(path := tmp_path / "office.fieldweek", office.project)
    office.project = load_project(path)
    assert told(office) == {"Ann": [f"- 5, {Style().day(day(3))} and {Style().day(day(4))}: {news}"]}
    office.do(planning.publish)
    assert told(office) == {}


def test_a_new_name_or_a_note_on_what_is_done_is_no_news(office):
    office.mark("Job", Status.DONE)
    office.type(SITES, "6", notes="Beware of the dog")
    office.type(VISITS, "Round", id="Morning call")
    assert told(office) == {}


def test_a_draft_names_the_site_of_a_visit_that_is_gone(office):
    office.change(deleted_with_visits(office.project, VISITS, ["Job"]))
    assert told(office)["Bo"][0].startswith("- Dropped: 6, Fri 8 Jan 08:")


def test_a_new_note_reaches_those_who_are_at_a_long_visit():
    office = three_days_work(at(1, 10))
    office.type(VISITS, "Refit", notes="Asbestos")
    assert told(office)["Ann"][0].endswith('is now "Asbestos".') and not office.notes


def test_a_column_of_the_offices_own_is_news_while_it_is_printed():
    office = Office([person()], [Visit("A", "5", extras=(("Gate", "4711"),))], printed_columns=("Gate",))
    office.plan(publishes=True)
    office.change(office.project.with_visits({"A": Visit("A", "5", extras=(("Gate", "1234"),))}))
    assert told(office)["Ann"][0].endswith('Gate is now "1234".')
    office.change(edited(office.project, SETTINGS, [(None, {"printed_columns": ""})], Conventions()))
    assert told(office) == {}


def test_a_client_who_moves_in_midweek_keeps_the_old_address_on_the_days_that_have_passed():
    sites = Site("Home", latitude=51.0, longitude=-2.0), Site("King", "Old Road", latitude=51.1, longitude=-2.0)
    office = Office([person()], [])
    office.project = Project(
        Problem(
            sites=sites,
            employees=(person(start="Home"),),
            visits=(daily(site="King"),),
            settings=office.project.problem.settings,
        )
    )
    office.plan(publishes=True)
    office.now = at(2, 6)
    office.show(0)
    office.type(SITES, "King", address="New Road", latitude="51.01")
    assert "Still planned as before the change, from Wednesday 6 January on: 3 visits" in office.notes
    entries = Schedule(office.checked).all_entries()
    assert [entry.site.address for entry in entries if entry.visit] == ["Old Road"] * 2 + ["New Road"] * 3
