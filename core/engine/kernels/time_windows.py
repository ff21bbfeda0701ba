"""The arithmetic of time for one leg, one break and one stop. NEVER means that it cannot be."""

from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.kernels.timetable import departures_for, last_departure_for, next_departure
from core.engine.kernels.traffic import delay, delay_before, driving_seconds
from core.engine.layout import AFTER_LEG, BEFORE_LEG, EARLIER, HELD, NEVER, Record, SearchState


@kernel
def past_time_off(state: SearchState, shift: Record, time: int, length: int) -> int:
    """The first moment from `time` on at which so long a stretch is free of time off."""
    for n in range(shift.first_off, shift.end_off):
        if time < state.time_off[n, 1] and time + length > state.time_off[n, 0]:
            time = state.time_off[n, 1]
    return time


@inlined
def _departures(state: SearchState, shift: Record, a: int, stop: Record) -> tuple[int, int]:
    if not state.has_timetable or a == stop.place:
        return -1, -1
    if shift.keeps_departures and stop.departure >= 0:
        return stop.departure, stop.departure + 1
    return departures_for(state, shift, a, stop.place)


@kernel
def timed_leg(state: SearchState, shift: Record, free: int, seconds: int, a: int, stop: Record) -> tuple[int, int]:
    """When someone who is free then leaves and arrives, where that depends on the time of day."""
    first, end = _departures(state, shift, a, stop)
    if first >= 0:
        return next_departure(state, shift, free, first, end, a, stop.place)
    driving = driving_seconds(state, shift, a, stop.place, seconds)
    takes = seconds + delay(state, free, driving)
    for n in range(shift.first_off, shift.end_off):
        if free < state.time_off[n, 1] and free + max(takes, 0) > state.time_off[n, 0]:
            free = state.time_off[n, 1]
            takes = seconds + delay(state, free, driving)
    return free, free + takes


@inlined
def arrival(state: SearchState, shift: Record, free: int, seconds: int, a: int, stop: Record) -> int:
    """`seconds` is the least that the leg from place a to the stop takes."""
    if state.is_timed:
        return NEVER if free >= NEVER else timed_leg(state, shift, free, seconds, a, stop)[1]
    if shift.first_off < shift.end_off:
        free = past_time_off(state, shift, free, max(seconds, 0))
    return NEVER if free >= NEVER else free + seconds


@kernel
def _timed_departure(state: SearchState, shift: Record, arrives: int, seconds: int, a: int, stop: Record) -> int:
    first, end = _departures(state, shift, a, stop)
    if first >= 0:
        return last_departure_for(state, shift, arrives, first, end, a, stop.place)
    driving = driving_seconds(state, shift, a, stop.place, seconds)
    return arrives - seconds - delay_before(state, arrives - seconds + driving, driving)


@inlined
def last_departure(state: SearchState, shift: Record, arrives: int, seconds: int, a: int, stop: Record) -> int:
    """Ignores time off, so it is never too early."""
    return _timed_departure(state, shift, arrives, seconds, a, stop) if state.is_timed else arrives - seconds


@kernel
def after_break(shift: Record, free: int) -> int:
    end = max(free, shift.break_from) + shift.break_length
    return end if end <= shift.break_until else NEVER


@kernel
def before_break(shift: Record, needed: int) -> int:
    """The latest start of a break that is over by `needed`."""
    start = min(needed, shift.break_until) - shift.break_length
    return start if start >= shift.break_from else -NEVER


@kernel
def _rounded(state: SearchState, start: int, opens: int, last_start: int) -> int:
    """Up to a round time, unless the window holds none, as an appointment at 11:11 does not."""
    return start + -start % state.round_to if opens + -opens % state.round_to <= last_start else start


@inlined
def earliest_start(state: SearchState, shift: Record, stop: Record, arrives: int) -> int:
    if stop.is_simple:
        start = max(arrives, stop.release, stop.opens)
        if state.round_to:
            start = _rounded(state, start, stop.opens, stop.last_start)
        return start if start <= min(stop.last_start, stop.deadline) else NEVER
    return _earliest_among_windows(state, shift, stop, max(arrives, stop.release))


@kernel
def _earliest_among_windows(state: SearchState, shift: Record, stop: Record, ready: int) -> int:
    for n in range(stop.first_window, stop.end_window):
        window = state.windows[n]
        start = past_time_off(state, shift, max(ready, window.opens), stop.length)
        while state.round_to:
            later = _rounded(state, start, window.opens, window.last_start)
            if later == start:
                break
            start = past_time_off(state, shift, later, stop.length)
        if start <= window.last_start and start + stop.length <= window.closes:
            fits = start <= stop.deadline and start + stop.length <= stop.work_until
            return start if fits else NEVER
    return NEVER


@inlined
def latest_start(state: SearchState, shift: Record, stop: Record, leaves: int) -> int:
    """Ignores links and time off, so it is never too early."""
    if stop.is_simple:
        start = min(leaves - stop.length, stop.last_start)
        return start if start >= stop.opens else -NEVER
    return _latest_among_windows(state, shift, stop, min(leaves, stop.work_until) - stop.length)


@kernel
def _latest_among_windows(state: SearchState, shift: Record, stop: Record, last: int) -> int:
    for n in range(stop.end_window - 1, stop.first_window - 1, -1):
        window = state.windows[n]
        start = min(last, window.last_start, window.closes - stop.length)
        if start >= window.opens:
            return start if start >= shift.work_from else -NEVER
    return -NEVER


@inlined
def advance(
    state: SearchState,
    shift: Record,
    stop: Record,
    end_before_break: int,
    end_after_break: int,
    seconds: int,
    origin: int,
) -> None:
    """Set the stop's earliest ends, from those of the stop before and the leg between."""
    arrives = arrival(state, shift, end_after_break, seconds, origin, stop)
    stop.end_before_break, stop.rest = NEVER, EARLIER
    if end_before_break >= NEVER:
        stop.end_after_break = min(NEVER, earliest_start(state, shift, stop, arrives) + stop.length)
    else:
        _advance_around_break(state, shift, stop, end_before_break, arrives, seconds, origin)


@kernel
def _advance_around_break(
    state: SearchState, shift: Record, stop: Record, end_before_break: int, arrives: int, seconds: int, origin: int
) -> None:
    """`arrives` is the arrival with the break taken at an earlier stop."""
    arrival_before_break = arrival(state, shift, end_before_break, seconds, origin, stop)
    if stop.holds_break:
        stop.end_after_break, stop.rest = (
            min(NEVER, earliest_start(state, shift, stop, arrival_before_break) + stop.length),
            HELD,
        )
        return
    end = earliest_start(state, shift, stop, arrival_before_break) + stop.length
    if after_break(shift, end) < NEVER:
        stop.end_before_break = end
    by_break_first = arrival(state, shift, after_break(shift, end_before_break), seconds, origin, stop)
    by_break_there = after_break(shift, arrival_before_break)
    start = earliest_start(state, shift, stop, min(arrives, by_break_first, by_break_there))
    stop.end_after_break = min(NEVER, start + stop.length)
    # Of equal breaks take the latest: it holds back none of the stops before.
    if by_break_there <= start:
        stop.rest = AFTER_LEG
    elif by_break_first <= start:
        stop.rest = BEFORE_LEG


@kernel
def window_at(state: SearchState, stop: Record, start: int) -> int:
    for n in range(stop.first_window, stop.end_window - 1):
        if start <= state.windows[n].last_start and start + stop.length <= state.windows[n].closes:
            return n
    return stop.end_window - 1
