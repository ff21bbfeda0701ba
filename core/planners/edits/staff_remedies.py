"""Remedies that ask something of an employee: longer hours, a day off, evenings, an area or a skill.

Each is first asked of everyone who could help, so that one look at the plan finds the best place. Then it is cut
down to those of whom that place needs it.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from typing import TypeVar

from core.model.clock import DAY, HOUR, MINUTE, Span
from core.model.planning.eligibility import is_kept_out, may_serve, most_people, qualified
from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.planning.windows import start_windows
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Employee
from core.model.wanted.input_errors import InvalidProblemError
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Visit
from core.planners.edits.concessions import (
    AnotherArea,
    CalledIn,
    Concession,
    Evenings,
    Hours,
    Lesson,
    LongerDays,
    LongerShift,
    Training,
)
from core.planners.edits.remedy import SLOTS_TRIED, Remedy, remedy_if_enough, smallest
from core.planners.edits.trials import Trials
from core.rules.workday import Workday, workdays

_LONGER_BY = tuple(minutes * MINUTE for minutes in (15, 30, 45, 60, 90, 120))
_LONGER_DAYS_BY = 30 * MINUTE, HOUR, 2 * HOUR
_QUARTER = 15 * MINUTE  # to which the hours of someone who is called in are rounded
_NOTICE = 20 * MINUTE  # the least that they get before their hours begin
_WAY_HOME = HOUR  # after an evening's visit
_USUAL_DAY_WITHIN = 14  # days, so that a rota of alternating weeks has one

_Part = TypeVar("_Part")


def later_finish(trials: Trials, visit: Visit) -> Remedy | None:
    return smallest(_LONGER_BY, lambda seconds: _longer(trials, visit, LongerShift((), seconds, is_later=True)))


def earlier_beginning(trials: Trials, visit: Visit) -> Remedy | None:
    return smallest(_LONGER_BY, lambda seconds: _longer(trials, visit, LongerShift((), seconds, is_later=False)))


def _longer(trials: Trials, visit: Visit, by: LongerShift) -> Remedy | None:
    shifts = [
        Hours(employee.name, day, shift.work_hours)
        for employee, day in _free_to_ask(trials, visit)
        for shift in (employee.shifts_on(day) if employee.works(day) else ())
        if _has_room(employee, day, shift, by.longer(shift.work_hours))
    ]
    return _asked_of_few(trials, visit, shifts, lambda some: replace(by, shifts=some), _is_worked)


def _has_room(employee: Employee, day: date, shift: Employee, span: Span) -> bool:
    """Whether the shift can have these hours without running into midnight or another of their shifts."""
    others = (
        (n * DAY + other.work_hours[0], n * DAY + other.work_hours[1])
        for n in (-1, 0, 1)
        for other in employee.shifts_on(day + timedelta(n))
        if n or other.work_hours != shift.work_hours
    )
    is_a_day_at_most = shift.longest_possible_day + (span[1] - span[0]) - (shift.work_hours[1] - shift.work_from) < DAY
    return span[0] >= 0 and is_a_day_at_most and all(closes < span[0] or span[1] < opens for opens, closes in others)


def called_in(trials: Trials, visit: Visit) -> Remedy | None:
    """Within the hours that they work on other days, and for no longer than the visit and its travel take."""
    shifts = [
        Hours(employee.name, day, span)
        for employee, day in _free_to_ask(trials, visit)
        if not employee.shifts_on(day)
        for shift in usual_shifts(employee, day)
        if _has_room(employee, day, shift, shift.work_hours)
        for span in after_notice([shift.work_hours], day, trials.since)
    ]
    remedy = _asked_of_few(trials, visit, shifts, CalledIn, _is_worked)
    if not (remedy and isinstance(remedy.concession, CalledIn)):
        return None
    problem, plan = remedy.concession.on_staff(trials.problem), remedy.offer.plan
    short = tuple(
        hours._replace(span=hours_worked(day))
        for hours in remedy.concession.shifts
        for day in _workdays_in(problem, plan, hours)
    )
    is_of_those_days = all(0 <= opens < DAY and closes - opens < DAY for _, _, (opens, closes) in short)
    return (remedy_if_enough(trials, visit, CalledIn(short), plan) if is_of_those_days else None) or remedy


def after_notice(spans: list[Span], day: date, now: datetime | None) -> list[Span]:
    """What is left of these hours for someone who has to be rung first, and to get ready."""
    since_midnight = round((now - datetime.combine(day, time())).total_seconds()) if now else -DAY
    ready = -(-(since_midnight + _NOTICE) // MINUTE) * MINUTE
    return [(max(opens, ready), closes) for opens, closes in spans if ready < min(closes, DAY)]


def usual_shifts(employee: Employee, day: date) -> tuple[Employee, ...]:
    """Those of their nearest working day, by their pattern if they have one."""
    near = [day + timedelta(n) for n in sorted(range(-_USUAL_DAY_WITHIN, _USUAL_DAY_WITHIN + 1), key=abs)]
    people = replace(employee, dated_shifts=()), employee
    return next((person.shifts_on(other) for person in people for other in near if person.works(other)), ())


def hours_worked(day: Workday) -> Span:
    """From leaving to being back, in whole quarters of an hour, unless the shift itself begins within the first."""
    leaves, is_back = day.clock(day.steps[0])[0], day.clock(day.steps[-1])[1]
    return max(leaves // _QUARTER * _QUARTER, min(leaves, day.employee.work_from)), -(-is_back // _QUARTER) * _QUARTER


def longer_days(trials: Trials, visit: Visit) -> Remedy | None:
    """For those whose Max hours per day may be all that is in the way, as it often is on the day of a flight."""
    names = [employee.name for employee in _able(trials.problem, visit) if employee.max_time_per_day is not None]

    def tried(seconds: int) -> Remedy | None:
        return _asked_of_few(
            trials, visit, names, lambda some: LongerDays(some, seconds), lambda _, plan, n: n in plan.team(visit.id)
        )

    return smallest(_LONGER_DAYS_BY, tried)


def evenings(trials: Trials, visit: Visit) -> Remedy | None:
    """For a visit whose own time runs past the working day."""
    until = min(visit.earliest_end + _WAY_HOME, DAY - MINUTE)
    names = [
        employee.name
        for employee in _able(trials.problem, visit)
        if employee.evening_end < visit.earliest_end <= until
        and replace(employee, evenings_until=until).longest_possible_day <= DAY
    ]
    return _asked_of_few(
        trials, visit, names, lambda some: Evenings(some, until), lambda _, plan, name: name in plan.team(visit.id)
    )


def another_area(trials: Trials, visit: Visit) -> Remedy | None:
    problem, site = trials.problem, trials.problem.site[visit.site]
    staff = (e for e in problem.staff if e.name not in problem.surroundings.former_employees)
    names = [employee.name for employee in staff if is_kept_out(employee, site, problem.settings)]
    area = area_of(site, problem.settings)
    return _asked_of_few(
        trials, visit, names, lambda some: AnotherArea(some, area), lambda _, plan, name: name in plan.team(visit.id)
    )


def training(trials: Trials, visit: Visit) -> Remedy | None:
    """Only for someone who holds the skill at a lower level, or whose own has expired.

    Nothing else in the data tells a skill that can be learnt from what a person is.
    """
    problem, days = trials.problem, _days_for(trials, visit)
    staff = (e for e in problem.staff if e.name not in problem.surroundings.former_employees)
    site, others = problem.site[visit.site], most_people(problem, visit) - 1
    people = [e for e in staff if may_serve(e, site, problem.settings, others)] if days else []
    lessons = [lesson for employee in people for lesson in _lessons(employee, visit.needs, days[-1])[:1]]
    return _asked_of_few(trials, visit, lessons, Training, lambda _, plan, each: each.employee in plan.team(visit.id))


def _lessons(employee: Employee, needs: Sequence[Skill], day: date) -> list[Lesson]:
    return [
        Lesson(employee.name, held, Skill(held.name, max(held.level, need.level), until))
        for need in needs
        for held in employee.skills
        if held.name == need.name and not employee.with_skills_of(day).holds(need)
        for until in [held.until if held.until >= day else date.max]
    ]


def _asked_of_few(
    trials: Trials,
    visit: Visit,
    parts: Sequence[_Part],
    concession: Callable[[tuple[_Part, ...]], Concession],
    is_used: Callable[[Problem, Plan, _Part], bool],
) -> Remedy | None:
    """`parts` is all that could be asked. `is_used` tells from the changed steps whether one may be needed."""
    if not parts:
        return None
    try:
        editor = trials.with_staff(concession(tuple(parts)).on_staff(trials.problem))
    except InvalidProblemError:  # such as a break that has no place in the new hours
        return None
    for slot in editor.slots(trials.freed, visit.id)[:SLOTS_TRIED]:
        plan = editor.taken(trials.freed, visit.id, "", slot).plan
        changed = _changed_steps(trials.freed, plan)
        needed = tuple(part for part in parts if is_used(editor.problem, changed, part))
        if needed and (remedy := remedy_if_enough(trials, visit, concession(needed), plan)):
            for part in needed:
                fewer = tuple(other for other in needed if other != part)
                if fewer and (less := remedy_if_enough(trials, visit, concession(fewer), plan)):
                    needed, remedy = fewer, less
            return remedy
    return None


def _changed_steps(before: Plan, after: Plan) -> Plan:
    def new_in(itinerary: Itinerary) -> Itinerary:
        known = set(before.itinerary.get(itinerary.employee, Itinerary("")).steps)
        return replace(itinerary, steps=tuple(step for step in itinerary.steps if step not in known))

    return replace(after, itineraries=tuple(map(new_in, after.itineraries)))


def _is_worked(problem: Problem, plan: Plan, hours: Hours) -> bool:
    return bool(_workdays_in(problem, plan, hours))


def _workdays_in(problem: Problem, plan: Plan, hours: Hours) -> list[Workday]:
    name, when, (opens, closes) = hours
    days = workdays(problem.employee[name], plan.itinerary.get(name, Itinerary(name)))
    return [
        d for d in days if d.date == when and d.employee.work_hours[0] < closes and opens < d.employee.work_hours[1]
    ]


def _able(problem: Problem, visit: Visit) -> list[Employee]:
    return [e for e in qualified(problem, visit) if e.name not in problem.surroundings.former_employees]


def _days_for(trials: Trials, visit: Visit) -> list[date]:
    problem, today = trials.problem, trials.since.date() if trials.since else date.min
    days = {problem.first_day + timedelta(window.day) for window in start_windows(problem, visit)}
    return [day for day in problem.days if day in days and day >= today and day not in problem.surroundings.past_days]


def _free_to_ask(trials: Trials, visit: Visit) -> Iterator[tuple[Employee, date]]:
    """Nobody is asked about a day on which they have any time off, be it leave, sickness or a public holiday."""
    problem, people = trials.problem, _able(trials.problem, visit)
    for day in _days_for(trials, visit):
        midnight = (day - problem.first_day).days * DAY
        for employee in people:
            if employee.is_employed(day) and not problem.is_absent(employee.name, midnight, midnight + DAY):
                yield employee, day
