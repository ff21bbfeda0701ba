"""The engine and the checker are two descriptions of the rules. These hold them together."""

from dataclasses import replace

import pytest

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readout import read_plan
from core.engine.running.budget import SearchLimit
from core.engine.search import Search
from core.model.wanted.settings import Goal
from core.planners.week.planner import plan_week
from core.rules.check import measure
from core.travel.legs import Travel
from tests.problems import planned, random_problem, sample


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(150))
def test_the_checker_accepts_every_plan(seed, crews):
    result = planned(random_problem(seed, crews=crews), 150, seed)
    assert result.violations == ()
    assert all(left.reason for left in result.plan.unplanned)


def plan_that_costs_the_same_to_both(problem, seed):
    """Asserts that the engine and the checker agree. Gives the problem as it was planned, and the plan."""
    days = min(problem.settings.days, 7 if problem.settings.crews else 9)  # the engine counts changes week by week
    problem = replace(problem, settings=replace(problem.settings, goal=Goal.COST, days=days))
    search = Search(ProblemArrays(Travel(problem)), seed)
    search.insert(search.unplanned_in_order())
    search.anneal(200, 5.0)
    best = search.best()
    plan = read_plan(search.arrays, best.routes)
    assert best.score.objective == pytest.approx(measure(Travel(problem), plan)[0].total, rel=1e-4, abs=0.05)
    return problem, plan


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(80))
def test_the_engine_and_the_checker_agree_on_the_cost(seed, crews):
    plan_that_costs_the_same_to_both(random_problem(seed, crews=crews), seed)


def test_a_seed_and_a_count_of_iterations_repeat_exactly():
    problem, search_limit = sample("technicians"), SearchLimit(iterations=600, seed=3, threads=2)
    first = plan_week(problem, search_limit).plan
    assert plan_week(problem, search_limit).plan == first
    assert plan_week(problem, replace(search_limit, seed=4)).plan != first
