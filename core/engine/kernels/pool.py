"""Remember the days and weeks of good plans, for set partitioning to recombine."""

from core.engine.kernels.compiler import kernel
from core.engine.kernels.settle import objective
from core.engine.layout import NEXT_DAY, World


@kernel
def _scrambled(number: int) -> int:
    mixed = (number + 1) * -7046029254386353131
    mixed = (mixed ^ (mixed >> 29)) * -4658895280553007687
    return mixed ^ (mixed >> 32)


@kernel
def pool_shift(w: World, r: int) -> None:
    """Keep the cheapest order of this set of tasks: the day's, or the week's if days are coupled."""
    tally, tour = w.tally[0], w.tours[w.shifts[r].tour]
    first, end = (tour.first_shift, tour.end_shift) if tour.is_coupled else (r, r + 1)
    key, cost, size = _scrambled(-2 - w.shifts[first].kind), tour.cost, 0
    for each in range(first, end):
        if w.shifts[each].tied:
            return
        cost += w.shifts[each].cost
        size += w.shifts[each].size
        for i in range(1, w.shifts[each].size + 1):
            key += _scrambled(w.stops[each, i].task)
    slot = key & (len(w.column_slots) - 1)
    while w.column_slots[slot] >= 0 and w.columns[w.column_slots[slot]].key != key:
        slot = (slot + 1) & (len(w.column_slots) - 1)
    length = size + end - first - 1
    if w.column_slots[slot] < 0:
        if not size or tally.columns == len(w.columns) or tally.pooled + length > len(w.pooled):
            return
        w.column_slots[slot] = tally.columns
        column = w.columns[tally.columns]
        column.key, column.shift, column.first, column.end = key, first, tally.pooled, tally.pooled + length
        column.cost, column.seen_at = cost + 1.0, objective(w)
        tally.columns += 1
        tally.pooled += length
    column = w.columns[w.column_slots[slot]]
    column.seen_at = min(column.seen_at, objective(w))
    if cost < column.cost - 1e-7:
        column.cost, n = cost, column.first
        for each in range(first, end):
            for i in range(1, w.shifts[each].size + 1):
                w.pooled[n] = w.stops[each, i].task
                n += 1
            if each + 1 < end:
                w.pooled[n] = NEXT_DAY
                n += 1
