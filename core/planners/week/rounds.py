"""One round of the planner: weigh the long drives, fix what must stay, and search the rest."""

from dataclasses import replace

import numpy as np

from core.engine.arrays.goals import prices_for
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.layout import Array
from core.engine.readin import adopt_plan
from core.engine.running.budget import Budget
from core.engine.search import Search
from core.model.planning.plan import Itinerary, Plan
from core.planners.progress import Progress
from core.planners.warm_up import warm_up
from core.planners.week.chances import Chances
from core.planners.week.closed_days import ClosedDays, EmployeeDay, Purpose
from core.planners.week.disturbance import Disturbance
from core.planners.week.fetching_cars import with_cars_fetched
from core.planners.week.fixed_part import FixedPart, fix
from core.planners.week.long_drives import LongDrives, Trips, days_of, drivers_to_far_visits
from core.planners.week.mending import Mending
from core.planners.week.promises import places_to_keep, whose_visits_differ
from core.planners.week.request import Aim, Occasion, Round
from core.planners.week.searching import Found, best_plan, usual_seconds
from core.planners.week.shortcuts import without_detours
from core.planners.week.sketches import SketchReporter
from core.planners.week.slack import cut_back
from core.planners.week.troubles import Troubles, days_of_visit, troubles_in
from core.planners.week.vain_changes import without_vain_changes

# Of the first round's time.
_SHARE_FOR_A_FURTHER_SEARCH = 0.1
_SHARE_FOR_MENDING_AGAIN = 0.25

_ITERATIONS_IN_OUTLINE = 1000


def searched(this: Round) -> Found:
    """The whole plan, without its reasons and unchecked."""
    warm_up()  # not at the cost of the budget
    troubles = troubles_in(this.checker, this.plan, this.emptied, this.now) if this.mends else Troubles()
    drives = _long_drives(this)

    def fixed_around(trips: Trips) -> FixedPart:
        return _fixed(this, drives.plan_with(trips) if drives else this.plan, troubles, trips)

    trips: Trips = ()
    if drives:
        trips = drives.weighed(lambda some: _missing_in_outline(this, fixed_around(some)), this.request.not_sought)
    fixed = fixed_around(trips)
    arrays = _arrays(this, fixed)
    found = Found(_mended(this, fixed, arrays, troubles)) if this.mends else _best(this, fixed, arrays)
    return found._replace(chances=Chances(None if trips else arrays, drives))


def _best(this: Round, fixed: FixedPart, arrays: ProblemArrays) -> Found:
    request, usual = this.request, usual_seconds(len(arrays.tasks))
    search_limit = request.search_limit
    if this.broken or (this.number and search_limit.iterations is not None):  # it only inserts what is missing
        search_limit = replace(search_limit, seconds=None, iterations=0)
    elif this.number:
        search_limit = replace(search_limit, seconds=(search_limit.seconds or usual) * _SHARE_FOR_A_FURTHER_SEARCH)
    reporter = SketchReporter(
        this.travel, fixed, Budget(search_limit, request.listener.should_stop, usual), request.listener
    )
    found = best_plan(
        arrays,
        reporter,
        fixed.ahead if fixed.ahead.attendance else None,
        stays_near=request.start.is_good or this.number > 0,
        is_whole=not (fixed.steps or fixed.commitments.required),
    )
    plan = fixed.whole(cut_back(this.travel.problem, found.plan, this.with_slack))
    if this.number:
        plan = replace(plan, baselines=this.plan.baselines, planned_by_steady_crews=this.plan.planned_by_steady_crews)
    elif found.steady:
        plan = replace(plan, planned_by_steady_crews=len(fixed.whole(found.steady).attendance))
    return found._replace(plan=plan)


def _purpose(this: Round) -> Purpose:
    start = this.request.start
    return Purpose.MEND if start.now or start.occasion is not Occasion.PLAN else Purpose.PLAN


def _left_alone(this: Round) -> list[EmployeeDay]:
    problem, drafts = this.travel.problem, this.request.start.draft_days
    return [(name, day) for day in problem.days if this.plans_drafts and day not in drafts for name in problem.employee]


def _fixed(this: Round, plan: Plan, troubles: Troubles, trips: Trips) -> FixedPart:
    """`plan` has the trips."""
    travel, start, promised = this.travel_to_search, this.request.start, None
    at_risk = set(troubles.visits)
    if start.promised and this.plans_drafts:  # a promised visit is not given to another day unless mending finds no way
        travel = travel.for_variant(travel.problem.without(start.promised.attendance.keys() - plan.attendance.keys()))
    elif start.promised:
        promised = places_to_keep(travel.problem, this.plan, start.promised, start.draft_days)
        at_risk |= promised.attendance.keys() - this.plan.attendance.keys()
    left_alone = [*_left_alone(this), *days_of(trips)]
    keeps_sound_trips = this.has_lost_a_car or not this.mends
    return fix(
        travel,
        plan,
        promised,
        start.now,
        _purpose(this),
        left_alone=left_alone,
        at_risk=at_risk,
        keeps_sound_trips=keeps_sound_trips,
    )


def _arrays(this: Round, fixed: FixedPart, *, keeps_legs: bool = True) -> ProblemArrays:
    commitments = replace(fixed.commitments, protected=this.request.protected)
    prices = prices_for(fixed.problem.settings, this.mends, minds_times=this.request.start.aim is Aim.FEWEST_TO_TELL)
    return ProblemArrays(fixed.travel, commitments, prices, keeps_legs=keeps_legs)


def _long_drives(this: Round) -> LongDrives | None:
    plan = this.plan
    if not (drivers := drivers_to_far_visits(this.travel)):
        return None
    stays = ClosedDays(this.travel, plan, this.request.start.now, _purpose(this), _left_alone(this), mends=this.mends)
    closed = {(name, day) for name, days in stays.closed.items() for day in days}
    return LongDrives(this.travel_as_told, drivers, plan, this.now, closed, keeps_trips=this.mends or this.number > 0)


def _missing_in_outline(this: Round, fixed: FixedPart) -> tuple[int, ...]:
    """What a quick plan around the fixed part leaves out, the most important first."""
    search = Search(_arrays(this, fixed, keeps_legs=False), this.request.search_limit.seed)
    search.confine(_is_sought(this, search.arrays), None)
    adopt_plan(search, fixed.ahead)
    search.insert(search.unplanned_in_order())
    if search.counters["absent"] and not this.request.listener.should_stop():
        search.anneal(_ITERATIONS_IN_OUTLINE, 0.0)
    return search.best_score.unplanned


def _is_sought(this: Round, arrays: ProblemArrays) -> Array:
    not_sought = this.request.not_sought - this.plan.attendance.keys()
    return np.array([task.visit.id not in not_sought for task in arrays.tasks], bool)


def _mended(this: Round, fixed: FixedPart, arrays: ProblemArrays, troubles: Troubles) -> Plan:
    problem, request, start = this.travel.problem, this.request, this.request.start
    assert start.promised
    request.listener.report(Progress("Mending the plan", 0.0))
    search = Search(arrays, request.search_limit.seed)
    pushed_out = this.plan.attendance.keys() - fixed.plan.attendance.keys()  # by a long drive, or with one
    days = troubles.days.union(*(days_of_visit(problem, this.plan, visit) for visit in pushed_out))
    told_anyway = whose_visits_differ(fixed.plan, start.promised)
    disturbance = Disturbance(search, fixed, replace(troubles, days=days), told_anyway, request)
    is_sought, unwanted = _is_sought(this, arrays), request.unwanted
    is_welcome = ~is_sought & np.array([task.visit.id not in unwanted for task in arrays.tasks], bool)
    routes = Mending(search, disturbance, _time_to_mend(this, arrays), start.aim, is_sought, is_welcome).best()
    anew, as_they_were = disturbance.part_of(routes)
    anew = cut_back(problem, anew, this.with_slack)
    both = zip(anew.itineraries, as_they_were.itineraries, strict=True)
    itineraries = (Itinerary(a.employee, tuple(sorted([*a.steps, *b.steps], key=lambda s: s.start))) for a, b in both)
    mended = fixed.whole(replace(anew, itineraries=tuple(itineraries)))
    if not problem.settings.crews:
        mended = without_vain_changes(this.checker, this.plan, mended, troubles.only_bookings)
        mended = with_cars_fetched(this.checker, without_detours(this.checker, mended, this.now), this.now)
    return replace(mended, planned_by_steady_crews=fixed.plan.planned_by_steady_crews)


def _time_to_mend(this: Round, arrays: ProblemArrays) -> Budget:
    """It is the most that may be spent. Half a second, and more for a large week or for many new visits."""
    tasks, search_limit = len(arrays.tasks), this.request.search_limit
    waiting = sum(task.visit.id not in this.plan.attendance for task in arrays.tasks)
    usual = min(usual_seconds(tasks) + 0.2, 0.5 + tasks / 1000 + usual_seconds(waiting) / 2)
    seconds = usual if search_limit.seconds is None else search_limit.seconds
    seconds *= _SHARE_FOR_MENDING_AGAIN if this.number else 1
    return Budget(replace(search_limit, seconds=seconds), this.request.listener.should_stop, seconds)
