"""Which airports are hubs, and which hub serves each site."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

from core.model.planning.problem import Problem
from core.model.wanted.site import Point
from core.planners.preparing.airport_choice import best_airports
from core.planners.preparing.hub_cover import covering_hubs, rating_of
from core.programs.solver import Limits
from core.travel.airports import airport
from core.travel.estimate import great_circle_km
from core.travel.flights import Flights


@dataclass(frozen=True, slots=True)
class ChosenHub:
    code: str
    name: str
    point: Point
    rating: float
    is_fixed: bool
    sites: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class HubPlan:
    hubs: tuple[ChosenHub, ...] = ()
    out_of_reach: tuple[str, ...] = ()  # sites beyond the radius, which still get a hub

    @property
    def hub_of(self) -> dict[str, str]:
        return {site: hub.code for hub in self.hubs for site in hub.sites}


def wants_a_cover(problem: Problem) -> bool:
    """Whether the office has hubs of its own, by a list, a radius or a timetable. Forbidding one does not count."""
    lists_hubs = any(hub.fixed is not False for hub in problem.hubs)
    return lists_hubs or problem.settings.hub_radius is not None or bool(problem.departures)


def plan_hubs(problem: Problem, limits: Limits | None = None, kept: Mapping[str, str] | None = None) -> HubPlan:
    """A site that names its hub keeps it, and so does one that has a hub in `kept`."""
    flights, kept = Flights(problem), kept or {}
    sites = [replace(site, hub=site.hub or kept.get(site.name, "")) for site in problem.sites if site.point]
    hub_of = {site.name: site.hub for site in sites if flights.point(site.hub)}
    served: dict[str, list[str]] = defaultdict(list)
    if wants_a_cover(problem):
        chosen, nearest = covering_hubs(problem, flights, sites, limits)
        hub_of = nearest | hub_of
        served.update({code: [] for code in chosen})
    elif len(hub_of) < len(sites):
        hub_of = {s.name: found.code for s, found in zip(sites, best_airports(problem, sites), strict=True)} | hub_of
    far = []
    for site in sites:
        point = flights.point(hub_of.get(site.name, ""))
        if point:
            served[hub_of[site.name]].append(site.name)
        if not (point and site.point) or great_circle_km(site.point, point) > problem.settings.hub_radius_km:
            far.append(site.name)
    fixed = {hub.code for hub in problem.hubs if hub.fixed}
    if not wants_a_cover(problem):
        fixed = {code for code, names in served.items() if all(problem.site[name].hub == code for name in names)}
    hubs = (
        ChosenHub(code, _name_of(code), point, rating_of(problem, code), code in fixed, tuple(names))
        for code, names in sorted(served.items())
        if (point := flights.point(code))
    )
    return HubPlan(tuple(hubs), tuple(far))


def _name_of(code: str) -> str:
    return known.name if (known := airport(code)) else code
