from dataclasses import replace

import pytest

from core.model.clock import HOUR
from core.model.planning.problem import Problem
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import Hub
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.rules.advice import advice_on
from core.travel.lands import land_at
from storage.formats.style import Style
from storage.reports.itinerary.itineraries import itinerary
from storage.reports.wording.schedule import Schedule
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


def trip_to(point, who=FLYER, home=DUBLIN, hubs=()):
    sites = (Site(name, latitude=lat, longitude=lon) for name, (lat, lon) in (("Home", home), ("There", point)))
    settings = Settings(first_day=MONDAY, days=2, max_drive_time=5 * HOUR)
    return planned(Problem((who,), in_order(sites), (Visit("V", "There"),), hubs=hubs, settings=settings))


@pytest.mark.parametrize(("point", "flights"), [(LIVERPOOL, 2), (BELFAST, 0)])
def test_a_way_over_the_sea_is_flown_though_it_is_within_the_longest_drive(point, flights):
    result = trip_to(point)
    assert (result.figures.planned, result.figures.flights, result.violations) == (1, flights, ())
    assert not any("the sea" in advice.message for advice in advice_on(result.travel, result.plan))


def test_someone_who_does_not_fly_is_warned_of_the_ferry():
    result = trip_to(LIVERPOOL, replace(FLYER, max_flights=0))
    assert "Home to There crosses the sea" in advice_on(result.travel, result.plan)[0].message
    assert "CROSSES THE SEA" in itinerary(Schedule(result), result.problem.employees[0], Style()).blocks[0]


def test_a_short_crossing_is_left_to_a_causeway_or_a_ferry():
    result = trip_to((26.22, 50.58), home=(26.28, 50.21))  # Khobar to Manama
    assert (result.figures.planned, result.figures.flights, result.violations) == (1, 0, ())


def test_no_flight_is_taken_for_the_sea_if_the_airport_is_across_it_too():
    douglas, hubs = (54.15, -4.48), (Hub("LPL", fixed=True), Hub("BFS", fixed=True))
    result = trip_to(douglas, home=(53.48, -2.24), hubs=hubs)
    assert (result.figures.planned, result.figures.flights) == (1, 0)
    assert "crosses the sea" in advice_on(result.travel, result.plan)[0].message


def test_a_drive_over_the_sea_to_the_airport_is_warned_of():
    douglas, hubs = (54.15, -4.48), (Hub("LHR", fixed=True), Hub("BFS", fixed=True))
    result = trip_to(douglas, home=(51.2, 0.3), hubs=hubs)
    assert any("There to BFS crosses the sea" in each.message for each in advice_on(result.travel, result.plan))


def test_a_sites_airport_is_on_its_own_side_of_the_sea():
    holyhead = (53.31, -4.63)  # Dublin's is the nearest
    assert trip_to(holyhead).problem.site["There"].hub in ("LPL", "MAN")
