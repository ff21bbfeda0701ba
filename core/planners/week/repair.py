"""Whether a round's plan calls for another round, and what that is to give up."""

from dataclasses import replace

from core.model.planning.plan import Plan
from core.model.reasons.no_room import KeptAsSlack
from core.planners.checked_plan import CheckedPlan
from core.planners.week.chances import with_room
from core.planners.week.fixed_part import fix
from core.planners.week.request import Round
from core.planners.week.searching import Found
from core.rules.unplanned_reasons import explained
from core.rules.violation import new_or_worse
from core.travel.legs import Travel

_MOST_TRIED_IN_THE_SLACK = 200


def for_those_left_out(this: Round, plan: Plan) -> Round | None:
    """A visit at another time than was told or held, or without its slack, is better than none.

    Once the days of which nothing was promised are planned, the others are mended.
    """
    left_out = [visit for visit in this.travel.problem.visits if visit.id not in plan.attendance]
    if left_out:
        not_sought = this.request.not_sought
        left_out = [visit for visit in left_out if visit.id not in not_sought]
    following = replace(this, plan=plan, number=this.number + 1)
    if this.plans_drafts:
        return replace(following, plans_drafts=False, number=0)
    untold = this.untold | {visit.id for visit in left_out if visit.told_from}
    with_slack = this.with_slack - {visit.id for visit in left_out}
    was_held = any(visit.id in plan.held and visit.id in this.plan.attendance for visit in left_out if this.plan)
    if (untold, with_slack) == (this.untold, this.with_slack) and not was_held:
        return None
    return replace(following, untold=untold, with_slack=with_slack)


def for_broken_rules(this: Round, result: CheckedPlan) -> Round | None:
    """A leg may turn out longer by road, and a visit may break a rule once its slack is cut back.

    A rule that was broken before the round, as by a pin or by what has happened, calls for no other.
    """
    if not result.violations:
        return None
    before = this.checker.check(this.plan).violations if this.plan else ()
    if not (broken := new_or_worse(before, result.violations)):
        return None
    people, plan = {violation.employee for violation in broken}, result.plan
    to_cut = {violation.visit for violation in broken} & this.with_slack
    to_cut = to_cut or {visit for visit in this.with_slack if people.intersection(plan.team(visit))}
    if result.travel is not this.travel:
        to_cut = set()
    return replace(
        this,
        checker=result.checker or this.checker,
        plan=plan,
        with_slack=this.with_slack - to_cut,
        number=this.number + 1,
    )


def with_reasons(this: Round, travel: Travel, found: Found) -> Plan:
    """A visit that was not wanted keeps the reason that it had."""
    start, unwanted = this.request.start, this.request.unwanted
    plan = explained(travel, found.plan, start.now, found.untried, found.chances)
    known = {left.visit: left.reason for left in start.plan.unplanned if left.visit in unwanted} if start.plan else {}
    if this.with_slack and plan.unplanned:
        tried = [left.visit for left in plan.unplanned[:_MOST_TRIED_IN_THE_SLACK] if not left.reason.is_new]
        slack = KeptAsSlack(travel.problem.settings.time_slack)
        known = dict.fromkeys(with_room(fix(travel, plan), tried), slack) | known
    return replace(plan, unplanned=tuple(replace(u, reason=known.get(u.visit, u.reason)) for u in plan.unplanned))
