"""What the days around a problem, and those of its days that have passed, leave to the search."""

from collections.abc import Iterator, Mapping
from dataclasses import astuple
from datetime import date, datetime
from itertools import product
from operator import sub

from core.model.clock import DAY, Span
from core.model.planning.commitments import Used
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.rules.check import check
from core.rules.workday import Workday, outings, used_by_week
from core.travel.legs import Travel


def out_of_reach(problem: Problem, now: int | None) -> Iterator[tuple[str, date]]:
    """Each employee's days that must stay. A replan itself keeps what is over by `now`, and may mend a trip."""
    around = problem.surroundings
    yield from product(around.former_employees, problem.days)
    days = sorted(around.added_days | around.past_days)
    yield from product(problem.employee, (d for d in days if now is None or (d - problem.first_day).days * DAY >= now))


def span_of(problem: Problem, day: date, start: datetime, end: datetime) -> Span:
    """A working day as moments. It begins on its own date, also if a night shift's first step is after midnight."""
    last_second = ((day - problem.first_day).days + 1) * DAY - 1
    return min(problem.moment(start), last_second), problem.moment(end)


def trips_over_a_weeks_end(travel: Travel, plan: Plan, days: Mapping[str, list[Workday]]) -> list[tuple[str, date]]:
    """A day of each that breaks no rule. They must stay, since the search ends every tour with its week."""
    week_of = travel.problem.week_of
    if week_of(travel.problem.days[0]) == week_of(travel.problem.days[-1]):
        return []
    trips = ((name, trip) for name, own in days.items() for trip in outings(own))
    crossing = [(name, trip[-1].date) for name, trip in trips if week_of(trip[0].date) != week_of(trip[-1].date)]
    troubled = {fault.employee for fault in check(travel, plan).violations} if crossing else set()
    return [(name, day) for name, day in crossing if name not in troubled]


def bridging(problem: Problem, days: Mapping[str, list[Workday]]) -> dict[str, Used]:
    """Those who may be away over the end of the week that these days straddle, each with what is used elsewhere.

    Their days are one tour, which gets what the fuller of the two weeks has left. That must hold what they have.
    """
    if len(problem.days) > 7 or problem.week_of(problem.days[-1]) == 0 or problem.settings.crews:
        return {}
    found = {}
    for employee in (employee for employee in problem.employees if employee.max_nights):
        most = Used(*map(max, *map(astuple, _elsewhere(problem, employee.name))))
        used = sum(used_by_week(problem, days.get(employee.name, [])).values(), most)
        is_capped = employee.max_time_per_week is not None or employee.max_visits_per_week is not None
        fits = used.flights <= employee.max_flights and used.nights <= employee.max_nights
        if fits and not (is_capped and most.seconds):
            found[employee.name] = most
    return found


def as_one_tour(problem: Problem, name: str, both_weeks: Used, most_elsewhere: Used) -> Used:
    """What a bridging employee has used: all that is kept in these days, and the fuller week's other days."""
    elsewhere = sum(_elsewhere(problem, name), Used())
    return Used(*map(sub, astuple(both_weeks + most_elsewhere), astuple(elsewhere)))


def _elsewhere(problem: Problem, name: str) -> list[Used]:
    return [problem.used_on_other_days.get((name, week), Used()) for week in (0, 1)]
