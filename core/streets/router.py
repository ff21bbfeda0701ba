"""Ask OSRM for road times, and for the course of a route."""

import atexit
from contextlib import chdir, nullcontext
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from core.model.wanted.roads import Access
from core.model.wanted.site import Point
from core.streets.features import Box, Points

_FARTHEST_METRES = 500  # from a site to its road
_ACROSS_WATER_METRES = 250  # the connected road is this much further off than the site's own
_REFERENCES, _POINTS_AT_ONCE, _COURSES_KEPT = 12, 500, 20_000


class Router:
    def __init__(self, files: Path) -> None:
        import osrm  # which needs Python 3.12

        algorithm = "CH" if files.with_suffix(".osrm.hsgr").exists() else "MLD"
        is_plain = str(files).isascii()  # on Windows OSRM opens no path with an accent in it
        with nullcontext() if is_plain else chdir(files.parent):
            name = str(files) if is_plain else files.name
            self._osrm, self._engine = (
                osrm,
                osrm.OSRM(storage_config=name, algorithm=algorithm, use_shared_memory=False),
            )
        self._courses: dict[tuple[Point, Point], Points] = {}

    def table(self, origins: Points, destinations: Points) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """Seconds and km, NaN where there is no route."""
        answer = self._table(origins, destinations)
        seconds, metres = (np.array([list(row) for row in answer[part]], float) for part in ("durations", "distances"))
        return seconds, np.maximum(0, metres) / 1000

    def access(self, points: Points, others: Points, extent: Box) -> list[Access]:
        """A point is cut off if hardly any of the others can be reached from it, or reach it."""
        others = others[[extent.holds(*point) for point in others]]
        references = others[:: len(others) // _REFERENCES + 1] if len(others) else points[:1]
        found = []
        for first in range(0, len(points), _POINTS_AT_ONCE):
            some = points[first : first + _POINTS_AT_ONCE]
            out = self._table(some, references)
            back = np.array([list(row) for row in self._table(references, some)["durations"]], float)
            reached = np.isfinite(np.array([list(row) for row in out["durations"]], float) + back.T).sum(axis=1)
            for point, source, count in zip(some.tolist(), out["sources"], reached, strict=True):
                metres = source["distance"]
                own_road = self._metres_to_road(point) if metres > _ACROSS_WATER_METRES else metres
                if own_road > _FARTHEST_METRES:
                    found.append(Access.FAR_FROM_ROAD if extent.holds(*point) else Access.OFF_THE_MAP)
                elif metres - own_road > _ACROSS_WATER_METRES or 3 * count < reached.max():
                    found.append(Access.CUT_OFF)
                else:
                    found.append(Access.ON_ROAD)
        return found

    def _table(self, origins: Points, destinations: Points) -> dict[str, list]:
        parameters = self._osrm.TableParameters(
            coordinates=[(east, north) for north, east in (*origins.tolist(), *destinations.tolist())],
            sources=list(range(len(origins))),
            destinations=list(range(len(origins), len(origins) + len(destinations))),
            annotations=["duration", "distance"],
            generate_hints=False,
        )
        return self._engine.Table(parameters)

    def _metres_to_road(self, point: Point) -> float:
        answer = self._engine.Nearest(self._osrm.NearestParameters(coordinates=[(point[1], point[0])]))
        return float(answer["waypoints"][0]["distance"])

    def course(self, origin: Point, destination: Point) -> Points:
        """From door to door. It is a straight line where there is no route."""
        if (origin, destination) not in self._courses:
            if len(self._courses) == _COURSES_KEPT:
                self._courses.clear()
            self._courses[origin, destination] = self._course(origin, destination)
        return self._courses[origin, destination]

    def _course(self, origin: Point, destination: Point) -> Points:
        parameters = self._osrm.RouteParameters(
            coordinates=[origin[::-1], destination[::-1]], geometries="geojson", overview="full"
        )
        try:
            corners = self._engine.Route(parameters)["routes"][0]["geometry"]["coordinates"]
        except RuntimeError:
            corners = []
        return np.array([origin, *((corner[1], corner[0]) for corner in corners), destination])


@lru_cache(3)
def router_for(files: Path) -> Router:
    return Router(files)


atexit.register(router_for.cache_clear)  # or OSRM's bindings report a leak
