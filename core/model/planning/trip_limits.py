"""The limits that follow from the answer about trips and evenings. They go only into cells that are empty."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.settings import Settings
from core.model.wanted.site import Opening
from core.model.wanted.trip_answer import TripAnswer, Trips

LEAST_REST = 11 * HOUR
MOST_DRIVING = 8 * HOUR  # in a day
LONGEST_DRIVE = 5 * HOUR  # a longer one is flown
BOOKING_MARGIN = 45 * MINUTE
SUNDAY = 6
SUNDAY_FROM = 12 * HOUR  # nobody sets out earlier for Monday
_NEEDS_A_BREAK = 6 * HOUR  # a shorter day gets none
_FULL_DAY_ENDS = 15 * HOUR  # whoever stops earlier works part of the day, and is not kept for its evening
_EMPTY_EMPLOYEE, _EMPTY_SETTINGS = Employee(""), Settings()

Limits = dict[str, Any]  # by field


def may_go_on_trips(employee: Employee) -> bool:
    """A trip needs a home to leave, and its hours would not suit a night shift."""
    has_wheels = employee.transport in (Transport.CAR, Transport.TRANSIT)
    return bool(employee.start) and has_wheels and employee.work_hours[1] <= DAY and not employee.has_rota


def may_work_evenings(employee: Employee) -> bool:
    """A rota says itself who works late."""
    return _FULL_DAY_ENDS <= employee.work_hours[1] < DAY and not employee.has_rota


def with_answer(problem: Problem, answer: TripAnswer) -> Problem:
    """What an earlier answer set follows the new one. What the office has changed since then stays."""
    earlier = problem.settings.trip_answer
    employees = tuple(_following(employee, earlier, answer) for employee in problem.employees)
    settings = _moved(problem.settings, _EMPTY_SETTINGS, _settings_of(earlier), _settings_of(answer))
    margin = settings.booking_margin or BOOKING_MARGIN * (answer.trips is Trips.FLY and earlier.trips is not Trips.FLY)
    return replace(problem, employees=employees, settings=replace(settings, booking_margin=margin, trip_answer=answer))


def with_newcomers_limited(problem: Problem, before: Problem) -> Problem:
    """Employees who have been added get what the others got, and so do those who have only now been given a Start."""
    known, answer = before.employee, problem.settings.trip_answer
    if problem.employees is before.employees or answer == TripAnswer():
        return problem
    nameless = {replace(e, name="") for e in known.values() if e.name not in problem.employee}
    changed = []
    for employee in problem.employees:
        was = known.get(employee.name)
        if was is None and replace(employee, name="") not in nameless:  # else it has only been renamed
            changed.append(_following(employee, TripAnswer(), answer))
        elif was and employee.start and not was.start:
            changed.append(_following(employee, replace(answer, trips=None), answer))
    return problem.with_records(changed)


def with_limits_kept(problem: Problem, before: Problem, is_given: Callable[[str, str], bool]) -> Problem:
    """An import's empty cells do not wipe what the answer set. `is_given` is asked with a name and a field."""
    kept = []
    for employee in problem.employees:
        if was := before.employee.get(employee.name):
            limits = _limits_of(was, before.settings.trip_answer).items()
            held = {f: value for f, value in limits if getattr(was, f) == value and not is_given(was.name, f)}
            if (restored := _if_valid(_moved(employee, _EMPTY_EMPLOYEE, {}, held), employee)) != employee:
                kept.append(restored)
    return problem.with_records(kept)


def _following(employee: Employee, earlier: TripAnswer, answer: TripAnswer) -> Employee:
    moved = _moved(employee, _EMPTY_EMPLOYEE, _limits_of(employee, earlier), _limits_of(employee, answer))
    return _if_valid(moved, employee)


def _if_valid(changed: Employee, employee: Employee) -> Employee:
    """The office's own overtime or break window may leave no room for the travel hours or the break."""
    first, last = changed.break_window
    if last - first < changed.break_length:
        changed = replace(changed, break_length=employee.break_length)
    if changed.longest_possible_day > DAY:
        hours = {field: getattr(employee, field) for field in ("travel_from", "travel_until", "evenings_until")}
        changed = replace(changed, **hours)
    return changed


def _moved(record: Any, empty: Any, old: Limits, new: Limits) -> Any:
    """Each field that has its old limit, or is empty and had none, takes its new one."""
    fields = (f for f in old | new if getattr(record, f) == old.get(f, getattr(empty, f)))
    return replace(record, **{f: new.get(f, getattr(empty, f)) for f in fields})


def _settings_of(answer: TripAnswer) -> Limits:
    return {"max_drive_time": LONGEST_DRIVE} if answer.trips is Trips.FLY else {}


def _limits_of(employee: Employee, answer: TripAnswer) -> Limits:
    """No limit cuts into the employee's own working day."""
    (opens, closes), limits = employee.work_hours, Limits()
    if answer.works_evenings and may_work_evenings(employee) and closes < answer.evenings_until:
        limits["evenings_until"] = answer.evenings_until
    if not (answer.stays_away and may_go_on_trips(employee)):
        return limits
    until = max(answer.travel_until, closes, limits.get("evenings_until", 0))
    limits |= {
        "max_nights": answer.nights,
        "travel_from": min(answer.travel_from, opens),
        "travel_until": until % DAY,
        "max_time_per_day": max(answer.longest_day, closes - opens),
        "min_rest": min(LEAST_REST, DAY - (closes - opens)),
        "max_driving_per_day": MOST_DRIVING,
    }
    if answer.trips is Trips.FLY:
        limits["max_flights"] = answer.flights
    if closes - opens > _NEEDS_A_BREAK:
        limits["break_length"] = answer.break_length
    if answer.sets_out_on_sunday and SUNDAY not in employee.works_on and until > SUNDAY_FROM:
        limits["travels_on"] = (Opening(SUNDAY, SUNDAY_FROM, until),)
    return limits
