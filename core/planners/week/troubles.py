"""Where the news has reached a plan that people know of. All the rest is sound, and is to stay as it is."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date

from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.planning.spacing import gaps_of
from core.model.planning.working_day import working_date
from core.planners.week.closed_days import EmployeeDay
from core.rules.advice import on_bookings
from core.rules.check import Checker, known_part
from core.rules.links import connected_links
from core.rules.trips import detours
from core.rules.violation import Violation
from core.rules.workday import outings, workdays


@dataclass(frozen=True)
class Troubles:
    days: frozenset[EmployeeDay] = frozenset()  # that are laid out anew
    visits: frozenset[str] = frozenset()  # of those days or their trips, or tied to one by a link or a gap
    only_bookings: frozenset[str] = frozenset()  # the people with whose days nothing is wrong but a wasted booking


def troubles_in(checker: Checker, plan: Plan, emptied: Iterable[EmployeeDay], now: int) -> Troubles:
    """The days that break a rule, waste a booking or go somewhere for nothing, and those that have lost a visit."""
    problem = checker.problem
    violations = [each for each in checker.check(plan).violations if each.rule != "unplanned"]
    days = {*emptied, *(day for each in violations for day in _days_of(problem, plan, each))}
    days |= set(_with_a_detour(problem, plan, now))
    misfits = (booking for advice in on_bookings(checker.travel, plan) for booking in advice.bookings)
    wasting = {(booking.employee, day) for booking in misfits for day in booking.days}
    only_bookings = {name for name, _ in wasting} - {name for name, _ in days}
    days |= wasting
    if problem.settings.crews:
        days |= _of_their_crews(problem, plan, days)
    visits = set()
    for name in {name for name, _ in days} & plan.itinerary.keys():
        for outing in outings(workdays(problem.employee[name], plan.itinerary[name])):
            if any((name, day.date) in days for day in outing):
                visits |= {step.visit for day in outing for step in day.visits}
    series = {problem.visit[each.visit].series for each in violations if each.rule == "series"}
    visits |= {visit.id for visit in problem.visits if visit.series in series} if series else set()
    for visit in list(visits & problem.links_of.keys()):
        visits |= {end for link in connected_links(problem, visit) for end in (link.first, link.second)}
    if gaps := gaps_of(problem):
        visits |= _on_the_same_day_there(problem, plan, {v for v in visits if problem.visit[v].site in gaps})
    return Troubles(frozenset(days), frozenset(visits), frozenset(only_bookings))


def _on_the_same_day_there(problem: Problem, plan: Plan, visits: set[str]) -> set[str]:
    def sites_and_days(visit: str) -> set[tuple[str, date]]:
        times = (time for _, step in plan.attendance.get(visit, ()) for time in (step.start, step.end))
        return {(problem.visit[visit].site, time.date()) for time in times}

    reached = {pair for visit in visits for pair in sites_and_days(visit)}
    return {visit for visit in problem.visit if sites_and_days(visit) & reached}


def days_of_visit(problem: Problem, plan: Plan, visit: str) -> set[EmployeeDay]:
    return {(name, working_date(problem.employee[name], step.start)) for name, step in plan.attendance.get(visit, ())}


def _days_of(problem: Problem, plan: Plan, violation: Violation) -> Iterator[EmployeeDay]:
    if violation.employee and violation.day:
        yield violation.employee, violation.day
    elif violation.visit:
        yield from days_of_visit(problem, plan, violation.visit)
    elif violation.employee:
        yield from ((violation.employee, day) for day in problem.days)


def _with_a_detour(problem: Problem, plan: Plan, now: int) -> Iterator[EmployeeDay]:
    for itinerary in plan.itineraries:
        employee = problem.employee[itinerary.employee]
        for legs in detours(employee, itinerary.steps):
            if problem.moment(legs[0].start) >= now:
                yield from ((employee.name, working_date(employee, leg.start)) for leg in legs)


def _of_their_crews(problem: Problem, plan: Plan, days: set[EmployeeDay]) -> set[EmployeeDay]:
    shared = (days_of_visit(problem, plan, visit) for visit in plan.attendance)
    return {(name, day) for own in shared for name, day in own if any(day == other for _, other in own & days)}


def emptied_days(problem: Problem, plan: Plan) -> frozenset[EmployeeDay]:
    """Those with a visit or a site that the problem lacks."""

    def lengths(itinerary: Itinerary) -> dict[date, int]:
        return {day.date: len(day.steps) for day in workdays(problem.employee[itinerary.employee], itinerary)}

    found = set()
    for itinerary in known_part(problem, plan).itineraries:
        if len(itinerary.steps) != len(plan.itinerary[itinerary.employee].steps):
            was, now = lengths(plan.itinerary[itinerary.employee]), lengths(itinerary)
            found |= {(itinerary.employee, day) for day, count in was.items() if now.get(day) != count}
    return frozenset(found)
