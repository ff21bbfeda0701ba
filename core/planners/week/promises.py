"""A plan may have been changed since it was published. Mending goes on from those changes, and does not undo them."""

from collections.abc import Container
from dataclasses import replace
from datetime import date, datetime

from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.problem import Problem
from core.model.planning.working_day import working_date
from core.rules.check import Checker, known_part
from core.rules.tickets import on_its_tickets
from core.rules.violation import new_or_worse
from core.rules.workday import outings, with_nights, workdays


def with_cleared_days_back(checker: Checker, plan: Plan, promised: Plan, now: datetime | None) -> Plan:
    """Not for someone for whom they would break a rule by now. Their visits are then mended in one by one."""
    restored = _cleared_days_back(checker.problem, plan, promised, now)
    known = checker.check(plan).violations if restored else ()
    while restored:
        back = plan.with_itineraries(restored)
        verdict = checker.check(on_its_tickets(checker.travel, known_part(checker.problem, back)))
        broken = (each for each in new_or_worse(known, verdict.violations) if each.rule != "unplanned")
        names = {name for each in broken for name in (each.employee, *back.team(each.visit))}
        if names.isdisjoint(each.employee for each in restored):
            return back
        restored = [each for each in restored if each.employee not in names]
    return plan


def _cleared_days_back(problem: Problem, plan: Plan, promised: Plan, now: datetime | None) -> list[Itinerary]:
    """A promised day or trip returns if its days are still open and empty, and the plan knows none of its visits."""
    known, restored = {*plan.attendance, *(left.visit for left in plan.unplanned if not left.reason.is_new)}, []
    lost = promised.attendance.keys() & problem.visit.keys() - known
    names = {name for visit in lost for name in promised.team(visit)} - problem.surroundings.former_employees
    for name in sorted(names & problem.employee.keys()):
        employee, steps = problem.employee[name], list(plan.itinerary.get(name, Itinerary(name)).steps)
        taken, back = {working_date(employee, step.start) for step in steps}, set[date]()
        taken |= {day for day in problem.days if plan.pins_any_of(name, [day])}
        taken |= problem.surroundings.added_days | problem.surroundings.past_days
        for days in outings(workdays(employee, promised.itinerary[name])):
            visits = {step.visit for day in days for step in day.visits} & problem.visit.keys()
            is_ahead = now is None or days[0].steps[0].start.replace(tzinfo=None) >= now
            if (
                is_ahead
                and visits
                and visits <= lost
                and not any(days[0].date <= day <= days[-1].date for day in taken)
            ):
                back |= {day.date for day in days}
        steps += [step for step in promised.itinerary[name].steps if working_date(employee, step.start) in back]
        restored.append(with_nights(employee, sorted(steps, key=lambda step: step.start)))
    return restored


def places_to_keep(problem: Problem, plan: Plan, promised: Plan, draft_days: Container[date]) -> Plan:
    """Only visits: where the plan has them on a day that people know of, or else where they were promised."""

    def known_steps(name: str) -> tuple[Step, ...]:
        employee = problem.employee[name]
        now, was = (each.itinerary.get(name, Itinerary(name)).steps for each in (plan, promised))
        planned = (step for step in now if step.visit and working_date(employee, step.start) not in draft_days)
        return *planned, *(step for step in was if step.visit and step.visit not in plan.attendance)

    return replace(plan, itineraries=tuple(Itinerary(name, known_steps(name)) for name in problem.employee))


def whose_visits_differ(plan: Plan, promised: Plan) -> set[str]:
    """They must be told anyway."""
    visits = plan.attendance.keys() | promised.attendance.keys()
    changed = (visit for visit in visits if plan.attendance.get(visit) != promised.attendance.get(visit))
    return {name for visit in changed for each in (plan, promised) for name in each.team(visit)}
