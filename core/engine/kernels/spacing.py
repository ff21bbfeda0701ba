"""The gap between the visits at one site.

Which of two comes first is settled when the second is put in, by the *turn* that it gets. From then on the
earlier one pushes the later one, as a tie does. The arithmetic is that of `core.model.planning.spacing`.
"""

from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.sweeps import refresh
from core.engine.layout import NEVER, NOWHERE, Record, SearchState
from core.model.clock import DAY

_STEP = 64  # between two turns, where their times do not tell them apart


@kernel
def next_start_after(end: int, gap: int) -> int:
    return min(end + gap, -(-end // DAY) * DAY)


@kernel
def last_end_before(start: int, gap: int) -> int:
    return max(start - gap, start // DAY * DAY)


@kernel
def is_ahead(state: SearchState, other: Record, task: Record, r: int, position: int, turn: int) -> bool:
    """Whether the other task comes before one that has this position and turn in shift r."""
    shift, theirs = state.shifts[r], state.shifts[other.shift]
    if other.shift == r:
        return other.position < position
    if theirs.last_day < shift.day or shift.last_day < theirs.day:
        return theirs.day < shift.day
    their_turn = state.stops[other.shift, other.position].turn
    return their_turn < turn or (their_turn == turn and other.first_seat < task.first_seat)


@kernel
def bounds(
    state: SearchState, stop: Record, r: int, position: int, turn: int, looks_ahead: bool
) -> tuple[int, int, int]:
    """The earliest start that the others allow, the latest that pushes none, and the latest that they could bear."""
    task, release, undisturbed, deadline = state.tasks[stop.task], -NEVER, NEVER, NEVER
    for n in range(task.first_apart, task.end_apart):
        other = state.tasks[state.kept_apart[n]]
        if other.shift == NOWHERE:
            continue
        if is_ahead(state, other, task, r, position, turn):
            release = max(release, next_start_after(other.start + other.length, task.gap))
        elif looks_ahead and not state.is_queued[other.shift]:
            refresh(state, other.shift)
            latest = state.stops[other.shift, other.position].latest
            undisturbed = min(undisturbed, last_end_before(other.start, task.gap) - stop.length)
            deadline = min(deadline, last_end_before(latest, task.gap) - stop.length)
    return release, undisturbed, deadline


@kernel
def keep_apart(state: SearchState, r: int, position: int, looks_ahead: bool) -> None:
    """Narrow the release and the deadline that the stop's ties have given it."""
    stop = state.stops[r, position]
    release, _, deadline = bounds(state, stop, r, position, stop.turn, looks_ahead)
    stop.release, stop.deadline = max(stop.release, release), min(stop.deadline, deadline)


@kernel
def _shares_a_day(state: SearchState, other: Record, r: int) -> bool:
    if other.shift == NOWHERE:
        return False
    return state.shifts[other.shift].day <= state.shifts[r].last_day and (
        state.shifts[r].day <= state.shifts[other.shift].last_day
    )


@kernel
def turn_after(state: SearchState, stop: Record, r: int, position: int, n: int) -> int:
    """The turn just after entry n of `kept_apart`, or before them all if n is before the task's range.

    NEVER if that is no choice in this position. A turn is near its task's start, so that turns stay in bounds.
    """
    task, after, before = state.tasks[stop.task], -NEVER, NEVER
    for seat in range(task.first_seat, task.end_seat):
        if state.tasks[seat].shift != NOWHERE:
            theirs = state.stops[state.tasks[seat].shift, state.tasks[seat].position]
            return theirs.turn if n < task.first_apart else NEVER
    turn = state.windows[stop.first_window].opens
    if n >= task.first_apart:
        other = state.tasks[state.kept_apart[n]]
        if not _shares_a_day(state, other, r):
            return NEVER
        after, turn = state.stops[other.shift, other.position].turn, other.start + other.length + task.gap
    for m in range(task.first_apart, task.end_apart):
        other = state.tasks[state.kept_apart[m]]
        if _shares_a_day(state, other, r):
            their_turn = state.stops[other.shift, other.position].turn
            if other.shift == r and (their_turn <= after) != (other.position < position):
                return NEVER
            before = min(before, their_turn) if their_turn > after else before
    if after < turn < before:
        return turn
    return before - _STEP if after == -NEVER else after + _STEP if before == NEVER else (after + before) // 2
