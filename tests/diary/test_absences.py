"""Someone is sick or off, or a site is closed, on days that are planned."""

from dataclasses import replace
from datetime import time

import pytest

from core.actions import booking, outcomes, placing, planning, replanning, telling
from core.model.clock import HOUR
from core.model.planning.plan import Pin, StepKind
from core.model.wanted.employee import TimeOff
from core.model.wanted.rota import DatedShift, UsualShift
from core.model.wanted.visit import Status, Visit
from core.planners.checked_plan import as_it_stands
from core.planners.week.promises import with_cleared_days_back
from storage.formats.style import Style
from storage.reports.wording.own_news import own_news
from storage.reports.wording.schedule import Schedule
from storage.spreadsheets.columns import EMPLOYEES, SITES, TIME_OFF, VISITS
from storage.spreadsheets.edits import deleted_with_visits
from storage.spreadsheets.hours import with_hours
from storage.spreadsheets.values.kind import Conventions
from tests.diary.desk import QUICK, Office, daily, three_days_work
from tests.diary.offices import day
from tests.problems import at, person


def fixed(name, n, hour, site="5", **more):
    return Visit(name, site, date=day(n), earliest_start=hour * HOUR, latest_start=hour * HOUR, **more)


def a_morning():
    """Ann has made A, and has B and C to come. D is hers tomorrow."""
    visits = [fixed("A", 0, 9), fixed("B", 0, 12), fixed("C", 0, 14), fixed("D", 1, 9)]
    office = Office([person(), person("Bo", "40")], visits)
    office.plan(publishes=True)
    office.now = at(0, 10, 30)
    return office


def fall_sick(office, until):
    office.do(replanning.replan, TimeOff(office.now, until, "Ann"), QUICK)


@pytest.mark.parametrize("status", [Status.OPEN, Status.DONE, Status.MISSED])
def test_the_mornings_outcome_does_not_keep_someone_who_is_sick_at_work(status):
    office = a_morning()
    office.mark("A", status)
    fall_sick(office, at(1, 0))
    assert [office.where(name)[0] for name in "ABCD"] == [["Ann"], ["Bo"], ["Bo"], ["Ann"]]
    assert office.project.problem.time_off[0].start == at(0, 10, 30) and not office.checked.violations


@pytest.mark.parametrize("pin", [Pin("C"), Pin("", "Ann", day(0)), Pin("", "Ann")])
def test_sickness_takes_away_the_pins_in_its_way_and_says_so(pin):
    office = a_morning()
    office.do(placing.toggle_pin, pin)
    fall_sick(office, at(1, 0))
    assert [office.where(name)[0] for name in "BC"] == [["Bo"], ["Bo"]] and not office.checked.violations
    assert "No longer pinned, since Ann is off" in office.notes
    assert [office.project.plan.is_pinned(name) for name in "CD"] == [False, pin == Pin("", "Ann")]


def test_visits_that_cannot_be_taken_from_someone_who_is_sick_do_not_put_off_their_time_off():
    office = a_morning()
    office.mark("C", Status.DONE)
    fall_sick(office, at(1, 0))
    assert office.project.problem.time_off[0].start == at(0, 10, 30)
    assert "time off" in {each.rule for each in office.checked.violations}


@pytest.mark.parametrize("now", [at(0, 23, 30), at(1, 0, 30)])
@pytest.mark.parametrize("is_pinned", [False, True])
def test_the_rest_of_a_night_workers_day_is_the_rest_of_the_night(now, is_pinned):
    nights = {"work_from": 22 * HOUR, "work_to": 6 * HOUR}
    office = Office([person(**nights), person("Bo", "40", **nights)], [fixed("A", 0, 23), fixed("B", 1, 3)])
    office.plan(publishes=True)
    if is_pinned:
        office.do(placing.toggle_pin, Pin("", "Ann", day(0)))
    office.now = now
    office.do(replanning.replan, replanning.sick_leave(office.project.problem.employee["Ann"], now, 1), QUICK)
    assert (office.where("B")[0], office.project.problem.time_off[0].end) == (["Bo"], at(1, 6))


def test_overtime_that_is_only_allowed_is_no_night_shift():
    late = person(work_from=16 * HOUR, work_to=23 * HOUR, overtime=2 * HOUR)
    assert replanning.sick_leave(late, at(1, 0, 30), 1).end == at(2, 1)


def test_a_long_visit_that_is_over_does_not_keep_someone_who_is_sick_at_work():
    office = Office([person(), person("Bo", "40")], [Visit("Refit", "5", 11 * HOUR, date=day(0)), fixed("B", 1, 14)])
    office.plan(publishes=True)
    office.now = at(1, 13)
    fall_sick(office, at(2, 0))
    assert [office.where(name)[0] for name in ("Refit", "B")] == [["Ann"], ["Bo"]] and not office.checked.violations


def test_a_colleagues_pinned_day_does_not_keep_someone_who_is_sick_at_work():
    visits = [fixed("A", 0, 9, employees=("Ann", "Bo")), fixed("B", 0, 12), fixed("C", 0, 12, employees=("Bo",))]
    office = Office([person(), person("Bo"), person("Cy", "40")], visits)
    office.plan(publishes=True)
    office.do(placing.toggle_pin, Pin("", "Bo", day(0)))
    office.now = at(0, 10, 30)
    fall_sick(office, at(1, 0))
    assert office.where("B")[0] == ["Cy"] and office.project.plan.is_pinned("C")


def test_someone_who_is_sick_at_home_does_not_set_out_on_a_pinned_trip():
    traveller = person(max_nights=3, travel_from=6 * HOUR, travel_until=20 * HOUR)
    office = Office([traveller], [fixed("A", 1, 14, "300"), fixed("B", 2, 10, "300"), fixed("C", 3, 10, "300")])
    office.plan(publishes=True)
    office.do(placing.toggle_pin, Pin("", "Ann"))
    office.now = at(1, 6)
    fall_sick(office, at(2, 0))
    assert office.where("A")[0] == [] and not office.checked.violations


def two_weeks():
    office = Office([person(), person("Bo", "40")], [daily()])
    for first in (7, 0):
        office.show(first)
        office.plan(publishes=True)
    office.now = at(4, 15)
    office.show(0)
    return office


def test_sickness_names_the_visits_that_it_leaves_in_the_next_week():
    office = two_weeks()
    fall_sick(office, at(9, 0))
    assert "from Monday 11 January on: 2 visits (Round on Monday 11 January and Tuesday 12 January)" in office.notes


@pytest.mark.parametrize("cause", ["time off", "holiday", "rota"])
def test_a_day_off_names_the_visits_that_are_still_planned_on_it(cause):
    office = two_weeks()
    if cause == "rota":
        office.type(EMPLOYEES, "Ann", works_on="Mon, Wed, Thu, Fri")
    else:
        off = TimeOff(at(8, 0), at(9, 0), "Ann" if cause == "time off" else "")
        office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    assert "from Tuesday 12 January on: 1 visit (Round on Tuesday 12 January)" in office.notes
    office.type(EMPLOYEES, "Ann", cost_per_hour="31")
    assert office.notes == ""


def test_closing_a_site_names_the_job_that_is_still_planned_there():
    office = a_morning()
    office.type(SITES, "5", closed_on=str(day(1)))
    assert "from Tuesday 5 January on: 1 visit (D)" in office.notes


def sick_on_the_road(site, hours, now, days, *more):
    traveller = person(max_nights=4, travel_from=6 * HOUR, travel_until=21 * HOUR)
    office = Office([traveller], [Visit("A", site, hours * HOUR, date=day(0)), fixed("C", 4, 13), *more])
    office.plan(publishes=True)
    office.now = now
    office.show(0)
    office.do(replanning.replan, replanning.sick_leave(office.project.problem.employee["Ann"], now, days), QUICK)
    assert not office.checked.violations
    steps = office.project.plan.itinerary["Ann"].steps
    return next((step.kind, step.destination, step.start) for step in steps if step.start >= now), office


@pytest.mark.parametrize("days", [1, 2])
@pytest.mark.parametrize(("hours", "now", "leaves"), [(2, at(0, 9), at(0, 10)), (20, at(1, 12), at(1, 12))])
def test_someone_who_may_stay_away_goes_home_all_the_same_when_sick(hours, now, leaves, days):
    step, office = sick_on_the_road("30", hours, now, days)
    assert step == (StepKind.TRAVEL, "0", leaves)
    assert office.project.problem.time_off[0].start == now


def test_someone_who_is_sick_too_far_from_home_waits_in_a_hotel():
    step, _ = sick_on_the_road("420", 3, at(0, 14), 2)
    assert step[:2] == (StepKind.NIGHT, "420")


def test_someone_who_is_sick_in_the_morning_goes_home_from_the_hotel():
    step, _ = sick_on_the_road("200", 5, at(1, 7), 3, fixed("B", 1, 8, "200"))
    assert step == (StepKind.TRAVEL, "0", at(1, 7))


@pytest.mark.parametrize("nights", [0, 2])
def test_an_hour_off_after_a_visit_does_not_end_the_day(nights):
    office = Office([person(max_nights=nights)], [fixed("A", 0, 9)])
    office.plan(publishes=True)
    office.now = at(0, 9, 30)
    news = [TimeOff(at(0, 10), at(0, 11), "Ann"), fixed("Urgent", 0, 13)]
    office.change(replace(office.project, problem=office.project.problem.with_records(news[:1]).with_records(news[1:])))
    office.plan()
    assert office.where("Urgent")[0] == ["Ann"] and not office.checked.violations


@pytest.mark.parametrize("now", [at(0, 10, 10), at(0, 11)])
@pytest.mark.parametrize(
    ("limits", "goes"),
    [
        ({}, True),
        ({"max_time_per_day": 8 * HOUR, "break_length": HOUR // 2}, True),
        ({"max_time_per_day": 3 * HOUR}, False),
    ],
)
def test_a_colleague_who_has_gone_home_but_is_still_on_shift_stands_in(now, limits, goes):
    visits = [fixed("A", 0, 9, employees=("Bo",)), fixed("B", 0, 12)]
    office = Office([person(), person("Bo", "40", **limits)], visits)
    office.plan(publishes=True)
    before = office.project.plan.itinerary["Bo"].steps
    office.now = now
    fall_sick(office, at(1, 0))
    assert office.where("B")[0] == ["Bo"] * goes and not office.checked.violations
    assert office.project.plan.itinerary["Bo"].steps[: len(before)] == before


def test_a_wait_at_home_does_not_take_the_hours_of_the_rest_of_the_week():
    office = Office([person(max_time_per_week=3 * HOUR)], [fixed("A", 0, 9), fixed("B", 1, 9)])
    office.plan(publishes=True)
    before, office.now = office.project.plan.itineraries, at(0, 15)
    office.plan()
    assert office.project.plan.itineraries == before


def with_news(office, *records):
    for record in records:
        office.change(replace(office.project, problem=office.project.problem.with_records([record])))
    office.plan(publishes=True)


def test_someone_at_home_who_is_not_needed_today_keeps_their_hours_for_tomorrow():
    office = Office([person(max_time_per_week=10 * HOUR)], [fixed("A", 0, 9)])
    office.plan(publishes=True)
    office.now = at(0, 16)
    with_news(office, Visit("New", "5", 4 * HOUR, date=day(1)))
    assert office.where("New")[0] == ["Ann"]


def sent_out_again():
    office = Office([person()], [fixed("A", 0, 9, "30"), fixed("Z", 3, 9, "40")])
    office.plan(publishes=True)
    office.now = at(0, 11)
    with_news(office, fixed("U", 0, 13, "40"), fixed("W", 0, 15, "30"))
    return office


def drives(office):
    return [
        (s.start, s.destination) for s in office.project.plan.itinerary["Ann"].steps if s.origin and s.start < at(1, 0)
    ]


def test_a_second_round_leaves_just_in_time_and_outlasts_later_time_off():
    office = sent_out_again()
    before = drives(office)
    assert before[1:3] == [(at(0, 10), "0"), (at(0, 12, 20), "40")]
    with_news(office, TimeOff(at(0, 16, 45), at(0, 17), "Ann"))
    assert drives(office) == before


@pytest.mark.parametrize("is_moved", [False, True])
def test_taking_a_visit_from_a_second_round_leaves_the_drives_that_were_made(is_moved):
    office = sent_out_again()
    before, office.now = drives(office), at(0, 13, 30)
    if is_moved:
        office.do(placing.move, ["W"], "Ann", day(1), breaks_rules=True)
    else:
        office.mark("W", Status.CANCELLED)
    assert drives(office) == [*before[:3], (at(0, 14), "0")]


@pytest.mark.parametrize("name", ["Ann", "Bo"])
def test_plan_leaves_a_night_that_has_passed_alone_though_its_shift_goes_on(name):
    nights = {"work_from": 20 * HOUR, "work_to": 5 * HOUR}
    office = Office([person(**nights), person("Bo", **nights)], [fixed("A", 0, 21, employees=("Ann",))])
    office.plan(publishes=True)
    office.now = at(1, 1)
    office.show(0)
    with_news(office, Visit("Any", "5", employees=(name,)))
    assert office.where("Any")[1] >= at(1, 20)


@pytest.mark.parametrize(("nights", "broken"), [(2, set()), (1, {"Tuesday"})])
def test_a_trip_under_way_is_mended_though_a_later_day_is_pinned(nights, broken):
    traveller = person(max_nights=2, travel_from=6 * HOUR, travel_until=21 * HOUR)
    visits = [fixed("A", 0, 15, "300"), fixed("B", 1, 16, "300"), fixed("Later", 4, 11, "100")]
    office = Office([traveller], visits)
    office.plan(publishes=True)
    office.do(placing.toggle_pin, Pin("", "Ann", day(4)))
    office.now = at(1, 16, 30)
    office.show(0)
    office.type(EMPLOYEES, "Ann", max_nights=str(nights))
    with_news(office, fixed("Next door", 2, 8, "300"))
    steps = office.project.plan.itinerary["Ann"].steps
    assert [step.start for step in steps] == sorted(step.start for step in steps)
    assert [office.where(name)[0] for name in ("Next door", "Later")] == [[] if broken else ["Ann"], ["Ann"]]
    assert {f"{fault.day:%A}" for fault in office.checked.violations} == broken


def test_someone_at_home_stands_in_after_midnight_on_a_night_shift():
    nights = {"work_from": 20 * HOUR, "work_to": 5 * HOUR}
    office = Office(
        [person(**nights), person("Bo", "40", **nights)], [fixed("A", 0, 21, employees=("Bo",)), fixed("B", 1, 2)]
    )
    office.plan(publishes=True)
    office.do(placing.move, ["B"], "Ann", day(0))
    office.now = at(0, 23)
    fall_sick(office, at(2, 0))
    assert office.where("B") == (["Bo"], at(1, 2))


def test_someone_at_home_on_friday_goes_out_again_for_what_is_due_by_sunday():
    office = Office([person()], [fixed("A", 4, 9)])
    office.plan(publishes=True)
    office.now = at(4, 11)
    office.show(0)
    with_news(office, Visit("Urgent", "5", latest_date=day(6)))
    assert office.where("Urgent") == (["Ann"], at(4, 11, 5))


def test_a_second_round_takes_another_booking_and_another_time():
    office = sent_out_again()
    before, office.now = drives(office), at(0, 12)
    office.do(placing.move, ["W"], "Ann", day(1), breaks_rules=True)
    call = Visit("Call", "40", date=day(0), earliest_start=14 * HOUR)
    office.change(replace(office.project, problem=office.project.problem.with_records([call])))
    office.do(placing.move, ["Call"], "Ann", day(0))
    assert drives(office) == [*before[:3], (at(0, 15), "0")]
    office.do(placing.move, ["U"], "Ann", day(0), time(15, 30), breaks_rules=True)
    assert drives(office)[:3] == [*before[:2], (at(0, 13, 20), "40")]


def two_calls():
    at_nine = {"date": day(0), "earliest_start": 9 * HOUR, "latest_start": 9 * HOUR}
    people = [person(), person("Bo", "40"), person("Cy", works_on=(1,))]
    office = Office(people, [Visit("A", "5", **at_nine), Visit("B", "45", **at_nine), Visit("C", "5", date=day(2))])
    office.plan(publishes=True)
    office.now = at(0, 6)
    return office


def test_accepting_more_hours_puts_them_in_the_rota_for_that_date_alone():
    office = two_calls()
    first, more = replanning.ways_to_replan(office.project, office.now, TimeOff(at(0, 6), at(1, 0), "Ann"), QUICK)
    assert (len(first.result.project.plan.unplanned), first.result.project.problem.shifts) == (1, ())
    after = more.result.project
    assert [(each.employee, each.day) for each in after.problem.shifts] == [("Cy", day(0))]
    assert (after.plan.team("A"), after.plan.unplanned, more.result.checked.violations) == (["Cy"], (), ())


def test_plan_does_not_undo_a_replan_that_has_not_been_published():
    office = two_calls()
    office.do(replanning.replan, TimeOff(at(0, 6), at(3, 0), "Ann"), QUICK)
    replanned = office.project.plan.attendance["C"]
    office.change(replace(office.project, problem=replace(office.project.problem, time_off=())))
    office.plan()
    assert (office.project.plan.attendance["C"], office.where("A")[0]) == (replanned, ["Ann"])


def test_a_replan_leaves_out_what_was_taken_out_by_hand():
    office = two_calls()
    office.project = placing.tried_move(office.project, office.now, "C", "", placing.Target()).result.project
    office.do(replanning.replan, None, QUICK)
    assert [str(left.reason) for left in office.project.plan.unplanned] == ["Taken out by hand."]
    office.plan()
    assert office.project.plan.unplanned == ()


def test_plan_searches_the_days_that_are_not_published_and_leaves_the_others():
    office = two_calls()
    published = office.project.plan.attendance
    office.project = office.project.at(day(0), 14)
    later = [Visit(f"N{n}", "5") for n in range(3)]
    office.change(replace(office.project, problem=office.project.problem.with_records(later)))
    office.plan()
    plan = office.project.plan
    assert ({visit: plan.attendance[visit] for visit in published}, plan.unplanned) == (published, ())
    assert len({(*office.where(each.id)[0], office.where(each.id)[1].date()) for each in later}) == 1
    assert office.where("N0")[1] > at(7, 0)


def test_plan_brings_a_cleared_week_back_though_one_of_its_visits_is_cancelled():
    office = Office([person()], [Visit(name, "10", 2 * HOUR, latest_date=day(13)) for name in "ABC"])
    office.plan(publishes=True)
    published = [office.where(name) for name in "AB"]
    office.show(0, 14)
    office.do(planning.clear)
    office.mark("C", Status.CANCELLED)
    office.plan()
    assert [office.where(name) for name in "AB"] == published


def test_no_cleared_day_comes_back_as_it_was_if_it_would_now_break_a_rule():
    visits = [Visit(name, "10", date=day(0), employees=(name,)) for name in ("Ann", "Bo")]
    office = Office([person(), person("Bo")], visits)
    office.plan(publishes=True)
    office.do(planning.clear)
    office.change(replace(office.project, problem=office.project.problem.with_records([person(start="10")])))
    cleared = as_it_stands(office.project.week, office.project.plan)
    back = with_cleared_days_back(cleared.checker, cleared.plan, office.project.published_plan, None)
    assert list(back.attendance) == ["Bo"]
    office.plan()
    assert (len(office.project.plan.attendance), office.checked.violations) == (2, ())


def a_trip(*days, sites=("200", "200", "200")):
    visits = [Visit(f"V{n}", site, 3 * HOUR, date=day(n)) for n, site in zip(days, sites, strict=False)]
    office = Office([person(max_nights=4, travel_from=6 * HOUR, travel_until=20 * HOUR)], visits, cost_per_night=1.0)
    office.plan(publishes=True)
    office.now = at(1, 7)
    return office


def test_someone_on_a_trip_that_began_yesterday_is_offered_a_visit_in_that_town():
    office = a_trip(0, 1)
    new = Visit("New", "200", date=day(2), earliest_start=8 * HOUR, latest_start=8 * HOUR)
    office.change(replace(office.project, problem=office.project.problem.with_records([new])))
    answer = booking.find_slots(office.project, office.now, "New")
    office.do(booking.book, answer, answer.offers[0])
    assert (office.where("New"), office.checked.violations, office.checked.figures.nights) == (
        (["Ann"], at(2, 8)),
        (),
        2,
    )


def test_nobody_travels_to_a_client_who_has_cancelled():
    office = a_trip(0, 2, 3, sites=("200", "400", "200"))
    office.now = at(0, 10)
    office.do(replanning.with_news, replanning.News(cancelled="V2"))
    office.do(replanning.replan, None, QUICK)
    places = {step.destination for step in office.project.plan.itinerary["Ann"].steps}
    assert ("400" in places, office.checked.violations, office.checked.figures.planned) == (False, (), 2)


def test_someone_who_has_been_sick_in_a_hotel_since_yesterday_is_not_sent_home_in_their_time_off():
    office = a_trip(0, 3)
    for today in (1, 2):
        office.now = at(today, 7)
        office.do(replanning.replan, TimeOff(office.now, at(today + 2, 0), "Ann"), QUICK)
    assert office.checked.violations == ()


def test_a_slot_does_not_take_back_a_drive_that_has_been_made_today():
    office = a_trip(0, 1, sites=("300", "300"))
    office.now, before = at(1, 21), office.project.plan.itinerary["Ann"].steps
    office.change(
        replace(office.project, problem=office.project.problem.with_records([Visit("New", "300", date=day(2))]))
    )
    answer = booking.find_slots(office.project, office.now, "New")
    office.do(booking.book, answer, answer.offers[0])
    assert (office.project.plan.itinerary["Ann"].steps[: len(before)], office.where("New")[1]) == (before, at(2, 11))


def test_a_colleague_in_a_hotel_does_not_close_a_night_shift_that_is_running():
    away = [Visit(f"A{n}", "300", 3 * HOUR, date=day(n), employees=("Ann",)) for n in range(2)]
    night = [
        Visit(f"N{hour}", "5", date=day(n), earliest_start=hour * HOUR, latest_start=hour * HOUR)
        for n, hour in ((0, 22), (1, 3))
    ]
    office = Office([person(max_nights=4), person("Ni", work_from=20 * HOUR, work_to=5 * HOUR)], [*away, *night])
    office.plan(publishes=True)
    office.now = at(1, 1)
    assert [each.first.start for each in booking.find_slots(office.project, office.now, "N3").offers] == [at(1, 3)]


@pytest.mark.parametrize("is_deleted", [False, True])
def test_a_customer_whom_no_notice_can_reach_is_named(is_deleted):
    office = two_calls()
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    if is_deleted:
        office.change(deleted_with_visits(office.project, SITES, ["45"]))
    else:
        office.type(VISITS, "B", site="5")
        assert office.project.problem.visit["B"].told_from is None
    assert "45 still expects B, and gets no notice. Ring them." in office.notes


def test_someone_whose_morning_shift_grows_is_told_so_though_their_day_ends_as_before():
    split = (UsualShift(0, (8 * HOUR, 11 * HOUR)), UsualShift(0, (16 * HOUR, 20 * HOUR)))
    call = Visit("A", "10", date=day(0), earliest_start=10 * HOUR, latest_start=10 * HOUR)
    office = Office([person(), person("Bo", works_on=split)], [call])
    office.plan(publishes=True)
    _, more = replanning.ways_to_replan(office.project, at(0, 6), TimeOff(at(0, 6), at(1, 0), "Ann"), QUICK)
    news = own_news(Schedule(more.result.checked), "Bo", office.project.published_plan, Style())
    assert [line for line in news if line.startswith("Longer hours") and "ends at 11:10, not 11:00" in line]


def on_the_way_to_a_far_client():
    office = Office([person()], [Visit("Far", "120", date=day(0)), Visit("Other", "5", date=day(3))])
    office.plan(publishes=True)
    return office, office.project.plan.itinerary["Ann"].steps[0]


@pytest.mark.parametrize("clock", [at(0, 6), at(0, 9)])
def test_someone_on_the_way_to_a_client_who_cancels_is_not_put_back_at_home(clock):
    office, drive = on_the_way_to_a_far_client()
    office.now = clock
    urgent = Visit("Urgent", "5", date=day(0), priority=1)
    office.change(replace(office.project, problem=office.project.problem.with_records([urgent])))
    news = replanning.News(cancelled=office.project.shown.keys["Far"])
    informed = replanning.with_news(office.project, clock, news, at(0, 9))
    after = replanning.replan(informed.project, at(0, 9), clock=clock).checked
    assert (after.plan.itinerary["Ann"].steps[0], after.violations) == (drive, ())
    assert after.plan.attendance["Urgent"][0][1].start == at(0, 11, 55)
    assert not any("still as before" in note for note in informed.notes)


@pytest.mark.parametrize(("hour", "stays"), [(7, False), (9, True), (18, False)])
def test_a_visit_marked_as_cancelled_keeps_its_travel_only_while_someone_is_on_the_way(hour, stays):
    office, drive = on_the_way_to_a_far_client()
    office.now = at(0, hour)
    office.mark("Far", Status.CANCELLED)
    assert (drive in office.project.plan.itinerary["Ann"].steps) is stays


def test_nobody_is_called_in_for_one_visit_that_a_colleague_at_work_can_take():
    """Cy is told anyway, for Tuesday."""
    people = [person(), person("Bo", works_on=(0,)), person("Cy", works_on=(2,))]
    visits = [Visit(name, "5", date=day(n)) for name, n in (("Mon", 0), ("Tue", 1))]
    office = Office(people[:1], visits)
    office.plan(publishes=True)
    with_news(office, *people[1:])
    sick = replanning.sick_leave(people[0], at(0, 6), 2)
    way = replanning.ways_to_replan(office.project, at(0, 6), sick)[-1]
    assert [hours.day for ask in way.proposal.asks for hours in ask.shifts] == [day(1)]
    assert way.result.checked.plan.team("Mon") == ["Bo"]


@pytest.mark.parametrize("is_held", [False, True])
def test_a_hold_that_stands_in_the_way_of_a_lost_visit_is_named(is_held):
    at_nine = {"date": day(0), "earliest_start": 9 * HOUR}
    meds = Visit("Meds", "5", latest_start=9 * HOUR, employees=("Ann",), **at_nine)
    office = Office([person(), person("Bo")], [meds, Visit("Tea", "5", employees=("Bo",), **at_nine)])
    office.plan(publishes=True)
    office.change(replace(office.project, problem=office.project.problem.with_records([meds.but(employees=())])))
    assert (office.where("Meds"), office.where("Tea")) == ((["Ann"], at(0, 9)), (["Bo"], at(0, 9)))
    project = office.project.with_plan(replace(office.project.plan, held=frozenset(["Tea"] * is_held)))
    result = replanning.replan(project, at(0, 6), replanning.sick_leave(person(), at(0, 6), 1))
    assert ("Meds" in result.checked.plan.attendance) is not is_held
    assert any(note.startswith("Held, and so not moved for Meds: Tea.") for note in result.notes) is is_held


def sick_far_away():
    """Ann wakes in a hotel on Tuesday, and sets out for home at once."""
    traveller = person(max_nights=4, travel_from=6 * HOUR, travel_until=21 * HOUR)
    office = Office([traveller], [Visit("A", "200", 5 * HOUR, date=day(0)), fixed("B", 1, 8, "200")])
    office.plan(publishes=True)
    office.now = at(1, 7)
    office.show(0)
    office.do(replanning.replan, replanning.sick_leave(traveller, office.now, 2), QUICK)
    return office


@pytest.mark.parametrize("now", [at(1, 7), at(1, 7, 30)])
def test_a_second_replan_gives_nothing_to_someone_who_is_on_their_way_home_sick(now):
    office = sick_far_away()
    office.now, steps = now, office.project.plan.itinerary["Ann"].steps
    urgent = Visit("Urgent", "200", date=day(1), priority=1)
    office.change(replace(office.project, problem=office.project.problem.with_records([urgent])))
    office.do(replanning.replan, None, QUICK)
    assert office.project.plan.itinerary["Ann"].steps == steps and not office.checked.violations
    reasons = {left.visit: str(left.reason) for left in office.project.plan.unplanned}
    assert "Ann has time off" in reasons["Urgent"]


def test_only_sudden_time_off_allows_the_way_home():
    office = sick_far_away()
    office.type(TIME_OFF, office.project.problem.time_off[0].key, is_sudden="no")
    assert [each.rule for each in office.checked.violations] == ["time off"]


def test_sudden_time_off_allows_no_way_out():
    office = a_morning()
    off = TimeOff(at(1, 7), at(1, 8, 58), "Ann", is_sudden=True)
    office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    assert [each.rule for each in office.checked.violations] == ["time off"]


def legs(office, name="Ann"):
    return [(step.destination, step.start) for step in office.project.plan.itinerary[name].steps if step.origin]


def test_a_cancellation_makes_up_no_drive_in_the_past():
    office = Office([person()], [fixed("A", 0, 10, "100"), fixed("B", 0, 14, "100")])
    office.plan(publishes=True)
    office.now = at(0, 13, 30)
    office.mark("B", Status.CANCELLED)
    assert legs(office)[-1][1] >= office.now


def test_a_drive_that_has_begun_keeps_no_empty_drives_on_later_days():
    office = Office([person()], [daily(site="30")])
    office.plan(publishes=True)
    office.now = at(0, 8, 10)
    office.change(deleted_with_visits(office.project, VISITS, ["Round"]))
    assert [(place, start.date()) for place, start in legs(office)] == [("30", day(0)), ("0", day(0))]


def test_a_drive_that_has_begun_stays_though_a_colleagues_earlier_visit_is_cancelled_with_it():
    visits = [fixed("Far", 0, 10, "120", employees=("Ann",)), fixed("Early", 0, 8, "0", employees=("Bo",))]
    office = Office([person(), person("Bo")], visits)
    office.plan(publishes=True)
    office.now = at(0, 9, 30)
    office.do(outcomes.mark, office.keys("Far", "Early"), Status.CANCELLED)
    assert legs(office)[0] == ("120", at(0, 8))


def test_someone_who_is_sick_for_the_rest_of_the_week_does_not_drive_home_through_the_night():
    traveller = person(max_nights=4, travel_from=6 * HOUR, travel_until=21 * HOUR)
    office = Office([traveller], [fixed("A", 0, 15, "420"), fixed("B", 1, 8, "420")])
    office.plan(publishes=True)
    office.now = at(0, 15, 30)
    office.do(replanning.replan, replanning.sick_leave(traveller, office.now, 7), QUICK)
    assert (legs(office)[-1], office.checked.violations) == (("0", at(1, 6)), ())


def test_a_crew_mates_leave_later_in_the_week_takes_nothing_from_the_other():
    visits = [fixed("A", 0, 9, people=2), fixed("B", 0, 13, people=2), fixed("C", 3, 9), fixed("D", 3, 13)]
    office = Office([person(), person("Bo")], visits, crews=True, time_off=[TimeOff(at(3, 0), at(4, 0), "Ann")])
    office.plan(publishes=True)
    office.now = at(0, 9, 30)
    office.type(VISITS, "C", duration="90")
    office.do(replanning.replan, None, QUICK)
    assert [office.where(name)[0] for name in "CD"] == [["Bo"], ["Bo"]] and not office.checked.violations


def test_sick_typed_in_the_rota_breaks_off_a_long_visit_and_is_booked_once():
    office = three_days_work(at(0, 9, 30))
    for office.now in (at(0, 9, 30), at(0, 9, 40)):
        problem = with_hours(office.project, office.now, "Ann", day(0), "sick", Conventions())
        office.change(replace(office.project, problem=problem))
    office.do(replanning.replan, None, QUICK)
    assert office.project.problem.time_off == (TimeOff(at(0, 9, 30), at(1, 0), "Ann", is_sudden=True),)
    assert legs(office)[1] == ("0", at(0, 9, 40)) and not office.checked.violations


def test_someone_whose_call_in_grows_keeps_its_places_and_is_told_the_new_hours():
    shift = DatedShift("Cy", day(0), 8 * HOUR, 10 * HOUR, "6", "6")
    visits = [fixed("A", 0, 9, "6", employees=("Cy",)), fixed("B", 0, 11, "6")]
    office = Office([person(), person("Cy", works_on=(1,))], visits)
    office.change(replace(office.project, problem=replace(office.project.problem, shifts=(shift,))))
    office.plan(publishes=True)
    office.now = at(0, 6)
    ways = replanning.ways_to_replan(office.project, office.now, replanning.sick_leave(person(), office.now, 1), QUICK)
    office.project = ways[-1].result.project
    assert office.project.problem.shifts == (replace(shift, closes=12 * HOUR),)
    news = own_news(Schedule(office.checked), "Cy", office.project.published_plan, Style())
    assert news[0].replace("\N{EN DASH}", "-") == "Other hours: on Mon 4 Jan you now work 09:00-12:00, not 09:00-10:00."


def test_a_visit_that_an_overrun_puts_out_of_reach_is_not_said_to_have_made_way():
    office = Office([person()], [fixed("A", 0, 9), fixed("B", 0, 10)])
    office.plan(publishes=True)
    office.now = at(0, 9, 30)
    urgent = fixed("Urgent", 0, 14, priority=1)
    office.change(replace(office.project, problem=office.project.problem.with_records([urgent])))
    office.do(replanning.with_news, replanning.News("A", HOUR))
    office.do(replanning.replan, None, QUICK)
    assert [(left.visit, "made way" in str(left.reason)) for left in office.project.plan.unplanned] == [("B", False)]


def test_closing_a_site_from_today_breaks_no_rule_for_the_visit_that_is_done():
    office = Office([person()], [fixed("A", 0, 9)])
    office.plan(publishes=True)
    office.now = at(0, 12)
    office.mark("A", Status.DONE)
    office.type(SITES, "5", closed_on=str(day(0)))
    assert not office.checked.violations


def test_a_window_that_is_told_does_not_begin_in_the_past():
    office = Office([person()], [Visit("A", "5", date=day(0), earliest_start=9 * HOUR), fixed("First", 0, 9)])
    office.plan(publishes=True)
    (told,) = telling.to_tell(office.project.week, office.project.plan, at(0, 9, 50))
    assert told.told_from == at(0, 9, 50)


@pytest.mark.parametrize(("is_sick", "team"), [(False, ["Ann"]), (True, [])])
def test_a_pinned_exception_that_has_begun_stays_one_until_news_reaches_it(is_sick, team):
    ann = person(break_length=HOUR // 2, break_from=11 * HOUR, break_until=13 * HOUR)
    office = Office([ann], [Visit("A", "5", 2 * HOUR, date=day(0)), fixed("B", 0, 12)])
    office.plan(publishes=True)
    office.do(placing.move, ["A"], "Ann", day(0), time(10), breaks_rules=True)
    assert [each.rule for each in office.checked.violations] == ["break"]
    office.now = at(0, 11)
    office.do(replanning.replan, replanning.sick_leave(ann, office.now, 1) if is_sick else None, QUICK)
    assert office.where("B")[0] == team


def test_a_pin_that_has_begun_keeps_no_later_visit_outside_new_hours():
    office = a_morning()
    office.do(placing.toggle_pin, Pin("A"))
    office.change(
        replace(
            office.project, problem=with_hours(office.project, office.now, "Ann", day(0), "8:00-13:30", Conventions())
        )
    )
    office.do(replanning.replan, None, QUICK)
    assert (office.where("C")[0], office.checked.violations) == (["Bo"], ())


def test_a_way_home_that_was_accepted_as_late_costs_no_visit_of_the_trip_once_its_visit_has_begun():
    office = a_trip(0, 1, 2, sites=("200", "200", "300"))
    office.do(placing.move, ["V1"], "Ann", day(1), time(16), breaks_rules=True)
    before, office.now = office.project.plan.itineraries, at(1, 16, 30)
    office.do(replanning.replan, None, QUICK)
    assert office.checked.violations and office.project.plan.itineraries == before


def test_nobody_is_told_of_a_visit_after_midnight_in_the_last_night_of_a_week_that_has_passed():
    night = person(work_from=22 * HOUR, work_to=6 * HOUR, works_on=(6,))
    office = Office([night], [Visit("Check", "10", earliest_start=2 * HOUR, latest_start=2 * HOUR)])
    office.plan(publishes=True)
    assert office.where("Check")[1] == at(7, 2)
    office.now = at(10, 12)
    office.show(0, 7)
    assert not telling.announcements(office.project, planning.planning_starts(office.project, office.now))


def test_publishing_names_the_visits_that_cannot_wait_and_have_nobody():
    visits = [Visit("Due", "10", date=day(5)), Visit("Later", "10", earliest_date=day(5)), Visit("Fine", "10")]
    office = Office([person()], visits)
    office.plan()
    office.do(planning.publish)
    assert office.notes == "Published with nobody for Due."
