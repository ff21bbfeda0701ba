"""One quick search: the Python handle on a QuickState."""

from typing import NamedTuple

import numpy as np

from core.engine.layout import Array, SearchState
from core.engine.quick.arrays import quick_state
from core.engine.quick.layout import Command, QuickState

_RISE, _FALL = 1.2, 1.1  # of a price, after a slice with too many or too few routes that pay it
_LEAST_PRICE, _MOST_PRICE = 0.02, 1e5  # as multiples of the first
_LEAST_BROKEN = 0.15  # routes, in the mean


class Prices(NamedTuple):
    late: float  # for each second
    load: float  # for each unit


def _run(state: QuickState, command: Command, count: int = 0) -> None:
    from core.engine.quick.kernels import anneal  # numba takes a second to load

    anneal.run(state, int(command), count)


class QuickSearch:
    def __init__(self, whole: SearchState, pairs: Array, shifts: Array, seed: int) -> None:
        """Goes on from (task, shift) pairs, each shift's in order, in these shifts. Both are in the shifts' order."""
        order = np.argsort(whole.tasks["place"][pairs[:, 0]], kind="stable")
        self.tasks, self.shifts = pairs[order, 0], shifts
        self.state = quick_state(whole, self.tasks, shifts, seed)
        self.counters = self.state.counters[0]
        nodes, starts = np.argsort(order), len(pairs) + 2 * np.arange(len(shifts))
        start_of = starts[np.searchsorted(shifts, pairs[:, 1])]
        is_last, following = np.diff(start_of, append=-1) != 0, self.state.nodes["next"]
        following[starts] = starts + 1
        following[start_of[np.roll(is_last, 1)]] = nodes[np.roll(is_last, 1)]
        following[nodes] = np.where(is_last, start_of + 1, np.roll(nodes, -1))
        _run(self.state, Command.MEASURE)

    @property
    def prices(self) -> Prices:
        return Prices(float(self.counters["late_price"]), float(self.counters["load_price"]))

    @prices.setter
    def prices(self, prices: Prices) -> None:
        self.counters["late_price"], self.counters["load_price"] = prices

    @property
    def cost(self) -> float:
        """Of the plan being changed, without the prices of what it breaks."""
        return float(self.counters["cost"])

    @property
    def best_cost(self) -> float:
        """Infinite while it has seen no plan that breaks nothing."""
        return float(self.counters["best"])

    def anneal(self, iterations: int, temperature: float, share_broken: float, first: Prices) -> None:
        """Afterwards each price moves toward that at which so many of the routes pay it."""
        counters = self.counters
        counters["temperature"], counters["late_seen"], counters["overloaded_seen"] = temperature, 0, 0
        _run(self.state, Command.ANNEAL, iterations)
        allowed = iterations * max(_LEAST_BROKEN, share_broken * np.count_nonzero(self.state.routes["size"]))
        weight = min(1.0, iterations / 1000)

        def moved(price: float, usual: float, seen: int) -> float:
            price *= (_RISE if seen > allowed else 1 / _FALL) ** weight
            return min(max(price, usual * _LEAST_PRICE), usual * _MOST_PRICE)

        self.prices = Prices(
            moved(self.prices.late, first.late, counters["late_seen"]),
            moved(self.prices.load, first.load, counters["overloaded_seen"]),
        )

    def pairs(self, *, of_best: bool = False) -> Array:
        """The plan as (task, shift) pairs, each shift's in order."""
        following, count = (self.state.best_next if of_best else self.state.nodes["next"]).tolist(), len(self.tasks)
        nodes, routes = [], []
        for r in range(len(self.shifts)):
            node = count + 2 * r
            while (node := following[node]) < count:
                nodes.append(node)
                routes.append(r)
        return np.column_stack([self.tasks[nodes], self.shifts[routes]])
