"""Choose among whole days, so that a plan is mended with the fewest people told.

minimise    the worth of the visits lost, the weight of the parties told, and the cost of the chosen days
such that   each owner has exactly one of their days
            each task is in a chosen day, or its visit is lost
            a party is told if any chosen day needs that

A task may be in two chosen days. Taking it out of one leaves that day possible.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

import pulp

from core.programs.solver import Limits, is_chosen, solve


class Day(NamedTuple):
    """One way to fill an employee's day, or their week where its days depend on each other."""

    owner: int
    tasks: frozenset[int]
    parties: Mapping[Hashable, float]  # who or what it disturbs, each with its weight
    cost: float


def fewest_to_tell(
    days: Sequence[Day], visit_of: Mapping[int, int], worth: Mapping[int, float], limits: Limits
) -> list[int]:
    """`visit_of` has the tasks to be covered, and `worth` their visits. Empty if the limit leaves no answer."""
    model = pulp.LpProblem("fewest_to_tell", pulp.LpMinimize)
    chosen = [model.add_variable(f"day_{n}", cat=pulp.LpBinary) for n in range(len(days))]
    lost = {visit: model.add_variable(f"lost_{visit}", 0, 1) for visit in worth}
    weights = {party: weight for day in days for party, weight in day.parties.items()}
    told = {party: model.add_variable(f"told_{n}", cat=pulp.LpBinary) for n, party in enumerate(weights)}
    of_owner, with_task, disturbing = defaultdict(list), defaultdict(list), defaultdict(list)
    for day, variable in zip(days, chosen, strict=True):
        of_owner[day.owner].append(variable)
        for task in day.tasks:
            with_task[task].append(variable)
        for party in day.parties:
            disturbing[day.owner, party].append(variable)
    model += pulp.LpAffineExpression(
        [
            *((lost[visit], worth[visit]) for visit in worth),
            *((told[party], weight) for party, weight in weights.items()),
            *((variable, day.cost) for day, variable in zip(days, chosen, strict=True)),
        ]
    )
    for owner, variables in of_owner.items():
        model += pulp.lpSum(variables) == 1, f"one_day_{owner}"
    for task, visit in visit_of.items():
        model += pulp.lpSum(with_task[task]) + lost[visit] >= 1, f"covered_{task}"
    for n, ((_, party), variables) in enumerate(disturbing.items()):
        model += pulp.lpSum(variables) <= told[party], f"disturbs_{n}"
    return [n for n, variable in enumerate(chosen) if is_chosen(variable)] if solve(model, limits).has_solution else []
