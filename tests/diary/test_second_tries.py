"""Visits that are missed, carried forward or booked again."""

from dataclasses import replace

import pytest

from core.actions import carrying, outcomes, placing
from core.model.clock import HOUR
from core.model.wanted.visit import Link, LinkKind, Status, Visit
from core.planners.edits import differences
from storage.spreadsheets.columns import VISITS
from tests.diary.desk import Office, an_afternoon, daily, fed
from tests.diary.offices import day
from tests.problems import at, person


@pytest.mark.parametrize("is_carried", [False, True])
def test_a_missed_visit_stays_on_its_day_and_can_be_booked_again_by_its_file(tmp_path, is_carried):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.mark("J1", Status.MISSED)
    assert (("J1", "missed") in office.states(), office.checked.violations) == (True, ())
    if is_carried:
        office.do(carrying.carry_forward, office.keys("J1"))
    assert not office.refresh("Visit,Site,Date\nJ1,5,2027-01-07\n").clashes
    office.plan()
    found = [(each.state, each.day) for each in office.listed() if each.visit.id == "J1"]
    assert (found, office.checked.violations) == ([("missed", day(1)), ("planned", day(3))], ())


def test_a_visit_that_is_opened_again_on_a_day_that_has_passed_waits_to_be_carried_forward():
    office = Office([person()], [daily()])
    office.plan(publishes=True)
    office.now = at(0, 5)
    job = Visit("Job", "5", HOUR, earliest_date=day(0))
    office.change(replace(office.project, problem=office.project.problem.with_records([job])))
    office.mark("Job", Status.MISSED)
    office.now = at(2, 5)
    office.mark("Job", Status.OPEN)
    office.plan()
    assert [(each.days, each.state) for each in office.listed() if each.key == "Job"] == [((day(0),), "unplanned")]


def test_a_visit_that_was_left_out_is_planned_once_its_deadline_is_put_off():
    office = Office([person()], [Visit("A", "5"), Visit("U", "5", 900 * HOUR, latest_date=day(2))])
    office.plan(publishes=True)
    office.now = at(4, 7)
    office.type(VISITS, "U", duration="60", latest_date=str(day(11)))
    office.show(7)
    office.plan()
    assert (office.states(7), ("U", "missed") in office.states()) == ([("U", "planned")], True)


@pytest.mark.parametrize("name", ["Round 2027-01-05", "J1"])
def test_a_visit_that_was_carried_forward_and_was_done_after_all_is_not_made_again(tmp_path, name):
    office = an_afternoon(tmp_path)
    office.do(carrying.carry_forward, office.keys(name))
    office.plan()
    (missed,) = (each.key for each in office.listed() if each.state == "missed")
    office.do(outcomes.mark, [missed], Status.DONE)
    assert [state for other, state in office.states() if other.startswith(name)] == ["done", "cancelled"]


@pytest.mark.parametrize("dates", ["2027-01-05", ""])
def test_a_file_that_reports_a_miss_after_it_was_carried_forward_leaves_the_new_booking(tmp_path, dates):
    heading = "Visit,Site,Date,Status\nX,5,,\n"
    office = Office([person()], [Visit("Other", "5")], tmp_path, f"{heading}J1,5,{dates},scheduled\n")
    office.plan(publishes=True)
    office.now = at(4, 18)
    office.do(carrying.carry_forward, ["J1"])
    office.refresh(f"{heading}J1,5,{dates},no access\n")
    assert ("J1", "unplanned") in office.states(7)
    assert not office.refresh(f"{heading}J1,5,{dates},completed\n").clashes
    assert [each.state for each in office.listed(0, 14) if each.visit.id == "J1"] == ["missed", "done"]


def test_a_visit_that_is_carried_forward_on_its_last_day_reaches_the_next_week():
    office = Office([person()], [Visit("A", "5", earliest_date=day(0), latest_date=day(4))])
    office.plan(publishes=True)
    office.now = at(4, 17)
    office.do(carrying.carry_forward, ["A"])
    assert office.states(7) == [("A", "unplanned")]


def test_a_job_that_was_done_after_all_is_done_once_when_its_file_says_so_too(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.do(carrying.carry_forward, ["J1"])
    office.plan(publishes=True)
    office.do(outcomes.mark, [each.key for each in office.listed() if each.state == "missed"], Status.DONE)
    gone = differences(office.project.published_plan, office.project.plan)
    assert [(each.visit, each.kind) for each in gone] == [("J1 (second try)", "Dropped")]
    assert not office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-05,done\n", takes=lambda _: True).clashes
    assert [state for name, state in office.states() if name == "J1"] == ["done", "cancelled"]
    assert office.project.problem.visit["J1"].status is Status.DONE


@pytest.mark.parametrize("status", [Status.MISSED, Status.CANCELLED])
def test_it_is_said_which_visit_goes_ahead_without_the_one_that_it_was_to_follow(status):
    visits = [Visit("Survey", "5", date=day(0)), Visit("Fit", "5", date=day(8))]
    office = Office([person()], visits, links=[Link("Survey", "Fit", LinkKind.AFTER_END)])
    office.plan(publishes=True)
    office.mark("Survey", status)
    assert f"Survey is {status}, so Fit can now go ahead without it." in office.notes


def test_a_file_that_opens_a_done_job_with_a_new_date_books_a_return_visit(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-05,done\n")
    assert not office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-12,open\nJ2,5,2027-01-13,\n").clashes
    assert (office.states()[-1], office.states(7)[0]) == (("J1", "done"), ("J1", "unplanned"))


def test_new_visits_for_next_week_do_not_take_a_published_week_out_of_view(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.refresh("Visit,Site,Date\nJ1,5,2027-01-05\nJ2,5,2027-01-13\n")
    assert office.project.problem.first_day == day(0)


@pytest.mark.parametrize(
    ("planned_for", "said", "done_on"), [(None, "2027-01-05", 2), (2, "2027-01-05", 1), (4, "2027-01-07", 4)]
)
def test_a_files_late_word_is_of_the_missed_day_only_while_a_second_try_is_to_come(
    tmp_path, planned_for, said, done_on
):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.do(carrying.carry_forward, ["J1"])
    if planned_for:
        office.do(placing.move, ["J1"], "Ann", day(planned_for))
    office.refresh(f"Visit,Site,Date,Status\nJ1,5,{said},done\n")
    assert [each.days for each in office.listed() if each.state == "done"] == [(day(done_on),)]


@pytest.mark.parametrize("week", [0, 7])
def test_a_visit_that_is_carried_forward_is_planned_though_its_follower_has_gone_ahead(week):
    visits = [Visit(name, "5", date=day(0)) for name in "AB"]
    office = Office([person()], visits, links=(Link("A", "B", LinkKind.AFTER_END),))
    office.plan(publishes=True)
    office.now = at(1, 7)
    office.do(carrying.carry_forward, ["A"])
    office.show(week)
    office.plan()
    assert office.where("A")[1] > at(max(1, week), 0) and not office.checked.violations


def test_marking_a_missed_visit_as_done_says_so_if_its_second_try_is_done_too(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.do(carrying.carry_forward, ["J1"])
    office.mark("J1", Status.DONE)
    office.do(outcomes.mark, [each.key for each in office.listed() if each.state == "missed"], Status.DONE)
    assert "J1 was booked again, and that visit is over too." in office.notes


def test_a_return_visit_takes_its_whole_length_from_the_file(tmp_path):
    row = "Visit,Site,Date,Duration,Status\nJ1,5,{},{},{}\n"
    office = Office([person()], [Visit("Other", "5", date=day(0))], tmp_path, row.format(day(1), 60, ""))
    office.plan(publishes=True)
    office.now = at(2, 7)
    for cells in ((day(1), 60, "done"), (day(4), 60, "open"), (day(4), 120, "open")):
        office.refresh(row.format(*cells))
    assert [(each.state, each.visit.duration / HOUR) for each in office.listed() if each.visit.id == "J1"] == [
        ("done", 1),
        ("unplanned", 2),
    ]


@pytest.mark.parametrize("is_planned", [False, True])
def test_a_cancelled_job_that_its_file_gives_a_new_date_is_said_to_stay_cancelled(tmp_path, is_planned):
    office = fed(tmp_path)
    if is_planned:
        office.plan(publishes=True)
    office.mark("J1", Status.CANCELLED)
    office.refresh("Visit,Site,Date\nJ1,5,2027-01-13\n")
    assert office.states(7) == [("J1", "cancelled")] and "Still cancelled, in spite of new dates: J1." in office.notes
