"""The people and places of some days: today's, and those that the pages remember."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, timedelta
from operator import attrgetter

from core.model.clock import DAY, Span
from core.model.diary.page import Page
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.rota import DatedShift
from core.model.wanted.site import Site
from core.model.words import in_order

_NEAR = timedelta(8)  # shifts and time off further away cannot bear on the days, even through their weeks
_AS_PRINTED = attrgetter("address", "city", "region", "postcode", "point", "contact", "phone", "notes", "extras")


def remembered(employee: Employee) -> Employee:
    """Without the names of others, who may be gone when it is read."""
    return replace(employee, apart_from=(), crew="", dated_shifts=())


def remembered_site(site: Site) -> Site:
    return replace(site, preferred=(), not_allowed=(), employee="")


def with_cast(problem: Problem, pages: Mapping[date, Page]) -> Problem:
    """Days that have all passed have everyone as they were. Other days add only those who have been deleted."""
    first, last = problem.first_day - _NEAR, problem.days[-1] + _NEAR
    is_over = all(page.has_passed for page in pages.values() if page.week) and pages[problem.days[-1]].has_passed
    were = {employee.name: employee for page in pages.values() for employee in page.employees}
    were_there = {site.name: site for page in pages.values() for site in page.sites}
    employees, sites = dict(problem.employee), were_there | problem.site
    if is_over:
        later = problem.days[-1] + timedelta(1)
        newcomers = (e for e in problem.employees if e.name not in were)
        employees = {e.name: replace(remembered(e), employed_from=later, employed_until=None) for e in newcomers}
        employees, sites = employees | were, sites | were_there
    for name in were.keys() - employees.keys():
        days = [day for day, page in pages.items() if page.has_passed or name in page.planned.steps]
        until = max(days, default=first)
        employees[name] = replace(were[name], employed_from=None, employed_until=until, min_time_per_week=0)
    shifts = {shift.key: shift for shift in problem.shifts if first <= shift.day <= last}
    given = {(shift.employee, shift.day) for shift in shifts.values()}
    bookings = {booking.key: booking for booking in problem.bookings}
    for day, page in pages.items():
        for was in (employee for employee in page.employees if employee.name in page.planned.steps):
            shifts |= {shift.key: shift for shift in _as_it_was(was, employees[was.name], day, given)}
        for booking in page.record.bookings if page.record else ():
            if booking.employee in employees and (is_over or booking.employee not in problem.employee):
                bookings[booking.key] = booking
    return replace(
        problem,
        employees=in_order(employees.values()),
        sites=in_order(sites.values()) if were_there else problem.sites,
        shifts=in_order(shifts.values()),
        time_off=tuple(off for off in problem.time_off if off.start.date() <= last and off.end.date() >= first),
        bookings=in_order(bookings.values()),
    )


def sites_that_have_changed(problem: Problem, pages: Mapping[date, Page]) -> Iterator[tuple[date, Site]]:
    """As the past days among these remember them, where their printouts would now say something else."""
    for day, page in pages.items():
        for was in page.sites if page.has_passed else ():
            if (site := problem.site.get(was.name)) and _AS_PRINTED(site) != _AS_PRINTED(was):
                yield day, was


def has_changed_for(was: Employee, now: Employee, day: date) -> bool:
    """Whether they have since moved house or left that day's night shift. They would then seem to have slept away."""
    hours = _hours(was, day)
    has_left_it = any(closes > DAY for _, closes in hours) and hours != _hours(now, day)
    return has_left_it or bool(was.start and (was.start, was.finish) != (now.start, now.finish))


def _hours(employee: Employee, day: date) -> list[Span]:
    return [shift.work_hours for shift in employee.shifts_if_employed_on(day)]


def _as_it_was(was: Employee, now: Employee, day: date, given: set[tuple[str, date]]) -> list[DatedShift]:
    if was == now or not has_changed_for(was, now, day):
        return []
    hours = _hours(was, day)
    near = (-1, 0, 1) if any(closes > DAY for _, closes in hours) else (-1, 0)
    if not given.isdisjoint((was.name, day + timedelta(n)) for n in near):
        return []
    return [DatedShift(was.name, day, opens, closes % DAY, was.start, was.finish) for opens, closes in hours]
