"""Remember the days and weeks of good plans, for set partitioning to recombine."""

from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.random_numbers import scrambled
from core.engine.kernels.retiming import objective
from core.engine.layout import NEXT_DAY, SearchState


@kernel
def pool_shift(state: SearchState, r: int) -> None:
    """Keep the cheapest order of this set of tasks: the day's, or the week's if days are coupled."""
    counters, tour = state.counters[0], state.tours[state.shifts[r].tour]
    if tour.size > tour.max_visits:
        return
    first, end = (tour.first_shift, tour.end_shift) if tour.is_coupled else (r, r + 1)
    key, cost, size = scrambled(-2 - state.shifts[first].kind), tour.cost, 0
    for each in range(first, end):
        if state.shifts[each].tied:
            return
        cost += state.shifts[each].cost
        size += state.shifts[each].size
        for i in range(1, state.shifts[each].size + 1):
            key += scrambled(state.stops[each, i].task)
    slot = key & (len(state.column_slots) - 1)
    while state.column_slots[slot] >= 0 and state.columns[state.column_slots[slot]].key != key:
        slot = (slot + 1) & (len(state.column_slots) - 1)
    length = size + end - first - 1
    if state.column_slots[slot] < 0:
        if not size or counters.columns == len(state.columns) or counters.pooled + length > len(state.pooled):
            return
        state.column_slots[slot] = counters.columns
        column = state.columns[counters.columns]
        column.key, column.shift, column.first, column.end = key, first, counters.pooled, counters.pooled + length
        column.cost, column.seen_at = cost + 1.0, objective(state)
        counters.columns += 1
        counters.pooled += length
    column = state.columns[state.column_slots[slot]]
    column.seen_at = min(column.seen_at, objective(state))
    if cost < column.cost - 1e-7:
        column.cost, n = cost, column.first
        for each in range(first, end):
            for i in range(1, state.shifts[each].size + 1):
                state.pooled[n] = state.stops[each, i].task
                n += 1
            if each + 1 < end:
                state.pooled[n] = NEXT_DAY
                n += 1
