"""Set partitioning over the days and weeks that the search has seen.

minimise    the cost of the chosen routes
such that   each task is in exactly one chosen route
            no kind of shift has more routes than there are shifts of that kind
"""

import time
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import pulp

from core.programs.solver import Limits, is_chosen, solve


class Route(NamedTuple):
    kind: int
    cost: float
    tasks: Sequence[int]


def recombine(
    routes: Sequence[Route], current: int, supply: Mapping[int, int], most: int, limits: Limits
) -> list[int] | None:
    """A cheaper cover of the tasks than the first `current` routes, or None.

    The linear relaxation is solved first, and picks the `most` routes worth branching on.
    """
    began, cost = time.monotonic(), sum(route.cost for route in routes[:current])
    model, chosen = _model(routes, range(len(routes)), supply)
    if not solve(model, limits, relaxed=True).has_solution or any(v.dj is None for v in chosen.values()):
        return None
    gap = cost - pulp.value(model.objective)
    if gap < 1e-6 * abs(cost):
        return None
    promising = sorted((n for n in range(current, len(routes)) if chosen[n].dj < gap), key=lambda n: chosen[n].dj)
    model, chosen = _model(routes, [*range(current), *promising[:most]], supply)
    if limits.seconds is not None:
        limits = replace(limits, seconds=limits.seconds - (time.monotonic() - began))
    start = {chosen[n]: 1.0 for n in range(current)}
    if not solve(model, limits, start=start, presolve="off").has_solution:
        return None
    picked = [n for n, variable in chosen.items() if is_chosen(variable)]
    return picked if sum(routes[n].cost for n in picked) < cost - 1e-6 * abs(cost) else None


def _model(
    routes: Sequence[Route], included: Sequence[int], supply: Mapping[int, int]
) -> tuple[pulp.LpProblem, dict[int, pulp.LpVariable]]:
    model = pulp.LpProblem("recombine", pulp.LpMinimize)
    chosen = {n: model.add_variable(f"route_{n}", 0, None, pulp.LpInteger) for n in included}
    with_task, of_kind = defaultdict(list), defaultdict(list)
    for n, variable in chosen.items():
        of_kind[routes[n].kind].append((variable, 1))
        for task in routes[n].tasks:
            with_task[task].append((variable, 1))
    model += pulp.LpAffineExpression([(variable, routes[n].cost) for n, variable in chosen.items()])
    for task, terms in with_task.items():
        model += pulp.LpConstraint(pulp.LpAffineExpression(terms), pulp.LpConstraintEQ, f"once_{task}", 1)
    for kind, terms in of_kind.items():
        model += pulp.LpConstraint(pulp.LpAffineExpression(terms), pulp.LpConstraintLE, f"shifts_{kind}", supply[kind])
    return model, chosen
