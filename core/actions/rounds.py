"""The rounds that a scheduler takes hold of, and where they may ask for them to go. Nothing here changes anything."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from core.model.planning.plan import Itinerary
from core.model.wanted.names import full_name_of
from core.model.words import counted
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import Placing, placing_in
from core.rules.workday import Workday, outings, workdays


class Share(NamedTuple):
    """One person's part in a visit of the days shown. One that is not planned has no employee."""

    visit: str
    employee: str = ""


@dataclass(frozen=True)
class Rearrangement:
    label: str
    placings: tuple[Placing, ...] = ()
    leaving: tuple[str, ...] = ()  # the visits that are to be unplanned
    is_a_swap: bool = False
    changes_hours: bool = False  # whoever gets a visit outside their hours gets the hours of its shift with it
    moves_limits: bool = False  # an Earliest or Latest date that is in the way moves by as many days as the visit
    frees_the_giver: bool = False  # whoever gives a whole shift away is off for it
    goes_on: bool = False  # further steps follow, so what it means for customers is not said yet
    shifts_held: bool = False  # other visits that are only held may start at other times, to make room
    holds: bool = True  # otherwise only what was held stays held

    def with_hours_changed(self, changes_hours: bool) -> "Rearrangement":
        return replace(self, changes_hours=changes_hours)


def shifts_of(checked: CheckedPlan, name: str) -> list[Workday]:
    return workdays(checked.problem.employee[name], checked.plan.itinerary.get(name, Itinerary(name)))


def shares_in(shifts: Sequence[Workday]) -> list[Share]:
    return list(dict.fromkeys(Share(step.visit, shift.employee.name) for shift in shifts for step in shift.visits))


def week_of(checked: CheckedPlan, name: str) -> list[Share]:
    return shares_in(shifts_of(checked, name))


def day_of(checked: CheckedPlan, name: str, day: date) -> list[Share]:
    return shares_in([shift for shift in shifts_of(checked, name) if shift.date == day])


def shift_with(checked: CheckedPlan, share: Share) -> list[Share]:
    return shares_in([shift for shift in shifts_of(checked, share.employee) if share in shares_in([shift])])


def trip_on(checked: CheckedPlan, name: str, day: date) -> list[Share]:
    """From leaving home to coming back. Without a night away, that is the day."""
    trips = (days for days in outings(shifts_of(checked, name)) if days[0].date <= day <= days[-1].date)
    return shares_in([shift for days in trips for shift in days])


def holders_of(shares: Sequence[Share]) -> list[str]:
    return list(dict.fromkeys(share.employee for share in shares if share.employee))


def visits_of(shares: Sequence[Share]) -> list[str]:
    return list(dict.fromkeys(share.visit for share in shares))


def first_day_of(checked: CheckedPlan, shares: Sequence[Share]) -> date | None:
    """Of those that are planned."""
    days = (placing_in(checked.problem, checked.plan, visit).day for visit in visits_of(shares))
    return min(filter(None, days), default=None)


def giving(checked: CheckedPlan, shares: Sequence[Share], employee: str = "", day: date | None = None) -> Rearrangement:
    """To another employee, to another day, or both. The first goes to that day, and the others keep their distance."""
    first, placings = first_day_of(checked, shares), []
    for visit in visits_of(shares):
        was = placing_in(checked.problem, checked.plan, visit)
        holder = next(share.employee for share in shares if share.visit == visit)
        team = handed_over(checked, was.team, {holder: employee}) if employee else was.team
        if checked.problem.settings.crews and not employee and holder:
            team = (holder,)
        if day and first and was.day and was.start:
            placings.append(Placing(visit, team, was.day + (day - first), was.start + (day - first)))
        else:
            placings.append(replace(was, team=team, day=day or was.day or checked.problem.visit[visit].date))
    what = _called(checked, shares)
    return Rearrangement(f"Give {what} to {employee}" if employee else f"Move {what}", tuple(placings))


def sharing_out(checked: CheckedPlan, shares: Sequence[Share]) -> Rearrangement:
    """To whichever others suit them best, on the same days. A colleague's share of a shared visit stays theirs."""
    placings, givers = [], tuple(holders_of(shares))
    for visit in visits_of([share for share in shares if share.employee]):
        was = placing_in(checked.problem, checked.plan, visit)
        others = (name for name in was.team if Share(visit, name) not in shares)
        staying = () if checked.problem.settings.crews else tuple(others)
        placings.append(replace(was, team=staying, not_with=tuple(name for name in givers if name not in staying)))
    return Rearrangement(f"Give {_called(checked, shares)} to others", tuple(placings))


def unplanning(checked: CheckedPlan, shares: Sequence[Share]) -> Rearrangement:
    planned = (visit for visit in visits_of(shares) if visit in checked.plan.attendance)
    return Rearrangement(f"Unplan {_called(checked, shares)}", leaving=tuple(planned))


def planning_just(checked: CheckedPlan, shares: Sequence[Share]) -> Rearrangement:
    return Rearrangement(f"Plan {_called(checked, shares)}", tuple(map(Placing, visits_of(shares))), holds=False)


def handed_over(checked: CheckedPlan, team: Sequence[str], successor: dict[str, str]) -> tuple[str, ...]:
    """A visit that both attend already stays as it is. With crews, naming one person names their crew."""
    newcomers = tuple(name for name in successor.values() if name not in team)
    if not newcomers:
        return tuple(team)
    if checked.problem.settings.crews or not team:
        return newcomers[:1]
    return tuple(successor.get(name, name) for name in team)


def _called(checked: CheckedPlan, shares: Sequence[Share]) -> str:
    visits = visits_of(shares)
    return full_name_of(checked.problem.visit[visits[0]]) if len(visits) == 1 else counted(len(visits), "visit")
