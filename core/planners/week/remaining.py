"""The visits that are still open, with what pins and links to kept visits ask of them."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from core.model.clock import DAY, Span
from core.model.planning.plan import Plan, Step
from core.model.planning.problem import Problem
from core.model.planning.series import keeping_distance
from core.model.planning.windows import continued, shifts
from core.model.planning.working_day import working_date
from core.model.wanted.visit import NOT_TOLD, Link, LinkKind, Visit
from core.planners.week.closed_days import ClosedDays
from core.rules.attendance import attendances
from core.rules.visits import breaks_held
from core.travel.legs import Travel

_ANY_TIME = -1000 * DAY, 1000 * DAY
_NEVER = _ANY_TIME[::-1]


class Remaining(NamedTuple):
    problem: Problem
    limits: dict[str, Span]  # the moments between which a visit must start
    barred: dict[str, tuple[str, ...]]  # who may not do a visit
    required: set[str]  # the visits that must be planned
    immovable: set[str]  # those of them that are pinned or have happened, and so do not give way to a site's gap


def remaining(travel: Travel, stays: ClosedDays, kept_steps: Mapping[str, Sequence[Step]]) -> Remaining:
    """`kept_steps` are each employee's that stay as they are."""
    problem, plan = travel.problem, stays.plan
    kept = {step.visit for steps in kept_steps.values() for step in steps if step.visit}
    pinned, required = stays.pinned - kept, set[str]()
    limits: dict[str, Span] = {}
    barred: dict[str, tuple[str, ...]] = defaultdict(tuple)
    visits = {visit.id: visit for visit in problem.visits if visit.id not in kept}
    rests = {v: rest for v in sorted(stays.unfinished) if (rest := _rest_of(travel, plan, v, kept_steps))}
    after_a_rest = [
        k for k in problem.links if k.first in rests and k.second in visits and k.kind is LinkKind.AFTER_END
    ]

    def narrow(visit: str, span: Span) -> None:
        least, most = limits.get(visit, _ANY_TIME)
        limits[visit] = max(least, span[0]), min(most, span[1])

    immovable = {visit for visit in pinned if plan.is_pinned(visit) or problem.visit[visit].has_happened}
    for link in (link for link in problem.links if (link.first in kept) != (link.second in kept)):
        if link in after_a_rest:
            continue
        fixed, free = (link.first, link.second) if link.first in kept else (link.second, link.first)
        is_needed = link.is_mutual or free == link.first
        if is_needed and free in plan.attendance and not stays.is_broken(free):
            pinned.add(free)
            continue
        required |= {free} if is_needed else set()
        steps = [step for name in plan.team(fixed) for step in kept_steps.get(name, ()) if step.visit == fixed]
        narrow(free, _linked_start(problem, link, visits[free], steps))
        if link.same_employee is False:
            barred[free] += tuple(plan.team(fixed))
        elif link.same_employee and not set(visits[free].employees) & set(plan.team(fixed)):
            names = *visits[free].employees, plan.team(fixed)[0]
            narrow(free, _ANY_TIME if problem.settings.crews or len(names) <= visits[free].team_size else _NEVER)
            visits[free] = _with_people(visits[free], names)
    for told in visits.values():
        if told.told_from and told.told_until:
            narrow(told.id, (problem.moment(told.told_from), problem.moment(told.told_until)))
    for visit in pinned:
        start = problem.moment(plan.attendance[visit][0][1].start)
        visits[visit], limits[visit] = _with_people(visits[visit], tuple(plan.team(visit))), (start, start)
    taken = (
        (problem.visit[v].series, plan.attendance[v][0][1].start.date(), problem.days_apart.get(v, 0)) for v in kept
    )
    visits = {visit.id: visit for visit in keeping_distance(problem, visits.values(), taken)}
    required |= {*pinned, *rests}
    if visits == problem.visit:
        return Remaining(problem, limits, barred, required, immovable)
    smaller = problem.without(kept)
    smaller = replace(smaller, visits=tuple((visits | rests).values()), links=(*smaller.links, *after_a_rest))
    return Remaining(smaller, limits, barred, required, immovable)


def _linked_start(problem: Problem, link: Link, free: Visit, steps: Sequence[Step]) -> Span:
    """When a visit may start, the other end of the link being kept with these steps."""
    start, end = problem.moment(steps[0].start), problem.moment(steps[-1].end)
    if link.is_mutual:
        return start, start if link.kind is LinkKind.TOGETHER else end - 1
    most = _ANY_TIME[1] if link.max_gap is None else link.max_gap
    if free.id == link.second:
        since = start if link.kind is LinkKind.AFTER_START else end
        return since + link.min_gap, since + most
    if link.kind is LinkKind.AFTER_START:
        return start - most, start - link.min_gap
    lengths = [employee.paced(free.duration) for employee in problem.employees]
    return start - most - min(lengths), start - link.min_gap - max(lengths)


def _rest_of(travel: Travel, plan: Plan, name: str, kept_steps: Mapping[str, Sequence[Step]]) -> Visit | None:
    """What is left of a long visit, for the same people on their next working day. None if nothing is, or no day."""
    problem = travel.problem
    present = attendances(problem, plan)[name]
    held, lacking, next_days = set(breaks_held(travel, present)), 0.0, set[int | None]()
    for employee in present.team:
        done = {working_date(employee, s.start): s for s in kept_steps.get(employee.name, ()) if s.visit == name}
        worked = sum(step.seconds - employee.break_length * ((employee, day) in held) for day, step in done.items())
        lacking = max(lacking, present.visit.duration - worked / employee.pace)
        later = (shift.day for shift in shifts(problem, employee) if all(problem.days[shift.day] > d for d in done))
        next_days.add(next(later, None))
    day = next_days.pop()
    if lacking < 1 or day is None or next_days:
        return None
    rest = continued(present.visit).but(duration=math.ceil(lacking), is_a_rest=True, series="", **NOT_TOLD)
    return _with_people(rest.but(date=problem.days[day]), tuple(plan.team(name)))


def _with_people(visit: Visit, names: tuple[str, ...]) -> Visit:
    return replace(visit, employees=names, people=max(len(names), visit.team_size))
