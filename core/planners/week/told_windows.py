"""Keeping a told window can take a chain of other changes, each of which has to be told too, or cost a visit."""

from core.model.reasons.hopeless import Hopeless
from core.model.reasons.no_room import TooLate
from core.model.wanted.visit import count_by_priority
from core.planners.checked_plan import CheckedPlan
from core.planners.week.promises import whose_visits_differ
from core.planners.week.request import Aim, Occasion, Request
from core.rules.notices import Cause, notices_due
from core.rules.tickets import misses


def may_gain_by_other_times(request: Request, mended: CheckedPlan) -> bool:
    """Whether a visit is lost for want of room, a told one has left someone who is not off, or a ticket misses."""
    problem, before, after = request.problem, request.start.plan, mended.plan
    if before is None or request.start.aim is not Aim.FEWEST_TO_TELL or request.listener.should_stop():
        return False
    told = [visit.id for visit in problem.visits if visit.told_from and visit.id in after.attendance]
    if request.start.occasion is Occasion.BOOKINGS:
        return bool(told and misses(mended.travel, after))
    lost = (left.reason for left in after.unplanned if left.visit in before.attendance)
    if told and not all(isinstance(reason, Hopeless | TooLate) for reason in lost):
        return True
    left = ((name, step) for v in told for name, step in before.attendance.get(v, ()) if name not in after.team(v))
    return any(
        not problem.is_absent(name, problem.moment(step.start), problem.moment(step.end))
        for name, step in left
        if name in problem.employee
    )


def upset(request: Request, mended: CheckedPlan) -> tuple[int, int, list[int], int]:
    """The rules broken, the tickets that miss, the visits left out by priority, and all who must be told."""
    problem, before, after = mended.problem, request.start.plan, mended.plan
    assert before
    customers = {notice.visit.site for notice in notices_due(problem, after) if notice.cause is not Cause.NEW}
    left_out = count_by_priority(problem.visit[left.visit] for left in after.unplanned)
    to_tell = len(whose_visits_differ(after, before)) + len(customers)
    return len(mended.violations), len(misses(mended.travel, after)), left_out, to_tell
