"""A month of regular visits."""

from calendar import monthrange
from dataclasses import dataclass, replace
from datetime import date

from core.model.clock import HOUR
from core.model.planning.problem import Problem
from core.model.planning.windows import shifts
from core.model.wanted.employee import Employee
from core.model.wanted.own_ids import is_numbered, numbered_id
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit


@dataclass(frozen=True, slots=True, order=True)
class Call:
    date: date
    employee: str
    site: str


def month_of(problem: Problem) -> Problem:
    """The days planned if they are about a month, and else the calendar month of the first of them."""
    if 28 <= problem.settings.days <= 35:
        return problem.starting(problem.first_day)
    first = problem.first_day.replace(day=1)
    days = monthrange(first.year, first.month)[1]
    return replace(problem, settings=replace(problem.settings, first_day=first, days=days))


def working_days(problem: Problem, employee: Employee) -> list[date]:
    return [day for day in dict.fromkeys(problem.days[s.day] for s in shifts(problem, employee)) if employee.works(day)]


def regular_visit(site: Site, month: date, number: int, employee: str) -> Visit:
    """Its id is the same however often the month is planned."""
    duration = HOUR if site.duration is None else site.duration
    return Visit(numbered_id(_stem(site.name, month), number), site.name, duration, site.needs, employees=(employee,))


def _stem(site: str, month: date) -> str:
    return f"{site} {month:%Y-%m}"


def is_regular(visit: Visit, month: date) -> bool:
    return is_numbered(visit.id, _stem(visit.site, month))


def last_visits(problem: Problem) -> dict[str, date]:
    """For each site, its last visit before the month: one that is done, or a regular one that still stands."""
    last = {site.name: site.last_visit for site in problem.sites if site.last_visit}
    for visit in problem.visits:
        day = visit.actual_date or visit.date
        if day and day < problem.first_day and not is_regular(visit, problem.first_day):
            stands = visit.status is Status.OPEN and is_regular(visit, day)
            if stands or visit.status is Status.DONE:
                last[visit.site] = max(day, last.get(visit.site, day))
    return last


def with_month(problem: Problem, month: date, sites: set[str], visits: list[Visit]) -> Problem:
    """These visits take the place of the sites' open regular visits of that month. Any with an outcome stay."""
    closed = {visit.id for visit in problem.visits if visit.status is not Status.OPEN}
    old = {v.id for v in problem.visits if v.site in sites and is_regular(v, month)} - closed
    new = [visit for visit in visits if visit.id not in closed]
    return problem.without(old - {visit.id for visit in new}).with_records(new)
