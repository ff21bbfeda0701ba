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
        steps = {name: _from_the_new_home(page.planned.steps[name], *moved[name]) for name in names}
        pages[day] = replace(page, planned=Rounds({**page.planned.steps, **steps}, page.planned.keys))
    return replace(project, diary=project.diary.with_pages(pages)) if pages else project


def _from_the_new_home(steps: tuple[Step, ...], was: Employee, now: Employee) -> tuple[Step, ...]:
    first, last = steps[0], steps[-1]
    if first.kind is StepKind.TRAVEL and first.origin == was.start and not first.is_flight:
        steps = replace(first, origin=now.start), *steps[1:]
    if last.kind is StepKind.TRAVEL and last.destination == was.finish and not last.is_flight:
        return *steps[:-1], replace(steps[-1], destination=now.finish)
    legs = [step for step in steps if step.kind is StepKind.TRAVEL]
    if (
        last.kind is StepKind.VISIT and legs and legs[-1].destination == was.finish
    ):  # its last visit was at the old home
        return *steps, Step(StepKind.TRAVEL, last.end, last.end, "", was.finish, now.finish, legs[-1].mode)
    return steps
