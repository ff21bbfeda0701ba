"""Everything starts as early as it can, so a promised start is kept by holding the stop back while it is timed."""

from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.sweeps import sweep_backward
from core.engine.layout import NEVER, SearchState

# The ways to time a day, in the order in which they are tried.
AS_PROMISED = 0
PROBING = 1  # nothing waits, to learn whether the day can be done at all
AT_THE_LATEST = 2  # a stop waits only for as long as the rest of the day allows
BEFORE_THE_BREAK = 3  # likewise, with room left for the break
NO_WAITING = 4


@kernel
def wait_for_promises(state: SearchState, r: int, waiting: int) -> None:
    shift = state.shifts[r]
    if waiting == AT_THE_LATEST:
        sweep_backward(state, r, min(shift.travel_until, shift.finish_by), False, False)
    for stop in state.stops[r, 1 : shift.size + 1]:
        task, stop.own_release = state.tasks[stop.task], stop.release
        if task.promised_day == shift.day and waiting != PROBING and waiting != NO_WAITING:
            latest = NEVER if waiting == AS_PROMISED else min(stop.latest, stop.deadline)
            if waiting == BEFORE_THE_BREAK and stop.latest_before_break > -NEVER:
                latest = min(latest, stop.latest_before_break)
            stop.release = max(stop.release, min(task.promised_start, latest))


@kernel
def stop_waiting(state: SearchState, r: int) -> None:
    for stop in state.stops[r, 1 : state.shifts[r].size + 1]:
        stop.release = stop.own_release
