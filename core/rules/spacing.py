"""The time between the visits of one day at one site."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from itertools import combinations

from core.model.clock import Span, length_text
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.planning.spacing import occasions, shortfall, times_on_site
from core.model.wanted.names import full_name_of, name_and_number_of
from core.rules.attendance import Attendance
from core.rules.violation import Violation

SPACING = "time between visits"


def spacing_violations(
    problem: Problem, gaps: Mapping[str, int], plan: Plan, visits: Collection[Attendance]
) -> Iterator[Violation]:
    """`gaps` is by site.

    The fault is the later visit's, unless only the earlier can move. Two that are done have none.
    """
    by_site = defaultdict[str, list[tuple[Span, Attendance]]](list)
    for present in (each for each in visits if each.visit.site in gaps):
        by_site[present.visit.site] += (
            (span, present) for span in times_on_site(problem, present.visit, present.parts)
        )
    occasion = occasions(problem)
    for site, times in by_site.items():
        for (its, first), (others, second) in combinations(sorted(times, key=lambda each: each[0]), 2):
            if others[0] >= its[1] + gaps[site] or (first.visit.has_happened and second.visit.has_happened):
                continue
            one, other = (occasion.get(each.visit.id, each.visit.id) for each in (first, second))
            if one != other and (seconds := shortfall(its, others, gaps[site])):
                message = (
                    f"{full_name_of(second.visit)} starts too soon after {name_and_number_of(first.visit)}. "
                    f"The site needs {length_text(gaps[site])} between visits."
                )
                blamed = first if _is_fixed(plan, second) and not _is_fixed(plan, first) else second
                yield Violation(SPACING, message, blamed.team[0].name, blamed.visit.id, excess=seconds)


def _is_fixed(plan: Plan, present: Attendance) -> bool:
    return present.visit.has_happened or plan.is_pinned(present.visit.id)
