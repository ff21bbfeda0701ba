"""Whether someone who has ended their round and gone home can be sent out again in the same shift."""

from datetime import date

from core.model.clock import DAY
from core.model.planning.commitments import Used
from core.model.planning.problem import Problem
from core.rules.workday import Workday


def may_go_out_again(problem: Problem, day: Workday, planned: list[Workday], now: int) -> bool:
    """The wait at home then counts as part of the day. It must not cost them any of their `planned` days."""
    employee, is_home_at = day.employee, problem.moment(day.steps[-1].end)
    free_from, shift_ends = max(now, is_home_at), (day.date - problem.first_day).days * DAY + employee.work_hours[1]
    is_off = any(start < shift_ends and end > is_home_at for start, end in problem.absences[employee.name])
    if problem.settings.crews or not now or free_from >= shift_ends or is_off:
        return False

    def has_room(cap: int | None, days: list[date], elsewhere: int = 0) -> bool:
        worked = sum(each.length for each in planned if each.date in days)
        return cap is None or worked + elsewhere + free_from - is_home_at < cap

    week = problem.week_of(day.date)
    its_days = [each for each in problem.days if problem.week_of(each) == week]
    on_other_days = problem.used_on_other_days.get((employee.name, week), Used()).seconds
    later_starts = (problem.moment(each.steps[0].start) for each in planned if each.date > day.date)
    return (
        has_room(employee.max_time_per_day, [day.date])
        and has_room(employee.max_time_per_week, its_days, on_other_days)
        and all(free_from + employee.min_rest <= start for start in later_starts)
    )
