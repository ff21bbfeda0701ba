"""Mend a plan that people know of, so that the fewest of them must be told.

A plan is the better for, in this order: the visits that it keeps, the days without news that it leaves alone, the
employees and customers whom it spares, and the engine's own prices. The engine knows only the first and the last.
So it is asked many small questions, each with the days of a few people open and all the others closed.
"""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import combinations, islice

import numpy as np

from core.engine.layout import NOWHERE, Array, Routes
from core.engine.running.budget import Budget
from core.engine.search import Search
from core.planners.week.disturbance import Disturbance
from core.planners.week.questions import FOR_A_GROUP, FOR_MORE_VISITS, Mended, Merit, Questions
from core.planners.week.request import Aim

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
_FEW_TO_COME_IN_FOR = 2  # stops. For so few, everyone who is at work that day is asked first
_FEW = 2  # stand-ins, of whom every smaller group has been tried
_NEIGHBOURS = 40  # of a waiting visit, whose people count as near


class Mending:
    """The tasks `is_sought` may move others to get in. Those `is_welcome` come in only where there is room."""

    def __init__(
        self, search: Search, disturbance: Disturbance, budget: Budget, aim: Aim, is_sought: Array, is_welcome: Array
    ) -> None:
        self._search, self._disturbance, self._budget, self._aim = search, disturbance, budget, aim
        self._ask = Questions(search, disturbance, budget, aim, is_sought)
        self._arrays, self._shifts = search.arrays, search.arrays.empty.shifts
        self._is_welcome = is_welcome & ~search.arrays.is_unplannable
        self._is_concerned = disturbance.is_free.copy()  # by employee: they or a visit that they share have news
        self._is_concerned[self._shifts["employee"][disturbance.is_troubled]] = True

    def best(self) -> Routes:
        base = self._ask.judged(self._disturbance.base)
        best = alone = self._ask.tried(base, self._ask.their_own, FOR_A_GROUP) if self._ask.their_own.any() else base
        is_open = self._on_days(self._days_of_the_news(base))
        if self._ask.lacks_something(best) or (self._aim is Aim.LEAST_COST and self._ask.lacks_something(base)):
            start = base if self._aim is Aim.LEAST_COST else alone
            best = min(best, self._fullest(start, is_open, _ON_THE_SAME_DAYS), key=_merit)
        if self._ask.lacks_something(best) and not is_open.all():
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

    def _days_of_the_news(self, base: Mended) -> set[int]:
        """With the days on which a new visit may be."""
        rows = self._arrays.rows[self._ask.waiting(base)]
        ranges = self._search.state.window_ranges[rows["calendar"][rows["promised_day"] < 0]]
        return self._disturbance.news_days | set(np.flatnonzero((ranges[..., 0] < ranges[..., 1]).any(axis=0)).tolist())

    def _on_days(self, days: Collection[int]) -> Array:
        return np.asarray(np.isin(self._shifts["day"], list(days)) | np.isin(self._shifts["last_day"], list(days)))

    def _of(self, people: Collection[int], is_open: Array) -> Array:
        """Their open shifts, and those of everyone whom the news concerns."""
        employees = self._shifts["employee"]
        return np.asarray(is_open & (np.isin(employees, list(people)) | self._is_concerned[employees]))

    def _fullest(self, start: Mended, shifts: Array, until: float) -> Mended:
        """Cools again and again while a visit is missing, and there is time."""
        best, given = self._ask.tried(start, shifts, FOR_MORE_VISITS), self._budget.search_limit.iterations
        coolings = 1
        while self._ask.lacks_something(best) and self._has_time(until):
            if given is not None and coolings * FOR_MORE_VISITS >= given:
                break
            best, coolings = min(best, self._ask.tried(best, shifts, FOR_MORE_VISITS), key=_merit), coolings + 1
        return best

    def _has_time(self, until: float) -> bool:
        budget = self._budget
        return not budget.should_stop() and (budget.is_counted or budget.fraction < until)

    def _asked(self, alone: Mended, is_open: Array) -> list[int]:
        """Each colleague nearby is offered the waiting visits. Returns them, those who could take the most first."""
        waiting, taken = np.isin(np.arange(len(self._ask.is_sought)), self._ask.waiting(alone)), Counter[int]()
        for e in self._colleagues(alone, is_open):
            taken[e] = 0
            for _ in range(_ORDERS_ASKED if self._has_time(_ASKING) else 0):
                theirs = is_open & (self._shifts["employee"] == e)
                left = len(self._ask.waiting(self._ask.slipped_in(alone, theirs, waiting, at_random=True)))
                taken[e] = max(taken[e], int(waiting.sum()) - left)
                if left in (0, waiting.sum()):
                    break
        return [e for e, _ in taken.most_common() if not self._is_concerned[e]]

    def _colleagues(self, alone: Mended, is_open: Array) -> list[int]:
        state, waiting, employees = self._search.state, self._ask.waiting(alone), self._shifts["employee"]
        near = np.append(alone.changes.shift_of[state.neighbours[waiting, :_NEIGHBOURS]], state.near_shifts[waiting])
        nearness = Counter(employees[near[near >= 0]].tolist())
        able = np.unique(employees[is_open & ~self._disturbance.is_frozen])
        return sorted(able.tolist(), key=lambda e: -nearness[e])[:_COLLEAGUES_ASKED]

    def _from_whole_days(self, is_open: Array, until: float) -> Mended | None:
        """Crews' days depend on each other's people."""
        if self._arrays.problem.settings.crews or not self._has_time(until):
            return None
        limits = self._budget.limits(until - self._budget.fraction)
        if (pairs := self._ask.whole_days.best(self._ask.is_sought, limits)) is None:
            return None
        chosen = self._ask.adopted(pairs)
        return self._ask.tried(chosen, self._of(chosen.changes.people, is_open), FOR_A_GROUP)

    def _with_people_spared(self, best: Mended, colleagues: list[int], is_open: Array) -> Mended:
        """Tries groups of one person fewer, the most similar first."""
        tried: set[frozenset[int]] = set()
        while True:
            groups = (group for group in _smaller_groups(self._stand_ins(best), colleagues) if group not in tried)
            for group in islice(groups, _GROUPS_TRIED):
                if not self._has_time(_SPARING):
                    return best
                tried.add(group)
                starts = [self._ask.only(self._of(group, np.ones_like(is_open)) | self._ask.their_own, best)]
                if group < best.changes.people:  # the likeliest groups also get a fresh start
                    starts.append(self._ask.judged(self._disturbance.base))
                shifts = self._of(group, is_open)
                found = min((self._ask.tried(start, shifts, FOR_A_GROUP, best.missing) for start in starts), key=_merit)
                if found.merit < best.merit._replace(objective=-np.inf):
                    best = found
                    break
            else:
                return best

    def _with_days_off_spared(self, best: Mended, is_open: Array) -> Mended:
        """Each is tried without, since someone else who is called in, or anyone at work, may take its visits."""
        shifts, is_a_day_off = self._shifts, self._disturbance.is_a_day_off
        for e, day in sorted(best.changes.days_off):
            is_spared = (shifts["employee"] == e) & (shifts["day"] == day)
            is_worked = np.array([pair in best.changes.days_off for pair in shifts[["employee", "day"]].tolist()])
            at_work = is_open & (is_worked | ~is_a_day_off) & ~is_spared
            others = self._of(best.changes.people, at_work)
            start = self._ask.only(others | self._ask.their_own, best)
            best = min(best, self._ask.tried(start, others, FOR_A_GROUP, best.missing), key=_merit)
            if 0 < best.solution.routes.shifts["size"][is_spared].sum() <= _FEW_TO_COME_IN_FOR:
                anyone = others | (at_work & (shifts["day"] == day))
                best = min(best, self._ask.tried(start, anyone, FOR_A_GROUP, best.missing), key=_favours)
        return best

    def _stand_ins(self, mended: Mended) -> list[int]:
        """Those who are disturbed only to help out, the one with the fewest changes first."""
        changes = mended.changes
        load = Counter(self._shifts["employee"][changes.shift_of[changes.is_moved & (changes.shift_of >= 0)]].tolist())
        return sorted((e for e in changes.people if not self._is_concerned[e]), key=lambda e: (load[e], e))

    def _polished(self, best: Mended, is_open: Array) -> Mended:
        """Among the days that change anyway. For the least cost, the visits that have moved may go to anyone."""
        if not best.changes.is_moved.any():
            return best
        if self._aim is Aim.FEWEST_TO_TELL:
            return min(best, self._ask.polished(best, best.changes.shifts), key=_merit)
        moved = best.changes.is_moved & (self._ask.is_sought | (best.changes.shift_of != NOWHERE))
        return min(best, self._ask.polished(best, is_open, moved), key=_merit)

    def _with_the_welcome(self, best: Mended) -> Mended:
        """First where someone is told anyway."""
        everywhere = np.ones(len(self._shifts), bool)
        for shifts in (self._of(best.changes.people, everywhere), everywhere) if self._is_welcome.any() else ():
            best = self._ask.slipped_in(best, shifts, self._is_welcome & (best.changes.shift_of == NOWHERE))
        return best


def _merit(mended: Mended) -> Merit:
    return mended.merit


def _smaller_groups(group: list[int], colleagues: list[int]) -> Iterator[frozenset[int]]:
    outsiders = [e for e in colleagues if e not in group]
    for count in range(1, len(group) + 1):
        for joining in combinations(outsiders, count - 1):
            for leaving in combinations(group, count):
                yield frozenset(group).difference(leaving).union(joining)


def _favours(mended: Mended) -> Merit:
    """It is better to tell one more person who is at work than to call someone in for a visit or two."""
    return mended.merit._replace(to_tell=mended.merit.to_tell + mended.merit.days_off)
