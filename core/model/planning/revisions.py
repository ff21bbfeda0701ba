"""The planned visits of which an itinerary would say something else than when it was published."""

from collections.abc import Iterator
from typing import NamedTuple

from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.particulars import Particulars, particulars_of
from core.model.wanted.visit import Status


class Revision(NamedTuple):
    visit: str
    was: Particulars
    now: Particulars


def revisions(problem: Problem, plan: Plan, published: Plan) -> Iterator[Revision]:
    for name, was in published.particulars:
        if name not in plan.attendance or (visit := problem.visit[name]).status is not Status.OPEN:
            continue
        if (now := particulars_of(visit, problem.site[visit.site], problem.settings)) != was:
            yield Revision(name, was, now)
