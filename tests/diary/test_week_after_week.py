"""What an office meets in its second week: the past, outcomes, and the edges of the days shown."""

from dataclasses import replace
from datetime import time, timedelta

import pytest

from core.actions import closing, outcomes, placing, planning, replanning, telling
from core.actions.result import RefusedError
from core.model.clock import HOUR, MINUTE
from core.model.wanted.visit import Link, LinkKind, Status, Visit
from core.planners.checked_plan import as_it_stands
from core.planners.what_if.questions import the_seven
from storage.reports.diary.history import history, time_sheets
from storage.sources.recording import with_import
from storage.spreadsheets.columns import EMPLOYEES, LINKS, SITES, VISITS
from storage.spreadsheets.edits import as_it_went, deleted_with_visits, edited
from storage.spreadsheets.importer import import_files
from storage.spreadsheets.settings import SETTINGS
from storage.spreadsheets.values.kind import Conventions
from tests.diary.desk import EVERY_DAY, QUICK, Office, an_afternoon, daily, fed
from tests.diary.offices import day
from tests.diary.promises import breaches
from tests.problems import at, person, planned, sample


@pytest.mark.parametrize("publishes", [False, True])
def test_a_planned_visit_whose_file_moves_it_to_next_week_waits_there(tmp_path, publishes):
    office = fed(tmp_path)
    office.plan(publishes=publishes)
    office.refresh("Visit,Site,Date\nJ1,5,2027-01-12\n")
    assert (office.states(), office.states(7)) == ([("Other", "planned")], [("J1", "unplanned")])
    assert ("J1" in office.notes, office.checked.violations) == (True, ())
    office.show(7)
    office.plan()
    assert office.where("J1") == (["Ann"], at(8, 8, 5))


def test_an_actual_start_on_another_day_keeps_its_day(tmp_path):
    office = Office([person()], [Visit("A", "5", date=day(0)), Visit("B", "5", date=day(0))])
    office.plan(publishes=True)
    office.now = at(3, 7)
    office.do(outcomes.record, "A", as_it_went(office.project.week, "actual_start", "2027-01-06 10:15", Conventions()))
    (tmp_path / "done.csv").write_text("Visit,Site,Status,Actual start\nB,5,done,2027-01-05 09:00\n")
    office.change(with_import(office.project, import_files([tmp_path / "done.csv"], office.project.problem), None))
    assert {each.visit.id: each.times[0] for each in office.listed()} == {"A": at(2, 10, 15), "B": at(1, 9)}
    days = time_sheets(office.project, day(0), day(6))[1].rows
    assert [row[1:4] for row in days] == [[day(0), 2, 0], [day(1), 0, 1], [day(2), 0, 1]]


@pytest.mark.parametrize("name", ["WO 2027-14-03", "Round 2027-14-03"])
def test_an_id_that_ends_like_a_date_is_an_ordinary_visit(name):
    office = Office([person()], [daily(), Visit(name, "5")])
    office.plan()
    office.show(7)
    office.plan()
    assert (len(office.listed()), len(office.listed(7)), office.keys(name)) == (6, 5, [name])


def lived_a_week(*, publishes=True):
    people = [person(cost_per_hour=20.0), person("Bo", "40", cost_per_hour=30.0, min_time_per_week=9 * HOUR)]
    office = Office(people, [daily(), daily("Far", "45")], cost_per_distance=0.3)
    office.plan(publishes=publishes)
    office.mark("Far 2027-01-04", Status.DONE)
    office.now = at(7, 7)
    office.show(7)
    return office


def first_week(office):
    week = office.project.at(day(0))
    checked = as_it_stands(week.week, week.plan)
    listed = [(each.visit.id, each.visit.site, each.state, each.team, each.planned) for each in office.listed()]
    sheets = time_sheets(week, day(0), day(6))
    return (
        listed,
        round(checked.plan.cost.total, 6),
        checked.figures,
        checked.violations,
        sheets,
        history(week, "Week").rows[0],
    )


@pytest.mark.parametrize("publishes", [True, False])
def test_earlier_weeks_stay_as_they_were_whoever_comes_or_goes(publishes):
    office = lived_a_week(publishes=publishes)
    before = first_week(office)
    newcomers = person("Cy", min_time_per_week=30 * HOUR, cost_per_hour=9.0), daily("New client", "0")
    office.change(replace(office.project, problem=office.project.problem.with_records(newcomers)))
    assert (first_week(office), "start today" in office.notes) == (before, True)
    office.type(EMPLOYEES, "Ann", cost_per_hour="99", start="5")
    office.change(deleted_with_visits(office.project, EMPLOYEES, ["Bo"]))
    office.change(deleted_with_visits(office.project, SITES, ["45", "40"]))
    office.plan()
    assert first_week(office) == before
    assert [each.team for each in office.listed() if each.state == "done"] == [["Bo"]]


def test_a_weeks_cost_is_the_same_before_during_and_after_it():
    office = Office([person(cost_per_hour=20.0, min_time_per_week=3 * HOUR, weekly_fee=50.0)], [daily()])
    office.plan(publishes=True)
    costs = []
    for n in (0, 1, 3, 6, 9):
        office.now = at(n, 6)
        office.show(0)
        costs.append(office.checked.plan.cost.total)
    assert costs == pytest.approx([5 * 10 + 50 + 5 * 70 / 60 * 20] * 5)


def test_a_published_week_that_has_passed_cannot_be_planned_and_a_draft_can():
    office = lived_a_week()
    office.show(0)
    with pytest.raises(RefusedError, match="have passed"):
        office.plan()
    office = lived_a_week(publishes=False)
    office.show(0)
    office.change(
        replace(office.project, problem=office.project.problem.with_records([Visit("Late", "5", date=day(2))]))
    )
    office.plan()
    assert {("Late", "planned"), ("Far 2027-01-04", "done")} <= set(office.states())


@pytest.mark.parametrize("crews", [False, True])
def test_a_done_visit_is_not_dragged_and_planning_leaves_it_as_it_was(crews):
    office = Office([person(), person("Bo")], [Visit("A", "5"), Visit("B", "30", date=day(0))], crews=crews)
    office.plan()
    office.mark("A", Status.DONE)
    before = office.where("A")
    with pytest.raises(RefusedError, match="is done"):
        office.do(placing.move, ["A"], "Bo", day(3))
    office.type(VISITS, "A", people="2", duration="300", date=str(day(4)))
    assert "it is done" in office.notes
    office.type(VISITS, "B", people="2")
    office.plan()
    office.change(deleted_with_visits(office.project, EMPLOYEES, before[0]))
    office.plan()
    assert (office.where("A"), ("A", "done") in office.states()) == (before, True)


def test_one_day_of_a_planned_week_is_planned_around_the_rest_of_it():
    visits = [Visit(f"V{n}", "5", 2 * HOUR, date=day(n % 3)) for n in range(5)]
    office = Office([person(max_visits_per_week=6)], visits)
    office.plan()
    more = [Visit(f"New {n}", "5", 2 * HOUR, date=day(2)) for n in range(2)]
    office.change(replace(office.project, problem=office.project.problem.with_records(more)))
    office.show(2, 1)
    office.plan()
    office.show(0)
    assert (office.checked.figures.planned, office.checked.violations, breaches(office.project)) == (6, (), set())


NIGHT_OWL = person(works_on=EVERY_DAY, work_from=6 * HOUR, work_to=23 * HOUR, min_rest=11 * HOUR)


SUNDAY_AND_MONDAY = [Visit("Late", "0", date=day(6), earliest_start=22 * HOUR), Visit("Early", "0", date=day(7))]


def test_monday_begins_only_after_the_rest_that_sunday_night_is_owed():
    office = Office([NIGHT_OWL], SUNDAY_AND_MONDAY)
    office.plan()
    office.show(7)
    office.plan()
    assert office.where("Early") == (["Ann"], at(7, 10))
    with pytest.raises(RefusedError, match="the rest before it is 7 h 30 min"):
        office.do(placing.move, ["Early"], "Ann", day(7), time(6, 30))


def test_sunday_ends_in_time_for_a_monday_that_was_planned_first():
    office = Office([NIGHT_OWL], [*SUNDAY_AND_MONDAY, Visit("Tea", "0", date=day(6), earliest_start=17 * HOUR)])
    for first in (7, 0):
        office.show(first)
        office.plan()
    assert [office.where(name)[1] for name in ("Tea", "Late", "Early")] == [at(6, 17), None, at(7, 6)]


def test_unchanged_files_refresh_after_one_linked_visit_is_deleted_and_the_other_renamed(tmp_path):
    (tmp_path / "Links.csv").write_text("First,Second,Kind\nA,B,after end\n")
    office = Office([person()], [Visit("Other", "5")], tmp_path, "Visit,Site\nA,5\nB,5\n")
    office.project = with_import(office.project, import_files([tmp_path / "Links.csv"], office.project.problem), None)
    office.change(deleted_with_visits(office.project, VISITS, ["A"]))
    office.type(VISITS, "B", id="Boiler")
    before = office.project.problem
    assert (office.refresh().differences, office.project.problem) == ((), before)


def test_someone_works_and_costs_only_while_employed():
    bo = person("Bo", "5", cost_per_hour=10.0, min_time_per_week=70 * HOUR, employed_from=day(1), employed_until=day(3))
    office = Office([bo], [daily()])
    office.plan()
    assert [each.state for each in office.listed()] == ["unplanned", "planned", "planned", "planned", "unplanned"]
    assert office.checked.plan.cost.total == pytest.approx(70 * 3 / 7 * 10)
    office.type(EMPLOYEES, "Bo", employed_until=str(day(1)))
    assert "2 visits (Round on Wednesday 6 January and Thursday 7 January)" in office.notes
    assert office.checked.violations == ()
    office.show(7)
    assert office.checked.plan.cost.total == 0


def test_a_trip_crosses_from_one_week_into_the_next_and_each_week_keeps_it():
    ann = person(works_on=EVERY_DAY, max_nights=3, max_visits_per_day=1)
    far = [Visit("Sun", "400", HOUR, date=day(6)), Visit("Mon", "400", HOUR, date=day(7))]
    office = Office([ann], [Visit("Home", "5", date=day(1)), Visit("Later", "5", date=day(11)), *far])
    office.plan()
    office.show(3)
    office.plan(publishes=True)
    trip = office.where("Sun"), office.where("Mon")
    assert [start.date() for _, start in trip] == [day(6), day(7)]
    for first in (0, 7):
        office.show(first)
        office.plan()
        assert (office.checked.violations, office.checked.plan.unplanned, breaches(office.project)) == ((), (), set())
    assert (office.where("Sun"), office.where("Mon")) == trip
    assert [name for name, _ in office.states(7)] == ["Mon", "Later"]
    office.do(planning.publish)
    weekly = []
    for office.now in (at(0, 5), at(6, 23), at(9, 5), at(15, 5)):
        office.show(0, 14)
        weekly.append([row[2] for row in history(office.project, "Week").rows])
        assert (sum(weekly[-1]), office.checked.figures.people) == (office.checked.plan.cost.total, 1)
    assert weekly == [weekly[0]] * 4


def test_a_visit_that_must_come_first_is_not_planned_after_the_other_in_a_later_week():
    link = Link("Survey", "Fit", LinkKind.AFTER_END)
    office = Office([person()], [Visit("Survey", "5"), Visit("Fit", "5")], links=[link])
    office.plan()
    office.do(lambda project, now: placing.tried_move(project, now, "Survey", "", placing.Target()).result)
    office.show(7)
    office.plan()
    assert office.where("Survey")[0] == []


def test_closed_days_take_no_outcome_from_a_click_or_a_file_until_they_are_reopened(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(3, 7)
    office.mark("J1", Status.DONE)
    assert [each.visit.id for each in outcomes.without_outcome(office.project, day(3))] == ["Other"]
    office.do(closing.close, day(2))
    with pytest.raises(RefusedError, match="is closed"):
        office.mark("J1", Status.MISSED)
    office.type(VISITS, "J1", status="missed")
    assert ("is closed" in office.notes, office.project.problem.visit["J1"].status) == (True, Status.DONE)
    office.do(closing.reopen, day(0))
    office.mark("J1", Status.MISSED)
    assert ("J1", "missed") in office.states()


def test_a_visit_whose_day_has_passed_is_not_cancelled_for_leaving_its_file(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(3, 7)
    office.show(0)
    office.refresh("Visit,Site,Date\nJ2,5,2027-01-08\n")
    assert [state for name, state in office.states() if name != "Other"] == ["planned", "unplanned"]


@pytest.mark.parametrize(("takes", "minutes"), [(False, 45), (True, 90)])
def test_a_clash_is_settled_either_way_and_does_not_come_back(tmp_path, takes, minutes):
    office = Office([person()], [Visit("Other", "5")], tmp_path, "Visit,Site,Duration\nJ1,5,30\n")
    office.type(VISITS, "J1", duration="45")
    assert len(office.refresh("Visit,Site,Duration\nJ1,5,90\n", takes=lambda _: takes).clashes) == 1
    assert (office.refresh().differences, office.project.problem.visit["J1"].duration) == ((), minutes * MINUTE)


def test_an_edit_in_the_afternoon_leaves_the_mornings_visits_as_they_were(tmp_path):
    office = an_afternoon(tmp_path)
    office.type(VISITS, "Round", site="0", duration="90")
    office.refresh("Visit,Site,Date\nJ1,5,2027-01-12\n")
    today = {each.visit.id: (each.state, each.visit.site) for each in office.listed(1, 1)}
    assert today == {"J1": ("missed", "5"), "Round 2027-01-05": ("planned", "5")}
    assert (office.listed(2, 1)[0].visit.site, office.states(7)[1:3].count(("J1", "unplanned"))) == ("0", 1)


def test_an_office_that_flies_plans_days_without_any_visit():
    week = sample("consultants")
    assert planned(week.without(set(week.visit)), 5).figures.planned == 0


def test_time_sheets_count_who_really_came_also_without_a_plan():
    office = Office([person(), person("Bo", "90")], [Visit("A", "5", date=day(0))])
    office.plan(publishes=True)
    office.now = at(3, 7)
    emergency = Visit("Emergency", "5", 45 * MINUTE, date=day(1), employees=("Bo",))
    office.change(replace(office.project, problem=office.project.problem.with_records([emergency])))
    office.mark("Emergency", Status.DONE)
    office.do(outcomes.record, "A", as_it_went(office.project.week, "actual_employees", "bo", Conventions()))
    before = time_sheets(office.project, day(0), day(6))
    assert [row[:5] for row in before[0].rows] == [["Ann", 1, 0, 1, 0], ["Bo", 0, 2, 0, 1.75]]
    office.change(deleted_with_visits(office.project, EMPLOYEES, ["Bo"]))
    assert (time_sheets(office.project, day(0), day(6)), office.notes) == (before, "")


def test_an_end_before_the_start_is_refused_unless_it_is_just_past_midnight():
    office = Office([person()], [Visit("A", "5", 30 * MINUTE)])
    office.plan()
    with pytest.raises(RefusedError, match="before its start"):
        office.do(outcomes.record, "A", {"actual_start": 16 * HOUR, "actual_end": 5 * HOUR})
    office.do(outcomes.record, "A", {"actual_start": 23 * HOUR, "actual_end": 10 * MINUTE})
    assert office.listed()[0].visit.actual_duration == 70 * MINUTE


def test_renaming_a_site_says_nothing_of_its_done_visits():
    office = Office([person()], [Visit("A", "5", employees=("Ann",))])
    office.plan()
    office.mark("A", Status.DONE)
    for sheet, old in ((SITES, "5"), (EMPLOYEES, "Ann")):
        office.type(sheet, old, name="New")
        assert office.notes == ""
    assert (office.listed()[0].visit.site, office.listed()[0].team) == ("New", ["New"])


def test_a_link_to_another_week_that_leaves_no_day_does_not_free_a_visit_from_its_date():
    visits = [Visit("Survey", "5", date=day(7)), Visit("Fit", "5", date=day(7))]
    office = Office([person()], visits)
    office.show(7)
    office.plan()
    linked = replace(office.project.problem, links=(Link("Survey", "Fit", LinkKind.AFTER_END),))
    office.change(replace(office.project, problem=linked))
    office.type(VISITS, "Survey", date=str(day(4)))
    office.type(LINKS, "Survey|Fit|after end", min_gap=str(4 * 24 * 60))
    office.show(0)
    office.plan()
    assert office.states() == [("Survey", "unplanned")]


def test_a_deleted_visit_that_is_over_is_not_moved_and_leaves_with_the_published_plan():
    office = Office([person()], [daily(), Visit("Job", "20", date=day(0))])
    office.plan(publishes=True)
    office.now = at(0, 15)
    office.change(deleted_with_visits(office.project, VISITS, ["Job"]))
    with pytest.raises(RefusedError, match="Job has been deleted"):
        placing.tried_move(office.project, office.now, "Job", "Ann", placing.Target("Ann", day(0), 16 * HOUR))
    office.do(planning.withdraw)
    assert "no longer wanted on that day: 1 visit (Job)" in office.notes
    office.plan()
    assert ("Job" in office.project.plan.attendance, office.checked.violations) == (False, ())


def test_an_overrun_is_taken_in_after_the_planned_end_too():
    office = Office([person()], [Visit("A", "0", date=day(0), latest_start=8 * HOUR), Visit("B", "0", date=day(0))])
    office.plan(publishes=True)
    office.now = at(0, 9, 10)
    office.do(replanning.with_news, replanning.News("A", 30 * MINUTE))
    office.project = replanning.replan(office.project, at(0, 8, 55), None, QUICK, clock=office.now).project
    assert [each.planned for each in office.listed()] == [(at(0, 8), at(0, 9, 30)), (at(0, 9, 30), at(0, 10, 30))]


def test_a_visit_that_is_done_before_its_published_day_is_said_to_keep_its_place(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-05,done\n")
    assert "J1: it is done before the day that it was published for" in office.notes


def test_a_night_shift_is_not_closed_while_it_is_under_way():
    night = Visit("Turn", "5", date=day(1), earliest_start=4 * HOUR, latest_start=4 * HOUR)
    office = Office([person(work_from=22 * HOUR, work_to=6 * HOUR)], [night])
    office.plan(publishes=True)
    with pytest.raises(RefusedError, match="Monday 4 January is not over yet"):
        closing.close(office.project, at(1, 1), day(0))


def test_an_edit_that_was_begun_before_midnight_does_not_reach_the_day_that_has_passed_since():
    office = Office([person()], [daily()])
    office.plan(publishes=True)
    begun = edited(office.project, VISITS, [(daily(), {"notes": "Insulin"})], Conventions())
    office.now = at(1, 0, 1)
    office.show(0)
    office.change(begun)
    assert [each.visit.notes for each in office.listed()] == ["", *["Insulin"] * 4]


def test_the_usual_what_ifs_name_nobody_and_no_place_that_has_been_deleted():
    visits = [daily(), Visit("Far", "90", date=day(0), employees=("Bo",))]
    office = Office([person(), person("Bo")], visits)
    office.plan(publishes=True)
    office.now = at(2, 7)
    for sheet, name in ((SITES, "90"), (EMPLOYEES, "Bo")):
        office.change(deleted_with_visits(office.project, sheet, [name]))
    relocation = the_seven(office.checked)[2].changes[0]
    assert (relocation.employee, relocation.what) == ("Ann", "5")


def test_a_past_week_gains_no_visit_when_an_old_stay_in_hospital_is_typed_over():
    office = Office([person()], [daily()])
    office.plan(publishes=True)
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    office.type(SITES, "5", closed_on="2027-01-07")
    office.now = at(9, 7)
    office.show(7)
    before = office.states()
    office.type(SITES, "5", closed_on="2027-02-03")
    assert len(before) == 4 and office.states() == before


def test_a_job_that_was_left_on_a_past_day_is_not_planned_in_the_last_nights_small_hours():
    nights = person(works_on=(6,), work_from=22 * HOUR, work_to=6 * HOUR)
    office = Office([nights], [Visit("A", "5")])
    office.plan(publishes=True)
    office.do(planning.clear)
    office.now = at(0, 9)
    office.mark("A", Status.MISSED)
    office.now = at(1, 9)
    office.mark("A", Status.OPEN)
    office.plan()
    assert [(each.state, each.days) for each in office.listed()] == [("unplanned", (day(0),))]


def test_a_day_with_an_outcome_ends_at_the_old_home_after_the_last_day_of_employment_too():
    office = Office([person()], [daily()])
    office.plan()
    for n in (6, 7):
        office.mark(f"Round 2027-01-0{n}", Status.DONE)
    office.type(EMPLOYEES, "Ann", start="5", employed_until=str(day(1)))
    assert not {"route", "nights"} & {each.rule for each in office.checked.violations}


@pytest.mark.parametrize("had_zones", [False, True])
def test_time_zones_can_be_switched_in_a_week_that_has_a_past(had_zones):
    office = Office([person()], [daily()], time_zones=had_zones)
    office.plan(publishes=True)
    office.now = at(2, 6)
    office.show(0)
    problem, past = office.project.problem, office.project.diary.page(day(0))
    settings = replace(problem.settings, time_zones=not had_zones)
    office.change(replace(office.project, problem=replace(problem, settings=settings)))
    office.plan()
    office.mark("Round 2027-01-07", Status.CANCELLED)
    office.do(placing.move, office.keys("Round 2027-01-08"), "Ann", day(4), time(11))
    assert [each.state for each in office.listed()] == ["planned"] * 3 + ["cancelled", "planned"]
    assert office.project.diary.page(day(0)) == past and not office.checked.violations


def test_a_trip_is_shown_whole_after_the_day_that_followed_its_passed_night_is_emptied():
    traveller = person(max_nights=4, travel_from=6 * HOUR, travel_until=20 * HOUR)
    visits = [Visit(name, "400", date=day(n)) for name, n in (("A", 0), ("B", 1), ("C", 2))]
    office = Office([traveller], visits)
    office.plan(publishes=True)
    office.now = at(1, 5)
    office.mark("B", Status.CANCELLED)
    office.show(2, 1)
    assert office.project.shown.days[0] == day(0)
    office.plan()
    assert not office.checked.violations and office.where("C")[0] == ["Ann"]


def test_a_day_whose_only_visit_is_at_the_old_home_begins_and_ends_at_the_new_one():
    office = Office([person()], [daily(site="0"), Visit("Other", "5", date=day(20))])
    office.plan()
    office.type(EMPLOYEES, "Ann", start="5")
    there, _, back = [step for step in office.project.plan.itinerary["Ann"].steps if step.end.date() == day(0)][:3]
    assert (there.origin, back.destination) == ("5", "5")
    assert {each.rule for each in office.checked.violations} == {"travel"}


def test_drafts_that_passed_on_either_side_of_a_move_are_reopened_from_the_new_home():
    office = Office([person()], [daily(site="20"), Visit("Other", "5", date=day(20))])
    office.plan()
    office.now = at(2, 5)
    office.show(7)
    office.type(EMPLOYEES, "Ann", start="5")
    office.now = at(5, 5)
    office.show(7)
    office.show(0)
    plan = planning.ready_to_plan(office.project, office.now).plan
    assert {step.origin for step in plan.itinerary["Ann"].steps if step.destination == "20"} == {"5"}


def test_a_past_week_keeps_its_cost_though_a_later_rota_gives_its_first_morning_to_the_night_before():
    early = Visit("Early", "5", date=day(0), latest_start=6 * HOUR)
    office = Office([person(work_from=5 * HOUR)], [early])
    office.plan(publishes=True)
    office.now = at(2, 9)
    office.type(EMPLOYEES, "Ann", works_on="Sun 21:00-07:00")
    office.now = at(8, 9)
    office.show(0)
    cost, problem = office.checked.plan.cost, office.project.problem
    settings = replace(problem.settings, cost_per_travel_hour=500.0)
    office.change(replace(office.project, problem=replace(problem, settings=settings)))
    assert office.checked.plan.cost == cost


def test_a_night_with_outcomes_stays_one_shift_when_its_draft_is_planned_again_under_a_day_rota():
    visits = [
        Visit(name, "5", date=day(n), earliest_start=hour * HOUR) for name, n, hour in (("A", 0, 23), ("B", 1, 0))
    ]
    office = Office([person(work_from=22 * HOUR, work_to=6 * HOUR)], [visits[0], replace(visits[1], latest_start=HOUR)])
    office.plan()
    office.now = at(2, 9)
    for name in "AB":
        office.mark(name, Status.DONE)
    office.type(EMPLOYEES, "Ann", work_from="08:00", work_to="17:00")
    office.plan()
    assert office.project.diary.days_of("B") == [day(0)] and not office.checked.violations


@pytest.mark.parametrize("now", [at(2, 7), at(8, 7)])
def test_the_distance_of_past_days_follows_a_change_of_the_unit(now):
    office = Office([person()], [daily()])
    office.plan(publishes=True)
    km, office.now = office.checked.figures.distance, now
    office.show(0)
    for unit, factor in (("miles", 1.609344), ("km", 1)):
        office.change(edited(office.project, SETTINGS, [(None, {"distance_unit": unit})], Conventions()))
        assert office.checked.figures.distance == pytest.approx(km / factor) != 0
        office.now += timedelta(1)


def test_the_reason_for_leaving_a_visit_out_does_not_outlive_an_edit_of_it():
    office = Office([person()], [Visit(name, "5", earliest_start=2 * HOUR, latest_start=3 * HOUR) for name in "AB"])
    office.plan()
    office.type(VISITS, "A", earliest_start="14:00", latest_start="15:00")
    office.type(VISITS, "B", notes="Ring first")
    assert office.checked.new_visits == {"A"}


def test_last_weeks_rounds_do_not_count_as_begun_on_a_published_day_that_was_cleared():
    office = Office([person()], [daily()])
    for first in (0, 7):
        office.show(first)
        office.plan(publishes=True)
    office.do(planning.clear)
    office.now = at(7, 20)
    office.plan()
    assert ([each.state for each in office.listed(7)].count("planned"), office.checked.violations) == (4, ())


def test_a_week_that_has_passed_is_shown_with_its_own_people_and_sites():
    office = Office([person(pace=1.0)], [Visit("A", "10", date=day(0))])
    office.plan(publishes=True)
    office.now = at(8, 9)
    office.show(7)
    problem = office.project.problem
    changed = [person(pace=2.0), person("Bo"), replace(problem.site["10"], notes="New gate")]
    office.change(replace(office.project, problem=problem.with_records(changed)))
    office.show(0)
    week = office.project.week
    assert ([(each.name, each.pace) for each in week.staff], week.site["10"].notes) == ([("Ann", 1.0)], "")
