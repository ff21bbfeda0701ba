"""Whether a round's plan calls for another round, and what that is to give up."""

from dataclasses import replace

from core.model.planning.plan import Plan
from core.model.reasons.hopeless import Hopeless
from core.model.reasons.no_room import KeptAsSlack, TooLate
from core.model.reasons.reason import MadeWay, Reason
from core.model.wanted.names import full_name_of
from core.planners.checked_plan import CheckedPlan
from core.planners.week.chances import with_room
from core.planners.week.closed_days import Purpose
from core.planners.week.fixed_part import fix
from core.planners.week.request import Round
from core.planners.week.searching import Found
from core.planners.week.troubles import days_of_visit
from core.rules.unplanned_reasons import explained
from core.rules.violation import Violation, new_or_worse
from core.travel.legs import Travel

_MOST_TRIED_IN_THE_SLACK = 200


def for_those_left_out(this: Round, plan: Plan) -> Round | None:
    """A visit at another time than was told or held, or without its slack, is better than none.

    Once the days of which nothing was promised are planned, the others are mended.
    """
    following = replace(this, plan=plan, broken=frozenset(), emptied=frozenset(), number=this.number + 1)
    if this.plans_drafts:
        return replace(this, plan=plan, plans_drafts=False)
    left_out = this.travel.problem.visit.keys() - plan.attendance.keys() - this.request.not_sought
    untold = this.untold | {visit for visit in left_out if this.travel.problem.visit[visit].told_from}
    was_held = not left_out.isdisjoint(plan.held & this.plan.attendance.keys())
    if untold == this.untold and left_out.isdisjoint(this.with_slack) and not was_held:
        return None
    return replace(following, untold=untold, with_slack=this.with_slack - left_out)


def for_broken_rules(this: Round, result: CheckedPlan) -> Round | None:
    """A leg may turn out longer by road, and a visit may break a rule once its slack is cut back.

    A rule that was broken from the start, as by a pin, calls for no round. Nor does one that a round could not mend.
    """
    if not result.violations:
        return None
    broken = frozenset(new_or_worse(this.checker.check(this.first_plan).violations, result.violations))
    if not this.has_lost_a_car and any(each.rule == "own car" for each in broken):
        return replace(this, plan=this.first_plan, has_lost_a_car=True, number=this.number + 1)
    has_new_roads = result.travel is not this.travel
    to_cut = frozenset() if has_new_roads else _with_slack_in(broken, result.plan, this.with_slack)
    if not has_new_roads and not to_cut and broken <= this.broken:
        return None
    return replace(
        this,
        checker=result.checker or this.checker,
        plan=result.plan,
        with_slack=this.with_slack - to_cut,
        emptied=frozenset(),
        broken=broken or frozenset(result.violations),
        number=this.number + 1,
    )


def _with_slack_in(broken: frozenset[Violation], plan: Plan, with_slack: frozenset[str]) -> frozenset[str]:
    """The visits that the violations name, or else all of their people's."""
    people = {violation.employee for violation in broken}
    named = with_slack & {violation.visit for violation in broken}
    return named or frozenset(visit for visit in with_slack if people.intersection(plan.team(visit)))


def with_reasons(this: Round, travel: Travel, found: Found) -> Plan:
    plan = explained(travel, found.plan, this.request.start.now, found.untried, found.chances)
    known = _as_before(this, plan) | _pushed_out(this, plan)
    if this.with_slack and plan.unplanned:
        tried = [left.visit for left in plan.unplanned[:_MOST_TRIED_IN_THE_SLACK] if not left.reason.is_new]
        slack = KeptAsSlack(travel.problem.settings.time_slack)
        known = dict.fromkeys(with_room(fix(travel, plan), tried), slack) | known
    return replace(plan, unplanned=tuple(replace(u, reason=known.get(u.visit, u.reason)) for u in plan.unplanned))


def _as_before(this: Round, plan: Plan) -> dict[str, Reason]:
    """A visit that was not sought keeps its reason, unless it has lost all chance since."""
    not_sought, unwanted = this.request.not_sought, this.request.unwanted
    is_over = {left.visit for left in plan.unplanned if isinstance(left.reason, Hopeless | TooLate)} - unwanted
    keeps = not_sought - is_over
    return {left.visit: left.reason for left in this.first_plan.unplanned if left.visit in keeps}


def _pushed_out(this: Round, plan: Plan) -> dict[str, Reason]:
    """The promised visits whose people now make one of a higher priority on that day instead.

    On a day under way, one may be out of their reach anyway.
    """
    problem, before, found = this.travel.problem, this.first_plan, dict[str, Reason]()
    lost = [left.visit for left in plan.unplanned if this.mends and not isinstance(left.reason, Hopeless | TooLate)]
    lost = [visit for visit in lost if visit in before.attendance]
    newly = {v: days_of_visit(problem, plan, v) - days_of_visit(problem, before, v) for v in plan.attendance if lost}
    others = set[str]()
    for visit in lost:
        was, priority = days_of_visit(problem, before, visit), problem.visit[visit].priority
        if instead := [v for v, days in newly.items() if days & was and problem.visit[v].priority < priority]:
            found[visit] = MadeWay(instead[0], full_name_of(problem.visit[instead[0]]))
            others.update(instead)
    if not (found and this.now):
        return found
    without = fix(this.travel_as_told, plan.without_visits(others), now=this.request.start.now, purpose=Purpose.MEND)
    return {visit: found[visit] for visit in with_room(without, found)}
