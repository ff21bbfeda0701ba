"""Time slack: visits are planned longer than they are, and then cut back."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.problem import Problem
from core.model.wanted.visit import Status, Visit


def visits_with_slack(problem: Problem, plan: Plan, promised: Plan | None) -> frozenset[str]:
    """Not those that are linked, pinned or promised, or so long that they might hold the break."""
    if not problem.settings.time_slack:
        return frozenset()
    settled = {visit for visit in plan.attendance if plan.is_pinned(visit) or visit in plan.held}
    settled |= promised.attendance.keys() if promised else set()
    half_day = min(((e.work_hours[1] - e.work_hours[0]) / e.pace for e in problem.employees), default=0) / 2
    free = (
        v for v in problem.visits if v.status is Status.OPEN and v.id not in settled and v.id not in problem.links_of
    )
    return frozenset(visit.id for visit in free if _longer(problem, visit).duration <= half_day)


def padded(problem: Problem, visits: Iterable[str]) -> Problem:
    return problem.with_records(_longer(problem, problem.visit[visit]) for visit in visits)


def _longer(problem: Problem, visit: Visit) -> Visit:
    return replace(visit, duration=round(visit.duration * (1 + problem.settings.time_slack / 100)))


def cut_back(problem: Problem, plan: Plan, visits: frozenset[str]) -> Plan:
    """The plan has these visits with their slack, and the problem has them as they are."""

    def shorter(step: Step) -> Step:
        visit, team = problem.visit[step.visit], [problem.employee[name] for name in plan.team(step.visit)]
        planned, real = (max(e.paced(each.duration) for e in team) for each in (_longer(problem, visit), visit))
        return replace(step, end=step.end - timedelta(seconds=planned - real))

    return plan.with_itineraries(
        Itinerary(each.employee, tuple(shorter(step) if step.visit in visits else step for step in each.steps))
        for each in (plan.itineraries if visits else ())
    )
