"""Choose what to draw of the streets in a rectangle, for the window and for paper alike."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.streets.features import KM_PER_DEGREE, Box, Features, LineKind, Points

CREDIT = "\N{COPYRIGHT SIGN} OpenStreetMap contributors"
# The metres to a pixel below which each kind is drawn, in the order of drawing.
_SHOWN_BELOW = {
    LineKind.LAKE: 1000,
    LineKind.ISLAND: 1000,
    LineKind.SHORE_OR_RIVER: 60,
    LineKind.PATH: 4,
    LineKind.STREET: 30,
    LineKind.ROAD: 150,
    LineKind.MAIN_ROAD: 1000,
}
_NAMES_BELOW, _PIXELS_PER_LETTER, _MOST_NAMES = 9, 6.0, 70


class Label(NamedTuple):
    text: str
    x: float
    y: float
    degrees: float


class Sheet:
    """A box of the earth on a rectangle of pixels, in Mercator's projection."""

    def __init__(self, box: Box, width: float, height: float) -> None:
        self.box, self.width, self.height = box, width, height
        across = (box.east - box.west) * np.cos(np.radians((box.south + box.north) / 2))
        self.metres_per_pixel = float(1000 * KM_PER_DEGREE * across / width)

    @classmethod
    def around(cls, points: Points, width: float, height: float) -> "Sheet":
        box = Box.around(points, 0.15)
        latitude, longitude = (box.south + box.north) / 2, (box.west + box.east) / 2
        squeeze = float(np.cos(np.radians(latitude)))
        per_pixel = 0.57 * max((box.north - box.south) / height, (box.east - box.west) * squeeze / width)
        up, across = per_pixel * height, per_pixel * width / squeeze
        return cls(Box(latitude - up, longitude - across, latitude + up, longitude + across), width, height)

    def pixels(self, points: Points) -> Points:
        box = self.box
        top, bottom = _stretched(np.array([box.north, box.south]))
        x = (points[:, 1] - box.west) / (box.east - box.west) * self.width
        return np.column_stack([x, (top - _stretched(points[:, 0])) / (top - bottom) * self.height])

    def layers(self, features: Features) -> Iterator[tuple[LineKind, Points, np.ndarray]]:
        """For each kind its pixels, and whether each is joined to the next. Points on one pixel count once."""
        lines = features.lines[features.lines_in(self.box)]
        for kind, limit in _SHOWN_BELOW.items():
            firsts, ends = lines[lines[:, 0] == kind, 2:].T
            if self.metres_per_pixel < limit and len(firsts):
                lasts = np.cumsum(ends - firsts) - 1
                xy = self.pixels(
                    features.line_points[np.repeat(ends - lasts - 1, ends - firsts) + np.arange(lasts[-1] + 1)]
                )
                is_joined = np.ones(len(xy), bool)
                is_joined[lasts] = False
                is_kept = np.r_[True, ~is_joined[:-1] | np.diff(xy // 2, axis=0).any(axis=1)] | ~is_joined
                yield kind, xy[is_kept], is_joined[is_kept]

    def labels(self, features: Features) -> list[Label]:
        """The larger streets first, each once, along a stretch that is long enough and clear of the others."""
        if self.metres_per_pixel >= _NAMES_BELOW:
            return []
        lines = features.lines_in(self.box)
        lines = lines[(features.lines[lines, 0] <= LineKind.STREET) & (features.lines[lines, 1] > 0)]
        found: dict[str, Label] = {}
        taken = set[tuple[int, int]]()
        for line in lines[np.argsort(features.lines[lines, 0], kind="stable")]:
            text = features.words[features.lines[line, 1]].split(";")[0]
            if text in found or len(found) == _MOST_NAMES:
                continue
            xy = self.pixels(features.points_of(line))
            xy = xy[((xy > 0) & (xy < (self.width, self.height))).all(axis=1)]
            length = len(text) * _PIXELS_PER_LETTER
            if len(xy) < 2 or np.hypot(*(xy[-1] - xy[0])) < 0.6 * length:
                continue
            n = int(np.hypot(*np.diff(xy, axis=0).T).argmax())
            middle, along = (xy[n] + xy[n + 1]) / 2, (xy[n + 1] - xy[n]) / np.hypot(*(xy[n + 1] - xy[n]))
            cover = middle + np.outer(np.arange(-length / 2, length / 2, 5), along)
            cells = {(x, y) for x, y in (cover // 16).astype(int).tolist()}
            if not cells & taken and ((cover > 0) & (cover < (self.width, self.height))).all():
                taken |= {(x + dx, y + dy) for x, y in cells for dx, dy in ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1))}
                degrees = (float(np.degrees(np.arctan2(along[1], along[0]))) + 90) % 180 - 90
                found[text] = Label(text, middle[0], middle[1], degrees)
        return list(found.values())


def _stretched(latitudes: Points) -> Points:
    return np.arcsinh(np.tan(np.radians(latitudes)))
