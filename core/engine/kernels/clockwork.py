"""The arithmetic of time for one leg, one break and one stop. NEVER means that it cannot be."""

from core.engine.kernels.compiler import inlined, kernel
from core.engine.layout import AFTER_LEG, BEFORE_LEG, EARLIER, HELD, NEVER, Record, World


@kernel
def past_time_off(w: World, shift: Record, time: int, length: int) -> int:
    """The first moment from `time` on at which so long a stretch is free of time off."""
    for n in range(shift.first_off, shift.end_off):
        if time < w.time_off[n, 1] and time + length > w.time_off[n, 0]:
            time = w.time_off[n, 1]
    return time


@inlined
def arrival(w: World, shift: Record, free: int, seconds: int) -> int:
    if shift.first_off < shift.end_off:
        free = past_time_off(w, shift, free, max(seconds, 0))
    return NEVER if free >= NEVER else free + seconds


@kernel
def after_break(shift: Record, free: int) -> int:
    end = max(free, shift.break_from) + shift.break_length
    return end if end <= shift.break_until else NEVER


@kernel
def before_break(shift: Record, needed: int) -> int:
    """The latest start of a break that is over by `needed`."""
    start = min(needed, shift.break_until) - shift.break_length
    return start if start >= shift.break_from else -NEVER


@inlined
def earliest_start(w: World, shift: Record, stop: Record, arrives: int) -> int:
    if stop.is_simple:
        start = max(arrives, stop.release, stop.opens)
        return start if start <= min(stop.last_start, stop.deadline) else NEVER
    return _earliest_among_windows(w, shift, stop, max(arrives, stop.release))


@kernel
def _earliest_among_windows(w: World, shift: Record, stop: Record, ready: int) -> int:
    for n in range(stop.first_window, stop.end_window):
        window = w.windows[n]
        start = past_time_off(w, shift, max(ready, window.opens), stop.length)
        if start <= window.last_start and start + stop.length <= window.closes:
            fits = start <= stop.deadline and start + stop.length <= shift.work_until
            return start if fits else NEVER
    return NEVER


@inlined
def latest_start(w: World, shift: Record, stop: Record, leaves: int) -> int:
    """Ignores links and time off, so it is never too early."""
    if stop.is_simple:
        start = min(leaves - stop.length, stop.last_start)
        return start if start >= stop.opens else -NEVER
    return _latest_among_windows(w, shift, stop, min(leaves, shift.work_until) - stop.length)


@kernel
def _latest_among_windows(w: World, shift: Record, stop: Record, last: int) -> int:
    for n in range(stop.end_window - 1, stop.first_window - 1, -1):
        window = w.windows[n]
        start = min(last, window.last_start, window.closes - stop.length)
        if start >= window.opens:
            return start if start >= shift.work_from else -NEVER
    return -NEVER


@inlined
def advance(w: World, shift: Record, stop: Record, tired: int, rested: int, seconds: int) -> None:
    """Set the stop's earliest ends, from those of the stop before and the leg between."""
    arrives = arrival(w, shift, rested, seconds)
    stop.tired, stop.rest = NEVER, EARLIER
    if tired >= NEVER:
        stop.rested = min(NEVER, earliest_start(w, shift, stop, arrives) + stop.length)
    else:
        _advance_around_break(w, shift, stop, tired, arrives, seconds)


@kernel
def _advance_around_break(w: World, shift: Record, stop: Record, tired: int, arrives: int, seconds: int) -> None:
    """`arrives` is the arrival with the break taken at an earlier stop."""
    unrested = arrival(w, shift, tired, seconds)
    if stop.holds_break:
        stop.rested, stop.rest = min(NEVER, earliest_start(w, shift, stop, unrested) + stop.length), HELD
        return
    end = earliest_start(w, shift, stop, unrested) + stop.length
    if after_break(shift, end) < NEVER:
        stop.tired = end
    rest_first = arrival(w, shift, after_break(shift, tired), seconds)
    rest_there = after_break(shift, unrested)
    start = earliest_start(w, shift, stop, min(arrives, rest_first, rest_there))
    stop.rested = min(NEVER, start + stop.length)
    # Of equal breaks take the latest: it holds back none of the stops before.
    if rest_there <= start:
        stop.rest = AFTER_LEG
    elif rest_first <= start:
        stop.rest = BEFORE_LEG


@kernel
def window_at(w: World, stop: Record, start: int) -> int:
    for n in range(stop.first_window, stop.end_window - 1):
        if start <= w.windows[n].last_start and start + stop.length <= w.windows[n].closes:
            return n
    return stop.end_window - 1
