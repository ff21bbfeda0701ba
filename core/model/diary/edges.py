"""What the days on either side ask of the days shown: whole trips, rest and weekly limits."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import groupby

from core.model.clock import days_from
from core.model.diary.diary import Diary
from core.model.planning.plan import Step, StepKind
from core.model.planning.problem import Problem
from core.model.planning.surroundings import OtherDay
from core.model.planning.working_day import shift_at
from core.model.wanted.employee import Employee

_WEEK = timedelta(7)
_DAY = timedelta(1)
_LONGEST_STAY = 62  # days between two working days of one trip


def with_whole_trips(diary: Diary, first: date, last: date) -> tuple[date, date]:
    """The first and last day, widened until no trip and no long visit is cut."""
    while True:
        near = days_from(first - timedelta(_LONGEST_STAY), last)
        spans = [(day, until) for day in near if (until := diary.tab(day).away_until) and until >= first]
        for _, page in diary.pages(days_from(first, last)):
            spans += [(days[0], days[-1]) for key in page.planned.keys.values() if len(days := diary.days_of(key)) > 1]
        widened = min([first, *(since for since, _ in spans)]), max([last, *(until for _, until in spans)])
        if widened == (first, last):
            return widened
        first, last = widened


def first_week(problem: Problem, diary: Diary) -> date:
    """The first day of the office's week in which the problem's days begin.

    The planned days nearby say how its weeks run. Seven days that stand alone are a week, and so are seven that begin
    on a Sunday on which people may set out.
    """
    first, last, calendar = problem.first_day, problem.days[-1], problem.calendar_week_begins
    if len(problem.days) == 7 and first == calendar and first.weekday() == 6:
        return first
    near = sorted(days_from(first - _WEEK, last + _WEEK), key=lambda day: abs(day - first))
    known = next(filter(None, (diary.tab(day).week for day in near)), None)
    begins = known or (first if len(problem.days) == 7 else calendar)
    return first - timedelta((first - begins).days % 7)


def other_days(problem: Problem, diary: Diary, week: date) -> Iterator[OtherDay]:
    """The rest of the weeks that the problem's days lie in, and the two days on either side for rest."""
    first, last = problem.first_day, problem.days[-1]
    week_ends = last + timedelta(6 - (last - week).days % 7)
    around = (
        *days_from(min(week, first - 2 * _DAY), first - _DAY),
        *days_from(last + _DAY, max(week_ends, last + 2 * _DAY)),
    )
    for day, page in diary.pages(around):
        for name, steps in page.planned.steps.items():
            if name in problem.employee and (work := [step for step in steps if not step.is_rest]):
                nights = sum(max(1, (step.end.date() - day).days) for step in steps if step.kind is StepKind.NIGHT)
                visits, flights = sum(bool(step.visit) for step in work), sum(step.is_flight for step in work)
                seconds = _length(problem.employee[name], day, work)
                yield OtherDay(name, day, work[0].start, work[-1].end, seconds, visits, flights, nights)


def _length(employee: Employee, day: date, work: list[Step]) -> int:
    shifts = (list(steps) for _, steps in groupby(work, lambda step: shift_at(employee, day, step.start)))
    return sum(round((steps[-1].end - steps[0].start).total_seconds()) for steps in shifts)
