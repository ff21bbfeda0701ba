"""One round of the planner: weigh the long drives, fix what must stay, and search the rest."""

from dataclasses import replace
from functools import partial

import numpy as np

from core.engine.arrays.goals import prices_for
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readin import adopt_plan
from core.engine.running.budget import Budget
from core.engine.search import Search
from core.model.planning.plan import Itinerary, Plan
from core.model.wanted.visit import NOT_TOLD
from core.planners.progress import Progress
from core.planners.warm_up import warm_up
from core.planners.week.chances import Chances
from core.planners.week.closed_days import ClosedDays, EmployeeDay, Purpose
from core.planners.week.disturbance import Disturbance
from core.planners.week.fixed_part import FixedPart, fix
from core.planners.week.long_drives import LongDrives, Trips, days_of, drivers_to_far_visits, with_trips
from core.planners.week.mending import Mending
from core.planners.week.promises import places_to_keep, whose_visits_differ
from core.planners.week.request import Aim, Occasion, Round
from core.planners.week.searching import Found, best_plan, usual_seconds
from core.planners.week.sketches import SketchReporter
from core.planners.week.slack import cut_back, padded
from core.planners.week.troubles import Troubles, days_of_visit, troubles_in
from core.rules.check import known_part

_SHARE_FOR_A_REPAIR = 0.25  # of the first round's time
_ITERATIONS_IN_OUTLINE = 1000


def searched(this: Round) -> Found:
    """The whole plan, without its reasons and unchecked."""
    problem, start = this.travel.problem, this.request.start
    warm_up()  # not at the cost of the budget
    given = this.plan or Plan(problem.first_day, len(problem.days))
    troubles = troubles_in(this.checker, given) if this.mends else Troubles()
    known = known_part(problem, given)
    fixed_around = partial(_fixed, this, known, troubles)
    trips: Trips = ()
    if drives := _long_drives(this, known):
        trips = drives.weighed(lambda some: _missing_in_outline(this, fixed_around(some)), this.request.not_sought)
    fixed = fixed_around(trips)
    arrays = _arrays(this, fixed)
    chances = Chances(arrays, drives)
    if this.mends:
        gone = (visit for visit in known.attendance if visit not in fixed.plan.attendance)
        days = {day for visit in gone for day in days_of_visit(problem, known, visit)}
        return Found(_mended(this, fixed, arrays, replace(troubles, days=troubles.days | days)), chances=chances)
    search_limit = this.request.search_limit
    search_limit = replace(search_limit, seconds=None, iterations=0) if this.number else search_limit
    budget = Budget(search_limit, this.request.listener.should_stop, usual_seconds(len(arrays.tasks)))
    reporter = SketchReporter(this.travel, fixed, budget, this.request.listener)
    is_whole = not (fixed.steps or fixed.commitments.required)
    found = best_plan(arrays, reporter, this.plan, stays_near=start.is_good or this.number > 0, is_whole=is_whole)
    plan = fixed.whole(cut_back(problem, found.plan, this.with_slack))
    if this.number and this.plan:
        plan = replace(plan, planned_by_steady_crews=this.plan.planned_by_steady_crews)
    elif found.steady:
        plan = replace(plan, planned_by_steady_crews=len(fixed.whole(found.steady).attendance))
    return found._replace(plan=plan, chances=chances)


def _purpose(this: Round) -> Purpose:
    start = this.request.start
    return Purpose.MEND if start.now or start.occasion is not Occasion.PLAN else Purpose.PLAN


def _left_alone(this: Round) -> list[EmployeeDay]:
    problem, drafts = this.travel.problem, this.request.start.draft_days
    return [(name, day) for day in problem.days if this.plans_drafts and day not in drafts for name in problem.employee]


def _fixed(this: Round, plan: Plan, troubles: Troubles, trips: Trips) -> FixedPart:
    problem, start = this.travel.problem, this.request.start
    untold = (problem.visit[visit].but(**NOT_TOLD) for visit in this.untold)
    travel = this.travel.for_variant(padded(problem.with_records(untold), this.with_slack))
    promised = (
        places_to_keep(problem, plan, start.promised, start.draft_days) if this.mends and start.promised else None
    )
    # A visit that has no place in the plan any more gives way to those that have.
    at_risk = troubles.visits | (promised.attendance.keys() - plan.attendance.keys() if promised else set())
    left_alone = [*_left_alone(this), *days_of(trips)]
    around = with_trips(problem, plan, trips)
    return fix(travel, around, promised, start.now, _purpose(this), left_alone=left_alone, at_risk=at_risk)


def _arrays(this: Round, fixed: FixedPart, *, keeps_legs: bool = True) -> ProblemArrays:
    commitments = replace(fixed.commitments, protected=this.request.protected)
    prices = prices_for(fixed.problem.settings, this.mends, minds_times=this.request.start.aim is Aim.FEWEST_TO_TELL)
    return ProblemArrays(fixed.travel, commitments, prices, keeps_legs=keeps_legs)


def _long_drives(this: Round, plan: Plan) -> LongDrives | None:
    if not (drivers := drivers_to_far_visits(this.travel)):
        return None
    stays = ClosedDays(this.travel, plan, this.request.start.now, _purpose(this), _left_alone(this), mends=this.mends)
    closed = {(name, day) for name, days in stays.closed.items() for day in days}
    return LongDrives(this.travel, drivers, plan, this.now, closed, keeps_trips=this.mends or this.number > 0)


def _missing_in_outline(this: Round, fixed: FixedPart) -> tuple[int, ...]:
    """What a quick plan around the fixed part leaves out, the most important first."""
    search = Search(_arrays(this, fixed, keeps_legs=False), this.request.search_limit.seed)
    adopt_plan(search, fixed.ahead)
    search.insert(search.unplanned_in_order())
    if search.counters["absent"] and not this.request.listener.should_stop():
        search.anneal(_ITERATIONS_IN_OUTLINE, 0.0)
    return search.best_score.unplanned


def _mended(this: Round, fixed: FixedPart, arrays: ProblemArrays, troubles: Troubles) -> Plan:
    problem, request, start = this.travel.problem, this.request, this.request.start
    assert start.promised
    request.listener.report(Progress("Mending the plan", 0.0))
    search = Search(arrays, request.search_limit.seed)
    told_anyway = whose_visits_differ(fixed.plan, start.promised)
    disturbance = Disturbance(search, fixed, troubles, told_anyway, start.draft_days)
    not_sought, unwanted = request.not_sought - fixed.plan.attendance.keys(), request.unwanted
    is_sought = np.array([task.visit.id not in not_sought for task in arrays.tasks], bool)
    is_welcome = ~is_sought & np.array([task.visit.id not in unwanted for task in arrays.tasks], bool)
    waiting = sum(task.visit.id not in fixed.plan.attendance for task in arrays.tasks)
    usual = min(usual_seconds(len(arrays.tasks)) + 0.2, 0.5 + len(arrays.tasks) / 1000 + usual_seconds(waiting) / 2)
    search_limit = request.search_limit
    seconds = (usual if search_limit.seconds is None else search_limit.seconds) * (
        _SHARE_FOR_A_REPAIR if this.number else 1
    )
    budget = Budget(replace(search_limit, seconds=seconds), request.listener.should_stop, seconds)
    routes = Mending(search, disturbance, budget, start.aim, is_sought, is_welcome).best()
    anew, as_they_were = disturbance.part_of(routes)
    anew = cut_back(problem, anew, this.with_slack)
    both = zip(anew.itineraries, as_they_were.itineraries, strict=True)
    itineraries = (Itinerary(a.employee, tuple(sorted([*a.steps, *b.steps], key=lambda s: s.start))) for a, b in both)
    mended = fixed.whole(replace(anew, itineraries=tuple(itineraries)))
    return replace(mended, planned_by_steady_crews=fixed.plan.planned_by_steady_crews)
