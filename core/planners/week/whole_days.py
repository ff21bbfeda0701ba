"""Remember the changed days of every plan that mending has seen, and put the best together from them."""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.layout import NOWHERE, Array, Routes
from core.engine.search import placements
from core.planners.week.disturbance import Changes, Disturbance
from core.programs.fewest_to_tell import Day, fewest_to_tell
from core.programs.solver import Limits

# Against one employee or customer who must be told.
_QUIET_DAY = 30.0
_LEAST_VISIT = 300.0
_DAY_OFF = 0.2
_MOVED_TASK = 0.001
_RANK_OVER_RANK = 8.0
_RANKS_APART = 5  # the solver cannot tell more orders of size apart


class WholeDays:
    def __init__(self, arrays: ProblemArrays, disturbance: Disturbance) -> None:
        self._arrays, self._disturbance = arrays, disturbance
        self._days: dict[tuple[int, frozenset[int]], tuple[Day, Array]] = {}  # by unit and tasks, with the placements

    def remember(self, routes: Routes, changes: Changes) -> None:
        pairs, units = placements(routes), self._disturbance.units
        for unit in np.unique(units[changes.shifts]).tolist():
            self._add(unit, pairs[units[pairs[:, 1]] == unit], changes)

    def _add(self, unit: int, pairs: Array, changes: Changes) -> None:
        shifts, rows, tasks = self._arrays.empty.shifts, self._arrays.rows, pairs[:, 0]
        changed = shifts[changes.shifts & (self._disturbance.units == unit)]
        parties: dict[Hashable, float] = {("employee", e): 1.0 for e in changes.people & set(changed["employee"])}
        parties |= {("day", day): _QUIET_DAY for day in changes.quiet_days & set(changed["day"])}
        parties |= {("off", *each): _DAY_OFF for each in changes.days_off & set(changed[["employee", "day"]].tolist())}
        parties |= {("site", place): 1.0 for place in rows["place"][tasks[changes.is_for_the_customer[tasks]]]}
        day = Day(unit, frozenset(tasks.tolist()), parties, _MOVED_TASK * changes.is_moved[tasks].sum())
        known = self._days.get((unit, day.tasks))
        if known is None or (len(parties), day.cost) < (len(known[0].parties), known[0].cost):
            self._days[unit, day.tasks] = day, pairs

    def best(self, is_sought: Array, limits: Limits) -> Array | None:
        """As (task, shift) pairs. The engine has yet to say whether the days go together."""
        base, units, rows = self._disturbance.base.routes, self._disturbance.units, self._arrays.rows
        pairs, as_it_is = placements(base), self._disturbance.changes(base)
        owners = sorted({unit for unit, _ in self._days})
        for unit in owners:
            self._add(unit, pairs[units[pairs[:, 1]] == unit], as_it_is)
        others = pairs[~np.isin(units[pairs[:, 1]], owners)]
        is_open = is_sought & (as_it_is.shift_of == NOWHERE)
        is_open[pairs[np.isin(units[pairs[:, 1]], owners), 0]] = True
        visit_of = {t: int(rows["first_of_visit"][t]) for t in np.flatnonzero(is_open).tolist()}
        ranks = sorted({int(rows["rank"][visit]) for visit in visit_of.values()}, reverse=True)
        worth = {
            visit: _LEAST_VISIT * _RANK_OVER_RANK ** min(_RANKS_APART, ranks.index(rows["rank"][visit]))
            for visit in visit_of.values()
        }
        days = list(self._days.values())
        chosen = [days[n] for n in fewest_to_tell([day for day, _ in days], visit_of, worth, limits)]
        return _once_each([others, *(own for _, own in chosen)], as_it_is.shift_of) if chosen else None


def _once_each(days: list[Array], was_shift: Array) -> Array:
    """A task that is in several days stays where it was, or else in the fullest of them."""
    offers = defaultdict(list)
    for pairs in days:
        for task, shift in pairs.tolist():
            offers[task].append((shift == was_shift[task], len(pairs), shift))
    everything = np.concatenate(days)
    return everything[[max(offers[task])[2] == shift for task, shift in everything.tolist()]]
