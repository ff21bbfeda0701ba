"""Balanced territories (Antunes and others, equations 6 to 27), over single sites or parcels of them.

minimise    each depot's largest load x its employees + all loads + the pull of the centres
such that   the shares of each parcel add up to one
            has_share[employee, parcel] <= goes_to[employee, the parcel's cluster]
            load[employee] = their shares of the work + their rounds to the clusters
            load[employee] <= the largest load of their depot
            the objective without the pull <= a ceiling, if there is one
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
import pulp
from numpy.typing import NDArray

from core.programs.solver import Limits, solve

Table = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Parcels:
    """Tables are [employee, parcel], and `rounds` is [employee, cluster]."""

    work: Table
    pull: Table
    allowed: NDArray[np.bool_]
    cluster: NDArray[np.int64]
    rounds: Table
    depot: NDArray[np.int64]
    ceiling: float | None = None

    def loads(self, shares: Table) -> Table:
        goes = np.zeros(self.rounds.shape, bool)
        goes[np.nonzero(shares)[0], self.cluster[np.nonzero(shares)[1]]] = True
        return np.asarray((shares * self.work).sum(axis=1) + (goes * self.rounds).sum(axis=1))


def share_out(parcels: Parcels, limits: Limits, *, is_whole: bool, start: Table | None = None) -> Table | None:
    """Each employee's share of each parcel. With `is_whole`, no parcel is split."""
    lp, kind = pulp.LpProblem("territories", pulp.LpMinimize), pulp.LpInteger if is_whole else pulp.LpContinuous
    pairs = [(int(e), int(p)) for e, p in zip(*np.nonzero(parcels.allowed), strict=True)]
    has_share = {(e, p): lp.add_variable(f"has_share_{e}_{p}", 0, 1, kind) for e, p in pairs}
    largest = {d: lp.add_variable(f"largest_{d}", 0) for d in set(parcels.depot.tolist())}
    goes_to: dict[tuple[int, int], pulp.LpVariable] = {}
    load, shares = defaultdict(list), defaultdict(list)
    for (e, p), share in has_share.items():
        cluster = int(parcels.cluster[p])
        load[e].append((share, parcels.work[e, p]))
        shares[p].append((share, 1))
        if parcels.rounds[e, cluster]:
            if (e, cluster) not in goes_to:
                goes_to[e, cluster] = lp.add_variable(f"goes_to_{e}_{cluster}", cat=pulp.LpBinary)
                load[e].append((goes_to[e, cluster], parcels.rounds[e, cluster]))
            lp += pulp.LpAffineExpression([(share, 1), (goes_to[e, cluster], -1)]) <= 0
    for terms in shares.values():
        lp += pulp.LpAffineExpression(terms) == 1
    for e, terms in load.items():
        lp += pulp.LpAffineExpression([*terms, (largest[int(parcels.depot[e])], -1)]) <= 0
    sizes = [(longest_load, int((parcels.depot == d).sum())) for d, longest_load in largest.items()]
    cost = pulp.LpAffineExpression([*(term for terms in load.values() for term in terms), *sizes])
    lp.setObjective(cost + pulp.LpAffineExpression([(share, parcels.pull[pair]) for pair, share in has_share.items()]))
    if parcels.ceiling is not None:
        lp += cost <= parcels.ceiling
    known = None
    if start is not None:
        known = {share: start[pair] for pair, share in has_share.items()}
        known |= {goes: float(start[e, parcels.cluster == c].any()) for (e, c), goes in goes_to.items()}
        loads = parcels.loads(start)
        known |= {longest_load: loads[parcels.depot == d].max() for d, longest_load in largest.items()}
    if not solve(lp, limits, start=known).has_solution:
        return start
    found = np.zeros(parcels.work.shape)
    for pair, share in has_share.items():
        found[pair] = share.varValue if share.varValue > 1e-6 else 0
    return found
