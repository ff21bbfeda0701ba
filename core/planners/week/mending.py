"""Mend a plan that people know of, so that the fewest of them must be told.

A plan is the better for, in this order: the visits that it keeps, the days without news that it leaves alone, the
employees and customers whom it spares, and the engine's own prices. The engine knows only the first and the last.
So it is asked many small questions, each with the days of a few people open and all the others closed.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from core.engine.layout import NOWHERE, WASTED, Array, Routes
from core.engine.running.budget import Budget
from core.engine.search import Search, Solution, placements
from core.planners.week.disturbance import Changes, Disturbance
from core.planners.week.request import Aim
from core.planners.week.whole_days import WholeDays

# The shares of the budget by which the stages end.
_ON_THE_SAME_DAYS = 0.35
_ON_OTHER_DAYS = 0.55
_ASKING = 0.7
_CHOOSING = 0.8
_SPARING = 0.9
_CHOOSING_AGAIN = 0.97

_COLLEAGUES_ASKED = 40
_ORDERS_ASKED = 3  # each colleague is offered the waiting visits in so many orders
_GROUPS_TRIED = 60  # enough for every group of three out of eight
_FEW_TASKS = 40  # that are also planned from scratch, which finds what no chain of small moves does
_FEW = 2  # stand-ins, of whom every smaller group has been tried
_NEIGHBOURS = 40  # of a waiting visit, whose people count as near
_STEPS_OF_A_COOLING = 6
# Iterations of one cooling.
_FOR_MORE_VISITS = 1800
_FOR_A_GROUP = 240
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


class Mending:
    """The tasks `is_sought` may move others to get in. Those `is_welcome` come in only where there is room."""

    def __init__(
        self, search: Search, disturbance: Disturbance, budget: Budget, aim: Aim, is_sought: Array, is_welcome: Array
    ) -> None:
        self._search, self._disturbance, self._budget, self._aim = search, disturbance, budget, aim
        arrays = self._arrays = search.arrays
        self._is_sought = is_sought & ~arrays.is_unplannable & ~disturbance.stays
        self._is_welcome = is_welcome & ~arrays.is_unplannable
        self._shifts, self._days = arrays.empty.shifts, WholeDays(arrays, disturbance)
        self._their_own = disturbance.is_troubled | disturbance.is_draft
        self._is_concerned = disturbance.is_free.copy()  # by employee: they or a visit that they share have news
        self._is_concerned[self._shifts["employee"][disturbance.is_troubled]] = True

    def best(self) -> Routes:
        base = self._judged(self._disturbance.base)
        best = alone = self._tried(base, self._their_own, _FOR_A_GROUP) if self._their_own.any() else base
        is_open = self._on_days(self._days_of_the_news(base))
        if self._lacks_something(best) or (self._aim is Aim.LEAST_COST and self._lacks_something(base)):
            start = base if self._aim is Aim.LEAST_COST else alone
            best = min(best, self._fullest(start, is_open, _ON_THE_SAME_DAYS), key=_merit)
        if self._lacks_something(best) and not is_open.all():
            wider = self._fullest(best, np.ones_like(is_open), _ON_OTHER_DAYS)
            if wider.missing < best.missing:
                best, is_open = wider, is_open | self._on_days(wider.changes.quiet_days)
        if best.changes.people and self._aim is Aim.FEWEST_TO_TELL:
            colleagues = self._asked(alone, is_open)
            best = min(best, self._from_whole_days(is_open, _CHOOSING) or best, key=_merit)
            best = self._with_people_spared(best, colleagues, is_open)
            if len(self._stand_ins(best)) > _FEW:  # the groups that were tried have brought more days to choose from
                best = min(best, self._from_whole_days(is_open, _CHOOSING_AGAIN) or best, key=_merit)
            best = self._with_days_off_spared(best, is_open)
        return self._with_the_welcome(self._polished(best, is_open)).solution.routes

    def _judged(self, solution: Solution) -> Mended:
        changes = self._disturbance.changes(solution.routes)
        customers = len(np.unique(self._arrays.rows["place"][changes.is_for_the_customer]))
        to_tell = len(changes.people) + customers if self._aim is Aim.FEWEST_TO_TELL else 0
        merit = Merit(
            solution.score.unplanned, len(changes.quiet_days), to_tell, len(changes.days_off), solution.score.objective
        )
        return Mended(merit, solution, changes)

    def _waiting(self, mended: Mended) -> Array:
        return np.flatnonzero(self._is_sought & (mended.changes.shift_of == NOWHERE))

    def _lacks_something(self, mended: Mended) -> bool:
        return len(self._waiting(mended)) > 0 or mended.missing[WASTED] > self._wasted_for_good

    @property
    def _wasted_for_good(self) -> int:
        """The unused bookings of those whom no news has reached, such as one for a day that is over."""
        tours = self._disturbance.base.routes.tours
        return int(np.delete(tours["wasted"], self._shifts["tour"][self._their_own]).sum())

    def _days_of_the_news(self, base: Mended) -> set[int]:
        """With the days on which a new visit may be."""
        rows = self._arrays.rows[self._waiting(base)]
        ranges = self._search.state.window_ranges[rows["calendar"][rows["promised_day"][...] < 0]]
        return self._disturbance.news_days | set(np.flatnonzero((ranges[..., 0] < ranges[..., 1]).any(axis=0)).tolist())

    def _on_days(self, days: Collection[int]) -> Array:
        return np.asarray(np.isin(self._shifts["day"], list(days)) | np.isin(self._shifts["last_day"], list(days)))

    def _of(self, people: Collection[int], is_open: Array) -> Array:
        """Their open shifts, and those of everyone whom the news concerns."""
        employees = self._shifts["employee"]
        return np.asarray(is_open & (np.isin(employees, list(people)) | self._is_concerned[employees]))

    def _open(self, start: Mended, shifts: Array, *, waiting: Array | None = None) -> None:
        """A visit can move only if all of its people can. With `waiting`, only those tasks can."""
        shifts = (shifts | self._their_own) & ~self._disturbance.is_frozen
        shift_of, visit_of = start.changes.shift_of, self._arrays.rows["first_of_visit"]
        is_free = np.where(shift_of == NOWHERE, self._is_sought, shifts[shift_of] & ~self._disturbance.stays)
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
        found = self._judged(self._search.best())
        if self._aim is Aim.FEWEST_TO_TELL and not self._arrays.problem.settings.crews:
            self._days.remember(found.solution.routes, found.changes)
        return found

    def _tried(self, start: Mended, shifts: Array, iterations: int, enough: tuple[int, ...] | None = None) -> Mended:
        """As many visits as these shifts can take."""
        self._open(start, shifts)
        self._fill()
        enough = self._with_all_in(start) if enough is None else enough
        self._cool(self._search, iterations, _WARM, enough)
        if self._search.best_score.unplanned > enough and self._search.counters["movable"] <= _FEW_TASKS:
            self._from_scratch(enough)
        return self._found()

    def _from_scratch(self, enough: tuple[int, ...]) -> None:
        """The open shifts, by a search to which promises are nothing. Its plan is taken if it holds more visits."""
        search, loose = self._search, self._loose
        if self._arrays.problem.settings.crews or not search.counters["movable"]:
            return
        loose.confine(~search.state.is_pinned, ~search.state.is_closed)
        loose.adopt(placements(search.state.best))
        self._cool(loose, _FOR_MORE_VISITS, _FROM_SCRATCH, enough)
        if loose.best_score.unplanned < search.best_score.unplanned:
            so_far = search.best()
            search.adopt(placements(loose.state.best))
            self._cool(search, _FOR_A_GROUP, _COLD)
            if so_far.score.beats(search.best_score):
                search.load(so_far.routes)

    @cached_property
    def _loose(self) -> Search:
        search = Search(self._arrays, self._budget.search_limit.seed)
        search.state = search.state._replace(rates=search.state.rates._replace(move=0.0, drift=0.0))
        return search

    def _with_all_in(self, start: Mended) -> tuple[int, ...]:
        rows = self._arrays.rows
        waiting = np.intersect1d(self._waiting(start), rows["first_of_visit"])
        missing = np.subtract(start.missing, np.bincount(rows["rank"][waiting], minlength=len(start.missing)))
        missing[WASTED] = self._wasted_for_good
        return tuple(missing.tolist())

    def _fullest(self, start: Mended, shifts: Array, until: float) -> Mended:
        """Cools again and again while a visit is missing, and there is time."""
        best, given = self._tried(start, shifts, _FOR_MORE_VISITS), self._budget.search_limit.iterations
        coolings = 1
        while self._lacks_something(best) and self._has_time(until):
            if given is not None and coolings * _FOR_MORE_VISITS >= given:
                break
            best, coolings = min(best, self._tried(best, shifts, _FOR_MORE_VISITS), key=_merit), coolings + 1
        return best

    def _has_time(self, until: float) -> bool:
        budget = self._budget
        return not budget.should_stop() and (budget.is_counted or budget.fraction < until)

    def _asked(self, alone: Mended, is_open: Array) -> list[int]:
        """Each colleague nearby is offered the waiting visits. Returns them, those who could take the most first."""
        waiting, taken = np.isin(np.arange(len(self._is_sought)), self._waiting(alone)), Counter[int]()
        for e in self._colleagues(alone, is_open):
            taken[e] = 0
            for _ in range(_ORDERS_ASKED if self._has_time(_ASKING) else 0):
                self._open(alone, is_open & (self._shifts["employee"] == e), waiting=waiting)
                self._search.insert(self._search.unplanned_at_random())
                left = len(self._waiting(self._found()))
                taken[e] = max(taken[e], int(waiting.sum()) - left)
                if left in (0, waiting.sum()):
                    break
        return [e for e, _ in taken.most_common() if not self._is_concerned[e]]

    def _colleagues(self, alone: Mended, is_open: Array) -> list[int]:
        state, waiting, employees = self._search.state, self._waiting(alone), self._shifts["employee"]
        near = np.append(alone.changes.shift_of[state.neighbours[waiting, :_NEIGHBOURS]], state.near_shifts[waiting])
        nearness = Counter(employees[near[near >= 0]].tolist())
        able = np.unique(employees[is_open & ~self._disturbance.is_frozen])
        return sorted(able.tolist(), key=lambda e: -nearness[e])[:_COLLEAGUES_ASKED]

    def _from_whole_days(self, is_open: Array, until: float) -> Mended | None:
        """Crews' days depend on each other's people."""
        if self._arrays.problem.settings.crews or not self._has_time(until):
            return None
        limits = self._budget.limits(until - self._budget.fraction)
        if (pairs := self._days.best(self._is_sought, limits)) is None:
            return None
        self._search.adopt(pairs)
        chosen = self._judged(self._search.best())
        return self._tried(chosen, self._of(chosen.changes.people, is_open), _FOR_A_GROUP)

    def _with_people_spared(self, best: Mended, colleagues: list[int], is_open: Array) -> Mended:
        """Tries groups of one person fewer, the most similar first."""
        tried: set[frozenset[int]] = set()
        while True:
            groups = (group for group in _smaller_groups(self._stand_ins(best), colleagues) if group not in tried)
            for group in islice(groups, _GROUPS_TRIED):
                if not self._has_time(_SPARING):
                    return best
                tried.add(group)
                starts = [self._only(self._of(group, np.ones_like(is_open)) | self._their_own, best)]
                if group < best.changes.people:  # the likeliest groups also get a fresh start
                    starts.append(self._judged(self._disturbance.base))
                shifts = self._of(group, is_open)
                found = min((self._tried(start, shifts, _FOR_A_GROUP, best.missing) for start in starts), key=_merit)
                if found.merit < best.merit._replace(objective=-np.inf):
                    best = found
                    break
            else:
                return best

    def _with_days_off_spared(self, best: Mended, is_open: Array) -> Mended:
        """Each is tried without, since someone else who is called in may be able to take its visits too."""
        shifts, is_a_day_off = self._shifts, self._disturbance.is_a_day_off
        for e, day in sorted(best.changes.days_off):
            is_spared = (shifts["employee"] == e) & (shifts["day"] == day)
            is_worked = np.array([pair in best.changes.days_off for pair in shifts[["employee", "day"]].tolist()])
            others = self._of(best.changes.people, is_open) & (is_worked | ~is_a_day_off) & ~is_spared
            start = self._only(others | self._their_own, best)
            best = min(best, self._tried(start, others, _FOR_A_GROUP, best.missing), key=_merit)
        return best

    def _stand_ins(self, mended: Mended) -> list[int]:
        """Those who are disturbed only to help out, the one with the fewest changes first."""
        changes = mended.changes
        load = Counter(self._shifts["employee"][changes.shift_of[changes.is_moved & (changes.shift_of >= 0)]].tolist())
        return sorted((e for e in changes.people if not self._is_concerned[e]), key=lambda e: (load[e], e))

    def _only(self, is_theirs: Array, mended: Mended) -> Mended:
        """With the changes to these shifts, and all the others as they were."""
        base = self._disturbance.base
        if self._arrays.problem.settings.crews:
            return self._judged(base)
        was, now = placements(base.routes), placements(mended.solution.routes)
        others = was[~is_theirs[was[:, 1]]]
        self._search.adopt(np.concatenate([others, now[is_theirs[now[:, 1]] & ~np.isin(now[:, 0], others[:, 0])]]))
        return self._judged(self._search.best())

    def _polished(self, best: Mended, is_open: Array) -> Mended:
        """Among the days that change anyway. For the least cost, the visits that have moved may go to anyone."""
        if not best.changes.is_moved.any():
            return best
        if self._aim is Aim.LEAST_COST:
            self._open(best, is_open, waiting=best.changes.is_moved & (self._is_sought | (best.changes.shift_of >= 0)))
        else:
            self._open(best, best.changes.shifts)
        self._cool(
            self._search,
            min(_MOST_FOR_POLISHING, _FOR_EACH_TASK_POLISHED * int(self._search.counters["movable"])),
            _COLD,
        )
        return min(best, self._judged(self._search.best()), key=_merit)

    def _with_the_welcome(self, best: Mended) -> Mended:
        """First where someone is told anyway."""
        everywhere = np.ones(len(self._shifts), bool)
        for shifts in (self._of(best.changes.people, everywhere), everywhere) if self._is_welcome.any() else ():
            self._open(best, shifts, waiting=self._is_welcome & (best.changes.shift_of == NOWHERE))
            self._fill()
            best = self._judged(self._search.best())
        return best


def _merit(mended: Mended) -> Merit:
    return mended.merit


def _smaller_groups(group: list[int], colleagues: list[int]) -> Iterator[frozenset[int]]:
    outsiders = [e for e in colleagues if e not in group]
    for count in range(1, len(group) + 1):
        for joining in combinations(outsiders, count - 1):
            for leaving in combinations(group, count):
                yield frozenset(group).difference(leaving).union(joining)
