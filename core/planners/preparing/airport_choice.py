"""The airport for each site of an office that has no list of its own: by traffic, and by the whole journey."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from core.model.clock import HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.planning.zones import zone_at
from core.model.wanted.employee import Transport
from core.model.wanted.site import Site
from core.travel import airlines
from core.travel.airports import Airport, Service, served_airports
from core.travel.estimate import estimate_for, great_circle_table
from core.travel.lands import is_sea_between

_WEIGHED = 8  # of the airports nearest to a site
_LEAST_KM_FLOWN = 300
_COST_OF_A_CHANGE = airlines.SECONDS_PER_PLANE + airlines.LAYOVER + 30 * MINUTE  # the last is for the detour
# A quiet airport has few departures, so one waits for them: so much longer for each halving of this traffic.
_BUSY = 0.06
_WAIT_PER_HALVING = 25 * MINUTE
_OPEN_BORDER = 45 * MINUTE  # for an airport in another country
_CLOSED_BORDER = 180 * MINUTE  # likewise, where passports are checked
_BY_FERRY = 6 * HOUR  # for an airport across the sea
_SCHENGEN = "AT BE BG CH CZ DE DK EE ES FI FR GR HR HU IS IT LT LU LV MT NL NO PL PT RO SE SI SK"
_SITES_AT_ONCE = 500


def best_airports(problem: Problem, sites: Sequence[Site]) -> list[Airport]:
    """For each site, that with the least drive, wait and expected flying time to the other sites."""
    forbidden = {hub.code for hub in problem.hubs if hub.fixed is False}
    served = {found: service for found, service in served_airports().items() if found.code not in forbidden}
    airports, services = list(served), list(served.values())
    near, km = _nearest(sites, airports)
    traffic, countries = np.array([each.traffic for each in services]), np.array([each.country for each in services])
    waits = _WAIT_PER_HALVING * np.log2(np.maximum(1, _BUSY / traffic))
    to_the_gate = estimate_for(problem, Transport.CAR).seconds_table(km) + waits[near]
    homelands = np.array(
        [_country_of(s, {airports[n]: services[n] for n in row}) for s, row in zip(sites, near, strict=True)]
    )
    is_open = np.isin(countries[near], _SCHENGEN.split()) & np.isin(homelands, _SCHENGEN.split())[:, None]
    to_the_gate += np.where(is_open, _OPEN_BORDER, _CLOSED_BORDER) * (countries[near] != homelands[:, None])
    to_the_gate += _BY_FERRY * np.array(
        [[is_sea_between(site.point, airports[n].point) for n in row] for site, row in zip(sites, near, strict=True)]
    )
    rows, candidates = np.arange(len(sites)), np.unique(near).tolist()
    handiest = Counter(near[rows, to_the_gate.argmin(axis=1)].tolist())  # these stand in for the other sites
    in_the_air = np.zeros(len(airports))
    in_the_air[candidates] = _mean_flying_time(
        {airports[n]: services[n] for n in candidates},
        {airports[n]: services[n] for n in handiest},
        list(handiest.values()),
    )
    return [airports[n] for n in near[rows, (to_the_gate + in_the_air[near]).argmin(axis=1)].tolist()]


def _country_of(site: Site, near: dict[Airport, Service]) -> str:
    """That of the nearest airport in the site's time zone, since zones end at borders."""
    countries = [service.country for service in near.values()]
    if len(set(countries)) == 1 or not site.point:
        return countries[0]
    return next((near[found].country for found in near if zone_at(found.point) == zone_at(site.point)), countries[0])


def _nearest(sites: Sequence[Site], airports: list[Airport]) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """For each site the nearest airports, the very nearest first, and the km to them."""
    points, near, distances = np.array([found.point for found in airports]), [], []
    for first in range(0, len(sites), _SITES_AT_ONCE):
        km = great_circle_table(np.array([site.point for site in sites[first : first + _SITES_AT_ONCE]]), points)
        near.append(km.argsort(axis=1)[:, :_WEIGHED])
        distances.append(np.take_along_axis(km, near[-1], axis=1))
    return np.vstack(near), np.vstack(distances)


def _mean_flying_time(
    origins: dict[Airport, Service], destinations: dict[Airport, Service], sites_at: list[int]
) -> NDArray[np.float64]:
    km = great_circle_table([found.point for found in origins], [found.point for found in destinations])
    nonstop = airlines.chances_of_a_nonstop(list(origins.values()), list(destinations.values()), km)
    seconds = km * airlines.SECONDS_PER_KM + (1 - nonstop) * _COST_OF_A_CHANGE
    weights = (km >= _LEAST_KM_FLOWN) * np.array(sites_at)
    return np.asarray((seconds * weights).sum(axis=1) / np.maximum(1, weights.sum(axis=1)))
