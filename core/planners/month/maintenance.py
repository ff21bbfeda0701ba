"""The maintenance month (Antunes and others, section VI): what falls due, planned technician by technician."""

import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date, timedelta

from core.engine.running.budget import SearchLimit
from core.model.planning.month import is_regular, last_visits, month_of, regular_visit, with_month
from core.model.planning.plan import Plan, Unplanned
from core.model.planning.problem import Problem
from core.model.planning.series import expanded
from core.model.reasons.reason import NotForItsTerritory
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.model.words import in_order
from core.planners.checked_plan import CheckedPlan, checked
from core.planners.month.regular_sites import sites_by_employee
from core.planners.preparing import prepare_travel
from core.planners.progress import Progress, ProgressListener
from core.planners.refusals import CannotPlanError
from core.planners.week import plan_week, unprotected, usual_seconds

_YEAR = 365.25
_SHARE_OF_USUAL, _LONGEST_USUAL = 0.48, 50  # each technician's month is a small problem of its own


@dataclass(frozen=True, slots=True)
class MaintenancePlan:
    checked: CheckedPlan  # what it leaves unplanned is postponed

    def accepted_in(self, problem: Problem) -> Problem:
        month, present = self.checked.problem, self.checked.plan.attendance
        regular = [visit for visit in month.visits if is_regular(visit, month.first_day)]
        visits = [
            replace(visit, date=present[visit.id][0][1].start.date(), earliest_date=None, latest_date=None)
            for visit in regular
            if visit.id in present
        ]
        return with_month(problem, month.first_day, {visit.site for visit in regular}, visits)


def due_dates(site: Site, last: date | None, first_day: date, last_day: date) -> Iterator[date]:
    """What is overdue is due on the first day. Without a last visit, the sites of one town fall due together."""
    interval = _YEAR / (site.visits_per_year or 1)
    if last:
        due = max(last.toordinal() + interval, first_day.toordinal())
    else:
        phase = zlib.crc32((site.cluster or site.city or site.name).encode()) % 366
        due = first_day.toordinal() + (phase - first_day.toordinal()) % interval
    while int(due) <= last_day.toordinal():
        yield date.fromordinal(int(due))
        due += max(1.0, interval)


def plan_maintenance(
    problem: Problem, search_limit: SearchLimit | None = None, listener: ProgressListener | None = None
) -> MaintenancePlan:
    month, search_limit, listener = month_of(problem), search_limit or SearchLimit(), listener or ProgressListener()
    if not (regulars := [site for site in month.sites if site.visits_per_year]):
        raise CannotPlanError('No site has "Visits per year", so there is no maintenance to plan.')
    sites_of, nobody = sites_by_employee(
        prepare_travel(month, is_overland=True), regulars, lambda site: site.visits_per_year or 0
    )
    last, done = last_visits(month), list[Plan]()
    visits_of = {
        name: [v for site in sites for v in _visits(month, site, name, last)] for name, sites in sites_of.items()
    }
    unserved = [replace(v, employees=()) for site in nobody for v in _visits(month, site, "", last)]
    for visit in _booked(month):
        visits_of.get(visit.employees[0], []).append(visit)
    total = sum(map(len, visits_of.values()))
    seconds = (
        min(_LONGEST_USUAL, _SHARE_OF_USUAL * usual_seconds(total))
        if search_limit.seconds is None
        else search_limit.seconds
    )

    def plan(name: str) -> Plan:
        listener.report(Progress("Planning the month", len(done) / len(visits_of)))
        share = min(1.0, search_limit.threads * len(visits_of[name]) / max(1, total))
        share_of_limit = replace(
            search_limit, seconds=seconds * share, threads=max(1, search_limit.threads // len(visits_of))
        )
        done.append(
            result := plan_week(
                unprotected(_alone(month, name, visits_of[name])),
                share_of_limit,
                ProgressListener(should_stop=listener.should_stop),
            ).plan
        )
        return result

    with ThreadPoolExecutor(search_limit.threads) as pool:
        plans = list(pool.map(plan, sorted(visits_of, key=lambda name: -len(visits_of[name]))))
    postponed = [left for part in plans for left in part.unplanned]
    postponed += [Unplanned(visit.id, NotForItsTerritory()) for visit in unserved]
    whole = Plan(
        month.first_day, len(month.days), tuple(each for part in plans for each in part.itineraries), tuple(postponed)
    )
    visits = in_order([*(visit for employee_visits in visits_of.values() for visit in employee_visits), *unserved])
    return MaintenancePlan(
        checked(replace(month, visits=visits, links=(), settings=replace(month.settings, crews=False)), whole)
    )


def _booked(month: Problem) -> list[Visit]:
    """The visits and occurrences that one employee has on a date. They come first, and the maintenance goes around."""
    return [
        replace(visit, priority=1)
        for visit in expanded(month).visits
        if visit.status is Status.OPEN
        and visit.date in month.days
        and len(visit.employees) == visit.team_size == 1
        and not is_regular(visit, month.first_day)
    ]


def _visits(month: Problem, site: Site, employee: str, last: dict[str, date]) -> Iterator[Visit]:
    """A window reaches no further than halfway to the site's next visit."""
    reach = timedelta(min(month.settings.days_around_due, int(_YEAR / (site.visits_per_year or 1) / 2)))
    for n, due in enumerate(due_dates(site, last.get(site.name), month.first_day, month.days[-1]), 1):
        visit = regular_visit(site, month.first_day, n, employee)
        yield replace(visit, due_date=due, earliest_date=due - reach, latest_date=due + reach)


def _alone(month: Problem, name: str, visits: list[Visit]) -> Problem:
    """One employee's own problem, which knows of nobody else."""
    employee = replace(month.employee[name], apart_from=())
    shifts = tuple(shift for shift in month.shifts if shift.employee == name)
    used = {employee.start, employee.end, *(visit.site for visit in visits)}
    used |= {site for shift in shifts for site in (shift.start, shift.end)}
    bookings = tuple(booking for booking in month.bookings if booking.employee == name)
    sites = tuple(replace(site, preferred=(), not_allowed=(), employee="") for site in month.sites if site.name in used)
    time_off = tuple(off for off in month.time_off if off.employee in ("", name))
    their_visits = tuple(replace(visit, employees=()) for visit in visits)
    settings = replace(month.settings, crews=False)
    return replace(
        month,
        employees=(employee,),
        sites=sites,
        visits=their_visits,
        links=(),
        time_off=time_off,
        settings=settings,
        shifts=shifts,
        bookings=bookings,
        known_faces=(),
    )
