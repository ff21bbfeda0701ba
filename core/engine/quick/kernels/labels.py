"""The arithmetic of labels. None of it branches on the times, which the processor could not guess."""

from core.engine.kernels.numba_patches import inlined
from core.engine.layout import Record
from core.engine.quick.layout import HORIZON, LATE_BIT, TIME_BITS


@inlined
def _served(label: int, start: int, last_start: int, length: int) -> int:
    late = max(0, start - last_start)
    return (((label >> LATE_BIT) + late) << LATE_BIT) + start - late + length


@inlined
def after_visit(arrives: int, fit: Record) -> int:
    start = max(arrives & TIME_BITS, fit.opens)
    start = max(start, fit.pause_until * (start > fit.pause_after))
    return _served(arrives, start, fit.last_start, fit.length)


@inlined
def before_visit(leaves: int, fit: Record) -> int:
    mirror = HORIZON - fit.length
    start = max(leaves & TIME_BITS, mirror - fit.last_start)
    start = max(start, (mirror - fit.pause_after) * (start > mirror - fit.pause_until))
    return _served(leaves, start, mirror - fit.opens, fit.length)


@inlined
def after_break(free: int, route: Record) -> int:
    return _served(free, max(free & TIME_BITS, route.break_from), route.break_last, route.break_length)


@inlined
def before_break(needed: int, route: Record) -> int:
    mirror = HORIZON - route.break_length
    start = max(needed & TIME_BITS, mirror - route.break_last)
    return _served(needed, start, mirror - route.break_from, route.break_length)


@inlined
def rested_after_visit(arrives: int, arrives_rested: int, ends: int, fit: Record, route: Record) -> int:
    """The break was taken earlier, or is taken on arrival, or after the visit."""
    return min(after_visit(min(arrives_rested, after_break(arrives, route)), fit), after_break(ends, route))


@inlined
def rested_before_visit(leaves: int, leaves_rested: int, starts: int, fit: Record, route: Record) -> int:
    return min(before_visit(min(leaves_rested, before_break(leaves, route)), fit), before_break(starts, route))


@inlined
def lateness(arrives: int, backward: int) -> int:
    """Of a whole route, from a forward label with the leg and the backward label that it leads to."""
    both = arrives + backward
    return (both >> LATE_BIT) + max(0, (both & TIME_BITS) - HORIZON)


@inlined
def time_of(forward: int) -> int:
    return forward & TIME_BITS


@inlined
def latest_of(backward: int) -> int:
    return HORIZON - (backward & TIME_BITS)
