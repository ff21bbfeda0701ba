"""The engine and the checker are two descriptions of the rules. These hold them together."""

from dataclasses import replace

import pytest

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readout import read_plan
from core.engine.running.budget import SearchLimit
from core.engine.search import Search
from core.model.planning.eligibility import qualified
from core.model.wanted.settings import Goal
from core.planners.edits import by_hand
from core.planners.week.planner import plan_week
from core.rules.check import Checker, measure
from core.rules.unplanned_reasons import explained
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


@pytest.mark.parametrize("seed", range(60))
def test_no_visit_is_left_out_that_could_be_inserted_as_the_plan_stands(seed):
    problem = random_problem(seed)
    plan, checker = planned(problem, 100, seed).plan, Checker(Travel(problem))
    for visit in (problem.visit[left.visit] for left in plan.unplanned):
        for employee in qualified(problem, visit) if visit.team_size == 1 else ():
            for day in filter(visit.allows, problem.days):
                tried = by_hand.with_visit(checker.travel, plan, visit, [employee.name], day, None)
                tried = replace(tried, unplanned=tuple(left for left in plan.unplanned if left.visit != visit.id))
                assert checker.check(tried).violations, f"{visit.id} fits with {employee.name} on {day}"


@pytest.mark.parametrize("seed", range(40))
def test_a_visit_said_to_have_no_chance_is_not_planned_even_alone(seed):
    problem = random_problem(seed)
    nothing = replace(planned(problem, 0).plan, itineraries=())
    for left in explained(Travel(problem), nothing).unplanned:
        if left.visit not in problem.links_of and not any(
            word in left.reason for word in ("full", "room", "fit", "free")
        ):
            assert planned(problem.without(problem.visit.keys() - {left.visit}), 20).figures.planned == 0, left.reason


def test_a_seed_and_a_count_of_iterations_repeat_exactly():
    problem, search_limit = sample("technicians"), SearchLimit(iterations=600, seed=3, threads=2)
    first = plan_week(problem, search_limit).plan
    assert plan_week(problem, search_limit).plan == first
    assert plan_week(problem, replace(search_limit, seed=4)).plan != first
