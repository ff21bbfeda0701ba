"""Carry a lasting change into the weeks ahead that are planned already, and say what that did."""

from collections.abc import Callable, Collection, Iterator
from datetime import date, datetime
from typing import NamedTuple

from core.actions.planning import on_customers, ready_to_plan
from core.actions.rearranging import Misfits, tried
from core.actions.rounds import Rearrangement
from core.actions.tidying import days_ahead
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.wanted.keys import row_key
from core.model.wanted.visit import Visit
from core.planners.edits import Placing
from core.planners.edits.pushes import WORTH_A_WORD


class Followed(NamedTuple):
    project: Project
    moved: tuple[Visit, ...] = ()
    misfits: tuple[Visit, ...] = ()
    notes: tuple[str, ...] = ()
    reasons: tuple[str, ...] = ()  # for each of the misfits


def followed(
    project: Project,
    now: datetime,
    placings_in: Callable[[Project, Plan], Iterator[Placing]],
    misfits: Misfits,
    *,
    shifts_held: bool = False,
) -> Followed:
    """With the placings made in each week ahead that has a plan."""
    after, moved, stuck, notes = project, list[Visit](), list[Visit](), list[str]()
    reasons = list[str]()
    for first_day in _weeks_ahead(project, now):
        week = ready_to_plan(after.at(first_day, 7), now)
        if week.plan and (placings := tuple(placings_in(week, week.plan))):
            outcome = tried(
                week, now, Rearrangement("", placings, goes_on=True, shifts_held=shifts_held, holds=False), misfits
            )
            moved += (week.week.visit[name] for name in outcome.moved)
            stuck += (week.week.visit[name] for name in outcome.misfits)
            reasons += outcome.misfits.values()
            notes += (why for name, why in outcome.barred.items() if week.plan.is_pinned(name))
            after, notes = outcome.result.project, [*notes, *outcome.broken, *outcome.result.notes]
    shown = after.showing_the_days_of(project.at(project.problem.first_day))
    return Followed(shown, tuple(moved), tuple(stuck), tuple(notes), tuple(reasons))


def count_shifted(before: Project, after: Project, series: Collection[str]) -> int:
    """How many visits that are not of these series start noticeably earlier or later."""
    count = 0
    for day, page in after.diary.pages(days_ahead(after)):
        was, now = before.diary.page(day).planned.attendance, page.planned.attendance
        others = (key for key in was.keys() & now.keys() if row_key(key) not in series)
        count += sum(abs(was[key][0][1].start - now[key][0][1].start) >= WORTH_A_WORD for key in others)
    return count


def on_customers_ahead(before: Project, after: Project, now: datetime) -> Iterator[str]:
    for first_day in _weeks_ahead(after, now):
        was, week = before.at(first_day, 7).plan, after.at(first_day, 7)
        if was and week.plan:
            yield from on_customers(week, was, week.plan, is_shown=first_day in after.shown.days)


def _weeks_ahead(project: Project, now: datetime) -> list[date]:
    """The first days of those that have a plan."""
    tabs = (tab for day, tab in project.diary.tabs.items() if day >= now.date() and not tab.has_passed)
    return sorted({tab.week for tab in tabs if tab.week})
