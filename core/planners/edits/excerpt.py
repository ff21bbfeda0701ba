"""The part of a week that a move of many visits can reach, so that the move takes no longer in a large week."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date

from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.planning.spacing import gaps_of
from core.model.wanted.visit import Visit
from core.model.words import in_order


def excerpt(problem: Problem, plan: Plan, people: Collection[str], visits: Collection[str]) -> tuple[Problem, Plan]:
    """The weeks of these people, with these visits, and of the colleagues whose visits bear on theirs.

    The colleagues' other visits are held, since what bears on those is left out. Crews and flights are never cut.
    """
    if problem.settings.crews or problem.bookings or any(each.max_flights for each in problem.employees):
        return problem, plan
    own = {*visits, *_visits_of(plan, people)}
    tied = own | set(_bearing_on(problem, plan, own))
    inside = {*people, *(name for visit in tied for name in plan.team(visit))}
    kept = tied | set(_visits_of(plan, inside))
    itineraries = tuple(each for each in plan.itineraries if each.employee in inside)
    others = (replace(each, employed_from=None, employed_until=date.min) for each in problem.employees)
    smaller = replace(
        problem,
        employees=tuple(problem.employee[each.name] if each.name in inside else each for each in others),
        visits=in_order(_for_those_inside(problem.visit[visit], plan.team(visit), inside) for visit in kept),
        links=tuple(link for link in problem.links if link.first in kept and link.second in kept),
        settings=replace(problem.settings, first_day=problem.first_day),
    )
    held = frozenset(kept - own) | (plan.held & kept)
    pins = tuple(pin for pin in plan.pins if pin.visit in kept or pin.employee in inside)
    return smaller, Plan(plan.first_day, plan.days, itineraries, pins=pins, held=held)


def _visits_of(plan: Plan, people: Collection[str]) -> Iterator[str]:
    return (step.visit for each in plan.itineraries if each.employee in people for step in each.steps if step.visit)


def _bearing_on(problem: Problem, plan: Plan, own: set[str]) -> Iterator[str]:
    """By a link, by the days between the visits of a series, or by the time between those of a site."""
    for name in own:
        yield from (end for link in problem.links_of.get(name, ()) for end in (link.first, link.second))
    series = {problem.visit[name].series for name in own if problem.days_apart.get(name)}
    spaced = {problem.visit[name].site for name in own} & gaps_of(problem).keys()
    yield from (v.id for v in problem.visits if (v.series in series or v.site in spaced) and v.id in plan.attendance)


def _for_those_inside(visit: Visit, team: list[str], inside: set[str]) -> Visit:
    """One that is shared with someone outside asks only for the rest of its people."""
    here = tuple(name for name in team if name in inside)
    return visit if len(here) == len(team) else visit.but(people=len(here), needs=(), employees=here)
