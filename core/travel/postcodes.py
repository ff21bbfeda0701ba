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
    sites: int  # that lie about it


def is_british(postcode: str) -> bool:
    return bool(_BRITISH.fullmatch(postcode.strip().upper()))


def district_of(site: Site) -> str:
    """The first half of a British postcode, or the whole of any other."""
    code = site.postcode.strip().upper()
    return found[1] if (found := _BRITISH.fullmatch(code)) else code and f"{site.country.upper()} {code}"


def districts(sites: Iterable[Site]) -> dict[str, District]:
    """Those in which most of the sites whose place is known agree about where it is."""
    points, found = defaultdict[str, list[Point]](list), dict[str, District]()
    for site in sites:
        if site.point and site.postcode and site.located_by is not Precision.GUESS:
            points[district_of(site)].append(site.point)
    for name, own in points.items():
        middle = median_low(own)
        near = sum(great_circle_km(middle, point) < _DISTRICT_KM for point in own)
        found |= {name: District(middle, near)} if 2 * near > len(own) else {}
    return found
