"""Who may attend a visit, leaving time and travel aside."""

from collections.abc import Sequence

from core.model.planning.problem import Problem
from core.model.planning.wishes import unmet
from core.model.wanted.areas import area_of, serves
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill, headcounts
from core.model.wanted.visit import Visit


def may_serve(employee: Employee, site: Site, settings: Settings, others: int = 0) -> bool:
    """`others` is how many more may come along."""
    return (
        employee.name not in site.not_allowed
        and employee.is_licensed_in(site.region)
        and not is_kept_out(employee, site, settings)
        and not (site.wishes and unmet([employee], site, others))
    )


def is_outside(employee: Employee, site: Site, settings: Settings) -> bool:
    return bool(employee.areas) and not serves(employee, area_of(site, settings))


def is_kept_out(employee: Employee, site: Site, settings: Settings) -> bool:
    """Whether the site is outside their areas, and no price allows that."""
    return settings.cost_per_visit_outside_area is None and is_outside(employee, site, settings)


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
        may_serve(employee, site, problem.settings, others)
        and not uncovered([employee], visit.needs, others)
        and len(set(visit.employees) - {employee.name}) <= others
    )


def qualified(problem: Problem, visit: Visit) -> list[Employee]:
    return [employee for employee in problem.employees if may_attend(problem, employee, visit)]
