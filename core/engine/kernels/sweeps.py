"""The earliest and the latest times of one shift's stops."""

from core.engine.kernels.legs import leg_from
from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.kernels.time_windows import (
    advance,
    after_break,
    arrival,
    before_break,
    last_departure,
    latest_start,
    window_at,
)
from core.engine.layout import BEFORE_LEG, EARLIER, HELD, NEVER, SearchState

_MOST_DELAYS = 6


@inlined
def stays_home(state: SearchState, r: int) -> bool:
    shift, stops = state.shifts[r], state.stops[r]
    is_idle = not (shift.size or shift.is_under_way)
    return is_idle and stops[0].place == shift.home_start and stops[1].place == shift.home_end


@kernel
def connect(state: SearchState, r: int, i: int) -> None:
    """Look up the leg that leads to a stop."""
    shift, before, stop = state.shifts[r], state.stops[r, i - 1], state.stops[r, i]
    if stays_home(state, r):
        stop.leg_seconds, stop.leg_cost = 0, 0.0
    else:
        stop.leg_seconds, stop.leg_cost = leg_from(state, shift, before.place, stop.place)


@kernel
def sweep_forward(state: SearchState, r: int, depart: int, skips_first_leg: bool) -> int:
    """Set every stop's earliest ends. Returns the earliest arrival at the day's end."""
    shift, stops = state.shifts[r], state.stops[r]
    end_before_break, end_after_break, busy = NEVER, depart, 0
    if shift.break_length:
        end_before_break, end_after_break = depart, max(depart, shift.break_from + shift.break_length)
    stops[0].end_before_break, stops[0].end_after_break = end_before_break, end_after_break
    for i in range(1, shift.size + 1):
        stop = stops[i]
        seconds, origin = (0, stop.place) if skips_first_leg and i == 1 else (stop.leg_seconds, stops[i - 1].place)
        busy += seconds + stop.length
        advance(state, shift, stop, end_before_break, end_after_break, seconds, origin)
        end_before_break, end_after_break, stop.busy = stop.end_before_break, stop.end_after_break, busy
        if min(end_before_break, end_after_break) >= NEVER:
            return NEVER
    last, day_end = stops[shift.size], stops[shift.size + 1]
    day_end.rest = EARLIER
    if not (shift.size or shift.owes_break):
        return arrival(state, shift, depart, day_end.leg_seconds, last.place, day_end)
    finish = arrival(state, shift, last.end_after_break, day_end.leg_seconds, last.place, day_end)
    if last.end_before_break < NEVER:
        arrival_before_break = arrival(state, shift, last.end_before_break, day_end.leg_seconds, last.place, day_end)
        by_break_first = arrival(
            state, shift, after_break(shift, last.end_before_break), day_end.leg_seconds, last.place, day_end
        )
        if after_break(shift, arrival_before_break) < NEVER and arrival_before_break <= finish:
            finish, day_end.rest = arrival_before_break, HELD  # the break falls after the day's end
        elif by_break_first <= finish:
            finish, day_end.rest = by_break_first, BEFORE_LEG
    return finish


@kernel
def sweep_backward(state: SearchState, r: int, finish: int, skips_last_leg: bool, keeps_times: bool) -> int:
    """Set every stop's latest arrivals. Returns the latest departure.

    With `keeps_times` no linked or promised stop moves, and none becomes later than it is.
    """
    shift, stops = state.shifts[r], state.stops[r]
    day_end = stops[shift.size + 1]
    day_end.latest, day_end.latest_before_break, day_end.on_time = finish, -NEVER, NEVER
    if shift.break_length:
        day_end.latest_before_break = min(finish, shift.break_until - shift.break_length)
    seconds = 0 if skips_last_leg else day_end.leg_seconds
    for i in range(shift.size, 0, -1):
        stop, after = stops[i], stops[i + 1]
        origin = after.place if skips_last_leg and i == shift.size else stop.place
        stop.on_time = after.on_time - seconds - stop.length
        if stop.is_priced and state.tasks[stop.task].may_be_late:
            stop.on_time = min(stop.on_time, max(stop.start, state.windows[window_at(state, stop, stop.start)].due))
        leaves = last_departure(state, shift, after.latest, seconds, origin, after)
        leaves_before_break = leaves
        if shift.break_length:
            leaves_before_break = max(
                last_departure(state, shift, after.latest_before_break, seconds, origin, after),
                before_break(shift, leaves),
            )
        if keeps_times:
            stays = stop.is_tied or (state.has_promises and state.tasks[stop.task].promised_day == shift.day)
            end = (stop.start if stays else stop.on_time) + stop.length
            leaves, leaves_before_break = min(leaves, end), min(leaves_before_break, end)
        stop.latest = stop.latest_before_break = latest_start(state, shift, stop, leaves)
        if shift.break_length and not stop.holds_break:
            stop.latest_before_break = max(
                latest_start(state, shift, stop, leaves_before_break), before_break(shift, stop.latest)
            )
        seconds = stop.leg_seconds
    stops[0].latest = last_departure(state, shift, stops[1].latest, seconds, stops[0].place, stops[1])
    if shift.break_length and stops[0].latest < shift.break_from + shift.break_length:
        return last_departure(state, shift, stops[1].latest_before_break, seconds, stops[0].place, stops[1])
    return stops[0].latest


@kernel
def _trace_starts(state: SearchState, r: int) -> None:
    """Walk back from the day's end to learn where the break went, and so when each stop starts."""
    shift, stops = state.shifts[r], state.stops[r]
    shift.break_at, shift.break_first = 0, False
    is_after_break = True
    for i in range(shift.size + 1, 0, -1):
        stop = stops[i]
        if i <= shift.size:
            stop.start = (stop.end_after_break if is_after_break else stop.end_before_break) - stop.length
        if is_after_break and stop.rest != EARLIER:
            is_after_break = False
            shift.break_at, shift.break_first = 0 if stop.rest == HELD else i, stop.rest == BEFORE_LEG


@kernel
def fit_span(state: SearchState, r: int, most: int) -> bool:
    """Leave as early as the longest day allows. `most` is that day, with what the clocks gain during it."""
    shift = state.shifts[r]
    depart, until = max(shift.travel_from, shift.rested_from), min(shift.travel_until, shift.finish_by)
    if shift.span_until < NEVER:
        until = min(until, shift.span_until + most - shift.max_span)
    for _ in range(_MOST_DELAYS * (1 + state.is_timed)):
        finish = sweep_forward(state, r, depart, False)
        if finish > until:
            return False
        shift.busy = state.stops[r, shift.size].busy + state.stops[r, shift.size + 1].leg_seconds
        if finish - depart <= most:
            shift.depart, shift.finish = depart, finish
            _trace_starts(state, r)
            return True
        if shift.busy > most and shift.first_own_route == shift.end_own_route:  # a ticket may be quicker than usual
            return False
        depart = finish - most
    return False


@kernel
def tighten(state: SearchState, r: int) -> None:
    """Leave as late as still finishes at the same time."""
    shift = state.shifts[r]
    depart = sweep_backward(state, r, shift.finish, False, True)
    if depart <= shift.depart:
        return
    is_same = sweep_forward(state, r, depart, False) <= shift.finish
    if is_same:
        shift.depart = depart
    else:
        sweep_forward(state, r, shift.depart, False)
    _trace_starts(state, r)


@kernel
def refresh(state: SearchState, r: int) -> None:
    """Bring the bounds that `scan` reads up to date. Those who stay away could sleep at the door."""
    shift = state.shifts[r]
    if not shift.is_stale:
        return
    if shift.stays_away or shift.tightens or state.has_timetable or state.has_promises:
        for i in range(1, shift.size + 1):
            state.stops[r, i].deadline = NEVER
        sweep_forward(state, r, shift.travel_from, shift.stays_away)
    sweep_backward(state, r, shift.travel_until, shift.stays_away, False)
    stops, room = state.stops[r], NEVER if shift.stays_away or state.is_zoned else 0
    for i in range(shift.size + 1):
        before, after = stops[i], stops[i + 1]
        gap = after.latest - before.end_after_break
        if shift.break_length:
            gap = max(
                gap,
                after.latest_before_break - before.end_before_break,
                after.latest - before.end_before_break - shift.break_length,
            )
        room = max(room, gap - after.leg_seconds)
    shift.is_stale, shift.room = False, room
