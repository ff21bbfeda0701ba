"""Where the search looks first: each task's nearest tasks, and the nearest shifts that could take it."""

import numpy as np

from core.engine.arrays.geography import Geography
from core.engine.layout import BARRED, Array

_NEIGHBOURS, _ADJACENT, _NEAR_KINDS = 100, 10, 15
_WEIGHT_OF_WAITING = 0.3
_MOST_TASKS_IN_PAIRS = 3000  # beyond that, waits are left out and a tree is quicker
_CELLS_AT_ONCE = 2_000_000


def _chunks(rows: int, columns: int) -> list[slice]:
    step = _CELLS_AT_ONCE // max(1, columns) + 1
    return [slice(first, first + step) for first in range(0, rows, step)]


def _nearest(km: Array, count: int) -> Array:
    picked = np.argpartition(km, count - 1, axis=1)[:, :count]
    return np.take_along_axis(picked, np.take_along_axis(km, picked, 1).argsort(axis=1, kind="stable"), 1)


def _nearest_by_tree(points: Array, count: int) -> Array:
    """Each point comes first among its own, also where many lie on one spot."""
    from scipy.spatial import KDTree  # slow to load

    found, itself = KDTree(points).query(points, count)[1], np.arange(len(points))[:, None]
    is_dropped = found == itself
    is_dropped[~is_dropped.any(axis=1), -1] = True
    return np.column_stack([itself, found[~is_dropped].reshape(len(points), -1)]).astype(np.int32)


def neighbours(geography: Geography, tasks: Array, spans: Array | None) -> Array:
    """Each task comes first among its own. With their `spans`, a wait between two tasks counts as some distance."""
    places, count = tasks["place"], min(len(tasks), _NEIGHBOURS)
    is_large = len(tasks) > _MOST_TASKS_IN_PAIRS
    if is_large and geography.is_by_coordinates:
        return _nearest_by_tree(geography.vectors[places], count)
    found = np.zeros((len(tasks), count), np.int32)
    for rows in _chunks(len(tasks), len(tasks)):
        km = geography.distances(places[rows], places).astype(np.float32)
        if spans is not None and not is_large:
            opens, closes = spans.T
            waits = np.maximum(opens[rows, None] - closes, opens - closes[rows, None]).clip(0)
            km = geography.rough_seconds(km) + _WEIGHT_OF_WAITING * waits
        km[np.arange(len(km)), np.arange(len(tasks))[rows]] = -1
        found[rows] = _nearest(km, count)
    return found


def adjacent(geography: Geography, tasks: Array, near: Array, may: Array) -> Array:
    """Of each task's neighbours, those that best come just before it, and just after. A wait counts as distance."""
    others, count = near[:, 1:], min(near.shape[1] - 1, _ADJACENT)
    if count < 1:
        return np.zeros((len(tasks), 0, 2), np.int32)
    seconds = geography.rough_seconds(geography.paired_distances(tasks["place"][:, None], tasks["place"][others]))
    who = np.packbits(may != BARRED, axis=1)[tasks["profile"]]
    is_shared = np.column_stack([(who & who[column]).any(axis=1) for column in others.T])
    first, last, length = (tasks[name].astype(float) for name in ("first_start", "last_start", "least_length"))
    itself, sides = np.arange(len(tasks))[:, None], []
    for a, b in ((others, itself), (itself, others)):
        waits = (first[b] - last[a] - length[a] - seconds).clip(0)
        is_possible = is_shared & (first[a] + length[a] + seconds / 2 <= last[b])
        remoteness = np.where(is_possible, seconds + _WEIGHT_OF_WAITING * waits, np.inf)
        sides.append(np.take_along_axis(others, _nearest(remoteness, count), 1))
    return np.ascontiguousarray(np.stack(sides, axis=2))


def near_shifts(geography: Geography, tasks: Array, shifts: Array, may: Array, ranges: Array) -> tuple[Array, Array]:
    """One shift of each nearby kind, then -1. And the km to the nearest, infinite if there is none."""
    firsts = np.unique(shifts["kind"], return_index=True)[1]
    kinds, count = shifts[firsts], min(len(firsts), _NEAR_KINDS)
    found, remoteness = np.full((len(tasks), count), -1, np.int32), np.full(len(tasks), np.inf)
    is_open = ranges[:, kinds["day"], 0] < ranges[:, kinds["last_day"], 1]
    for rows in _chunks(len(tasks), len(kinds)) if count else ():
        chunk = tasks[rows]
        is_possible = (may[chunk["profile"]][:, kinds["employee"]] != BARRED) & is_open[chunk["calendar"]]
        km = np.where(is_possible, geography.distances(chunk["place"], kinds["home_start"]), np.inf)
        nearest = _nearest(km, count)
        found[rows] = np.where(np.take_along_axis(is_possible, nearest, 1), firsts[nearest], -1)
        remoteness[rows] = km.min(axis=1)
    return found, remoteness
