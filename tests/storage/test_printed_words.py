"""What a printout says agrees with itself, and understates nothing."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.model.wanted.visit import Visit
from core.planners.edits import Difference, Place
from storage.formats.style import Style
from storage.reports.itinerary.itineraries import day_block
from storage.reports.office.plan_tables import week_grid
from storage.reports.office.week import WeekReport
from storage.reports.wording.schedule import Schedule
from tests.problems import MONDAY, at, on_a_road, person, planned, sample


@pytest.mark.parametrize(
    ("start", "end", "times", "length", "total"),
    [
        (0, 8260, "06:00\N{EN DASH}08:17", "2 h 17 min", "2 h 17 min"),
        (50, 130, "06:00\N{EN DASH}06:02", "2 min", "2 min"),
        (10, 15, "06:00\N{EN DASH}06:00", "under 1 min", "0 min"),
    ],
)
def test_a_printed_length_is_the_difference_of_the_printed_times(start, end, times, length, total):
    schedule = Schedule(planned(on_a_road([person()], [Visit("A", "5", date=MONDAY)])))
    drive = schedule.entries("Ann")[0]
    step = replace(drive.step, start=at(0, 6) + timedelta(seconds=start), end=at(0, 6) + timedelta(seconds=end))
    block = day_block(schedule, MONDAY, [replace(drive, step=step)], Style())
    assert times in block and f"Drive to 5 · {length}" in block and f"· {total} of travel" in block


def test_the_wall_sheet_says_with_whom_a_visit_is_shared():
    visits = [Visit("A", "5", date=MONDAY, employees=("Ann", "Bo")), Visit("B", "6", date=MONDAY, employees=("Ann",))]
    grid = week_grid(Schedule(planned(on_a_road([person(), person("Bo")], visits))))
    lines = {row[0]: {line.partition(" ")[2] for line in row[1].splitlines()} for row in grid.rows}
    assert lines == {"Ann": {"5 (with Bo)", "6"}, "Bo": {"5 (with Ann)"}}


def test_the_crews_sheets_of_the_single_days_make_up_those_of_the_week():
    week = WeekReport(planned(sample("crews"), 100))
    by_day = [page for day in week.days_at_work for page in week.day_handouts(day, Style())]
    whole = [page for page in week.handouts(Style()) if page.title.startswith("Crew")]
    assert len(week.days_at_work) > 1 and len(by_day) == len(whole) and set(by_day) == set(whole)


def test_the_page_of_everyone_names_whoever_has_nothing_planned_but_ones_own_does_not():
    checked = planned(on_a_road([person(), person("Bo")], [Visit("A", "5", employees=("Ann",))]))
    assert "Nothing is planned for Bo." in WeekReport(checked).web_page()
    own = WeekReport(checked, ["Ann"])
    assert "for Bo" not in own.web_page() + "".join(own.handouts(Style())[0].blocks)


@pytest.mark.parametrize(
    ("start", "end", "word"),
    [
        (at(0, 9), at(0, 10), "Other people"),
        (at(0, 9) + timedelta(seconds=20), at(0, 10) + timedelta(seconds=20), "Other people"),
        (at(1, 9), at(1, 10), "Other day, other people"),
        (at(0, 11), at(0, 12), "Other time, other people"),
        (at(0, 9), at(0, 11), "Ends later, other people"),
    ],
)
def test_a_change_of_people_does_not_hide_a_change_of_time(start, end, word):
    assert Difference("A", Place(("Ann",), at(0, 9), at(0, 10)), Place(("Bo",), start, end)).word(()) == word
