"""The working day to which a moment belongs."""

from datetime import date, datetime, timedelta

from core.model.clock import DAY
from core.model.employee import Employee


def working_date(employee: Employee, when: datetime) -> date:
    """The small hours of a night shift belong to the day on which it began."""
    if employee.has_rota:
        day, clock = when.date(), when.hour * 3600 + when.minute * 60 + when.second
        before, today = employee.shifts_on(day - timedelta(1)), employee.shifts_on(day)
        ends = before[-1].widest_hours[1] - DAY if before else 0
        return day - timedelta(ends > 0 and clock < (ends + (today[0].widest_hours[0] if today else DAY)) // 2)
    if (
        not employee.overtime
        and employee.travel_until is None
        and employee.travel_from is None
        and employee.work_from < employee.work_to
    ):
        return when.date()
    first, last = employee.widest_hours
    turn = (last - DAY + first) // 2 if last > DAY else 0
    return (when - timedelta(seconds=turn)).date()
