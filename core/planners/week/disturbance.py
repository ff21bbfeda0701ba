"""How far one of the engine's plans is from the plan that people know of."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.engine.layout import NEVER, NOBODY, NOWHERE, Array, Routes
from core.engine.readin import adopt_plan
from core.engine.readout import read_steps
from core.engine.search import Search, placements
from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.planning.working_day import working_date
from core.planners.week.closed_days import EmployeeDay
from core.planners.week.fixed_part import FixedPart
from core.planners.week.request import Request
from core.planners.week.troubles import Troubles, days_of_visit


class Changes(NamedTuple):
    shift_of: Array  # by task
    is_moved: Array  # by task: its visit has other people or another time, or is new or lost
    shifts: Array  # a mask of those that are not as they were
    people: frozenset[int]  # who must be told, and need not have been anyway
    is_for_the_customer: Array  # by task: its customer was told of other people or another time
    quiet_days: frozenset[int]  # that are changed, though no news was about them
    days_off: frozenset[tuple[int, int]]  # each employee and day that is worked though it was free


class Disturbance:
    """The search adopts the plan. What it then lacks is *displaced* if the news explains that.

    Otherwise the engine cannot hold that day, as with some that an earlier release planned, and it is *frozen*.
    """

    def __init__(
        self,
        search: Search,
        fixed: FixedPart,
        troubles: Troubles,
        told_anyway: Collection[str],
        request: Request,
    ) -> None:
        arrays = self._arrays = search.arrays
        problem, shifts, rows = arrays.problem, arrays.empty.shifts, arrays.rows
        self._fixed, self._visits = fixed, [task.visit.id for task in arrays.tasks]
        self.units = _units(arrays.empty)
        self._was_shift = adopt_plan(search, fixed.ahead)
        self.base = search.best()
        base_shift, base_start = _places(self.base.routes, len(rows))
        self._troubled, self._frozen = self._sorted_out(troubles, base_shift, base_start)
        self.is_troubled, self.is_frozen = self._mask(self._troubled), self._mask(self._frozen)
        self.is_draft = np.isin(shifts["day"], [(day - problem.first_day).days for day in request.start.draft_days])
        self.is_a_day_off = self._mask(request.start.days_off) & (self.base.routes.shifts["size"] == 0)
        self.news_days = {(day - problem.first_day).days for _, day in self._troubled}
        on_frozen_days = {visit for visit in set(self._visits) if self._frozen and self._frozen & self._days_of(visit)}
        self.stays = np.array([visit in on_frozen_days for visit in self._visits], bool)  # by task
        # A sound day that the engine times a little differently has not changed by that.
        is_sound = ~np.append(self.is_troubled, True)[self._was_shift]
        self._was_start = np.where(is_sound | (rows["promised_day"] < 0), base_start, rows["promised_start"])
        free = {*told_anyway, *(name for name, _ in troubles.days)}
        self.is_free = np.array([name in free for name in problem.employee], bool)  # by employee
        self._told = _told_windows(request.problem, self._visits)

    def _days_of(self, visit: str) -> set[EmployeeDay]:
        return days_of_visit(self._arrays.problem, self._fixed.ahead, visit)

    def _mask(self, days: Collection[EmployeeDay]) -> Array:
        mask, first_day = np.zeros(len(self.units), bool), self._arrays.problem.first_day
        mask[[r for name, day in days for r in self._arrays.shifts_of.get((name, (day - first_day).days), ())]] = True
        return mask

    def _with_their_units(self, days: set[EmployeeDay]) -> set[EmployeeDay]:
        problem, shifts = self._arrays.problem, self._arrays.empty.shifts
        together = shifts[np.isin(self.units, self.units[self._mask(days)])]
        return days | {
            (problem.employees[e].name, problem.days[day]) for e, day in together[["employee", "day"]].tolist()
        }

    def _sorted_out(
        self, troubles: Troubles, base_shift: Array, base_start: Array
    ) -> tuple[set[EmployeeDay], set[EmployeeDay]]:
        """The troubled days, with those of the visits that are displaced or pushed by another. And the frozen ones."""
        rows, troubled, frozen = self._arrays.rows, set(troubles.days), set[EmployeeDay]()
        is_tied = self._arrays.is_tied & (rows["promised_day"] >= 0) & (base_shift != NOWHERE)
        for t in np.flatnonzero(is_tied & (base_start != rows["promised_start"])) if troubled else ():
            troubled |= self._days_of(self._visits[t])
        near_trouble = self._with_their_units(troubled)
        for visit in {self._visits[t] for t in np.flatnonzero(base_shift == NOWHERE)}:
            days = self._days_of(visit)
            (troubled if visit in troubles.visits or days & near_trouble else frozen).update(days)
        return troubled, self._with_their_units(frozen) - troubled

    def changes(self, routes: Routes) -> Changes:
        rows, shifts, was = self._arrays.rows, routes.shifts, self._was_shift
        shift_of, start = _places(routes, len(rows))
        is_planned, visit_of = shift_of != NOWHERE, rows["first_of_visit"]
        is_elsewhere = (shift_of != was) & ~self.stays
        differs = is_elsewhere | (is_planned & (start != self._was_start) & ~self.stays)
        is_moved = np.bincount(visit_of, differs, len(rows))[visit_of] > 0
        changed = np.zeros(len(shifts) + 1, bool)  # the last stands for NOWHERE
        changed[shift_of[is_moved]] = changed[was[is_moved]] = True
        changed = changed[:-1]
        known = self._with_riders(changed, routes) & ~self.is_draft
        people = frozenset(e for e in shifts["employee"][known].tolist() if not self.is_free[e])
        newcomers = shift_of[is_planned & (rows["promised_day"][visit_of] < 0)]
        quiet_days = set(shifts["day"][known].tolist()) - self.news_days - set(shifts["day"][newcomers].tolist())
        is_off_its_time = (start < self._told[:, 0]) | (start > self._told[:, 1])
        is_off_its_time &= differs & (np.arange(len(rows)) == visit_of)
        is_to_tell = (is_elsewhere | is_off_its_time) & (self._told[:, 1] < NEVER)
        days_off = frozenset(shifts[["employee", "day"]][known & self.is_a_day_off].tolist())
        return Changes(shift_of, is_moved, changed, people, is_to_tell, frozenset(quiet_days), days_off)

    def _with_riders(self, changed: Array, routes: Routes) -> Array:
        """With crews a shift is a van, and those who ride in it or did are the ones to tell."""
        if not self._arrays.problem.settings.crews:
            return changed
        shifts = routes.shifts
        was, now = (each.shifts["rides"][shifts["unit"]] for each in (self.base.routes, routes))
        vans = np.concatenate([shifts["unit"][changed], was[was != now], now[was != now]])
        vans = vans[vans != NOBODY]
        return np.asarray(np.isin(was, vans) | np.isin(now, vans))

    def part_of(self, routes: Routes) -> tuple[Plan, Plan]:
        """The smaller problem's plan in two: the days that are laid out anew, and the others as they were."""
        arrays, problem, base = self._arrays, self._arrays.problem, self.base.routes
        is_open = self._with_riders(self.changes(routes).shifts, routes) | self.is_troubled
        people = np.unique(routes.shifts["employee"][is_open]).tolist()
        before, after = (read_steps(arrays, each, people) for each in (base, routes))
        anew = set(self._troubled)
        for name, steps in after.items():
            changed = set(before[name]) ^ set(steps)
            anew |= {(name, working_date(problem.employee[name], step.start)) for step in changed}
        now_planned = Plan(problem.first_day, 0, tuple(Itinerary(name, tuple(own)) for name, own in after.items()))
        for visit in now_planned.attendance if problem.settings.crews else ():  # a crew's day is the same for all
            if (days := days_of_visit(problem, now_planned, visit)) & anew:
                anew |= days
        on_trips = self._mask(anew) & routes.shifts["stays_away"]
        tours = routes.shifts[np.isin(routes.shifts["tour"], routes.shifts["tour"][on_trips])]
        anew |= {(problem.employees[e].name, problem.days[day]) for e, day in tours[["employee", "day"]].tolist()}
        anew -= self._frozen
        new, old = [], []
        for name, employee in problem.employee.items():
            ahead = self._fixed.ahead.itinerary.get(name, Itinerary(name)).steps
            old.append(Itinerary(name, tuple(s for s in ahead if (name, working_date(employee, s.start)) not in anew)))
            own = (step for step in after.get(name, ()) if (name, working_date(employee, step.start)) in anew)
            new.append(Itinerary(name, tuple(own)))
        empty = Plan(problem.first_day, len(problem.days))
        return replace(empty, itineraries=tuple(new)), replace(empty, itineraries=tuple(old))


def _told_windows(problem: Problem, visits: list[str]) -> Array:
    """For each, the first and the last start that its customer was told, or any time."""
    told = ((problem.visit[visit].told_from, problem.visit[visit].told_until) for visit in visits)
    spans = [(problem.moment(first), problem.moment(last)) if first and last else (0, NEVER) for first, last in told]
    return np.array(spans, int).reshape(-1, 2)


def _units(routes: Routes) -> Array:
    """For each shift, the first of those that go together because of nights, rest or limits."""
    shifts, tours = routes.shifts, routes.tours[routes.shifts["tour"]]
    is_capped = tours["has_days_to_add"] | (tours["max_visits"] < NEVER) | (tours["max_span"] < NEVER)
    return np.where(shifts["stays_away"] | is_capped, tours["first_shift"], np.arange(len(shifts)))


def _places(routes: Routes, tasks: int) -> tuple[Array, Array]:
    """Each task's shift and start."""
    pairs, shift_of, start = placements(routes), np.full(tasks, NOWHERE), np.zeros(tasks, int)
    positions = np.arange(routes.stops.shape[1])
    shift_of[pairs[:, 0]] = pairs[:, 1]
    start[pairs[:, 0]] = routes.stops["start"][(positions >= 1) & (positions <= routes.shifts["size"][:, None])]
    return shift_of, start
