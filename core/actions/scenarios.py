"""Make a what-if come true."""

from dataclasses import replace
from datetime import datetime

from core.actions.editing import edit
from core.actions.planning import accept, ready_to_plan
from core.actions.result import Result
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.wanted.scenario import Scenario


def adopt(project: Project, now: datetime, scenario: Scenario, plan: Plan) -> Result:
    """Its changes of the data, and the plan that was found for it."""
    from core.planners.what_if import applied  # which is slow to load

    label = f"Adopt {scenario.name}"
    changed = edit(label, project, applied(project, scenario), now, is_planned_next=True)
    result = accept(label, ready_to_plan(changed.project, now), now, plan)
    return replace(result, notes=(*changed.notes, *result.notes))
