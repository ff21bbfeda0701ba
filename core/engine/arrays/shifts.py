"""Each employee's working days as shifts, and their weeks as tours."""

from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any

import numpy as np

from core.engine.arrays.geography import Geography
from core.engine.arrays.goals import Prices
from core.engine.arrays.profiles import Profiles
from core.engine.layout import NEVER, NOBODY, Array, Routes
from core.engine.records import SHIFT, STOP, TOUR
from core.model.clock import DAY, HOUR, Span, merged
from core.model.planning.commitments import Commitments, Resumption, Used
from core.model.planning.problem import Problem
from core.model.planning.windows import Shift, shifts
from core.model.wanted.employee import Employee, Transport

_MOST_STOPS_IN_ALL, _LEAST_WIDTH = 3_000_000, 64
_MOST_CLOCKS_GAIN = 12 * HOUR  # in a day of travel

Row = dict[str, Any]

# These fields do not tell two employees' shifts apart, beyond what the profiles say of them.
_TOLD_BY_PROFILES: dict[str, Any] = dict.fromkeys(("name", "code", "team"), "") | dict.fromkeys(
    ("skills", "licensed_in", "areas", "extras"), ()
)


def _limit(most: int | None, used: int = 0) -> int:
    return NEVER if most is None else max(0, min(most, NEVER) - used)


def _table(rows: list[Row], dtype: np.dtype[Any]) -> Array:
    table = np.zeros(len(rows), dtype)
    for field in rows[0] if rows else ():
        table[field] = [row[field] for row in rows]
    return table


def latest_ends(table: Array) -> Array:
    """For each shift, when its last visit must be over."""
    return np.asarray(np.maximum(table["work_until"], table["evening_until"]))


def rest_may_bind(problem: Problem, employee: Employee) -> bool:
    """Whether one day could end so late, and the next begin so early, that the rest between is too short."""
    days = shifts(problem, employee) if employee.min_rest else []
    slack = 3 * HOUR * problem.settings.time_zones  # for other clocks in the morning than in the evening
    return any(a.day != b.day and _earliest(b) - _latest(a) < employee.min_rest + slack for a, b in pairwise(days))


def _earliest(shift: Shift) -> int:
    return min(shift.work[0], shift.travel[0])


def _latest(shift: Shift) -> int:
    return shift.day * DAY + shift.employee.widest_hours[1]


def _holds(shift: Shift, so_far: Resumption) -> bool:
    """Whether this is the shift that is under way."""
    return shift.day == so_far.day and so_far.shift_from in (None, shift.employee.work_from)


class Roster:
    """`is_steady`: crews stay the same all week."""

    def __init__(
        self,
        problem: Problem,
        commitments: Commitments,
        geography: Geography,
        profiles: Profiles,
        prices: Prices,
        is_steady: bool,
    ) -> None:
        self._problem, self._commitments, self._geography = problem, commitments, geography
        self._profiles, self._prices, self._is_steady = profiles, prices, is_steady
        self._has_contracts = any(employee.min_time_per_week for employee in problem.employees)
        self._with_bookings = {booking.employee for booking in problem.bookings if problem.share_of(booking)}
        self._shifts: list[Row] = []
        self._tours: list[Row] = []
        self._time_off: list[Span] = []
        self._kinds: dict[object, int] = {}
        for e, employee in enumerate(problem.employees):
            weeks = [0 if employee.name in commitments.bridging else problem.week_of(day) for day in problem.days]
            for week, week_shifts in groupby(self._open(employee), lambda shift: weeks[shift.day]):  # noqa: B023
                self._add_week(e, employee, list(week_shifts), commitments.used.get((employee.name, week), Used()))
        self.time_off = np.array(self._time_off, np.int32).reshape(-1, 2)

    def empty_plan(self, tasks: Array) -> Routes:
        """No shift has a task, and none is timed yet."""
        table, tours = _table(self._shifts, SHIFT), _table(self._tours, TOUR)
        last_of_kind: dict[int, int] = {kind: r for r, kind in enumerate(table["kind"].tolist())}
        for r, kind in enumerate(table["kind"].tolist()):
            table["twin"][r], last_of_kind[kind] = last_of_kind[kind], r
        work = (latest_ends(table) - table["work_from"]) / table["pace"].min(initial=1) * 1.01
        by_time = np.searchsorted(np.sort(tasks["duration"]).cumsum(), work, "right")
        by_load = np.searchsorted(np.sort(tasks["load"]).cumsum(), table["capacity"], "right")
        by_memory = max(_LEAST_WIDTH, _MOST_STOPS_IN_ALL // max(1, len(table)))
        table["max_stops"] = np.minimum(np.minimum(table["max_stops"], by_memory), np.minimum(by_time, by_load))
        table["mate"], table["own_pace"], table["saved_in"] = np.arange(len(table)), table["pace"], -1
        table["rides"] = table["first_rider"] = table["next_rider"] = NOBODY
        stops = np.zeros((len(table), table["max_stops"].max(initial=0) + 2), STOP)
        stops["task"], stops["place"][:, 0], stops["place"][:, 1] = -1, table["home_start"], table["home_end"]
        return Routes(table, stops, tours)

    def _open(self, employee: Employee) -> list[Shift]:
        """The shifts that the commitments leave to be planned."""
        commitments, resumption = self._commitments, self._commitments.resumptions.get(employee.name)
        now, closed = self._free_from(employee), commitments.closed_days.get(employee.name, ())
        return [
            shift
            for shift in shifts(self._problem, employee)
            if shift.day not in closed
            and _earliest(shift) >= commitments.not_before.get(employee.name, -DAY)
            and (shift.travel[1] + shift.employee.overtime > now or (resumption and _holds(shift, resumption)))
        ]

    def _free_from(self, employee: Employee) -> int:
        resumption = self._commitments.resumptions.get(employee.name)
        return resumption.free_from if resumption else self._commitments.now

    def _add_week(self, e: int, employee: Employee, week: list[Shift], used: Used) -> None:
        problem, first = self._problem, len(self._shifts)
        is_first_week = not self._shifts or self._shifts[-1]["employee"] != e
        resumption = self._commitments.resumptions.get(employee.name) if is_first_week else None
        if resumption:
            nights = used.nights + week[0].day - resumption.day
            weeks = {problem.week_of(problem.days[day]) for day in (week[0].day, resumption.day)}
            is_one_tour = len(weeks) == 1 or employee.name in self._commitments.bridging
            can_wait = week[0].day == resumption.day or (nights <= employee.max_nights and is_one_tour)
            used, resumption = (replace(used, nights=nights), resumption) if can_wait else (used, None)
        if resumption and problem.settings.crews:
            together = len(week) if self._is_steady else 1
            week = [*(self._with_the_crews_time_off(each, resumption) for each in week[:together]), *week[together:]]
        has_nights = bool(employee.max_nights > used.nights and employee.start)
        stays_away = len(week) > 1 and (has_nights or rest_may_bind(problem, employee))
        tour = self._tour(employee, week, used, stays_away)
        # One day stands in for another's only if nothing on the other days depends on who it is.
        is_personal = len(week) + len(problem.days) > 2 and (tour["is_coupled"] or problem.links or self._is_steady)
        prices_faces = self._prices.rates.new_face
        can_do = () if problem.settings.crews else self._profiles.all_about(e)
        is_known = (
            is_personal
            or resumption
            or self._commitments.promises
            or employee.name in self._with_bookings
            or employee.min_rest
            or employee.name in self._commitments.kept_days
            or (problem.known_faces and prices_faces)
        )
        likeness = e if is_known else (replace(employee, **_TOLD_BY_PROFILES), used, can_do)
        closed = self._commitments.closed_days.get(employee.name, ())
        for shift, following in pairwise([*week, week[-1]]):
            r, row = len(self._shifts), self._shift(e, shift.employee, shift)
            self._keep_rest(row, shift, is_first=r == first)
            self._share_day(row, shift)
            row["kind"], row["stays_away"] = (
                self._kinds.setdefault((likeness, shift[:4], row["home_start"], row["home_end"]), len(self._kinds)),
                stays_away,
            )
            row["sleeps_home"] = any(shift.day < day < following.day for day in closed) or (
                stays_away and not has_nights
            )
            row["sleeps_home"] |= following is not shift and following.day == shift.day
            row["unit"], row["end_of_unit"] = (first, first + len(week)) if self._is_steady else (r, r + 1)
            self._shifts.append(row | (self._resumed(row, employee, resumption) if resumption and r == first else {}))
        self._tours.append(tour)

    def _with_the_crews_time_off(self, shift: Shift, so_far: Resumption) -> Shift:
        """A crew that is out goes on by the hours of one of its members, which must allow for all who are aboard."""
        aboard = (name for name in so_far.crew if name in self._commitments.resumptions)
        first, last = _earliest(shift), shift.day * DAY + shift.employee.widest_hours[1]
        others = (name for name in aboard if name != shift.employee.name)
        off = [(a, b) for name in others for a, b in self._problem.absences[name] if a < last and first < b]
        return shift._replace(time_off=tuple(merged([*shift.time_off, *off])))

    def _share_day(self, row: Row, shift: Shift) -> None:
        """The shifts of a split day share its caps, less what its kept shifts have used."""
        employee = shift.employee
        used = self._commitments.used_of_day.get((employee.name, shift.day), Used())
        is_split = len(self._problem.employee[employee.name].shifts_on(self._problem.days[shift.day])) > 1
        row["max_day_visits"] = _limit(employee.max_visits_per_day, used.visits) if is_split else NEVER
        row["max_day_span"] = _limit(employee.max_time_per_day, used.seconds) if is_split else NEVER
        row["tightens"] |= row["max_day_span"] < NEVER
        row["day_price"] = 0.0 if used.visits or self._problem.settings.crews else employee.cost_per_day

    def _keep_rest(self, row: Row, shift: Shift, *, is_first: bool) -> None:
        """Around days that are kept. A week's first day also allows for the latest end of the week before."""
        rest, name = shift.employee.min_rest, shift.employee.name
        kept = self._commitments.kept_days.get(name, ())
        others = [span for span in kept if span[0] // DAY != shift.day and (rest or self._is_outside(span))]
        before = self._shifts[-1] if rest and is_first and self._shifts else {}
        if before.get("employee") == row["employee"]:
            others.append((before["travel_from"], max(before["travel_until"], before["work_until"])))
        for start, end in others:
            if start < _earliest(shift):
                row["travel_from"] = max(row["travel_from"], end + rest)
            else:
                row["travel_until"] = min(row["travel_until"], start - rest)
        row["travel_until"] = max(row["travel_from"], row["travel_until"])

    def _is_outside(self, span: Span) -> bool:
        """Such a day was planned without these, so even someone who is owed no rest may not be back from it."""
        return not 0 <= span[0] < len(self._problem.days) * DAY

    def _tour(self, employee: Employee, week: list[Shift], used: Used, stays_away: bool) -> Row:
        """With crews the fee, the evenness and the caps on visits and hours are the rider's, not the van's."""
        prices, has_crews = self._prices, self._problem.settings.crews
        fee = 0.0 if used.visits else employee.weekly_fee + prices.per_person
        evenness = prices.evenness / max(1, sum(shift.work[1] - shift.work[0] for shift in week))
        departures, days = self._geography.departures, {shift.day for shift in week if self._problem.bookings}
        bookings = sum(departures.bookings_on(employee.name, d, is_on_trips=employee.goes_on_trips) for d in days)
        tour: Row = {
            "rider_fee" if has_crews else "fee": fee,
            "rider_evenness" if has_crews else "evenness": evenness,
            "bookings": bookings,
            "rewards": departures.reward * bookings,
            "first_shift": len(self._shifts),
            "end_shift": len(self._shifts) + len(week),
            "max_visits": _limit(employee.max_visits_per_week, used.visits),
            "max_span": _limit(employee.max_time_per_week, used.seconds),
            "max_flights": _limit(employee.max_flights, used.flights),
            "max_nights": _limit(employee.max_nights, used.nights),
        }
        # Where hours are contracted, extra hours have a price in the search even if nobody has given one.
        hourly = employee.cost_per_hour or self._has_contracts * max(1.0, self._problem.settings.cost_per_travel_hour)
        tour["wage"] = 0.0 if has_crews else hourly / HOUR
        problem, number = self._problem, self._problem.week_of(self._problem.days[week[0].day])
        elsewhere = problem.used_on_other_days.get((employee.name, number), Used())
        tour["paid_anyway"] = max(0, problem.contracted(employee, number) + elsewhere.seconds - used.seconds)
        is_split = employee.has_rota and any(len(employee.shifts_on(self._problem.days[s.day])) > 1 for s in week)
        is_capped = employee.max_time_per_day is not None or employee.max_visits_per_day is not None
        tour["has_days_to_add"] = bool((is_split and is_capped) or employee.cost_per_day)
        is_bound = (
            fee
            or evenness
            or tour["wage"]
            or tour["has_days_to_add"]
            or prices.rates.new_face
            or min(tour["max_visits"], tour["max_span"]) < NEVER
        )
        flies = employee.max_flights and self._geography.has_flights
        return tour | {"is_coupled": bool(stays_away or flies or (is_bound and not has_crews))}

    def _shift(self, e: int, employee: Employee, shift: Shift) -> Row:
        rates, index, midnight = self._prices.rates, self._geography.index, shift.day * DAY
        work_from, travel_from = (max(self._free_from(employee), hours[0]) for hours in (shift.work, shift.travel))
        self._time_off += shift.time_off
        return {
            "employee": e,
            "tour": len(self._tours),
            "day": shift.day,
            "week": self._problem.week_of(self._problem.days[shift.day]),
            "last_day": shift.day + (shift.work[1] + employee.overtime > midnight + DAY),
            "mode": self._geography.mode_of[e],
            "home_start": index[employee.start],
            "home_end": index[employee.finish],
            "capacity": np.inf if employee.capacity is None else employee.capacity + 1e-7,
            "pace": employee.pace,
            "may_stay": employee.max_nights > 0,
            "plain_start": index[employee.start],
            "plain_work_from": shift.work[0],
            "plain_travel_from": shift.travel[0],
            "work_from": work_from,
            "work_paid": shift.work[1],
            "work_until": shift.work[1] + employee.overtime,
            "evening_until": midnight + employee.evening_end,
            "travel_from": travel_from,
            "travel_paid": shift.travel[1],
            "travel_until": max(travel_from, shift.travel[1] + employee.overtime),
            "break_length": employee.break_length,
            "break_from": midnight + employee.break_window[0],
            "break_until": midnight + employee.break_window[1],
            "max_span": _limit(employee.max_time_per_day),
            "max_stops": _limit(employee.max_visits_per_day),
            "max_driving": _limit(employee.max_driving_per_day),
            "rest": employee.min_rest,
            **self._geography.departures.of_shift(employee.name, shift.day, is_on_trips=employee.goes_on_trips),
            "car_hub": -1,
            "has_own_car": employee.returns_to_own_car,
            "may_leave_car": False,
            "rents_car": employee.transport is Transport.CAR,
            "rested_from": -NEVER,
            "span_until": NEVER,
            "finish_by": NEVER,
            "first_off": len(self._time_off) - len(shift.time_off),
            "end_off": len(self._time_off),
            "tightens": bool(employee.max_time_per_week is not None or rates.span or rates.longest),
            "is_under_way": False,
            "owes_break": False,
        }

    def _resumed(self, row: Row, employee: Employee, so_far: Resumption) -> Row:
        place = {"home_start": self._geography.index[so_far.place], "is_under_way": True}
        place["car_hub"] = self._geography.hubs.get(so_far.car_hub, -1)
        place["may_leave_car"] = so_far.may_leave_car
        if so_far.day != row["day"]:
            return place
        break_from = max(row["break_from"], so_far.free_from)
        needs_break = not so_far.has_rested and break_from + employee.break_length <= row["break_until"]
        time_off = self._time_off[row["first_off"] : row["end_off"]]
        span_until = min(NEVER, max(row["travel_from"], so_far.left_at + row["max_span"]))
        has_zones = self._problem.settings.time_zones
        return place | {
            # Whoever is off by now has been waiting there since it began, and may stay the night.
            "travel_from": next((a for a, b in time_off if a < row["travel_from"] < b), row["travel_from"]),
            "tightens": False,  # the day began long ago, so waiting counts
            "break_from": break_from,
            "max_driving": _limit(employee.max_driving_per_day, so_far.driven),
            "owes_break": bool(needs_break and employee.break_length and so_far.visits and not so_far.is_home),
            "break_length": employee.break_length * needs_break,
            "capacity": row["capacity"] - so_far.load,
            "max_stops": _limit(employee.max_visits_per_day, so_far.visits),
            "span_until": span_until,
            "travel_until": min(row["travel_until"], span_until + _MOST_CLOCKS_GAIN * has_zones),
        }
