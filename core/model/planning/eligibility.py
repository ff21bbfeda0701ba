"""Who may attend a visit, leaving time and travel aside."""

from collections.abc import Sequence

from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill, headcounts
from core.model.wanted.visit import Visit


def may_serve(employee: Employee, site: Site) -> bool:
    return employee.name not in site.not_allowed and employee.is_licensed_in(site.region)


def uncovered(team: Sequence[Employee], needs: Sequence[Skill], free_seats: int = 0) -> list[Skill]:
    """The needs that the team leaves open, even if each free seat went to a master of all."""
    if free_seats >= len(needs):
        return []
    return [
        need
        for need, count in headcounts(needs).items()
        if sum(member.holds(need) for member in team) + free_seats < count
    ]


def most_people(problem: Problem, visit: Visit) -> int:
    """A crew may be larger than the visit asks."""
    settings = problem.settings
    return (settings.max_crew_size or len(problem.employees)) if settings.crews else visit.team_size


def may_attend(problem: Problem, employee: Employee, visit: Visit) -> bool:
    site, others = problem.site[visit.site], most_people(problem, visit) - 1
    return (
        may_serve(employee, site)
        and not uncovered([employee], visit.needs, others)
        and len(set(visit.employees) - {employee.name}) <= others
    )


def qualified(problem: Problem, visit: Visit) -> list[Employee]:
    return [employee for employee in problem.employees if may_attend(problem, employee, visit)]
