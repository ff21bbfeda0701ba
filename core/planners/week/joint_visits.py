"""An urgent visit that no one crew can cover is met by two (Anoshkina, essay 2).

It is planned as two linked visits, each with the needs that one of the crews covers, and joined again.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from itertools import permutations

from core.model.planning.eligibility import uncovered
from core.model.planning.plan import Itinerary, Pin, Plan
from core.model.planning.problem import Problem
from core.model.wanted.settings import SkillUse
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Link, LinkKind, Visit
from core.planners.checked_plan import CheckedPlan, checked_by
from core.rules.check import Checker

_SPLITS_TRIED = 3
_OTHER_HALF = "\0other half"

Needs = tuple[Skill, ...]


def with_joint_visits(result: CheckedPlan, mend: Callable[[Problem, Plan], CheckedPlan]) -> CheckedPlan:
    """`mend` fits a problem's new visits into a plan. A joint visit is pinned, since the search cannot move it."""
    problem, settings = result.problem, result.problem.settings
    if not (settings.crews and settings.crew_tolerance and settings.skill_use is SkillUse.SIMULTANEOUS):
        return result
    left = (problem.visit[left.visit] for left in result.plan.unplanned)
    for visit in [visit for visit in left if visit.priority == 1 and visit.id not in problem.links_of]:
        for first, second in _splits(result, visit):
            halves = (
                replace(visit, needs=first, people=None),
                replace(visit, id=_OTHER_HALF, needs=second, people=None, employees=()),
            )
            # The crews work side by side, so the second starts before the first is done.
            link = Link(
                visit.id, _OTHER_HALF, LinkKind.AFTER_START, 0, max(0, min(settings.crew_tolerance, visit.duration - 1))
            )
            split = problem.with_records(halves)
            others = tuple(left for left in result.plan.unplanned if left.visit != visit.id)
            tried = mend(replace(split, links=(*split.links, link)), replace(result.plan, unplanned=others)).plan
            if _OTHER_HALF in tried.attendance and not set(tried.team(visit.id)) & set(tried.team(_OTHER_HALF)):
                joined = checked_by(result.checker or Checker(result.travel), _joined(tried, visit.id))
                if len(joined.violations) <= len(result.violations) and _loses_nothing_urgent(result, joined):
                    result = joined
                    break
    return result


def _splits(result: CheckedPlan, visit: Visit) -> list[tuple[Needs, Needs]]:
    """The ways in which two of the plan's crews cover the needs between them, the most common first."""
    problem, plan, found = result.problem, result.plan, Counter[tuple[Needs, Needs]]()
    teams = {
        tuple(plan.team(planned_visit))
        for planned_visit, present in plan.attendance.items()
        if visit.allows(present[0][1].start.date())
    }
    crews = [[problem.employee[name] for name in team] for team in sorted(teams)]
    if any(not uncovered(crew, visit.needs) for crew in crews):
        return []
    for one, other in permutations(crews, 2):
        first, second = list[Skill](), list[Skill]()
        for need in sorted(visit.needs, key=lambda need: -need.level):
            (second if uncovered(one, [*first, need]) else first).append(need)
        if first and not uncovered(other, second):
            found[tuple(sorted(first)), tuple(sorted(second))] += 1
    return [split for split, _ in found.most_common(_SPLITS_TRIED)]


def _joined(plan: Plan, visit: str) -> Plan:
    return replace(plan, pins=(*plan.pins, Pin(visit))).with_itineraries(
        Itinerary(each.employee, tuple(replace(s, visit=visit) if s.visit == _OTHER_HALF else s for s in each.steps))
        for each in plan.itineraries
    )


def _loses_nothing_urgent(before: CheckedPlan, after: CheckedPlan) -> bool:
    lost = before.plan.attendance.keys() - after.plan.attendance.keys()
    return all(before.problem.visit[visit].priority > 1 for visit in lost)
