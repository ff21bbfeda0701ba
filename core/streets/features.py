"""What is kept of a map for finding addresses and for drawing: houses, lines and towns, as arrays."""

import json
from dataclasses import dataclass, fields
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

CUT_FILE = "map.osm.pbf"
KM_PER_DEGREE = 111.2
Points = NDArray[np.float64]  # rows of latitude and longitude


class Box(NamedTuple):
    south: float
    west: float
    north: float
    east: float

    @classmethod
    def around(cls, points: Points, km: float = 0.0) -> "Box":
        (south, west), (north, east) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        up = km / KM_PER_DEGREE
        across = up / max(0.1, float(np.cos(np.radians((south + north) / 2))))
        return cls(south - up, west - across, north + up, east + across)

    def holds(self, latitude: float, longitude: float) -> bool:
        return self.south <= latitude <= self.north and self.west <= longitude <= self.east

    def covers(self, other: "Box") -> bool:
        return self.holds(other.south, other.west) and self.holds(other.north, other.east)


class LineKind(IntEnum):
    MAIN_ROAD = 0
    ROAD = 1
    STREET = 2
    PATH = 3
    SHORE_OR_RIVER = 4
    LAKE = 5
    ISLAND = 6
    BOUNDARY = 7


@dataclass(frozen=True, eq=False)
class Features:
    """Texts are indexes into `words`. Several names of one thing are joined by semicolons."""

    words: list[str]
    house_points: Points
    house_words: NDArray[np.int32]  # street, number, town, postcode
    line_points: Points
    lines: NDArray[np.int32]  # kind, name, first point, end point
    town_points: Points
    town_names: NDArray[np.int32]

    def save(self, folder: Path) -> None:
        (folder / "words.json").write_text(json.dumps(self.words), encoding="utf-8")
        np.savez(folder / "features.npz", **{field.name: getattr(self, field.name) for field in fields(self)[1:]})

    @classmethod
    def load(cls, folder: Path) -> "Features":
        with np.load(folder / "features.npz") as arrays:
            return cls(json.loads((folder / "words.json").read_text(encoding="utf-8")), **arrays)

    def points_of(self, line: int) -> Points:
        return self.line_points[self.lines[line, 2] : self.lines[line, 3]]

    @cached_property
    def line_boxes(self) -> NDArray[np.float64]:
        """South, west, north and east of each line."""
        firsts = self.lines[:, 2]
        return np.hstack([np.minimum.reduceat(self.line_points, firsts), np.maximum.reduceat(self.line_points, firsts)])

    @cached_property
    def extent(self) -> Box:
        return Box.around(self.line_boxes[self.lines[:, 0] <= LineKind.PATH].reshape(-1, 2))

    def lines_in(self, box: Box) -> NDArray[np.intp]:
        south, west, north, east = self.line_boxes.T
        return np.flatnonzero((north >= box.south) & (south <= box.north) & (east >= box.west) & (west <= box.east))


def km_from(points: Points, point: Points | tuple[float, float]) -> NDArray[np.float64]:
    """On a flat earth, which is good enough within a region."""
    north, east = (points - point).T
    return np.asarray(KM_PER_DEGREE * np.hypot(north, east * np.cos(np.radians(point[0]))))
