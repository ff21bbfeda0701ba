"""The planned visits of which an itinerary would say something else than when it was published."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.particulars import Particulars, particulars_of, ticked
from core.model.wanted.visit import Status


class Revision(NamedTuple):
    visit: str
    was: Particulars
    now: Particulars


def revisions(problem: Problem, plan: Plan, published: Plan) -> Iterator[Revision]:
    for name, was in published.particulars:
        if name not in plan.attendance or (visit := problem.visit[name]).status is not Status.OPEN:
            continue
        now = particulars_of(visit, problem.site[visit.site], problem.settings)
        if was.own_columns:  # one that is no longer printed has not been removed
            was = replace(was, own_columns=ticked(was.own_columns, problem.settings))
        if now != was:
            yield Revision(name, was, now)
