"""Where the search looks first: each task's nearest tasks, and the nearest shifts that could take it."""

import numpy as np

from core.engine.arrays.geography import Geography
from core.engine.layout import BARRED, Array
from core.travel.estimate import EARTH_KM

_NEIGHBOURS, _ADJACENT, _NEAR_KINDS = 100, 10, 15
_WEIGHT_OF_WAITING = 0.3
_MOST_TASKS_IN_PAIRS = 3000  # beyond that, waits are left out and a tree is quicker
_KINDS_BY_TREE, _ENOUGH_KINDS = 200, 4  # of very many shifts, only the nearest are asked, if enough of those can
_CELLS_AT_ONCE = 2_000_000


def _chunks(rows: int, columns: int) -> list[slice]:
    step = _CELLS_AT_ONCE // max(1, columns) + 1
    return [slice(first, first + step) for first in range(0, rows, step)]


def nearest(km: Array, count: int) -> Array:
    """The columns of the smallest values in each row, in order."""
    picked = np.argpartition(km, count - 1, axis=1)[:, :count]
    return np.take_along_axis(picked, np.take_along_axis(km, picked, 1).argsort(axis=1, kind="stable"), 1)


def _nearest_by_tree(points: Array, count: int) -> Array:
    """Each point comes first among its own, also where many lie on one spot."""
    from scipy.spatial import KDTree  # slow to load

    found, itself = KDTree(points).query(points, count, workers=-1)[1], np.arange(len(points))[:, None]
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
        found[rows] = nearest(km, count)
    return found


def adjacent(geography: Geography, tasks: Array, near: Array, may: Array) -> Array:
    """Of each task's neighbours, those that best come just before it, and just after. A wait counts as distance."""
    others, count = near[:, 1:], min(near.shape[1] - 1, _ADJACENT)
    if count < 1:
        return np.zeros((len(tasks), 0, 2), np.int32)
    seconds = geography.rough_seconds(geography.paired_distances(tasks["place"][:, None], tasks["place"][others]))
    who, profiles = np.packbits(may != BARRED, axis=1), tasks["profile"]
    if len(who) <= _ADJACENT * _NEIGHBOURS:
        is_shared = np.array([(who & row).any(axis=1) for row in who])[profiles[:, None], profiles[others]]
    else:
        is_shared = np.column_stack([(who[profiles] & who[profiles[column]]).any(axis=1) for column in others.T])
    first, last, length = (tasks[name].astype(float) for name in ("first_start", "last_start", "least_length"))
    itself, sides = np.arange(len(tasks))[:, None], []
    for a, b in ((others, itself), (itself, others)):
        waits = (first[b] - last[a] - length[a] - seconds).clip(0)
        is_possible = is_shared & (first[a] + length[a] + seconds / 2 <= last[b])
        remoteness = np.where(is_possible, seconds + _WEIGHT_OF_WAITING * waits, np.inf)
        sides.append(np.take_along_axis(others, nearest(remoteness, count), 1))
    return np.ascontiguousarray(np.stack(sides, axis=2))


def near_shifts(geography: Geography, tasks: Array, shifts: Array, may: Array, ranges: Array) -> tuple[Array, Array]:
    """One shift of each nearby kind, then -1. And the km to the nearest, infinite if there is none."""
    firsts = np.unique(shifts["kind"], return_index=True)[1]
    kinds, count = shifts[firsts], min(len(firsts), _NEAR_KINDS)
    found, remoteness = np.full((len(tasks), count), -1, np.int32), np.full(len(tasks), np.inf)
    is_open = ranges[:, kinds["day"], 0] < ranges[:, kinds["last_day"], 1]

    def choose(rows: Array, offered: Array, km: Array) -> None:
        """`offered` has a row of kinds for each task, or one for all."""
        is_able = may[tasks["profile"][rows, None], kinds["employee"][offered]] != BARRED
        km = np.where(is_able & is_open[tasks["calendar"][rows, None], offered], km, np.inf)
        picked = nearest(km, count)
        km = np.take_along_axis(km, picked, 1)
        found[rows] = np.where(km < np.inf, np.take_along_axis(firsts[offered], picked, 1), -1)
        remoteness[rows] = km[:, 0]

    waiting, places, homes = np.arange(len(tasks)), tasks["place"], kinds["home_start"]
    if geography.is_by_coordinates and len(kinds) > 4 * _KINDS_BY_TREE and homes.all():
        from scipy.spatial import KDTree  # slow to load

        tree = KDTree(geography.vectors[homes])
        for rows in _chunks(len(tasks), _KINDS_BY_TREE):
            chords, offered = tree.query(geography.vectors[places[rows]], _KINDS_BY_TREE, workers=-1)
            choose(waiting[rows], offered, EARTH_KM * chords)
        waiting = waiting[found[:, _ENOUGH_KINDS - 1] < 0]
    for rows in _chunks(len(waiting), len(kinds)) if count else ():
        choose(waiting[rows], np.arange(len(kinds))[None], geography.distances(places[waiting[rows]], homes))
    return found, remoteness
