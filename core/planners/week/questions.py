"""Small questions to the engine, each with some shifts open and all the others closed."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.engine.layout import NOWHERE, WASTED, Array
from core.engine.running.budget import Budget
from core.engine.search import Search, Solution, placements
from core.planners.week.disturbance import Changes, Disturbance
from core.planners.week.request import Aim
from core.planners.week.whole_days import WholeDays

_FEW_TASKS = 40  # that are also planned from scratch, which finds what no chain of small moves does
_STEPS_OF_A_COOLING = 6
# Iterations of one cooling.
FOR_MORE_VISITS = 1800
FOR_A_GROUP = 240
_FOR_EACH_TASK_POLISHED = 40
_MOST_FOR_POLISHING = 4000
# Temperatures, in prices of one promised visit moved.
_WARM = 1.0, 0.1
_COLD = 0.1, 0.002
_FROM_SCRATCH = 0.05, 0.005


class Merit(NamedTuple):
    """Smaller is better."""

    missing: tuple[int, ...]
    quiet_days: int
    to_tell: int
    days_off: int
    objective: float


class Mended(NamedTuple):
    merit: Merit
    solution: Solution
    changes: Changes

    @property
    def missing(self) -> tuple[int, ...]:
        return self.solution.score.unplanned


class Questions:
    """The shifts of those whom the news has reached are open in every one."""

    def __init__(self, search: Search, disturbance: Disturbance, budget: Budget, aim: Aim, is_sought: Array) -> None:
        self._search, self._disturbance, self._budget, self._aim = search, disturbance, budget, aim
        self._arrays, self._shifts = search.arrays, search.arrays.empty.shifts
        self.is_sought = is_sought & ~search.arrays.is_unplannable & ~disturbance.stays  # by task
        self.their_own = disturbance.is_troubled | disturbance.is_draft  # by shift
        self.whole_days = WholeDays(search.arrays, disturbance)

    def slipped_in(self, start: Mended, shifts: Array, tasks: Array, *, at_random: bool = False) -> Mended:
        """These tasks go where there is room. No other changes hands."""
        self._open(start, shifts, waiting=tasks)
        if at_random:
            self._search.insert(self._search.unplanned_at_random())
        else:
            self._fill()
        return self._found()

    def polished(self, start: Mended, shifts: Array, tasks: Array | None = None) -> Mended:
        self._open(start, shifts, waiting=tasks)
        iterations = min(_MOST_FOR_POLISHING, _FOR_EACH_TASK_POLISHED * int(self._search.counters["movable"]))
        self._cool(self._search, iterations, _COLD)
        return self.judged(self._search.best())

    def adopted(self, pairs: Array) -> Mended:
        """Of tasks and shifts, less any that break a rule."""
        self._search.adopt(pairs)
        return self.judged(self._search.best())

    def judged(self, solution: Solution) -> Mended:
        changes = self._disturbance.changes(solution.routes)
        customers = len(np.unique(self._arrays.rows["place"][changes.is_for_the_customer]))
        to_tell = len(changes.people) + customers if self._aim is Aim.FEWEST_TO_TELL else 0
        merit = Merit(
            solution.score.unplanned, len(changes.quiet_days), to_tell, len(changes.days_off), solution.score.objective
        )
        return Mended(merit, solution, changes)

    def waiting(self, mended: Mended) -> Array:
        return np.flatnonzero(self.is_sought & (mended.changes.shift_of == NOWHERE))

    def lacks_something(self, mended: Mended) -> bool:
        return len(self.waiting(mended)) > 0 or mended.missing[WASTED] > self._wasted_for_good

    @property
    def _wasted_for_good(self) -> int:
        """The unused bookings of those whom no news has reached, such as one for a day that is over."""
        tours = self._disturbance.base.routes.tours
        return int(np.delete(tours["wasted"], self._shifts["tour"][self.their_own]).sum())

    def tried(self, start: Mended, shifts: Array, iterations: int, enough: tuple[int, ...] | None = None) -> Mended:
        """As many visits as these shifts can take."""
        self._open(start, shifts)
        self._fill()
        enough = self._with_all_in(start) if enough is None else enough
        self._cool(self._search, iterations, _WARM, enough)
        if self._search.best_score.unplanned > enough and self._search.counters["movable"] <= _FEW_TASKS:
            self._from_scratch(enough)
        return self._found()

    def _with_all_in(self, start: Mended) -> tuple[int, ...]:
        rows = self._arrays.rows
        waiting = np.intersect1d(self.waiting(start), rows["first_of_visit"])
        missing = np.subtract(start.missing, np.bincount(rows["rank"][waiting], minlength=len(start.missing)))
        missing[WASTED] = self._wasted_for_good
        return tuple(missing.tolist())

    def _from_scratch(self, enough: tuple[int, ...]) -> None:
        """The open shifts, by a search to which promises are nothing. Its plan is taken if it holds more visits."""
        search, loose = self._search, self._loose
        if self._arrays.problem.settings.crews or not search.counters["movable"]:
            return
        loose.confine(~search.state.is_pinned, ~search.state.is_closed)
        loose.adopt_like(search.state.best)
        self._cool(loose, FOR_MORE_VISITS, _FROM_SCRATCH, enough)
        if loose.best_score.unplanned < search.best_score.unplanned:
            so_far = search.best()
            search.adopt_like(loose.state.best)
            self._cool(search, FOR_A_GROUP, _COLD)
            if so_far.score.beats(search.best_score):
                search.load(so_far.routes)

    @cached_property
    def _loose(self) -> Search:
        search = Search(self._arrays, self._budget.search_limit.seed)
        search.state = search.state._replace(rates=search.state.rates._replace(move=0.0, drift=0.0))
        return search

    def only(self, is_theirs: Array, mended: Mended) -> Mended:
        """With the changes to these shifts, and all the others as they were."""
        base = self._disturbance.base
        if self._arrays.problem.settings.crews:
            return self.judged(base)
        was, now = placements(base.routes), placements(mended.solution.routes)
        others = was[~is_theirs[was[:, 1]]]
        return self.adopted(np.concatenate([others, now[is_theirs[now[:, 1]] & ~np.isin(now[:, 0], others[:, 0])]]))

    def _open(self, start: Mended, shifts: Array, *, waiting: Array | None = None) -> None:
        """A visit can move only if all of its people can. With `waiting`, only those tasks can."""
        shifts = (shifts | self.their_own) & ~self._disturbance.is_frozen
        shift_of, visit_of = start.changes.shift_of, self._arrays.rows["first_of_visit"]
        is_free = np.where(shift_of == NOWHERE, self.is_sought, shifts[shift_of] & ~self._disturbance.stays)
        is_free = np.bincount(visit_of, ~is_free, len(visit_of))[visit_of] == 0
        self._search.confine(is_free if waiting is None else waiting, shifts)
        self._search.load(start.solution.routes)

    def _fill(self) -> None:
        self._search.insert(self._search.unplanned_in_order(), thoroughly=True)

    def _cool(
        self, search: Search, iterations: int, temperatures: tuple[float, float], enough: tuple[int, ...] | None = None
    ) -> None:
        """With `enough` it seeks visits, and ends once no more is missing than that, or the time is over."""
        given = self._budget.search_limit.iterations
        count = -(-(iterations if given is None else min(given, iterations)) // _STEPS_OF_A_COOLING)
        for share in np.geomspace(*temperatures, _STEPS_OF_A_COOLING):
            is_done = enough is not None and (search.best_score.unplanned <= enough or self._budget.is_overdue(0))
            if is_done or self._budget.should_stop():
                return
            search.anneal(count, share * self._arrays.prices.rates.move)

    def _found(self) -> Mended:
        found = self.judged(self._search.best())
        if self._aim is Aim.FEWEST_TO_TELL and not self._arrays.problem.settings.crews:
            self.whole_days.remember(found.solution.routes, found.changes)
        return found
