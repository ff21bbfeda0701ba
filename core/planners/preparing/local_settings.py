"""The distance unit, the currency and the clocks that follow from where an office's sites are."""

from collections import Counter
from dataclasses import dataclass, replace

from core.model.planning.problem import Problem
from core.model.planning.zones import utc_offset, zone_at
from core.model.wanted.employee import Transport
from core.model.wanted.settings import KM_PER_MILE, DistanceUnit, Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import Measure
from core.travel.airports import served_airports
from core.travel.estimate import great_circle_table

_IN_MILES = "US", "GB", "PR"
# The usual prices of a night, an hour and a flight are of the right size in these, and would be absurd in yen.
_LIKE_THE_USUAL_PRICES = "USD", "EUR", "GBP", "CHF", "CAD", "AUD", "NZD", "SGD"
_MOST_SITES_ASKED = 200
_MEASURES = "speed", "bike_speed", "walk_speed", "transit_speed", "hub_radius", "cluster_distance"
_RATES = {
    Transport.CAR: "cost_per_distance",
    Transport.BIKE: "cost_per_bike_distance",
    Transport.WALK: "cost_per_walk_distance",
    Transport.TRANSIT: "cost_per_transit_distance",
}


@dataclass(frozen=True, slots=True)
class LocalSettings:
    """Only what the office has not set itself."""

    is_in_miles: bool = False
    keeps_km: bool = False  # miles are usual there, but the office has given numbers that are read as km
    currency: str = ""
    has_time_zones: bool = False

    def applied(self, problem: Problem) -> Problem:
        """The usual rates are converted with the unit, so that a drive costs what it did."""
        settings = problem.settings
        if self.is_in_miles:
            used = (_RATES[transport] for transport in {Transport.CAR, *(e.transport for e in problem.employees)})
            rates = {field: round(getattr(settings, field) * KM_PER_MILE, 2) for field in used}
            settings = replace(settings, distance_unit=DistanceUnit.MILES, **rates)
        currency, has_zones = settings.currency or self.currency, settings.time_zones or self.has_time_zones
        return replace(problem, settings=replace(settings, currency=currency, time_zones=has_zones))


def local_settings(problem: Problem) -> LocalSettings:
    settings, homes = problem.settings, [problem.site[e.start] for e in problem.employees if e.start]
    visited = [problem.site[name] for name in dict.fromkeys(visit.site for visit in problem.visits)]
    country, currency = _country_and_currency([s for s in homes if s.point] or [s for s in visited if s.point])
    wants_miles = country in _IN_MILES and settings.distance_unit is DistanceUnit.KM
    offsets = {utc_offset(zone_at(site.point), problem.first_day) for site in (*homes, *visited) if site.point}
    return LocalSettings(
        wants_miles and not _has_own_distances(problem),
        wants_miles and _has_own_distances(problem),
        currency if currency in _LIKE_THE_USUAL_PRICES and not settings.currency else "",
        len(offsets) > 1 and not settings.time_zones,
    )


def _country_and_currency(sites: list[Site]) -> tuple[str, str]:
    """Those of most of the sites. A site that names no country by its code is in that of its nearest airport."""
    sites = sites[:: len(sites) // _MOST_SITES_ASKED + 1]
    if not sites:
        return "", ""
    services = list(served_airports().values())
    of_country = {service.country: service for service in services}
    km = great_circle_table([site.point or (0, 0) for site in sites], [airport.point for airport in served_airports()])
    found = [of_country.get(s.country.upper(), services[n]) for s, n in zip(sites, km.argmin(axis=1), strict=True)]
    return _of_most([service.country for service in found]), _of_most([service.currency for service in found])


def _of_most(values: list[str]) -> str:
    ((value, count),) = Counter(values).most_common(1)
    return value if 2 * count > len(values) else ""


def _has_own_distances(problem: Problem) -> bool:
    """Whether another unit would change the meaning of a number that the office gave. Zero is the same in both."""
    settings, usual = problem.settings, Settings()
    given = (getattr(settings, f) not in (0, getattr(usual, f)) for f in (*_MEASURES, *_RATES.values()))
    has_table = any(table.measure is Measure.KM for table in problem.travel_tables)
    return any(given) or has_table or any(employee.cost_per_distance for employee in problem.employees)
