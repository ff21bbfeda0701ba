"""Which sites a booked hotel or rental car is good for."""

from collections.abc import Callable

from core.model.planning.problem import Problem
from core.model.wanted.site import Point, Site
from core.model.wanted.transport import Booking, BookingKind
from core.model.words import folded
from core.travel.estimate import great_circle_km
from core.travel.places import towns_called

SAME_HOTEL_KM = 25  # sites this close together are served from one hotel
_SAME_CAR_KM = 300
_HOTEL_OUT_OF_TOWN_KM = 60  # for one at an airport, or in a town without a site


class BookedPlaces:
    def __init__(self, problem: Problem, point_of_hub: Callable[[str], Point | None]) -> None:
        self._problem, self._point_of_hub = problem, point_of_hub
        self._served: dict[Booking, frozenset[str]] = {}

    def of(self, booking: Booking) -> frozenset[str]:
        """Those at or near the site, town or hub that it names. One that names nothing is good for any."""
        if booking not in self._served:
            place, is_car = booking.place, booking.kind is BookingKind.CAR
            self._served[booking] = self._near(place, is_car) if place else frozenset(self._problem.site)
        return self._served[booking]

    def _near(self, place: str, is_car: bool) -> frozenset[str]:
        named = [site for site in self._problem.sites if _plain(place) in _names_of(site)]
        circles = {(site.point, _SAME_CAR_KM if is_car else SAME_HOTEL_KM) for site in named if site.point}
        if hub := self._point_of_hub(place.upper()):
            circles.add((hub, _SAME_CAR_KM if is_car else _HOTEL_OUT_OF_TOWN_KM))
        if not named:
            towns = towns_called(Site(place, city=place))
            circles |= {(town.point, _SAME_CAR_KM if is_car else _HOTEL_OUT_OF_TOWN_KM) for town in towns}
        near = (
            site
            for site in self._problem.sites
            if site.point and any(great_circle_km(site.point, centre) <= km for centre, km in circles)
        )
        return frozenset(site.name for site in (*named, *near))


def _names_of(site: Site) -> set[str]:
    return {_plain(name) for name in (site.name, site.city, site.hub, f"{site.city} {site.region}")}


def _plain(name: str) -> str:
    return folded(name.replace(",", " "))
