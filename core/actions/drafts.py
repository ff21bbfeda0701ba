"""A day that is not published is a draft. It can be planned again, though it has begun or passed."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from core.actions.moving_house import with_new_homes
from core.actions.tidying import remembering, tidied
from core.model.diary.page import Rounds
from core.model.diary.project import Project
from core.model.wanted.visit import Status


def reopened_drafts(project: Project) -> Project:
    """The days shown that have passed and were never published can be planned again, with today's data.

    Planning begins after the last day of history, so those before it stay.
    """
    pages = project.shown.pages
    last_of_history = max(
        (day for day, page in pages.items() if page.is_history and page.planned.steps), default=date.min
    )
    drafts = [day for day, page in pages.items() if page.has_passed and not page.is_history and day > last_of_history]
    return as_drafts(project, drafts)[0] if drafts else project


def as_drafts(project: Project, days: Iterable[date]) -> tuple[Project, list[str]]:
    """These days forget how things were, but for the outcomes, and follow today's data. Says what has left them."""
    pages = {}
    for day, page in project.diary.pages(days):
        steps = {name: tuple(replace(step, km=None) for step in own) for name, own in page.planned.steps.items()}
        visits = {key: visit for key, visit in page.visits.items() if visit.status is not Status.OPEN}
        pages[day] = replace(page, planned=Rounds(steps, page.planned.keys), visits=visits, record=None)
    project = replace(project, diary=project.diary.with_pages(pages))
    project = remembering(project, project.problem, pages)
    for day, page in pages.items():
        project = with_new_homes(project, {employee.name: employee for employee in page.employees}, [day])
    return tidied(project, pages)
