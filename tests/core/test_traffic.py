import random
from dataclasses import replace

import pytest

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readout import read_plan
from core.engine.search import Search
from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import StepKind
from core.model.wanted.settings import Goal, RushHour
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.planners.checked_plan import checked
from core.planners.edits import PlanEditor
from core.rules.check import measure
from core.travel.legs import Travel
from core.travel.traffic import Traffic
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.traffic import TRAFFIC
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem

RUSH = (RushHour(0, 8 * HOUR, 9 * HOUR, 100),)


def legs(plan):
    return [(step.start, step.end) for step in plan.itineraries[0].steps if step.kind is StepKind.TRAVEL]


def with_traffic(problem, seed):
    rng = random.Random(seed)
    hours = [(7, 9.5), (9, 10), (12, 13), (16, 18.5), (22, 26)]
    traffic = [RushHour(d, int(a * HOUR), int(b * HOUR), rng.choice((10, 35, 120))) for d in range(6) for a, b in hours]
    sites = tuple(replace(site, parking=rng.choice((None, None, 0, 600))) for site in problem.sites)
    return replace(problem, sites=sites, settings=replace(problem.settings, traffic=tuple(traffic), parking=180))


def test_only_the_part_of_a_drive_in_the_rush_hour_is_slower():
    result = planned(on_a_road([person()], [Visit("V", "45", HOUR)], traffic=RUSH))
    assert legs(result.plan) == [(at(0, 8), at(0, 9, 15)), (at(0, 10, 15), at(0, 11))]
    assert (result.plan.cost.travel, result.violations) == (pytest.approx(120), ())


def test_the_first_leg_leaves_in_time_for_the_traffic_also_when_moved_by_hand():
    problem = on_a_road([person()], [Visit("V", "20", HOUR, earliest_start=9 * HOUR)], traffic=RUSH)
    plan = planned(problem).plan
    assert legs(plan)[0] == (at(0, 8, 20), at(0, 9))
    moved = PlanEditor(problem, plan).moved(plan, "V", "Ann", "Ann", MONDAY, 9 * HOUR + 10 * MINUTE)
    assert (legs(moved.plan)[0], moved.violations) == ((at(0, 8, 40), at(0, 9, 10)), ())


def test_the_checker_refuses_a_plan_that_ignores_the_traffic():
    problem = on_a_road([person()], [Visit("V", "20", HOUR)])
    slow = replace(problem, settings=replace(problem.settings, traffic=RUSH))
    assert [violation.rule for violation in checked(slow, planned(problem).plan).violations] == ["travel"]


def test_leaving_later_never_arrives_earlier():
    traffic = Traffic(with_traffic(random_problem(0), 0))
    for driving in (1, 700, 3 * HOUR):
        arrivals = [leaves + traffic.delay(leaves, driving) for leaves in range(0, 30 * HOUR, 7)]
        assert arrivals == sorted(arrivals)


def test_parking_is_paid_once_on_arriving_and_a_sites_own_value_wins():
    visits = [Visit("A", "10", HOUR), Visit("B", "10", HOUR)]
    plan = planned(on_a_road([person()], visits, sites=[Site("0", parking=0)], parking=5 * MINUTE)).plan
    assert legs(plan) == [(at(0, 8), at(0, 8, 15)), (at(0, 10, 15), at(0, 10, 25))]


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_the_checker_accepts_every_plan_with_traffic_and_parking(seed, crews):
    assert planned(with_traffic(random_problem(seed, crews=crews), seed), 150, seed).violations == ()


@pytest.mark.parametrize("seed", range(40))
def test_the_engine_and_the_checker_agree_on_what_traffic_costs(seed):
    problem = with_traffic(random_problem(seed), seed)
    # A first leg that gives way to a break or to time off is priced as if it did not.
    people = tuple(replace(employee, break_length=0) for employee in problem.employees)
    problem = replace(problem, employees=people, time_off=(), settings=replace(problem.settings, goal=Goal.COST))
    search = Search(ProblemArrays(Travel(problem)), seed)
    search.insert(search.unplanned_in_order())
    cost, _ = measure(Travel(problem), read_plan(search.arrays, search.best().routes))
    assert search.best().score.objective == pytest.approx(cost.total, rel=1e-3, abs=0.05)


def test_the_setting_reads_back_as_it_was_written():
    text = "Mon-Fri 07:00-09:30 +30%; Mon-Fri 16:00-18:30 +25%"
    traffic = TRAFFIC.parse(text, Conventions())
    assert (len(traffic), traffic[0], TRAFFIC.text(traffic)) == (10, RushHour(0, 7 * HOUR, 9.5 * HOUR, 30), text)


@pytest.mark.parametrize(
    "text", ["Mon-Fri 07:00-09:30", "Mon 7-9 -30%", "+30%", "Mon 7-9 +9000%", "Mon 7-9 +5%; heavy"]
)
def test_what_is_not_traffic_is_refused(text):
    with pytest.raises(BadValueError):
        TRAFFIC.parse(text, Conventions())
