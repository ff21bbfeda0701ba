"""A remedy is a concession, and the offer that it makes possible."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from core.model.planning.plan import Plan
from core.model.wanted.visit import Visit
from core.planners.checked_plan import checked
from core.planners.edits.concessions import Concession
from core.planners.edits.trials import Offer, Trials

SLOTS_TRIED = 4  # for one concession, since the checker may refuse a slot that the engine gave


@dataclass(frozen=True)
class Remedy:
    concession: Concession
    offer: Offer


def remedy_if_enough(trials: Trials, visit: Visit, concession: Concession, plan: Plan) -> Remedy | None:
    """None unless the plan keeps the rules with this concession and no other."""
    problem = concession.on_staff(trials.problem).with_records([concession.on_visit(visit)])
    offer = trials.offer(checked(problem, plan))
    return Remedy(concession, offer) if offer else None


def smallest(steps: Sequence[int], tried: Callable[[int], Remedy | None]) -> Remedy | None:
    """The remedy of the first step that has one. Where the last has none, no other is tried."""
    known = cache(tried)
    if not known(steps[-1]):
        return None
    return known(steps[bisect_left(steps, True, hi=len(steps) - 1, key=lambda step: bool(known(step)))])
