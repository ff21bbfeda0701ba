"""Link nodes, time and price a route, and undo."""

from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.layout import Record
from core.engine.quick.kernels.labels import (
    after_visit,
    before_visit,
    lateness,
    latest_of,
    rested_after_visit,
    rested_before_visit,
    time_of,
)
from core.engine.quick.layout import HORIZON, QuickState


@inlined
def priced(state: QuickState, route: Record) -> float:
    counters = state.counters[0]
    return route.cost + route.late * counters.late_price + max(0.0, route.load - route.capacity) * counters.load_price


@inlined
def assign(state: QuickState, t: int, r: int) -> None:
    node, route = state.nodes[t], state.routes[r]
    node.route, node.kind, node.fit = r, route.kind, t * state.kinds + route.kind
    node.column = route.first_column + node.place


@inlined
def unassign(state: QuickState, t: int) -> None:
    counters, node = state.counters[0], state.nodes[t]
    state.left[t] = node.route
    node.route, node.kind, state.removed[counters.removed] = len(state.routes) - 1, state.kinds - 1, t
    counters.removed += 1


@inlined
def note_position(state: QuickState, a: int) -> None:
    counters = state.counters[0]
    state.positions[counters.near_cuts] = a
    counters.near_cuts += state.noted_in[a] != counters.iterations
    state.noted_in[a] = counters.iterations


@inlined
def link(state: QuickState, route: Record, a: int, b: int) -> None:
    """Whoever has no task stays at home."""
    before, after = state.nodes[a], state.nodes[b]
    leg, has_task = state.legs[before.place, route.first_column + after.place], min(a, b) < state.tasks
    before.next, after.previous = b, a
    before.leg_seconds, before.leg_cost = leg.seconds * has_task, leg.cost * has_task


@kernel
def sweep_forward(state: QuickState, route: Record, first: int, is_whole: bool) -> None:
    """Renew the labels after a node. Unless `is_whole`, only as far as they change."""
    before = state.nodes[first]
    while before.next < state.tasks:
        node = state.nodes[before.next]
        fit, arrives = state.fits[node.fit], before.forward + before.leg_seconds
        ends = rested = after_visit(arrives, fit)
        if route.break_length:
            rested = rested_after_visit(arrives, before.forward_rested + before.leg_seconds, ends, fit, route)
        if not is_whole and ((ends == node.forward) & (rested == node.forward_rested)):
            return
        node.forward, node.forward_rested = ends, rested
        node.busy = before.busy + before.leg_seconds + fit.length
        before = node
    state.nodes[before.next].forward = before.forward + before.leg_seconds


@kernel
def sweep_backward(state: QuickState, route: Record, last: int, is_whole: bool) -> None:
    after = state.nodes[last]
    while after.previous < state.tasks:
        node = state.nodes[after.previous]
        fit, leaves = state.fits[node.fit], after.backward + node.leg_seconds
        starts = rested = before_visit(leaves, fit)
        if route.break_length:
            rested = rested_before_visit(leaves, after.backward_rested + node.leg_seconds, starts, fit, route)
        if not is_whole and ((starts == node.backward) & (rested == node.backward_rested)):
            return
        node.backward, node.backward_rested = starts, rested
        after = node
    start = state.nodes[after.previous]
    start.backward = after.backward + start.leg_seconds


@inlined
def lateness_of(state: QuickState, route: Record) -> int:
    start, end = state.nodes[route.start], state.nodes[route.start + 1]
    first = state.nodes[start.next]
    late = lateness(start.forward + start.leg_seconds, first.backward_rested)
    late = min(late, lateness(start.forward_rested + start.leg_seconds, first.backward))
    if route.max_span < HORIZON:
        late += max(0, max(route.busy, time_of(end.forward) - latest_of(start.backward)) - route.max_span)
    return late * (route.size > 0)


@kernel
def measure(state: QuickState, r: int) -> None:
    """Work a route's figures out from its links alone."""
    route = state.routes[r]
    node = state.nodes[route.start]
    cost, load, busy, size = float(node.leg_cost), 0.0, node.leg_seconds, 0
    while node.next < state.tasks:
        load += state.loads[node.next]
        node = state.nodes[node.next]
        fit = state.fits[node.fit]
        cost += node.leg_cost + fit.price
        busy += node.leg_seconds + fit.length
        size += 1
    route.cost, route.load, route.busy, route.size = cost + route.wage * busy + route.fee * (size > 0), load, busy, size
    sweep_forward(state, route, route.start, True)
    sweep_backward(state, route, route.start + 1, True)
    route.late = lateness_of(state, route)


@kernel
def save(state: QuickState, r: int) -> None:
    """Copy a route before its first change in this iteration."""
    counters, route = state.counters[0], state.routes[r]
    if route.saved_in == counters.iterations:
        return
    state.saved_routes[counters.saved_routes], state.saved_route_index[counters.saved_routes] = route, r
    counters.saved_routes += 1
    route.saved_in, n, count = counters.iterations, route.start, counters.saved_nodes
    for entry in range(count, count + route.size + 2):
        state.saved_nodes[entry], state.saved_node_index[entry] = state.nodes[n], n
        n = state.nodes[n].next
    counters.saved_nodes = count + route.size + 2


@kernel
def roll_back(state: QuickState) -> None:
    counters = state.counters[0]
    for entry in range(counters.saved_nodes):
        state.nodes[state.saved_node_index[entry]] = state.saved_nodes[entry]
    for entry in range(counters.saved_routes):
        state.routes[state.saved_route_index[entry]] = state.saved_routes[entry]


@inlined
def take_out(state: QuickState, route: Record, t: int) -> None:
    """The route must be measured afterwards."""
    link(state, route, state.nodes[t].previous, state.nodes[t].next)
    unassign(state, t)


@kernel
def put_after(state: QuickState, t: int, a: int) -> None:
    before, node = state.nodes[a], state.nodes[t]
    r, b = before.route, before.next
    save(state, r)
    route, saved_cost, saved_seconds = state.routes[r], before.leg_cost, before.leg_seconds
    assign(state, t, r)
    node.forward = node.backward = -1
    link(state, route, a, t)
    link(state, route, t, b)
    fit = state.fits[node.fit]
    busy = before.leg_seconds + fit.length + node.leg_seconds - saved_seconds
    route.cost += float(before.leg_cost) + node.leg_cost - saved_cost + fit.price
    route.cost += route.wage * busy + route.fee * (route.size == 0)
    route.load += state.loads[t]
    route.busy += busy
    route.size += 1
    sweep_forward(state, route, a, route.max_span < HORIZON)
    sweep_backward(state, route, b, False)
    route.late = lateness_of(state, route)


@inlined
def spare_route(state: QuickState, kind: int) -> int:
    """An empty route of a kind, or any of them if none is."""
    first = r = state.spare[kind]
    while state.routes[r].size:
        r = state.routes[r].twin
        if r == first:
            break
    state.spare[kind] = r
    return r
