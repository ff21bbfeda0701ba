"""The limits of travellers, each lifted in turn, to learn which of them keeps a visit out of a trip."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from core.model.clock import DAY, MINUTE
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.input_errors import InvalidProblemError

_MORE_FLIGHTS = 6
_EVERY_NIGHT = 7


def _longer_days(employee: Employee) -> Employee:
    return replace(employee, max_time_per_day=None, max_time_per_week=None, max_driving_per_day=None)


def _more_flights_and_nights(employee: Employee) -> Employee:
    flights, nights = employee.max_flights, employee.max_nights
    return replace(employee, max_flights=flights and flights + _MORE_FLIGHTS, max_nights=nights and _EVERY_NIGHT)


def _later_travel(employee: Employee) -> Employee:
    return replace(employee, travel_until=DAY - MINUTE, min_rest=0)


def loosened(problem: Problem, names: Sequence[str]) -> Iterator[Problem]:
    """With one kind of limit lifted for those of these people who go on trips, and last with all."""
    travellers = [problem.employee[name] for name in names if problem.employee[name].goes_on_trips]
    ways = _longer_days, _more_flights_and_nights, _later_travel
    for chosen in (*([way] for way in ways), ways):
        looser = travellers
        for way in chosen:
            looser = list(map(way, looser))
        with suppress(InvalidProblemError):  # such as hours that then run into those of a night shift
            if looser != travellers:
                yield problem.with_records(looser)
