"""Days between the visits of a series, and the faces that a site sees."""

from core.engine.kernels.numba_patches import kernel
from core.engine.layout import NOWHERE, Record, SearchState


@kernel
def is_too_near(state: SearchState, t: int, shift: Record) -> bool:
    """To the day of another visit of its series. A night shift may have it on either of its days."""
    task = state.tasks[t]
    n = task.next_in_series
    while n != t:
        other = state.tasks[n]
        if other.shift != NOWHERE and other.first_of_visit != task.first_of_visit:
            theirs = state.shifts[other.shift]
            if max(0, theirs.day - shift.last_day, shift.day - theirs.last_day) < max(
                task.days_apart, other.days_apart
            ):
                return True
        n = other.next_in_series
    return False


@kernel
def is_new_face(state: SearchState, t: int, shift: Record) -> bool:
    if state.is_known[state.tasks[t].place, shift.employee]:
        return False
    n = state.tasks[t].next_at_site
    while n != t:
        if state.tasks[n].shift != NOWHERE and state.shifts[state.tasks[n].shift].tour == shift.tour:
            return False
        n = state.tasks[n].next_at_site
    return True


@kernel
def new_faces(state: SearchState, tour: Record) -> int:
    """The sites of a tour at which its employee is not known."""
    counters, count = state.counters[0], 0
    counters.face_stamp += 1
    for r in range(tour.first_shift, tour.end_shift):
        for i in range(1, state.shifts[r].size + 1):
            place = state.stops[r, i].place
            count += (state.met[place] != counters.face_stamp) & (not state.is_known[place, state.shifts[r].employee])
            state.met[place] = counters.face_stamp
    return count
