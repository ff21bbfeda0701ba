"""Compile the search, or load it from the cache, ahead of its first use."""

from core.engine.arrays.problem_arrays import ProblemArrays
from core.model.problem import Problem
from core.planners.preparing import prepare_travel


def warm_up() -> None:
    ProblemArrays(prepare_travel(Problem()))


if __name__ == "__main__":
    warm_up()
