"""The editor for moves by hand. For a large week it takes seconds to set up, so that is done ahead, in a thread."""

from concurrent.futures import Future, ThreadPoolExecutor

from core.model.plan import Plan
from core.model.problem import Problem
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import PlanEditor
from core.rules.check import Checker


class PlanEditors:
    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(1)
        self._made: tuple[Problem, Plan, Plan | None, Future[PlanEditor]] | None = None

    def prepare(self, week: Problem, checked: CheckedPlan, published: Plan | None) -> None:
        """The thread has a checker of its own, and never calls Qt."""
        if not self._serves(week, checked.plan, published):
            made = self._thread.submit(_editor, week, checked.plan, Checker(checked.travel), published)
            self._made = week, checked.plan, published, made

    def get(self, week: Problem, plan: Plan, checker: Checker | None, published: Plan | None) -> PlanEditor:
        if not (self._made and self._serves(week, plan, published)):
            made = Future[PlanEditor]()
            made.set_result(_editor(week, plan, checker, published))
            self._made = week, plan, published, made
        return self._made[3].result()

    def _serves(self, week: Problem, plan: Plan, published: Plan | None) -> bool:
        """One that does not is given up."""
        if self._made and not (
            self._made[0] is week and self._made[1].pins == plan.pins and self._made[2] is published
        ):
            self._made[3].cancel()
            self._made = None
        return self._made is not None


def _editor(week: Problem, plan: Plan, checker: Checker | None, published: Plan | None) -> PlanEditor:
    editor = PlanEditor(week, plan, checker, published)
    editor.get_ready_for(plan)
    return editor
