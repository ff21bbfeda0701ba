import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core.engine.kernels import entry
from core.engine.running.budget import Budget, SearchLimit
from core.model.clock import HOUR, MINUTE
from core.model.diary.project import Project
from core.model.planning.plan import StepKind
from core.model.planning.problem import Problem
from core.model.reasons.no_room import NoRoomFound
from core.model.wanted.employee import Transport
from core.model.wanted.settings import Continuity, Goal
from core.model.wanted.site import Site
from core.model.wanted.visit import Link, LinkKind, Visit
from core.planners.progress import ProgressListener
from core.planners.week.planner import plan_week
from core.programs.recombine import Route, recombine
from core.programs.solver import Limits
from tests.core.exact import survey_optimum
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem, sample, skills, with_minutes
from tests.recipes import as_in_the_survey, on_a_plane


def steps(result, visit):
    return [step for _, step in result.plan.attendance[visit]]


@pytest.mark.parametrize("seed", range(12))
def test_the_engine_finds_the_optimum_of_the_surveys_model(seed):
    rng = random.Random(seed)
    opens = [rng.randint(8, 11) * HOUR for _ in range(6)]
    visits = [
        Visit(f"V{n}", str(n), 40 * MINUTE, earliest_start=t, latest_start=t + 3 * HOUR) for n, t in enumerate(opens, 1)
    ]
    problem = as_in_the_survey(with_minutes(on_a_plane(rng, 6, 40), [person()], visits), seed, 3)
    result = planned(problem, 1500)
    assert (result.violations, result.plan.unplanned) == ((), ())
    assert result.plan.cost.total == pytest.approx(survey_optimum(problem), abs=0.01)


@pytest.mark.parametrize("name", ["technicians", "installers", "consultants", "home-care", "crews"])
def test_each_sample_plans_without_a_fault(name):
    result = planned(problem := sample(name), 3000)
    assert result.violations == ()
    assert result.figures.planned >= 0.93 * len(problem.visits)


def test_one_important_visit_comes_before_two_others():
    visits = [Visit("A", "5", 8 * HOUR, priority=1), Visit("B", "5", 4 * HOUR), Visit("C", "5", 4 * HOUR)]
    assert list(planned(on_a_road([person()], visits)).plan.attendance) == ["A"]


@pytest.mark.parametrize(
    ("visit", "reason"),
    [
        (Visit("V", "10", needs=skills("A3")), "Nobody has A at level 3."),
        (Visit("V", "20", date=MONDAY), "The site is closed on the only day allowed, Monday."),
        (Visit("V", "10", people=3), "It needs 3 people, and only 2 may attend."),
        (
            Visit("V", "400"),
            "It is too far to get there, do it and be back within the day: Ann, the nearest who could do it, is 6 h 40 "
            "min away. Widen Travel from and Travel until, or allow nights away under Plan > Trips and evenings.",
        ),
        (Visit("V", "10", 4 * HOUR, date=MONDAY, priority=3), "Only Ann and Bo could go, and both are full on Monday."),
    ],
)
def test_a_visit_that_cannot_be_planned_has_a_reason_and_the_rest_are_planned(visit, reason):
    others = [Visit(name, "10", 6 * HOUR, date=MONDAY) for name in "XY"]
    problem = on_a_road(
        [person(skills=skills("A2")), person("Bo")], [visit, *others], sites=[Site("20", closed_on=(MONDAY,))], days=2
    )
    assert [(left.visit, str(left.reason)) for left in planned(problem).plan.unplanned] == [("V", reason)]


def test_two_fixed_visits_that_clash_are_both_named():
    fixed = [
        Visit(name, site, 4 * HOUR, date=MONDAY, employees=("Ann",)) for name, site in (("F1", "60"), ("F2", "-60"))
    ]
    result = planned(on_a_road([person(), person("Bo")], [*fixed, Visit("V", "5")]))
    (left,) = result.plan.unplanned
    assert "F1" in str(left.reason) and "F2" in str(left.reason) and "V" in result.plan.attendance


def test_links_that_contradict_each_other_are_named():
    links = [Link("A", "B", LinkKind.AFTER_END), Link("B", "C", LinkKind.AFTER_END), Link("C", "A", LinkKind.TOGETHER)]
    result = planned(on_a_road([person(), person("Bo")], [Visit(name, "5") for name in "ABCD"], links=links))
    assert list(result.plan.attendance) == ["D"]
    assert all(
        "contradict" in str(left.reason) and "C starts after B ends" in str(left.reason)
        for left in result.plan.unplanned
    )


def test_a_long_visit_continues_on_the_next_working_days_with_the_same_people():
    ann, bo = (person(name, works_on=(0, 2, 3)) for name in ("Ann", "Bo"))
    result = planned(on_a_road([ann, bo], [Visit("V", "30", 20 * HOUR, people=2)], days=5))
    parts = steps(result, "V")
    assert result.violations == ()
    assert sorted({step.start.weekday() for step in parts}) == [0, 2, 3]
    assert sum(step.seconds for step in parts) == 2 * 20 * HOUR


def test_a_visit_that_spans_the_break_holds_it():
    ann = person(break_length=1800, break_from=12 * HOUR, break_until=13 * HOUR)
    assert steps(planned(on_a_road([ann], [Visit("V", "10", 6 * HOUR)])), "V")[0].seconds == 6.5 * HOUR


def test_a_shift_runs_past_midnight():
    night = person(work_from=22 * HOUR, work_to=6 * HOUR)
    result = planned(on_a_road([night], [Visit("A", "10", 3 * HOUR), Visit("B", "10", 3 * HOUR)]))
    assert (result.violations, result.plan.itinerary["Ann"].steps[-1].end) == ((), at(1, 4, 20))


def test_a_rural_round_has_a_night_away_and_no_flight():
    visits = [Visit(name, "180", 5 * HOUR) for name in "AB"]
    result = planned(on_a_road([person(max_nights=2)], visits, days=5))
    assert (result.figures.planned, result.figures.nights, result.plan.cost.total) == (2, 1, pytest.approx(460))
    assert [s.destination for s in result.plan.itinerary["Ann"].steps if s.kind is StepKind.NIGHT] == ["180"]


@pytest.mark.parametrize(
    ("goal", "loads"),
    [
        (Goal.COST, [0, 4]),
        (Goal.EVEN_WORKLOAD, [2, 2]),
        (Goal.EARLIEST_FINISH, [2, 2]),
        (Goal.SHORTEST_LONGEST_DAY, [2, 2]),
        (Goal.LEAST_WORKING_TIME, [0, 4]),
    ],
)
def test_the_goal_decides_how_the_work_is_shared(goal, loads):
    result = planned(on_a_road([person(), person("Bo")], [Visit(name, "20") for name in "ABCD"], goal=goal))
    assert sorted(sum(bool(step.visit) for step in each.steps) for each in result.plan.itineraries) == loads


def test_fewest_people_travels_further_to_spare_one():
    problem = on_a_road([person(), person("Bo", "100")], [Visit("A", "5"), Visit("B", "95")])
    assert planned(problem).figures.people == 2
    assert planned(replace(problem, settings=replace(problem.settings, goal=Goal.FEWEST_PEOPLE))).figures.people == 1


def test_a_bike_has_its_own_speed_and_cost():
    sites = Site("Home", latitude=0, longitude=0), Site("Far", latitude=0, longitude=0.1)  # 11.12 km, or 14.46 by road
    problem = replace(on_a_road([], []), sites=sites, travel_tables=()).with_records(
        [person(start="Home", transport=Transport.BIKE), Visit("V", "Far")]
    )
    result = planned(problem)
    assert result.plan.itinerary["Ann"].steps[0].seconds == pytest.approx(14.455 / 15 * HOUR, abs=2)
    assert result.plan.cost.total == pytest.approx(2 * 14.455 * (4 + 0.05), abs=0.05)


def test_with_continuity_a_site_prefers_whoever_came_last_week():
    next_week = MONDAY + timedelta(7)
    visits = [Visit("A", "10", date=MONDAY, employees=("Bo",)), Visit("B", "10", date=next_week)]
    problem = on_a_road([person(), person("Bo", "25")], visits, continuity=Continuity.LAST_VISITOR)
    project = Project(problem).with_plan(planned(Project(problem).week).plan).at(next_week)
    assert list(project.week.visit) == ["B"]
    assert planned(project.week).plan.team("B") == ["Bo"]


def test_a_visit_without_a_date_is_planned_in_one_week_only():
    project = Project(on_a_road([person()], [Visit("V", "10")]))
    assert project.with_plan(planned(project.week).plan).at(MONDAY + timedelta(7)).week.visits == ()


def test_importing_next_weeks_demand_brings_that_week_into_view():
    project = Project(on_a_road([person()], [Visit("V", "10")], days=7))
    later = project.problem.with_records([Visit("W", "10", date=MONDAY + timedelta(9))])
    assert project.with_import(later).problem.first_day == MONDAY + timedelta(7)


def test_stop_keeps_a_whole_plan():
    result = plan_week(sample("technicians"), SearchLimit(seconds=3000), ProgressListener(should_stop=lambda: True))
    assert (result.violations, result.figures.planned > 950) == ((), True)


def test_nothing_to_plan_is_an_empty_plan():
    assert plan_week(Problem()).plan.itineraries == ()


def test_recombination_takes_the_best_routes_of_two_plans():
    routes = [
        Route(0, 10, [1, 2]),
        Route(0, 10, [3, 4]),
        Route(0, 6, [1, 3]),
        Route(0, 7, [2, 4]),
        Route(0, 1, [1, 2, 3]),
    ]
    assert recombine(routes, 2, {0: 2}, 10, Limits()) == [2, 3]


def test_every_kind_of_problem_runs_on_the_same_compiled_code():
    for seed in range(20):
        planned(random_problem(seed, crews=seed % 2), 1)
    assert len(entry.run.signatures) == 1


def test_without_a_time_the_planner_gives_up_what_gains_nothing_and_keeps_to_a_given_one():
    own, given = (Budget(SearchLimit(seconds), ProgressListener(), 1e6) for seconds in (None, 1e6))
    assert (own.skip_to(0.9), given.skip_to(0.9)) == (True, False)
    assert given.fraction < 0.9 <= own.fraction


def test_a_core_whose_region_has_no_visits_leaves_the_search_to_the_others():
    people = [person(f"P{n}") for n in range(12)]
    problem = on_a_road(people, [Visit(f"V{n}", "10", 10 * MINUTE) for n in range(300)])
    result = plan_week(problem, SearchLimit(seconds=2, threads=2))
    assert len(result.plan.attendance) == 300 and not result.violations


def test_of_very_many_visits_left_out_each_has_a_reason_and_a_lack_of_skill_is_still_named():
    visits = [Visit(f"V{n:04}", "5", 4 * HOUR) for n in range(900)] + [Visit("Z", "5", needs=skills("A1"), priority=9)]
    left = planned(on_a_road([person(f"E{n}") for n in range(20)], visits, days=7), 0).plan.unplanned
    assert (left[-2].reason, str(left[-1].reason)) == (NoRoomFound(), "Nobody has A.")
    assert "full" in str(left[0].reason)
