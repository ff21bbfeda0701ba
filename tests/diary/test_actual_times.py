"""Actual starts and ends on other days than planned, and what the time sheets make of them."""

from dataclasses import replace
from datetime import datetime

import pytest

from core.actions import outcomes
from core.actions.result import RefusedError
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.wanted.rota import DatedShift
from core.model.wanted.visit import Status, Visit
from storage.reports.diary.history import history, time_sheets
from storage.reports.wording.schedule import Schedule
from storage.spreadsheets.columns import EMPLOYEES, VISITS
from storage.spreadsheets.edits import as_it_went
from storage.spreadsheets.values.kind import Conventions
from tests.diary.desk import Office, daily, fed, three_days_work
from tests.diary.offices import day
from tests.problems import at, person

DONE = "Visit,Site,Date,Status,Actual start,Actual end\nJ1,5,2027-01-05,done,{},{}\n"


def recorded(office, name, **texts):
    for field, text in texts.items():
        office.do(outcomes.record, name, as_it_went(office.project.week, field, text, Conventions()))
    return [(row[1], row[5]) for row in time_sheets(office.project, day(0), day(13))[1].rows if row[5]]


@pytest.mark.parametrize(
    ("end", "hours"),
    [
        ("2027-01-04 15:00", [6.75]),
        ("2027-01-05 15:15", [8.5, 7]),
        ("2027-01-06 12:15", [8.5, 8.5, 4]),
        ("2027-01-08 12:00", [8.5, 8.5, 8.75, 9, 4]),
    ],
)
def test_the_date_of_a_long_visits_actual_end_counts(end, hours):
    office = three_days_work(at(5, 9))
    assert recorded(office, "Refit", actual_end=end) == [(day(n), each) for n, each in enumerate(hours)]
    assert office.listed()[0].times == (at(0, 8, 15), datetime.fromisoformat(end))
    assert ("count it for all the hours between" in office.notes) == (len(hours) > 3)


def test_the_date_of_a_short_visits_actual_end_is_its_day_unless_it_has_a_start():
    office = Office([person()], [Visit(name, "15", date=day(n)) for n, name in enumerate("AB")])
    office.plan(publishes=True)
    office.now = at(5, 9)
    assert recorded(office, "A", actual_end="2027-01-08 10:15") == [(day(4), 2)]
    assert recorded(office, "A", actual_start="2027-01-07 09:15") == [(day(3), 1)]
    assert recorded(office, "B", actual_start="16:00", actual_end="2027-01-06 10:00")[:2] == [(day(1), 1), (day(2), 2)]
    with pytest.raises(RefusedError, match="before its start on Tuesday"):
        recorded(office, "B", actual_end="2027-01-04 17:00")


@pytest.mark.parametrize("start", ["2027-01-04 08:15", ""])
def test_a_file_brings_the_date_of_a_long_visits_actual_end(tmp_path, start):
    row = "Visit,Site,Date,Duration,Status,Actual start,Actual end\nRefit,15,2027-01-04,1200,{},{},{}\n"
    office = Office([person()], [Visit("Other", "15", date=day(20))], tmp_path, row.format("", "", ""))
    office.plan(publishes=True)
    office.now = at(5, 9)
    office.refresh(row.format("done", start, "2027-01-05 15:15"))
    assert recorded(office, "Refit") == [(day(0), 8.5), (day(1), 7)]


@pytest.fixture
def office(tmp_path):
    """J1 was published for an hour on Tuesday, and it is Saturday."""
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(5, 9)
    return office


@pytest.mark.parametrize("texts", [{"actual_date": "2027-01-05"}, {"actual_start": "2027-01-05 10:00"}])
def test_the_end_of_a_short_visit_goes_along_when_its_day_is_corrected(office, texts):
    office.refresh(DONE.format("2027-01-07 10:00", "2027-01-07 11:00"))
    office.type(VISITS, "J1", **texts)
    assert recorded(office, "J1") == [(day(1), 1)]


def test_a_file_brings_the_times_of_a_visit_that_was_only_marked_as_done(office):
    office.mark("J1", Status.DONE)
    assert not office.refresh(DONE.format("2027-01-05 10:00", "2027-01-05 12:00")).clashes
    assert recorded(office, "J1") == [(day(1), 2)]


def test_a_file_does_not_replace_times_that_were_typed(office):
    recorded(office, "J1", actual_start="10:00", actual_end="13:00")
    assert office.refresh(DONE.format("10:00", "12:00")).clashes
    assert recorded(office, "J1") == [(day(1), 3)]


@pytest.mark.parametrize(("end", "said"), [("02-05", "took 32 days"), ("01-04", "before its start")])
def test_a_slip_in_a_files_end_date_is_pointed_out_and_can_be_mended_there(office, end, said):
    office.refresh(DONE.format("2027-01-05 10:00", f"2027-{end} 11:00"))
    assert said in office.notes
    office.refresh(DONE.format("2027-01-05 10:00", "2027-01-05 11:00"))
    assert recorded(office, "J1") == [(day(1), 1)]


def test_a_column_of_end_dates_does_not_stretch_a_short_visit(office):
    headings = DONE.replace("start,", "start date,").replace("end\n", "end date\n")
    office.refresh(headings.format("2027-01-07 10:00", "2027-01-07 11:00"))
    assert [hours for _, hours in recorded(office, "J1")] == [1]


@pytest.mark.parametrize(("end", "why"), [("2028-01-05 11:00", "still to come"), ("2027-01-04 07:00", "before its")])
def test_an_end_that_cannot_be_is_refused(end, why):
    with pytest.raises(RefusedError, match=why):
        recorded(three_days_work(at(5, 9)), "Refit", actual_end=end)


def test_an_afternoon_that_is_typed_as_a_morning_is_refused_unless_it_has_a_date():
    office = Office([person()], [Visit("A", "5", date=day(0), earliest_start=13 * HOUR)])
    office.plan(publishes=True)
    office.now = at(1, 9)
    with pytest.raises(RefusedError, match="afternoon as 13:10"):
        recorded(office, "A", actual_start="1:10")
    recorded(office, "A", actual_start="2027-01-04 1:10")
    assert office.listed()[0].times[0] == at(0, 1, 10)


def test_the_figures_count_what_was_missed_or_done_without_a_plan():
    visits = [Visit(name, "5", date=day(0), earliest_start=20 * HOUR) for name in "AB"]
    office = Office([person()], [*visits, Visit("C", "6", date=day(0))])
    office.plan(publishes=True)
    office.now = at(1, 9)
    office.mark("A", Status.MISSED)
    recorded(office, "B", actual_employees="Ann")
    (week,), (ann,) = (history(office.project, grouping).rows for grouping in ("Week", "Employee"))
    assert (week[1], week[-2:], ann[1]) == (2, [1, 1], 2)


def test_a_night_visit_that_began_after_midnight_takes_a_dated_end():
    night = Visit("A", "15", date=day(1), earliest_start=23 * HOUR, latest_start=2 * HOUR)
    office = Office([person(work_from=21 * HOUR, work_to=7 * HOUR)], [night])
    office.plan(publishes=True)
    office.now = at(5, 9)
    assert recorded(office, "A", actual_start="00:10", actual_end="2027-01-06 03:10") == [(day(1), 3)]


def test_a_visit_that_was_done_without_a_plan_counts_on_each_of_its_days(office):
    office.refresh(
        "Visit,Site,Date,Status,Actual start,Actual end,Actual employee\nJ1,5,2027-01-05,,,,\n"
        "K,5,2027-01-06,done,2027-01-06 14:00,2027-01-07 16:00,Ann\n"
    )
    assert recorded(office, "K") == [(day(2), 3), (day(3), 8)]
    office.type(EMPLOYEES, "Ann", work_from="06:00", work_to="14:00")
    assert recorded(office, "K") == [(day(2), 3), (day(3), 8)]


def test_a_file_that_no_longer_has_the_actual_times_does_not_wipe_them(office):
    office.refresh(DONE.format("10:00", "12:00"))
    assert office.refresh(DONE.format("", "")).clashes
    assert recorded(office, "J1") == [(day(1), 2)]


@pytest.mark.parametrize("hours", [1, 6, 20])
def test_a_break_inside_a_visit_is_on_the_itinerary_and_not_on_the_time_sheet(hours):
    ann = person(break_length=HOUR // 2, break_from=12 * HOUR, break_until=13 * HOUR)
    office = Office([ann], [Visit("Refit", "15", hours * HOUR, date=day(0))])
    office.plan(publishes=True)
    remarks = next(entry.remarks for entry in Schedule(office.checked).entries("Ann") if entry.visit)
    assert ("Includes the break of 30 min" in remarks) == (hours > 1)
    office.now = at(5, 9)
    office.mark("Refit", Status.DONE)
    assert time_sheets(office.project, day(0), day(6))[0].rows[0][3:5] == [hours, hours]


@pytest.mark.parametrize("is_in_the_file", [True, False])
def test_a_files_dates_and_times_replace_the_day_that_marking_gave(tmp_path, is_in_the_file):
    jobs = "Visit,Site\nJ0,5\n" + "J1,5\n" * is_in_the_file
    office = Office([person()], [Visit("J1", "5")], tmp_path, jobs)
    office.plan(publishes=True)
    office.now = at(5, 9)
    office.mark("J1", Status.DONE)
    office.refresh("Visit,Site,Status,Actual start,Actual end\nJ0,5,,,\nJ1,5,done,2027-01-07 10:00,2027-01-07 11:00\n")
    assert recorded(office, "J1") == [(day(3), 1)]


@pytest.mark.parametrize(("takes", "hours"), [(False, [(day(1), 1)]), (True, [(day(3), 3), (day(4), 1)])])
def test_a_files_dates_and_times_are_one_clash(office, takes, hours):
    recorded(office, "J1", actual_start="10:00", actual_end="11:00")
    result = office.refresh(DONE.format("2027-01-07 14:00", "2027-01-08 09:00"), takes=lambda _: takes)
    assert (len(result.clashes), recorded(office, "J1")) == (1, hours)


def test_an_end_date_that_the_file_gives_stays_when_it_corrects_the_start(office):
    office.refresh(DONE.format("2027-01-06 10:00", "2027-01-06 11:00"))
    office.refresh(DONE.format("2027-01-05 10:00", "2027-01-06 11:00"))
    assert recorded(office, "J1") == [(day(1), 7), (day(2), 3)]


def test_a_last_day_counts_without_an_end_time(office):
    office.type(VISITS, "J1", status="done", actual_start="10:00", actual_end_date="2027-01-06")
    assert recorded(office, "J1") == [(day(1), 7), (day(2), 3)]


def test_a_past_time_sheet_knows_the_shift_of_its_day():
    office = Office([person(break_length=HOUR // 2)], [Visit("A", "5", 4 * HOUR, date=day(0))])
    office.project = Project(replace(office.project.problem, shifts=(DatedShift("Ann", day(0), 11 * HOUR, 22 * HOUR),)))
    office.plan(publishes=True)
    office.now = at(1, 9)
    office.mark("A", Status.DONE)
    assert recorded(office, "A") == [(day(0), 4)]


def test_what_was_done_without_a_plan_counts_in_one_week(tmp_path):
    jobs = "Visit,Site,Earliest date,Latest date,Status,Actual date\nK,5,2027-01-04,2027-01-15,done,2027-01-05\n"
    office = Office([person()], [daily()], tmp_path, jobs)
    for first in (0, 7):
        office.show(first)
        office.plan(publishes=True)
    assert [row[1] for row in history(office.project, "Week").rows] == [6, 5]


@pytest.mark.parametrize("is_in_the_file", [True, False])
@pytest.mark.parametrize(
    ("typed", "times", "clashes", "hours"),
    [
        ({"actual_start": "10:00"}, "10:00,12:30", 0, [(day(1), 2.5)]),
        ({"actual_start": "10:00"}, "2027-01-05 10:00,2027-01-05 12:30", 0, [(day(1), 2.5)]),
        ({"actual_start": "10:00"}, "2027-01-07 10:00,2027-01-07 12:30", 1, [(day(1), 1)]),
        ({"actual_date": "2027-01-06"}, "2027-01-07 10:00,2027-01-07 12:30", 1, [(day(2), 1)]),
    ],
)
def test_a_file_adds_to_what_was_typed_and_clashes_where_it_differs(
    tmp_path, is_in_the_file, typed, times, clashes, hours
):
    office = Office(
        [person()], [Visit("J1", "5", date=day(1))], tmp_path, "Visit,Site\nJ0,5\n" + "J1,5\n" * is_in_the_file
    )
    office.plan(publishes=True)
    office.now = at(4, 9)
    office.type(VISITS, "J1", status="done", **typed)
    result = office.refresh(f"Visit,Site,Status,Actual start,Actual end\nJ0,5,,,\nJ1,5,done,{times}\n")
    assert (len(result.clashes), recorded(office, "J1")) == (clashes, hours)
