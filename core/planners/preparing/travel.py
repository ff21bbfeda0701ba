"""Choose the hubs and build a problem's travel, once. The planners, the rules and the reports are handed the result."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.planners.preparing.hubs import HubPlan, plan_hubs
from core.planners.preparing.streets import with_legs_of
from core.programs.solver import Limits
from core.travel.legs import Travel


def prepare_travel(problem: Problem, kept: Sequence[Itinerary] = (), *, is_overland: bool = False) -> Travel:
    """Its `problem` is the one to go on with: that has a hub for each site, if anyone flies.

    The flights of the `kept` itineraries keep their airports. `is_overland`: nobody will ask for a flight.
    """
    return Travel(problem if is_overland else with_hubs(problem, kept), kept)


def with_hubs(problem: Problem, kept: Iterable[Itinerary], limits: Limits | None = None) -> Problem:
    return _assigned(problem, hubs_keeping(problem, kept, limits).hub_of) if lacks_hubs(problem) else problem


def hubs_keeping(problem: Problem, kept: Iterable[Itinerary], limits: Limits | None = None) -> HubPlan:
    """The sites that these itineraries fly to keep their airports, unless those are forbidden."""
    forbidden = {hub.code for hub in problem.hubs if hub.fixed is False}
    return plan_hubs(problem, limits, {site: hub for site, hub in hubs_named_in(kept).items() if hub not in forbidden})


def travel_of(problem: Problem, plan: Plan) -> Travel:
    """Enough to check and print a given plan. No hubs are chosen, unless one of its flights names none."""
    problem = with_legs_of(problem, plan)
    if lacks_hubs(problem):
        named = hubs_named_in(plan.itineraries)
        if not all(named.values()):
            return prepare_travel(problem, plan.itineraries)
        problem = _assigned(problem, named)
    return Travel(problem, plan.itineraries)


def lacks_hubs(problem: Problem) -> bool:
    return any(e.max_flights for e in problem.employees) and any(s.point and not s.hub for s in problem.sites)


def hubs_named_in(itineraries: Iterable[Itinerary]) -> dict[str, str]:
    """By site. A ticket may use another airport than the plan did, so a flight without given times has the say.

    Among tickets the earliest has it, so that one for another airport later in the week moves nobody else.
    """
    flights = [step for itinerary in itineraries for step in itinerary.steps if step.is_flight]
    booked = sorted((step for step in flights if step.leaves), key=lambda step: step.start.timestamp(), reverse=True)
    flights = [*booked, *(step for step in flights if not step.leaves)]
    return {site: hub for s in flights for site, hub in ((s.origin, s.from_hub), (s.destination, s.to_hub))}


def _assigned(problem: Problem, hub_of: dict[str, str]) -> Problem:
    if not hub_of:
        return problem
    return replace(problem, sites=tuple(replace(s, hub=s.hub or hub_of.get(s.name, "")) for s in problem.sites))
