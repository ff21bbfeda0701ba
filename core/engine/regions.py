"""Cut a plan into regions that share no shift, and put them together again."""

from typing import NamedTuple

import numpy as np

from core.engine.arrays.blueprint import Blueprint
from core.engine.arrays.workspace import copy_of, raw
from core.engine.layout import NOWHERE, Array, State
from core.engine.search import Search


class Region(NamedTuple):
    tasks: Array  # masks
    shifts: Array


def can_split(blueprint: Blueprint) -> bool:
    """Ties and crews reach from one region into another, and a worst case is no sum of parts."""
    rates = blueprint.prices.rates
    has_worst_case = rates.longest or (rates.worst_late and blueprint.rows["may_be_late"].any())
    return not (blueprint.rows["end_tie"].any() or has_worst_case or blueprint.problem.settings.crews)


def split(search: Search, count: int, random: np.random.Generator) -> list[Region]:
    """Strips with equally many tasks, across the line between two of their places, drawn at random."""
    tasks, shifts, tours = search.world.tasks, search.world.shifts, search.world.tours
    geography = search.blueprint.geography
    places = np.unique(tasks["place"])
    poles = random.choice(places, 2, replace=len(places) < 2)
    distances = np.minimum(geography.distances(poles, np.arange(len(geography.sites))), 1e6)
    lean = distances[0] - distances[1]
    # Coupled days stay together, under the number of their tour's first shift.
    unit = np.where(tours["is_coupled"][shifts["tour"]], tours["first_shift"][shifts["tour"]], np.arange(len(shifts)))
    is_planned = tasks["shift"] != NOWHERE
    unit_of_task = unit[tasks["shift"][is_planned]]
    sizes = np.bincount(unit_of_task, minlength=len(shifts))
    sums = np.bincount(unit_of_task, lean[tasks["place"][is_planned]], len(shifts))
    # Empty shifts with twins are dealt out, so that each region has some.
    has_twin = shifts["twin"] != np.arange(len(shifts))
    if_empty = np.where(has_twin, lean[random.choice(tasks["place"], len(shifts))], lean[shifts["home_start"]])
    of_shift = np.where(sizes > 0, sums / np.maximum(sizes, 1), if_empty)[unit]
    of_task = np.where(is_planned, of_shift[tasks["shift"]], lean[tasks["place"]])
    borders = np.quantile(of_task, np.arange(1, count) / count)
    task_region, shift_region = np.searchsorted(borders, of_task), np.searchsorted(borders, of_shift)
    return [Region(task_region == n, shift_region == n) for n in range(count)]


def merged(states: list[State], regions: list[Region]) -> State:
    whole = copy_of(states[0])
    for state, region in zip(states[1:], regions[1:], strict=True):
        tours = state.shifts["tour"][region.shifts]
        for target, given, rows in zip(whole, state, (region.shifts, region.shifts, tours), strict=True):
            raw(target)[rows] = raw(given)[rows]
    return whole
