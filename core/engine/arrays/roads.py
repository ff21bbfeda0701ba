"""The road times between a problem's places, as rows that the kernels can search."""

from collections.abc import Sequence

import numpy as np

from core.engine.layout import Array
from core.engine.records import ROAD_LEG, ROAD_ROW
from core.model.wanted.roads import RoadTimes
from core.model.wanted.site import Point


def road_arrays(all_times: Sequence[RoadTimes], points: Sequence[Point | None]) -> tuple[Array, Array]:
    """ROAD_ROW [transport, place], and the ROAD_LEG that those point to. Places at one point share a row."""
    rows, legs, count = np.zeros((len(all_times), len(points)), ROAD_ROW), [np.zeros(0, ROAD_LEG)], 0
    for row, times in zip(rows, all_times, strict=True):
        numbers = np.array([times.number_of(point) for point in points], np.int64)
        used = np.unique(numbers[numbers >= 0])
        origins, destinations, positions = times.among(used)
        row["point"] = np.where(numbers < 0, -1, used.searchsorted(numbers))
        row["first"], row["end"] = (count + origins.searchsorted(numbers, side) for side in ("left", "right"))
        legs.append(np.zeros(len(positions), ROAD_LEG))
        legs[-1]["point"] = used.searchsorted(destinations)
        legs[-1]["seconds"], legs[-1]["km"] = times.leg_seconds[positions], times.leg_km[positions]
        count += len(positions)
    return rows, np.concatenate(legs)
