"""The break: a free stretch inside its window, or held by a visit that cannot avoid it."""

from datetime import date

from core.model.clock import DAY
from core.model.planning.windows import shifts, start_windows
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.rules.workday import Workday
from core.travel.legs import Travel
from core.travel.long_visits import commute


def has_free_stretch(day: Workday) -> bool:
    opens, closes = day.employee.break_window
    times = [day.clock(step) for step in day.steps]
    gaps = zip([-DAY, *(end for _, end in times)], [*(start for start, _ in times), 3 * DAY], strict=True)
    return any(min(b, closes) - max(a, opens) >= day.employee.break_length for a, b in gaps)


def must_hold_break(
    travel: Travel, employee: Employee, visit: Visit, length: int, day: date, *, is_part: bool = False
) -> bool:
    """Whether every start that the visit could have that day leaves no room for the break. A part gets no evening."""
    problem, pause = travel.problem, employee.break_length
    number = (day - problem.first_day).days
    first, last = (number * DAY + time for time in employee.break_window)
    if not pause or length <= last - first - 2 * pause:
        return False
    shift = next((shift for shift in shifts(problem, employee) if shift.day == number), None)
    if shift is None:
        return False
    out, back = commute(travel, employee, visit.site)
    arrives = max(shift.work[0], shift.travel[0] + out)
    ends = shift.work[1] + shift.employee.overtime if is_part else shift.latest_end(visit)
    leaves = min(ends, shift.travel[1] - back + employee.overtime)
    starts = [
        (max(window.opens, arrives), min(window.last_start, min(window.closes, leaves) - length))
        for window in start_windows(problem, visit)
    ]
    possible = [(earliest, latest) for earliest, latest in starts if earliest <= latest]
    return bool(possible) and all(
        earliest + length > last - pause and latest < first + pause for earliest, latest in possible
    )
