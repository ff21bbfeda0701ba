"""Which places the sea lies between.

A place is on the land whose coast is nearest. Lands that a bridge could join count as one.
"""

from functools import cache, lru_cache

import numpy as np

from core.model.clock import HOUR
from core.model.wanted.site import Point
from core.travel.estimate import EARTH_KM, unit_vectors
from core.travel.outlines import outlines_in

SHORT_CROSSING = 2 * HOUR  # a drive over the sea that is estimated at no more is left to a causeway or a ferry
_LONGEST_BRIDGE_KM = 15
_SMALLEST_ISLAND = 50  # square km
_POINTS_KEPT = 100_000


@lru_cache(_POINTS_KEPT)
def land_at(point: Point) -> int:
    """A number that is the same wherever one can drive to from there."""
    return _coasts().land_at(point)


def is_sea_between(here: Point | None, there: Point | None) -> bool:
    """Not if either place is unknown."""
    return bool(here and there and land_at(here) != land_at(there))


class _Coasts:
    def __init__(self) -> None:
        from scipy.sparse import coo_array  # slow to load
        from scipy.sparse.csgraph import connected_components
        from scipy.spatial import KDTree

        shores = [each for each in outlines_in("gshhs") if each.is_on_the_sea and each.square_km >= _SMALLEST_ISLAND]
        owners = np.repeat(np.arange(len(shores)), [len(shore.points) for shore in shores])
        self._tree = KDTree(unit_vectors(np.concatenate([shore.points for shore in shores])[:, ::-1].astype(float)))
        near = owners[self._tree.query_pairs(_LONGEST_BRIDGE_KM / EARTH_KM, output_type="ndarray")]
        bridges = near[near[:, 0] != near[:, 1]].T
        joined = coo_array((np.ones(bridges.shape[1]), tuple(bridges)), shape=(len(shores), len(shores)))
        self._lands = connected_components(joined, directed=False)[1][owners]

    def land_at(self, point: Point) -> int:
        return int(self._lands[self._tree.query(unit_vectors([point])[0])[1]])


_coasts = cache(_Coasts)
