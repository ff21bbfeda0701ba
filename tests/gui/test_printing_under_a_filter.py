"""Under a filter only part goes out. That is asked first and said on each page, and nobody else counts as told."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook

from core.actions import placing
from core.actions.telling import notices_in
from core.model.clock import HOUR
from core.model.planning.filter import Filter
from core.model.wanted.visit import Visit
from gui.printing import dialogs
from gui.shell import outputs
from storage.formats.style import Style
from storage.reports.office.plan_tables import site_grid
from storage.reports.office.week import WeekReport
from storage.reports.wording.schedule import Schedule
from tests.problems import MONDAY, on_a_road, person, planned, sample

PART = "Only this part"


def call(name, site, hour, visit_type):
    return Visit(name, site, date=MONDAY, earliest_start=hour * HOUR, latest_start=hour * HOUR, type=visit_type)


@pytest.fixture
def pages(user, monkeypatch, tmp_path):
    """Ann of team Red has a bath and a lunch at site 5. Bo of team Blue has a lunch at 50. Nobody works at night."""
    visits = [call("A", "5", 9, "Bath"), call("B", "5", 12, "Lunch"), call("C", "50", 12, "Lunch")]
    user.open(on_a_road([person(team="Red"), person("Bo", "50", team="Blue")], [*visits, call("D", "5", 23, "Bed")]))
    user.plan()
    found = []

    def preview(_window, _title, handouts, _days=None):
        found[:] = handouts
        return True

    monkeypatch.setattr(dialogs, "preview", preview)
    monkeypatch.setattr(outputs, "folder_to_fill", lambda *_: tmp_path)
    return found


def run(user, command, only, *answers):
    user.document.filter = only
    user.expect(*answers)
    getattr(user.commands.outputs, command).trigger()
    user.wait()


def test_itineraries_are_only_for_those_who_match_and_each_is_whole(user, pages):
    run(user, "preview", Filter(type="Bath"), PART)
    (page,) = pages
    assert page.title == "Ann"
    assert user.answered[-1].startswith(
        "A filter is on. Only type Bath.\n\nThat is 1 of 2 employees, and 1 of 3 planned"
    )
    assert page.caption == "Chosen by type Bath. Each day is shown whole."
    assert "Bath (A)" in page.blocks[0] and "Lunch (B)" in page.blocks[0]


def test_the_scheduler_can_have_everything_or_nothing_instead(user, pages):
    run(user, "preview", Filter(team="Red"), "Cancel")
    assert not pages
    run(user, "preview", Filter(team="Red"), "Everything")
    assert [(page.title, page.caption) for page in pages] == [("Ann", ""), ("Bo", ""), ("Unplanned", "")]


def test_the_wall_sheet_and_the_grid_by_site_have_only_what_matches(user, pages):
    run(user, "wall", only := Filter(type="Bath"), PART)
    (page,) = pages
    assert (page.caption, "Bath" in page.blocks[0]) == ("Only type Bath.", True)
    assert "Lunch" not in page.blocks[0] and ">Bo<" not in page.blocks[0]
    grid = site_grid(Schedule(user.document.checked, only), Style())
    assert ([row[:2] for row in grid.rows], grid.caption) == ([["5", "09:00 Ann (Bath)"]], "Only type Bath.")


def test_a_workbook_says_that_it_is_filtered_and_has_no_costs_of_the_whole(user, pages, tmp_path):
    run(user, "excel", Filter(type="Lunch"), PART, path := tmp_path / "part.xlsx")
    book = load_workbook(path)
    assert book.sheetnames == ["Week", "Schedule", "Unplanned", "Filter"]
    assert [row[6] for row in book["Schedule"].values] == ["Visit", "B", "C"]
    assert (book["Filter"]["A2"].value, book["Week"].oddHeader.right.text) == ("Only type Lunch.",) * 2
    assert book["Unplanned"].max_row == 1


def test_only_those_whose_calendars_are_written_count_as_having_them(user, pages, tmp_path):
    def having():
        return {event.employee for events in user.document.project.handed_out.values() for event in events.value}

    user.document.filter = Filter(team="Blue")
    user.commands.outputs.write(WeekReport(user.document.checked, only=Filter(team="Blue")), tmp_path / "team.ics")
    user.wait()
    assert having() == {"Bo"}
    run(user, "calendars", Filter(team="Red"), PART)
    assert ((tmp_path / "Ann.ics").exists(), (tmp_path / "Bo.ics").exists(), having()) == (True, False, {"Ann", "Bo"})


def test_customers_who_are_filtered_out_are_still_to_be_told(user, pages):
    run(user, "notices", Filter(type="Bath"), PART, "Print letters")
    (letter,) = pages
    assert (letter.title, letter.caption) == ("5", "Only type Bath.")
    assert "some of your visits only" in letter.blocks[0] and "Lunch" not in letter.blocks[0]
    assert {notice.visit.id for notice in notices_in(user.document.project)} == {"B", "C"}


def test_publishing_is_offered_only_once_every_team_has_had_its_changes(user, pages):
    user.commands.planning.publish.trigger()
    user.document.do(placing.move, ["A"], "Bo")
    problem = user.document.problem
    user.document.change_data("Edit", problem.with_records([replace(problem.visit["C"], notes="Ring twice")]))
    run(user, "print_changed", Filter(team="Red"), PART, "OK")
    assert [page.title for page in pages] == ["Ann"] and user.answered[-1].startswith(
        "Still to be told of changes: Bo."
    )
    assert user.document.project.has_changed_since_publishing
    run(user, "send_changed", Filter(team="Blue"), PART, "Publish")
    assert not user.document.project.has_changed_since_publishing


def test_someone_who_has_lost_their_one_matching_visit_is_told_too(user, pages):
    user.commands.planning.publish.trigger()
    user.document.do(placing.move, ["A"], "Bo")
    run(user, "print_changed", Filter(type="Bath"), PART, "Publish")
    assert [page.title for page in pages] == ["Ann", "Bo"]


def test_a_crew_keeps_its_number_and_its_whole_day():
    checked = planned(sample("crews"), 100)
    whole, part = (
        WeekReport(checked, only=only).handouts(Style()) for only in (Filter(), Filter(type="Hoist inspection"))
    )
    sheets = [page for page in part if page.title.startswith("Crew")]
    assert 0 < len(sheets) < sum(page.title.startswith("Crew") for page in whole)
    assert all(page.caption and replace(page, caption="") in whole for page in sheets)
