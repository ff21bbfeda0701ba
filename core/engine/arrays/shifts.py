"""Each employee's working days as shifts, and their weeks as tours."""

from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from core.engine.arrays.geography import Geography
from core.engine.arrays.goals import Prices
from core.engine.arrays.profiles import Profiles
from core.engine.layout import NEVER, SHIFT, STOP, TOUR, Array, State
from core.model.clock import DAY, Span
from core.model.employee import Employee
from core.model.problem import Problem
from core.model.windows import Shift, shifts

_MOST_STOPS_IN_ALL, _LEAST_WIDTH = 3_000_000, 64

Row = dict[str, Any]


def _limit(most: int | None) -> int:
    return NEVER if most is None else min(most, NEVER)


def _table(rows: list[Row], dtype: np.dtype[Any]) -> Array:
    table = np.zeros(len(rows), dtype)
    for field in rows[0] if rows else ():
        table[field] = [row[field] for row in rows]
    return table


class Roster:
    def __init__(self, problem: Problem, geography: Geography, profiles: Profiles, prices: Prices) -> None:
        self._problem, self._geography, self._profiles, self._prices = problem, geography, profiles, prices
        self._shifts: list[Row] = []
        self._tours: list[Row] = []
        self._time_off: list[Span] = []
        self._kinds: dict[object, int] = {}
        for e, employee in enumerate(problem.employees):
            for _, week in groupby(shifts(problem, employee), lambda shift: problem.week_of(problem.days[shift.day])):
                self._add_week(e, employee, list(week))
        self.time_off = np.array(self._time_off, np.int32).reshape(-1, 2)

    def empty_plan(self, tasks: Array) -> State:
        """No shift has a task, and none is timed yet."""
        table, tours = _table(self._shifts, SHIFT), _table(self._tours, TOUR)
        last_of_kind: dict[int, int] = {kind: r for r, kind in enumerate(table["kind"].tolist())}
        for r, kind in enumerate(table["kind"].tolist()):
            table["twin"][r], last_of_kind[kind] = last_of_kind[kind], r
        by_time = np.searchsorted(
            np.sort(tasks["duration"]).cumsum(),
            (table["work_until"] - table["work_from"]) / table["pace"] * 1.01,
            "right",
        )
        by_load = np.searchsorted(np.sort(tasks["load"]).cumsum(), table["capacity"], "right")
        by_memory = max(_LEAST_WIDTH, _MOST_STOPS_IN_ALL // max(1, len(table)))
        table["max_stops"] = np.minimum(np.minimum(table["max_stops"], by_memory), np.minimum(by_time, by_load))
        stops = np.zeros((len(table), table["max_stops"].max(initial=0) + 2), STOP)
        stops["task"], stops["place"][:, 0], stops["place"][:, 1] = -1, table["home_start"], table["home_end"]
        return State(table, stops, tours)

    def _add_week(self, e: int, employee: Employee, week: list[Shift]) -> None:
        prices, available = self._prices, sum(shift.work[1] - shift.work[0] for shift in week)
        tour: Row = {
            "fee": employee.weekly_fee + prices.per_person,
            "evenness": prices.evenness / available,
            "first_shift": len(self._shifts),
            "end_shift": len(self._shifts) + len(week),
            "max_visits": _limit(employee.max_visits_per_week),
            "max_span": _limit(employee.max_time_per_week),
            "max_flights": employee.max_flights,
            "max_nights": employee.max_nights,
        }
        roams = bool(employee.max_nights and employee.start and len(week) > 1)
        flies = bool(employee.max_flights and self._geography.has_flights)
        has_cap = min(tour["max_visits"], tour["max_span"]) < NEVER
        tour["is_coupled"] = bool(roams or flies or has_cap or tour["fee"] or tour["evenness"])
        # One day stands in for another's only if nothing on the other days depends on who it is.
        is_personal = len(self._problem.days) > 1 and (tour["is_coupled"] or self._has_ties)
        may, has = self._profiles.may[:, e].tobytes(), self._profiles.has[e].tobytes()
        likeness = e if is_personal else (replace(employee, name="", skills=(), licensed_in=()), may, has)
        for shift in week:
            kind = self._kinds.setdefault((likeness, shift), len(self._kinds))
            self._shifts.append(self._shift(e, employee, shift) | {"kind": kind, "roams": roams})
        self._tours.append(tour)

    @property
    def _has_ties(self) -> bool:
        return bool(self._problem.links)

    def _shift(self, e: int, employee: Employee, shift: Shift) -> Row:
        rates, index, midnight = self._prices.rates, self._geography.index, shift.day * DAY
        self._time_off += shift.time_off
        return {
            "employee": e,
            "tour": len(self._tours),
            "day": shift.day,
            "last_day": shift.day + (shift.work[1] + employee.overtime > midnight + DAY),
            "mode": self._geography.mode_of[e],
            "home_start": index[employee.start],
            "home_end": index[employee.finish],
            "capacity": np.inf if employee.capacity is None else employee.capacity + 1e-7,
            "pace": employee.pace,
            "work_from": shift.work[0],
            "work_paid": shift.work[1],
            "work_until": shift.work[1] + employee.overtime,
            "travel_from": shift.travel[0],
            "travel_paid": shift.travel[1],
            "travel_until": max(shift.travel[0], shift.travel[1] + employee.overtime),
            "break_length": employee.break_length,
            "break_from": midnight + employee.break_window[0],
            "break_until": midnight + employee.break_window[1],
            "max_span": _limit(employee.max_time_per_day),
            "max_stops": _limit(employee.max_visits_per_day),
            "first_off": len(self._time_off) - len(shift.time_off),
            "end_off": len(self._time_off),
            "tightens": bool(employee.max_time_per_week is not None or rates.span or rates.longest),
            "saved_in": -1,
        }
