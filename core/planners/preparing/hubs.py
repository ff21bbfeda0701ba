"""Which airports are hubs, and which hub serves each site."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from core.model.problem import Problem
from core.model.site import Point
from core.programs.hubs import choose_hubs
from core.programs.solver import Limits
from core.travel.airports import airport, scheduled_airports
from core.travel.estimate import great_circle_table
from core.travel.flights import Flights

_NODES = 500
_LARGE, _WORTH_A_HUB_KM = 2, 400  # a rating, and the way to the airport that it must save all sites together
_NEARNESS = 0.01  # of hubs that are as good, those nearer to their sites are taken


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
    out_of_reach: tuple[str, ...] = ()  # sites beyond the radius, which still get the nearest hub

    @property
    def hub_of(self) -> dict[str, str]:
        return {site: hub.code for hub in self.hubs for site in hub.sites}


def plan_hubs(problem: Problem, limits: Limits | None = None) -> HubPlan:
    sites, ratings, flights = [s for s in problem.sites if s.point], _candidates(problem), Flights(problem)
    fixed = {hub.code for hub in problem.hubs if hub.fixed} | {site.hub for site in sites if site.hub}
    fixed |= {hub for line in problem.departures for hub in (line.origin, line.destination)}
    fixed -= {hub.code for hub in problem.hubs if hub.fixed is False} - {site.hub for site in sites}
    fixed |= {hub for booking in problem.bookings if booking.is_ticket for hub in (booking.origin, booking.destination)}
    points = {code: point for code in sorted({*ratings, *fixed}) if (point := flights.point(code))}
    if not sites or not points:
        return HubPlan(out_of_reach=tuple(site.name for site in sites))
    codes, radius = np.array(list(points)), problem.settings.hub_radius_km
    places = np.array([site.point for site in sites])
    km = np.vstack(
        [
            great_circle_table(places[n : n + 500], list(points.values())).astype(np.float32)
            for n in range(0, len(sites), 500)
        ]
    )
    is_near = km <= radius
    spread = (km * is_near).sum(axis=0) / np.maximum(1, is_near.sum(axis=0)) / radius
    weights = {
        code: (1 + _NEARNESS * nearness) / ratings.get(code, 1.0)
        for code, nearness in zip(codes.tolist(), spread.tolist(), strict=True)
    }
    # A site out of every hub's reach needs its nearest one.
    is_near[np.arange(len(sites)), km.argmin(axis=1)] = True
    reach = (codes[near].tolist() for site, near in zip(sites, is_near, strict=True) if site.hub not in points)
    chosen = choose_hubs(reach, weights, fixed & set(points), limits or Limits(nodes=_NODES))
    if not any(hub.fixed is None for hub in problem.hubs):
        chosen |= set(
            codes[
                _worth_adding(km, np.isin(codes, list(chosen)), np.array([ratings.get(code, 1.0) for code in points]))
            ].tolist()
        )
    nearest = np.where(np.isin(codes, list(chosen)), km, np.inf).argmin(axis=1)
    column = {code: n for n, code in enumerate(points)}
    hub_column = [column.get(site.hub, best) for site, best in zip(sites, nearest.tolist(), strict=True)]
    is_fixed = {hub.code for hub in problem.hubs if hub.fixed}
    hubs = tuple(
        ChosenHub(
            code,
            known.name if (known := airport(code)) else code,
            points[code],
            ratings.get(code, 1.0),
            code in is_fixed,
            tuple(site.name for site, n in zip(sites, hub_column, strict=True) if n == column[code]),
        )
        for code in sorted(chosen)
    )
    return HubPlan(hubs, tuple(site.name for row, site in enumerate(sites) if km[row, hub_column[row]] > radius))


def _worth_adding(km: NDArray[np.float32], is_chosen: NDArray[np.bool_], ratings: NDArray[np.float64]) -> list[int]:
    """A cover alone leaves whole cities hours from their hub, with a large airport next door."""
    now, added = km[:, is_chosen].min(axis=1), list[int]()
    near = np.flatnonzero((ratings >= _LARGE) & (km < now[:, None]).any(axis=0))
    while len(near) and (savings := np.maximum(0, now[:, None] - km[:, near]).sum(axis=0)).max() > _WORTH_A_HUB_KM:
        added.append(int(near[savings.argmax()]))
        now = np.minimum(now, km[:, added[-1]])
    return added


def _candidates(problem: Problem) -> dict[str, float]:
    """Ratings by code. Rows that only fix or forbid a hub leave the rest to the list of airports."""
    listed = {hub.code: hub.rating or 1.0 for hub in problem.hubs if hub.fixed is not False}
    if not any(hub.fixed is None for hub in problem.hubs):
        rated = {hub.code: hub.rating for hub in problem.hubs if hub.rating}
        listed |= {found.code: found.rating for found in scheduled_airports()} | rated
    forbidden = {hub.code for hub in problem.hubs if hub.fixed is False}
    return {code: rating for code, rating in listed.items() if code not in forbidden}
