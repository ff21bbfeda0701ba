"""Sites whose location deserves a second look."""

import numpy as np

from core.model.problem import Problem
from core.model.site import Precision, Site
from core.travel.estimate import great_circle_table

_FAR_KM, _FAR_TIMES_USUAL = 800.0, 6.0
_LEAST_SITES = 5


def doubtful_sites(problem: Problem) -> dict[str, str]:
    """The doubt about each site that has one."""
    in_tables = {site for table in problem.travel_tables for site in table.sites}
    doubts = _far_away([site for site in problem.sites if site.point])
    for site in problem.sites:
        asked = f'"{site.city or site.postcode}"'
        if site.point is None and site.name not in in_tables:
            doubts[site.name] = (
                f"{asked} is not in the offline list of places." if asked != '""' else "It has no location."
            )
        elif site.located_by is Precision.GUESS:
            more = "postcode" if site.region and site.country else "region and country"
            doubts[site.name] = f"{asked} could be several places. Add its {more}, or coordinates."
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
        if swapped < limit:
            doubts[site.name] = "Latitude and Longitude look swapped."
        elif unsigned < limit:
            doubts[site.name] = "The Longitude's sign looks wrong."
        elif nearest > _FAR_KM:
            doubts[site.name] = f"It is {nearest:,.0f} km from the nearest other site."
    return doubts
