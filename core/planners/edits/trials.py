"""Try visits in a plan, on the data as it is or a little changed, and keep what breaks no rule as an offer."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.visit import NOT_TOLD, Visit
from core.planners.checked_plan import CheckedPlan
from core.planners.edits.bookings import newly_wasted
from core.planners.edits.differences import Place, place_in
from core.planners.edits.editor import PlanEditor, Slot
from core.planners.edits.pushes import promised_visits, pushes_of
from core.planners.progress import Progress, ProgressListener
from core.rules.check import Checker
from core.rules.violation import new_or_worse


@dataclass(frozen=True)
class Offer:
    """It brings its whole plan, so that what is booked is exactly what was offered."""

    places: dict[str, Place]  # by visit, in order of time
    plan: Plan
    extra: float  # what it adds to the cost
    wasted: tuple[str, ...]  # a sentence for each booking
    is_as_told: bool  # False if a customer who has been told a time would get another
    pushes: bool  # whether it changes the time of another visit that is published or told

    @property
    def first(self) -> Place:
        return next(iter(self.places.values()))

    @property
    def people(self) -> list[str]:
        """Whoever comes most often is first."""
        names = [name for place in self.places.values() for name in place.team]
        return sorted(dict.fromkeys(names), key=lambda name: -names.count(name))


class Trials:
    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        visits: Sequence[str],
        published: Plan | None = None,
        since: datetime | None = None,
        listener: ProgressListener | None = None,
    ) -> None:
        """`visits` are those to place, and must not be held. None starts before `since`, and what has begun is held."""
        self._listener, self.since = listener or ProgressListener(), since
        self.published = published and published.without_visits(set(visits))
        self.editor = PlanEditor(problem, plan, None, published, since)
        self.problem, self.before = self.editor.problem, self.editor.checked(plan)
        self.visits = [self.problem.visit[visit] for visit in visits]
        self.freed = self.before.plan  # without the visits
        for visit in (visit for visit in visits if visit in plan.attendance):
            self.freed = self.editor.without(self.freed, visit).plan
        # The other visits whose times people have been given.
        self.promised = frozenset(self.freed.attendance.keys() & promised_visits(self.problem, published))

    def goes_on(self, fraction: float) -> bool:
        """Tells how far the search is. False once it has been stopped."""
        self._listener.report(Progress("Looking for a slot", fraction))
        return not self._listener.should_stop()

    def with_visits(self, visits: Iterable[Visit], *, may_push: bool = True) -> PlanEditor:
        """An editor for `freed`, in which these visits are not bound by what their customers were told."""
        problem = self.problem.with_records(visit.but(**NOT_TOLD) for visit in visits)
        checker = Checker(self.editor.checker.travel.for_variant(problem))
        plan = self.freed if may_push else replace(self.freed, held=self.freed.held | self.promised)
        return PlanEditor(problem, plan, checker, self.published, self.since)

    def with_staff(self, problem: Problem) -> PlanEditor:
        """An editor for `freed`, in a problem whose people have other hours or skills."""
        return PlanEditor(problem, self.freed, None, self.published, self.since)

    def placed(self, editor: PlanEditor, plan: Plan, visit: str, slot: Slot, holder: str = "") -> Offer | None:
        """The slot is one of that editor's. It is judged by the data as it is."""
        return self.offer(self.editor.checked(editor.taken(plan, visit, holder, slot).plan))

    def offer(self, after: CheckedPlan, may_lack: Collection[str] = ()) -> Offer | None:
        """None if it breaks a rule, moves a visit that is held, or lacks one that was planned."""
        before, plan = self.before.plan, after.plan
        if self.breaks_a_rule(after) or before.attendance.keys() - plan.attendance.keys() - set(may_lack):
            return None
        if any(place_in(before, visit) != place_in(plan, visit) for visit in before.held):
            return None
        places = [(visit, place) for visit in self.visits if (place := place_in(plan, visit.id))]
        return Offer(
            {visit.id: place for visit, place in sorted(places, key=lambda pair: pair[1].start)},
            plan,
            plan.cost.total - before.cost.total,
            tuple(newly_wasted(self.before, after)) if self.problem.bookings else (),
            all(visit.is_as_told(place.start) for visit, place in places),
            bool(pushes_of(self.problem, self.promised, before, plan)),
        )

    def breaks_a_rule(self, after: CheckedPlan) -> bool:
        return bool(new_or_worse(self.before.violations, after.violations))
