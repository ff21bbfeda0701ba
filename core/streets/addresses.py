"""Find an address on the map: the house, else between its neighbours, else the street, the postcode or the town."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.wanted.site import Point, Precision, Site
from core.streets.features import Features, Points, km_from
from core.streets.spelling import Reading, name_of, number_keys, postcode_key, readings, town_key
from core.streets.street_names import AS_TYPED, PARTLY, WITH_A_TYPO, Street, StreetNames
from core.streets.towns import Areas
from core.travel.places import named_points

_SAME_HOUSE_KM, _NEIGHBOURS_KM, _SAME_STREET_KM = 0.2, 0.6, 1.0
# A misfit says how badly a place goes with the address's town and postcode. It is roughly in km.
_FITS, _AS_GOOD, _ELSEWHERE = 1.0, 0.5, 15.0
_TOWN_RADIUS_KM = 4.0  # of a town that is known only by its centre
_MOST_CANDIDATES = 6
_RANK = {Precision.ADDRESS: 0, Precision.INTERPOLATED: 1, Precision.STREET: 2}


class Candidate(NamedTuple):
    point: Point
    precision: Precision
    title: str
    misfit: float = 0.0


class _Locality(NamedTuple):
    """What an address says beside its street. A town or a postcode is here only if the map knows it."""

    town: str
    postcode: str
    centres: tuple[Point, ...]  # of a town that the map does not name, from the list of places
    is_unknown: bool  # it names a town or a postcode of which nothing is known


class AddressFinder:
    def __init__(self, features: Features) -> None:
        self._features, self._streets = features, StreetNames(features)
        self.towns, self._postcodes = Areas(features, are_towns=True), Areas(features, are_towns=False)
        self._numbers = lru_cache(5000)(self._houses_by_number)
        self._stretches = lru_cache(5000)(self._stretches_of)

    def located(self, site: Site) -> Site:
        """Of several places that fit equally well it takes the first, and marks that as a guess."""
        found = self.candidates(site)
        if not found:
            return site
        best = found[0]
        precision = best.precision if len(found) == 1 and best.misfit < _FITS else Precision.GUESS
        latitude, longitude = (round(float(degrees), 7) for degrees in best.point)
        return replace(site, latitude=latitude, longitude=longitude, located_by=precision)

    def candidates(self, site: Site) -> list[Candidate]:
        """The best first."""
        possible, fallback, street_alone = list(dict.fromkeys(readings(site.address))), list[Candidate](), False
        for has_number, how in ((n, how) for n in (True, False) for how in (AS_TYPED, PARTLY, WITH_A_TYPO)):
            found = [c for r in possible if bool(r.number) == has_number for c in self._read_as(site, r, how)]
            best = _best(found)
            fits = bool(best) and best[0].misfit < _FITS
            if fits and best[0].precision is not Precision.STREET:
                return best
            if best and not street_alone and (fits or not fallback):
                fallback, street_alone = best, fits
        return fallback or self._by_locality(site, possible)

    def _read_as(self, site: Site, reading: Reading, how: int) -> Iterator[Candidate]:
        if reading.is_cut and not self._begins_with_locality(site, reading.rest[0]):
            return
        streets = self._streets.matching(name_of(reading.street), how)
        locality = self._locality(site, reading.rest) if streets else None
        for street in streets:
            assert locality
            for candidate in self._on_street(street, reading.number, locality):
                # A mended name is trusted only where the street also has the house.
                is_unsure = how == WITH_A_TYPO and candidate.precision is Precision.STREET
                yield candidate._replace(misfit=candidate.misfit + _FITS) if is_unsure else candidate

    def _begins_with_locality(self, site: Site, words: tuple[str, ...]) -> bool:
        starts = [" ".join(words[:end]) for end in range(1, 5)]
        towns, postcodes = set(map(town_key, starts)), set(map(postcode_key, starts))
        return bool(towns & self.towns.known or postcodes & self._postcodes.known or town_key(site.city) in towns)

    def _locality(self, site: Site, rest: tuple[tuple[str, ...], ...]) -> _Locality:
        spans = [
            " ".join(part[first : first + length])
            for length in (4, 3, 2, 1)
            for part in (rest if not (site.city and site.postcode) else ())
            for first in range(len(part) - length + 1)
        ]
        if site.city:
            town = town_key(site.city)
            if town not in self.towns.known:
                town = "" if _named_points(site) else self.towns.closest_name(town)
        else:
            town = next((key for key in map(town_key, spans) if key in self.towns.known), "")
        postcodes = map(postcode_key, [site.postcode] if site.postcode else spans)
        postcode = next((key for key in postcodes if key in self._postcodes.known), "")
        # A town of the same name in another state is told from the map's by its region or its country.
        is_told_apart = bool(town and not postcode and (site.region or site.country))
        centres = _named_points(site) if is_told_apart or not (town or postcode) else ()
        if town and centres:
            is_same = self.towns.km_outside(town, np.array(centres)).min() < 3 * _ELSEWHERE
            town, centres = (town, ()) if is_same or not site.region else ("", centres)
        return _Locality(
            town, postcode, centres, bool(site.city or site.postcode) and not (town or postcode or centres)
        )

    def _misfits(self, locality: _Locality, points: Points, houses: NDArray[np.intp] | None = None) -> Points:
        parts = []
        for areas, key in ((self.towns, locality.town), (self._postcodes, locality.postcode)):
            if key:
                named = np.zeros(len(points)) if houses is None else areas.is_named(key, houses)
                km = np.zeros(len(points))
                km[named < 1] = areas.km_outside(key, points[named < 1])
                parts.append(np.where(named < 0, km + np.where(km > 0, _FITS, 0.1), np.minimum(km, 0.4 + km / 4)))
        if len(parts) == 2:  # where one of the two agrees, the other only decides between such places
            return np.asarray(np.minimum(*parts) + np.minimum(np.maximum(*parts), 0.6))
        if locality.centres:
            km = np.min([km_from(points, centre) for centre in locality.centres], axis=0)
            return np.asarray(np.maximum(0, km - _TOWN_RADIUS_KM) / 3)
        return parts[0] if parts else np.full(len(points), _FITS if locality.is_unknown else 0.0)

    def _on_street(self, street: Street, number: str, locality: _Locality) -> Iterator[Candidate]:
        by_number, points, title = (
            self._numbers(street),
            self._features.house_points,
            f"{street.title} {number}".strip(),
        )
        digits = re.match(r"\d*", number)[0]  # type: ignore[index]
        least = np.inf
        for key in (*number_keys(number), digits):
            if houses := by_number.get(key):
                precision = Precision.ADDRESS if key in number_keys(number) else Precision.INTERPOLATED
                misfits = self._misfits(locality, points[houses], np.array(houses))
                for house, misfit in zip(houses, misfits.tolist(), strict=True):
                    least = min(least, misfit)
                    yield Candidate((points[house, 0], points[house, 1]), precision, title, misfit)
                if least < _AS_GOOD:
                    return
        for middle, houses, misfit in self._stretches(street, locality):
            between = self._between_neighbours(houses, int(digits)) if digits else None
            point = middle if between is None else between
            precision = Precision.STREET if between is None else Precision.INTERPOLATED
            yield Candidate((point[0], point[1]), precision, title, misfit)

    def _houses_by_number(self, street: Street) -> dict[str, list[int]]:
        found = defaultdict(list)
        for house in street.houses:
            for key in number_keys(self._features.words[self._features.house_words[house, 1]]):
                found[key].append(house)
        return found

    def _stretches_of(self, street: Street, locality: _Locality) -> list[tuple[Points, list[int], float]]:
        """The parts of a street that fit best and lie apart from each other: middle, houses and misfit."""
        features, houses = self._features, np.array(street.houses, np.intp)
        lines = [features.points_of(line) for line in street.lines]
        corners = np.vstack([np.zeros((0, 2)), *(line[np.linspace(0, len(line) - 1, 5, dtype=int)] for line in lines)])
        points = np.vstack([features.house_points[houses], corners])
        misfits = np.concatenate(
            [self._misfits(locality, points[: len(houses)], houses), self._misfits(locality, corners)]
        )
        waiting, stretches = np.flatnonzero(misfits <= misfits.min() + _AS_GOOD), []
        while len(waiting):
            members, waiting = [waiting[0]], waiting[1:]
            for member in members:
                is_near = km_from(points[waiting], points[member]) < _SAME_STREET_KM
                members += waiting[is_near].tolist()
                waiting = waiting[~is_near]
            middle = points[members][km_from(points[members], points[members].mean(axis=0)).argmin()]
            stretches.append((middle, [houses[n] for n in members if n < len(houses)], float(misfits[members].min())))
        return stretches

    def _between_neighbours(self, houses: list[int], number: int) -> Points | None:
        """Those on the same side of the street, if there are such."""
        features = self._features
        known = {
            int(digits[0]): features.house_points[house]
            for house in houses
            if (digits := re.match(r"\d{1,6}", features.words[features.house_words[house, 1]]))
        }
        for numbers in ([n for n in known if n % 2 == number % 2], known):
            below = max((n for n in numbers if n <= number), default=None)
            above = min((n for n in numbers if n >= number), default=None)
            if below is not None and above is not None and km_from(known[below], known[above]) < _NEIGHBOURS_KM:
                return np.asarray(
                    known[below] + (known[above] - known[below]) * (number - below) / (above - below or 1)
                )
        return None

    def _by_locality(self, site: Site, possible: list[Reading]) -> list[Candidate]:
        """A ZIP code's centre from the list of places is as good as the map's, and so is a town's."""
        locality = self._locality(site, (possible[-1].street, *possible[-1].rest) if possible else ())
        if locality.postcode and site.located_by is not Precision.POSTCODE:
            middle = self._postcodes.middles(locality.postcode)[0]
            named = self.towns.middles(locality.town) if locality.town else _named_points(site)
            if not named or km_from(np.array(named), middle).min() < 2 * _ELSEWHERE:
                return [Candidate(middle, Precision.POSTCODE, site.postcode)]
        if locality.town and not (site.point and site.located_by is Precision.POSTCODE):
            return _best(
                [Candidate(point, Precision.TOWN, "The centre") for point in self.towns.middles(locality.town)]
            )
        return []


def _named_points(site: Site) -> tuple[Point, ...]:
    return _points_called(site.city, site.region, site.postcode, site.country)


@lru_cache(10_000)
def _points_called(*names: str) -> tuple[Point, ...]:
    return tuple(named_points(Site("", "", *names)))  # type: ignore[arg-type]


def _best(found: list[Candidate]) -> list[Candidate]:
    """Those that fit the town about as well as the best, are as exact as the best of those, and lie apart."""
    least = min((candidate.misfit for candidate in found), default=np.inf)
    good = [c for c in found if c.misfit < min(least + _AS_GOOD, _ELSEWHERE)]
    good.sort(key=lambda candidate: (_RANK.get(candidate.precision, 3), candidate.misfit))
    apart: list[Candidate] = []
    for candidate in good:
        km = _SAME_HOUSE_KM if candidate.precision is Precision.ADDRESS else _SAME_STREET_KM
        is_rival = candidate.precision is good[0].precision or candidate.precision is Precision.INTERPOLATED
        if is_rival and all(km_from(np.array(other.point), candidate.point) > km for other in apart):
            apart.append(candidate)
    return apart[:_MOST_CANDIDATES]


@lru_cache(1)
def finder_for(features: Features) -> AddressFinder:
    return AddressFinder(features)
