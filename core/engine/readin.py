"""From itineraries to the engine's arrays, so that a search can go on from any plan."""

from collections import Counter

import numpy as np

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.layout import NOBODY, NOWHERE, Array
from core.engine.search import Search
from core.model.clock import DAY
from core.model.planning.plan import Plan, Step, StepKind


def adopt_plan(search: Search, plan: Plan) -> Array:
    """Whatever the problem lacks, or its rules no longer allow, is left unplanned.

    Returns the shift that the plan gives each task, or NOWHERE.
    """
    arrays = search.arrays
    has_crews, shifts = arrays.problem.settings.crews, arrays.empty.shifts
    pairs, vans = [], np.full(len(shifts), NOBODY)
    starts = np.zeros(len(arrays.tasks), np.int32)
    for itinerary in plan.itineraries:
        name, parts = itinerary.employee, Counter[str]()
        for step in itinerary.steps:
            if step.kind is not StepKind.VISIT or step.visit not in arrays.first_task:
                continue
            task, team = arrays.tasks[arrays.first_task[step.visit]], plan.team(step.visit)
            seat = 0 if has_crews else team.index(name)
            t, r = task.of_visit.start + parts[step.visit] * len(task.seats) + seat, shift_at(arrays, name, step)
            parts[step.visit] += 1
            if r is not None and has_crews:
                van, unit = _van(search, team, step), shifts["unit"][r]
                if van is not None and vans[unit] == NOBODY and _may_ride(search, shifts["unit"][van], unit):
                    vans[unit] = shifts["unit"][van]
                r = van if van == r else None
            if r is not None and seat < len(task.seats) and t in task.of_visit:
                pairs.append((t, r))
                starts[t] = arrays.problem.moment(step.start)
    for p in np.flatnonzero(vans != NOBODY) if has_crews else ():
        together = [int(p)]  # those who always ride together
        while shifts["mate"][together[-1]] != p:
            together.append(shifts["mate"][together[-1]])
        is_out = shifts["is_under_way"][p]
        if vans[p] != NOBODY:
            vans[together] = vans[p] if is_out or all(_may_ride(search, vans[p], q) for q in together) else NOBODY
    search.adopt(pairs, vans, starts)
    given = np.full(len(arrays.tasks), NOWHERE)
    given[[t for t, _ in pairs]] = [r for _, r in pairs]
    return given


def shift_at(arrays: ProblemArrays, name: str, step: Step) -> int | None:
    """The employee's shift in which a step falls: that of its day, or the night shift of the day before."""
    start = arrays.problem.moment(step.start)
    for day in (start // DAY - 1, start // DAY):
        r = arrays.shift_at(name, day, start)
        if r is not None and (day == start // DAY or start < arrays.empty.shifts["work_until"][r]):
            return r
    return None


def _van(search: Search, team: list[str], step: Step) -> int | None:
    """A crew rides in the van that is out already, or else in the one whose hours the most of them can keep."""
    arrays, shifts = search.arrays, search.arrays.empty.shifts
    their_shifts = [r for name in team if (r := shift_at(arrays, name, step)) is not None]

    def merit(r: int) -> tuple[int, int]:
        van = shifts["unit"][r]
        return shifts["heads"][van], sum(_may_ride(search, van, person) for person in shifts["unit"][their_shifts])

    return max(their_shifts, key=merit, default=None)


def _may_ride(search: Search, van: int, person: int) -> bool:
    hours = search.state.shifts["hours"]
    return bool(search.state.may_ride[hours[van], hours[person]])
