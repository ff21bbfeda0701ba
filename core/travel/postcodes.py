"""What a postcode says without a list of them: its country perhaps, and that it is near others of its district."""

import re
from collections import defaultdict
from collections.abc import Iterable
from statistics import median_low
from typing import NamedTuple

from core.model.wanted.site import Point, Precision, Site
from core.travel.estimate import great_circle_km

BRITISH_ISLES = "GB", "IM", "JE", "GG"
_BRITISH = re.compile(r"([A-Z]{1,2}\d[A-Z\d]?) ?\d[A-Z]{2}")
_DISTRICT_KM = 25  # from its middle


class District(NamedTuple):
    middle: Point  # which is that of one of its sites
    is_sure: bool  # it does not rest on the name of one town alone


def is_british(postcode: str) -> bool:
    return bool(_BRITISH.fullmatch(postcode.strip().upper()))


def district_of(site: Site) -> str:
    """The first half of a British postcode, or the whole of any other. Empty for a stand-in such as TBC or 00000."""
    code = site.postcode.strip().upper()
    if found := _BRITISH.fullmatch(code):
        return found[1]
    return f"{site.country.upper()} {code}" if any(map(str.isdigit, code)) and len(set(code)) > 1 else ""


def districts(sites: Iterable[Site]) -> dict[str, District]:
    """Those in which most of the places that are known agree about where it is."""
    points, found, exact = defaultdict[str, set[Point]](set), dict[str, District](), set[Point]()
    for site in sites:
        if site.point and district_of(site) and site.located_by is not Precision.GUESS:
            points[district_of(site)].add(site.point)
            exact |= set() if site.located_by is Precision.TOWN else {site.point}
    for name, own in points.items():
        middle = median_low(own)
        near = {point for point in own if great_circle_km(middle, point) < _DISTRICT_KM}
        if 2 * len(near) > len(own):
            found[name] = District(middle, len(near) > 1 or not near.isdisjoint(exact))
    return found
