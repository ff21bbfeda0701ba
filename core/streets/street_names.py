"""The map's streets by name, and the ones that a typed name may mean."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA
from scipy.spatial import KDTree

from core.streets.features import Features, LineKind
from core.streets.spelling import Name, name_of, words_of
from core.streets.towns import grouped
from core.travel.estimate import EARTH_KM, unit_vectors

AS_TYPED, PARTLY, WITH_A_TYPO = range(3)
_NEXT_TO_STREET_KM = 0.06
_LETTERS_FOR_A_TYPO = 6, 12  # a name this long may have one wrong letter, and two


@dataclass(eq=False)
class Street:
    """All that has one name, in whichever towns."""

    title: str
    name: Name
    houses: list[int] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


class StreetNames:
    def __init__(self, features: Features) -> None:
        self._whole: dict[str, Street] = {}
        roads = np.flatnonzero((features.lines[:, 0] <= LineKind.PATH) & (features.lines[:, 1] > 0))
        for word, lines in grouped(features.lines[roads, 1]).items():
            for street in self._named(features.words[word]):
                street.lines += roads[lines].tolist()
        for word, houses in grouped(_streets_of_houses(features, roads)).items():
            for street in self._named(features.words[word]):
                street.houses += houses.tolist()
        self._bare: dict[str, list[Street]] = defaultdict(list)
        self._by_spelling: dict[str, list[Street]] = defaultdict(list)
        for street in self._whole.values():
            self._bare[street.name.bare].append(street)
            for spelling in {street.name.without_direction, street.name.letters}:
                self._by_spelling[spelling].append(street)
        self._spellings = list(self._by_spelling)

    def matching(self, name: Name, how: int) -> list[Street]:
        """A direction or a kind of street may be left out, but never be another: North is not South."""
        if how == AS_TYPED:
            return [self._whole[name.whole]] if name.whole in self._whole else []
        if how == PARTLY:
            found = self._bare.get(name.bare, []) if name.bare else []
        else:
            found = [*self._misspelt(name.without_direction), *self._misspelt(name.letters)]
        return [
            s
            for s in dict.fromkeys(found)
            if _agree(s.name.directions, name.directions) and _agree(s.name.kinds, name.kinds)
        ]

    def _misspelt(self, typed: str) -> list[Street]:
        most = sum(len(typed) >= letters for letters in _LETTERS_FOR_A_TYPO)
        close = process.extract(typed, self._spellings, scorer=OSA.distance, score_cutoff=most) if most else []
        return [
            street
            for spelling, distance, _ in close
            if distance == close[0][1] and re.findall(r"\d+", spelling) == re.findall(r"\d+", typed)
            for street in self._by_spelling[spelling]
        ]

    def _named(self, names: str) -> list[Street]:
        titles = (part for title in names.split(";") for part in dict.fromkeys([title, *re.split(r" [-/] ", title)]))
        found = {name.whole: (title, name) for title in titles if (name := name_of(words_of(title))).whole}
        return [self._whole.setdefault(key, Street(*entry)) for key, entry in found.items()]


def _agree(a: frozenset[str], b: frozenset[str]) -> bool:
    return a <= b or b <= a


def _streets_of_houses(features: Features, roads: np.ndarray) -> np.ndarray:
    """A house that names no street is on the nearest one."""
    streets = features.house_words[:, 0].copy()
    nameless = np.flatnonzero(streets == 0)
    if len(nameless) and len(roads):
        points = np.vstack([features.points_of(road) for road in roads])
        names = np.repeat(features.lines[roads, 1], features.lines[roads, 3] - features.lines[roads, 2])
        chords, nearest = KDTree(unit_vectors(points)).query(unit_vectors(features.house_points[nameless]))
        streets[nameless] = np.where(chords * EARTH_KM < _NEXT_TO_STREET_KM, names[nearest], 0)
    return streets
