"""One search: the Python handle on a SearchState."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.arrays.workspace import copy_of, raw
from core.engine.compiled import run
from core.engine.layout import BEST, NOBODY, NOW, NOWHERE, Array, Command, Routes

_SKIP_RATE = 0.01
# The mean number of tasks removed, and how often and how far the search may give up visits for a while.
_USUAL_MOVES, _MOVES_ON_TRIPS, _PACKING_MOVES = (12, 0.006, 1), (7, 0.006, 1), (6, 0.1, 2)
_MOVES_OVER_CAPS = 3, 0.0, 0


class Score(NamedTuple):
    """Smaller is better."""

    unplanned: tuple[int, ...]  # by rank, with the unused bookings among them
    objective: float

    def beats(self, other: "Score") -> bool:
        return (self.unplanned, self.objective + 1e-7 * (1 + abs(self.objective))) < other


class Solution(NamedTuple):
    score: Score
    routes: Routes


class Search:
    def __init__(self, arrays: ProblemArrays, seed: int) -> None:
        self.arrays, self.state = arrays, arrays.state(seed)
        self.counters = self.state.counters[0]
        self._random = np.random.default_rng(seed)
        self.confine(None, None)

    @property
    def routes(self) -> Routes:
        """The plan being changed. Not a copy."""
        return Routes(self.state.shifts, self.state.stops, self.state.tours)

    @property
    def score(self) -> Score:
        rates, counters = self.state.rates, self.counters
        extremes = counters["worst_late"] * rates.worst_late + counters["longest"] * rates.longest
        return Score(tuple(self.state.missing[NOW].tolist()), float(counters["cost"] + extremes))

    @property
    def best_score(self) -> Score:
        return Score(tuple(self.state.missing[BEST].tolist()), float(self.counters["best"]))

    def best(self) -> Solution:
        return Solution(self.best_score, copy_of(self.state.best))

    def load(self, routes: Routes) -> None:
        """Go on from this plan, and forget any better one."""
        for target, given in zip(self.routes, routes, strict=True):
            raw(target)[...] = raw(given)
        run(self.state, Command.REINDEX)

    def confine(self, tasks: Array | None, shifts: Array | None) -> None:
        """Move only these tasks, and only within these shifts. None is all. Takes effect at `load`."""
        state = self.state
        state.is_pinned[:] = self.arrays.is_unplannable | (False if tasks is None else ~tasks)
        state.is_closed[:] = False if shifts is None else ~shifts
        movable = np.flatnonzero(~state.is_pinned)
        movable = movable[np.argsort(state.tasks["place"][movable], kind="stable")]
        state.movable[: len(movable)], self.counters["movable"] = movable, len(movable)

    def adopt(
        self, placements: Sequence[tuple[int, int]] | Array, vans: Array | None = None, starts: Array | None = None
    ) -> None:
        """Start from (task, shift) pairs, each shift's in order, less any that break a rule.

        With crews, `vans` has the van that each person rides in. `starts` is by task, and gives the order of the
        visits that keep a gap. Without it they keep the order that they have now, or else were promised in.
        """
        tasks = self.state.tasks
        if starts is None:
            starts = np.where(tasks["shift"] == NOWHERE, tasks["promised_start"], tasks["start"])
        self.state.wanted_vans[:] = NOBODY if vans is None else vans
        pairs = np.array(placements, np.int32).reshape(-1, 2)
        wanted = np.column_stack([pairs, starts[tasks["first_seat"][pairs[:, 0]]].clip(0)])
        self.load(self.arrays.empty)
        self.state.wanted[: len(pairs)] = wanted[np.argsort(pairs[:, 1], kind="stable")]
        self.counters["wanted"] = len(pairs)
        holds = run(self.state, Command.ADOPT)
        self.load(self.routes if holds else self.arrays.empty)

    def adopt_like(self, routes: Routes, pairs: Sequence[tuple[int, int]] | Array | None = None) -> None:
        """Adopt a plan, or pairs that were made from it."""
        starts, is_stop = np.zeros(len(self.state.tasks), np.int32), _is_a_task(routes)
        starts[routes.stops["task"][is_stop]] = routes.stops["start"][is_stop]
        self.adopt(placements(routes) if pairs is None else pairs, starts=starts)

    def unplanned_in_order(self) -> Array:
        """Fixed visits, then the important ones, then those with the least choice of time."""
        tasks = self.state.tasks
        waiting = np.flatnonzero((tasks["shift"] == NOWHERE) & ~self.state.is_pinned)
        rows = tasks[waiting]
        lots = self._random.random(len(tasks))[rows["first_of_group"]]
        is_single = rows["end_of_group"] - rows["first_of_group"] == 1
        days_open = np.where(is_single, rows["tightness"] // (12 * 3600), 0)
        return waiting[np.lexsort((lots, days_open, is_single, ~rows["is_fixed"], rows["group_rank"]))]

    def unplanned_at_random(self) -> Array:
        """The important ones first, and otherwise in any order."""
        waiting = self._random.permutation(self.unplanned_in_order())
        return waiting[np.argsort(self.state.tasks["group_rank"][waiting], kind="stable")]

    def insert(self, tasks: Array, *, thoroughly: bool = False, only_nearby: bool = False) -> None:
        """Under any ceiling, however high, an insertion that finds no place nearby looks no further."""
        self.counters["ceiling"] = 1e11 + self.score.objective if only_nearby else np.inf
        self.state.wanted[: len(tasks), 0], self.counters["wanted"] = tasks, len(tasks)
        self.counters["skip_rate"], self.counters["is_thorough"], self.counters["free_fee_tour"] = 0, thoroughly, -1
        run(self.state, Command.INSERT_WANTED)
        self.counters["ceiling"] = np.inf

    def guide(self, allowed: Array | None) -> None:
        """Keep each profile of task to some employees, or to any again."""
        self.counters["is_guided"] = allowed is not None
        if allowed is not None:
            self.state.guide[...] = allowed

    def anneal(self, iterations: int, temperature: float) -> None:
        self.counters["temperature"] = temperature
        moves = _PACKING_MOVES if self.state.rates.busy else _MOVES_ON_TRIPS if self.state.has_flights else _USUAL_MOVES
        moves = _MOVES_OVER_CAPS if self.counters["over_caps"] else moves
        self.counters["ruin_size"], self.counters["give_up_rate"], self.counters["most_given_up"] = moves
        self.counters["skip_rate"], self.counters["is_thorough"] = _SKIP_RATE, False
        run(self.state, Command.ANNEAL, iterations)

    def remove(self, tasks: Sequence[int]) -> bool:
        """False if what is left cannot be timed, which leaves the plan unusable until the next `load`."""
        self.state.wanted[: len(tasks), 0], self.counters["wanted"] = tasks, len(tasks)
        return run(self.state, Command.REMOVE)

    def offers(self, task: int) -> Array:
        """For each shift, what an unplanned task would add there with its bundle, and its start."""
        self._aim(task, 0)
        run(self.state, Command.OFFER)
        return self.state.offers.copy()

    def place(self, task: int, shift: int) -> bool:
        self._aim(task, shift)
        return run(self.state, Command.PLACE)

    def _aim(self, task: int, shift: int) -> None:
        self.state.wanted[0, :2] = task, shift
        self.counters["skip_rate"], self.counters["is_thorough"], self.counters["free_fee_tour"] = 0, True, -1

    def pool_current(self) -> None:
        run(self.state, Command.POOL_ALL)


def placements(routes: Routes) -> Array:
    """A plan as (task, shift) pairs, each shift's in order."""
    is_stop = _is_a_task(routes)
    return np.column_stack([routes.stops["task"][is_stop], np.nonzero(is_stop)[0]])


def _is_a_task(routes: Routes) -> Array:
    """A mask of the stops."""
    positions = np.arange(routes.stops.shape[1])
    return np.asarray((positions >= 1) & (positions <= routes.shifts["size"][:, None]))
