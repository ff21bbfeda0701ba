import random
from dataclasses import replace
from datetime import timedelta
from functools import cache

import pytest

from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.planning.plan import Pin
from core.model.wanted.employee import TimeOff
from core.model.wanted.visit import Visit
from core.planners.checked_plan import checked
from core.planners.edits.differences import changed_people, differences, place_in
from core.planners.edits.editor import PlanEditor
from core.planners.edits.replanning import replan
from core.planners.week import StartingPoint
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem, replanned, sample, skills
from tests.recipes import crew_instance

TUESDAY, SEARCH_LIMIT = MONDAY + timedelta(1), SearchLimit(iterations=2000, threads=1)
PAIR = on_a_road(
    [person(skills=skills("A1")), person("Bo", "100")], [Visit("V", "10"), Visit("W", "20", needs=skills("A1"))], days=2
)


@cache
def technicians():
    return planned(sample("technicians"), 8000)


def before(plan, problem, now):
    return {
        each.employee: [s for s in each.steps if not s.is_rest and problem.moment(s.start) < problem.moment(now)]
        for each in plan.itineraries
    }


def test_each_slot_says_what_it_adds():
    plan = planned(PAIR).plan
    extras = sorted((slot.employees[0], round(slot.extra)) for slot in PlanEditor(PAIR, plan).slots(plan, "V", "Ann"))
    assert extras == [("Ann", 0), ("Ann", 20), ("Bo", 180), ("Bo", 180)]


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_a_move_to_a_slot_breaks_no_rule_and_adds_no_more_than_was_said(seed, crews):
    result, rng = planned(random_problem(seed, crews=crews), 50), random.Random(seed)
    plan_editor = PlanEditor(result.problem, result.plan)
    for visit in rng.sample(list(result.problem.visit), 3):
        holder = next(iter(result.plan.team(visit)), "")
        if slots := plan_editor.slots(result.plan, visit, holder):
            slot = rng.choice(slots)
            moved = plan_editor.moved(result.plan, visit, holder, slot.employees[0], slot.day)
            assert (moved.violations, slot.employees[0] in moved.plan.team(visit)) == ((), True)
            assert crews or moved.plan.cost.total - result.plan.cost.total < slot.extra + 0.1


def test_an_exception_is_named_and_survives_planning_once_pinned():
    plan = planned(PAIR).plan
    forced = PlanEditor(PAIR, plan).moved(plan, "W", "Ann", "Bo", TUESDAY)
    assert [(violation.rule, violation.visit) for violation in forced.violations] == [("skills", "W")]
    again = planned(PAIR, starting_point=StartingPoint(forced.plan.toggled(Pin("W"))))
    assert (place_in(again.plan, "W"), again.violations) == (place_in(forced.plan, "W"), forced.violations)


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_planning_works_around_pins(seed, crews):
    problem, rng = random_problem(seed, crews=crews), random.Random(seed)
    plan = planned(problem, 0).plan
    pins = *(Pin(visit) for visit in plan.attendance if rng.random() < 0.3), Pin("", "E0"), Pin("", "E1", MONDAY)
    result = planned(problem, 200, starting_point=StartingPoint(plan := replace(plan, pins=pins)))
    assert result.violations == ()
    for change in differences(plan, result.plan):
        if plan.is_pinned(change.visit) or result.plan.is_pinned(change.visit):  # a crew may still grow
            assert (
                crews and change.before.start == change.after.start and set(change.before.team) < set(change.after.team)
            )


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(40))
def test_replanning_changes_nothing_that_has_started(seed, crews):
    first, rng = planned(random_problem(seed, crews=crews), 100), random.Random(seed)
    now = at(rng.randrange(min(3, len(first.problem.days))), rng.randrange(7, 18), 17)
    problem = first.problem.with_records([Visit("Urgent", first.problem.sites[0].name, priority=1)])
    result = planned(problem, 100, starting_point=StartingPoint(first.plan, first.plan, now))
    assert result.violations == ()
    assert before(result.plan, problem, now) == before(first.plan, problem, now)


def test_when_a_technician_falls_sick_nine_in_ten_of_the_others_visits_stay():
    first, now = technicians(), at(1, 10)
    sick = next(name for own in first.plan.attendance.values() for name, step in own if step.start < now < step.end)
    project, result = replanned(
        Project(first.problem).with_plan(first.plan), now, TimeOff(now, at(5, 0), sick), SEARCH_LIMIT
    )
    others = [visit for visit in first.plan.attendance if first.plan.team(visit) != [sick]]
    moved = [d for d in differences(first.plan, result.plan) if d.visit in others and d.kind != "Other time"]
    assert (result.violations, before(result.plan, first.problem, now)) == ((), before(first.plan, first.problem, now))
    assert len(moved) <= 0.1 * len(others)
    *_, in_hand, home = (step for step in result.plan.itinerary[sick].steps if not step.is_rest)
    assert in_hand.start < now < in_hand.end == home.start and home.destination == first.problem.employee[sick].finish
    assert TimeOff(now, at(5, 0), sick, is_sudden=True) in project.problem.time_off


def test_an_overrun_pushes_the_next_visit_and_no_more():
    problem = on_a_road(
        [person()], [Visit("A", "10", latest_start=9 * HOUR), Visit("B", "10", earliest_start=9 * HOUR + 600)]
    )
    plan = planned(problem).plan
    result = planned(
        problem.with_records([replace(problem.visit["A"], duration=1.5 * HOUR)]),
        starting_point=StartingPoint(plan, plan, at(0, 9)),
    )
    assert (result.violations, place_in(result.plan, "B").start) == ((), at(0, 9, 40))


def test_urgent_jobs_leave_the_crews_together():
    problem = crew_instance(2, 45, 20)
    plan = planned(problem.without({"V1", "V2", "V3"}), 1500).plan
    problem = problem.with_records(
        replace(problem.visit[v], priority=1, earliest_start=None, latest_start=None) for v in ("V1", "V2")
    )
    result = planned(problem, 500, starting_point=StartingPoint(plan, plan, at(0, 9)))
    crews = {frozenset(plan.team(visit)) for visit in plan.attendance}
    assert result.violations == ()
    assert all(
        crew <= set(team) or not crew & set(team)
        for crew in crews
        for team in map(result.plan.team, result.plan.attendance)
    )


def test_an_urgent_job_that_no_crew_covers_is_met_by_two_and_stays_so():
    people = [person(skills=skills("A1")), person("Bo", skills=skills("B1"))]
    visits = [
        Visit(own, site, 2 * HOUR, skills(own), latest_start=9 * HOUR) for own, site in (("A1", "10"), ("B1", "-20"))
    ]
    problem = on_a_road(people, [*visits, Visit("Urgent", "5", HOUR, skills("A1 B1"), priority=1)], crews=True)
    plan = planned(problem.without({"Urgent"})).plan
    result = replan(problem, plan, at(0, 9), SEARCH_LIMIT)
    assert (result.violations, [step.start for _, step in result.plan.attendance["Urgent"]]) == (
        (),
        [at(0, 10, 15), at(0, 10, 45)],
    )
    assert planned(problem, starting_point=StartingPoint(result.plan)).plan.attendance == result.plan.attendance


def test_a_published_plan_takes_a_new_visit_and_changes_for_one_person():
    first = technicians()
    problem = first.problem.with_records([Visit("New", first.problem.visits[0].site, 600)])
    result = planned(problem, 2000, starting_point=StartingPoint(first.plan, first.plan))
    assert {d.kind for d in differences(first.plan, result.plan)} <= {"Added", "Other time"}
    assert changed_people(first.plan, result.plan) == result.plan.team("New")


def test_a_crew_that_works_at_a_slower_members_pace_keeps_its_break_when_replanned():
    crew = [person(name, crew="One", pace=pace, break_length=1800) for name, pace in (("Al", 1.0), ("Bo", 1.2))]
    hours = {"break_from": 12 * HOUR, "break_until": 13 * HOUR}
    visits = [Visit(f"V{n}", "10", 2 * HOUR) for n in range(3)]
    problem = on_a_road([replace(e, **hours) for e in crew], visits, crews=True)
    first = planned(problem)
    result = planned(problem, starting_point=StartingPoint(first.plan, first.plan, at(0, 9)))
    assert (result.violations, result.figures.planned) == ((), first.figures.planned)
    assert all(any(step.kind == "break" for step in each.steps) for each in result.plan.itineraries)


def test_replanning_during_time_off_at_a_hotel_leaves_the_round_as_it_was():
    visits = [Visit(f"V{n}", "150", 3 * HOUR) for n in range(2)]
    problem = on_a_road([person(max_nights=1)], visits, days=2, time_off=[TimeOff(at(0, 14), at(1, 0))])
    first = planned(problem)
    result = planned(problem, starting_point=StartingPoint(first.plan, first.plan, at(0, 15)))
    assert (first.figures.nights, result.violations) == (1, ())
    assert result.plan.itineraries == first.plan.itineraries


def test_sending_one_person_home_leaves_another_who_is_back_from_a_round_at_home():
    people = [person(max_nights=1, skills=skills("A1")), person("Bo", skills=skills("B1"))]
    far = [Visit("Far", "240", 3 * HOUR, skills("A1"))]
    near = [Visit(f"V{n}", "10", 8 * HOUR, skills("B1")) for n in range(2)]
    problem = on_a_road(people, far + near, days=2)
    plan, now = planned(problem).plan, at(1, 15)
    overrun = problem.with_records(
        [replace(v, duration=9 * HOUR) for v in near if place_in(plan, v.id).start > at(1, 0)]
    )
    result = planned(overrun, starting_point=StartingPoint(plan, plan, now))
    assert result.plan.itinerary["Ann"] == plan.itinerary["Ann"]
    assert {violation.employee for violation in result.violations} == {"Bo"}


def test_a_crew_goes_on_without_a_member_who_goes_home_sick_over_lunch():
    lunch = {"break_length": 1800, "break_from": 12 * HOUR, "break_until": 13 * HOUR}
    visits = [Visit("A", "50", 3 * HOUR, latest_start=9 * HOUR), Visit("B", "50", earliest_start=13 * HOUR)]
    problem = on_a_road([person(name, crew="One", **lunch) for name in ("Al", "Bo")], visits, crews=True)
    project, now = Project(problem).with_plan(planned(problem).plan), at(0, 10)
    plan = (result := replanned(project, now, TimeOff(now, at(1, 0), "Al"), SEARCH_LIMIT)[1]).plan
    assert (result.violations, plan.team("A"), plan.team("B")) == ((), ["Al", "Bo"], ["Bo"])
    assert plan.itinerary["Al"].steps[-1].end == at(0, 12, 40)
    assert {violation.rule for violation in checked(problem, plan).violations} == {
        "break",
        "crew",
        "together",
    }  # without time off


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_a_sick_day_breaks_no_rule_but_on_the_sick_ones_way_home(seed, crews):
    first, rng = planned(random_problem(seed, crews=crews), 30), random.Random(seed)
    now, sick = at(rng.randrange(min(3, len(first.problem.days))), rng.randrange(7, 18)), first.problem.employees[0]
    project, off = Project(first.problem).with_plan(first.plan), TimeOff(now, at(rng.choice((3, 4, 7)), 0), sick.name)
    result = replanned(project, now, off, SearchLimit(iterations=10, threads=1))[1]
    allowed = {(sick.name, rule) for rule in ("hours", "longest day", "time off", "max drive")}
    assert {(violation.employee, violation.rule) for violation in result.violations} <= allowed
