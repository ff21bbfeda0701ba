"""Move a person to another crew by hand. The checker then names the visits that this breaks."""

from datetime import date

from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.working_day import working_date
from core.model.wanted.settings import SkillUse
from core.planners.checked_plan import CheckedPlan, checked_by
from core.planners.edits import by_hand
from core.rules.check import Checker
from core.rules.unplanned_reasons import explained
from core.rules.workday import with_nights


def with_person_moved(checker: Checker, plan: Plan, name: str, day: date, companion: str) -> CheckedPlan:
    """To the companion's crew, or without one out of any. The visits of a crew left empty become unplanned."""
    problem, employee = checker.problem, checker.problem.employee[name]

    def steps(who: str, *, that_day: bool) -> list[Step]:
        their_steps = plan.itinerary.get(who, Itinerary(who)).steps
        return [step for step in their_steps if (working_date(problem.employee[who], step.start) == day) == that_day]

    touched = [step.visit for who in (name, companion) if who for step in steps(who, that_day=True) if step.visit]
    joined = steps(name, that_day=False) + (steps(companion, that_day=True) if companion else [])
    plan = plan.with_itineraries([with_nights(employee, sorted(joined, key=lambda step: step.start))])
    changes_length = problem.settings.skill_use is SkillUse.SEQUENTIAL or employee.pace != 1
    for visit in (visit for visit in touched if changes_length and visit in plan.attendance):
        team, start = plan.team(visit), problem.moment(plan.attendance[visit][0][1].start)
        plan = by_hand.with_visit(
            checker.travel, by_hand.without_visit(checker.travel, plan, visit), problem.visit[visit], team, day, start
        )
    if any(visit not in plan.attendance for visit in touched):
        plan = explained(checker.travel, plan)
    return checked_by(checker, plan)
