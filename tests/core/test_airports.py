from dataclasses import replace

import pytest

from core.model.clock import HOUR
from core.model.planning.problem import Problem
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import Hub
from core.model.wanted.visit import Visit
from core.planners.preparing import plan_hubs
from core.planners.week import StartingPoint
from core.travel.airlines import usual_journey
from core.travel.airports import airport, served_airports, service_at
from core.travel.flights import Flights
from storage.reports.office.to_book import to_book
from storage.reports.wording.schedule import Schedule
from tests.core.test_flights import DALLAS, FLYER, PHOENIX
from tests.problems import MONDAY, planned

ATLANTA = Site("Atlanta", latitude=33.85, longitude=-84.33)  # beside the general-aviation field PDK
HOUSTON = Site("Houston", latitude=29.76, longitude=-95.37)
SUBURB = Site("Schaumburg", latitude=42.03, longitude=-88.08)
AUSTIN = Site("Austin", latitude=30.27, longitude=-97.74)
OFFICE = Problem((FLYER,), (ATLANTA, AUSTIN, DALLAS, HOUSTON, PHOENIX, SUBURB), settings=Settings(MONDAY))


def test_each_city_has_the_airport_that_its_travellers_use():
    hub_of = plan_hubs(OFFICE).hub_of
    assert [hub_of[name] for name in ("Atlanta", "Austin", "Phoenix", "Schaumburg")] == ["ATL", "AUS", "PHX", "ORD"]
    assert hub_of["Houston"] in ("HOU", "IAH")


def test_business_fields_are_not_served():
    assert not {"PDK", "TEB", "VNY", "BED", "LBG", "FAB"} & {found.code for found in served_airports()}


@pytest.mark.parametrize("radius", [5.0, 500.0])
def test_a_radius_gives_a_cover_of_served_airports(radius):
    hub_of = plan_hubs(replace(OFFICE, settings=Settings(hub_radius=radius))).hub_of
    assert len(hub_of) == 6 and all(airport(code) in served_airports() for code in hub_of.values())
    assert (len(set(hub_of.values())) < 6) == (radius == 500)


def test_a_home_airport_is_used():
    problem = OFFICE.with_records([replace(DALLAS, hub="DAL"), Visit("V", "Phoenix")])
    assert [step.from_hub for step in planned(problem).plan.itinerary["Ann"].steps if step.is_flight] == ["DAL", "PHX"]


@pytest.mark.parametrize("bond", ["none", "published", "booked"])
def test_airports_do_not_change_by_themselves_under_a_published_week_or_a_booking(bond):
    problem = OFFICE.with_records([Visit("V", "Phoenix")])
    before = planned(replace(problem, hubs=(Hub("PHX", fixed=False),)))
    other = before.plan.itinerary["Ann"].steps[0].to_hub
    problem = problem.with_records([to_book(Schedule(before))[0].first] if bond == "booked" else [])
    after = planned(problem, starting_point=StartingPoint(before.plan, before.plan if bond == "published" else None))
    assert after.problem.site["Phoenix"].hub == ("PHX" if bond == "none" else other) and other != "PHX"


def test_a_change_of_plane_is_allowed_for_where_a_nonstop_is_unlikely():
    flights = Flights(Problem())
    trunk, thin = flights.between("LAX", "SFO"), flights.between("YUM", "RDD")
    assert (trunk.changes, thin.changes > 0, thin.price > trunk.price) == (0, True, True)
    assert 2.75 * HOUR < trunk.seconds < 3.25 * HOUR  # about an hour and a half in the timetables, and the waiting
    assert thin.seconds > 5 * HOUR


def test_estimated_fares_are_in_the_offices_currency():
    dollars, kronor = (Flights(Problem(settings=Settings(currency=c))).between("ARN", "CPH") for c in ("USD", "SEK"))
    assert kronor.price == pytest.approx(10 * dollars.price, rel=0.01)


def test_a_town_at_a_border_keeps_to_its_own_country():
    towns = Site("Yuma", latitude=32.69, longitude=-114.63), Site("Calexico", latitude=32.68, longitude=-115.5)
    hub_of = plan_hubs(OFFICE.with_records(towns)).hub_of
    assert {service_at(hub_of[town.name]).country for town in towns} == {"US"}


@pytest.mark.parametrize(
    "route", ["MEL HBA", "CBR MEL", "BNE DRW", "YVR YYC", "GRU POA", "MAD BIO", "LIS FNC", "HEL RVN"]
)
def test_the_main_routes_within_other_countries_are_nonstop(route):
    origin, destination = route.split()
    assert usual_journey(origin, airport(origin).point, destination, airport(destination).point).changes == 0


def test_a_remote_towns_own_airport_counts_though_it_has_few_routes():
    assert airport("YMM") in served_airports()


@pytest.mark.parametrize(("one", "other"), [("TRN", "FLR"), ("BHX", "BRS")])
def test_a_short_way_between_two_smaller_airports_of_one_country_is_not_taken_for_a_nonstop(one, other):
    assert usual_journey(one, airport(one).point, other, airport(other).point).changes == 1
