import bz2
import errno
import gzip
import random
from dataclasses import replace

import numpy as np
import osmium
import pytest

from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import Measure, TravelTable
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.preparing import map_remark, streets, with_map, with_streets
from core.rules.territories import Territories
from core.streets import preparation, road_times
from core.streets.errors import MapError, StoppedError
from core.streets.preparation import Watch, features_in, prepare, street_map_at
from core.streets.router import Router
from core.travel.doubts import doubtful_sites
from core.travel.legs import Travel
from tests.problems import MONDAY, planned
from tests.town import grid_region, needs_routing, point

PLACES = {"West": (985, 200), "East": (1215, 200), "Low": (-15, 100), "High": (-15, 500), "Far": (6015, 100)}
NO_POINTS = np.zeros((0, 2))


def site(name, east, north, **more):
    return Site(name, latitude=point(east, north)[0], longitude=point(east, north)[1], **more)


def office(places=PLACES, **settings):
    return Problem(
        (Employee("Ann", "West"), Employee("Bo", "West", transport=Transport.WALK)),
        in_order(site(name, *place) for name, place in places.items()),
        in_order(Visit(name, name, 600) for name in places),
        settings=Settings(MONDAY, 1, **settings),
    )


@pytest.fixture
def town(town_map):
    return with_map(office(), street_map_at(town_map))


@needs_routing
def test_a_car_goes_round_by_the_bridge_and_a_walker_takes_the_footbridge(town):
    by_car, on_foot = (Travel(town).overland(how, "West", "East") for how in (Transport.CAR, Transport.WALK))
    assert (by_car.km, on_foot.km) == (pytest.approx(3.8, abs=0.05), pytest.approx(0.6, abs=0.05))
    assert not by_car.is_estimate


@needs_routing
def test_a_one_way_street_is_longer_one_way(town):
    up, down = (Travel(town).overland(Transport.CAR, *ends).km for ends in (("Low", "High"), ("High", "Low")))
    assert (up, down) == (pytest.approx(0.4, abs=0.02), pytest.approx(2.8, abs=0.05))


@needs_routing
def test_sites_that_no_road_leads_to_are_flagged_and_estimated(town_map):
    odd = {"Island": (450, -1190), "Field": (3500, 1500), "Abroad": (30_000, 0)}
    problem = with_map(office(PLACES | odd), street_map_at(town_map))
    assert {name: doubt.split(",")[0] for name, doubt in doubtful_sites(problem).items()} == {
        "Island": "No road connects it with the other sites",
        "Field": "It is far from any road",
        "Abroad": "It is off the map",
    }
    result = planned(problem)
    assert (result.figures.planned, result.violations) == (8, ())
    assert 4 <= result.figures.estimated_legs <= 6 < result.figures.legs


@needs_routing
def test_the_users_table_wins_where_it_has_a_value(town):
    table = TravelTable.of(Measure.SECONDS, Transport.CAR, ("East", "West"), np.array([[0, 7.0], [np.nan, 0]]))
    with_table, without = Travel(replace(town, travel_tables=(table,))), Travel(town)
    assert with_table.overland(Transport.CAR, "East", "West").seconds == 7
    assert with_table.overland(Transport.CAR, "West", "East") == without.overland(Transport.CAR, "West", "East")
    assert planned(with_table.problem).violations == ()


@needs_routing
def test_a_new_site_asks_only_for_its_own_row_and_column(town, town_map, monkeypatch):
    asked, table = [], Router.table
    monkeypatch.setattr(Router, "table", lambda self, a, b: asked.append(len(a) * len(b)) or table(self, a, b))
    assert with_streets(town) is town
    grown = with_streets(town.with_records([site("New", 400, 10)]))
    assert asked == [6, 5] * 2
    afresh = with_map(replace(grown, street_maps=(), road_times=()), street_map_at(town_map))
    names = list(grown.site)
    assert (Travel(grown).driving_table(names, names) == Travel(afresh).driving_table(names, names)).all()


@needs_routing
def test_without_the_map_the_times_stay_and_a_new_site_is_estimated(town, town_map, tmp_path, monkeypatch):
    plan = planned(town).plan
    town_map.unlink()
    monkeypatch.setattr(preparation, "cache_root", lambda: tmp_path / "another computer")
    assert (planned(with_streets(town)).plan, map_remark(town)) == (plan, "")
    grown = with_streets(town.with_records([site("New", 400, 10)]))
    assert Travel(grown).overland(Transport.CAR, "West", "New").is_estimate
    assert "is not on this computer" in map_remark(grown)


@needs_routing
def test_territories_go_by_the_roads(town):
    sites = [site("Across", 1215, 200, call_outs_per_year=1, call_out_duration=0)]
    problem = with_streets(town.with_records(sites))
    seconds = Travel(problem).overland(Transport.CAR, "West", "Across").seconds
    assert Territories(problem).work[0, 0] == pytest.approx(seconds / 60)


@needs_routing
def test_among_many_sites_every_leg_of_the_plan_is_a_road_time(town_map, tmp_path, monkeypatch):
    monkeypatch.setattr(road_times, "MOST_WITH_EVERY_PAIR", 10)
    monkeypatch.setattr(road_times, "_NEIGHBOURS", 4)
    monkeypatch.setattr(road_times, "_BLOCK", 2)
    rng = random.Random(1)
    sites = in_order(site(f"S{n}", rng.randrange(5000), 200 * rng.randrange(25)) for n in range(90))
    visits = [
        Visit(s.name, s.name, 900, earliest_start=(t := rng.randrange(9, 16) * 3600), latest_start=t + 900)
        for s in sites
    ]
    people = tuple(Employee(f"E{n}", f"S{n}") for n in range(10))
    problem = Problem(people, sites, in_order(visits), settings=Settings(MONDAY, 2))
    problem = with_map(problem, street_map_at(grid_region(tmp_path / "grid.osm", 25)))
    result = planned(problem)
    assert len(problem.road_times[0].codes) < len(result.problem.road_times[0].codes) < 90 * 90 / 2
    assert (result.violations, result.figures.estimated_legs, result.figures.planned) == ((), 0, 90)


def test_without_osrm_addresses_are_found_and_road_times_say_what_they_need(town_map, monkeypatch):
    monkeypatch.setattr(streets, "routing_version", lambda: "")
    problem = with_map(Problem(sites=(Site("S", "10 Mill St", "Aldermoor"),)), street_map_at(town_map))
    assert (problem.sites[0].point, problem.road_times) == (point(450, 15), ())
    assert "Python 3.12" in map_remark(problem)


def in_format(town_map, suffix):
    path = town_map.with_name(f"town{suffix}")
    if suffix == ".osm.pbf":
        with osmium.SimpleWriter(str(path)) as writer:
            osmium.apply(str(town_map), writer)
    else:
        path.write_bytes(
            {".osm": bytes, ".osm.gz": gzip.compress, ".osm.bz2": bz2.compress}[suffix](town_map.read_bytes())
        )
    return path


@pytest.mark.parametrize("suffix", preparation.SUFFIXES)
def test_each_format_is_read_and_refused_if_it_is_truncated(town_map, suffix):
    path = in_format(town_map, suffix)
    assert len(features_in(prepare(street_map_at(path), NO_POINTS, Watch())).house_points) == 16
    path.write_bytes(path.read_bytes()[:-60])
    with pytest.raises(MapError, match=f"town{suffix}: It is not a whole OpenStreetMap file"):
        prepare(street_map := street_map_at(path), NO_POINTS, Watch())
    assert list(preparation._home(street_map).iterdir()) == []


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.osm", '<osm version="0.6"></osm>', "no streets"),
        ("a.csv", "x", "ends in .osm.pbf"),
        ("a.osm.pbf", "<html>", "not a whole"),
    ],
)
def test_a_wrong_file_is_refused_by_name(town_map, name, content, message):
    (path := town_map.with_name(name)).write_text(content)
    with pytest.raises(MapError, match=f"{name}: .*{message}"):
        with_map(office(), street_map_at(path))


def test_stop_and_a_full_disk_leave_nothing_half_made(town_map, tmp_path, monkeypatch):
    monkeypatch.setattr(preparation, "cache_root", lambda: tmp_path / "cache")
    with pytest.raises(StoppedError):
        with_map(office(), street_map_at(town_map), Watch(should_stop=lambda: True))

    def fill_the_disk(command, *_):
        (command[-1] / "map.osm.pbf").write_text("half")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(preparation, "_run", fill_the_disk)
    with pytest.raises(MapError, match="No space left"):
        with_map(office(), street_map_at(town_map))
    assert list((tmp_path / "cache").glob("*/*/*")) == []


def test_a_large_file_is_cut_to_the_sites_area_and_again_when_that_grows(town_map, tmp_path, monkeypatch):
    for name, value in (
        ("LARGE_BYTES", 0),
        ("_MARGIN_KM", 1.5),
        ("_LEAST_MARGIN_KM", 0.5),
        ("cache_root", lambda: tmp_path),
    ):
        monkeypatch.setattr(preparation, name, value)
    street_map, here, both = street_map_at(town_map), [point(500, 0)], [point(500, 0), point(6000, 0)]
    near = prepare(street_map, np.array(here), Watch())
    assert prepare(street_map, np.array([point(900, 0)]), Watch()) == near
    assert "5th Street" not in features_in(near).words
    assert "5th Street" in features_in(prepare(street_map, np.array(both), Watch())).words


@needs_routing
def test_where_contraction_takes_too_long_the_other_algorithm_gives_the_same_times(
    town, town_map, tmp_path, monkeypatch
):
    monkeypatch.setattr(preparation, "cache_root", lambda: tmp_path / "cache")
    run = preparation._run
    monkeypatch.setattr(
        preparation, "_run", lambda command, *rest: "contract" not in str(command[0]) and run(command, *rest)
    )
    other = with_map(office(), street_map_at(town_map))
    assert list(tmp_path.rglob("*.mldgr")) and [t.seconds for t in other.road_times] == [
        t.seconds for t in town.road_times
    ]
