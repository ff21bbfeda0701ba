"""A first staff, from how many people there are, where they start and their hours."""

from dataclasses import replace

from core.model.diary.project import Project
from core.model.words import folded
from storage.spreadsheets.columns import EMPLOYEES, SITES
from storage.spreadsheets.edits import EditError, edited
from storage.spreadsheets.values.addresses import place_in
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.lists import best_levels

_BASE = "Base"


def with_staff(project: Project, count: int, start: str, texts: dict[str, str], conventions: Conventions) -> Project:
    """`start` is a site, an address or a town, and `texts` are the employees' other cells. All get every skill."""
    sites = set(map(folded, project.problem.site))
    if start and folded(start) not in sites:
        try:
            place = {field: str(value) for field, value in place_in(start).items()}
        except BadValueError as error:
            raise EditError(str(error)) from error
        name = start if folded(_BASE) in sites else _BASE
        project = edited(project, SITES, [(None, place | {"name": name})], replace(conventions, decimal="."))
        if project.problem.site[name].point is None:
            raise EditError(f'"{start}" is not found. Give a site, a town, a ZIP code or coordinates.')
        start = name
    texts = texts | {"start": start}
    project = edited(
        project, EMPLOYEES, [(None, texts | {"name": f"Employee {n + 1}"}) for n in range(count)], conventions
    )
    skills = best_levels(need for visit in project.problem.visits for need in visit.needs)
    staff = (replace(employee, skills=skills) for employee in project.problem.employees)
    return replace(project, problem=project.problem.with_records(staff))
