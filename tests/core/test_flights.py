import random
from dataclasses import replace
from datetime import date, timedelta
from itertools import combinations, pairwise, permutations, product

import numpy as np
import pytest

from core.model.clock import HOUR
from core.model.planning.plan import Pin
from core.model.planning.problem import Problem
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import BookingKind, Hub
from core.model.wanted.visit import Visit
from core.planners.preparing.hubs import plan_hubs
from core.planners.week import StartingPoint
from core.programs.hubs import choose_hubs
from core.programs.solver import Limits
from core.programs.trips import Demand, Traveller, trip_bound
from storage.reports.office import plan_tables
from storage.reports.office.to_book import to_book
from storage.reports.wording.schedule import Schedule
from tests.problems import MONDAY, on_a_road, person, planned, sample, skills

DALLAS, PHOENIX = Site("Dallas", latitude=32.78, longitude=-96.8), Site("Phoenix", latitude=33.45, longitude=-112.07)
FLYER = person(start="Dallas", max_flights=4, max_nights=4, travel_from=5 * HOUR, travel_until=23 * HOUR)


def subsets(items):
    return (set(own) for size in range(len(items) + 1) for own in combinations(items, size))


@pytest.mark.parametrize("seed", range(10))
def test_the_set_cover_equals_exhaustive_search(seed):
    rng = random.Random(seed)
    weights = {code: 1 / rng.randint(1, 5) for code in "ABCDEFG"}
    reach = [rng.sample("ABCDEFG", rng.randint(1, 3)) for _ in range(8)]
    covers = (own for own in subsets("ABCDEFG") if "A" in own and all(own & set(hubs) for hubs in reach))
    chosen = choose_hubs(reach, weights, {"A"}, Limits())
    assert sum(map(weights.get, chosen)) == pytest.approx(min(sum(map(weights.get, own)) for own in covers))


@pytest.mark.parametrize("seed", range(10))
def test_the_trip_bound_lies_just_under_exhaustive_search(seed):
    rng = random.Random(seed)
    fares = np.array([[0 if a == b else rng.randint(100, 400) for b in range(4)] for a in range(4)], float)
    people = [Traveller(rng.randrange(4), 4, 4, rng.choice((0, 300))) for _ in range(3)]
    demands = [Demand(hub, rng.randint(1, 2), tuple(sorted(rng.sample(range(3), 2)))) for hub in range(4)]
    visits = [demand for demand in demands for _ in range(demand.visits)]

    def cost(person, own):
        away = {demand.hub for demand in own} - {person.home}
        tours = (
            sum(fares[a, b] for a, b in pairwise((person.home, *order, person.home))) for order in permutations(away)
        )
        return np.inf if len(own) > person.visits else min(tours) + person.fee * bool(own)

    shares = product(*(demand.able for demand in visits))
    best = min(
        sum(cost(p, [v for v, who in zip(visits, share, strict=True) if who == e]) for e, p in enumerate(people))
        for share in shares
    )
    bound = trip_bound(fares, people, demands, Limits()).least
    assert 0.6 * best <= bound <= best + 1e-3


def test_hubs_can_be_fixed_and_forbidden_and_a_site_out_of_reach_is_named():
    problem = Problem((FLYER,), (DALLAS, PHOENIX, Site("At sea", latitude=20, longitude=-135)))
    assert plan_hubs(problem).out_of_reach == ("At sea",)
    chosen = plan_hubs(replace(problem, hubs=(Hub("DFW", fixed=False), Hub("TUS", fixed=True)))).hub_of
    assert (chosen["Phoenix"], chosen["Dallas"] != "DFW", "At sea" in chosen) == ("TUS", True, True)


@pytest.mark.parametrize(("monday", "hours_behind"), [(MONDAY, 1), (date(2027, 7, 5), 2)])
def test_a_consultant_from_dallas_reads_local_times_in_phoenix(monday, hours_behind):
    visit = Visit("V", "Phoenix", earliest_start=10 * HOUR, latest_start=10 * HOUR)
    result = planned(Problem((FLYER,), (DALLAS, PHOENIX), (visit,), settings=Settings(monday, 1, time_zones=True)))
    out, there, _ = result.plan.itinerary["Ann"].steps
    assert (result.violations, result.figures.fares_are_estimated) == ((), True)
    assert (there.start.hour, out.start.utcoffset() - out.end.utcoffset()) == (10, timedelta(hours=hours_behind))


def test_a_pinned_plan_outlives_switching_time_zones_on():
    problem = Problem((FLYER,), (DALLAS,), (Visit("V", "Dallas"), Visit("W", "Dallas")), settings=Settings(MONDAY))
    plan = planned(problem.without({"W"})).plan
    zoned = replace(problem, settings=replace(problem.settings, time_zones=True))
    result = planned(
        zoned, starting_point=StartingPoint(plan.toggled(Pin("", "Ann", plan.attendance["V"][0][1].start.date())))
    )
    assert (result.violations, result.figures.planned) == ((), 2)


def test_between_equal_trips_the_far_hub_comes_first():
    sites = (
        replace(DALLAS, hub="DFW"),
        replace(PHOENIX, hub="PHX"),
        Site("Denver", latitude=39.7, longitude=-105, hub="DEN"),
    )
    visits = Visit("Far", "Phoenix", 8 * HOUR), Visit("Near", "Denver", 8 * HOUR)
    for seed in range(4):
        plan = planned(Problem((FLYER,), sites, visits, settings=Settings(MONDAY)), seed=seed).plan
        assert [step.visit for step in plan.itinerary["Ann"].steps if step.visit] == ["Far", "Near"]


def test_the_consultants_week_beats_the_manual_procedure_and_lists_its_bookings():
    result = planned(sample("consultants"), 4000)
    marks, rows = result.plan.baselines, [purchase.first for purchase in to_book(Schedule(result))]
    nights = sum(len(row.days) for row in rows if row.kind is BookingKind.HOTEL)
    assert result.plan.cost.total < 0.85 * marks.manual_cost.total
    assert 0 < marks.trip_bound < marks.manual_cost.fares + marks.manual_cost.fees
    assert (sum(row.is_ticket for row in rows), nights) == (result.figures.flights, result.figures.nights)


def test_without_hubs_and_fares_the_consultants_are_all_planned():
    problem = sample("consultants")
    result = planned(
        replace(problem, sites=tuple(replace(s, hub="") for s in problem.sites), hubs=(), departures=()), 3000
    )
    assert (result.violations, result.figures.fares_are_estimated) == ((), True)
    assert result.figures.planned >= 227


def test_the_shortfall_is_by_skill_hub_and_priority():
    problem = sample("consultants")
    kept = [employee.name for employee in problem.employees[:10]]
    result = planned(
        problem.with_records(replace(e, max_visits_per_week=0) for e in problem.employees if e.name not in kept), 50
    )
    table = plan_tables.shortfall(result)
    assert table.headings[:4] == ["Skill", "Hub", "Left out", "Priority 1"]
    assert sum(row[2] for row in table.rows) == len(result.plan.unplanned) > 100
    fixed = [str(left.reason) for left in result.plan.unplanned if problem.visit[left.visit].employees]
    assert fixed and all("at the limit of Max visits per week" in reason for reason in fixed)


def test_a_shortfall_of_several_skills_is_named_without_their_levels():
    needs = {"V": skills("A3 A1 B2"), "W": skills("B1 A1"), "X": skills("A2")}
    result = planned(on_a_road([person()], [Visit(name, "10", needs=own) for name, own in needs.items()]))
    assert [row[:2] for row in plan_tables.shortfall(result).rows] == [["A + B", 2], ["A at level 2", 1]]
