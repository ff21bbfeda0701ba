from dataclasses import replace
from datetime import timedelta

import pytest

from core.engine.arrays.problem_arrays import ProblemArrays
from core.model.clock import HOUR, MINUTE
from core.model.planning.crew import effective_size, extra_time
from core.model.wanted.settings import Goal, Settings, SkillUse
from core.model.wanted.visit import Visit
from core.planners.edits.crew_moves import with_person_moved
from core.rules.check import Checker
from core.rules.workday import workdays
from core.travel.legs import Travel
from tests.core.exact import crews_optimum
from tests.problems import MONDAY, on_a_road, person, planned, skills, with_minutes
from tests.recipes import crew_instance


def figures(result):
    """The thesis's three, in minutes: the sum of finish times, the longest day, and all people's days."""
    finishes = sum(result.problem.moment(own[0][1].end) for own in result.plan.attendance.values())
    days = [
        d.length for each in result.plan.itineraries for d in workdays(result.problem.employee[each.employee], each)
    ]
    return tuple(seconds // MINUTE for seconds in (finishes, max(days), sum(days)))


def square(**ways):
    """AB=40 is 40 minutes between A and B, and O is the depot."""
    places = {place for way in ways for place in way}
    return {a: {b: ways.get(a + b, ways.get(b + a, 0)) for b in places} for a in places}


# The text of the thesis gives the objectives of its figure 2.2, and these times are worked back from them.
@pytest.mark.parametrize(
    ("goal", "expected"),
    [
        (Goal.EARLIEST_FINISH, (400, 300, 1200)),
        (Goal.SHORTEST_LONGEST_DAY, (400, 300, 1200)),
        (Goal.LEAST_WORKING_TIME, (540, 440, 880)),
    ],
)
def test_figure_2_2a_of_the_thesis(goal, expected):
    people = [person(f"E{n}", "O", skills=skills(own), work_from=0) for n, own in enumerate(("A1", "A1", "B1", "B1"))]
    jobs = [Visit(name, name, 100 * MINUTE, skills("A1 B1")) for name in "AB"]
    assert (
        figures(planned(with_minutes(square(OA=100, OB=100, AB=40), people, jobs, crews=True, goal=goal))) == expected
    )


@pytest.mark.parametrize(
    ("goal", "expected"), [(Goal.SHORTEST_LONGEST_DAY, (800, 460)), (Goal.EARLIEST_FINISH, (740, 480))]
)
def test_figure_2_2b_of_the_thesis(goal, expected):
    minutes = square(OA=100, OB=100, OC=100, AB=20, BC=20, AC=40)
    jobs = [Visit(name, name, length * MINUTE) for name, length in zip("ABC", (100, 20, 100), strict=True)]
    assert (
        figures(planned(with_minutes(minutes, [person(start="O", work_from=0)], jobs, crews=True, goal=goal)))[:2]
        == expected
    )


def test_the_effective_size_of_the_crew_in_figure_5_2_of_the_thesis():
    needs = skills("A3 A3 A2 B2 B2 C3")
    crew = [person(skills=skills(own)) for own in ("A3 B2 C3", "A3 C2", "A2 B2 C1", "C3", "C1 D2", "D3")]
    assert effective_size(crew, needs) == pytest.approx(4)  # 4 1/3 contribute, and a third is redundant
    sequential = Settings(crews=True, skill_use=SkillUse.SEQUENTIAL)
    assert extra_time(sequential, crew, Visit("V", "", needs=needs)) == 2 * 30 * MINUTE


@pytest.mark.parametrize("use", list(SkillUse))
@pytest.mark.parametrize("seed", range(10))
def test_a_tiny_instance_equals_enumeration(seed, use):
    problem = crew_instance(seed, 4, 5, skill_use=use)
    result = planned(problem, 4000)
    finishes = sum(problem.moment(own[0][1].end) for own in result.plan.attendance.values())
    expected = crews_optimum(problem, lambda crew, job: extra_time(problem.settings, crew, job))
    assert (result.violations, (result.figures.planned, result.figures.people, finishes)) == ((), expected)


def test_a_larger_crew_is_taken_where_a_job_would_otherwise_last_too_long():
    people = [person(name, skills=skills("A1 B1"), work_to=10 * HOUR) for name in ("Ann", "Bo")]

    def crew_for(minutes):
        job = Visit("V", "10", minutes * MINUTE, skills("A1 B1"))
        return planned(
            on_a_road(people, [job], crews=True, goal=Goal.FEWEST_PEOPLE, skill_use=SkillUse.SEQUENTIAL)
        ).plan.team("V")

    assert (len(crew_for(60)), len(crew_for(90))) == (1, 2)


def test_the_time_of_those_with_scarce_skills_counts_for_more_while_crews_are_packed():
    people = [person(f"E{n}", skills=skills(own)) for n, own in enumerate(("A1", "A1 B1", "A1 B1", "A1 C1"))]
    jobs = [Visit(name, "10", needs=skills(f"A1 {name}1")) for name in "BC"]
    shifts = ProblemArrays(Travel(on_a_road(people, jobs, crews=True))).empty.shifts
    worth = dict(zip(shifts["employee"].tolist(), shifts["own_worth"].tolist(), strict=True))
    assert 1 == worth[0] < worth[1] == worth[2] < worth[3]
    assert sum(worth.values()) == pytest.approx(2 * len(people))


def test_raising_the_rate_lowers_the_changes_down_to_none():
    problem = crew_instance(1, 40, 24, windows=False, days=5, goal=Goal.COST, cost_per_travel_hour=60.0)
    problem = problem.with_records(replace(v, date=MONDAY + timedelta(n % 5)) for n, v in enumerate(problem.visits))
    results = [
        planned(replace(problem, settings=replace(problem.settings, cost_per_crew_change=rate)), 8000)
        for rate in (0, 3, 1000)
    ]
    changes = [result.figures.crew_changes for result in results]
    assert changes[0] > changes[1] >= changes[2] == 0
    assert results[2].plan.planned_by_steady_crews == results[2].figures.planned


TRIO = [person(skills=skills("A1")), person("Bo", skills=skills("B1")), person("Cy", skills=skills("B1"))]
JOB = Visit("V", "10", needs=skills("A1 B1"))


@pytest.mark.parametrize(
    ("ann", "bo", "cy", "settings", "team"),
    [
        ({"apart_from": ("Bo",)}, {}, {}, {}, ["Ann", "Cy"]),
        ({}, {"crew": "Red"}, {"crew": "Red"}, {}, ["Ann", "Bo", "Cy"]),
        ({}, {"crew": "Red"}, {"crew": "Red"}, {"max_crew_size": 2}, []),
        ({}, {}, {"start": "20"}, {}, ["Ann", "Bo"]),
    ],
)
def test_people_are_kept_together_or_apart_and_a_crew_is_capped(ann, bo, cy, settings, team):
    people = [replace(own, **changes) for own, changes in zip(TRIO, (ann, bo, cy), strict=True)]
    assert planned(on_a_road(people, [JOB], crews=True, **settings)).plan.team("V") == team


def test_a_crew_pays_its_travel_once_and_keeps_last_weeks_company():
    problem = replace(
        on_a_road(TRIO, [JOB], crews=True, cost_per_crew_change=50.0), last_crews=(("Ann", "Cy"), ("Bo",))
    )
    result = planned(problem)
    assert (result.plan.team("V"), result.plan.cost.total) == (["Ann", "Cy"], pytest.approx(20))


def test_moving_a_person_out_of_a_crew_names_the_job_that_breaks():
    result = planned(on_a_road(TRIO, [JOB], crews=True))
    moved = with_person_moved(Checker(Travel(result.problem)), result.plan, "Ann", MONDAY, "")
    assert [(violation.rule, violation.visit) for violation in moved.violations] == [("skills", "V")]
