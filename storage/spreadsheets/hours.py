"""One employee's hours on one day, as they are typed into the rota."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import groupby

from core.model.clock import DAY, MINUTE, Span
from core.model.diary.project import Project
from core.model.planning.absence import is_off, stretches_of, whole_day_off
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.input_errors import InvalidProblemError
from core.model.wanted.rota import DatedShift, hours_text
from core.model.words import in_order
from storage.spreadsheets.edits import EditError
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.rotas import parse_day

_TIME_OFF = "time off"
_ABSENT = "holiday", "leave", "vacation", "sick", _TIME_OFF


def hours_of(problem: Problem, name: str, day: date) -> str:
    """As they would be typed, so without time off that takes only a part of them."""
    employee = problem.employee[name]
    if is_off(problem, name, day):
        return _TIME_OFF
    return hours_text([shift.work_hours for shift in employee.shifts_on(day)]) if employee.works(day) else "off"


def hours_with_time_off(problem: Problem, name: str, day: date) -> str:
    """The day in its order, such as "08:00-10:15, time off" for someone who went home."""
    stretches = stretches_of(problem, name, day)
    if len({each.is_off for each in stretches}) < 2:
        return hours_of(problem, name, day)
    parts = (_TIME_OFF if each.is_off else _span_text(each.span) for each in stretches)
    return ", ".join(part for part, _ in groupby(parts))


def _span_text(span: Span) -> str:
    opens, closes = (moment // MINUTE * MINUTE - DAY * (span[0] >= DAY) for moment in span)
    return hours_text([(opens, closes)])


def with_hours(project: Project, now: datetime, name: str, day: date, text: str, conventions: Conventions) -> Problem:
    """Raises an EditError. Time off of just that day goes when the day is given hours."""
    problem, text, midnight = project.problem, text.strip().lower(), datetime.combine(day, time())
    whole_day = whole_day_off(problem.employee.get(name) or Employee(name), day)
    of_that_day = whole_day, TimeOff(midnight, midnight + timedelta(1), name)
    if text in _ABSENT:
        off = _after_what_has_begun(project, now, whole_day, day)
        known = (each for each in problem.time_off if each.employee == name and each.is_sudden)
        is_known = any(each.start <= off.start and off.end <= each.end for each in known)
        return problem if is_known else problem.with_records([off])
    before = [shift for shift in problem.shifts if (shift.employee, shift.day) == (name, day)]
    shift = replace(before[0], opens=None, closes=None) if before else DatedShift(name, day)
    try:
        spans = parse_day(text, conventions) if text else None
        new = [] if spans is None else [replace(shift, opens=a, closes=b % DAY) for a, b in spans] or [shift]
        shifts = in_order([*(other for other in problem.shifts if other not in before), *new])
        changed = replace(
            problem, shifts=shifts, time_off=tuple(off for off in problem.time_off if off not in of_that_day)
        )
    except (BadValueError, InvalidProblemError) as error:
        raise EditError(str(error)) from error
    if spans and hours_of(changed, name, day) == _TIME_OFF:
        raise EditError(f"{name} has longer time off on that day. Shorten it under Time off first.")
    return changed


def _after_what_has_begun(project: Project, now: datetime, off: TimeOff, day: date) -> TimeOff:
    """Someone who is out on a published day is off from now, and goes home."""
    page = project.diary.page(day)
    steps = page.planned.steps.get(off.employee, ()) if page.published and day <= now.date() and now < off.end else ()
    begun = [
        step.end.replace(tzinfo=None) for step in steps if not step.is_rest and step.start.replace(tzinfo=None) < now
    ]
    return replace(off, start=min(now, max(begun)), is_sudden=True) if begun else off
