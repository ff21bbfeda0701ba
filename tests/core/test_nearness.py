import random

import numpy as np

from core.engine.arrays import nearness
from core.engine.arrays.problem_arrays import ProblemArrays
from core.model.planning.problem import Problem
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.travel.legs import Travel
from tests.problems import person


def test_the_tree_finds_neighbours_as_near_as_all_pairs_do_also_on_one_spot(monkeypatch):
    rng = random.Random(0)
    sites = [Site(str(n), latitude=rng.uniform(50, 52), longitude=rng.uniform(0, 2)) for n in range(150)]
    visits = [Visit(f"V{n:03}", str(n if n < 150 else 1), 600) for n in range(270)]
    arrays = ProblemArrays(Travel(Problem(employees=(person(),), sites=tuple(sites), visits=tuple(visits))))
    geography, places = arrays.geography, arrays.rows["place"]
    by_pairs = nearness.neighbours(geography, arrays.rows, None)
    monkeypatch.setattr(nearness, "_MOST_TASKS_IN_PAIRS", 0)
    by_tree = nearness.neighbours(geography, arrays.rows, None)
    assert by_tree[:, 0].tolist() == list(range(270))
    assert all(len(set(own)) == by_pairs.shape[1] for own in by_tree.tolist())
    km = [geography.paired_distances(places[:, None], places[found]) for found in (by_tree, by_pairs)]
    assert np.allclose(*km, atol=0.01)
