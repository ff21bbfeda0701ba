"""The visits that are still open, with what pins and links to kept visits ask of them."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from core.model.clock import DAY, Span
from core.model.planning.plan import Plan, Step
from core.model.planning.problem import Problem
from core.model.planning.series import keeping_distance
from core.model.wanted.visit import Link, LinkKind, Visit

_FOR_EVER = 1000 * DAY


class Remaining(NamedTuple):
    problem: Problem
    limits: dict[str, Span]  # the moments between which a visit must start
    barred: dict[str, tuple[str, ...]]  # who may not do a visit
    required: set[str]  # the visits that must be planned


def remaining(problem: Problem, plan: Plan, pinned: set[str], kept_steps: Mapping[str, list[Step]]) -> Remaining:
    """`kept_steps` are each employee's that stay as they are."""
    kept = {step.visit for steps in kept_steps.values() for step in steps if step.visit}
    pinned = pinned - kept
    limits: dict[str, Span] = {}
    barred: dict[str, tuple[str, ...]] = defaultdict(tuple)
    visits = {visit.id: visit for visit in problem.visits if visit.id not in kept}
    for link in problem.links:
        if (link.first in kept) == (link.second in kept):
            continue
        fixed, free = (link.first, link.second) if link.first in kept else (link.second, link.first)
        if free in plan.attendance and (link.is_mutual or free == link.first):
            pinned.add(free)
            continue
        least, most = _after(problem, plan, kept_steps, link) if free == link.second else (_FOR_EVER, 0)
        before = limits.get(free, (least, most))
        limits[free] = max(least, before[0]), min(most, before[1])
        if link.same_employee is False:
            barred[free] += tuple(plan.team(fixed))
        elif link.same_employee and not set(visits[free].employees) & set(plan.team(fixed)):
            visits[free] = _with_people(
                visits[free], (*visits[free].employees, plan.team(fixed)[0]), visits[free].team_size
            )
    for told in (v for v in visits.values() if v.told_from and v.told_until):
        least, most = limits.get(told.id, (-_FOR_EVER, _FOR_EVER))
        assert told.told_from and told.told_until
        limits[told.id] = max(least, problem.moment(told.told_from)), min(most, problem.moment(told.told_until))
    for visit in pinned:
        start, team = problem.moment(plan.attendance[visit][0][1].start), tuple(plan.team(visit))
        visits[visit], limits[visit] = _with_people(visits[visit], team, len(team)), (start, start)
    taken = (
        (problem.visit[v].series, plan.attendance[v][0][1].start.date(), problem.days_apart.get(v, 0)) for v in kept
    )
    visits = {visit.id: visit for visit in keeping_distance(problem, visits.values(), taken)}
    if visits == problem.visit:
        return Remaining(problem, limits, barred, pinned)
    return Remaining(replace(problem.without(kept), visits=tuple(visits.values())), limits, barred, pinned)


def _after(problem: Problem, plan: Plan, kept_steps: Mapping[str, list[Step]], link: Link) -> Span:
    """When the second visit may start, the first being kept."""
    steps = [step for name in plan.team(link.first) for step in kept_steps[name] if step.visit == link.first]
    start, end = problem.moment(steps[0].start), problem.moment(steps[-1].end)
    if link.is_mutual:
        return start, start if link.kind is LinkKind.TOGETHER else end - 1
    since = start if link.kind is LinkKind.AFTER_START else end
    return since + link.min_gap, _FOR_EVER if link.max_gap is None else since + link.max_gap


def _with_people(visit: Visit, names: tuple[str, ...], size: int) -> Visit:
    return replace(visit, employees=names[:size], people=max(size, visit.team_size))
