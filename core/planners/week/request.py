"""What the planner is asked, and what one pass through it is given."""

from dataclasses import dataclass, field
from datetime import date, datetime
from enum import Enum, auto
from functools import cached_property

from core.engine.running.budget import SearchLimit
from core.model.planning.commitments import Protected
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.reasons.reason import TakenOut
from core.model.wanted.visit import NOT_TOLD
from core.planners.progress import ProgressListener
from core.planners.week.closed_days import EmployeeDay
from core.planners.week.slack import padded
from core.rules.check import Checker
from core.rules.violation import Violation
from core.travel.legs import Travel


class Occasion(Enum):
    PLAN = auto()  # every visit that waits is sought
    REPLAN = auto()  # new visits are sought. One that was left out before comes in only where there is room
    BOOKINGS = auto()  # the plan is mended around its bookings, and no visit is added


class Aim(Enum):
    """What counts when a promised plan is mended, after the visits kept and the days left alone."""

    FEWEST_TO_TELL = auto()
    LEAST_COST = auto()


@dataclass(frozen=True, slots=True)
class StartingPoint:
    """What planning goes on from. With a promised plan it mends, and without one it searches for the best."""

    plan: Plan | None = None  # its pins are kept, and the result is no worse than it
    promised: Plan | None = None  # what people know of
    now: datetime | None = None  # what has started by then stays
    is_good: bool = False  # the search stays near the plan, instead of also starting afresh
    draft_days: frozenset[date] = frozenset()  # those of which nothing has been promised
    occasion: Occasion = Occasion.PLAN
    aim: Aim = Aim.FEWEST_TO_TELL
    days_off: frozenset[EmployeeDay] = frozenset()  # that the problem has as working days. As few as can be are used


@dataclass(frozen=True, slots=True)
class Request:
    problem: Problem
    search_limit: SearchLimit
    listener: ProgressListener
    start: StartingPoint
    protected: Protected = field(default_factory=dict)
    keeps_told_windows: bool = True  # otherwise a customer with another time counts as one more to tell

    @property
    def unwanted(self) -> set[str]:
        """The visits that are to stay out of the plan."""
        plan, occasion = self.start.plan, self.start.occasion
        if plan is None or occasion is Occasion.PLAN:
            return set()
        if occasion is Occasion.BOOKINGS:
            return self.problem.visit.keys() - plan.attendance.keys()
        return {left.visit for left in plan.unplanned if isinstance(left.reason, TakenOut)}

    @property
    def not_sought(self) -> set[str]:
        """Those, and the visits for which no other may be moved, since no news is about them."""
        plan = self.start.plan if self.start.occasion is Occasion.REPLAN else None
        return self.unwanted | {left.visit for left in (plan.unplanned if plan else ()) if not left.reason.is_new}


@dataclass(frozen=True)
class Round:
    """Most requests need one. A further one goes on from the last one's plan, with something given up or learnt."""

    request: Request
    checker: Checker  # of the true problem, with its hubs and the road times so far
    first_plan: Plan  # that the first round went on from
    plan: Plan
    with_slack: frozenset[str]  # the visits that are planned longer than they are
    untold: frozenset[str] = frozenset()  # the visits that need not be at the time that their customers were told
    plans_drafts: bool = False  # only the days of which nothing has been promised are planned
    emptied: frozenset[EmployeeDay] = frozenset()  # the days that had a visit or a site which is gone
    broken: frozenset[Violation] = frozenset()  # the rules that the last round broke, if that is why there is this one
    has_lost_a_car: bool = False  # an earlier round brought someone home without theirs
    number: int = 0

    @property
    def travel(self) -> Travel:
        return self.checker.travel

    @cached_property
    def travel_as_told(self) -> Travel:
        """Its visits lack the told windows that were given up."""
        problem = self.travel.problem
        return self.travel.for_variant(problem.with_records(problem.visit[v].but(**NOT_TOLD) for v in self.untold))

    @cached_property
    def travel_to_search(self) -> Travel:
        """Its visits also have their slack."""
        return self.travel.for_variant(padded(self.travel_as_told.problem, self.with_slack))

    @property
    def mends(self) -> bool:
        return self.request.start.promised is not None and not self.plans_drafts

    @property
    def now(self) -> int:
        """As a moment, or 0 where nothing has begun."""
        return self.travel.problem.moment(self.request.start.now) if self.request.start.now else 0
