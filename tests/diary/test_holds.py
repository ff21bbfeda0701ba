"""Moves by hand, holds and slots."""

from dataclasses import replace
from datetime import time

import pytest

from core.actions import placing, planning, telling
from core.actions.result import RefusedError
from core.model.clock import DAY, HOUR
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.planners.edits import by_hand
from core.planners.edits.crew_moves import with_person_moved
from storage.spreadsheets.columns import SITES, VISITS
from tests.diary.desk import Office, an_afternoon, fed
from tests.diary.offices import day
from tests.problems import at, person, with_minutes


def placed():
    office = Office([person(), person("Bo", "90")], [Visit("A", "5"), Visit("B", "6"), Visit("Phone", "80")])
    office.plan()
    office.do(placing.move, ["A"], "Bo", day(2))
    office.do(placing.move, ["Phone"], "Bo", day(3), time(10))
    return office


def test_what_is_placed_by_hand_or_booked_stays_until_it_is_released():
    office = placed()
    before = office.where("A"), office.where("Phone")
    office.do(placing.move, ["B"], "Bo", day(3))
    office.plan()
    assert (office.where("A"), office.where("Phone")) == before == ((["Bo"], at(2, 9, 25)), (["Bo"], at(3, 10)))
    office.do(placing.release, ["B"])
    assert office.project.plan.held == {"A", "Phone"}
    office.do(placing.release)
    office.plan()
    assert (office.where("A")[0], office.project.plan.held) == (["Ann"], set())


def test_a_hold_that_cannot_be_kept_is_said():
    office = placed()
    off = TimeOff(at(2, 0), at(3, 0), "Bo")
    office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    office.plan()
    assert "A was held with Bo on Wednesday 6 January at 09:25. That cannot be kept" in office.notes
    assert (office.project.plan.held, office.checked.violations, office.checked.plan.unplanned) == ({"Phone"}, (), ())


def test_a_visit_is_moved_into_another_week_and_is_there_alone():
    office = placed()
    office.do(placing.move, ["A"], "Ann", day(9))
    assert [name for name, _ in office.states()].count("A") == 0
    assert (office.states(7), office.project.problem.first_day) == ([("A", "planned")], day(0))


def test_a_shared_visit_is_not_moved_to_a_day_after_one_of_its_team_has_left():
    office = Office([person(), person("Bo", "5", employed_until=day(1))], [Visit("Lift", "5", HOUR, people=2)])
    office.plan()
    with pytest.raises(RefusedError, match="Bo shares Lift, and is not employed on"):
        office.do(placing.move, office.keys("Lift"), "Ann", day(3), time(10), breaks_rules=True)


def test_a_move_into_today_lands_after_now_and_leaves_the_morning_alone(tmp_path):
    office = an_afternoon(tmp_path)
    morning = office.where("J1"), office.where("Round 2027-01-05")
    office.type(VISITS, "N", date="")
    office.do(placing.move, ["N"], "Ann", day(1))
    assert (office.where("N")[1] >= at(1, 15), (office.where("J1"), office.where("Round 2027-01-05"))) == (
        True,
        morning,
    )
    assert office.project.plan.held == {"N"}
    since = planning.planning_starts(office.project, office.now)
    assert telling.to_tell(office.project.week, office.project.plan, since)[0].id == "N"


def test_a_held_time_goes_along_to_another_employee_and_an_exception_can_be_released():
    office = placed()
    office.do(placing.move, ["Phone"], "Ann")
    assert office.where("Phone") == (["Ann"], at(3, 10))
    office.do(placing.move, ["Phone"], "Ann", day(6), breaks_rules=True)
    office.do(placing.release, ["Phone"])
    office.plan()
    assert (office.project.plan.pins, office.checked.violations) == ((), ())


def test_a_slot_for_today_allows_for_the_way_there_from_now():
    office = Office([person()], [Visit("A", "0", date=day(0)), Visit("Urgent", "90", date=day(9))])
    office.plan(publishes=True)
    office.now = at(1, 11)
    office.type(VISITS, "Urgent", date=str(day(1)))
    bench = placing.bench_for(office.project, office.now, office.checked.plan, "Urgent")
    assert [slot.start for slot in placing.editor_at(office.project, bench).slots(bench.plan, "Urgent")] == [
        at(1, 12, 30)
    ]
    office.do(placing.move, ["Urgent"])
    assert office.where("Urgent") == (["Ann"], at(1, 12, 30))


def test_an_editor_that_lacks_a_later_hold_does_not_shift_it():
    office = Office([person()], [Visit("A", "5", date=day(0)), Visit("B", "3", date=day(0), latest_start=9 * HOUR)])
    stale = placing.editor_at(office.project, placing.bench_for(office.project, office.now, office.checked.plan))
    office.do(placing.move, ["A"])
    target, at_hand = placing.Target("Ann", day(0)), (office.checked, lambda: stale)
    move = placing.tried_move(office.project, office.now, "B", "", target, at_hand)
    assert move == placing.tried_move(office.project, office.now, "B", "", target)


def test_a_move_to_another_crew_outlasts_plan():
    office = Office([person(), person("Bo")], [Visit("A", "5", date=day(0))], crews=True)
    office.plan()
    (first,) = office.where("A")[0]
    other = "Bo" if first == "Ann" else "Ann"
    moved = with_person_moved(office.checked.checker, office.project.plan, other, day(0), first)
    office.do(placing.change_crew, other, day(0), moved)
    office.plan()
    assert sorted(office.where("A")[0]) == ["Ann", "Bo"]


@pytest.mark.parametrize("is_by_hand", [False, True])
@pytest.mark.parametrize("is_told", [False, True])
def test_a_published_visit_that_has_grown_starts_as_little_earlier_as_it_must(is_told, is_by_hand):
    office = Office([person()], [Visit("A", "0", 3 * HOUR, date=day(0), earliest_start=13 * HOUR)])
    office.plan(publishes=True)
    office.type(VISITS, "A", earliest_start="")
    if is_told:
        office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    office.type(VISITS, "A", duration="290")
    office.do(placing.move, ["A"]) if is_by_hand else office.plan()
    assert office.where("A") == (["Ann"], at(0, 12, 10))  # 290 minutes before 17:00


def test_a_slot_for_a_visit_of_another_week_is_looked_for_in_that_week(tmp_path):
    office = fed(tmp_path, "2027-01-13")
    office.show(0)
    found = [placing.showing_the_visit(office.project, office.now, name).problem.first_day for name in ("J1", "Other")]
    assert found == [day(7), day(0)]


def running_late():
    """Ann's Monday ends an hour after her hours, on purpose."""
    visits = [Visit("Late", "0", 3 * HOUR, date=day(0)), Visit("Extra", "0", date=day(0))]
    office = Office([person()], [*visits, Visit("Early", "0", date=day(1))])
    office.do(placing.move, ["Late"], "Ann", day(0), time(15), breaks_rules=True)
    return office


def test_a_move_that_makes_an_exception_worse_is_asked_about_and_one_that_does_not_is_not():
    office = running_late()
    with pytest.raises(RefusedError, match="visit Late is outside the hours"):
        office.do(placing.move, ["Extra"], "Ann", day(0), time(14, 30))
    office.do(placing.move, ["Extra"], "Ann", day(0), time(9))
    assert (office.where("Extra")[1], office.where("Late")[1]) == (at(0, 9), at(0, 15))


def test_a_day_that_runs_into_the_next_is_a_broken_rule():
    office = running_late()
    office.do(placing.move, ["Extra"], "Ann", day(0), time(23, 45), breaks_rules=True)
    office.do(placing.move, ["Early"], "Ann", day(1), time(0, 15), breaks_rules=True)
    assert "Ann, Tuesday 5 January: it overlaps the work of Monday 4 January." in office.notes


def test_not_even_an_exception_pushes_half_of_a_shared_visit_into_the_next_day():
    visits = [Visit("Lift", "0", date=day(0), people=2, earliest_start=16 * HOUR), Visit("Far", "400", 4 * HOUR)]
    office = Office([person(), person("Bo")], visits)
    office.plan()
    with pytest.raises(RefusedError, match="push Lift into the next day"):
        office.do(placing.move, ["Far"], "Bo", day(0), time(14), breaks_rules=True)


def a_crew_changed_by_hand():
    """Ann and Bo were published together, and Cy has since taken Bo's place."""
    visits = [Visit(name, site, date=day(0), people=2) for name, site in (("A", "5"), ("B", "6"))]
    people = [person(name, cost_per_hour=20) for name in ("Ann", "Bo", "Cy")]
    office = Office(people, [*visits, Visit("Phone", "7", earliest_date=day(0), status=Status.CANCELLED)], crews=True)
    office.plan(publishes=True)
    stays, leaves = office.where("A")[0]
    (joins,) = {"Ann", "Bo", "Cy"} - {stays, leaves}
    for name, companion in ((joins, stays), (leaves, "")):
        moved = with_person_moved(office.checked.checker, office.project.plan, name, day(0), companion)
        office.do(placing.change_crew, name, day(0), moved)
    return office, sorted([stays, joins])


@pytest.mark.parametrize("at_noon", [time(12), None])
def test_a_move_keeps_a_crew_that_was_changed_by_hand_after_publishing(at_noon):
    office, crew = a_crew_changed_by_hand()
    office.do(placing.release)
    office.do(placing.move, ["B"], crew[0], day(0), at_noon)
    assert [sorted(office.where(name)[0]) for name in "AB"] == [crew, crew]


def test_a_new_time_for_a_crews_only_visit_keeps_the_crew():
    office = Office([person(), person("Bo")], [Visit("A", "5", date=day(0), people=2)], crews=True)
    office.plan()
    office.do(placing.move, ["A"], "Ann", day(0), time(12))
    assert office.where("A") == (["Ann", "Bo"], at(0, 12))


def test_a_slot_with_crews_costs_what_booking_it_does():
    office, _ = a_crew_changed_by_hand()
    office.mark("Phone", Status.OPEN)
    bench = placing.bench_for(office.project, office.now, office.project.plan, "Phone")
    slot = placing.editor_at(office.project, bench).slots(bench.plan, "Phone")[0]
    move = placing.tried_move(office.project, office.now, "Phone", "", placing.Target(slot.employees[0], slot.day))
    assert slot.extra == pytest.approx(move.extra) and move.extra > 20


def test_an_exception_does_not_part_those_who_share_a_visit_on_different_working_days():
    people = [person(), person("Bo", work_from=21 * HOUR, work_to=7 * HOUR)]
    office = Office(people, [Visit("Lift", "5", people=2), Visit("Call", "6", date=day(1))])
    travel, lift = office.checked.travel, office.project.week.visit["Lift"]
    plan = by_hand.with_visit(travel, office.checked.plan, lift, ["Ann", "Bo"], day(1), DAY + 10 * HOUR)
    office.project = office.project.with_plan(plan)
    assert len(office.project.diary.days_of("Lift")) == 2
    with pytest.raises(RefusedError, match="push Lift"):
        office.do(placing.move, ["Call"], "Ann", day(1), time(10), breaks_rules=True)


def test_a_visit_that_is_moved_off_its_day_as_an_exception_keeps_to_its_hours():
    office = Office([person()], [Visit("A", "5", date=day(3), earliest_start=10 * HOUR, latest_start=11 * HOUR)])
    office.plan()
    office.do(placing.move, ["A"], "Ann", day(1), breaks_rules=True)
    assert office.where("A") == (["Ann"], at(1, 10))


def test_a_customer_is_told_a_window_within_their_opening_hours():
    office = Office([person()], [Visit("A", "5", HOUR // 2, date=day(0))])
    office.type(SITES, "5", openings="Mon 10:00-11:15")
    office.plan(publishes=True)
    (told,) = telling.to_tell(office.project.week, office.project.plan)
    assert (told.told_from, told.told_until) == (at(0, 10), at(0, 10, 45))


def test_the_way_to_a_cancelled_visit_goes_though_the_break_must_then_follow_the_drive():
    later = Visit("B", "40", 4 * HOUR, date=day(0), earliest_start=int(12.5 * HOUR), latest_start=int(12.5 * HOUR))
    worker = person(break_length=HOUR // 2, break_from=12 * HOUR, break_until=14 * HOUR, work_to=18 * HOUR)
    office = Office([worker], [Visit("A", "5", date=day(0), latest_start=9 * HOUR), later])
    office.plan(publishes=True)
    office.mark("A", Status.CANCELLED)
    steps = office.project.plan.itinerary["Ann"].steps
    assert [step.destination for step in steps if step.origin] == ["40", "0"]
    assert office.where("B")[1] == at(0, 12, 30) and not office.checked.violations


def test_a_way_that_has_to_stay_after_a_cancellation_is_pointed_out():
    minutes = {"0": {"0": 0, "A": 10, "B": 200}, "A": {"0": 10, "A": 0, "B": 10}, "B": {"0": 20, "A": 10, "B": 0}}
    visits = [Visit("A", "A", date=day(0)), Visit("B", "B", date=day(0), latest_start=10 * HOUR)]
    office = Office([person()], [])
    office.project = Project(with_minutes(minutes, [person(travel_from=8 * HOUR)], visits, days=7))
    office.plan(publishes=True)
    office.mark("A", Status.CANCELLED)
    assert "The travel of Ann is still as before" in office.notes


@pytest.mark.parametrize("earliest", [None, 14 * HOUR])
def test_a_booking_for_someone_who_is_back_home_keeps_their_drive_there_and_costs_what_was_offered(earliest):
    office = Office([person()], [Visit("A", "30", date=day(0)), Visit("Other", "40", date=day(20))])
    office.plan(publishes=True)
    before, office.now = office.checked.plan, at(0, 11)
    call = Visit("Call", "40", date=day(0), earliest_start=earliest)
    office.change(replace(office.project, problem=office.project.problem.with_records([call])))
    bench = placing.bench_for(office.project, office.now, office.project.plan, "Call")
    (slot,) = placing.editor_at(office.project, bench).slots(bench.plan, "Call")
    cost = office.checked.plan.cost.total
    office.do(placing.move, ["Call"], "Ann", day(0))
    steps = office.project.plan.itinerary["Ann"].steps
    assert steps[:3] == before.itinerary["Ann"].steps and (steps[3].origin, steps[3].end) == ("0", slot.start)
    assert slot.extra == pytest.approx(office.checked.plan.cost.total - cost) and not office.checked.violations


@pytest.mark.parametrize("is_told", [False, True])
@pytest.mark.parametrize("now", [at(-1, 9), at(0, 8, 10)])
@pytest.mark.parametrize("others", [[], [Visit("B", "12", date=day(0), earliest_start=14 * HOUR)]])
def test_every_slot_of_a_visit_with_new_times_is_booked_as_it_was_offered(is_told, now, others):
    visit = Visit("A", "10", date=day(0), earliest_start=9 * HOUR)
    office = Office([person(), person("Bo", "40")], [visit, *others])
    office.plan(publishes=True)
    if is_told:
        office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    office.now = now
    office.type(VISITS, "A", earliest_start="14:00")
    project, cost = office.project, office.checked.plan.cost.total
    bench = placing.bench_for(project, now, project.plan, "A")
    slots = placing.editor_at(project, bench).slots(bench.plan, "A", "Ann")
    assert len(slots) == 2
    for slot in slots:
        move = placing.tried_move(project, now, "A", "Ann", placing.Target(slot.employees[0], slot.day))
        office.project = move.result.project
        assert office.where("A") == (list(slot.employees), slot.start) and slot.start >= at(0, 14)
        assert slot.extra == pytest.approx(office.checked.plan.cost.total - cost)


def test_the_ways_to_a_site_that_is_placed_nearer_become_shorter_and_its_held_visit_stays():
    sites = Site("Depot", latitude=52.7, longitude=-2.4), Site("Client", latitude=51.6, longitude=-3.0)
    problem = Problem((Employee("Ann", "Depot"),), sites[::-1], (Visit("Job", "Client", date=day(0)),))
    office = Office([person()], [])
    office.project = Project(problem)
    office.plan(publishes=True)
    office.do(placing.hold, office.keys("Job"))
    was, nearer = office.where("Job"), replace(sites[1], latitude=52.8, longitude=-2.4)
    office.change(replace(office.project, problem=office.project.problem.with_records([nearer])))
    there, visit, back = office.project.plan.itinerary["Ann"].steps
    assert (office.where("Job"), there.end, back.start) == (was, visit.start, visit.end)
    assert (there.seconds + back.seconds, office.checked.violations) == (office.checked.figures.travel_seconds, ())
