"""What the tasks that a task is tied to ask of its time and its employee."""

from core.engine.kernels.compiler import kernel
from core.engine.kernels.day import refresh
from core.engine.layout import DAY_AFTER, DAY_BEFORE, NEVER, NOWHERE, OTHER, Record, World


@kernel
def gaps(w: World, tie: Record, r: int, stop: Record) -> tuple[int, int]:
    """The least and the most by which the stop may start after the other task, clock to clock."""
    other = w.tasks[tie.other]
    ahead = 0
    if w.is_zoned:
        ahead = w.offsets[w.shifts[r].day, w.places[stop.place].zone]
        ahead -= w.offsets[w.shifts[other.shift].day, w.places[other.place].zone]
    least = tie.least + tie.least_own * stop.length + tie.least_other * other.length
    return least + ahead, tie.most + tie.most_own * stop.length + tie.most_other * other.length + ahead


@kernel
def bind(w: World, r: int, stop: Record, looks_ahead: bool) -> None:
    """Set the stop's release from the others' starts, and its deadline from their slack."""
    task, shift = w.tasks[stop.task], w.shifts[r]
    stop.release, stop.deadline, stop.on_time = shift.work_from, NEVER, NEVER
    for n in range(task.first_tie, task.end_tie):
        other = w.tasks[w.ties[n].other]
        if other.shift == NOWHERE:
            continue
        least, most = gaps(w, w.ties[n], r, stop)
        stop.release = max(stop.release, other.start + least)
        if looks_ahead and most < NEVER // 2 and not w.is_queued[other.shift]:
            refresh(w, other.shift)
            theirs = w.stops[other.shift, other.position]
            stop.deadline = min(stop.deadline, theirs.latest + most)
            stop.on_time = min(stop.on_time, theirs.on_time + most)


@kernel
def suits_company(w: World, t: int, r: int) -> bool:
    """Whether this shift's employee and day go with those of the tasks planned so far."""
    task, employee = w.tasks[t], w.shifts[r].employee
    for n in range(task.first_tie, task.end_tie):
        employee_rule, theirs = w.ties[n].employee_rule, w.tasks[w.ties[n].other].shift
        if theirs == NOWHERE or not employee_rule:
            continue
        if (w.shifts[theirs].employee == employee) == (employee_rule == OTHER):
            return False
        if w.has_crews and w.shifts[theirs].week != w.shifts[r].week:  # by then the vans have other riders
            return False
        if (employee_rule == DAY_AFTER and r != theirs + 1) or (employee_rule == DAY_BEFORE and r != theirs - 1):
            return False
    for n in range(task.first_need, task.first_need if w.has_crews else task.end_need):
        need, hopes = w.needs[n], 0
        for seat in range(task.first_seat, task.end_seat):
            if seat == t:
                hopes += w.has[employee, need.column]
            elif w.tasks[seat].shift == NOWHERE:
                hopes += 1
            else:
                hopes += w.has[w.shifts[w.tasks[seat].shift].employee, need.column]
        if hopes < need.count:
            return False
    return True


@kernel
def is_missed(w: World, t: int) -> bool:
    """Whether this unplanned task is needed by one that is planned."""
    task = w.tasks[t]
    for n in range(task.first_tie, task.end_tie):
        if w.ties[n].is_needed_by and w.tasks[w.ties[n].other].shift != NOWHERE:
            return True
    return False
