"""A day that has passed and was never published can be planned again."""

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
    shown, pages = project.shown, {}
    last_of_history = max(
        (day for day, page in shown.pages.items() if page.is_history and page.planned.steps), default=date.min
    )
    for day, page in shown.pages.items():
        if page.has_passed and not page.is_history and day > last_of_history:
            steps = {name: tuple(replace(step, km=None) for step in own) for name, own in page.planned.steps.items()}
            visits = {key: visit for key, visit in page.visits.items() if visit.status is not Status.OPEN}
            pages[day] = replace(page, planned=Rounds(steps, page.planned.keys), visits=visits, record=None)
    if not pages:
        return project
    project = replace(project, diary=project.diary.with_pages(pages))
    were = {employee.name: employee for page in pages.values() for employee in page.employees}
    project = with_new_homes(remembering(project, project.problem, pages), were, pages)
    return tidied(project, pages)[0]
