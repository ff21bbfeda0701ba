"""The working day to which a moment belongs."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from itertools import pairwise

from core.model.clock import DAY, seconds_of_day
from core.model.memo import by_identity
from core.model.planning.plan import Step, StepKind
from core.model.wanted.employee import Employee

_DAY = timedelta(1)


def working_date(employee: Employee, when: datetime) -> date:
    """The small hours of a night shift belong to the day on which it began."""
    if employee.has_rota:
        day = when.date()
        return day - _DAY if seconds_of_day(when) < _turn(employee, day) else day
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


@by_identity
def _turn(employee: Employee, day: date) -> int:
    """The time of day until which it is still the working day before, by a rota."""
    before, today = map(employee.shifts_if_employed_on, (day - _DAY, day))
    ends = before[-1].widest_hours[1] - DAY if before else 0
    return (ends + (today[0].widest_hours[0] if today else DAY)) // 2 if ends > 0 else 0


@by_identity
def _shifts(employee: Employee, day: date) -> tuple[tuple[Employee, ...], list[datetime]]:
    """Those of a day, and the moments halfway between them."""
    shifts, midnight = employee.shifts_if_employed_on(day), datetime.combine(day, time())
    halfway = ((a.widest_hours[1] + b.widest_hours[0]) / 2 for a, b in pairwise(shifts))
    return shifts or (employee,), [midnight + timedelta(seconds=seconds) for seconds in halfway]


def shift_at(employee: Employee, day: date, when: datetime) -> Employee:
    """The employee as they are in the shift of that working day which is nearest to that time."""
    shifts, between = _shifts(employee, day)
    return shifts[bisect_right(between, when.replace(tzinfo=None) if when.tzinfo else when)] if between else shifts[0]


def break_within(employee: Employee, day: date, start: datetime, end: datetime) -> tuple[datetime, datetime] | None:
    """Work that leaves no room for the break has it inside. It is taken as early as it may be."""
    shift, midnight = shift_at(employee, day, start), datetime.combine(day, time(), start.tzinfo)
    opens, closes = (midnight + timedelta(seconds=seconds) for seconds in shift.break_window)
    pause, begins = timedelta(seconds=shift.break_length), max(opens, start)
    has_no_room = pause and start < opens + pause and end > closes - pause and begins + pause <= end
    return (begins, begins + pause) if has_no_room else None


def time_at_work(employee: Employee, day: date, start: datetime, end: datetime, until: datetime | None = None) -> float:
    """The seconds between them without such a break, as far as they lie before `until`."""
    last = min(end, until.replace(tzinfo=end.tzinfo)) if until else end
    first_rested, last_rested = break_within(employee, day, start, end) or (last, last)
    return (last - start - max(timedelta(), min(last, last_rested) - first_rested)).total_seconds()
