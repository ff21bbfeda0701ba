"""Coordinates for a postcode or a town, offline."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from core.model.wanted.site import Point, Precision, Site
from core.travel.estimate import great_circle_km, great_circle_table
from core.travel.gazetteer import CLEARLY_LARGER, Town, country_code, plain_name, region_codes, towns_named, zip_code
from core.travel.postcodes import BRITISH_ISLES, District, district_of, districts, is_british

_SAME_TOWN_KM, _SAME_AREA_KM = 20, 500
_AMONG_THE_SITES_KM = 40  # from the nearest of them
_BEYOND_ITS_DISTRICT_KM = 80
_CITY = 100_000  # people. Its name is trusted more than a postcode
_ZIP_IN_TOWN_KM, _LARGE_TOWN = 40, 50_000
_LEAST_PLACES, _NEARLY_ALL = 3, 0.8
_MOST_COMPARED = 500  # sites, with each town that a name could mean
_FIVE_DIGIT_POSTCODES = ("DE", "FR", "IT", "ES", "FI", "MX")


def located(sites: Sequence[Site]) -> list[Site]:
    """The sites, with coordinates for as many as can be found of those that have none."""
    sites = [site if site.point else _by_postcode(site) for site in sites]
    choices = {site.name: towns_called(site) for site in sites if site.city and not site.point}
    placed = [site.point for site in sites if site.point]
    known = placed + [towns[0].point for towns in choices.values() if towns and _is_clear(towns)]
    middle = (median(p[0] for p in known), median(p[1] for p in known)) if known else None
    found = [_in_town(site, choices[site.name], middle, placed) if choices.get(site.name) else site for site in sites]
    far_out = _far_out([new for old, new in zip(sites, found, strict=True) if not old.point], found)
    found = [replace(site, located_by=Precision.GUESS) if site.name in far_out else site for site in found]
    if not (codes := {district_of(site) for site in sites if site.postcode and not site.point} - {""}):
        return found
    alike = [n for n, site in enumerate(sites) if district_of(site) in codes]
    about = districts(sites[n] for n in alike) | districts(found[n] for n in alike)  # a tie goes to those placed before
    for n in alike:
        if not sites[n].point and (district := about.get(district_of(sites[n]))):
            found[n] = _in_district(found[n], choices.get(sites[n].name, []), district)
    return found


def is_far_out(site: Site, sites: Sequence[Site]) -> bool:
    """Whether it is in a small town far from an office's compact area, where a village of that name is likelier."""
    return bool(_far_out([site], [site, *(other for other in sites if other.name != site.name)]))


def _far_out(looked_up: Sequence[Site], sites: Sequence[Site]) -> set[str]:
    """Of those that were looked up. An area is compact if nearly all its other places lie near their middle."""
    points = np.array(sorted({site.point for site in sites if site.point}))
    if len(points) < _LEAST_PLACES or not looked_up:
        return set()
    km = great_circle_table(np.median(points, axis=0), points)[0]
    area = points[km < _AMONG_THE_SITES_KM]
    if len(area) < max(_LEAST_PLACES - 1, _NEARLY_ALL * (len(points) - 1)):
        return set()
    outside = {tuple(point) for point in points[km > _BEYOND_ITS_DISTRICT_KM].tolist()}
    return {
        site.name
        for site in looked_up
        if site.point in outside
        and any(town.point == site.point and town.population < _CITY for town in towns_called(site))
        and great_circle_table(site.point, area).min() > _BEYOND_ITS_DISTRICT_KM
    }


def _in_district(site: Site, towns: list[Town], district: District) -> Site:
    """A village that the list lacks often has the name of a town far away. The other sites of its postcode tell."""
    km = great_circle_km(site.point, district.middle) if site.point else math.inf
    is_too_far, is_a_city = km > _BEYOND_ITS_DISTRICT_KM, bool(towns) and towns[0].population >= _CITY
    if not district.is_sure:  # it may be the other one that is wrong
        return replace(site, located_by=Precision.GUESS) if site.point and is_too_far and not is_a_city else site
    near = (town.point for town in towns if great_circle_km(town.point, district.middle) < _SAME_TOWN_KM)
    if point := site.point if km < _SAME_TOWN_KM else next(near, None):
        return replace(site, latitude=point[0], longitude=point[1], located_by=Precision.TOWN)
    latitude, longitude = site.point if site.point and is_a_city else district.middle
    return replace(site, latitude=latitude, longitude=longitude, located_by=Precision.GUESS) if is_too_far else site


def is_among_its_postcode(site: Site) -> bool:
    """Whether it stands with the other sites of its postcode, since no town of its name is known there."""
    is_a_guess = site.point is not None and site.located_by is Precision.GUESS and bool(site.postcode)
    return is_a_guess and site.point not in named_points(site)


def towns_called(site: Site) -> list[Town]:
    """The towns that the site's city, region and country could mean, the largest first."""
    city, region = site.city, site.region
    if "," in city and not region:
        city, region = city.rsplit(",", 1)
    towns = list(towns_named(city))
    if country := country_code(site.country):
        towns = [town for town in towns if town.country == country]
    elif is_british(site.postcode):
        towns = [town for town in towns if town.country in BRITISH_ISLES]
    code = region_codes().get(plain_name(region), region.strip().upper())
    in_region = [town for town in towns if town.region == code]
    is_state = code in region_codes().values() and country in ("US", "GB")
    return in_region if in_region or is_state else towns


def town_choices(site: Site, others: Sequence[Site]) -> dict[Point, str]:
    """The towns that it could be in, in words that tell them apart. Those nearest to the other sites come first."""
    placed = [
        other for other in others if other.point and other.name != site.name and other.located_by is not Precision.GUESS
    ]
    points, found = [other.point for other in placed if other.point], []
    for town in towns_called(site) if site.city else ():
        km = great_circle_table(town.point, points)[0] if points else np.zeros(1)
        nearest = placed[int(km.argmin())] if points else None
        beside = f", {km.min():,.0f} km from {nearest.city or nearest.name}" if nearest else ""
        found.append((km.min(), town.point, f"{town.name}, {town.region}, {town.country}{beside}"))
    as_it_is = (
        {site.point: "With the other sites of its postcode"} if site.point and is_among_its_postcode(site) else {}
    )
    return as_it_is | {point: words for _, point, words in sorted(found, key=lambda each: each[0])}


def _km_to_nearest(point: Point, others: list[Point]) -> float:
    return float(great_circle_table(point, others[:_MOST_COMPARED]).min()) if others else math.inf


def named_points(site: Site) -> list[Point]:
    """Where the site's postcode or town says it is, whatever its coordinates say."""
    by_postcode = _by_postcode(replace(site, latitude=None, longitude=None)).point
    return [by_postcode] if by_postcode else [town.point for town in towns_called(site)] if site.city else []


def is_unmistakable(site: Site) -> bool:
    """Whether its ZIP code or its town can hardly mean a place that the lists lack."""
    if _by_postcode(replace(site, latitude=None, longitude=None)).located_by is Precision.POSTCODE:
        return True
    region = region_codes().get(plain_name(site.region))
    least = _LARGE_TOWN if site.country or not site.region else math.inf
    return any(town.region == region or town.population >= least for town in towns_called(site))


def is_in_united_states(site: Site) -> bool:
    return any(town.country == "US" and town.point == site.point for town in towns_called(site))


def _by_postcode(site: Site) -> Site:
    """Only the United States' postcodes come in a package that may be used offline."""
    match = re.fullmatch(r"(\d{3,5})(?:[- ]?(\d{4}))?", site.postcode)
    country = country_code(site.country) if match else ""
    if not match or country not in ("", "US") or (code := zip_code(match[1].zfill(5))) is None:
        return site
    is_american = (
        bool(country)
        or plain_name(site.city) in map(plain_name, code.names)
        or region_codes().get(plain_name(site.region)) == code.state
        or (bool(site.city) and any(great_circle_km(t.point, code.point) < _ZIP_IN_TOWN_KM for t in towns_called(site)))
    )
    if not is_american and (site.city or (match[2] and len(match[1]) < 5)):
        return site  # five digits may as well be German, French or Italian
    return replace(
        site,
        latitude=code.point[0],
        longitude=code.point[1],
        located_by=Precision.POSTCODE if is_american else Precision.GUESS,
        postcode="-".join(filter(None, (code.code, match[2]))) if is_american else site.postcode,
    )


def _is_clear(towns: list[Town]) -> bool:
    rivals = [town.population for town in towns if great_circle_km(town.point, towns[0].point) > _SAME_TOWN_KM]
    return towns[0].population >= CLEARLY_LARGER * max(rivals, default=0)


def _in_town(site: Site, towns: list[Town], middle: Point | None, placed: list[Point]) -> Site:
    """Of several towns of one name, those in the area of the office's other sites come first.

    One that lies right among the sites that have their place already comes before a larger one that does not,
    unless that is a city which leaves no doubt.
    """
    near = [town for town in towns if middle and great_circle_km(town.point, middle) < _SAME_AREA_KM]
    is_torn = bool(near) and near[0] != towns[0] and towns[0].population >= CLEARLY_LARGER * near[0].population
    towns = near or towns
    precision = Precision.TOWN if _is_clear(towns) and not is_torn else Precision.GUESS
    among = [town for town in towns if _km_to_nearest(town.point, placed) < _AMONG_THE_SITES_KM] if towns[1:] else []
    is_open = precision is Precision.GUESS or towns[0].population < _LARGE_TOWN
    too_far = _AMONG_THE_SITES_KM * (1 if precision is Precision.GUESS else 2)
    if among and is_open and _km_to_nearest(towns[0].point, placed) > too_far:
        towns, precision = among, Precision.GUESS
    if towns[0].country in _FIVE_DIGIT_POSTCODES and re.fullmatch(r"\d{4}", site.postcode):
        site = replace(site, postcode=f"0{site.postcode}")  # a spreadsheet has taken it for a number
    return replace(site, latitude=towns[0].point[0], longitude=towns[0].point[1], located_by=precision)
