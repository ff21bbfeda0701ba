"""Which parts of Fieldweek an office uses. The window keeps the others out of the way."""

from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.visit import Status


def has_flights(problem: Problem) -> bool:
    has_tables = problem.hubs or problem.fares or problem.departures or problem.bookings
    return bool(has_tables) or any(employee.goes_on_trips for employee in problem.employees)


def has_series(problem: Problem) -> bool:
    return any(visit.repeat or visit.series for visit in problem.visits)


def has_rotas(problem: Problem) -> bool:
    return bool(problem.shifts) or any(employee.has_rota for employee in problem.employees)


def has_regular_work(problem: Problem) -> bool:
    return any(site.visits_per_month or site.visits_per_year for site in problem.sites)


def has_a_past(project: Project) -> bool:
    tabs = project.diary.tabs.values()
    if len({tab.week for tab in tabs} - {None}) > 1 or any(
        t.is_published or t.has_passed or t.has_outcomes for t in tabs
    ):
        return True
    return any(visit.status is not Status.OPEN for visit in project.problem.visits)
