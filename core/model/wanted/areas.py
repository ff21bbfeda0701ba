"""Which area a site is in, and who serves it."""

import re
from functools import lru_cache

from core.model.wanted.employee import Employee
from core.model.wanted.settings import PostcodeArea, Settings
from core.model.wanted.site import Site
from core.model.words import folded

# The town's letters, the district's number and its letter, and the part after the space.
_BRITISH = re.compile(r"([A-Z]{1,2})(\d\d?)([A-Z]?)(?: ?(\d[A-Z]{2})| (\d[A-Z]?))?")


def area_of(site: Site, settings: Settings) -> str:
    """Its own cell, or else the area that its postcode is in. Empty if it has none."""
    if site.area or not (site.postcode and settings.areas_by_postcode):
        return site.area
    return _area_of_postcode(site.postcode, settings.areas_by_postcode)


def serves(employee: Employee, area: str) -> bool:
    return not (area and employee.areas) or folded(area) in map(folded, employee.areas)


def tidy_postcode(text: str) -> str:
    """A postcode or its beginning in capitals. A British one gets its space, which tells LS1 4 from LS14."""
    text = " ".join(text.upper().replace("-", " ").split())
    if british := _BRITISH.fullmatch(text):
        return f"{british[1]}{british[2]}{british[3]} {british[4] or british[5] or ''}".strip()
    return text


@lru_cache(50_000)
def _area_of_postcode(postcode: str, areas: tuple[PostcodeArea, ...]) -> str:
    """The longest beginning that is listed decides."""
    postcode = tidy_postcode(postcode)
    matches = [(len(start), area.name) for area in areas for start in area.postcodes if _begins(postcode, start)]
    return max(matches)[1] if matches else ""


def _begins(postcode: str, start: str) -> bool:
    """A British town's letters and a district's number count as a whole: L is not LS, and LS1 is not LS10."""
    british = _BRITISH.fullmatch(postcode)
    if not british:
        return postcode.replace(" ", "").startswith(start.replace(" ", ""))
    return postcode.startswith(start) and (len(start) == british.end(1) or len(start) >= british.end(2))
