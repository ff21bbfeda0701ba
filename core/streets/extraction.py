"""Read an OpenStreetMap file into a folder. It runs as a process of its own, which Stop can end at any moment.

python -m core.streets.extraction FILE FOLDER [SOUTH WEST NORTH EAST]
"""

import os
import re
import shutil
import sys
from array import array
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from osmium.filter import KeyFilter

from core.streets.features import CUT_FILE, Box, Features, LineKind

_KINDS_OF_ROAD = {
    **dict.fromkeys(("motorway", "trunk", "primary"), LineKind.MAIN_ROAD),
    **dict.fromkeys(("secondary", "tertiary"), LineKind.ROAD),
    **dict.fromkeys(("residential", "unclassified", "living_street", "pedestrian", "road"), LineKind.STREET),
}
_NOT_BUILT = ("proposed", "construction", "abandoned", "razed", "platform")
_NAMES = "name", "name:en", "alt_name", "official_name", "short_name", "name:left", "name:right"
_SETTLEMENTS = ("city", "town", "village", "hamlet", "suburb", "borough", "quarter", "neighbourhood", "municipality")
_TOWN_LEVELS = ("6", "7", "8", "9", "10")
_NODES_IN_MEMORY_BYTES = 300_000_000


def cut(source: Path, target: Path, box: Box | None) -> None:
    """Copy what lies in the box, with whole ways and the turn restrictions between them."""
    if box is None:
        with osmium.SimpleWriter(str(target)) as whole:
            osmium.apply(str(source), whole)
        return
    spill = target.with_name("nodes.tmp")
    store = f"sparse_file_array,{spill}" if source.stat().st_size > _NODES_IN_MEMORY_BYTES else "flex_mem"
    wanted = KeyFilter("highway", "route", "addr:housenumber", "place", "waterway", "natural", "boundary", "type")
    ways = osmium.index.IdSet()

    def is_inside(node: Any) -> bool:
        return bool(node.location.valid() and box.holds(node.location.lat, node.location.lon))

    with osmium.BackReferenceWriter(str(target), str(source), remove_tags=False) as writer:
        item: Any
        for item in osmium.FileProcessor(str(source)).with_locations(store).with_filter(wanted):
            if item.is_node():
                is_kept = is_inside(item)
            elif item.is_way():
                nodes = item.nodes
                is_kept = len(nodes) > 0 and any(is_inside(nodes[n]) for n in (0, len(nodes) // 2, len(nodes) - 1))
                if is_kept:
                    ways.set(item.id)
            else:
                is_wanted = item.tags.get("type", "").startswith("restriction") or (
                    item.tags.get("admin_level") in _TOWN_LEVELS
                )
                is_kept = is_wanted and any(member.type == "w" and ways.get(member.ref) for member in item.members)
            if is_kept:
                writer.add(item)


class _Collector:
    def __init__(self) -> None:
        self.words = {"": 0}
        self.house_points, self.house_words = array("d"), array("i")
        self.line_points, self.lines = array("d"), array("i")
        self.town_points, self.town_names = array("d"), array("i")

    def word(self, text: str) -> int:
        return self.words.setdefault(text, len(self.words))

    def take(self, item: Any) -> None:
        tags = item.tags
        if item.is_node():
            if item.location.valid():
                self._house_or_town(tags, item.location.lat, item.location.lon)
        elif item.is_way():
            self._way(tags, _points(item.nodes))
        elif item.is_area():
            self._area(tags, item)

    def _house_or_town(self, tags: Any, latitude: float, longitude: float) -> None:
        if number := tags.get("addr:housenumber"):
            street = tags.get("addr:street") or tags.get("addr:place", "")
            self.house_points.extend((latitude, longitude))
            self.house_words.extend(
                map(self.word, (street, number, tags.get("addr:city", ""), tags.get("addr:postcode", "")))
            )
        if tags.get("place") in _SETTLEMENTS and "name" in tags:
            self.town_points.extend((latitude, longitude))
            self.town_names.append(self._names(tags))

    def _way(self, tags: Any, points: list[tuple[float, float]]) -> None:
        if len(points) < 2:
            return
        if "addr:housenumber" in tags or "place" in tags:
            self._house_or_town(tags, *_middle(points))
        road = tags.get("highway")
        if road and road not in _NOT_BUILT:
            self._line(_KINDS_OF_ROAD.get(road.removesuffix("_link"), LineKind.PATH), self._names(tags), points)
        elif tags.get("waterway") in ("river", "canal", "stream") or tags.get("natural") == "coastline":
            self._line(LineKind.SHORE_OR_RIVER, 0, points)

    def _area(self, tags: Any, area: Any) -> None:
        is_water = tags.get("natural") == "water" or tags.get("waterway") == "riverbank"
        is_town = tags.get("boundary") == "administrative" and tags.get("admin_level") in _TOWN_LEVELS
        is_house = "addr:housenumber" in tags and not area.from_way()
        for n, outer in enumerate(area.outer_rings() if is_water or is_town or is_house else ()):
            if is_house and not n:
                self._house_or_town(tags, *_middle(_points(outer)))
            if is_water:
                self._line(LineKind.LAKE, 0, _points(outer))
            if is_town:
                self._line(LineKind.BOUNDARY, self._names(tags), _points(outer))
            for inner in area.inner_rings(outer) if is_water or is_town else ():
                self._line(LineKind.ISLAND if is_water else LineKind.BOUNDARY, self._names(tags), _points(inner))

    def _names(self, tags: Any) -> int:
        return self.word(";".join(dict.fromkeys(name for key in _NAMES if (name := tags.get(key)))))

    def _line(self, kind: LineKind, name: int, points: list[tuple[float, float]]) -> None:
        first = len(self.line_points) // 2
        self.lines.extend((kind, name, first, first + len(points)))
        for point in points:
            self.line_points.extend(point)

    def features(self) -> Features:
        return Features(
            list(self.words),
            np.array(self.house_points).reshape(-1, 2),
            np.array(self.house_words, np.int32).reshape(-1, 4),
            np.array(self.line_points).reshape(-1, 2),
            np.array(self.lines, np.int32).reshape(-1, 4),
            np.array(self.town_points).reshape(-1, 2),
            np.array(self.town_names, np.int32),
        )


def _points(nodes: Any) -> list[tuple[float, float]]:
    return [(place.lat, place.lon) for node in nodes if (place := node.location).valid()]


def _middle(outline: list[tuple[float, float]]) -> tuple[float, float]:
    corners = outline[1:] if outline[0] == outline[-1] else outline
    return sum(p[0] for p in corners) / len(corners), sum(p[1] for p in corners) / len(corners)


def extract(source: Path, folder: Path, box: Box | None) -> None:
    """On Windows osmium opens no path with an accent in it. So it works inside the folder, under plain names."""
    source = source.absolute()
    plain = Path("source" + "".join(re.findall(r"\.osm(?:\.\w+)?$|\.pbf$", source.name.lower())))
    os.chdir(folder)
    if not str(source).isascii():
        try:
            plain.hardlink_to(source)
        except OSError:  # on another drive
            shutil.copyfile(source, plain)
    cut(plain if plain.exists() else source, Path(CUT_FILE), box)
    for spare in (plain, Path("nodes.tmp")):
        spare.unlink(missing_ok=True)
    collector = _Collector()
    processor = osmium.FileProcessor(CUT_FILE)
    processor.with_areas(KeyFilter("natural", "waterway", "boundary", "addr:housenumber"))
    processor.with_filter(KeyFilter("highway", "addr:housenumber", "place", "waterway", "natural", "boundary"))
    for item in processor:
        collector.take(item)
    features = collector.features()
    if not (features.lines[:, 0] <= LineKind.PATH).any():
        sys.exit("It has no streets near the sites." if box else "It has no streets. The download may be incomplete.")
    features.save(Path())


if __name__ == "__main__":
    try:
        extract(Path(sys.argv[1]), Path(sys.argv[2]), Box(*map(float, sys.argv[3:])) if sys.argv[3:] else None)
    except OSError as error:
        sys.exit(f"It cannot be prepared: {error.strerror or error}.")
    except (RuntimeError, ValueError) as error:
        is_disk = any(word in str(error).lower() for word in ("space", "write failed", "too large", "quota"))
        sys.exit(
            f"It cannot be prepared, and the disk may be full ({error})."
            if is_disk
            else f"It is not a whole OpenStreetMap file. Download it again ({error})."
        )
