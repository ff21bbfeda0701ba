"""Visits of several days that are broken off, finished early or cancelled."""

from dataclasses import replace
from datetime import timedelta
from email import message_from_bytes, policy

import pytest

from core.actions import carrying, closing, outcomes, placing, planning, replanning, telling
from core.actions.result import RefusedError
from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Itinerary, Pin
from core.model.wanted.employee import TimeOff
from core.model.wanted.rota import DatedShift
from core.model.wanted.visit import Status, Visit
from core.planners.edits import differences
from storage.formats.style import Style
from storage.reports.diary.history import time_sheets
from storage.reports.office.notices import NoticesReport
from storage.reports.office.sending import employee_draft
from storage.reports.office.week import WeekReport
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISITS
from storage.spreadsheets.edits import as_it_went, deleted_with_visits
from storage.spreadsheets.values.kind import Conventions
from tests.diary.desk import QUICK, Office, three_days_work
from tests.diary.offices import day, repeat
from tests.problems import at, person


def a_long_job():
    office = Office([person(), person("Bo", "20")], [Visit("Refit", "0", 14 * HOUR, date=day(0))])
    office.plan(publishes=True)
    assert [step.end for _, step in office.project.plan.attendance["Refit"]] == [at(0, 16, 15), at(1, 13, 45)]
    office.now = at(1, 7)
    office.show(0)
    return office


@pytest.mark.parametrize("how", ["sick", "day off", "carried", "deleted"])
def test_a_long_visit_that_is_broken_off_keeps_what_was_worked_and_hands_over_the_rest(how):
    office, off = a_long_job(), TimeOff(at(1, 7), at(5, 0), "Ann")
    if how == "sick":
        office.do(replanning.replan, off, QUICK)
    elif how == "carried":
        office.do(carrying.carry_forward, ["Refit"])
    elif how == "deleted":
        office.change(deleted_with_visits(office.project, EMPLOYEES, ["Ann"]))
    else:
        office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    assert "Done: 8 h 15 min. Still to be planned: 5 h 45 min, on any day ahead." in office.notes
    office.plan()
    found = [(each.state, each.team, each.visit.duration / HOUR) for each in office.listed()]
    assert found == [("done", ["Ann"], 8.25), ("planned", ["Ann" if how == "carried" else "Bo"], 5.75)]
    assert office.checked.violations == ()


@pytest.mark.parametrize("status", [Status.DONE, Status.MISSED, Status.CANCELLED])
@pytest.mark.parametrize(("now", "days"), [(at(0, 18), 1), (at(1, 7), 1), (at(1, 17), 2)])
def test_a_long_visit_with_an_outcome_before_its_last_day_keeps_what_has_begun_and_frees_the_rest(status, now, days):
    office = three_days_work(now)
    worked = time_sheets(office.project, day(0), day(days - 1))[1].rows
    office.mark("Refit", status)
    assert "left the plan of Ann" in office.notes and office.checked.violations == ()
    rows = time_sheets(office.project, day(0), day(6))[1].rows
    assert [(*row[:2], row[4], row[6]) for row in rows] == [(*row[:2], row[4], row[6]) for row in worked]
    assert [row[5] for row in rows] == [0 if status is Status.MISSED else row[4] for row in worked]
    office.do(replanning.replan, None, QUICK)
    states = ["done", "cancelled"] if status is Status.CANCELLED else [status.value]
    assert [each.state for each in office.listed()] == states


@pytest.mark.parametrize("status", [Status.DONE, Status.MISSED, Status.CANCELLED])
@pytest.mark.parametrize("now", [at(0, 18), at(1, 7)])
def test_a_long_visit_that_was_ended_by_mistake_loses_no_hour_when_it_is_opened(status, now):
    office = three_days_work(now)
    office.mark("Refit", status)
    office.mark("Refit", Status.OPEN)
    office.plan()
    assert sum(each.visit.duration for each in office.listed() if each.state in ("done", "planned")) == 20 * HOUR
    assert office.checked.violations == ()


def test_correcting_the_worked_part_of_a_long_visit_leaves_its_rest():
    office = three_days_work(at(1, 7))
    office.do(carrying.carry_forward, ["Refit"])
    for status in (Status.MISSED, Status.DONE):
        office.do(outcomes.mark, [office.listed()[0].key], status)
    assert [each.state for each in office.listed()] == ["done", "unplanned"]


def test_a_long_visit_on_a_friday_says_how_it_can_go_on_on_monday():
    office = Office([person()], [Visit("Refit", "0", 14 * HOUR, date=day(4))])
    office.plan()
    assert "would go on after the days shown. Set First day to Friday 8 January" in str(
        office.project.plan.unplanned[0].reason
    )
    office.show(4)
    office.plan()
    assert [(each.state, each.days) for each in office.listed(7)] == [("planned", (day(4), day(7)))]


def test_a_long_visit_counts_once_and_by_its_actual_start_and_end():
    office = a_long_job()
    office.now = at(3, 7)
    for field, text in (("actual_start", "09:00"), ("actual_end", "2027-01-05 16:00")):
        office.do(outcomes.record, "Refit", as_it_went(office.project.week, field, text, Conventions()))
    assert time_sheets(office.project, day(0), day(6))[0].rows[0][:5] == ["Ann", 1, 1, 14, 7.25 + 8]


def test_a_long_visit_is_not_done_with_the_rest_of_its_first_day_and_its_customer_hears_of_every_day():
    office = a_long_job()
    assert [outcomes.begun_by(office.listed(), when) for when in (at(0, 18), at(1, 18))] == [[], ["Refit"]]
    office = Office([person()], [Visit("Refit", "0", 14 * HOUR, date=day(0))])
    office.plan()
    notices = NoticesReport(office.project.week, telling.announcements(office.project))
    assert "The work goes on at about 08:00 on Tuesday" in notices.handouts(Style())[0].blocks[0]
    assert notices.as_json()["Notices"][0]["Goes on"] == "Tuesday 5 January"


def test_the_rest_of_a_long_visit_keeps_its_deadline_and_a_carried_visit_says_that_it_does_not():
    long, short = (Visit(name, "0", n * HOUR, latest_date=day(4)) for name, n in (("Refit", 14), ("Tap", 1)))
    office = Office([person(), person("Bo")], [long, short])
    for visit, name in (("Refit", "Ann"), ("Tap", "Bo")):
        office.do(placing.move, [visit], name, day(0))
    office.do(planning.publish)
    office.now = at(1, 7)
    office.do(carrying.carry_forward, ["Refit", "Tap"])
    assert [visit.latest_date for visit in office.project.problem.visits] == [day(4), None]
    assert "by Friday 8 January" in office.notes and "no longer bound by their Latest date: Tap" in office.notes


@pytest.mark.parametrize("now", [at(0, 18), at(1, 7)])
def test_a_long_visit_that_is_put_off_while_under_way_keeps_the_day_worked(now):
    office = three_days_work(now)
    office.type(VISITS, "Refit", date=str(day(9)))
    assert "Done: 8 h 30 min. Still to be planned: 11 h 30 min, on its new dates." in office.notes
    assert [(each.state, each.team, each.days) for each in office.listed()] == [("done", ["Ann"], (day(0),))]
    assert [(each.state, each.day, each.visit.duration / HOUR) for each in office.listed(7)] == [
        ("unplanned", day(9), 11.5)
    ]
    assert [row[1] for row in time_sheets(office.project, day(0), day(6))[1].rows] == [day(0)]


@pytest.mark.parametrize("how", ["cancelled", "put off", "carried"])
def test_the_days_worked_stay_when_a_long_visit_is_given_up_on_its_last_day(how):
    office = three_days_work(at(2, 9))
    if how == "carried":
        office.do(carrying.carry_forward, ["Refit"])
    else:
        office.type(VISITS, "Refit", **({"status": how} if how == "cancelled" else {"date": str(day(9))}))
    assert time_sheets(office.project, day(0), day(6))[0].rows[0][4] == 17
    assert office.project.problem.visit["Refit"].duration == 3 * HOUR


def test_a_duration_that_comes_with_the_new_date_is_what_is_left():
    office = three_days_work(at(1, 7))
    office.type(VISITS, "Refit", date=str(day(9)), duration="8 h")
    assert office.project.problem.visit["Refit"].duration == 8 * HOUR


def test_a_long_visit_that_was_ended_early_and_is_opened_for_another_day_leaves_out_what_was_worked():
    office = three_days_work(at(1, 7))
    office.mark("Refit", Status.DONE)
    office.type(VISITS, "Refit", date=str(day(9)), status="open")
    assert [(each.state, each.visit.duration / HOUR) for each in office.listed(0, 14)] == [
        ("done", 8.5),
        ("unplanned", 11.5),
    ]


@pytest.mark.parametrize("status", ["done", "cancelled"])
def test_a_long_visit_stays_whole_when_its_closed_first_day_refuses_an_outcome(status):
    office = three_days_work(at(1, 7))
    office.do(closing.close, day(0))
    office.type(VISITS, "Refit", status=status)
    assert [(each.state, len(each.days)) for each in office.listed()] == [("planned", 3)]


def test_an_actual_start_does_not_end_a_long_visit_that_has_days_to_go():
    office = three_days_work(at(0, 9))
    with pytest.raises(RefusedError, match="has days to go"):
        office.do(outcomes.record, "Refit", {"actual_start": 9 * HOUR})


@pytest.mark.parametrize("now", [at(1, 10), at(2, 9)])
def test_a_long_visit_that_was_missed_does_not_become_done_by_being_cancelled(now):
    office = three_days_work(now)
    office.mark("Refit", Status.MISSED)
    office.mark("Refit", Status.CANCELLED)
    assert [each.state for each in office.listed()] == ["cancelled"]


@pytest.mark.parametrize(
    ("sheet", "name", "texts"),
    [
        (EMPLOYEES, "Ann", {"works_on": "Mon, Tue, Thu, Fri"}),
        (SITES, "15", {"closed_on": str(day(2))}),
        (SITES, "15", {"openings": "Mon, Tue, Thu 08:00-17:00"}),
    ],
)
def test_a_long_visit_under_way_is_broken_off_when_a_later_day_of_it_is_lost(sheet, name, texts):
    office = three_days_work(at(1, 10))
    office.type(sheet, name, **texts)
    assert office.notes.startswith("Refit is broken off. Done: 17 h. Still to be planned: 3 h")
    office.plan()
    assert [each.days for each in office.listed() if each.state == "planned"] == [(day(3),)]
    assert not office.checked.violations


@pytest.mark.parametrize(("now", "is_news"), [(at(1, 10), False), (at(1, 10), True), (at(2, 10), True)])
def test_the_hours_that_a_long_visit_under_way_gains_are_planned(now, is_news):
    office = three_days_work(now)
    if is_news:
        office.do(replanning.with_news, replanning.News("Refit", 4 * HOUR))
    else:
        office.type(VISITS, "Refit", duration="24 h")
    office.do(replanning.replan, None, QUICK)
    assert sum(step.seconds for each in office.listed() for _, step in each.present) == 24 * HOUR
    assert not office.checked.violations


def test_the_day_worked_of_a_long_visit_breaks_no_rule_by_its_length():
    lunch = {"break_length": 1800, "break_from": 12 * HOUR, "break_until": 14 * HOUR}
    office = Office([person(**lunch)], [Visit("Refit", "15", 10 * HOUR, date=day(0))])
    office.plan(publishes=True)
    office.now = at(0, 11)
    office.do(carrying.carry_forward, ["Refit"])
    assert not office.checked.violations


def test_a_day_off_in_the_rota_breaks_off_a_long_visit_under_way():
    office = three_days_work(at(1, 10))
    problem = replace(office.project.problem, shifts=(DatedShift("Ann", day(2)),))
    office.change(replace(office.project, problem=problem))
    office.plan()
    assert [each.days for each in office.listed()] == [(day(0), day(1)), (day(3),)] and not office.checked.violations


def test_an_overrun_on_the_last_day_that_does_not_fit_the_hours_is_a_broken_rule():
    office = three_days_work(at(2, 10))
    office.do(replanning.with_news, replanning.News("Refit", 7 * HOUR))
    office.do(replanning.replan, None, QUICK)
    assert office.listed()[0].planned[1] == at(2, 18, 15)
    assert {each.rule for each in office.checked.violations} == {"hours"}


def test_a_long_visit_that_is_broken_off_says_what_becomes_of_its_pin_and_what_its_duration_now_means():
    office = three_days_work(at(0, 10))
    office.do(placing.toggle_pin, Pin("Refit"))
    office.type(VISITS, "Refit", duration="21 h")
    assert "The rest is no longer held or pinned" in office.notes
    office.type(VISITS, "Refit", duration="20 h")
    assert "is what is left of it, besides the 8 h 30 min done" in office.notes


def test_a_long_visit_that_is_made_shorter_than_what_has_begun_leaves_no_rest():
    office = three_days_work(at(1, 10))
    office.type(VISITS, "Refit", duration="12 h")
    assert [each.state for each in office.listed()] == ["planned"] and "Mark it as done when it is over" in office.notes
    office.mark("Refit", Status.DONE)
    assert office.listed()[0].days == (day(0), day(1))


@pytest.mark.parametrize("then", [{"duration": "20 h"}, {"date": str(day(4))}])
@pytest.mark.parametrize(("now", "hours"), [(at(0, 10), 8.5), (at(1, 10), 17)])
def test_a_mistyped_length_does_not_change_what_has_been_worked(then, now, hours):
    office = three_days_work(now)
    office.type(VISITS, "Refit", duration="2 h")
    office.type(VISITS, "Refit", **then)
    assert office.listed()[0].visit.duration == hours * HOUR


def test_a_files_shorter_length_for_the_whole_does_not_plan_the_work_again(tmp_path):
    row = "Visit,Site,Date,Duration\nRefit,15,2027-01-04,{}\n"
    office = Office([person()], [Visit("Other", "15", date=day(20))], tmp_path, row.format(1200))
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.do(carrying.carry_forward, ["Refit"])
    office.refresh(row.format(960))
    assert office.project.problem.visit["Refit"].duration == MINUTE


def test_a_rest_that_is_booked_for_the_evening_stays_whole():
    office = Office([person(evenings_until=21 * HOUR)], [Visit("Refit", "15", 20 * HOUR, date=day(0))])
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.do(carrying.carry_forward, ["Refit"])
    office.type(VISITS, "Refit", earliest_start="16:00")
    office.plan()
    assert hours_of(office, "Refit") == [("Ann", 2.5)]


def test_an_edit_of_a_series_says_that_it_does_not_reach_its_long_visit_under_way():
    office = Office([person()], [Visit("Refit", "15", 20 * HOUR, repeat=repeat("Mon"))])
    office.plan(publishes=True)
    office.now = at(1, 10)
    office.type(VISITS, "Refit", duration="24 h")
    assert "still as before the change: Refit on Monday 4 January." in office.notes


def test_breaking_off_a_visit_says_to_ring_a_customer_who_was_told_of_it():
    office = three_days_work(at(-1, 10))
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    office.now = at(1, 7)
    office.do(replanning.replan, TimeOff(office.now, at(2, 0), "Ann"), QUICK)
    assert "The customer had been told of its days, so ring 15." in office.notes


def test_a_change_to_a_later_day_of_a_long_visit_is_listed_with_that_days_times():
    plan = three_days_work(at(-1, 10)).project.plan
    steps = [
        replace(step, start=step.start + timedelta(hours=2), end=step.end + timedelta(hours=2))
        if step.start > at(2, 0)
        else step
        for step in plan.itinerary["Ann"].steps
    ]
    (change,) = differences(plan, plan.with_itineraries([Itinerary("Ann", tuple(steps))]))
    assert (change.kind, change.before.start, change.after.start) == ("Other time", at(2, 8, 15), at(2, 10, 15))


@pytest.mark.parametrize(("minutes", "hours_left"), [(1320, 13.5), (1080, 9.5), (600, 10)])
def test_a_files_new_length_for_a_visit_that_was_broken_off_leaves_out_what_is_done(tmp_path, minutes, hours_left):
    row = "Visit,Site,Date,Duration\nRefit,15,2027-01-04,{}\n"
    office = Office([person()], [Visit("Other", "15", date=day(20))], tmp_path, row.format(1200))
    office.plan(publishes=True)
    office.now = at(1, 7)
    office.do(carrying.carry_forward, ["Refit"])
    for _ in range(2):
        office.refresh(row.format(minutes))
        assert office.project.problem.visit["Refit"].duration == hours_left * HOUR


def test_a_long_visit_that_grows_on_its_last_day_keeps_its_days_and_the_further_hours_wait():
    office = three_days_work(at(2, 10))
    office.type(VISITS, "Refit", duration="24 h")
    found = [(each.state, len(each.days), each.visit.duration / HOUR) for each in office.listed()]
    assert found == [("done", 3, 20), ("unplanned", 0, 4)]


def test_the_days_worked_count_as_they_were_planned_whatever_the_duration_says_since():
    office = three_days_work(at(2, 10))
    office.type(VISITS, "Refit", duration="19 h")
    office.do(carrying.carry_forward, ["Refit"])
    assert "Done: 17 h. Still to be planned: 2 h" in office.notes


def far_job_that_overruns(people):
    office = Office(people, [Visit("Refit", "60", 13 * HOUR, date=day(0))])
    office.do(placing.move, ["Refit"], "Ann", day(0))
    office.do(planning.publish)
    office.now = at(0, 10)
    office.do(replanning.with_news, replanning.News("Refit", HOUR + HOUR // 2))
    return office


def hours_of(office, name):
    return [(who, step.seconds / HOUR) for who, step in office.project.plan.attendance[name]]


def test_the_rest_of_a_long_visit_is_cut_again_if_the_commute_leaves_no_room_for_it():
    office = far_job_that_overruns([person()])
    office.do(replanning.replan, None, QUICK)
    assert hours_of(office, "Refit") == [("Ann", 7), ("Ann", 0.5)]
    assert office.checked.violations == ()


@pytest.mark.parametrize(("is_off", "hours"), [(False, [("Bo", 7.5)]), (True, [("Ann", 7), ("Ann", 0.5)])])
def test_the_rest_of_a_long_visit_stays_whole_if_someone_at_work_has_room_for_it(is_off, hours):
    office = far_job_that_overruns([person(), person("Bo", "60")])
    off = TimeOff(at(0, 0), at(7 * is_off, 1), "Bo")
    office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    office.do(replanning.replan, TimeOff(at(0, 10), at(0, 23), "Bo"), QUICK)
    assert hours_of(office, "Refit") == hours
    assert office.checked.violations == ()


@pytest.mark.parametrize("is_published", [True, False])
def test_a_move_says_which_later_day_of_a_long_visit_it_holds_up_and_asks_first_if_that_is_published(is_published):
    early = Visit("Leak", "15", 2 * HOUR, date=day(1), latest_start=9 * HOUR)
    office = Office([person()], [Visit("Refit", "15", 11 * HOUR, date=day(0))])
    office.plan(publishes=is_published)
    office.change(replace(office.project, problem=office.project.problem.with_records([early])))
    move = placing.tried_move(office.project, office.now, "Leak", "", placing.Target("Ann", day(1)))
    said = ["Refit now continues on Tuesday 5 January at 10:15, and not at 08:15."]
    assert (move.broken, move.pushed, list(move.result.notes)) == ([], said * is_published, said)
    back = placing.tried_move(move.result.project, office.now, "Leak", "Ann", placing.Target())
    assert back.pushed == []


@pytest.mark.parametrize(("now", "hours_done"), [(at(0, 11, 15), 3), (at(1, 11, 15), 11.5), (at(2, 9, 15), 18)])
def test_someone_who_falls_sick_at_a_long_visit_leaves_it_at_once(now, hours_done):
    office = three_days_work(now)
    office.do(replanning.replan, replanning.sick_leave(person(), now, 1), QUICK)
    found = [(each.state, each.visit.duration / HOUR) for each in office.listed()]
    assert found == [("done", hours_done), ("planned", 20 - hours_done)]
    assert office.project.problem.time_off[0].start == now
    assert time_sheets(office.project, day(0), day(6))[0].rows[0][4] == hours_done
    assert office.checked.violations == ()


@pytest.mark.parametrize(("now", "hours_done"), [(at(1, 11, 15), 11), (at(1, 14), 13.25)])
def test_a_break_is_no_part_of_what_was_worked(now, hours_done):
    ann = person(break_length=30 * MINUTE, break_from=12 * HOUR, break_until=13 * HOUR)
    office = Office([ann], [Visit("Refit", "15", 20 * HOUR, date=day(0))])
    office.plan(publishes=True)
    office.now = now
    office.do(replanning.replan, replanning.sick_leave(ann, now, 1), QUICK)
    assert [each.visit.duration / HOUR for each in office.listed()] == [hours_done, 20 - hours_done]


def test_a_long_visit_that_is_found_unfinished_after_its_planned_end_gets_a_rest():
    office = three_days_work(at(2, 16))
    office.type(VISITS, "Refit", duration="24 h")
    assert [(each.state, each.visit.duration / HOUR) for each in office.listed()] == [("done", 20), ("unplanned", 4)]


def test_a_long_visit_of_which_the_customer_was_told_is_offered_and_moved_to_other_days():
    office = Office([person()], [Visit("Refit", "15", 11 * HOUR, earliest_date=day(0))])
    office.do(placing.move, ["Refit"], "Ann", day(0))
    office.do(planning.publish)
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    bench = placing.bench_for(office.project, office.now, office.project.plan, "Refit")
    slots = placing.editor_at(office.project, bench).slots(bench.plan, "Refit", "Ann")
    assert [slot.day for slot in slots] == [day(n) for n in range(4)]
    office.do(placing.move, ["Refit"], "Ann", day(2))
    assert office.listed()[0].days == (day(2), day(3)) and "whom to ring" in office.notes


def test_a_long_visit_is_not_put_down_in_one_piece_where_its_days_do_not_fit():
    office = Office([person()], [Visit("Refit", "15", 20 * HOUR, earliest_date=day(0))])
    with pytest.raises(RefusedError, match="takes several days, and they do not fit there"):
        office.do(placing.move, ["Refit"], "Ann", day(4), breaks_rules=True)


def test_a_draft_names_the_last_day_of_a_long_visit_and_a_change_of_company():
    office = Office([person(), person("Bo"), person("Cy")], [Visit("Refit", "15", 20 * HOUR, people=2)])
    office.plan(publishes=True)
    stays, leaves = office.where("Refit")[0]
    office.type(EMPLOYEES, leaves, employed_until="2027-01-02")
    office.plan()
    (joins,) = set(office.where("Refit")[0]) - {stays}
    report, style = WeekReport(office.checked, [stays]), Style()
    draft = employee_draft(report, office.project.published_plan, style, lambda _, path: path.write_bytes(b""))
    text = message_from_bytes(draft, policy=policy.default).get_body().get_content()
    start, end = (f"{style.day(when.date())} {style.time(when)}" for when in office.listed()[0].planned)
    assert f"15, {start} to {end}" in text and f"now with {joins}, not with {leaves}." in text


def test_a_customers_window_does_not_open_before_the_shift():
    office = three_days_work(at(-1, 9))
    (told,) = telling.to_tell(office.project.week, office.project.plan)
    assert (told.told_from, told.told_until) == (at(0, 8), at(0, 10))


@pytest.mark.parametrize("now", [at(0, 12), at(0, 18), at(1, 10)])
def test_a_long_visit_that_is_under_way_is_moved_only_once_it_is_broken_off(now):
    office = three_days_work(now)
    with pytest.raises(RefusedError, match="under way, and what was worked stays"):
        office.do(placing.move, ["Refit"], "Ann", day(2))
    office.do(carrying.carry_forward, ["Refit"])
    office.do(placing.move, ["Refit"], "Ann", day(3))
    assert [(each.state, each.days[0]) for each in office.listed()] == [("done", day(0)), ("planned", day(3))]


def test_a_files_new_length_that_was_typed_already_is_no_clash(tmp_path):
    row = "Visit,Site,Date,Duration\nRefit,15,2027-01-04,{}\n"
    office = Office([person()], [Visit("Other", "15", date=day(20))], tmp_path, row.format(1200))
    office.plan(publishes=True)
    office.now = at(1, 7)
    office.type(VISITS, "Refit", duration="1440")
    left = office.project.problem.visit["Refit"].duration
    assert not office.refresh(row.format(1440)).clashes
    assert office.project.problem.visit["Refit"].duration == left == 15.5 * HOUR
