"""Those who have nothing to do on a day join the crew whose visits they protect the most."""

import numpy as np

from core.model.planning.plan import Itinerary
from core.model.planning.surprise import SkillGrid
from core.model.planning.working_day import working_date
from core.planners.checked_plan import CheckedPlan, checked_by
from core.rules.check import Checker
from core.rules.crews import Crew, crews_of
from core.rules.workday import with_nights, workdays

_CREWS_TRIED = 3


def with_spare_people(result: CheckedPlan, grid: SkillGrid) -> CheckedPlan:
    """Nobody is brought in who is pinned, would cost a fee or a change of crew, or would break a rule."""
    problem, checker = result.problem, Checker(result.travel)
    pinned = {pin.employee for pin in result.plan.pins}

    def risk(crew: Crew, held: np.ndarray) -> float:
        needs = (problem.visit[step.visit].needs for step in crew.visits)
        return sum(
            float((4.0 ** -(held - grid.needed(visit_needs)) / grid.prices(visit_needs)).sum()) for visit_needs in needs
        )

    for day in problem.days:
        for employee in (e for e in problem.employees if e.works(day) and e.name not in pinned):
            plan, their_steps = result.plan, result.plan.itinerary.get(employee.name, Itinerary(employee.name)).steps
            if any(working_date(employee, step.start) == day for step in their_steps):
                continue
            days = (
                d for each in plan.itineraries for d in workdays(problem.employee[each.employee], each) if d.date == day
            )
            crews = [crew for crew in crews_of(days) if crew.members[0].start == employee.start]
            gains = [risk(c, grid.held(c.members)) - risk(c, grid.held([*c.members, employee])) for c in crews]
            for crew in (crews[n] for n in np.argsort(gains)[::-1][:_CREWS_TRIED] if gains[n] > 0):
                theirs = (
                    s for s in plan.itinerary[crew.names[0]].steps if working_date(crew.members[0], s.start) == day
                )
                joined = with_nights(employee, sorted([*their_steps, *theirs], key=lambda step: step.start))
                tried = checked_by(checker, plan.with_itineraries([joined]))
                if tried.violations == result.violations and tried.plan.cost.total < plan.cost.total + 0.01:
                    result = tried
                    break
    return result
