"""The rota shows what time off takes of a day, and can still be typed into."""

from dataclasses import replace

import pytest

from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.wanted.employee import TimeOff
from core.model.wanted.rota import DatedShift
from storage.spreadsheets.edits import EditError
from storage.spreadsheets.hours import hours_of, hours_with_time_off, with_hours
from storage.spreadsheets.values.kind import Conventions
from tests.diary.offices import day
from tests.problems import at, on_a_road, person

NIGHTS = {"work_from": 22 * HOUR, "work_to": 6 * HOUR}


def shown(problem):
    return [hours_with_time_off(problem, "Ann", day(n)) for n in range(3)]


def typed(problem, n, text):
    return with_hours(Project(problem), at(-3, 9), "Ann", day(n), text, Conventions())


@pytest.mark.parametrize(
    ("start", "end", "monday"),
    [
        (at(0, 10, 5).replace(second=20), at(1, 0), "08:00-10:05, time off"),
        (at(0, 0), at(0, 13), "time off, 13:00-17:00"),
        (at(0, 11), at(0, 12), "08:00-11:00, time off, 12:00-17:00"),
        (at(0, 8), at(0, 17), "time off"),
        (at(0, 17), at(1, 0), "08:00-17:00"),
    ],
)
def test_a_day_shows_its_hours_and_its_time_off_in_order(start, end, monday):
    problem = on_a_road([person()], [], days=3).with_records([TimeOff(start, end, "Ann")])
    assert shown(problem) == [monday, "08:00-17:00", "08:00-17:00"]
    assert hours_of(problem, "Ann", day(0)) == ("time off" if monday == "time off" else "08:00-17:00")


def test_time_off_over_the_gap_of_a_split_day_is_named_once():
    shifts = [DatedShift("Ann", day(0), 7 * HOUR, 11 * HOUR), DatedShift("Ann", day(0), 16 * HOUR, 20 * HOUR)]
    problem = replace(on_a_road([person()], [], days=3), shifts=tuple(shifts))
    problem = problem.with_records([TimeOff(at(0, 9), at(1, 0), "Ann")])
    assert shown(problem)[0] == "07:00-09:00, time off"


def test_sickness_in_the_small_hours_shows_on_the_day_on_which_the_night_began():
    problem = on_a_road([person(**NIGHTS)], [], days=3).with_records([TimeOff(at(1, 2), at(2, 3), "Ann")])
    assert shown(problem) == ["22:00-02:00, time off", "time off, 03:00-06:00", "22:00-06:00"]


def test_a_holiday_typed_for_a_night_takes_that_night_alone_and_hours_take_it_back():
    away = typed(on_a_road([person(**NIGHTS)], [], days=3), 1, "holiday")
    assert shown(away) == ["22:00-06:00", "time off", "22:00-06:00"]
    assert typed(away, 1, "22:00-06:00").time_off == ()


def test_hours_typed_over_a_part_day_off_leave_it_and_are_refused_within_it():
    problem = on_a_road([person()], [], days=3).with_records([TimeOff(at(0, 12), at(1, 0), "Ann")])
    assert shown(typed(problem, 0, "7-4"))[0] == "07:00-12:00, time off"
    with pytest.raises(EditError, match="Shorten it under Time off"):
        typed(problem, 0, "13:00-17:00")
