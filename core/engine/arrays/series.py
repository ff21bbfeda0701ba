"""Series and familiar faces as arrays."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from datetime import timedelta

import numpy as np

from core.engine.arrays.geography import Geography
from core.engine.arrays.tasks import Task
from core.engine.layout import NEVER, Array
from core.model.planning.problem import Problem
from core.model.planning.wishes import meets
from core.model.wanted.visit import Visit


def _ring(groups: Sequence[Hashable | None]) -> Array:
    """For each task the next of its group. One without a group is its own."""
    members, following = defaultdict(list), np.arange(len(groups))
    for t, group in enumerate(groups):
        if group is not None:
            members[group].append(t)
    for tasks in members.values():
        following[tasks] = np.roll(tasks, -1)
    return following


def add_series(problem: Problem, tasks: list[Task], rows: Array) -> None:
    """Without a plan before, a series' usual time is its earliest start, which draws its visits together."""
    is_first, settings = np.arange(len(tasks)) == rows["first_of_visit"], problem.settings
    spread = {problem.visit[visit].series for visit, apart in problem.days_apart.items() if apart}
    rows["next_in_series"] = _ring([t.visit.series if t.visit.series in spread and not t.part else None for t in tasks])
    rows["days_apart"] = [problem.days_apart.get(task.visit.id, 0) for task in tasks]
    rows["next_at_site"] = _ring([task.visit.site if settings.cost_per_further_person else None for task in tasks])
    rows["usual_start"] = -1
    if settings.cost_per_hour_of_drift:
        usual = dict(problem.usual_starts)
        starts = [usual.get(t.visit.series, t.visit.start_window[0]) if t.visit.series else -1 for t in tasks]
        rows["usual_start"] = np.where(is_first, starts, -1)
        rows["is_priced"] |= rows["usual_start"] >= 0


def known_faces(problem: Problem, geography: Geography) -> Array:
    shape = (len(geography.sites), len(problem.employees)) if problem.settings.cost_per_further_person else (0, 0)
    known, index = np.zeros(shape, bool), {name: e for e, name in enumerate(problem.employee)}
    for site, name in problem.known_faces if known.size else ():
        if site in geography.index and name in index:
            known[geography.index[site], index[name]] = True
    return known


def last_days_able(problem: Problem, profiles: Sequence[Visit]) -> Array:
    """Someone whose skill has expired attends no visit that needs or wishes it, not even beside someone who has it."""
    last, is_any = np.full((len(profiles), len(problem.employees)), NEVER, np.int32), False
    for e, employee in enumerate(() if problem.settings.crews else problem.employees):
        for skill in employee.skills:
            if skill.until <= problem.days[-1]:
                after = employee.with_skills_of(skill.until + timedelta(1))
                needs_it = [
                    any(need.name == skill.name for need in visit.needs)
                    or any(meets(employee, wish) and not meets(after, wish) for wish in problem.site[visit.site].wishes)
                    for visit in profiles
                ]
                last[needs_it, e], is_any = np.minimum(last[needs_it, e], (skill.until - problem.first_day).days), True
    return last if is_any else last[:0]
