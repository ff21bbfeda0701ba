"""The figures of street maps. Run each alone:

python -m tests.benchmarks.streets         prepares an invented grid of a million nodes, and finds addresses on it
python -m tests.benchmarks.streets FILE    plans for sites at random on the streets of an OpenStreetMap file
"""

import os
import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path

from core.engine.running.budget import SearchLimit
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.preparing import ready_features, with_map, with_streets
from core.planners.warm_up import warm_up
from core.planners.week import plan_week
from core.streets.addresses import AddressFinder
from core.streets.features import LineKind
from core.streets.preparation import street_map_at
from tests.problems import MONDAY
from tests.town import grid_region, street_name


def timed(what, work):
    start = time.perf_counter()
    result = work()
    own, others = (resource.getrusage(who).ru_maxrss / 1024 for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    print(f"{what}: {time.perf_counter() - start:.1f} s, {own:.0f} MB, other processes {others:.0f} MB", flush=True)
    return result


def frames_a_second(problem):
    from PySide6.QtWidgets import QApplication

    from gui.map.base_map import BaseMap

    app, view = QApplication(["fieldweek", "-platform", "offscreen"]), BaseMap()
    view.streets.features = ready_features(problem)
    view.resize(1200, 800)
    view.show()
    view.begin(list(problem.site), [site.point for site in problem.sites])
    timed("Painting all the streets", view._draw_background)
    start = time.perf_counter()
    for _ in range(100):
        view.getViewBox().translateBy(x=0.0005)
        view.viewport().repaint()
        app.processEvents()
    return 100 / (time.perf_counter() - start)


def on_a_grid(folder, blocks=100):
    with ProcessPoolExecutor(1) as pool:
        path = pool.submit(grid_region, folder / "region.osm", blocks, 50).result()
    houses = random.Random(0).sample([(n, number) for n in range(blocks) for number in range(1, 2 * blocks)], 10_000)
    sites = [Site(f"S{k}", f"{number} {street_name(n).lower()} st.", "Gridley") for k, (n, number) in enumerate(houses)]
    few = timed("Preparing the map", lambda: with_map(Problem(sites=(sites[0],)), street_map_at(path)))
    print(f"{sum(file.stat().st_size for file in (folder / 'maps-1').rglob('*')) / 1e6:.0f} MB on disk")
    sites = timed("10,000 addresses", lambda: list(map(AddressFinder(ready_features(few)).located, sites)))
    print(f"{sum(site.located_by == 'address' for site in sites)} at their address")


def on_a_map(path):
    rng, few = random.Random(0), with_map(Problem(), street_map_at(path))
    features = ready_features(few)
    streets = (features.points_of(n).tolist() for n, kind in enumerate(features.lines[:, 0]) if kind == LineKind.STREET)
    points = rng.sample(sorted({tuple(point) for street in streets for point in street}), 10_000)
    sites = [Site(f"S{n}", latitude=point[0], longitude=point[1]) for n, point in enumerate(points)]
    with_streets(replace(few, sites=(sites[0],)))
    timed("A table of 1,000 sites", lambda: with_streets(replace(few, sites=in_order(sites[:1000]))))
    opens = [rng.choice((8, 10, 12, 14)) * 3600 for _ in sites]
    visits = [
        Visit(s.name, s.name, 2700, earliest_start=t, latest_start=t + 7200) for s, t in zip(sites, opens, strict=True)
    ]
    people = in_order(Employee(f"E{n}", f"S{n}") for n in range(400))
    many = replace(few, employees=people, sites=in_order(sites), visits=in_order(visits), settings=Settings(MONDAY))
    many = timed("Road times for 10,000 sites", lambda: with_streets(many))
    result = timed("A plan with 20 s of search", lambda: plan_week(many, SearchLimit(20)))
    print(result.figures, len(result.violations), "broken rules")
    print(f"Panning: {frames_a_second(many):.0f} frames a second")


if __name__ == "__main__":
    warm_up()
    with tempfile.TemporaryDirectory() as cache:
        os.environ["FIELDWEEK_CACHE"] = cache
        on_a_map(Path(sys.argv[1])) if sys.argv[1:] else on_a_grid(Path(cache))
