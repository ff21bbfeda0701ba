"""Cut a plan into regions that share no shift, and put them together again."""

from typing import NamedTuple

import numpy as np

from core.engine.arrays.geography import Geography
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.arrays.workspace import copy_of, raw
from core.engine.layout import NOWHERE, Array, Routes
from core.engine.search import Search


class Region(NamedTuple):
    tasks: Array  # masks
    shifts: Array


def can_split(arrays: ProblemArrays) -> bool:
    """Ties, gaps and crews reach from one region into another, and a worst case is no sum of parts."""
    rates = arrays.prices.rates
    has_worst_case = rates.longest or (rates.worst_late and arrays.rows["may_be_late"].any())
    return not (arrays.is_tied.any() or has_worst_case or arrays.problem.settings.crews)


def split(search: Search, count: int, random: np.random.Generator) -> list[Region]:
    tasks, shifts, tours = search.state.tasks, search.state.shifts, search.state.tours
    # Coupled days stay together, under the number of their tour's first shift.
    unit = np.where(tours["is_coupled"][shifts["tour"]], tours["first_shift"][shifts["tour"]], np.arange(len(shifts)))
    of_task, of_shift = leanings(search.arrays.geography, tasks["place"], tasks["shift"], shifts, unit, random)
    borders = np.quantile(of_task, np.arange(1, count) / count)
    task_region, shift_region = np.searchsorted(borders, of_task), np.searchsorted(borders, of_shift)
    return [Region(task_region == n, shift_region == n) for n in range(count)]


def leanings(
    geography: Geography, places: Array, shift_of: Array, shifts: Array, unit: Array, random: np.random.Generator
) -> tuple[Array, Array]:
    """How far each task and each shift lies along the line between two of the tasks' places, drawn at random.

    Shifts with the same `unit` lie together, and their tasks with them.
    """
    poles = random.choice(np.unique(places), 2, replace=bool(places.min() == places.max()))
    distances = np.minimum(geography.distances(poles, np.arange(len(geography.sites))), 1e6)
    lean, is_planned = distances[0] - distances[1], shift_of != NOWHERE
    sizes = np.bincount(unit[shift_of[is_planned]], minlength=len(shifts))
    sums = np.bincount(unit[shift_of[is_planned]], lean[places[is_planned]], len(shifts))
    # Empty shifts with twins are dealt out, so that each region has some.
    has_twin = np.bincount(shifts["kind"])[shifts["kind"]] > 1
    if_empty = np.where(has_twin, lean[random.choice(places, len(shifts))], lean[shifts["home_start"]])
    of_shift = np.where(sizes > 0, sums / np.maximum(sizes, 1), if_empty)[unit]
    return np.where(is_planned, of_shift[shift_of], lean[places]), of_shift


def merged(parts: list[Routes], regions: list[Region]) -> Routes:
    whole = copy_of(parts[0])
    for routes, region in zip(parts[1:], regions[1:], strict=True):
        tours = routes.shifts["tour"][region.shifts]
        for target, given, rows in zip(whole, routes, (region.shifts, region.shifts, tours), strict=True):
            raw(target)[rows] = raw(given)[rows]
    return whole
