"""The editor for moves by hand. For a large week it takes seconds to set up, so that is done ahead, in a thread."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import PlanEditor
from core.planners.preparing import hubs_named_in
from core.rules.check import Checker


class _Made(NamedTuple):
    week: Problem
    plan: Plan
    published: Plan | None
    editor: Future[PlanEditor]

    def serves(self, week: Problem, plan: Plan, published: Plan | None) -> bool:
        if not (
            self.week is week and (self.plan.pins, self.plan.held, self.published) == (plan.pins, plan.held, published)
        ):
            return False
        if plan is self.plan or not any(employee.max_flights for employee in week.employees):
            return True
        return not week.bookings and self._has_hubs_of(plan)

    def _has_hubs_of(self, plan: Plan) -> bool:
        sites = self.editor.result().problem.site
        return all(site in sites and sites[site].hub == hub for site, hub in hubs_named_in(plan.itineraries).items())


class PlanEditors:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._made: _Made | None = None

    def prepare(self, week: Problem, checked: CheckedPlan, published: Plan | None) -> None:
        """The thread has a checker of its own, and never calls Qt."""
        if not self._kept_for(week, checked.plan, published):
            editor = self._thread.submit(_editor, week, checked.plan, Checker(checked.travel), published)
            self._made = _Made(week, checked.plan, published, editor)

    def get(self, week: Problem, plan: Plan, checker: Checker | None, published: Plan | None) -> PlanEditor:
        if not (made := self._kept_for(week, plan, published)):
            editor = Future[PlanEditor]()
            editor.set_result(_editor(week, plan, checker, published))
            self._made = made = _Made(week, plan, published, editor)
        return made.editor.result()

    def _kept_for(self, week: Problem, plan: Plan, published: Plan | None) -> _Made | None:
        """One that was made for something else is given up."""
        if self._made and not self._made.serves(week, plan, published):
            self._made.editor.cancel()
            self._made = None
        return self._made


def _editor(week: Problem, plan: Plan, checker: Checker | None, published: Plan | None) -> PlanEditor:
    editor = PlanEditor(week, plan, checker, published)
    editor.get_ready_for(plan)
    return editor
