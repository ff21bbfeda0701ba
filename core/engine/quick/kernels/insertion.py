"""Find where a task adds the least, lateness and overload included."""

import math

from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.random_numbers import uniform
from core.engine.quick.kernels.labels import after_visit, before_visit, lateness, latest_of, rested_after_visit, time_of
from core.engine.quick.kernels.routes import spare_route
from core.engine.quick.layout import HORIZON, QuickState

_SKIP_RATE = 0.01
_BESIDE_NEIGHBOURS, _NEIGHBOURS_WHEN_WIDE = 10, 40


@kernel
def _added(state: QuickState, t: int, a: int) -> float:
    """What the task adds after node a."""
    counters, before, place = state.counters[0], state.nodes[a], state.nodes[t].place
    after, route = state.nodes[before.next], state.routes[before.route]
    fit = state.fits[t * state.kinds + route.kind]
    way_in, way_out = state.legs_to[place, before.column], state.legs[place, after.column]
    arrives = before.forward + way_in.seconds
    ends = after_visit(arrives, fit)
    late = lateness(ends + way_out.seconds, after.backward_rested)
    if route.break_length:
        rested = rested_after_visit(arrives, before.forward_rested + way_in.seconds, ends, fit, route)
        late = min(late, lateness(rested + way_out.seconds, after.backward))
    busy = way_in.seconds + fit.length + way_out.seconds - before.leg_seconds
    if route.max_span < HORIZON:
        finish = time_of(ends) + way_out.seconds + route.busy - before.busy - before.leg_seconds
        depart = latest_of(before_visit(after.backward + way_out.seconds, fit)) - way_in.seconds - before.busy
        finish = max(finish, time_of(state.nodes[route.start + 1].forward))
        depart = min(depart, latest_of(state.nodes[route.start].backward))
        late += max(0, max(route.busy + busy, finish - depart) - route.max_span)
    overload = min(state.loads[t], max(0.0, route.load + state.loads[t] - route.capacity))
    cost = way_in.cost + way_out.cost - before.leg_cost + fit.price + route.wage * busy + route.fee * (route.size == 0)
    return cost + max(0, late - route.late) * counters.late_price + overload * counters.load_price


@kernel
def _list_positions(state: QuickState, t: int, is_wide: bool) -> int:
    """After those where this iteration has been: beside likely neighbours, and at one near home or at all."""
    nodes, positions, adjacent, count = state.nodes, state.positions, state.adjacent[t], state.counters[0].near_cuts
    fits, enough = state.fits[t * state.kinds :], count + _BESIDE_NEIGHBOURS
    for n in range(len(adjacent)):
        before, after = nodes[adjacent[n, 0]], nodes[adjacent[n, 1]]
        positions[count] = adjacent[n, 0]
        count += fits[before.kind].price < math.inf
        positions[count] = after.previous
        count += fits[after.kind].price < math.inf
        if count >= enough:
            break
    for r in range(len(state.routes) - 1 if is_wide else 0):
        start = state.tasks + 2 * r
        positions[count], positions[count + 1] = start, nodes[start + 1].previous
        count += 2
    for other in state.neighbours[t, 1 : _NEIGHBOURS_WHEN_WIDE * is_wide]:
        positions[count], positions[count + 1] = other, nodes[other].previous
        count += 2
    kind = state.near_kinds[t, int(uniform(state) ** 2 * state.near_kinds.shape[1])]
    start = state.tasks + 2 * spare_route(state, kind)
    positions[count], positions[count + 1] = start, nodes[start + 1].previous
    return count + 2


@kernel
def _bound_positions(state: QuickState, t: int, count: int) -> None:
    """The least that the task adds in each position. This is the hottest loop, and it has no branch."""
    nodes, routes, positions, bounds = state.nodes, state.routes, state.positions, state.bounds
    fits, ways_in, ways_out = state.fits[t * state.kinds :], state.legs_to[nodes[t].place], state.legs[nodes[t].place]
    load, late_price, load_price = state.loads[t], state.counters[0].late_price, state.counters[0].load_price
    for n in range(count):
        before = nodes[positions[n]]
        after, route, fit = nodes[before.next], routes[before.route], fits[before.kind]
        way_in, way_out = ways_in[before.column], ways_out[after.column]
        start = max(time_of(before.forward) + way_in.seconds, fit.opens)
        late = start - min(fit.last_start, latest_of(after.backward) - way_out.seconds - fit.length)
        overload = min(load, max(0.0, route.load + load - route.capacity))
        detour = way_in.cost + way_out.cost - before.leg_cost + fit.price
        bounds[n] = detour + max(0, late - route.late) * late_price + overload * load_price


@kernel
def best_position(state: QuickState, t: int, cutoff: float, is_wide: bool) -> int:
    """The node after which the task adds the least, or -1 if it adds `cutoff` or more wherever it goes."""
    positions, bounds, count, best = state.positions, state.bounds, _list_positions(state, t, is_wide), -1
    _bound_positions(state, t, count)
    a = -1
    while True:
        least, last, a = cutoff, a, -1
        for n in range(count):
            bound = bounds[n] = math.inf if positions[n] == last else bounds[n]
            a = positions[n] if bound < least else a
            least = min(least, bound)
        if a < 0:
            return best
        r = state.nodes[a].route
        if (
            state.routes[r].size < state.routes[r].max_stops
            and r != state.counters[0].barred
            and uniform(state) >= _SKIP_RATE
        ):
            added = _added(state, t, a)
            if added < min(cutoff, least + 1e-4):
                return a
            if added < cutoff:
                best, cutoff = a, added
