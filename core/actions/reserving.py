"""Days without a plan still owe regulars their visits, so those are placed before anything else is put there."""

from collections.abc import Collection
from dataclasses import replace
from datetime import datetime

from core.actions.planning import offers_start
from core.actions.regulars import regulars_at_hand
from core.model.diary.project import Project
from core.planners.checked_plan import as_it_stands
from core.planners.edits import Placing, rearranged


def with_regulars_placed(project: Project, now: datetime, but: Collection[str]) -> Project:
    """The project itself if the days shown have a plan, or no visit of a regular `but` these fits."""
    if project.plan or not (regulars := regulars_at_hand(project)):
        return project
    week, before = project.week, as_it_stands(project.week, None)
    placings = [Placing(name, team, week.visit[name].date) for name, team in regulars.items() if name not in but]
    plan = rearranged(before, week, before.plan, placings, (), offers_start(project, now)).plan
    waiting = tuple(left for left in plan.unplanned if left.visit not in plan.attendance)
    placed = as_it_stands(week, replace(plan, unplanned=waiting), before.checker).plan
    return project.with_plan(placed) if placed.attendance else project
