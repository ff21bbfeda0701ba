"""Does a place on the map lie in the town and the postcode that an address names?"""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA

from core.model.wanted.site import Point
from core.streets.features import Features, LineKind, Points, km_from
from core.streets.spelling import postcode_key, town_key

_MOST_MARKS = 3000


class Areas:
    """Towns or postcodes, each known by the houses that name it, and a town also by its centre and its boundary."""

    def __init__(self, features: Features, *, are_towns: bool) -> None:
        self._features, key_of = features, town_key if are_towns else postcode_key
        self.of_house = features.house_words[:, 2 if are_towns else 3]
        self._keys = {word: key_of(features.words[word]) for word in np.unique(self.of_house).tolist()}
        self._marks: dict[str, list[Points]] = defaultdict(list)
        self._centres: dict[str, list[Point]] = defaultdict(list)
        self._rings: dict[str, list[Points]] = defaultdict(list)
        for word, houses in grouped(self.of_house).items():
            if self._keys[word]:
                self._marks[self._keys[word]].append(features.house_points[houses[:: len(houses) // _MOST_MARKS + 1]])
        if are_towns:
            for word, point in zip(features.town_names, features.town_points, strict=True):
                for key in self._names(word):
                    self._marks[key].append(point[None])
                    self._centres[key].append((point[0], point[1]))
            for line in np.flatnonzero(features.lines[:, 0] == LineKind.BOUNDARY).tolist():
                for key in self._names(features.lines[line, 1]):
                    self._rings[key].append(features.points_of(line))
        self.known = {*self._marks, *self._rings} - {""}

    def closest_name(self, key: str) -> str:
        """The key if the map knows it, else the only one that a slip of the hand explains."""
        if key in self.known or len(key) < 5:
            return key if key in self.known else ""
        found = process.extract(key, self.known, scorer=OSA.distance, score_cutoff=1, limit=2)
        return found[0][0] if len(found) == 1 else ""

    def is_named(self, key: str, houses: NDArray[np.intp]) -> NDArray[np.float64]:
        """For each house: 1 if it names this area, -1 if it names another, and 0 if it names none."""
        own = [self._keys[word] for word in self.of_house[houses].tolist()]
        return np.array([0.0 if not each else 1.0 if each == key else -1.0 for each in own])

    def km_outside(self, key: str, points: Points) -> NDArray[np.float64]:
        marks = np.vstack(self._marks.get(key) or self._rings[key])
        km = np.array([km_from(marks, point).min() for point in points])
        if key not in self._rings:
            return km
        return np.array([0.0 if self._holds(key, point) else 1 + far for point, far in zip(points, km, strict=True)])

    def middles(self, key: str) -> list[Point]:
        """Several if the map has several towns of that name."""
        if key in self._centres:
            return self._centres[key]
        latitude, longitude = np.median(np.vstack(self._marks.get(key) or self._rings[key]), axis=0).tolist()
        return [(latitude, longitude)]

    def name_at(self, point: Point) -> str:
        """The town that the nearest house names, or else the nearest town."""
        features = self._features
        points = np.vstack([features.house_points[self.of_house > 0], features.town_points])
        words = np.concatenate([self.of_house[self.of_house > 0], features.town_names])
        return features.words[words[km_from(points, point).argmin()]].split(";")[0] if len(points) else ""

    def _names(self, word: int) -> Iterable[str]:
        return {town_key(name) for name in self._features.words[word].split(";")}

    def _holds(self, key: str, point: Points) -> bool:
        """A line to the east crosses a boundary an odd number of times."""
        return any(_crossings(ring, point) % 2 for ring in self._rings[key])


def _crossings(ring: Points, point: Points) -> int:
    is_north = ring[:, 0] > point[0]
    edges = np.flatnonzero(is_north[:-1] != is_north[1:])
    a, b = ring[edges], ring[edges + 1]
    return int((a[:, 1] + (point[0] - a[:, 0]) / (b[:, 0] - a[:, 0]) * (b[:, 1] - a[:, 1]) > point[1]).sum())


def grouped(values: NDArray[np.int32]) -> dict[int, NDArray[np.intp]]:
    """Where each value stands."""
    order = np.argsort(values, kind="stable")
    distinct, firsts = np.unique(values[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(order, firsts[1:]), strict=False))
