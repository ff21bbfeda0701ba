"""The time between the visits of one day at one site."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations

from core.model.clock import day_text, length_text
from core.model.planning.plan import Plan, Step
from core.model.planning.problem import Problem
from core.model.planning.spacing import occasions, shortfall
from core.model.wanted.names import full_name_of
from core.model.wanted.visit import Status
from core.rules.attendance import Attendance
from core.rules.violation import Violation

SPACING = "time between visits"


def spacing_violations(
    problem: Problem, gaps: Mapping[str, int], plan: Plan, visits: Collection[Attendance]
) -> Iterator[Violation]:
    """`gaps` is by site. A missed visit does not count, and nothing is held against two that are done."""
    by_site = defaultdict(list)
    for present in visits:
        if present.visit.site in gaps and present.visit.status is not Status.MISSED:
            spans = (((problem.moment(p.start), problem.moment(p.end)), p, present) for p in present.parts)
            by_site[present.visit.site] += spans
    occasion = occasions(problem)
    for site, parts in by_site.items():
        for (its, _, first), (others, step, second) in combinations(sorted(parts, key=lambda each: each[0]), 2):
            if others[0] >= its[1] + gaps[site] or (first.visit.has_happened and second.visit.has_happened):
                continue
            one, other = (occasion.get(each.visit.id, each.visit.id) for each in (first, second))
            if one != other and (seconds := shortfall(its, others, gaps[site])):
                yield _violation(plan, first, second, step, gaps[site], seconds)


def _violation(plan: Plan, first: Attendance, second: Attendance, step: Step, gap: int, seconds: int) -> Violation:
    """It is held against the later visit, unless only the earlier one can move."""
    is_fixed = [each.visit.has_happened or plan.is_pinned(each.visit.id) for each in (first, second)]
    blamed = first if is_fixed == [False, True] else second
    message = (
        f"On {day_text(step.start.date())}, {full_name_of(second.visit)} starts too soon after "
        f"{full_name_of(first.visit)}. {first.visit.site} needs {length_text(gap)} between visits."
    )
    return Violation(SPACING, message, blamed.team[0].name, blamed.visit.id, excess=seconds)
