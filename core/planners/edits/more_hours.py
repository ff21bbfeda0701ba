"""The hours that could be asked for on a bad day, and those of them that a mended plan really needs."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime

from core.model.clock import DAY, HOUR, MINUTE, Span, merged
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.input_errors import InvalidProblemError
from core.planners.checked_plan import checked
from core.planners.edits.concessions import CalledIn, Hours, LongerShift
from core.planners.edits.staff_remedies import after_notice, hours_worked, usual_shifts
from core.rules.check import known_part
from core.rules.violation import new_or_worse
from core.rules.workday import Workday, overtime, workdays

MoreHours = CalledIn | LongerShift

_LONGER_BY = HOUR
_QUARTER = 15 * MINUTE


def with_more_hours(problem: Problem, asked: Iterable[MoreHours]) -> Problem:
    for each in asked:
        problem = each.on_staff(problem)
    return problem


def days_off(problem: Problem, plan: Plan, days: Collection[date], now: datetime) -> CalledIn:
    """Everyone whom only the rota keeps at home, with their usual hours and those of whoever has dropped out.

    Time off stays time off.
    """
    to_cover = defaultdict(list)
    for itinerary in (each for each in known_part(problem, plan).itineraries if problem.absences[each.employee]):
        for day in workdays(problem.employee[itinerary.employee], itinerary):
            first, last = problem.moment(day.steps[0].start), problem.moment(day.steps[-1].end)
            if problem.is_absent(itinerary.employee, first, last):
                to_cover[day.date].append(day.employee.work_hours)
    shifts = (
        Hours(employee.name, day, span)
        for employee, day in _ahead(problem, days, now)
        if (usual := [shift.work_hours for shift in usual_shifts(employee, day)])
        and _is_mostly_off(employee, day, usual)
        for span in _with_their_own(employee, day, after_notice(merged([*usual, *to_cover[day]]), day, now))
    )
    return CalledIn(_possible(problem, list(shifts), CalledIn))


def _is_mostly_off(employee: Employee, day: date, usual: list[Span]) -> bool:
    """Also someone who has been called in for a part of it already."""
    if not employee.works(day):
        return not employee.shifts_on(day)
    own = [shift.work_hours for shift in employee.shifts_on(day)]
    is_a_usual_day = replace(employee, dated_shifts=()).works(day)
    return not is_a_usual_day or 2 * sum(b - a for a, b in own) <= sum(b - a for a, b in usual)


def _with_their_own(employee: Employee, day: date, spans: list[Span]) -> list[Span]:
    """The shifts that the day then has, but for those that it has already."""
    own = [shift.work_hours for shift in employee.shifts_on(day)]
    return [span for span in merged([*own, *spans]) if span not in own]


def longer_shifts(
    problem: Problem, plan: Plan, days: Collection[date], now: datetime, called_in: CalledIn
) -> LongerShift:
    """Not of those who may be called in that day, nor those that other hours would unsettle, as they may a break."""
    asked = {(each.employee, each.day) for each in called_in.shifts}
    shifts = [
        Hours(employee.name, day, shift.work_hours)
        for employee, day in _ahead(problem, days, now)
        if employee.works(day) and (employee.name, day) not in asked
        for shift in employee.shifts_on(day)
    ]
    longer = _longer(_possible(problem, shifts, _longer))
    broken = new_or_worse(checked(problem, plan).violations, checked(longer.on_staff(problem), plan).violations)
    unsettled = {name for violation in broken for name in (violation.employee, *plan.team(violation.visit))}
    return _longer(tuple(each for each in longer.shifts if each.employee not in unsettled))


def _longer(shifts: tuple[Hours, ...]) -> LongerShift:
    return LongerShift(shifts, _LONGER_BY, is_later=True)


def _ahead(problem: Problem, days: Collection[date], now: datetime) -> Iterator[tuple[Employee, date]]:
    around = problem.surroundings
    for day in sorted(set(days) - around.past_days - around.added_days):
        people = (each for each in problem.employees if each.name not in around.former_employees)
        yield from ((each, day) for each in people if day >= now.date() and each.is_employed(day))


def _possible(
    problem: Problem, shifts: list[Hours], concession: Callable[[tuple[Hours, ...]], MoreHours]
) -> tuple[Hours, ...]:
    """Without the people whose shifts would then overlap, or last over a day."""

    def is_possible(some: list[Hours]) -> bool:
        try:
            concession(tuple(some)).on_staff(problem)
        except InvalidProblemError:
            return False
        return True

    shifts = [each for each in shifts if each.span[1] + _LONGER_BY - each.span[0] < DAY]
    if is_possible(shifts):
        return tuple(shifts)
    names = {each.employee for each in shifts}
    able = {name for name in names if is_possible([each for each in shifts if each.employee == name])}
    return tuple(each for each in shifts if each.employee in able)


def needed(problem: Problem, offered: Sequence[MoreHours], plan: Plan, *, is_trimmed: bool) -> list[MoreHours]:
    """Those that the plan uses. If `is_trimmed`, each only for the quarters of an hour that it takes."""
    variant, found = with_more_hours(problem, offered), list[MoreHours]()
    for concession in offered:
        used = [(hours, day) for hours in concession.shifts for day in _worked(variant, plan, hours)]
        found += (_called_in if isinstance(concession, CalledIn) else _staying)(problem, used, is_trimmed)
    return found


def _called_in(problem: Problem, used: list[tuple[Hours, Workday]], is_trimmed: bool) -> Iterator[CalledIn]:
    used = [(hours, day) for hours, day in used if not _is_within_their_own(problem.employee[hours.employee], day)]
    shifts = [hours._replace(span=hours_worked(day)) for hours, day in used]
    are_days = all(0 <= opens < DAY and 0 < closes - opens < DAY for _, _, (opens, closes) in shifts)
    if used:
        yield CalledIn(tuple(shifts if is_trimmed and are_days else (hours for hours, _ in used)))


def _is_within_their_own(employee: Employee, day: Workday) -> bool:
    leaves, is_back = day.clock(day.steps[0])[0], day.clock(day.steps[-1])[1]
    own = (shift.travel_hours for shift in employee.shifts_on(day.date))
    return any(opens <= leaves and is_back <= closes for opens, closes in own)


def _staying(problem: Problem, used: list[tuple[Hours, Workday]], is_trimmed: bool) -> Iterator[LongerShift]:
    for hours, day in used:
        shifts = problem.employee[hours.employee].shifts_on(hours.day)
        as_it_was = next(shift for shift in shifts if shift.work_hours == hours.span)
        if (over := overtime(problem, Workday(as_it_was, day.date, day.steps)) - as_it_was.overtime) > 0:
            seconds = min(_LONGER_BY, -(-over // _QUARTER) * _QUARTER) if is_trimmed else _LONGER_BY
            yield LongerShift((hours,), seconds, is_later=True)


def _worked(variant: Problem, plan: Plan, hours: Hours) -> list[Workday]:
    days = workdays(variant.employee[hours.employee], plan.itinerary[hours.employee])
    return [day for day in days if day.date == hours.day and day.employee.work_from == hours.span[0]]
