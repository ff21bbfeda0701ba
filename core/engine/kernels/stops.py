"""Put a task into a shift, or take it out."""

from core.engine.kernels.areas import pass_the_price_on, price_outside
from core.engine.kernels.journal import save
from core.engine.kernels.legs import clock_change, leg_from, leg_to
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.retiming import enqueue, release_held
from core.engine.kernels.riders import extra_time, is_welcome, shortage
from core.engine.kernels.series import is_too_near
from core.engine.kernels.sweeps import connect
from core.engine.layout import NEVER, NOT_PREFERRED, NOWHERE, Record, SearchState
from core.model.clock import DAY


@kernel
def _must_hold_break(state: SearchState, shift: Record, stop: Record) -> bool:
    """Whether every start that the stop could have leaves no room for the break."""
    out = back = 0
    if not shift.may_stay:
        out = leg_from(state, shift, shift.plain_start, stop.place)[0]
        out -= clock_change(state, shift.day, shift.plain_start, stop.place)
        back = leg_from(state, shift, stop.place, shift.home_end)[0] - clock_change(
            state, shift.day, stop.place, shift.home_end
        )
    arrives = max(shift.plain_work_from, shift.plain_travel_from + out)
    leaves = min(stop.work_until, shift.travel_until - back)
    is_possible, days = False, state.window_ranges[state.tasks[stop.task].plain_calendar]
    for n in range(days[shift.day, 0], days[shift.last_day, 1]):
        window = state.windows[n]
        earliest = max(window.opens, arrives)
        latest = min(window.last_start, min(window.closes, leaves) - stop.length)
        if earliest <= latest:
            ends_before = earliest + stop.length <= shift.break_until - shift.break_length
            if ends_before or latest >= shift.break_from + shift.break_length:
                return False
            is_possible = True
    return is_possible


@kernel
def _join_team(state: SearchState, t: int, stop: Record) -> None:
    """A shared visit lasts as long as its slowest member needs, and one preferred member will do."""
    task = state.tasks[t]
    for seat in range(task.first_seat, task.end_seat):
        other = state.tasks[seat]
        if seat == t:
            continue
        if other.shift == NOWHERE:
            stop.price = 0.0
        else:
            stop.length = max(stop.length, other.length)
            if state.may[task.profile, state.shifts[other.shift].employee] != NOT_PREFERRED:
                stop.price = 0.0


@kernel
def prepare(state: SearchState, t: int, r: int, stop: Record) -> bool:
    """Describe the task as a stop of this shift. False if it cannot be on that day."""
    task, shift = state.tasks[t], state.shifts[r]
    stop.first_window = state.window_ranges[task.calendar, shift.day, 0]
    stop.end_window = state.window_ranges[task.calendar, shift.last_day, 1]
    if stop.first_window >= stop.end_window:
        return False
    if task.next_in_series != t and is_too_near(state, t, shift):
        return False
    if len(state.last_day_able) and shift.last_day > state.last_day_able[task.profile, shift.employee]:
        return False
    stop.task, stop.place, stop.length = t, task.place, int(task.duration * shift.pace + 0.5)
    stop.release, stop.deadline, stop.on_time = shift.work_from, NEVER, NEVER
    stop.is_evening = shift.work_paid < shift.day * DAY + task.earliest_end <= shift.evening_until
    stop.work_until = max(shift.work_until, shift.evening_until) if stop.is_evening else shift.work_until
    stop.is_spaced, stop.pays_outside = task.end_apart > task.first_apart, False
    stop.is_tied = (task.end_tie > task.first_tie) | stop.is_spaced
    stop.is_priced, stop.holds_break = task.is_priced, False
    is_unwanted = state.may[task.profile, shift.employee] == NOT_PREFERRED
    if state.has_crews:
        is_unwanted = not is_welcome(state, t, shift.unit)
        if state.crews.extra_time and task.full_crew and not shortage(state, t, shift.unit):
            stop.length += extra_time(state, t, shift.unit)
    stop.price = state.rates.preference if is_unwanted and task.first_seat == task.first_of_visit else 0.0
    room = shift.break_until - shift.break_from - 2 * shift.break_length
    if shift.break_length and stop.length > room and _must_hold_break(state, shift, stop):
        stop.holds_break = True
        stop.length += shift.break_length
    if task.end_seat - task.first_seat > 1:
        _join_team(state, t, stop)
    if len(state.is_outside):
        price_outside(state, t, r, stop)
    window, has_fixed_length = (
        state.windows[stop.first_window],
        task.end_seat - task.first_seat == 1 and not state.has_crews,
    )
    stop.is_simple = has_fixed_length and stop.end_window - stop.first_window == 1 and shift.first_off == shift.end_off
    stop.opens = max(window.opens, shift.work_from)
    stop.last_start = min(window.last_start, min(window.closes, stop.work_until) - stop.length)
    return True


@kernel
def put_in(state: SearchState, t: int, r: int, position: int, turn: int) -> None:
    """Place a task that has a window that day, and queue what must be timed again."""
    save(state, r)
    task, shift, stops = state.tasks[t], state.shifts[r], state.stops[r]
    for i in range(shift.size + 1, position - 1, -1):
        stops[i + 1] = stops[i]
        if i <= shift.size:
            state.tasks[stops[i].task].position = i + 1
    stop = stops[position]
    prepare(state, t, r, stop)
    shift.size += 1
    shift.tied += stop.is_tied
    shift.load += task.load
    stop.start, stop.turn = -NEVER, turn
    task.shift, task.position, task.start, task.length = r, position, -NEVER, stop.length
    stop.leg_seconds, stop.leg_cost = leg_to(state, shift, stops[position - 1].place, stop.place)
    connect(state, r, position + 1)
    enqueue(state, r)
    for seat in range(task.first_seat, task.end_seat):
        other = state.tasks[seat]
        if other.shift != NOWHERE and other.length < stop.length:
            save(state, other.shift)
            state.stops[other.shift, other.position].length = stop.length
            enqueue(state, other.shift)


@kernel
def take_out(state: SearchState, t: int) -> None:
    task = state.tasks[t]
    r, position = task.shift, task.position
    save(state, r)
    shift, stops = state.shifts[r], state.stops[r]
    if stops[position].is_tied:
        shift.tied -= 1
        release_held(state, r, stops[position])
        if stops[position].pays_outside:
            pass_the_price_on(state, t)
    for i in range(position, shift.size + 1):
        stops[i] = stops[i + 1]
        if i < shift.size:
            state.tasks[stops[i].task].position = i
    shift.size -= 1
    shift.load = shift.load - task.load if shift.size else 0.0
    task.shift = NOWHERE
    connect(state, r, position)
    enqueue(state, r)
