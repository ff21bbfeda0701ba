"""Close days, so that not even their outcomes change, and open them again."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from core.actions.passing import as_of, has_ended, with_records
from core.actions.result import RefusedError, Result
from core.model.clock import day_text, days_from
from core.model.diary.project import Project
from core.model.words import counted


def _under_way(project: Project, now: datetime) -> date | None:
    """Today, or yesterday if its night shift goes on. None if no work is left."""
    pages = project.diary.pages((now.date() - timedelta(1), now.date()))
    return next((day for day, page in pages if not has_ended(page, now)), None)


def last_day_over(project: Project, now: datetime) -> date:
    """That is today once it has had work, and all of that has ended."""
    day = _under_way(project, now)
    return (day or now.date()) - timedelta(bool(day) or not project.diary.page(now.date()).planned.steps)


def close(project: Project, now: datetime, until: date) -> Result:
    """Nothing changes on a closed day any more, not even an outcome."""
    if until > now.date():
        raise RefusedError(f"{day_text(until)} {until.year} is still to come. Only days up to today can be closed.")
    project = as_of(project, now)
    if (day := _under_way(project, now)) and day <= until:
        raise RefusedError(f"The work of {day_text(day)} is not over yet. Close the days before it, or wait.")
    days = days_from(min([project.problem.first_day, *project.diary.planned_days[:1]]), until)
    days = [day for day in days if not project.diary.tab(day).is_closed]
    project = with_records(project, [day for day in days if not project.diary.tab(day).has_passed])
    diary = project.diary.with_pages({day: replace(page, is_closed=True) for day, page in project.diary.pages(days)})
    waiting = sum(diary.tab(day).without_outcome for day in days)
    notes = (
        (f"Closed without an outcome: {counted(waiting, 'visit')}. Reopen the days to give them one.",)
        if waiting
        else ()
    )
    return Result(f"Close the days until {day_text(until)}", replace(project, diary=diary), notes)


def reopen(project: Project, now: datetime, since: date) -> Result:
    """Outcomes can be corrected again from that day on."""
    project = as_of(project, now)
    closed = project.diary.pages(day for day, tab in project.diary.tabs.items() if tab.is_closed and day >= since)
    diary = project.diary.with_pages({day: replace(page, is_closed=False) for day, page in closed})
    if diary is project.diary:
        raise RefusedError(f"No day from {day_text(since)} on is closed.")
    return Result(f"Reopen the days from {day_text(since)}", replace(project, diary=diary))
