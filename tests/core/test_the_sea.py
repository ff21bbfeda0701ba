from dataclasses import replace

import pytest

from core.model.clock import HOUR
from core.model.problem import Problem
from core.model.settings import Settings
from core.model.site import Site
from core.model.visit import Visit
from core.model.words import in_order
from core.rules.advice import advice_on
from core.travel.lands import land_at
from storage.formats.style import Style
from storage.reports.itineraries import itinerary
from storage.reports.schedule import Schedule
from tests.core.test_trips import FLYER
from tests.problems import MONDAY, planned

DUBLIN, BELFAST, LIVERPOOL = (53.35, -6.26), (54.6, -5.93), (53.41, -2.98)


@pytest.mark.parametrize(
    ("one", "other", "is_one_land"),
    [
        (DUBLIN, BELFAST, True),
        (DUBLIN, LIVERPOOL, False),
        ((41.39, 2.17), (39.57, 2.65), False),  # Barcelona and Palma
        ((21.3, -157.8), (20.9, -156.5), False),  # Oahu and Maui
        ((55.68, 12.57), (53.55, 10.0), True),  # Copenhagen and Hamburg
        ((40.8, -73.0), (39.95, -75.16), True),  # Long Island and Philadelphia
        ((24.55, -81.8), (25.8, -80.2), True),  # Key West and Miami
    ],
)
def test_the_sea_parts_places_unless_it_could_be_bridged(one, other, is_one_land):
    assert (land_at(one) == land_at(other)) == is_one_land


def from_dublin(point, who=FLYER):
    sites = (Site(name, latitude=lat, longitude=lon) for name, (lat, lon) in (("Home", DUBLIN), ("There", point)))
    settings = Settings(first_day=MONDAY, days=2, max_drive_time=5 * HOUR)
    return planned(Problem((who,), in_order(sites), (Visit("V", "There"),), settings=settings))


@pytest.mark.parametrize(("point", "flights"), [(LIVERPOOL, 2), (BELFAST, 0)])
def test_a_way_over_the_sea_is_flown_however_short(point, flights):
    result = from_dublin(point)
    assert (result.figures.planned, result.figures.flights, result.violations) == (1, flights, ())
    assert not any("the sea" in advice.message for advice in advice_on(result.travel, result.plan))


def test_someone_who_does_not_fly_is_warned_of_the_ferry():
    result = from_dublin(LIVERPOOL, replace(FLYER, max_flights=0))
    assert "Home to There crosses the sea" in advice_on(result.travel, result.plan)[0].message
    assert "CROSSES THE SEA" in itinerary(Schedule(result), result.problem.employees[0], Style()).blocks[0]
