"""Sites whose location deserves a second look."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.model.planning.problem import Problem
from core.model.wanted.employee import Transport
from core.model.wanted.roads import Access
from core.model.wanted.site import Point, Precision, Site
from core.travel.estimate import great_circle_km, great_circle_table
from core.travel.places import (
    is_among_its_postcode,
    is_in_united_states,
    is_unmistakable,
    named_points,
    town_choices,
    towns_called,
)

_FAR_KM, _FAR_TIMES_USUAL = 800.0, 6.0
_LEAST_SITES = 5
_FAR_FROM_TOWN_KM = 100.0
_NO_ACCESS = {
    Access.OFF_THE_MAP: "It is off the map",
    Access.FAR_FROM_ROAD: "It is far from any road",
    Access.CUT_OFF: "No road connects it with the other sites",
}


class Contradiction(NamedTuple):
    message: str
    mended: Point | None  # the coordinates swapped or with another sign, if those are in the right place


def contradiction(site: Site) -> Contradiction | None:
    """Between a site's coordinates and its postcode or town."""
    if site.point in (None, (0, 0)) or site.located_by is not Precision.GIVEN or not (site.city or site.postcode):
        return None
    return _contradiction(site.point, site.city, site.region, site.postcode, site.country)


@lru_cache(100_000)
def _contradiction(point: Point, city: str, region: str, postcode: str, country: str) -> Contradiction | None:
    site = Site("", "", city, region, postcode, country)
    named = named_points(site)

    def distance(other: Point) -> float:
        return min(great_circle_km(other, town) for town in named)

    if not named or distance(point) < _FAR_FROM_TOWN_KM:
        return None
    (latitude, longitude), place = point, " ".join(filter(None, (city, postcode)))
    for what, mended in (
        ("Latitude and Longitude look swapped", (longitude, latitude)),
        ("The Longitude's sign looks wrong", (latitude, -longitude)),
        ("The Latitude's sign looks wrong", (-latitude, longitude)),
    ):
        if abs(mended[0]) <= 90 and distance(mended) < _FAR_FROM_TOWN_KM:
            return Contradiction(f"{what}.", mended)
    # Many a village that is not in the list has the name of a town that is.
    message = f"Its coordinates are {distance(point):,.0f} km from {place}."
    return Contradiction(message, None) if is_unmistakable(site) else None


def doubtful_sites(problem: Problem) -> dict[str, str]:
    """The doubt about each site that has one."""
    in_tables = {site for table in problem.travel_tables for site in table.sites}
    contradicted = {site.name: found.message for site in problem.sites if (found := contradiction(site))}
    sound = [site for site in problem.sites if site.point and site.name not in contradicted]
    doubts = contradicted | _far_away(sound)
    for site in problem.sites:
        asked = f'"{site.city or site.postcode}"'
        if site.point is None and site.name not in in_tables and site.address and problem.street_map:
            doubts[site.name] = f'"{site.full_address}" is not on the map.'
        elif site.point is None and site.name not in in_tables:
            doubts[site.name] = (
                f"{asked} is not in the offline list of places." if asked != '""' else "It has no location."
            )
        elif site.located_by is Precision.TOWN and site.postcode and is_in_united_states(site):
            doubts[site.name] = f'"{site.postcode}" is no ZIP code in the offline list, so it is placed by its town.'
        elif site.located_by is Precision.GUESS and problem.street_map and site.address:
            doubts[site.name] = f'"{site.address}" could be several places, or does not go with its town.'
        elif is_among_its_postcode(site):
            doubts[site.name] = f"{asked} is not known there, so it stands with the other sites of its postcode."
        elif site.located_by is Precision.GUESS and site.postcode and len(towns_called(site)) == 1:
            doubts[site.name] = f"{asked} is far from your other sites, and may be another place of that name."
        elif site.located_by is Precision.GUESS:
            more = "postcode" if site.region and site.country else "region and country"
            doubts[site.name] = f"{asked} could be several places. Add its {more}, or coordinates."
    return _street_doubts(problem) | doubts if problem.street_map else doubts


def on_guessed_places(was: Problem, problem: Problem) -> Iterator[str]:
    """Of a site that has just been typed in. An import has its own list of doubts."""
    if problem.sites is was.sites or problem.street_map:
        return
    moved = [site for site in problem.sites if site.name not in was.site or was.site[site.name].point != site.point]
    for site in moved if len(moved) == 1 else ():
        towns = town_choices(site, problem.sites) if site.located_by is Precision.GUESS else {}
        if place := site.point and towns.get(site.point):
            yield f"The place of {site.name} is a guess: {place}. Choose another on the Map if that is wrong."


def _street_doubts(problem: Problem) -> dict[str, str]:
    doubts, by_car = {}, next((times for times in problem.road_times if times.transport is Transport.CAR), None)
    for site in problem.sites:
        access = by_car.access_to(site.point) if by_car else None
        if access in _NO_ACCESS:
            doubts[site.name] = f"{_NO_ACCESS[access]}, so its travel times are estimates."
        elif site.address and site.located_by in (Precision.POSTCODE, Precision.TOWN):
            doubts[site.name] = f'"{site.address}" is not on the map, so it is placed by its {site.located_by}.'
    return doubts


def _far_away(sites: list[Site]) -> dict[str, str]:
    if len(sites) < _LEAST_SITES:
        return {}
    points = np.array([site.point for site in sites])
    middle = np.median(points, axis=0)
    from_middle = great_circle_table(points, middle)[:, 0]
    limit = max(_FAR_KM, _FAR_TIMES_USUAL * float(np.median(from_middle)))
    doubts = {}
    for n in np.flatnonzero(from_middle > limit):
        site, (latitude, longitude) = sites[n], points[n]
        swapped, unsigned = great_circle_table([(longitude, latitude), (latitude, -longitude)], middle)[:, 0]
        nearest = np.partition(great_circle_table(points[n], points)[0], 1)[1]
        is_given = site.located_by is Precision.GIVEN  # what was looked up cannot be a slip of the hand
        if is_given and swapped < limit:
            doubts[site.name] = "Latitude and Longitude look swapped."
        elif is_given and unsigned < limit:
            doubts[site.name] = "The Longitude's sign looks wrong."
        elif nearest > _FAR_KM:
            doubts[site.name] = f"It is {nearest:,.0f} km from the nearest other site."
    return doubts
