"""What is selected. It is the same in every view."""

from collections.abc import Collection, Iterable, Iterator
from datetime import date
from typing import NamedTuple

from core.actions.rounds import Share, holders_of
from core.actions.swaps import Extent
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import placing_in


class Selection(NamedTuple):
    """One visit, or else an employee, one of their days or a site, with any number of visits in `shares`."""

    visit: str = ""
    employee: str = ""
    site: str = ""
    day: date | None = None
    shares: tuple[Share, ...] = ()
    sites: tuple[str, ...] = ()  # that a lasso has caught
    extent: Extent | None = None  # if the shares were chosen as a whole shift, day or week


def shares_of(selection: Selection, checked: CheckedPlan) -> Iterator[Share]:
    """A visit stays selected when it changes hands, as by an undo."""
    for visit, employee in selection.shares or [Share(selection.visit, selection.employee)]:
        if visit in checked.problem.visit:
            team = checked.plan.team(visit)
            yield Share(visit, employee if employee in team else next(iter(team), ""))


def selection_of(checked: CheckedPlan, shares: Iterable[Share]) -> Selection:
    """With the employee and the day, if all have the same."""
    own = tuple(dict.fromkeys(shares))
    holders, days = holders_of(own), {placing_in(checked.problem, checked.plan, each.visit).day for each in own}
    employee, day = holders[0] if len(holders) == 1 else "", days.pop() if len(days) == 1 else None
    return Selection(own[0].visit, employee, day=day) if len(own) == 1 else Selection("", employee, "", day, own)


def following(selection: Selection, checked: CheckedPlan) -> Selection:
    """After a change of the plan. Its employee and its day go if its visits are no longer theirs or on that day."""
    shares = tuple(dict.fromkeys(shares_of(selection, checked)))
    now = selection_of(checked, shares)
    employee, day = now.employee if selection.employee else "", now.day if selection.day else None
    return selection._replace(employee=employee, day=day, shares=shares) if shares else selection


def toggled(chosen: Collection[Share], shares: Collection[Share]) -> list[Share]:
    """With these shares, or without them if all of them are chosen already."""
    if all(each in chosen for each in shares):
        return [each for each in chosen if each not in shares]
    return [*chosen, *shares]
