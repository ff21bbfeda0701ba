import random
from dataclasses import replace
from datetime import timedelta
from itertools import product

import numpy as np
import pytest

from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.planning.surprise import SkillGrid, worst_case
from core.model.wanted.scenario import Change, ChangeKind
from core.model.wanted.settings import Goal, Protection
from core.model.wanted.visit import Visit
from core.planners.week import plan_week
from core.planners.what_if.comparison import merit
from core.planners.what_if.questions import SEVEN, of_one, the_seven
from core.planners.what_if.runs import WhatIf
from core.planners.what_if.scenarios import only_loosens
from core.planners.what_if.stress import Stress, SurpriseKind, stress_test
from tests.problems import MONDAY, on_a_road, person, planned, random_problem, sample, skills
from tests.recipes import crew_instance

SEARCH_LIMIT = SearchLimit(iterations=300, threads=1)
# Only Ann, far from the work at 100, has B. Bo lives there.
VALLEY = on_a_road(
    [
        person(skills=skills("A1 B1 C1")),
        person("Bo", "100", skills=skills("A1")),
        person("Cy", "30", skills=skills("A1")),
    ],
    [
        Visit("V1", "100", needs=skills("B1")),
        Visit("V2", "105", needs=skills("B1")),
        Visit("V3", "5", needs=skills("C1")),
        Visit("V4", "30"),
    ],
)


def test_the_ranking_finds_the_best_training_and_the_best_place_to_hire():
    asking = WhatIf(Project(VALLEY), SEARCH_LIMIT)
    training, hire = asking.best_trainings().outcomes[0], asking.best_hires().outcomes[0]
    assert (training.scenario.name, training.checked.plan.cost.total) == ("Train Bo in B", pytest.approx(20))
    assert hire.scenario.changes[0].what in ("100", "105")


def test_none_of_the_seven_that_only_loosens_is_worse_and_the_data_is_untouched():
    project = Project(sample("consultants"))
    asking = WhatIf(project.with_plan(planned(project.week, 1000).plan), SEARCH_LIMIT)
    found = asking.compare(the_seven(asking.base))
    assert tuple(own.scenario.name for own in found.outcomes) == SEVEN
    assert [own.checked.violations for own in found.outcomes] == [()] * 7
    assert all(
        merit(own.checked) <= merit(found.base) for own in found.outcomes if only_loosens(project.week, own.scenario)
    )
    assert (len(found.fixed_costs), project.problem) == (45, sample("consultants"))


def test_spare_capacity_is_filled_with_later_visits_and_a_tiny_difference_is_not_trusted():
    project = Project(VALLEY.with_records([Visit("Later", "30", earliest_date=MONDAY + timedelta(7))]))
    found = WhatIf(project, SEARCH_LIMIT).compare(
        [of_one(Change(ChangeKind.PULL_FORWARD)), of_one(Change(ChangeKind.TRAIN, "Cy", "C"))]
    )
    assert [(own.checked.figures.planned, found.is_trusted(own)) for own in found.outcomes] == [(5, True), (4, False)]


def test_replays_repeat_with_a_seed_and_without_surprises_nothing_fails():
    result = planned(sample("installers"), 300)
    runs = [stress_test(result, Stress(seed=seed)).successes.tolist() for seed in (1, 1, 2)]
    assert runs[0] == runs[1] != runs[2]
    assert stress_test(result, Stress(overrun=0, slow_travel=0, surprises=0)).successes.min() == result.figures.planned


def test_a_visit_with_no_room_for_a_slow_road_is_fragile():
    result = planned(on_a_road([person()], [Visit("Tight", "60", latest_start=9 * HOUR + 360), Visit("Easy", "60")]))
    # The delay is exponential with a mean of 6 minutes, and 6 are to spare.
    assert stress_test(result, Stress(replays=20_000, surprises=0)).fragile == {
        "Tight": pytest.approx(np.exp(-1), abs=0.01)
    }


@pytest.mark.parametrize("seed", range(15))
def test_time_slack_keeps_the_rules(seed):
    problem = random_problem(seed)
    assert (
        plan_week(replace(problem, settings=replace(problem.settings, time_slack=20.0)), SEARCH_LIMIT).violations == ()
    )


def test_time_slack_lets_more_visits_survive_overruns():
    starts = {f"V{n}": Visit(f"V{n}", "5", latest_start=11 * HOUR + 1200) for n in range(4)}
    problem = on_a_road([person(), person("Bo")], starts.values())
    plain, slack = (
        plan_week(replace(problem, settings=replace(problem.settings, time_slack=s)), SEARCH_LIMIT) for s in (0.0, 30.0)
    )
    assert stress_test(slack).successes.mean() > stress_test(plain).successes.mean() + 0.3


@pytest.mark.parametrize("protection", [Protection.EACH_VISIT, Protection.ALL_VISITS])
@pytest.mark.parametrize("kind", list(SurpriseKind))
def test_protected_crews_have_twice_the_surviving_jobs(protection, kind):
    def survivors(own):
        problems = (
            crew_instance(seed, 20, 20, windows=False, goal=Goal.EARLIEST_FINISH, protection=own) for seed in range(3)
        )
        results = [plan_week(problem, SearchLimit(iterations=1000, threads=1)) for problem in problems]
        assert [result.violations for result in results] == [()] * 3
        return sum(
            stress_test(result, Stress(overrun=0, slow_travel=0, kind=kind)).successes.mean() for result in results
        )

    assert survivors(protection) >= 2 * survivors(Protection.OFF)


@pytest.mark.parametrize("seed", range(8))
def test_the_worst_case_equals_enumeration(seed):
    rng, problem = random.Random(seed), crew_instance(seed, 3, 9)
    grid, budget = SkillGrid(problem), rng.randint(2, 12)
    teams = {visit: rng.sample(problem.employees, 8) for visit in problem.visits}

    def attacks(visit):
        """Each way to raise one element: its price, and whether the visit then fails."""
        held, needed, prices = grid.held(teams[visit]), grid.needed(visit.needs), grid.prices(visit.needs)
        rises = product(range(len(held)), range(10))
        return {
            (int(by * prices[k]), bool((needed + by * (np.arange(len(held)) == k) > held).any())) for k, by in rises
        }

    scenarios = product(*map(attacks, problem.visits))
    expected = max(sum(fails for _, fails in own) for own in scenarios if sum(price for price, _ in own) <= budget)
    assert (
        worst_case([grid.price_of_failure(teams[visit], visit.needs) for visit in problem.visits], budget) == expected
    )
