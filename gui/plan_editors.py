"""The editor for moves by hand. For a large week it takes seconds to set up, so that is done ahead, in a thread."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import NamedTuple

from core.model.plan import Plan
from core.model.problem import Problem
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import PlanEditor
from core.rules.check import Checker


class _Made(NamedTuple):
    week: Problem
    plan: Plan
    published: Plan | None
    editor: Future[PlanEditor]

    def serves(self, week: Problem, plan: Plan, published: Plan | None) -> bool:
        return self.week is week and self.plan.pins == plan.pins and self.published is published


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
