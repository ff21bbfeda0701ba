"""Ask the engine where a visit that is left out could go, so that its reason names what really binds."""

from collections.abc import Iterable
from datetime import date

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.layout import NOWHERE, Array
from core.engine.readin import adopt_plan
from core.engine.search import Search
from core.planners.week.fixed_part import FixedPart
from core.planners.week.long_drives import LongDrives


class Chances:
    """With nothing planned but the fixed part. There are no arrays where that has long drives, which could give way."""

    def __init__(self, arrays: ProblemArrays | None, long_drives: LongDrives | None) -> None:
        self._arrays, self._long_drives = arrays, long_drives
        self._search: Search | None = None

    def __call__(self, visit: str) -> set[tuple[str, date]] | None:
        arrays = self._arrays
        if self._long_drives and self._long_drives.is_far(visit):
            return self._long_drives.chances(visit)
        if arrays is None or visit not in arrays.first_task or visit in arrays.commitments.start_limits:
            return None
        self._search = self._search or Search(arrays, 0)
        problem, task = arrays.problem, arrays.tasks[arrays.first_task[visit]]
        shifts = arrays.empty.shifts[_can_take(self._search, task.seats)]
        if problem.settings.crews:  # a shift is then a van, which anyone may ride in
            return {(name, problem.days[day]) for day in shifts["day"].tolist() for name in problem.employee}
        found = {(problem.employees[e].name, problem.days[day]) for e, day in shifts[["employee", "day"]].tolist()}
        # The engine has no say on a trip under way that it could not take over.
        closed = arrays.commitments.closed_days.items() if arrays.commitments.now else ()
        on_trips = ((name, days) for name, days in closed if problem.employee[name].max_nights)
        return found | {
            (name, problem.days[day]) for name, days in on_trips for day in days if 0 <= day < len(problem.days)
        }


def with_room(fixed: FixedPart, visits: Iterable[str]) -> set[str]:
    """Those that could be slipped into the plan as it stands."""
    arrays = ProblemArrays(fixed.travel, fixed.commitments, keeps_legs=False)
    search = Search(arrays, 0)
    adopt_plan(search, fixed.ahead)
    known = (visit for visit in visits if visit in arrays.first_task)
    return {visit for visit in known if _can_take(search, arrays.tasks[arrays.first_task[visit]].seats).any()}


def _can_take(search: Search, seats: range) -> Array:
    """A mask of the shifts."""
    found = np.zeros(len(search.state.shifts), bool)
    for task in seats:
        if search.state.tasks["shift"][task] == NOWHERE:
            found |= np.isfinite(search.offers(task)["cost"])
    return found
