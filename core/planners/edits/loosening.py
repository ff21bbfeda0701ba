"""The limits of travellers, each lifted in turn, to learn which of them keeps a visit out of a trip."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date

from core.model.clock import DAY, MINUTE, days_from
from core.model.planning.eligibility import most_people, uncovered
from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.planning.working_day import working_date
from core.model.wanted.employee import Employee
from core.model.wanted.input_errors import InvalidProblemError
from core.rules.workday import outings, workdays

_MORE_FLIGHTS = 6
_EVERY_NIGHT = 7


def _longer_days(employee: Employee) -> Employee:
    return replace(employee, max_time_per_day=None, max_time_per_week=None, max_driving_per_day=None)


def _more_flights_and_nights(employee: Employee) -> Employee:
    flights, nights = employee.max_flights, employee.max_nights
    return replace(employee, max_flights=flights and flights + _MORE_FLIGHTS, max_nights=nights and _EVERY_NIGHT)


def _later_travel(employee: Employee) -> Employee:
    return replace(employee, travel_until=DAY - MINUTE, min_rest=0)


def loosened(problem: Problem, names: Sequence[str], visit: str) -> Iterator[Problem]:
    """With one kind of limit lifted for those of these people who go on trips, and last with all.

    If they lack a skill for the visit, it first needs none, and then needs none with each of those.
    """
    wanted, team = problem.visit[visit], [problem.employee[name] for name in names]
    if uncovered(team, wanted.needs, max(0, most_people(problem, wanted) - len(team))):
        problem = problem.with_records([wanted.but(needs=(), people=wanted.team_size)])
        yield problem
    travellers = [problem.employee[name] for name in names if problem.employee[name].goes_on_trips]
    ways = _longer_days, _more_flights_and_nights, _later_travel
    for chosen in (*([way] for way in ways), ways):
        looser = travellers
        for way in chosen:
            looser = list(map(way, looser))
        with suppress(InvalidProblemError):  # such as hours that then run into those of a night shift
            if looser != travellers:
                yield problem.with_records(looser)


def with_other_trips_kept(problem: Problem, earlier: Sequence[Plan], after: Plan, visit: str) -> Plan:
    """With looser limits the engine also lays out the other trips of the visit's people more cheaply.

    They return as they were in the first of the earlier plans in which they have the same visits.
    """
    itineraries = []
    for name in after.team(visit):
        now = after.itinerary[name]
        olds = (plan.itinerary.get(name, Itinerary(name)) for plan in earlier)
        joined = (_joined(problem.employee[name], old, now, visit) for old in olds)
        itineraries.append(next((each for each in joined if _visits_in(each) == _visits_in(now)), now))
    return after.with_itineraries(itineraries)


def _joined(employee: Employee, was: Itinerary, now: Itinerary, visit: str) -> Itinerary:
    """The days of the visit's trip are from `now`, with those of any trip that shares a day with them."""
    all_outings = (days for own in (was, now) for days in outings(workdays(employee, own)))
    trips = [set(days_from(days[0].date, days[-1].date)) for days in all_outings]
    days = {working_date(employee, step.start) for step in now.steps if step.visit == visit}
    while more := {day for trip in trips if trip & days for day in trip} - days:
        days |= more
    kept = (step for step in was.steps if working_date(employee, step.start) not in days)
    new = (step for step in now.steps if working_date(employee, step.start) in days)
    return Itinerary(employee.name, tuple(sorted((*kept, *new), key=lambda step: step.start)))


def _visits_in(itinerary: Itinerary) -> list[tuple[str, date]]:
    return [(step.visit, step.start.date()) for step in itinerary.steps if step.visit]
