"""Keep a project's road times up to date, asking only for the legs that are missing."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from core.model.wanted.roads import NO_ROUTE, Access, Indexes, RoadTimes, pair_codes
from core.model.wanted.site import Point
from core.streets.features import Box
from core.streets.preparation import Watch
from core.streets.router import Router
from core.travel.estimate import great_circle_table, unit_vectors

MOST_WITH_EVERY_PAIR = 2500
_NEIGHBOURS, _NEAR_HOMES = 60, 6
_BLOCK, _LEGS_AT_ONCE, _SAMPLE = 64, 250_000, 80
_CAUTION = 70  # the percentile of real times that the curve runs through: a leg is then seldom longer than thought
STAGE = "Working out road times"

Block = tuple[Indexes, Indexes]  # origins, destinations


@dataclass(frozen=True, slots=True)
class Places:
    everywhere: Sequence[Point]
    in_use: Sequence[Point]  # in the days being planned
    homes: Sequence[Point]


def completed(times: RoadTimes, places: Places, router: Router, extent: Box, watch: Watch) -> RoadTimes:
    """The same object if nothing is missing. Points that no site has any more are dropped when others are added."""
    wanted = dict.fromkeys(places.everywhere)
    if new := [point for point in wanted if point not in times.index]:
        kept = np.array([n for point, n in times.index.items() if point in wanted], np.int64)
        points = np.vstack([times.point_table[kept], new])
        access = bytes([*(times.access[n] for n in kept), *router.access(np.array(new), points, extent)])
        grown = replace(times, points=points.astype("<f8").tobytes(), access=access)
        if len(points) <= MOST_WITH_EVERY_PAIR:
            return _with_every_pair(grown, times, kept if times.has_every_pair else kept[:0], router, watch)
        origins, destinations, positions = times.among(kept)
        codes = pair_codes(kept.searchsorted(origins), kept.searchsorted(destinations))
        times = _fitted(_holding(grown, codes, times.leg_seconds[positions], times.leg_km[positions]), router)
    if times.has_every_pair:
        return times
    return _with_blocks(times, list(_missing_blocks(times, places)), router, watch)


def unasked(times: RoadTimes, legs: Iterable[tuple[Point | None, Point | None]]) -> list[tuple[int, int]]:
    ends = np.array([(times.number_of(a), times.number_of(b)) for a, b in legs], np.int64).reshape(-1, 2)
    ends = ends[np.isin(ends, _on_road(times)).all(axis=1)]
    return sorted({(a, b) for a, b in ends[times.positions(ends[:, 0], ends[:, 1]) < 0].tolist()})


def with_legs(times: RoadTimes, legs: Sequence[tuple[int, int]], router: Router) -> RoadTimes:
    return _with_blocks(times, [(np.array([a]), np.array([b])) for a, b in legs], router, Watch())


def _on_road(times: RoadTimes) -> Indexes:
    return np.flatnonzero(np.frombuffer(times.access, np.uint8) == Access.ON_ROAD)


def _asked(times: RoadTimes, block: Block, router: Router) -> tuple[NDArray[np.uint16], NDArray[np.float16]]:
    seconds, km = router.table(times.point_table[block[0]], times.point_table[block[1]])
    whole_seconds = np.minimum(NO_ROUTE, np.floor(np.nan_to_num(seconds, nan=NO_ROUTE) + 0.5))
    return whole_seconds.astype("<u2"), np.nan_to_num(km).astype("<f2")


def _in_rows(origins: Indexes, destinations: Indexes) -> Iterator[Block]:
    """Blocks that are small enough for Stop to be heard between them."""
    rows = max(1, _LEGS_AT_ONCE // max(1, len(destinations)))
    for first in range(0, len(origins) if len(destinations) else 0, rows):
        yield origins[first : first + rows], destinations


def _with_every_pair(times: RoadTimes, before: RoadTimes, kept: Indexes, router: Router, watch: Watch) -> RoadTimes:
    count, old = len(times.access), len(kept)
    seconds, km = np.full((count, count), NO_ROUTE, "<u2"), np.zeros((count, count), "<f2")
    positions = before.positions(kept[:, None], kept[None, :])
    seconds[:old, :old], km[:old, :old] = before.leg_seconds[positions], before.leg_km[positions]
    on_road = _on_road(times)
    new = on_road[on_road >= old]
    blocks = [*_in_rows(new, on_road), *_in_rows(on_road[on_road < old], new)]
    for n, block in enumerate(blocks):
        watch.tell(STAGE, 0.7 + 0.3 * n / len(blocks))
        seconds[np.ix_(*block)], km[np.ix_(*block)] = _asked(times, block, router)
    return RoadTimes(times.transport, times.points, times.access, b"", seconds.tobytes(), km.tobytes())


def _holding(times: RoadTimes, codes: Indexes, seconds: NDArray[np.uint16], km: NDArray[np.float16]) -> RoadTimes:
    codes, first = np.unique(codes, return_index=True)
    return replace(times, pairs=codes.astype("<i8").tobytes(), seconds=seconds[first].tobytes(), km=km[first].tobytes())


def _with_blocks(times: RoadTimes, blocks: Sequence[Block], router: Router, watch: Watch) -> RoadTimes:
    if not blocks:
        return times
    codes, seconds, km = [times.codes], [times.leg_seconds], [times.leg_km]
    for n, block in enumerate(blocks):
        watch.tell(STAGE, 0.7 + 0.3 * n / len(blocks))
        block_seconds, block_km = _asked(times, block, router)
        codes.append(pair_codes(block[0][:, None], block[1][None, :]).ravel())
        seconds.append(block_seconds.ravel())
        km.append(block_km.ravel())
    return _holding(times, np.concatenate(codes), np.concatenate(seconds), np.concatenate(km))


def _missing_blocks(times: RoadTimes, places: Places) -> Iterator[Block]:
    """Each place in use with its neighbours among them, and every place with the homes nearest to it."""
    on_road, vectors = _on_road(times), unit_vectors(times.point_table)
    in_use, homes = (
        np.intersect1d(np.array([times.index[point] for point in points], np.int64), on_road)
        for points in (places.in_use, places.homes)
    )
    for origins, targets, count in ((in_use, in_use, _NEIGHBOURS), (on_road, homes, _NEAR_HOMES)):
        if not (len(origins) and len(targets)):
            continue
        origins = origins[KDTree(vectors[origins], leafsize=8).indices]  # near ones next to each other
        ranks = list(range(1, min(count, len(targets)) + 1))
        nearest = targets[KDTree(vectors[targets]).query(vectors[origins], ranks)[1]]
        is_missing = times.positions(origins[:, None], nearest) < 0
        lacking = np.flatnonzero(is_missing.any(axis=1))
        for first in range(0, len(lacking), _BLOCK):
            rows = lacking[first : first + _BLOCK]
            others = np.unique(nearest[rows][is_missing[rows]])
            yield origins[rows], others
            if targets is homes:
                yield others, origins[rows]


def _fitted(times: RoadTimes, router: Router) -> RoadTimes:
    """Fitted only once, so that a leg's estimate stays as it is."""
    on_road = _on_road(times)
    if times.curve_scale or not len(on_road):
        return times
    sample = times.point_table[on_road[:: len(on_road) // _SAMPLE + 1]]
    seconds, km = router.table(sample, sample)[0], great_circle_table(sample, sample)
    is_known = (seconds > 0) & (km > 0.2)
    if len(np.unique(km[is_known])) < 3:
        return times
    power = float(np.clip(np.polyfit(np.log(km[is_known]), np.log(seconds[is_known]), 1)[0], 0.5, 1))
    scale = float(np.percentile(seconds[is_known] / km[is_known] ** power, _CAUTION))
    return replace(times, curve_scale=scale, curve_power=power)
