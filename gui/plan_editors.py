"""The editor for moves by hand. For a large week it takes seconds to set up, so that is done ahead, in a thread."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from core.actions.placing import Bench
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import PlanEditor
from core.planners.preparing import hubs_named_in
from core.rules.check import Checker

_LARGE = 2000  # visits. With more, a new editor after each drop is too slow, so one serves that lacks the later holds


class _Made(NamedTuple):
    week: Problem
    bench: Bench
    editor: Future[PlanEditor]

    def serves(self, week: Problem, bench: Bench) -> bool:
        made, plan = self.bench, bench.plan
        knows_the_holds = made.plan.held == plan.held or (len(week.visits) > _LARGE and made.plan.held < plan.held)
        is_alike = knows_the_holds and (made.plan.pins, made[1:]) == (plan.pins, bench[1:])
        if not (self.week is week and is_alike):
            return False
        if week.settings.crews and bench.published and plan.itineraries is not made.plan.itineraries:
            return False  # it would keep to the crews that it was made with
        if plan is made.plan or not any(employee.max_flights for employee in week.employees):
            return True
        return not week.bookings and self._has_hubs_of(plan)

    def _has_hubs_of(self, plan: Plan) -> bool:
        sites = self.editor.result().problem.site
        return all(site in sites and sites[site].hub == hub for site, hub in hubs_named_in(plan.itineraries).items())


class PlanEditors:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._made: _Made | None = None

    def prepare(self, week: Problem, bench: Bench, checked: CheckedPlan) -> None:
        """The thread has a checker of its own, and never calls Qt."""
        if not self._kept_for(week, bench):
            self._made = _Made(week, bench, self._thread.submit(_editor, week, bench, Checker(checked.travel)))

    def get(self, week: Problem, bench: Bench, checker: Checker | None) -> PlanEditor:
        if not (made := self._kept_for(week, bench)):
            editor = Future[PlanEditor]()
            editor.set_result(_editor(week, bench, checker))
            self._made = made = _Made(week, bench, editor)
        return made.editor.result()

    def _kept_for(self, week: Problem, bench: Bench) -> _Made | None:
        """One that was made for something else is given up."""
        if self._made and not self._made.serves(week, bench):
            self._made.editor.cancel()
            self._made = None
        return self._made


def _editor(week: Problem, bench: Bench, checker: Checker | None) -> PlanEditor:
    editor = PlanEditor(week, bench.plan, checker, bench.published, bench.since)
    editor.get_ready_for(bench.plan)
    return editor
