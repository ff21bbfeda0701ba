"""The annealing may exceed weekly caps for a while. No plan that it shows or returns may."""

import random
from dataclasses import replace

import pytest

from core.engine.running import cooling, over_caps
from core.engine.running.budget import SearchLimit
from core.model.clock import MINUTE
from core.model.wanted.visit import Visit
from core.planners.progress import ProgressListener
from core.planners.week import plan_week
from tests.problems import person, planned, random_problem, with_minutes
from tests.recipes import on_a_plane


def full_week(cap=6, people=6, visits=36):
    employees = [person(f"E{n}", str(n), max_visits_per_week=cap) for n in range(people)]
    jobs = [Visit(f"V{n}", str(n + 1), 90 * MINUTE) for n in range(visits)]
    return with_minutes(on_a_plane(random.Random(0), visits, 60), employees, jobs, days=3)


@pytest.fixture
def overs(monkeypatch):
    """How many visits were over a cap at each change of the prices. The books must balance every time."""
    seen, move = [], over_caps.OverCaps._move_prices

    def watched(self, search, step, cooled):
        move(self, search, step, cooled)
        shifts, _, tours = search.routes
        assert search.counters["cost"] == pytest.approx(shifts["cost"].sum() + tours["cost"].sum())
        seen.append(int((tours["size"] - tours["max_visits"]).clip(0).sum()))

    monkeypatch.setattr(over_caps.OverCaps, "_move_prices", watched)
    return seen


@pytest.mark.parametrize("tasks_per_region", [1000, 10])
def test_a_full_week_goes_over_its_caps_and_ends_within_them(overs, monkeypatch, tasks_per_region):
    monkeypatch.setattr(cooling, "_TASKS_PER_REGION", tasks_per_region)
    result = plan_week(full_week(), SearchLimit(iterations=6000, threads=2))
    assert (max(overs) > 0, result.violations, result.plan.unplanned) == (True, (), ())
    assert result.plan.cost.total < planned(full_week(), 0).plan.cost.total


def test_stopping_over_a_cap_gives_a_plan_within_it(overs):
    listener = ProgressListener(should_stop=lambda: any(overs))
    result = plan_week(full_week(), SearchLimit(iterations=6000, threads=1), listener)
    assert (overs[-1] > 0, result.violations, result.plan.unplanned) == (True, (), ())


@pytest.mark.parametrize("cap", [None, 12, 5], ids=["no cap", "room to spare", "visits left out"])
def test_other_weeks_keep_their_caps_throughout(overs, cap):
    result = planned(full_week(cap, visits=32 if cap == 5 else 15), 4000)
    assert (overs, result.violations) == ([], ())


@pytest.mark.parametrize("seed", range(20))
def test_exceeding_the_caps_breaks_no_other_rule(monkeypatch, seed):
    monkeypatch.setattr(cooling, "_may_exceed_caps", lambda _: True)
    monkeypatch.setattr(cooling, "_LEAST_SWEEPS_OVER_CAPS", 0)
    problem = random_problem(seed)
    problem = replace(problem, employees=tuple(replace(e, max_visits_per_week=3) for e in problem.employees))
    assert planned(problem).violations == ()
