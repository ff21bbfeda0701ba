"""What time off takes of one working day. A night shift belongs to the day on which it begins."""

from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from core.model.clock import DAY, Span
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, TimeOff


class Stretch(NamedTuple):
    span: Span  # from the day's midnight
    is_off: bool


def stretches_of(problem: Problem, name: str, day: date) -> list[Stretch]:
    """The day's working hours in order, cut wherever time off begins or ends."""
    employee, absences, found = problem.employee[name], _absences(problem, name, day), list[Stretch]()
    for opens, closes in (shift.work_hours for shift in employee.shifts_on(day) if employee.works(day)):
        cuts = sorted({opens, closes, *(edge for span in absences for edge in span if opens < edge < closes)})
        found += (Stretch((a, b), any(start <= a < end for start, end in absences)) for a, b in pairwise(cuts))
    return found


def is_off(problem: Problem, name: str, day: date) -> bool:
    """Whether time off takes all of the day's working hours, or the whole of a day that has none."""
    if stretches := stretches_of(problem, name, day):
        return all(each.is_off for each in stretches)
    return any(start <= 0 and end >= DAY for start, end in _absences(problem, name, day))


def whole_day_off(employee: Employee, day: date) -> TimeOff:
    """From midnight to midnight, but it leaves the night shift before it alone, and takes all of its own."""

    def end_of(day: date) -> datetime:
        nights = (shift.widest_hours[1] for shift in employee.shifts_on(day) if shift.work_hours[1] > DAY)
        return datetime.combine(day, time()) + timedelta(seconds=max(nights, default=DAY))

    return TimeOff(end_of(day - timedelta(1)), end_of(day), employee.name)


def _absences(problem: Problem, name: str, day: date) -> list[Span]:
    midnight = (day - problem.first_day).days * DAY
    return [(start - midnight, end - midnight) for start, end in problem.absences[name]]
