"""Ruin and recreate plain days, under simulated annealing."""

import math

from core.engine.kernels.numba_patches import by_reference, entry_point, kernel
from core.engine.kernels.ordering import sort_in
from core.engine.kernels.random_numbers import below, uniform
from core.engine.quick.kernels.insertion import best_position
from core.engine.quick.kernels.routes import assign, link, measure, note_position, priced, put_after, roll_back
from core.engine.quick.kernels.ruin import ruin
from core.engine.quick.layout import Command, QuickState

_MEASURE = int(Command.MEASURE)
_PUSH_RATE = 0.7  # of barring the first task from its old route. Left alone, most iterations would put all back
_WIDE_RATE, _WIDE_PUSH_RATE = 0.05, 0.3  # of looking at many more positions: for all tasks, and for that one


@kernel
def _order(state: QuickState) -> None:
    """Sort the removed tasks, by insertion: there are only a few."""
    keys = state.order_keys[below(state, len(state.order_keys))]
    for n in range(state.counters[0].removed):
        sort_in(state.removed, state.sort_keys, n, keys[state.removed[n]] + uniform(state))


@kernel
def _recreate(state: QuickState, allowed: float) -> bool:
    """Gives up as soon as the plan costs `allowed` more than before the ruin."""
    counters = state.counters[0]
    for entry in range(counters.saved_routes):
        allowed -= priced(state, state.routes[state.saved_route_index[entry]])
        allowed += priced(state, state.saved_routes[entry])
    if allowed <= 0:
        return False
    _order(state)
    is_wide, is_pushed = uniform(state) < _WIDE_RATE, uniform(state) < _PUSH_RATE
    counters.barred = state.left[state.removed[0]] if is_pushed else -1
    for t in state.removed[: counters.removed]:
        a = best_position(state, t, allowed, is_wide or (counters.barred >= 0 and uniform(state) < _WIDE_PUSH_RATE))
        counters.barred = -1
        if a < 0:
            return False
        route = state.routes[state.nodes[a].route]
        allowed += priced(state, route)
        put_after(state, t, a)
        note_position(state, a)
        note_position(state, t)
        allowed -= priced(state, route)
    return allowed > 0


@kernel
def _keep_if_best(state: QuickState) -> None:
    counters = state.counters[0]
    if counters.late_routes + counters.overloaded_routes == 0 and counters.cost < counters.best - 1e-6:
        counters.best = counters.cost
        for n in range(len(state.nodes)):
            state.best_next[n] = state.nodes[n].next


@kernel
def _commit(state: QuickState) -> None:
    counters = state.counters[0]
    for entry in range(counters.saved_routes):
        was, route = state.saved_routes[entry], state.routes[state.saved_route_index[entry]]
        counters.cost += route.cost - was.cost
        counters.late_routes += int(route.late > 0) - int(was.late > 0)
        counters.overloaded_routes += int(route.load > route.capacity) - int(was.load > was.capacity)
    _keep_if_best(state)


@kernel
def _measure_all(state: QuickState) -> None:
    """From each node's `next` alone."""
    counters = state.counters[0]
    counters.cost, counters.late_routes, counters.overloaded_routes = 0.0, 0, 0
    for r in range(len(state.routes) - 1):
        route = state.routes[r]
        a = route.start
        assign(state, a, r)
        while a != route.start + 1:
            b = state.nodes[a].next
            link(state, route, a, b)
            assign(state, b, r)
            a = b
        measure(state, r)
        counters.cost += route.cost
        counters.late_routes += route.late > 0
        counters.overloaded_routes += route.load > route.capacity
    _keep_if_best(state)


@kernel
def _anneal(state: QuickState, iterations: int) -> None:
    counters, used = state.counters[0], 0
    for r in range(len(state.routes)):
        used += state.routes[r].size > 0
    for _ in range(iterations):
        counters.iterations += 1
        counters.saved_routes = counters.saved_nodes = counters.removed = counters.near_cuts = 0
        if ruin(state, state.tasks / used) and _recreate(state, -counters.temperature * math.log(1 - uniform(state))):
            _commit(state)
        else:
            roll_back(state)
        counters.late_seen += counters.late_routes
        counters.overloaded_seen += counters.overloaded_routes


@entry_point
def run(by_value: QuickState, command: int, count: int) -> None:
    state = by_reference(by_value)
    if command == _MEASURE:
        _measure_all(state)
    else:
        _anneal(state, count)
