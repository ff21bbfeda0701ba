"""The working day to which a moment belongs."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from core.model.clock import DAY
from core.model.planning.plan import Step, StepKind
from core.model.wanted.employee import Employee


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


def dated(employee: Employee, steps: Iterable[Step]) -> Iterator[tuple[date, Step]]:
    """Each with its working day. A night belongs to the day before it, even if that day ends after midnight."""
    before: Step | None = None
    for step in steps:
        if step.kind is StepKind.NIGHT:
            yield working_date(employee, before.start if before else step.start - timedelta(seconds=1)), step
            before = None
        else:
            yield working_date(employee, step.start), step
            before = step


def shift_at(employee: Employee, day: date, when: datetime) -> Employee:
    """The employee as they are in the shift of that working day which is nearest to that time."""
    shifts = employee.shifts_on(day)
    if len(shifts) < 2:
        return shifts[0] if shifts else employee
    clock = (when.replace(tzinfo=None) - datetime.combine(day, time())).total_seconds()
    return shifts[sum(2 * clock >= a.widest_hours[1] + b.widest_hours[0] for a, b in pairwise(shifts))]
