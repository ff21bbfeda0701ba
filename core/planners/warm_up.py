"""Compile both searches, or load them from the cache, ahead of their first use."""

from functools import cache

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.quick.search import QuickSearch
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.planners.preparing import prepare_travel


@cache
def warm_up() -> None:
    problem = Problem((Employee("E", "S"),), (Site("S", latitude=0, longitude=0),), (Visit("V", "S"),))
    QuickSearch(ProblemArrays(prepare_travel(problem)).state(0), np.zeros((1, 2), int), np.zeros(1, int), 0)


if __name__ == "__main__":
    warm_up()
