"""A trip under way whose straight way home does not lead past the own car."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import Hub
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.edits import replan
from tests.problems import MONDAY, at, planned

LIMIT = SearchLimit(iterations=100, threads=1)
TOWNS = {"Dallas": ("DFW", 32.9, -97.0), "Austin": ("AUS", 30.2, -97.7), "St Louis": ("STL", 38.7, -90.4)}
ANN = Employee("Ann", "Dallas", travel_from=6 * HOUR, travel_until=22 * HOUR, max_flights=2, max_nights=4)
NOW = at(2, 7)


def visit(name, site, day, **more):
    return Visit(name, site, 3 * HOUR, date=MONDAY + timedelta(day), latest_start=13 * HOUR, **more)


def trip(who=ANN):
    """Ann drives to Austin, flies to St Louis and back, and drives home. On Wednesday she wakes in St Louis."""
    problem = Problem(
        (who,),
        in_order(Site(name, latitude=lat, longitude=lon, hub=hub) for name, (hub, lat, lon) in TOWNS.items()),
        (visit("A", "Austin", 0), visit("B", "St Louis", 1), visit("C", "St Louis", 2), visit("D", "Austin", 3)),
        hubs=in_order(Hub(*each) for each in TOWNS.values()),
        settings=Settings(first_day=MONDAY, days=5, cost_per_night=1.0, max_drive_time=5 * HOUR),
    )
    first = planned(problem)
    assert (ways(first), first.violations) == (["Austin", "St Louis", "Austin", "Dallas"], ())
    return problem, first.plan


def ways(result):
    return [step.destination for step in result.plan.itinerary["Ann"].steps if step.origin]


def test_without_news_it_stays():
    problem, plan = trip()
    assert replan(problem, plan, NOW, LIMIT).plan.itineraries == plan.itineraries


def test_it_takes_an_urgent_visit():
    problem, plan = trip()
    result = replan(problem.with_records([visit("Urgent", "Austin", 3, priority=1)]), plan, NOW, LIMIT)
    assert (result.plan.unplanned, result.violations) == ((), ())


def test_when_its_last_visit_cannot_be_made_the_mornings_stays_and_the_car_is_fetched():
    problem, plan = trip()
    closed = replace(problem.site["Austin"], closed_on=(MONDAY + timedelta(3),))
    result = replan(problem.with_records([closed]), plan, NOW, LIMIT)
    assert ([left.visit for left in result.plan.unplanned], result.violations) == (["D"], ())
    assert ways(result) == ["Austin", "St Louis", "Austin", "Dallas"]


@pytest.mark.parametrize(("rest", "leaves"), [(0, at(2, 6)), (20, at(2, 7))])
def test_someone_who_is_sick_in_a_hotel_goes_straight_home_once_they_are_rested_and_may_travel(rest, leaves):
    problem, plan = trip()
    assert next(step for step in plan.itinerary["Ann"].steps if step.visit == "B").end == at(1, 11)
    sick = problem.with_records([replace(ANN, min_rest=rest * HOUR), TimeOff(at(2, 5), at(5, 0), "Ann", True)])
    result = replan(sick, plan, at(2, 5), LIMIT)
    assert (ways(result)[-2:], result.plan.itinerary["Ann"].steps[-1].start) == (["St Louis", "Dallas"], leaves)
