"""An employee's day as the board draws it: its shifts, what is in them, and what is still free."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time
from enum import Enum
from typing import NamedTuple

from core.model.clock import DAY, MINUTE, Span, days_from, merged
from core.model.planning.plan import Step, StepKind
from core.model.planning.problem import Problem
from core.model.planning.working_day import dated, shift_at
from core.model.wanted.employee import Employee

_WORTH_SHOWING = 45 * MINUTE  # of free time


class Free(NamedTuple):
    start: int
    end: int


class Shift(NamedTuple):
    """Times are seconds from the day's midnight."""

    hours: Span | None  # None where someone has work or travel on a day on which they do not work
    steps: tuple[tuple[Span, Step], ...]  # without nights
    free: tuple[Free, ...]


class Absence(Enum):
    """Why someone is away for some or all of a day, in the board's words."""

    NOT_EMPLOYED = "Not employed"
    NOT_WORKING = "Not working"
    TRAVEL_ONLY = "Travel only"
    TIME_OFF = "Time off"
    PARTLY_OFF = "Part of the day off"


class Day(NamedTuple):
    shifts: tuple[Shift, ...] = ()
    night: Step | None = None  # that follows it
    time_off: tuple[Span, ...] = ()
    absence: Absence | None = None
    shows_hours: bool = False  # they differ from day to day


def days_of(problem: Problem, employee: Employee, steps: Sequence[Step]) -> dict[date, Day]:
    own, nights = defaultdict[date, list[Step]](list), dict[date, Step]()
    for day, step in dated(employee, steps):
        if step.kind is StepKind.NIGHT:
            nights |= dict.fromkeys(days_from(day, step.end.date())[:-1] or [day], step)
        else:
            own[day].append(step)
    return {day: _day(problem, employee, day, own[day], nights.get(day)) for day in problem.days}


def _day(problem: Problem, employee: Employee, day: date, steps: list[Step], night: Step | None) -> Day:
    midnight, moment = datetime.combine(day, time()), (day - problem.first_day).days * DAY
    shifts = employee.shifts_on(day) if employee.works(day) else ()
    absences = ((start - moment, end - moment) for start, end in problem.absences[employee.name])
    off = tuple(
        span for span in absences if shifts and span[0] < shifts[-1].work_hours[1] and span[1] > shifts[0].work_hours[0]
    )

    def span_of(step: Step) -> Span:
        start, end = ((when.replace(tzinfo=None) - midnight).total_seconds() for when in (step.start, step.end))
        return int(start), int(end)

    found = []
    for shift in shifts:
        own = (
            steps
            if len(shifts) == 1
            else [s for s in steps if shift_at(employee, day, s.start).work_from == shift.work_from]
        )
        timed = tuple((span_of(step), step) for step in own)
        found.append(Shift(shift.work_hours, timed, tuple(_free(shift.work_hours, [*(s for s, _ in timed), *off]))))
    if steps and not shifts:
        found.append(Shift(None, tuple((span_of(step), step) for step in steps), ()))
    return Day(tuple(found), night, off, _absence(employee, day, shifts, off), employee.has_rota)


def _free(hours: Span, busy: list[Span]) -> Iterator[Free]:
    since, closes = hours
    for start, end in (*merged(busy), (closes, closes)):
        if min(start, closes) - since >= _WORTH_SHOWING:
            yield Free(since, min(start, closes))
        since = max(since, end)


def _absence(employee: Employee, day: date, shifts: Sequence[Employee], off: Sequence[Span]) -> Absence | None:
    if not employee.is_employed(day):
        return Absence.NOT_EMPLOYED
    if not shifts:
        return Absence.TRAVEL_ONLY if employee.shifts_on(day) else Absence.NOT_WORKING
    if not off:
        return None
    is_all = off[0][0] <= shifts[0].work_hours[0] and off[0][1] >= shifts[-1].work_hours[1]
    return Absence.TIME_OFF if is_all else Absence.PARTLY_OFF
