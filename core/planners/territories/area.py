"""Share out the sites of one area, round by round."""

from dataclasses import replace
from enum import StrEnum
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from core.programs.solver import Limits
from core.programs.territories import Parcels, share_out
from core.rules.territories import Owners, Table, Territories, yearly_cost

ROUNDS = 5
_PRICE_OF_COMPACTNESS = 0.003  # how far the centres may pull the cost above that of the core model
_STAYING_MINUTES = 8.0  # a site stays with its employee unless another centre is so much nearer
_PARCEL_STEP = 0.15
_EMPLOYEES_PER_PARCEL, _MOST_POLISHING = 40, 2000


class Model(StrEnum):
    AGGREGATED = "aggregated"  # clusters first, then the sites of those that are split
    CENTRES = "centres"  # site by site, drawn toward centres that move
    CORE = "core"  # site by site, for balance and travel from the depot alone


class Area:
    def __init__(self, terms: Territories, employees: Owners, sites: Owners, current: Owners, model: Model) -> None:
        self.terms, self.employees, self.sites, self.model = terms, employees, sites, model
        self.work, self.allowed = terms.work[np.ix_(employees, sites)], terms.allowed[np.ix_(employees, sites)]
        self.cluster, self.rounds, self.depot = terms.cluster[sites], terms.rounds[employees], terms.depot[employees]
        # A parcel's sites have the same nearest depot, and cost about as much more from the farthest.
        nearest = self.depot[np.where(self.allowed, self.work, np.inf).argmin(axis=0)]
        most, least = (
            extreme(np.where(self.allowed, self.work, np.nan), axis=0) + 1 for extreme in (np.nanmax, np.nanmin)
        )
        alike = np.column_stack([self.cluster, nearest, np.log(most / least) // _PARCEL_STEP, self.allowed.T])
        self.parcel = (
            np.unique(alike, axis=0, return_inverse=True)[1] if model is Model.AGGREGATED else np.arange(len(sites))
        )
        self.pull, self.current = np.zeros(self.work.shape), (employees[:, None] == current).astype(float)
        self.ceiling: float | None = None
        self.shares: Table | None = None  # [employee, parcel]

    def redraw(self, limits: Limits) -> None:
        """Share the parcels out, and move each centre to the middle of its territory.

        The first round has no centres. It sets the ceiling, and they then start from today's territories.
        """
        firsts = np.unique(self.parcel, return_index=True)[1]
        members = csr_array((np.ones(len(self.sites)), (np.arange(len(self.sites)), self.parcel)))
        work, pull, allowed = self.work @ members, self.pull @ members, self.allowed[:, firsts]
        if self.shares is None:
            self.shares = self._first_shares(work + pull, allowed)
        merit = np.where(allowed, work + pull, np.inf)
        is_near = merit <= np.sort(merit, axis=0)[min(len(merit), _EMPLOYEES_PER_PARCEL) - 1]
        parcels = Parcels(
            work,
            pull,
            allowed & (is_near | (self.shares > 0)),
            self.cluster[firsts],
            self.rounds,
            self.depot,
            self.ceiling,
        )
        if not limits.should_stop():
            self.shares = share_out(parcels, limits, is_whole=self.model is not Model.AGGREGATED, start=self.shares)
        assert self.shares is not None
        is_first = self.ceiling is None
        cost = yearly_cost(parcels.loads(self.shares), self.depot)
        self.ceiling = min(self.ceiling or np.inf, cost * (1 + _PRICE_OF_COMPACTNESS))
        if self.model is not Model.CORE:
            self.pull = self._pull(
                self.current if is_first and self.current.any(axis=1).all() else self.shares[:, self.parcel]
            )

    def finished(self, limits: Limits) -> Owners:
        """Site by site within the clusters that each employee now goes to, in a linear model that splits few."""
        assert self.shares is not None
        shares = self.shares[:, self.parcel]
        for _ in range(ROUNDS // 2 if self.model is Model.AGGREGATED else 0):
            goes = np.zeros(self.rounds.shape, bool)
            goes[np.nonzero(shares)[0], self.cluster[np.nonzero(shares)[1]]] = True
            # The rounds are settled by now. They stand in the model as one parcel for each employee.
            identity = np.eye(len(goes))
            tables: Any = (
                (self.work, identity * (self.rounds * goes).sum(axis=1)),
                (self.pull, 0 * identity),
                (self.allowed & goes[:, self.cluster], identity > 0),
            )
            work, pull, allowed = (np.asarray(np.hstack(parts)) for parts in tables)
            parcels = Parcels(
                work, pull, allowed, np.zeros(work.shape[1], int), np.zeros((len(goes), 1)), self.depot, self.ceiling
            )
            found = share_out(parcels, replace(limits, seconds=None), is_whole=False)
            shares = shares if found is None else found[:, : len(self.sites)]
            self.pull = self._pull(shares)
        return np.asarray(self.employees[self._polished(shares.argmax(axis=0))])

    def _first_shares(self, merit: Table, allowed: np.ndarray) -> Table:
        """The largest parcels first, each to whoever then has the least."""
        shares, loads = np.zeros(merit.shape), np.zeros(len(merit))
        for p in np.argsort(-merit.min(axis=0)):
            e = np.where(allowed[:, p], loads + 2 * merit[:, p], np.inf).argmin()
            shares[e, p], loads[e] = 1, loads[e] + merit[e, p]
        return shares

    def _pull(self, shares: Table) -> Table:
        points, totals = self.terms.points[self.sites], shares.sum(axis=1, keepdims=True)
        centres = np.where(totals > 0, shares @ points / np.maximum(totals, 1e-9), self.terms.homes[self.employees])
        return (self.terms.minutes(centres, points) - _STAYING_MINUTES * self.current) * self.terms.visits[self.sites]

    def _polished(self, owners: Owners) -> Owners:
        """Rounding leaves loads a site or two apart. The busiest of a depot hands over or exchanges one."""
        everyone, done = np.arange(len(owners)), set[int]()
        for _ in range(_MOST_POLISHING):
            goes = np.zeros(self.rounds.shape, bool)
            goes[owners, self.cluster] = True
            loads = np.bincount(owners, self.work[owners, everyone], len(goes)) + (self.rounds * goes).sum(axis=1)
            if not (depots := set(self.depot.tolist()) - done):
                break
            peers = self.depot == min(depots)
            e = int(np.where(peers, loads, -1).argmax())
            mine, theirs = np.flatnonzero(owners == e), np.flatnonzero(peers[owners] & (owners != e))
            theirs = theirs[:: len(theirs) // 1000 + 1]
            may, other = self.allowed & goes[:, self.cluster], owners[theirs]
            best: tuple[float, int, int, int] | None = None
            for takes_back in (False, True) if len(mine) and len(theirs) else ():
                moved = self.work[e, mine][:, None] - takes_back * self.work[e, theirs]
                pull = (
                    self.pull[other][:, mine].T
                    - self.pull[e, mine][:, None]
                    + takes_back * (self.pull[e, theirs] - self.pull[other, theirs])
                )
                gain = np.minimum(moved, loads[e] - loads[other] - moved) - np.maximum(pull, 0) / peers.sum() / 2
                gain = np.where(may[other][:, mine].T & (may[e, theirs] | (not takes_back)), gain, 0)
                a, b = np.unravel_index(gain.argmax(), gain.shape)
                if gain[a, b] > (best[0] if best else 1.0):
                    best = gain[a, b], mine[a], other[b], theirs[b] if takes_back else mine[a]
            if best:
                owners[best[3]], owners[best[1]] = e, best[2]
            else:
                done.add(min(depots))
        return owners
