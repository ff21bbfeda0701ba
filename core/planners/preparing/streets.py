"""Put a problem's street map to use: find its addresses, and get the road times that it lacks."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from core.model.planning.plan import Plan, StepKind
from core.model.planning.problem import Problem
from core.model.wanted.employee import Transport
from core.model.wanted.roads import RoadTimes, StreetMap
from core.model.wanted.site import Point, Precision, Site
from core.streets.errors import MapError
from core.streets.features import Features, Points
from core.streets.preparation import (
    PROFILES,
    Watch,
    features_in,
    prepare,
    prepare_routing,
    prepared_folder,
    routing_files,
    routing_version,
)
from core.streets.router import Router, router_for

_AT_THE_DOOR = Precision.ADDRESS, Precision.INTERPOLATED, Precision.STREET
_SITES_BETWEEN_REPORTS = 100
NEEDS_PYTHON = "Road times need Python 3.12 or later with the osrm-bindings package, so travel times are estimates."


def with_map(
    problem: Problem, street_map: StreetMap | None, watch: Watch | None = None, week: Problem | None = None
) -> Problem:
    """With another map, all is looked up anew but the places that were given. Without one, the places stay."""
    if street_map is None:
        return replace(problem, street_maps=(), road_times=())
    if problem.street_map and problem.street_map.digest == street_map.digest:
        return with_streets(replace(problem, street_maps=(street_map,)), watch, week)
    return with_streets(replace(problem, street_maps=(street_map,), road_times=()), watch, week, is_new_map=True)


def with_streets(
    problem: Problem, watch: Watch | None = None, week: Problem | None = None, *, is_new_map: bool = False
) -> Problem:
    """The same object if there is nothing to add, or this computer does not have the map."""
    watch = watch or Watch()
    if not problem.street_map or not (folder := prepare(problem.street_map, _area(problem), watch)):
        if is_new_map and problem.street_map:
            raise MapError(f"{Path(problem.street_map.path).name}: It changed while it was being read. Try again.")
        return problem
    sites = tuple(_located(problem.sites, folder, watch, is_new_map))
    problem = problem if sites == problem.sites else replace(problem, sites=sites)
    return _with_road_times(problem, week or problem, folder, watch) if routing_version() else problem


def with_legs_of(problem: Problem, plan: Plan) -> Problem:
    """Among very many sites only the legs between neighbours are held. This adds the others that a plan uses."""
    if all(times.has_every_pair for times in problem.road_times):
        return problem
    from core.streets.road_times import unasked, with_legs

    def completed(times: RoadTimes) -> RoadTimes:
        missing = [] if times.has_every_pair else unasked(times, _legs(problem, plan, times.transport))
        router = ready_router(problem, times.transport) if missing else None
        return with_legs(times, missing, router) if router else times

    return _with_times(problem, [completed(times) for times in problem.road_times])


def lacks_road_times(problem: Problem) -> bool:
    held = {times.transport: times.index for times in problem.road_times}
    points = [site.point for site in problem.sites if site.point] if problem.street_map else []
    return any(point not in held.get(transport, ()) for transport in _transports(problem) for point in points)


def map_remark(problem: Problem) -> str:
    """Why a map that was added does not give every road time, if there is a reason."""
    if not problem.street_map or not lacks_road_times(problem):
        return ""
    if not routing_version():
        return NEEDS_PYTHON
    if ready_features(problem) or Path(problem.street_map.path).is_file():
        return ""
    return f"The map {problem.street_map.path} is not on this computer, so the legs to new sites are estimates."


def ready_features(problem: Problem) -> Features | None:
    """Only if this computer has prepared the map already, so it takes no time."""
    folder = _ready_folder(problem)
    return features_in(folder) if folder else None


def ready_router(problem: Problem, transport: Transport) -> Router | None:
    folder = _ready_folder(problem) if transport in PROFILES and routing_version() else None
    files = routing_files(folder, transport) if folder else None
    return router_for(files) if files and files.parent.exists() else None


def _ready_folder(problem: Problem) -> Path | None:
    street_map = problem.street_map
    if street_map is None:
        return None
    return prepared_folder(street_map, _area(problem)) or prepared_folder(street_map, np.zeros((0, 2)))


def _area(problem: Problem) -> Points:
    """A town that was only guessed may be on another continent."""
    sure = [site.point for site in problem.sites if site.point and site.located_by is not Precision.GUESS]
    return np.array(sure).reshape(-1, 2)


def _transports(problem: Problem) -> list[Transport]:
    used = {Transport.CAR, *(employee.transport for employee in problem.employees)}
    return [transport for transport in PROFILES if transport in used]


def _located(sites: tuple[Site, ...], folder: Path, watch: Watch, is_new_map: bool) -> Iterator[Site]:
    from core.streets.addresses import finder_for

    for n, site in enumerate(sites):
        if n % _SITES_BETWEEN_REPORTS == 0:
            watch.tell("Finding addresses", 0.2 + 0.15 * n / len(sites))
        is_settled = site.located_by is Precision.GIVEN or (site.located_by in _AT_THE_DOOR and not is_new_map)
        if (site.point and is_settled) or not (site.address or site.city or site.postcode):
            yield site
        else:
            found = finder_for(features_in(folder)).located(site)
            is_worse = site.located_by in _AT_THE_DOOR and found.located_by not in _AT_THE_DOOR
            yield site if is_worse else found


def _with_road_times(problem: Problem, week: Problem, folder: Path, watch: Watch) -> Problem:
    from core.streets.road_times import Places, completed

    def points(names: set[str]) -> list[Point]:
        return [site.point for site in problem.sites if site.point and site.name in names]

    assert problem.street_map
    homes = {site for employee in problem.employees for site in (employee.start, employee.finish)}
    places = Places(points(set(problem.site)), points({visit.site for visit in week.visits} | homes), points(homes))
    held, name = {times.transport: times for times in problem.road_times}, Path(problem.street_map.path).name
    for transport in _transports(problem) if places.everywhere else ():
        router = router_for(prepare_routing(folder, transport, name, watch))
        times = held.get(transport, RoadTimes(transport))
        held[transport] = completed(times, places, router, features_in(folder).extent, watch)
    return _with_times(problem, [held[transport] for transport in sorted(held)])


def _with_times(problem: Problem, times: list[RoadTimes]) -> Problem:
    is_same = len(times) == len(problem.road_times) and all(
        a is b for a, b in zip(times, problem.road_times, strict=True)
    )
    return problem if is_same else replace(problem, road_times=tuple(times))


def _legs(problem: Problem, plan: Plan, transport: Transport) -> Iterator[tuple[Point | None, Point | None]]:
    for itinerary in plan.itineraries:
        employee = problem.employee.get(itinerary.employee)
        for step in itinerary.steps if employee and employee.transport is transport else ():
            if (
                step.kind is StepKind.TRAVEL
                and not step.is_flight
                and {step.origin, step.destination} <= problem.site.keys()
            ):
                yield problem.site[step.origin].point, problem.site[step.destination].point
