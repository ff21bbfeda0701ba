"""A region of plain shifts, as the quick search's arrays."""

import numpy as np

from core.engine.arrays.nearness import nearest
from core.engine.compiled import run
from core.engine.layout import BARRED, NOT_PREFERRED, Array, Command, SearchState
from core.engine.quick.layout import COUNTERS, FIT, HORIZON, NODE, ROUTE, QuickState
from core.engine.records import LEG
from core.model.clock import DAY

_MARGIN = 2 * DAY  # is added to all times, because a label's time cannot be negative
_NEAR_KINDS, _ADJACENT, _NEIGHBOURS = 8, 30, 100
_WEIGHT_OF_WAITING, _WEIGHT_OF_LATENESS = 0.2, 1.0


def quick_state(state: SearchState, tasks: Array, shifts: Array, seed: int) -> QuickState:
    """For these tasks and shifts of a search. The nodes are not linked yet."""
    rows, days = state.tasks[tasks], state.shifts[shifts]
    _, firsts, kind_of = np.unique(days["kind"], return_index=True, return_inverse=True)
    modes, mode_of = np.unique(days["mode"], return_inverse=True)
    homes = np.column_stack([days["home_start"], days["home_end"]]).ravel()
    places, place_of = np.unique(np.concatenate([[0], rows["place"], homes]), return_inverse=True)
    legs, fits = _legs(state, modes, places), _fits(state, rows, days[firsts])
    routes = _routes(state, days, len(tasks), kind_of, mode_of * len(places))
    nodes = _nodes(days, len(tasks))
    nodes["place"] = place_of[1:]
    own = nodes["place"][: len(tasks)]
    is_able = np.isfinite(fits["price"][:, :-1])
    from_home = legs["cost"][mode_of[firsts], nodes["place"][routes["start"][firsts]], own[:, None]]
    from_home = np.where(is_able, from_home, np.inf)
    neighbours, adjacent = _nearness(legs["seconds"][0][np.ix_(own, own)], fits[:, :-1], is_able)
    counters = np.zeros(1, COUNTERS)
    counters["random"], counters["best"] = np.random.default_rng(seed).integers(2**62), np.inf
    room = 4 * len(nodes) + 2 * (_ADJACENT + _NEAR_KINDS + _NEIGHBOURS) + 1
    ways_out, ways_in = (
        legs.view(np.int64).transpose(axes).reshape(len(places), -1).copy() for axes in ((1, 0, 2), (2, 0, 1))
    )
    return QuickState(
        tasks=len(tasks),
        legs=ways_out.view(LEG),
        legs_to=(ways_out if np.array_equal(ways_out, ways_in) else ways_in).view(LEG),
        fits=fits.reshape(-1),
        kinds=fits.shape[1],
        loads=rows["load"].copy(),
        order_keys=_order_keys(rows),
        neighbours=neighbours,
        adjacent=adjacent,
        near_kinds=np.argsort(from_home, axis=1, kind="stable")[:, :_NEAR_KINDS].astype(np.int16),
        counters=counters,
        nodes=nodes,
        routes=routes,
        best_next=np.zeros(len(nodes), np.int16),
        spare=firsts.astype(np.int32),
        saved_nodes=np.zeros(len(nodes), NODE),
        saved_node_index=np.zeros(len(nodes), np.int16),
        saved_routes=np.zeros(len(routes), ROUTE),
        saved_route_index=np.zeros(len(routes), np.int16),
        removed=np.zeros(len(tasks), np.int16),
        sort_keys=np.zeros(len(tasks)),
        left=np.zeros(len(tasks), np.int16),
        noted_in=np.zeros(len(nodes), np.int64),
        cuts=np.zeros(len(routes), np.int16),
        positions=np.zeros(room, np.int16),
        bounds=np.zeros(room),
    )


def _legs(state: SearchState, modes: Array, places: Array) -> Array:
    """The places include the first, which is anywhere."""
    if state.legs.size:
        return np.asarray(state.legs.view(np.int64)[np.ix_(modes, places, places)].view(LEG))
    legs = np.zeros((len(modes), len(places), len(places)), LEG)
    given = (
        state.given[np.ix_(np.arange(len(state.given)), places, places)] if state.given.shape[1] > 1 else state.given
    )
    road_rows = np.ascontiguousarray(state.road_rows[:, places]) if state.road_rows.size else state.road_rows
    part = state._replace(
        legs=legs, modes=state.modes[modes], places=state.places[places], given=given, road_rows=road_rows
    )
    run(part, Command.FILL_LEGS)
    return legs


def _fits(state: SearchState, tasks: Array, kinds: Array) -> Array:
    """[task, kind], and a last kind that nothing fits. Of more than two windows in a day, the first two count."""
    first = state.window_ranges[tasks["calendar"][:, None], kinds["day"], 0]
    count = state.window_ranges[tasks["calendar"][:, None], kinds["last_day"], 1] - first
    length = (tasks["duration"][:, None] * kinds["pace"] + 0.5).astype(np.int32)
    spans = []
    for n in (first, first + (count > 1)):
        n = np.minimum(n, len(state.windows) - 1)
        opens = np.maximum(state.windows["opens"][n], kinds["work_from"])
        last = np.minimum(
            state.windows["last_start"][n], np.minimum(state.windows["closes"][n], kinds["work_until"]) - length
        )
        spans.append((opens, last, opens <= last, state.windows["price"][n]))
    (opens, pause_after, has_first, price), (pause_until, last, has_second, second_price) = spans
    may = state.may[tasks["profile"][:, None], kinds["employee"]]
    is_able = (count > 0) & (has_first | has_second) & (may != BARRED)
    if len(state.last_day_able):
        is_able &= kinds["last_day"] <= state.last_day_able[tasks["profile"][:, None], kinds["employee"]]
    fits = np.zeros((len(tasks), len(kinds) + 1), FIT)
    fits["price"] = np.inf
    known, has_pause = fits[:, :-1], has_first & has_second & (pause_after < pause_until)
    known["opens"] = np.where(has_first, opens, pause_until) + _MARGIN
    known["last_start"] = np.where(has_second, last, pause_after) + _MARGIN
    known["pause_after"] = np.where(has_pause, pause_after + _MARGIN, HORIZON)
    known["pause_until"] = np.where(has_pause, pause_until + _MARGIN, 0)
    known["length"] = length
    price = np.where(has_first, price, second_price) * tasks["is_priced"][:, None]
    if len(state.is_outside):
        price = price + state.rates.outside * state.is_outside[tasks["profile"][:, None], kinds["employee"]]
    known["price"] = np.where(is_able, price + state.rates.preference * (may == NOT_PREFERRED), np.inf)
    return fits


def _routes(state: SearchState, shifts: Array, tasks: int, kind_of: Array, first_columns: Array) -> Array:
    routes, tours = np.zeros(len(shifts) + 1, ROUTE), state.tours[shifts["tour"]]
    routes["kind"], routes["start"] = [*kind_of, kind_of.max() + 1], tasks + 2 * np.arange(len(routes))
    real, last_of_kind = routes[:-1], {kind: r for r, kind in enumerate(kind_of.tolist())}
    for r, kind in enumerate(kind_of.tolist()):
        real["twin"][r], last_of_kind[kind] = last_of_kind[kind], r
    real["first_column"], real["capacity"] = first_columns, shifts["capacity"]
    real["fee"], real["wage"] = tours["fee"] + shifts["day_price"], tours["wage"]
    real["max_stops"] = np.minimum(shifts["max_stops"], tours["max_visits"])
    real["max_span"] = np.minimum(shifts["max_span"], HORIZON)
    real["break_length"], real["break_from"] = shifts["break_length"], shifts["break_from"] + _MARGIN
    real["break_last"] = shifts["break_until"] - shifts["break_length"] + _MARGIN
    return routes


def _nodes(shifts: Array, tasks: int) -> Array:
    """A break may be over before the day starts, or begin after it ends."""
    nodes, length = np.zeros(tasks + 2 * len(shifts), NODE), shifts["break_length"]
    starts, ends = nodes[tasks::2], nodes[tasks + 1 :: 2]
    starts["route"] = ends["route"] = np.arange(len(shifts))
    starts["forward"] = shifts["travel_from"] + _MARGIN
    starts["forward_rested"] = np.maximum(
        starts["forward"], np.where(length, shifts["break_from"] + length + _MARGIN, 0)
    )
    ends["backward"] = HORIZON - (shifts["travel_until"] + _MARGIN)
    by_break = HORIZON - (shifts["break_until"] - length + _MARGIN)
    ends["backward_rested"] = np.maximum(ends["backward"], np.where(length, by_break, 0))
    return nodes


def _order_keys(tasks: Array) -> Array:
    """By chance, the largest first, the farthest, the nearest, and those with the least choice of time."""
    size, far = np.where(tasks["load"], 100 * tasks["load"], tasks["duration"]), tasks["remoteness"]
    return np.array([*[0 * far] * 4, *[-size] * 4, -far, -far, far, *[tasks["tightness"]] * 2], float)


def _nearness(seconds: Array, fits: Array, is_able: Array) -> tuple[Array, Array]:
    """Two tasks are near if one route could do one soon after the other."""
    first = np.where(is_able, fits["opens"], HORIZON).min(axis=1).astype(np.float32)
    last = np.where(is_able, fits["last_start"], 0).max(axis=1).astype(np.float32)
    seconds, able = seconds.astype(np.float32), is_able.astype(np.float32)
    takes = seconds + fits["length"].min(axis=1).astype(np.float32)[:, None]
    waits, late = first - last[:, None] - takes, first[:, None] + takes - last
    unshared = np.where(able @ able.T > 0, np.float32(0), np.float32(HORIZON))
    onward = seconds + _WEIGHT_OF_WAITING * waits.clip(0) + _WEIGHT_OF_LATENESS * late.clip(0) + unshared
    np.fill_diagonal(onward, np.inf)
    either = np.minimum(onward, onward.T)
    np.fill_diagonal(either, -1)
    return _nearest(either, _NEIGHBOURS), np.stack(
        [_nearest(onward.T, _ADJACENT), _nearest(onward, _ADJACENT)], axis=2
    ).copy()


def _nearest(remoteness: Array, count: int) -> Array:
    return nearest(remoteness, min(count, len(remoteness))).astype(np.int16, order="C")
