"""The quick search must agree with the full search, which in turn answers to the checker."""

import random
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.quick.plain_days import plain_shifts
from core.engine.quick.search import Prices, QuickSearch
from core.engine.running import cooling
from core.engine.running.budget import SearchLimit
from core.engine.search import Search, placements
from core.model.clock import HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, TimeOff, Transport
from core.model.wanted.settings import Settings
from core.model.wanted.site import Opening, Site
from core.model.wanted.visit import Link, LinkKind, Visit
from core.model.words import in_order
from core.planners.preparing import prepare_travel
from core.planners.week import plan_week
from tests.problems import MONDAY, at, skills

CLOSED_FOR_LUNCH = tuple(Opening(day, a * HOUR, b * HOUR) for day in range(5) for a, b in ((8, 12), (13, 17)))


def plain_week(seed, people=4, visits=30):
    """With all that a plain day may have."""
    rng, has_caps = random.Random(seed), seed % 4 < 2

    def some(rate, **options):
        return options if rng.random() < rate else {}

    sites = [
        Site(
            f"S{n}",
            latitude=53 + 0.2 * rng.random(),
            longitude=0.3 * rng.random(),
            **some(0.3 * (not has_caps), openings=CLOSED_FOR_LUNCH),
            **some(0.2, preferred=("E0",)),
        )
        for n in range(visits)
    ]
    employees = (
        Employee(
            f"E{n}",
            rng.choice(sites).name,
            skills=skills(rng.choice(("A1", "A1 B1"))),
            pace=rng.choice((1.0, 1.2)),
            **(some(0.5, break_length=30 * MINUTE) or some(0.6 * has_caps, max_time_per_day=6 * HOUR)),
            **some(0.3, capacity=12.0),
            **some(0.3, end=rng.choice(sites).name),
            **some(0.2, transport=Transport.BIKE),
            **some(0.3, cost_per_hour=9.0),
            **some(0.3, cost_per_day=25.0),
            **some(0.2, max_visits_per_day=4),
        )
        for n in range(people)
    )
    jobs = (
        Visit(
            f"V{n}",
            rng.choice(sites).name,
            rng.choice((20, 45, 60)) * MINUTE,
            skills(rng.choice(("A1", "A1", "B1"))),
            load=float(rng.randint(1, 4)),
            **some(0.5, earliest_start=(opens := rng.randint(8, 13) * HOUR), latest_start=opens + 2 * HOUR),
            **(some(0.3, date=MONDAY + timedelta(rng.randrange(2))) or some(0.3, due_date=MONDAY)),
        )
        for n in range(visits)
    )
    settings = Settings(MONDAY, 2, cost_per_missed_preference=4, cost_per_day_late=3)
    return Problem(in_order(employees), in_order(sites), in_order(jobs), settings=settings)


def filled(seed):
    search = Search(ProblemArrays(prepare_travel(plain_week(seed)), keeps_legs=seed % 2), seed)
    search.insert(search.unplanned_in_order())
    assert plain_shifts(search.state).all()
    return search, np.arange(len(search.state.shifts))


@pytest.mark.parametrize("seed", range(20))
def test_both_searches_agree_on_which_plans_hold_and_what_they_cost(seed):
    search, shifts = filled(seed)
    quick, verdicts = QuickSearch(search.state, placements(search.routes), shifts, seed), set()
    assert quick.best_cost == pytest.approx(search.score.objective, abs=0.01)
    for n in range(120):
        quick.prices = Prices(1e-3, 0.5) if n % 6 == 0 else Prices(1.0, 100.0)
        quick.anneal(15, 3.0, 0.0, quick.prices)
        search.adopt(pairs := quick.pairs())
        holds = len(placements(search.routes)) == len(pairs)
        verdicts.add(holds)
        assert holds == (quick.counters["late_routes"] + quick.counters["overloaded_routes"] == 0)
        assert not holds or quick.cost == pytest.approx(search.score.objective, abs=0.01)
    assert verdicts == {True, False}
    search.adopt(quick.pairs(of_best=True))
    assert search.score.objective == pytest.approx(quick.best_cost, abs=0.01)


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_plain_week_repeats_by_its_seed_and_gains_by_the_quick_search(threads, monkeypatch):
    problem, limit = plain_week(1, 45, 320), SearchLimit(iterations=6000, threads=threads)
    result, again = plan_week(problem, limit), plan_week(problem, limit)
    assert (result.violations, result.plan) == ((), again.plan)
    monkeypatch.setattr(cooling.QuickCooling, "cool", lambda *_: None)
    monkeypatch.setattr(cooling, "_polish", lambda *_: None)
    monkeypatch.setattr(cooling, "_cool", lambda *_: None)
    assert result.plan.cost.total < 0.97 * plan_week(problem, limit).plan.cost.total


def test_days_that_are_not_plain_are_left_to_the_full_search():
    problem = plain_week(2, 45, 320)
    problem = replace(
        problem,
        links=(Link("V0", "V1", LinkKind.AFTER_END),),
        time_off=(TimeOff(at(0, 10), at(0, 11), "E3"),),
        visits=tuple(
            replace(v, date=None, earliest_start=None, latest_start=None) if v.id in ("V0", "V1") else v
            for v in problem.visits
        ),
    )
    search = Search(arrays := ProblemArrays(prepare_travel(problem)), 0)
    search.insert(search.unplanned_in_order())
    linked = {int(search.state.tasks["shift"][arrays.first_task[visit]]) for visit in ("V0", "V1")}
    assert set(np.flatnonzero(~plain_shifts(search.state))) == linked | set(arrays.shifts_of["E3", 0])
    result = plan_week(problem, SearchLimit(iterations=3000, threads=2))
    assert (result.violations, {"V0", "V1"} <= result.plan.attendance.keys()) == ((), True)
