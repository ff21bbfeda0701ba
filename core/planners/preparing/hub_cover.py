"""The fewest and best hubs that have every site within the radius, as Yu and Hoff choose them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.model.planning.problem import Problem
from core.model.wanted.journeys import journeys_in
from core.model.wanted.site import Site
from core.programs.hubs import choose_hubs
from core.programs.solver import Limits
from core.travel.airports import served_airports, service_at
from core.travel.estimate import great_circle_table
from core.travel.flights import Flights

_NODES = 500  # of the solver's search
_SITES_AT_ONCE = 500
_TRAFFIC_OF_RATINGS = 0.05, 0.2  # from which an airport is rated 2, and 3
_LARGE = 2  # a rating
_WORTH_A_HUB_KM = 400  # the way to the airport that a further large hub must save all sites together
_NEARNESS = 0.01  # of hubs that are as good, those nearer to their sites are taken


def covering_hubs(
    problem: Problem, flights: Flights, sites: Sequence[Site], limits: Limits | None
) -> tuple[set[str], dict[str, str]]:
    """The hubs, and the nearest of them to each site."""
    fixed = _fixed(problem) | {site.hub for site in sites if site.hub}
    points = {code: point for code in sorted(_candidates(problem) | fixed) if (point := flights.point(code))}
    if not sites or not points:
        return set(), {}
    codes, radius = np.array(list(points)), problem.settings.hub_radius_km
    ratings = np.array([rating_of(problem, code) for code in points])
    places = np.array([site.point for site in sites])
    km = np.vstack(
        [
            great_circle_table(places[n : n + _SITES_AT_ONCE], list(points.values())).astype(np.float32)
            for n in range(0, len(sites), _SITES_AT_ONCE)
        ]
    )
    is_near = km <= radius
    spread = (km * is_near).sum(axis=0) / np.maximum(1, is_near.sum(axis=0)) / radius
    weights = dict(zip(points, ((1 + _NEARNESS * spread) / ratings).tolist(), strict=True))
    is_near[np.arange(len(sites)), km.argmin(axis=1)] = True  # a site out of every hub's reach needs its nearest one
    reach = (codes[near].tolist() for site, near in zip(sites, is_near, strict=True) if site.hub not in points)
    chosen = choose_hubs(reach, weights, fixed & set(points), limits or Limits(nodes=_NODES))
    if not _has_a_list(problem):
        chosen |= set(codes[_worth_adding(km, np.isin(codes, list(chosen)), ratings)].tolist())
    nearest = codes[np.where(np.isin(codes, list(chosen)), km, np.inf).argmin(axis=1)].tolist()
    return chosen, {site.name: code for site, code in zip(sites, nearest, strict=True)}


def rating_of(problem: Problem, code: str) -> float:
    """The office's own. Where the office has no list of hubs, 1 to 3 by the airport's traffic."""
    if own := next((hub.rating for hub in problem.hubs if hub.code == code), None):
        return own
    service = None if _has_a_list(problem) else service_at(code)
    return 1.0 + sum(service.traffic >= least for least in _TRAFFIC_OF_RATINGS) if service else 1.0


def _has_a_list(problem: Problem) -> bool:
    """Rows that only fix or forbid a hub leave the rest to the list of airports."""
    return any(hub.fixed is None for hub in problem.hubs)


def _candidates(problem: Problem) -> set[str]:
    listed = {hub.code for hub in problem.hubs}
    if not _has_a_list(problem):
        listed |= {found.code for found in served_airports()}
    return listed - {hub.code for hub in problem.hubs if hub.fixed is False}


def _fixed(problem: Problem) -> set[str]:
    """An airport where a booked journey only changes planes is no hub for that."""
    fixed = {hub.code for hub in problem.hubs if hub.fixed}
    fixed |= {hub for line in problem.departures for hub in (line.origin, line.destination)}
    fixed -= {hub.code for hub in problem.hubs if hub.fixed is False}
    return fixed | {hub for each in journeys_in(problem.bookings) for hub in each.route}


def _worth_adding(km: NDArray[np.float32], is_chosen: NDArray[np.bool_], ratings: NDArray[np.float64]) -> list[int]:
    """A cover alone leaves whole cities hours from their hub, with a large airport next door."""
    now, added = km[:, is_chosen].min(axis=1), list[int]()
    near = np.flatnonzero((ratings >= _LARGE) & (km < now[:, None]).any(axis=0))
    while len(near) and (savings := np.maximum(0, now[:, None] - km[:, near]).sum(axis=0)).max() > _WORTH_A_HUB_KM:
        added.append(int(near[savings.argmax()]))
        now = np.minimum(now, km[:, added[-1]])
    return added
