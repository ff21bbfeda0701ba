"""What the planners refuse, and say so."""

from core.model.planning.problem import Problem

MOST_VISITS, MOST_DAYS, MOST_WORKING_DAYS = 50_000, 62, 50_000


class CannotPlanError(ValueError):
    """The data is valid, but not something that this planner can take."""


def require_plannable(problem: Problem) -> None:
    visits, days = len(problem.visits), len(problem.days)
    if visits > MOST_VISITS:
        raise CannotPlanError(f"There are {visits:,} visits, and one plan holds at most {MOST_VISITS:,}.")
    if days > MOST_DAYS:
        raise CannotPlanError(f"Days is {days}, and one plan covers at most {MOST_DAYS}.")
    for employee in problem.employees if problem.settings.crews else ():
        if any(len(employee.shifts_on(day)) > 1 for day in problem.days):
            raise CannotPlanError(f"{employee.name} has a split shift, and a crew stays together for one shift a day.")
    if days * len(problem.employees) > MOST_WORKING_DAYS:
        raise CannotPlanError(f"Employees times Days is over {MOST_WORKING_DAYS:,}. Plan fewer days at once.")
