"""Whether someone who has ended their round and gone home is to be sent out again in the same shift.

Their wait at home then counts as part of their day, even if the search finds nothing for them. So they are called on
only where a visit depends on it.
"""

from collections.abc import Iterator
from datetime import date

from core.model.clock import DAY, Span
from core.model.planning.commitments import Used
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.planning.windows import Window, shifts, start_windows
from core.model.wanted.visit import Status, Visit
from core.rules.workday import Workday


def may_go_out_again(
    problem: Problem, waiting: list[Visit] | None, day: Workday, planned: list[Workday], now: int
) -> bool:
    """`day` is the shift so far, and `planned` are all of that employee's days.

    The visits `waiting` have nobody. None: the scheduler is placing one by hand, and may ask anyone.
    """
    employee, is_home_at = day.employee, problem.moment(day.steps[-1].end)
    free_from, shift_ends = max(now, is_home_at), (day.date - problem.first_day).days * DAY + employee.work_hours[1]
    is_off = any(start <= free_from and end >= shift_ends for start, end in problem.absences[employee.name])
    is_over = free_from >= shift_ends or is_off or day.date in problem.surroundings.past_days
    if problem.settings.crews or not now or is_over:
        return False
    if any((each.employee, each.date) == (employee, day.date) and each != day for each in planned):
        return True  # a second round is planned already
    later = [shift.work for shift in shifts(problem, problem.employee[employee.name]) if shift.work[0] >= shift_ends]

    def is_their_last_chance(visit: Visit) -> bool:
        windows = start_windows(problem, visit)
        return _may_start(windows, [(free_from, shift_ends)]) and not _may_start(windows, later)

    is_needed = waiting is None or any(map(is_their_last_chance, waiting))
    return is_needed and _can_afford_the_wait(problem, day, planned, free_from)


def _may_start(windows: list[Window], hours: list[Span]) -> bool:
    return any(window.opens < end and window.last_start >= start for window in windows for start, end in hours)


def without_anyone(problem: Problem, plan: Plan) -> Iterator[Visit]:
    """The open visits that are unplanned, or planned in someone's time off."""
    for visit in (visit for visit in problem.visits if visit.status is Status.OPEN):
        present = plan.attendance.get(visit.id, ())
        spans = ((name, problem.moment(step.start), problem.moment(step.end)) for name, step in present)
        if not present or any(problem.is_absent(*span) for span in spans):
            yield visit


def _can_afford_the_wait(problem: Problem, day: Workday, planned: list[Workday], until: int) -> bool:
    """It must not take the hours or the rest that their planned days need."""
    employee, wait = day.employee, until - problem.moment(day.steps[-1].end)

    def has_room(cap: int | None, days: list[date], elsewhere: int = 0) -> bool:
        return cap is None or sum(each.length for each in planned if each.date in days) + elsewhere + wait < cap

    week = problem.week_of(day.date)
    its_days = [each for each in problem.days if problem.week_of(each) == week]
    on_other_days = problem.used_on_other_days.get((employee.name, week), Used()).seconds
    later_starts = (problem.moment(each.steps[0].start) for each in planned if each.date > day.date)
    return (
        has_room(employee.max_time_per_day, [day.date])
        and has_room(employee.max_time_per_week, its_days, on_other_days)
        and all(until + employee.min_rest <= start for start in later_starts)
    )
