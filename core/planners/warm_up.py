"""Compile the search, or load it from the cache, ahead of its first use."""

from core.engine.arrays.blueprint import Blueprint
from core.model.problem import Problem
from core.planners import desk, protection  # noqa: F401 (loading them is part of the wait)


def warm_up() -> None:
    Blueprint(Problem())


if __name__ == "__main__":
    warm_up()
