"""Take out strings of neighbouring tasks, and now and then let two routes swap what comes after the gaps."""

import math

from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.random_numbers import below, uniform
from core.engine.quick.kernels.routes import assign, link, measure, note_position, save, spare_route, take_out, unassign
from core.engine.quick.layout import QuickState

_RUIN_SIZE = 8.0  # the mean number of tasks removed
_RELATED_RATE = 0.9  # of cutting only routes that could take the first task
_SHORT_ROUTE = 8  # all of whose positions are looked at once it is cut
_SPLIT_RATE, _KEEP_ONE_MORE_RATE, _WHOLE_ROUTE_RATE = 0.5, 0.9, 0.02
_SWAP_RATE, _WITH_A_SPARE_RATE = 0.12, 0.2
_WHOLE_DAYS_RATE, _WHOLE_DAY_TO_A_SPARE_RATE = 0.15, 0.7  # of the swaps between different kinds


@kernel
def _remove_string(state: QuickState, t: int, longest: float) -> None:
    """A run of tasks around this one, sometimes sparing a run in its middle."""
    counters, r = state.counters[0], state.nodes[t].route
    route, entry = state.routes[r], counters.saved_nodes
    save(state, r)
    size, position = route.size, 1
    while state.saved_node_index[entry + position] != t:
        position += 1
    length, spared = min(size, int(1 + uniform(state) * min(size, longest))), 0
    if size <= 2 * _RUIN_SIZE and counters.saved_routes == 1 and uniform(state) < _WHOLE_ROUTE_RATE:
        length = size
    if 1 < length < size and uniform(state) < _SPLIT_RATE:
        spared = min(size - length, 1 + int(math.log(1.0 - uniform(state)) / math.log(_KEEP_ONE_MORE_RATE)))
    lowest, highest = max(1, position - length - spared + 1), min(position, size - length - spared + 1)
    first = entry + lowest + below(state, highest - lowest + 1)
    head = 1 + below(state, length - 1) if spared else length
    state.cuts[counters.saved_routes - 1] = state.saved_node_index[first - 1]
    note_position(state, state.saved_node_index[first - 1])
    if spared:
        note_position(state, state.saved_node_index[first + head + spared - 1])
    for n in range(length):
        take_out(state, route, state.saved_node_index[first + n + spared * (n >= head)])


@kernel
def _hand_over(state: QuickState, first: int, r: int, a: int) -> None:
    """End route r after node a with the tasks from `first` on, less those that it cannot take."""
    route, t = state.routes[r], first
    while t < state.tasks:
        node = state.nodes[t]
        assign(state, t, r)
        if state.fits[node.fit].price < math.inf:
            link(state, route, a, t)
            a = t
        else:
            unassign(state, t)
            note_position(state, a)
        t = node.next
    link(state, route, a, route.start + 1)


@kernel
def _swap_ends(state: QuickState, seed: int) -> None:
    """Between the first route that was cut and another, or an empty one. Cut at their starts, they swap whole days."""
    counters, other = state.counters[0], 1
    if counters.saved_routes == 1 or uniform(state) < _WITH_A_SPARE_RATE:
        r = spare_route(state, state.near_kinds[seed, below(state, state.near_kinds.shape[1])])
        if state.routes[r].saved_in == counters.iterations:
            return
        other = counters.saved_routes
        save(state, r)
        state.cuts[other] = state.routes[r].start
    one, two = state.saved_route_index[0], state.saved_route_index[other]
    a, b = state.cuts[0], state.cuts[other]
    whole_rate = _WHOLE_DAY_TO_A_SPARE_RATE if state.routes[two].start == b else _WHOLE_DAYS_RATE
    if state.routes[one].kind != state.routes[two].kind and uniform(state) < whole_rate:
        a, b = state.routes[one].start, state.routes[two].start
    after_a, after_b = state.nodes[a].next, state.nodes[b].next
    _hand_over(state, after_b, one, a)
    _hand_over(state, after_a, two, b)


@kernel
def ruin(state: QuickState, mean_size: float) -> bool:
    """False if a route is left with more tasks than it may have. Seeds go round the map in small steps."""
    counters = state.counters[0]
    seed = counters.turn = (counters.turn + below(state, 3)) % state.tasks
    longest = min(_RUIN_SIZE, mean_size)
    strings = int(1 + uniform(state) * (4 * _RUIN_SIZE / (1 + longest) - 1))
    cuts_any = uniform(state) >= _RELATED_RATE
    for t in state.neighbours[seed]:
        r = state.nodes[t].route
        is_related = cuts_any or state.fits[seed * state.kinds + state.nodes[t].kind].price < math.inf
        if is_related and r < len(state.routes) - 1 and state.routes[r].saved_in != counters.iterations:
            _remove_string(state, t, longest)
            if counters.saved_routes == strings:
                break
    if uniform(state) < _SWAP_RATE:
        _swap_ends(state, seed)
    holds = True
    for r in state.saved_route_index[: counters.saved_routes]:
        measure(state, r)
        note_position(state, state.routes[r].start)
        note_position(state, state.nodes[state.routes[r].start + 1].previous)
        a = state.routes[r].start
        for _ in range(state.routes[r].size if state.routes[r].size <= _SHORT_ROUTE else 0):
            a = state.nodes[a].next
            note_position(state, a)
        holds &= state.routes[r].size <= state.routes[r].max_stops
    return holds
