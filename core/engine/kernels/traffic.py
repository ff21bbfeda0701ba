"""Legs whose time depends on when they are driven: `core.travel.traffic`'s arithmetic, over arrays."""

from core.engine.kernels.legs import clock_change, is_flown
from core.engine.kernels.numba_patches import kernel
from core.engine.layout import ANYWHERE, Record, SearchState


@kernel
def driving_seconds(state: SearchState, shift: Record, a: int, b: int, seconds: int) -> int:
    """The part of a leg that traffic slows."""
    if not len(state.traffic) or a in (b, ANYWHERE) or b == ANYWHERE or not state.modes[shift.mode].is_car:
        return 0
    is_idle = not (shift.size or shift.is_under_way) and seconds == 0  # a day at home has no leg from Start to End
    if state.has_flights and is_flown(state, shift, a, b):
        return 0
    return max(0, seconds - clock_change(state, shift.day, a, b) - state.places[b].parking) if not is_idle else 0


@kernel
def _first_span_ending_after(state: SearchState, time: int) -> int:
    low, high = 0, len(state.traffic)
    while low < high:
        middle = (low + high) // 2
        if state.traffic[middle].end <= time:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def delay(state: SearchState, leaves: int, driving: int) -> int:
    time, left = float(leaves), float(driving)
    for n in range(_first_span_ending_after(state, leaves), len(state.traffic)):
        span = state.traffic[n]
        if time + left <= span.start:
            break
        left -= max(0.0, span.start - time)
        time = max(time, float(span.start))
        covered = min(left, (span.end - time) / span.factor)
        time, left = time + covered * span.factor, left - covered
    return int(time + left - leaves - driving + 0.5)


@kernel
def delay_before(state: SearchState, arrives: int, driving: int) -> int:
    """The delay of the last drive that is over by `arrives`."""
    time, left = arrives + 0.499, float(driving)  # an arrival is rounded to the second
    for n in range(min(_first_span_ending_after(state, arrives), len(state.traffic) - 1), -1, -1):
        span = state.traffic[n]
        if time - left >= span.end:
            break
        if span.start < time:
            left -= max(0.0, time - span.end)
            time = min(time, float(span.end))
            covered = min(left, (time - span.start) / span.factor)
            time, left = time - covered * span.factor, left - covered
    return int(arrives - driving - (time - left) + 0.999999)
