"""From the engine's arrays back to itineraries."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.layout import NEVER, NOBODY, Routes
from core.model.clock import HOUR, Span
from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.model.planning.zones import Clocks
from core.travel.departures import step_on
from core.travel.legs import Leg

Row = dict[str, Any]


def read_plan(arrays: ProblemArrays, routes: Routes) -> Plan:
    """The itineraries alone: the cost and the reasons are for core.rules to give."""
    problem = arrays.problem
    steps = read_steps(arrays, routes, range(len(problem.employees)))
    itineraries = tuple(Itinerary(name, tuple(steps[name])) for name in problem.employee)
    return Plan(problem.first_day, len(problem.days), itineraries)


def read_steps(arrays: ProblemArrays, routes: Routes, employees: Iterable[int]) -> dict[str, list[Step]]:
    """Without the nights. Each of a crew has the steps of the van that they ride in."""
    problem, clocks, shifts = arrays.problem, arrays.travel.clocks, routes.shifts

    owners = shifts["employee"].copy()

    @cache
    def day(r: int) -> list[Step]:
        shift = dict(zip(shifts.dtype.names or (), shifts[r].tolist(), strict=True))
        rows = routes.stops[r, : shift["size"] + 2][["task", "place", "start", "length", "leg_seconds", "departure"]]
        stops = [dict(zip(rows.dtype.names or (), row, strict=True)) for row in rows.tolist()]
        is_followed = r + 1 < len(shifts) and shifts["employee"][r + 1] == shift["employee"]
        shift["next_depart"] = int(shifts["depart"][r + 1]) if is_followed else NEVER
        return list(_Day(arrays, clocks, shift, stops).steps())

    def driven(e: int) -> Iterable[int]:
        their_shifts = range(*np.searchsorted(owners, (e, e + 1)))
        if not problem.settings.crews:
            return their_shifts
        vans = (van for van in shifts["rides"][list(their_shifts)].tolist() if van != NOBODY)
        return (r for van in vans for r in range(van, shifts["end_of_unit"][van]))

    return {problem.employees[e].name: [step for r in driven(e) for step in day(r)] for e in employees}


class _Day:
    """The engine fixes the visits' starts. The legs and the break are laid into the gaps here."""

    def __init__(self, arrays: ProblemArrays, clocks: Clocks, shift: Row, stops: list[Row]) -> None:
        self.arrays, self.clocks, self.shift, self.stops = arrays, clocks, shift, stops
        self.employee = arrays.problem.employees[shift["employee"]]
        self._moment = arrays.problem.moment
        self.sites = [arrays.geography.sites[stop["place"]] for stop in stops]
        self.time_off: list[Span] = arrays.problem.absences[self.employee.name]

    def steps(self) -> Iterator[Step]:
        shift, free = self.shift, self.shift["depart"]
        if not shift["size"]:
            if shift["is_under_way"]:
                yield from self._gap(1, free)
            elif [stop["place"] for stop in self.stops] != [shift["home_start"], shift["home_end"]]:
                yield from self._leg(1, self._lone_departure())
            return
        for i, stop in enumerate(self.stops[1:], 1):
            yield from self._gap(i, free) if i > 1 else self._first_gap()
            if i <= shift["size"]:
                free, visit = stop["start"] + stop["length"], self.arrays.tasks[stop["task"]].visit
                yield Step(StepKind.VISIT, self._at(stop["start"], i), self._at(free, i), visit.id)

    def _lone_departure(self) -> int:
        """A day of travel alone starts at the usual hour if that is soon enough, and takes no longer."""
        shift, earliest = self.shift, self._clear(1, self.shift["depart"])
        rest = shift["rest"] and shift["rest"] + HOUR  # the clocks may change
        until = min(shift["travel_paid"], shift["travel_until"], shift["next_depart"] - rest if rest else NEVER)
        wish = max(shift["depart"], min(shift["work_from"], self._last_departure(1, until)))
        return wish if self._clear(1, wish) == wish and self._takes(1, wish) <= self._takes(1, earliest) else earliest

    def _first_gap(self) -> Iterator[Step]:
        """Leave just in time. A break before that is no part of the day."""
        shift, start, pause = self.shift, self.stops[1]["start"], self.shift["break_length"]
        so_far = self.arrays.commitments.resumptions.get(self.employee.name)
        if shift["is_under_way"] and not (so_far and so_far.is_home):
            yield from self._gap(1, shift["depart"])
            return
        rests_there = shift["break_at"] == 1 and not shift["break_first"]
        if flight := self._flight(1):
            yield flight
            yield from [self._break(max(self._moment(flight.end), shift["break_from"]), 1)] if rests_there else []
            return
        rests_there = rests_there and self._last_departure(1, start) < shift["break_from"] + pause
        arrives = min(start, shift["break_until"]) - pause if rests_there else start
        leaves = self._leaving_for(arrives)
        ends = leaves + self._takes(1, leaves)
        if (
            shift["break_at"] == 1
            and leaves < shift["break_from"] + pause
            and shift["break_until"] - pause < ends < arrives
        ):
            arrives, rests_there = shift["break_until"] - pause, True  # time off has put the drive where the break goes
            leaves = self._leaving_for(arrives)
        yield from self._leg(1, leaves)
        if rests_there and self.sites[0] not in ("", self.sites[1]):
            yield self._break(arrives, 1)

    def _leaving_for(self, arrives: int) -> int:
        """The day's first departure: the last that is in time, and clear of time off."""
        leaves = self._last_departure(1, arrives)
        for off_from, off_until in reversed(self.time_off):
            if leaves < off_until and leaves + max(0, self._takes(1, leaves)) > off_from:
                leaves = min(off_from, self._last_departure(1, off_from))
        return leaves

    def _gap(self, i: int, free: int) -> Iterator[Step]:
        shift = self.shift
        if shift["break_at"] == i and shift["break_first"]:
            start = max(free, shift["break_from"])
            free = start + shift["break_length"]
            yield self._break(start, i - 1)
        leaves, flight = self._clear(i, free), self._flight(i)
        yield from self._leg(i, leaves)
        if shift["break_at"] == i and not shift["break_first"]:
            yield self._break(
                max(self._moment(flight.end) if flight else leaves + self._takes(i, leaves), shift["break_from"]), i
            )

    def _clear(self, i: int, time: int) -> int:
        for start, end in self.time_off:
            if time < end and time + max(0, self._takes(i, time)) > start:
                time = end
        return time

    def _way(self, i: int) -> Leg | None:
        """The leg to stop i, unless there is no way to go."""
        origin, destination = self.sites[i - 1], self.sites[i]
        if not origin or not destination or origin == destination:
            return None
        leg = self.arrays.travel.leg(self.employee, origin, destination)
        assert leg, f"The engine has used a leg that does not exist: {origin} to {destination}."
        return leg

    def _flight(self, i: int) -> Step | None:
        """The leg to stop i, if it takes a departure."""
        rides, n = self.arrays.geography.departures.rides, self.stops[i]["departure"]
        if not rides or n < 0:
            return None
        return step_on(self.arrays.travel, self.sites[i - 1], self.sites[i], rides[n], self.shift["day"])

    def _takes(self, i: int, leaves: int) -> int:
        """From clock to clock."""
        travel = self.arrays.travel
        leg = self._way(i) if travel.traffic.spans else None
        return int(self.stops[i]["leg_seconds"] + (travel.leaving(leg, leaves).delay if leg else 0))

    def _last_departure(self, i: int, arrives: int) -> int:
        travel, leaves = self.arrays.travel, int(arrives - self.stops[i]["leg_seconds"])
        leg = self._way(i) if travel.traffic.spans else None
        return travel.last_departure(leg, leaves + leg.seconds) if leg else leaves

    def _leg(self, i: int, leaves: int) -> Iterator[Step]:
        if flight := self._flight(i):
            yield flight
        elif leg := self._way(i):
            start, end = self._at(leaves, i - 1), self._at(leaves + self._takes(i, leaves), i)
            hubs = (leg.flight.origin, leg.flight.destination) if leg.flight else ("", "")
            yield Step(StepKind.TRAVEL, start, end, "", self.sites[i - 1], self.sites[i], leg.mode, *hubs)

    def _break(self, start: int, i: int) -> Step:
        return Step(StepKind.BREAK, self._at(start, i), self._at(start + self.shift["break_length"], i))

    def _at(self, moment: int, i: int) -> Any:
        return self.clocks.when(moment, self.sites[i], self.shift["day"])
