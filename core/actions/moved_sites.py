"""When a site is given another place, the ways to and from it on the days ahead take the time that they now take."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta

from core.model.clock import MINUTE
from core.model.diary.page import Rounds
from core.model.diary.project import Project
from core.model.planning.plan import Step, StepKind
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.travel.legs import Travel


def with_shorter_ways(project: Project, before: Problem, days: Iterable[date], now: datetime) -> Project:
    """No visit moves. A way that has become longer breaks a rule, which the checker says and Plan mends."""
    problem, pages = project.problem, {}
    old = ((site, before.site.get(site.name)) for site in problem.sites)
    moved = {site.name for site, was in old if was and was.point and site.point and was.point != site.point}
    touched = [(day, page) for day, page in project.diary.pages(days if moved else ()) if moved & page.places]
    if not touched:
        return project
    travel = Travel(problem)
    for day, page in touched:
        people = (problem.employee[name] for name in page.planned.steps if name in problem.employee)
        steps = {e.name: tuple(_shortened(travel, e, page.planned.steps[e.name], moved, now)) for e in people}
        pages[day] = replace(page, planned=Rounds({**page.planned.steps, **steps}, page.planned.keys))
    return replace(project, diary=project.diary.with_pages(pages))


def _shortened(
    travel: Travel, employee: Employee, steps: tuple[Step, ...], moved: set[str], now: datetime
) -> Iterator[Step]:
    """Someone who sets out from home does so later. Otherwise they arrive sooner."""
    for step in steps:
        ends = step.origin, step.destination
        is_plain = step.kind is StepKind.TRAVEL and step.share == 1 and not step.is_flight
        is_touched = is_plain and moved.intersection(ends) and step.start.replace(tzinfo=None) >= now
        leg = (
            travel.overland(employee.transport, *ends)
            if is_touched and travel.problem.site.keys() >= set(ends)
            else None
        )
        saved = step.seconds - travel.leaving(leg, step.start).seconds if leg else 0
        if saved < MINUTE:
            yield step
        elif step.origin == employee.start and not travel.problem.settings.traffic:
            yield replace(step, start=step.start + timedelta(seconds=saved))
        else:
            yield replace(step, end=step.end - timedelta(seconds=saved))
