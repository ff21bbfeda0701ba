"""Up to three ways to mend a plan that really differ."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum

from core.engine.running.budget import SearchLimit
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.visit import count_by_priority
from core.planners.checked_plan import CheckedPlan, checked_by
from core.planners.edits.differences import changed_people, differences
from core.planners.edits.more_hours import MoreHours, days_off, longer_shifts, needed, with_more_hours
from core.planners.edits.replanning import replan
from core.planners.progress import Progress, ProgressListener
from core.planners.week import Aim
from core.rules.check import Checker
from core.travel.legs import Travel

_LEAST_SAVING = 0.002  # of the week's cost. Less is not worth a choice


class Merit(StrEnum):
    FEWEST_TO_TELL = "Fewest to tell"
    CHEAPEST = "Cheapest"
    MORE_HOURS = "With more hours"


@dataclass(frozen=True)
class Proposal:
    merit: Merit
    checked: CheckedPlan  # against the data with the hours that it asks for
    asks: tuple[MoreHours, ...] = ()


def proposals(
    problem: Problem,
    plan: Plan,
    now: datetime,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
) -> list[Proposal]:
    """The first asks for no more hours, and disturbs the fewest people. Another is there only if it gains something."""
    listener = listener or ProgressListener()
    first = replan(problem, plan, now, search_limit, listener)
    found = [Proposal(Merit.FEWEST_TO_TELL, first)]
    changes = differences(plan, first.plan)
    has_others = any(each.after and (not each.before or each.before.team != each.after.team) for each in changes)
    if listener.should_stop() or not (has_others or _left_out(plan, first)):
        return found
    listener.report(Progress("Looking for other ways", 0.5))
    quiet = ProgressListener(should_stop=listener.should_stop)
    with ThreadPoolExecutor(2) as pool:
        cheapest = (
            pool.submit(replan, first.problem, plan, now, search_limit, quiet, Aim.LEAST_COST) if has_others else None
        )
        with_hours = pool.submit(_with_more_hours, plan, now, first, search_limit, quiet)
    if cheapest and _is_cheaper(cheapest.result(), first):
        found.append(Proposal(Merit.CHEAPEST, cheapest.result()))
    if (other := with_hours.result()) and _disturbance(plan, other.checked) < _disturbance(plan, first):
        found.append(other)
    return found


def _left_out(plan: Plan, result: CheckedPlan) -> list[str]:
    """The visits that were planned or are new, and have no place."""
    waited = {left.visit for left in plan.unplanned if not left.reason.is_new}
    return [left.visit for left in result.plan.unplanned if left.visit not in waited]


def _by_priority(problem: Problem, visits: Iterable[str]) -> list[int]:
    return count_by_priority(problem.visit[visit] for visit in visits)


def _disturbance(plan: Plan, result: CheckedPlan) -> tuple[list[int], int]:
    return _by_priority(result.problem, _left_out(plan, result)), len(changed_people(plan, result.plan))


def _is_cheaper(other: CheckedPlan, first: CheckedPlan) -> bool:
    """A plan is not called cheaper for leaving out more."""
    lacking, by_first = (_by_priority(first.problem, (u.visit for u in each.plan.unplanned)) for each in (other, first))
    is_as_good = lacking <= by_first and len(other.violations) <= len(first.violations)
    return is_as_good and other.plan.cost.total < first.plan.cost.total * (1 - _LEAST_SAVING)


def _with_more_hours(
    plan: Plan,
    now: datetime,
    first: CheckedPlan,
    search_limit: SearchLimit | None,
    listener: ProgressListener,
) -> Proposal | None:
    """On the days that the first proposal changes. Shifts grow only where a visit is at stake, or nobody is off."""
    problem, left_out = first.problem, _left_out(plan, first)
    places = (place for each in differences(plan, first.plan) for place in (each.before, each.after) if place)
    days = {place.start.date() for place in places}
    days |= {day for v in left_out if v not in plan.attendance for day in filter(problem.visit[v].allows, problem.days)}
    called_in = days_off(problem, plan, days, now)
    offered: list[MoreHours] = [called_in]
    if left_out or not called_in.shifts:
        offered.append(longer_shifts(problem, plan, days, now, called_in))
    if not any(each.shifts for each in offered):
        return None
    free = frozenset((each.employee, each.day) for each in called_in.shifts)
    mended = replan(with_more_hours(problem, offered), plan, now, search_limit, listener, days_off=free)
    as_planned = replace(mended.problem, shifts=problem.shifts)  # with its hubs and its road times
    without_the_hours = {each.visit: each for each in first.plan.unplanned}
    left = tuple(without_the_hours.get(each.visit, each) for each in mended.plan.unplanned)
    for is_trimmed in (True, False):
        asks = needed(problem, offered, mended.plan, is_trimmed=is_trimmed)
        travel = Travel(with_more_hours(as_planned, asks), mended.travel.kept)
        result = checked_by(Checker(travel), replace(mended.plan, unplanned=left))
        if asks and len(result.violations) <= len(first.violations):
            return Proposal(Merit.MORE_HOURS, result, tuple(asks))
    return None
