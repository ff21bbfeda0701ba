"""What the tasks that a task is tied to ask of its time and its employee."""

from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.sweeps import refresh
from core.engine.layout import DAY_AFTER, DAY_BEFORE, NEVER, NOWHERE, OTHER, Record, SearchState


@kernel
def gaps(state: SearchState, tie: Record, r: int, stop: Record) -> tuple[int, int]:
    """The least and the most by which the stop may start after the other task, clock to clock."""
    other = state.tasks[tie.other]
    ahead = 0
    if state.is_zoned:
        ahead = state.offsets[state.shifts[r].day, state.places[stop.place].zone]
        ahead -= state.offsets[state.shifts[other.shift].day, state.places[other.place].zone]
    least = tie.least + tie.least_own * stop.length + tie.least_other * other.length
    return least + ahead, tie.most + tie.most_own * stop.length + tie.most_other * other.length + ahead


@kernel
def bind(state: SearchState, r: int, stop: Record, looks_ahead: bool) -> None:
    """Set the stop's release from the others' starts, and its deadline from their slack."""
    task, shift = state.tasks[stop.task], state.shifts[r]
    stop.release, stop.deadline, stop.on_time = shift.work_from, NEVER, NEVER
    for n in range(task.first_tie, task.end_tie):
        other = state.tasks[state.ties[n].other]
        if other.shift == NOWHERE:
            continue
        least, most = gaps(state, state.ties[n], r, stop)
        stop.release = max(stop.release, other.start + least)
        if looks_ahead and most < NEVER // 2 and not state.is_queued[other.shift]:
            refresh(state, other.shift)
            theirs = state.stops[other.shift, other.position]
            stop.deadline = min(stop.deadline, theirs.latest + most)
            stop.on_time = min(stop.on_time, theirs.on_time + most)


@kernel
def suits_tied_tasks(state: SearchState, t: int, r: int) -> bool:
    """Whether this shift's employee and day go with those of the tasks planned so far."""
    task, employee = state.tasks[t], state.shifts[r].employee
    for n in range(task.first_tie, task.end_tie):
        employee_rule, theirs = state.ties[n].employee_rule, state.tasks[state.ties[n].other].shift
        if theirs == NOWHERE or not employee_rule:
            continue
        if (state.shifts[theirs].employee == employee) == (employee_rule == OTHER):
            return False
        if state.has_crews and state.shifts[theirs].week != state.shifts[r].week:  # by then the vans have other riders
            return False
        if (employee_rule == DAY_AFTER and r != theirs + 1) or (employee_rule == DAY_BEFORE and r != theirs - 1):
            return False
    for n in range(task.first_need, task.first_need if state.has_crews else task.end_need):
        need, hopes = state.needs[n], 0
        for seat in range(task.first_seat, task.end_seat):
            if seat == t:
                hopes += state.has[employee, need.column]
            elif state.tasks[seat].shift == NOWHERE:
                hopes += 1
            else:
                hopes += state.has[state.shifts[state.tasks[seat].shift].employee, need.column]
        if hopes < need.count:
            return False
    return True


@kernel
def is_missed(state: SearchState, t: int) -> bool:
    """Whether this unplanned task is needed by one that is planned."""
    task = state.tasks[t]
    for n in range(task.first_tie, task.end_tie):
        if state.ties[n].is_needed_by and state.tasks[state.ties[n].other].shift != NOWHERE:
            return True
    return False
