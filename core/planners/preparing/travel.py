"""Choose the hubs and build a problem's travel, once. The planners, the rules and the reports are handed the result."""

from dataclasses import replace

from core.model.plan import Plan
from core.model.problem import Problem
from core.planners.preparing.hubs import plan_hubs
from core.planners.preparing.streets import with_legs_of
from core.programs.solver import Limits
from core.travel.legs import Travel


def prepare_travel(
    problem: Problem, plan: Plan | None = None, limits: Limits | None = None, *, is_overland: bool = False
) -> Travel:
    """Its `problem` is the one to go on with: that has a hub for each site, if anyone flies.

    `is_overland`: nobody will ask for a flight, so no hubs are chosen.
    """
    problem = with_legs_of(problem, plan) if plan else problem
    return Travel(problem if is_overland else with_hubs(problem, plan, limits))


def lacks_hubs(problem: Problem) -> bool:
    return any(e.max_flights for e in problem.employees) and any(s.point and not s.hub for s in problem.sites)


def with_hubs(problem: Problem, plan: Plan | None = None, limits: Limits | None = None) -> Problem:
    """The problem with a hub for each site, if anyone flies. A plan's flights keep the hubs that they name."""
    if not lacks_hubs(problem):
        return problem
    if plan is None:
        return _assigned(problem, plan_hubs(problem, limits).hub_of)
    flights = [step for itinerary in plan.itineraries for step in itinerary.steps if step.is_flight]
    named = {site: hub for s in flights for site, hub in ((s.origin, s.from_hub), (s.destination, s.to_hub))}
    return _assigned(problem, named if all(named.values()) else plan_hubs(problem).hub_of)


def _assigned(problem: Problem, hub_of: dict[str, str]) -> Problem:
    return replace(problem, sites=tuple(replace(s, hub=s.hub or hub_of.get(s.name, "")) for s in problem.sites))
