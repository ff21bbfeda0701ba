"""Move a whole problem in time, as the samples are when they are opened."""

from dataclasses import fields, is_dataclass, replace
from datetime import date, timedelta
from typing import Any

from core.model.planning.problem import Problem, monday_of
from core.model.words import in_order

_DATED = "employees", "sites", "visits", "time_off", "departures", "bookings", "shifts"


def in_the_coming_week(problem: Problem, today: date) -> Problem:
    """Every date moves by the same whole weeks, so that each keeps its weekday."""
    shift = monday_of(today) + timedelta(7) - monday_of(problem.first_day)
    records: dict[str, Any] = {name: in_order(_shifted(getattr(problem, name), shift)) for name in _DATED}
    return replace(problem, **records, settings=replace(problem.settings, first_day=problem.first_day + shift))


def _shifted(value: Any, shift: timedelta) -> Any:
    if isinstance(value, date):
        return value if value in (date.min, date.max) else value + shift
    if type(value) is tuple:
        return tuple(_shifted(item, shift) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{field.name: _shifted(getattr(value, field.name), shift) for field in fields(value)})
    return value
