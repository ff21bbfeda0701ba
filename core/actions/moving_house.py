"""When someone's Start or End changes, their days ahead begin and end there."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date

from core.model.diary.page import Rounds
from core.model.diary.project import Project
from core.model.planning.plan import Step, StepKind
from core.model.wanted.employee import Employee


def with_new_homes(project: Project, before: Mapping[str, Employee], days: Iterable[date]) -> Project:
    """Only the places change. The checker then says where the new way takes longer, and Plan mends that.

    Otherwise a day that ends at the old home would count as a night away. A page that remembers them stays.
    """
    moved = {
        name: (was, now)
        for name, now in project.problem.employee.items()
        if (was := before.get(name)) and was.start and now.start and (was.start, was.finish) != (now.start, now.finish)
    }
    pages = {}
    for day, page in project.diary.pages(days if moved else ()):
        names = moved.keys() & page.planned.steps.keys() - {employee.name for employee in page.employees}
        visits = (
            (name, page.visits.get(key) or project.catalogue.visit(key)) for name, key in page.planned.keys.items()
        )
        sites = {name: visit.site for name, visit in visits if visit}
        steps = {name: _from_the_new_home(page.planned.steps[name], sites, *moved[name]) for name in names}
        pages[day] = replace(page, planned=Rounds({**page.planned.steps, **steps}, page.planned.keys))
    return replace(project, diary=project.diary.with_pages(pages)) if pages else project


def _from_the_new_home(
    steps: tuple[Step, ...], sites: Mapping[str, str], was: Employee, now: Employee
) -> tuple[Step, ...]:
    """`sites` are those of the visits. A first or last one at the old home had no way there or back, and gets it."""
    first, last, mode = steps[0], steps[-1], now.transport.mode
    if first.kind is StepKind.TRAVEL and first.origin == was.start and not first.is_flight:
        steps = replace(first, origin=now.start), *steps[1:]
    elif sites.get(first.visit) == was.start != now.start:
        steps = Step(StepKind.TRAVEL, first.start, first.start, "", now.start, was.start, mode), *steps
    if last.kind is StepKind.TRAVEL and last.destination == was.finish and not last.is_flight:
        return *steps[:-1], replace(steps[-1], destination=now.finish)
    if sites.get(last.visit) == was.finish != now.finish:
        return *steps, Step(StepKind.TRAVEL, last.end, last.end, "", was.finish, now.finish, mode)
    return steps
