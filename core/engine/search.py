"""One search: the Python handle on a World."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.engine.arrays.blueprint import Blueprint
from core.engine.arrays.workspace import copy_of, raw
from core.engine.compiled import run
from core.engine.layout import BEST, NOBODY, NOW, NOWHERE, Array, Command, State

_BLINK_RATE = 0.01
# The mean number of tasks removed, and how often and how far the search may give up visits for a while.
_USUAL_MOVES, _PACKING_MOVES = (12, 0.006, 1), (6, 0.2, 2)


class Score(NamedTuple):
    """Smaller is better."""

    unplanned: tuple[int, ...]  # by priority
    objective: float

    def beats(self, other: "Score") -> bool:
        return (self.unplanned, self.objective + 1e-7 * (1 + abs(self.objective))) < other


class Solution(NamedTuple):
    score: Score
    state: State


class Search:
    def __init__(self, blueprint: Blueprint, seed: int) -> None:
        self.blueprint, self.world = blueprint, blueprint.world(seed)
        self.tally = self.world.tally[0]
        self._random = np.random.default_rng(seed)
        self.confine(None, None)

    @property
    def state(self) -> State:
        """The plan being changed. Not a copy."""
        return State(self.world.shifts, self.world.stops, self.world.tours)

    @property
    def score(self) -> Score:
        rates, tally = self.world.rates, self.tally
        extremes = tally["worst_late"] * rates.worst_late + tally["longest"] * rates.longest
        return Score(tuple(self.world.missing[NOW].tolist()), float(tally["cost"] + extremes))

    @property
    def best_score(self) -> Score:
        return Score(tuple(self.world.missing[BEST].tolist()), float(self.tally["best"]))

    def best(self) -> Solution:
        return Solution(self.best_score, copy_of(self.world.best))

    def load(self, state: State) -> None:
        """Go on from this plan, and forget any better one."""
        for target, given in zip(self.state, state, strict=True):
            raw(target)[...] = raw(given)
        run(self.world, Command.REINDEX)

    def confine(self, tasks: Array | None, shifts: Array | None) -> None:
        """Move only these tasks, and only within these shifts. None is all. Takes effect at `load`."""
        world = self.world
        world.is_pinned[:] = self.blueprint.is_hopeless | (False if tasks is None else ~tasks)
        world.is_closed[:] = False if shifts is None else ~shifts
        movable = np.flatnonzero(~world.is_pinned)
        movable = movable[np.argsort(world.tasks["place"][movable], kind="stable")]
        world.movable[: len(movable)], self.tally["movable"] = movable, len(movable)

    def adopt(self, placements: Sequence[tuple[int, int]] | Array, vans: Array | None = None) -> None:
        """Start from (task, shift) pairs, each shift's in order, less any that break a rule.

        With crews, `vans` has the van that each person rides in.
        """
        self.world.wanted_vans[:] = NOBODY if vans is None else vans
        pairs = np.array(placements, np.int32).reshape(-1, 2)
        self.load(self.blueprint.empty)
        self.world.wanted[: len(pairs)] = pairs[np.argsort(pairs[:, 1], kind="stable")]
        self.tally["wanted"] = len(pairs)
        holds = run(self.world, Command.ADOPT)
        self.load(self.state if holds else self.blueprint.empty)

    def unplanned_in_order(self) -> Array:
        """Fixed visits, then the important ones, then those with the least choice of time."""
        tasks = self.world.tasks
        waiting = np.flatnonzero((tasks["shift"] == NOWHERE) & ~self.world.is_pinned)
        rows = tasks[waiting]
        lots = self._random.random(len(tasks))[rows["first_of_group"]]
        is_single = rows["end_of_group"] - rows["first_of_group"] == 1
        days_open = np.where(is_single, rows["tightness"] // (12 * 3600), 0)
        return waiting[np.lexsort((lots, days_open, is_single, ~rows["is_fixed"], rows["group_rank"]))]

    def insert(self, tasks: Array, *, thoroughly: bool = False) -> None:
        self.world.wanted[: len(tasks), 0], self.tally["wanted"] = tasks, len(tasks)
        self.tally["blink"], self.tally["is_thorough"], self.tally["excused"] = 0, thoroughly, -1
        run(self.world, Command.INSERT_WANTED)

    def guide(self, allowed: Array | None) -> None:
        """Keep each profile of task to some employees, or to any again."""
        self.tally["is_guided"] = allowed is not None
        if allowed is not None:
            self.world.guide[...] = allowed

    def anneal(self, iterations: int, temperature: float) -> None:
        self.tally["temperature"] = temperature
        moves = _PACKING_MOVES if self.world.rates.busy else _USUAL_MOVES
        self.tally["ruin_size"], self.tally["slip"], self.tally["most_slipped"] = moves
        self.tally["blink"], self.tally["is_thorough"] = _BLINK_RATE, False
        run(self.world, Command.ANNEAL, iterations)

    def remove(self, tasks: Sequence[int]) -> bool:
        """False if what is left cannot be timed, which leaves the plan unusable until the next `load`."""
        self.world.wanted[: len(tasks), 0], self.tally["wanted"] = tasks, len(tasks)
        return run(self.world, Command.REMOVE)

    def offers(self, task: int) -> Array:
        """For each shift, what an unplanned task would add there with its bundle, and its start."""
        self._aim(task, 0)
        run(self.world, Command.OFFER)
        return self.world.offers.copy()

    def place(self, task: int, shift: int) -> bool:
        self._aim(task, shift)
        return run(self.world, Command.PLACE)

    def _aim(self, task: int, shift: int) -> None:
        self.world.wanted[0] = task, shift
        self.tally["blink"], self.tally["is_thorough"], self.tally["excused"] = 0, True, -1

    def pool_current(self) -> None:
        run(self.world, Command.POOL_ALL)


def placements(state: State) -> Array:
    """A plan as (task, shift) pairs, each shift's in order."""
    positions = np.arange(state.stops.shape[1])
    is_stop = (positions >= 1) & (positions <= state.shifts["size"][:, None])
    return np.column_stack([state.stops["task"][is_stop], np.nonzero(is_stop)[0]])
