"""The one way through the weekly planner: request, prepare, fix, search, repair, check."""

from dataclasses import replace
from functools import partial
from itertools import count

from core.engine.running.budget import SearchLimit
from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.wanted.settings import Protection
from core.planners.checked_plan import CheckedPlan, checked_by
from core.planners.preparing import with_hubs, with_legs_of
from core.planners.progress import Progress, ProgressListener
from core.planners.refusals import CannotPlanError, require_plannable
from core.planners.week.joint_visits import with_joint_visits
from core.planners.week.promises import places_to_keep, with_cleared_days_back
from core.planners.week.protection import best_protected
from core.planners.week.repair import for_broken_rules, for_those_left_out, with_reasons
from core.planners.week.request import Occasion, Request, Round, StartingPoint
from core.planners.week.rounds import searched
from core.planners.week.slack import visits_with_slack
from core.planners.week.told_windows import may_gain_by_other_times, upset
from core.planners.week.troubles import emptied_days
from core.programs.solver import Limits
from core.rules.check import Checker, known_part
from core.rules.tickets import on_its_tickets
from core.travel.legs import Travel

_MOST_ROUNDS = 10
_NODES_FOR_THE_HUBS = 500
_SECONDS_FOR_A_JOINT_VISIT = 0.1


def plan_week(
    problem: Problem,
    search_limit: SearchLimit | None = None,
    listener: ProgressListener | None = None,
    starting_point: StartingPoint | None = None,
) -> CheckedPlan:
    start = starting_point or StartingPoint()
    request = Request(problem, search_limit or SearchLimit(), listener or ProgressListener(), start)
    require_plannable(problem)
    if start.occasion is not Occasion.PLAN:
        mended = _planned(request)
        if may_gain_by_other_times(request, mended):
            freer = _planned(replace(request, keeps_told_windows=False))
            mended = min(mended, freer, key=partial(upset, request))
        if start.occasion is Occasion.BOOKINGS:
            return mended
        return with_joint_visits(mended, lambda split, plan: _planned(_for_a_part(request, split, plan)))
    if problem.settings.protection is Protection.OFF:
        return _planned(request)
    if not problem.settings.crews:
        raise CannotPlanError(
            "Protection needs Crews, since it is crews that carry spare skills. Use Time slack instead."
        )
    return best_protected(request, _planned)


def _planned(request: Request) -> CheckedPlan:
    """Repair is the one loop. Each round gives up something or learns something, and there are only so many."""
    this = _prepared(request)
    for rounds in count(1):
        found = searched(this)
        may_go_on = rounds < _MOST_ROUNDS
        if may_go_on and (following := for_those_left_out(this, found.plan)):
            this = following
            continue
        request.listener.report(Progress("Checking the plan", 1.0))
        checker = _with_road_times(this.checker, found.plan)
        result = checked_by(checker, with_reasons(this, checker.travel, found))
        if not (may_go_on and (following := for_broken_rules(this, result))):
            break
        this = following
    return result


def _prepared(request: Request) -> Round:
    problem, start = request.problem, request.start
    request.listener.report(Progress("Getting ready", 0.0))
    limits = Limits(nodes=_NODES_FOR_THE_HUBS, should_stop=request.listener.should_stop)
    known = [each for one in (start.promised, start.plan) if one for each in one.itineraries]
    travel = Travel(with_hubs(problem, _bound_to_their_airports(problem, start), limits), known)
    given = start.plan or Plan(problem.first_day, len(problem.days))
    if start.promised and start.occasion is Occasion.PLAN:
        given = with_cleared_days_back(Checker(travel), given, start.promised, start.now)
    plan = on_its_tickets(travel, known_part(problem, given)) if problem.bookings else known_part(problem, given)
    promised = start.promised and places_to_keep(problem, plan, start.promised, start.draft_days)
    starts = ((problem.visit[visit], present[0][1].start) for visit, present in plan.attendance.items() if promised)
    return Round(
        request,
        Checker(travel),
        plan,
        plan,
        with_slack=frozenset() if start.now else visits_with_slack(problem, plan, promised),
        untold=frozenset(
            v.id for v, when in starts if v.told_from and not (request.keeps_told_windows and v.is_as_told(when))
        ),
        plans_drafts=bool(promised and start.draft_days),
        emptied=emptied_days(problem, given),
    )


def _bound_to_their_airports(problem: Problem, start: StartingPoint) -> list[Itinerary]:
    """Those whose airports must not change by themselves: all that are promised, pinned, or have bookings."""
    plan = start.plan or Plan(problem.first_day, len(problem.days))
    names = {booking.employee for booking in problem.bookings if problem.share_of(booking)}
    names |= {name for pin in plan.pins for name in (pin.employee, *plan.team(pin.visit))}
    names |= {name for visit in plan.held for name in plan.team(visit)}
    keeps_all = start.is_good or start.now is not None or start.promised is not None
    own = [each for each in plan.itineraries if keeps_all or each.employee in names]
    return [*(start.promised.itineraries if start.promised else ()), *own]


def _with_road_times(checker: Checker, plan: Plan) -> Checker:
    """Among very many sites, a leg is only estimated until a plan uses it."""
    with_roads = with_legs_of(checker.problem, plan)
    return checker if with_roads is checker.problem else Checker(Travel(with_roads, checker.travel.kept))


def _for_a_part(request: Request, split: Problem, plan: Plan) -> Request:
    search_limit = replace(request.search_limit, seconds=_SECONDS_FOR_A_JOINT_VISIT)
    return Request(split, search_limit, request.listener, replace(request.start, plan=plan, promised=plan))
