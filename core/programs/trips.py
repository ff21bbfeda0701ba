"""A lower bound on a week's fares and fees (Yu and Hoff, appendix B), with one column for each trip.

    minimise    fares + weekly fees + a penalty for each visit left short
    such that   each traveller makes at most one trip
                is_at[traveller, hub] <= their chosen trips that include the hub
                is_at = 1 where the traveller has a fixed visit
                takes[traveller, demand] <= the demand x is_at, for those with the skills
                what a traveller takes, at a hub and in all, is within their available visits
                what is taken and what is short add up to each demand

Only the linear relaxation is solved. Trips are priced by its duals until none would gain.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
import pulp
from numpy.typing import NDArray

from core.programs.solver import Limits, Outcome, solve

MOST_HUBS = 4
_MOST_SETS = 60_000
_NEW_PER_ROUND, _MOST_ROUNDS = 12, 40
_MOST_CHOICES = 20_000  # of a traveller for a demand. A larger model would take seconds just to write down


class Traveller(NamedTuple):
    home: int
    visits: int  # available, with the fixed ones
    flights: int
    fee: float
    fixed: tuple[int, ...] = ()  # the hub of each fixed visit


class Demand(NamedTuple):
    hub: int
    visits: int
    able: tuple[int, ...]  # travellers
    urgency: float = 1.0


class TripBound(NamedTuple):
    least: float | None  # None if not all demand can be met, or no bound was reached
    most_hubs: int


class _Catalogue:
    """Every set of a few hubs, and the fares of its best order from each home."""

    def __init__(self, fares: NDArray[np.float64], hubs: Sequence[int], most: int) -> None:
        while most > 1 and math.comb(len(hubs), most) > _MOST_SETS:
            most -= 1
        self.fares, self.most = fares, most
        self._by_size = [np.array(list(combinations(hubs, size)), int).reshape(-1, size) for size in range(1, most + 1)]
        self.sets: list[tuple[int, ...]] = [(), *(tuple(row) for rows in self._by_size for row in rows.tolist())]
        self.holds = np.zeros((len(self.sets), len(fares)), np.float32)
        for n, members in enumerate(self.sets):
            self.holds[n, members] = 1
        self._from: dict[int, NDArray[np.float64]] = {}

    def costs(self, traveller: Traveller) -> NDArray[np.float64]:
        """Infinite for a trip that the traveller cannot make."""
        home = traveller.home
        if home not in self._from:
            best = [
                np.min([self._fares(home, rows[:, order].T) for order in permutations(range(rows.shape[1]))], axis=0)
                for rows in self._by_size
            ]
            self._from[home] = np.where(self.holds[:, home], np.inf, np.concatenate([[0.0], *best]))
        size = self.holds.sum(axis=1)
        is_allowed = (size == 0) | (size < min(traveller.flights, traveller.visits + 1))
        return np.where(is_allowed, self._from[home] + traveller.fee, np.inf)

    def _fares(self, home: int, stops: NDArray[np.int64]) -> NDArray[np.float64]:
        return np.asarray(
            self.fares[home, stops[0]] + self.fares[stops[:-1], stops[1:]].sum(axis=0) + self.fares[stops[-1], home]
        )


class _Model:
    def __init__(
        self,
        catalogue: _Catalogue,
        travellers: Sequence[Traveller],
        demands: Sequence[Demand],
        columns: list[dict[int, float]],
        penalty: float,
    ) -> None:
        lp = self.lp = pulp.LpProblem("trips", pulp.LpMinimize)
        makes = {
            (e, n): lp.add_variable(f"makes_{e}_{n}", 0)
            for e, their_columns in enumerate(columns)
            for n in their_columns
        }
        takes = {(e, d): lp.add_variable(f"takes_{e}_{d}", 0) for d, demand in enumerate(demands) for e in demand.able}
        self.short = [lp.add_variable(f"short_{d}", 0) for d in range(len(demands))]
        shortfall = [(short, penalty * demand.urgency) for short, demand in zip(self.short, demands, strict=True)]
        self.one_trip: list[pulp.LpConstraint] = []
        self.works: list[pulp.LpConstraint] = []
        self.reaches: dict[tuple[int, int], pulp.LpConstraint] = {}
        at_hub: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for e, d in takes:
            at_hub[e][demands[d].hub].append(d)
        for d, demand in enumerate(demands):
            self._add(
                [(self.short[d], 1), *((takes[e, d], 1) for e in demand.able)], pulp.LpConstraintEQ, demand.visits
            )
        for e, traveller in enumerate(travellers):
            free = max(0, traveller.visits - len(traveller.fixed))
            trips = [makes[e, n] for n in columns[e]]
            taken = [(takes[e, d], 1) for trips_there in at_hub[e].values() for d in trips_there]
            self.one_trip.append(self._add([(trip, 1) for trip in trips], pulp.LpConstraintLE, 1))
            self.works.append(self._add([*taken, *((trip, -free) for trip in trips)], pulp.LpConstraintLE, 0))
            for hub in sorted({*at_hub[e], *traveller.fixed}):
                is_at = lp.add_variable(f"is_at_{e}_{hub}", 0)
                there = (makes[e, n] for n in columns[e] if hub == traveller.home or hub in catalogue.sets[n])
                self.reaches[e, hub] = self._add([(is_at, 1), *((trip, -1) for trip in there)], pulp.LpConstraintLE, 0)
                self._add([(is_at, -free), *((takes[e, d], 1) for d in at_hub[e][hub])], pulp.LpConstraintLE, 0)
                for d in at_hub[e][hub]:
                    if demands[d].visits < free:
                        self._add([(takes[e, d], 1), (is_at, -demands[d].visits)], pulp.LpConstraintLE, 0)
                if hub in traveller.fixed:
                    self.short.append(lp.add_variable(f"misses_{e}_{hub}", 0))
                    shortfall.append((self.short[-1], penalty * max((d.urgency for d in demands), default=1)))
                    self._add([(is_at, 1), (self.short[-1], 1)], pulp.LpConstraintGE, 1)
        lp.setObjective(
            pulp.LpAffineExpression([*((trip, columns[e][n]) for (e, n), trip in makes.items()), *shortfall])
        )

    def _add(self, terms: list[tuple[pulp.LpVariable, int]], sense: int, limit: int) -> pulp.LpConstraint:
        constraint = pulp.LpConstraint(pulp.LpAffineExpression(terms), sense, rhs=limit)
        self.lp.addConstraint(constraint)
        return constraint

    def reduced_costs(self, catalogue: _Catalogue, e: int, traveller: Traveller) -> NDArray[np.float64]:
        gains = np.array(
            [
                reach.pi if (reach := self.reaches.get((e, hub))) is not None else 0.0
                for hub in range(len(catalogue.fares))
            ]
        )
        free = max(0, traveller.visits - len(traveller.fixed))
        always = gains[traveller.home] + free * self.works[e].pi - self.one_trip[e].pi
        return np.asarray(catalogue.costs(traveller) + catalogue.holds @ gains + always)


def trip_bound(
    fares: NDArray[np.float64], travellers: Sequence[Traveller], demands: Sequence[Demand], limits: Limits
) -> TripBound:
    """It ends when `limits` says to stop, or the bound is within its gap."""
    if not travellers or sum(len(demand.able) for demand in demands) > _MOST_CHOICES:
        return TripBound(None, MOST_HUBS)
    wanted = sorted({demand.hub for demand in demands} | {hub for traveller in travellers for hub in traveller.fixed})
    catalogue = _Catalogue(fares, wanted, max(1, min(MOST_HUBS, len(wanted), max(t.flights for t in travellers) - 1)))
    penalty = 2 * (max(t.fee for t in travellers) + (MOST_HUBS + 1) * float(fares[np.isfinite(fares)].max()) + 1)
    columns, bound = [_first_columns(catalogue, traveller) for traveller in travellers], None
    for _ in range(_MOST_ROUNDS):
        if limits.should_stop():
            break
        model = _Model(catalogue, travellers, demands, columns, penalty)
        if solve(model.lp, limits, relaxed=True) is not Outcome.OPTIMAL:
            break
        possible_gain = 0.0
        for e, traveller in enumerate(travellers):
            reduced, costs = model.reduced_costs(catalogue, e, traveller), catalogue.costs(traveller)
            possible_gain += min(0.0, reduced.min())
            columns[e] |= {int(n): costs[n] for n in np.argsort(reduced)[:_NEW_PER_ROUND] if reduced[n] < -1e-3}
        is_short = any((short.varValue or 0) > 1e-6 for short in model.short)
        bound = None if is_short else max(bound or 0.0, pulp.value(model.lp.objective) + possible_gain)
        if -possible_gain < 0.01 + limits.gap * pulp.value(model.lp.objective):
            break
        bound = bound or None  # early rounds prove no more than zero
    return TripBound(bound, catalogue.most)


def _first_columns(catalogue: _Catalogue, traveller: Traveller) -> dict[int, float]:
    """The hubs of the traveller's fixed visits, with at most one more."""
    costs, fixed = catalogue.costs(traveller), sorted(set(traveller.fixed) - {traveller.home})
    is_simple = (catalogue.holds[:, fixed].sum(axis=1) == len(fixed)) & (catalogue.holds.sum(axis=1) <= len(fixed) + 1)
    return {int(n): costs[n] for n in (0, *np.flatnonzero(is_simple & np.isfinite(costs)))}
