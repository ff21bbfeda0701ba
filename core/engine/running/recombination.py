"""Make a better plan of the best days and weeks that any search has seen."""

from collections import Counter

import numpy as np

from core.engine.layout import NEXT_DAY, Array, Routes
from core.engine.running.parallel import ParallelSearches
from core.engine.search import Search, placements
from core.programs.recombine import Route, recombine
from core.programs.solver import Limits

_ENTRIES_PER_SECOND, _ENTRIES_WHEN_COUNTED = 60_000, 20_000  # tasks in all routes offered
_BRANCHED_ON, _LEAST_ROUTES_PER_TASK = 1500, 30


def is_worth_recombining(parallel: ParallelSearches, limits: Limits) -> bool:
    """Crews' days depend on each other's people. And there must be time to weigh several routes for each task."""
    has_choice = limits.seconds is None or _entries(limits) >= _LEAST_ROUTES_PER_TASK * len(parallel.arrays.tasks)
    return has_choice and not parallel.arrays.problem.settings.crews


def _entries(limits: Limits) -> int:
    return _ENTRIES_WHEN_COUNTED if limits.seconds is None else int(limits.seconds * _ENTRIES_PER_SECOND)


def recombine_best(parallel: ParallelSearches, limits: Limits) -> None:
    """Days with tied tasks depend on each other's times, so they stay as they are."""
    search, routes = parallel.searches[0], parallel.best.routes
    units = _units(routes)
    is_fixed = np.bincount(units, routes.shifts["tied"], len(units))[units] > 0
    pairs = placements(routes)
    kept, free = pairs[is_fixed[pairs[:, 1]]], pairs[~is_fixed[pairs[:, 1]]]
    heads = [int(r) for r in np.unique(units[~is_fixed])]
    current = [route for r in heads if (route := _route_of(routes, units, r))]
    if len(current) < 2:
        return
    supply = Counter(routes.shifts["kind"][heads].tolist())
    days = current + _pooled(parallel.searches, set(free[:, 0].tolist()), supply, _entries(limits))
    candidates = [route._replace(tasks=[t for t in route.tasks if t != NEXT_DAY]) for route in days]
    picked = recombine(candidates, len(current), supply, _BRANCHED_ON, limits)
    if picked is None:
        return
    spare = {kind: [r for r in heads if routes.shifts["kind"][r] == kind] for kind in {days[n].kind for n in picked}}
    wanted = kept.tolist()
    for n in picked:
        r = spare[days[n].kind].pop(0)
        for task in days[n].tasks:
            r += task == NEXT_DAY
            wanted += [] if task == NEXT_DAY else [(task, r)]
    search.adopt_like(routes, wanted)
    parallel.offer(search.best())


def _units(routes: Routes) -> Array:
    """For each shift, the first of those that are pooled with it."""
    tours = routes.tours[routes.shifts["tour"]]
    return np.where(tours["is_coupled"], tours["first_shift"], np.arange(len(routes.shifts)))


def _route_of(routes: Routes, units: Array, head: int) -> Route | None:
    shifts = np.flatnonzero(units == head)
    if not routes.shifts["size"][shifts].any():
        return None
    tasks = [t for r in shifts for t in (*routes.stops["task"][r, 1 : routes.shifts["size"][r] + 1].tolist(), NEXT_DAY)]
    cost = routes.shifts["cost"][shifts].sum() + routes.tours["cost"][routes.shifts["tour"][head]]
    return Route(int(routes.shifts["kind"][head]), float(cost), tasks[:-1])


def _pooled(searches: list[Search], tasks: set[int], supply: Counter[int], entries: int) -> list[Route]:
    """The routes of the best plans first, as far as they hold only the given tasks."""
    pools = [search.state.columns[: search.counters["columns"]] for search in searches]
    columns, owner = np.concatenate(pools), np.repeat(np.arange(len(pools)), [len(pool) for pool in pools])
    kinds, allowed = searches[0].state.shifts["kind"], tasks | {NEXT_DAY}
    found: dict[int, Route] = {}
    for n in np.argsort(columns["seen_at"], kind="stable"):
        cost, _, key, shift, first, end = columns[n].tolist()
        pooled_tasks = searches[owner[n]].state.pooled[first:end].tolist()
        if supply[kinds[shift]] and allowed.issuperset(pooled_tasks) and (key not in found or cost < found[key].cost):
            entries -= 0 if key in found else len(pooled_tasks) + 3
            found[key] = Route(int(kinds[shift]), cost, pooled_tasks)
        if entries <= 0:
            break
    return list(found.values())
