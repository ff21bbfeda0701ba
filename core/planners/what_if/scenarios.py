"""What a scenario's changes make of the data."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import count
from typing import Any

from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.scenario import Change, ChangeKind, Scenario
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill
from core.model.wanted.visit import LOWEST_PRIORITY, Status
from core.planners.refusals import CannotPlanError


def applied(project: Project, scenario: Scenario) -> Project:
    """The project as adopting the scenario would leave it."""
    for change in scenario.changes:
        problem = project.problem
        names = {
            ChangeKind.HIRE: problem.site,
            ChangeKind.RELOCATE: problem.site,
            ChangeKind.FREE: {"", *problem.visit},
        }
        if change.employee not in {"", *problem.employee} or change.what not in names.get(change.kind, [change.what]):
            raise CannotPlanError(f'"{change}" in "{scenario.name}" names something that the data does not have.')
        project = replace(project, problem=_CHANGES[change.kind](project, change))
    return project


def only_loosens(base: Problem, scenario: Scenario) -> bool:
    """Whether every plan of the base is allowed under the scenario too."""

    def loosens(change: Change) -> bool:
        if change.kind is ChangeKind.FLIGHTS:
            return all(change.number >= e.max_flights for e in _concerned(base, change))
        return change.kind is not ChangeKind.RELOCATE and change.number >= 0

    return all(map(loosens, scenario.changes))


def needed_skills(problem: Problem) -> list[Skill]:
    """Each at the highest level that any visit needs."""
    return list({need.name: need for need in sorted({n for visit in problem.visits for n in visit.needs})}.values())


def _concerned(problem: Problem, change: Change) -> Iterable[Employee]:
    return [problem.employee[change.employee]] if change.employee else problem.employees


def _taught(employee: Employee, skills: Iterable[Skill]) -> Employee:
    for skill in skills:
        employee = employee.trained(skill)
    return employee


def _train(project: Project, change: Change) -> Problem:
    problem = project.problem
    skills = [Skill(change.what, max(1, change.number))] if change.what else needed_skills(problem)
    return problem.with_records(_taught(employee, skills) for employee in _concerned(problem, change))


def _living_near(problem: Problem, employee: Employee, site: Site) -> Problem:
    place = {field: getattr(site, field) for field in ("city", "region", "country", "latitude", "longitude", "hub")}
    name = next(
        name for n in count(1) if (name := f"{employee.name}'s home{f' {n}' if n > 1 else ''}") not in problem.site
    )
    home = Site(name, **place) if site.point else site
    return problem.with_records([home, replace(employee, start=home.name, end="")])


def _hire(project: Project, change: Change) -> Problem:
    """Like the employee named, or else like the first who is paid no weekly fee."""
    problem = project.problem
    model = min(_concerned(problem, change), key=lambda employee: employee.weekly_fee, default=Employee(""))
    name = next(name for n in count(1) if (name := f"New hire{f' {n}' if n > 1 else ''}") not in problem.employee)
    hire = replace(model, name=name, crew="", apart_from=(), licensed_in=(), areas=())
    return _living_near(problem, _taught(hire, needed_skills(problem)), problem.site[change.what])


def _relocate(project: Project, change: Change) -> Problem:
    problem = project.problem
    for employee in _concerned(problem, change):
        problem = _living_near(problem, employee, problem.site[change.what])
    return problem


def _flights(project: Project, change: Change) -> Problem:
    flyers = (e for e in _concerned(project.problem, change) if e.max_flights or change.employee)
    return project.problem.with_records(replace(employee, max_flights=max(0, change.number)) for employee in flyers)


def _availability(project: Project, change: Change) -> Problem:
    """For someone without a limit, fewer visits are counted from what they have in the plan."""

    def changed(employee: Employee) -> Employee:
        most, itinerary = employee.max_visits_per_week, project.plan and project.plan.itinerary.get(employee.name)
        if most is None and itinerary and change.number < 0:
            most = sum(bool(step.visit) for step in itinerary.steps)
        return employee if most is None else replace(employee, max_visits_per_week=max(0, most + change.number))

    return project.problem.with_records(map(changed, _concerned(project.problem, change)))


def _pull_forward(project: Project, _change: Change) -> Problem:
    """They come last in priority, so that they push nothing out. An appointment with its employee stays."""
    problem, diary = project.problem, project.diary
    later = (
        v
        for v in problem.visits
        if v.dates[0] > problem.days[-1] and v.status is Status.OPEN and not diary.days_of(diary.key_of(v.id))
    )
    return problem.with_records(
        replace(
            visit, date=None, earliest_date=None, latest_date=visit.date or visit.latest_date, priority=LOWEST_PRIORITY
        )
        for visit in later
        if not (visit.date and visit.employees)
    )


def _free(project: Project, change: Change) -> Problem:
    problem, days = project.problem, project.week.days
    fixed = (v for v in problem.visits if v.employees and v.id in project.week.visit and change.what in ("", v.id))
    loose: dict[str, Any] = {"date": None, "earliest_date": days[0], "latest_date": days[-1]}
    return problem.with_records(
        replace(v, employees=(), people=v.team_size, **(loose if v.date else {})) for v in fixed
    )


_CHANGES: dict[ChangeKind, Callable[[Project, Change], Problem]] = {
    ChangeKind.TRAIN: _train,
    ChangeKind.HIRE: _hire,
    ChangeKind.RELOCATE: _relocate,
    ChangeKind.FLIGHTS: _flights,
    ChangeKind.AVAILABILITY: _availability,
    ChangeKind.PULL_FORWARD: _pull_forward,
    ChangeKind.FREE: _free,
}
