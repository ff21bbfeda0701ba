import numpy as np
import pytest

from core.actions import planning
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.settings import Settings
from core.model.wanted.site import Precision, Site
from core.model.wanted.visit import Visit
from core.planners.preparing import with_map
from core.streets.addresses import finder_for
from core.streets.preparation import Watch, features_in, prepare, street_map_at
from core.travel.doubts import doubtful_sites, on_guessed_places
from core.travel.estimate import great_circle_km
from core.travel.places import located, town_choices
from tests.diary.desk import QUICK
from tests.problems import MONDAY, at, person
from tests.town import point


@pytest.fixture
def finder(town_map):
    return finder_for(features_in(prepare(street_map_at(town_map), np.zeros((0, 2)), Watch())))


@pytest.mark.parametrize(
    ("address", "city", "postcode", "place", "how"),
    [
        ("10 Mill Street", "Aldermoor", "", (450, 15), "address"),
        ("MILL ST. 10", "aldermoor", "", (450, 15), "address"),
        ("Flat 3, 10 Mill St", "Aldermoor", "", (450, 15), "address"),
        ("10 Mill Street Apt 4B", "Aldermoor", "", (450, 15), "address"),
        ("10 Mill Street #2", "Aldermoor", "", (450, 15), "address"),
        ("Acme Ltd, 10 Mill Street, 2nd floor", "Aldermoor", "", (450, 15), "address"),
        ("Mill Street, 10", "Aldermoor", "", (450, 15), "address"),
        ("10 Mlil Street", "Aldermor", "", (450, 15), "address"),
        ("10 Mill Steet", "Aldermoor", "", (450, 15), "address"),
        ("10 Mill", "Aldermoor", "", (450, 15), "address"),
        ("13 Mill Street", "Aldermoor", "", (500, -15), "address"),
        ("2 Mill Street", "Brackenby", "", (6015, 100), "address"),
        ("2 Mill Street", "", "ab99zz", (6015, 100), "address"),
        ("2 Mill Street, Brackenby", "", "", (6015, 100), "address"),
        ("2 mill street brackenby", "", "", (6015, 100), "address"),
        ("2 Mill Street AB1 2CD", "", "", (90, 15), "address"),
        ("7 Mill Street", "Aldermoor", "", (300, -15), "address"),
        ("1 St Annes Ave", "Aldermoor", "", (1215, 200), "address"),
        ("3 N. Quay Rd", "Aldermoor", "", (985, 200), "address"),
        ("3 Quay Road", "Aldermoor", "", (985, 200), "address"),
        ("Huegelstr. 5 a", "Aldermoor", "", (500, 620), "address"),
        ("hugel strasse 5A", "Aldermoor", "", (500, 620), "address"),
        ("12 Fifth St", "Brackenby", "", (6200, 415), "address"),
        ("4 bis, r. de l'eglise", "Brackenby", "", (6200, 215), "address"),
        ("16 Mill Street", "Aldermoor", "", (720, 15), "interpolated"),
        ("8 Mill Street", "Aldermoor", "", (360, 15), "interpolated"),  # the map's number 8 is in Brackenby
        ("Bridge Road 77", "Aldermoor", "", (1000, 2000), "street"),
        ("3 South Quay Road", "Aldermoor", "", (600, 300), "town"),
        ("1 Nowhere Close", "", "AB9 9ZZ", (6015, 100), "postcode"),
        ("", "Brackenby", "", (6100, 300), "town"),
    ],
)
def test_an_address_is_found_as_people_type_it(finder, address, city, postcode, place, how):
    site = finder.located(Site("S", address, city, postcode=postcode))
    assert (site.located_by, great_circle_km(site.point, point(*place)) < 0.01) == (how, True)


def test_the_same_street_in_two_towns_is_never_settled_in_silence(finder, town_map):
    site = Site("S", "2 Mill Street")
    assert sorted(finder.towns.name_at(found.point) for found in finder.candidates(site)) == ["Aldermoor", "Brackenby"]
    problem = with_map(Problem(sites=(site,)), street_map_at(town_map))
    assert problem.site["S"].located_by is Precision.GUESS
    assert "several places" in doubtful_sites(problem)["S"]


def test_a_street_that_is_only_in_another_town_is_a_guess(finder):
    assert finder.located(Site("S", "9 Weavers Lane", "Brackenby")).located_by is Precision.GUESS


def test_an_address_in_a_city_off_the_map_stays_in_that_city(finder):
    (site,) = located([Site("S", "10 Mill Street", "Manchester", country="GB")])
    assert finder.located(site) == site


def test_a_place_set_by_hand_stays(town_map):
    site = Site("S", "10 Mill Street", "Aldermoor", latitude=point(0, 300)[0], longitude=point(0, 300)[1])
    assert with_map(Problem(sites=(site,)), street_map_at(town_map)).sites == (site,)


def in_suffolk(*towns):
    known = located([Site(name, city=name, postcode="CO10 9QA") for name in ("Lavenham", "Long Melford")])
    return located([*known, *(Site(town, city=town, postcode=code) for town, code in towns)])[2:]


@pytest.mark.parametrize("village", ["Acton", "Boxford", "Great Cornard"])
def test_a_village_that_the_list_lacks_stands_with_its_postcode_and_not_in_a_town_of_that_name(village):
    (typed_in,) = in_suffolk((village, "co10 0au"))
    names = village, "Lavenham", "Long Melford", "Clare"
    imported, *others = located([Site(name, city=name, postcode="CO10 0AU") for name in names])
    for site in (typed_in, imported):
        assert great_circle_km(site.point, (52.08, 0.75)) < 15 and site.located_by is Precision.GUESS
    assert "with the other sites of its postcode" in doubtful_sites(Problem(sites=(imported, *others)))[village]
    assert next(iter(town_choices(imported, others))) == imported.point


def test_of_two_towns_alike_in_size_the_one_among_the_sites_is_the_guess_and_that_is_said():
    before = Problem(sites=tuple(located([Site("Yard", city="Lavenham")])))
    after = Problem(sites=tuple(located([*before.sites, Site("Home", city="Hadleigh", postcode="IP7 5AG")])))
    (note,) = on_guessed_places(before, after)
    assert note.startswith("The place of Home is a guess: Hadleigh, ENG, GB, 13 km from Lavenham.")


def test_one_wrong_town_draws_no_other_after_it_and_a_stand_in_is_no_postcode():
    def points(*towns, code, known=()):
        sites = located([*known, *(Site(f"{town} {n}", city=town, postcode=code) for n, town in enumerate(towns))])
        return {site.city: site.point for site in sites}

    actons = located([Site(name, city="Acton", postcode="CO10 0AU") for name in "AB"])
    for found in (
        points("Acton", "Acton", "Sudbury", code="CO10 0AU"),
        points("Lavenham", code="CO10 1AA", known=actons),
    ):
        assert great_circle_km(found.get("Sudbury") or found["Lavenham"], (52.04, 0.73)) < 10
    for code in ("TBC", "00000"):
        assert great_circle_km(points("Lavenham", "Long Melford", "Totnes", code=code)["Totnes"], (50.43, -3.68)) < 2


def test_a_small_town_far_from_a_local_office_is_a_guess_and_a_correction_serves_the_next_of_its_postcode():
    known = located(
        [Site(town, city=town, postcode=code) for town, code in (("Taunton", "TA1 1AA"), ("Bridgwater", "TA6 3AA"))]
    )
    first = located([*known, Site("A", city="Wellington", postcode="TA21 8AR")])[-1]
    assert first.located_by is Precision.GUESS
    corrected = Site("A", city="Wellington", postcode="TA21 8AR", latitude=50.98, longitude=-3.22)
    assert located([*known, corrected, Site("B", city="Wellington", postcode="ta21 8qy")])[-1].point == corrected.point


def test_a_city_that_contradicts_its_postcode_is_a_guess():
    *_, preston = sites = located([Site(n, city=n, postcode="DT3 6BH") for n in ("Weymouth", "Chickerell", "Preston")])
    assert preston.located_by is Precision.GUESS and "Preston" in doubtful_sites(Problem(sites=tuple(sites)))


def test_a_small_town_far_from_the_rest_of_one_file_is_a_guess_but_not_for_an_office_that_works_everywhere():
    def rothwell(*others):
        sites = [Site(town, city=town, postcode=f"LS{n} 1AA") for n, town in enumerate((*others, "Rothwell"), 1)]
        return located(sites)[-1].located_by

    assert rothwell("Leeds", "Otley", "Pudsey") is Precision.GUESS
    assert rothwell("Leeds", "Exeter", "Inverness") is Precision.TOWN


@pytest.mark.parametrize("parking", [0, 300])
def test_the_first_plan_says_where_it_counts_no_travel(parking):
    sites = tuple(located([Site(name, city="Leeds", country="GB") for name in ("Home", "A")]))
    problem = Problem((person(start="Home"),), sites, (Visit("V", "A"),), settings=Settings(MONDAY, parking=parking))
    first = planning.plan(Project(problem), at(-3, 9), QUICK)
    assert any("No time is counted for 2 journeys within Leeds" in note for note in first.notes) == (not parking)
    assert not planning.plan(first.project, at(-3, 9), QUICK).notes
