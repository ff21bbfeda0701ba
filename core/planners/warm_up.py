"""Compile the search, or load it from the cache, ahead of its first use."""

from core.engine.arrays.blueprint import Blueprint
from core.model.problem import Problem
from core.planners.preparing.travel import prepare_travel


def warm_up() -> None:
    Blueprint(prepare_travel(Problem()))


if __name__ == "__main__":
    warm_up()
