"""Visits as tasks, in the order that lets their ranges nest."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from graphlib import TopologicalSorter
from statistics import median_low

import numpy as np

from core.model.clock import MINUTE
from core.model.planning.eligibility import qualified
from core.model.planning.problem import Problem
from core.model.planning.windows import open_spans, shifts
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.travel.legs import Travel
from core.travel.long_visits import outlasts_a_day, room_in_a_day

_SHORTEST_PART = 15 * MINUTE


@dataclass(frozen=True, slots=True)
class Task:
    visit: Visit
    duration: int
    part: int  # the day of a visit that continues
    seats: range
    of_visit: range
    bundle: range
    group: range


def make_tasks(travel: Travel) -> list[Task]:
    problem, tasks = travel.problem, list[Task]()
    shortest_day = min((e.work_hours[1] - e.work_hours[0]) / e.pace for e in problem.employees or [Employee("")])
    parts = {
        visit.id: _parts(travel, visit) if visit.is_a_rest or 2 * visit.duration > shortest_day else [visit.duration]
        for visit in problem.visits
    }

    size = {visit.id: 1 if problem.settings.crews else visit.team_size for visit in problem.visits}

    def next_up(visits: list[Visit]) -> range:
        return range(len(tasks), len(tasks) + sum(len(parts[v.id]) * size[v.id] for v in visits))

    for bundles in _groups(problem):
        group = next_up([visit for visits in bundles for visit in visits])
        for visits in bundles:
            bundle = next_up(visits)
            for visit in visits:
                of_visit = next_up([visit])
                for part, duration in enumerate(parts[visit.id]):
                    seats = range(len(tasks), len(tasks) + size[visit.id])
                    tasks += [Task(visit, duration, part, seats, of_visit, bundle, group)] * size[visit.id]
    return tasks


def _groups(problem: Problem) -> list[list[list[Visit]]]:
    """Linked groups of bundles. Visits that need each other are a bundle, after those that it needs."""
    if not problem.links:
        return [[[visit]] for visit in problem.visits]
    from scipy.sparse import coo_array  # slow to load
    from scipy.sparse.csgraph import connected_components

    index = {visit.id: n for n, visit in enumerate(problem.visits)}
    arcs = [(index[link.first], index[link.second]) for link in problem.links]
    arcs += [(index[link.second], index[link.first]) for link in problem.links if link.is_mutual]
    graph = coo_array((np.ones(len(arcs)), tuple(np.array(arcs).T)), shape=(len(index), len(index)))
    group_of, bundle_of = (connected_components(graph, connection=how)[1].tolist() for how in ("weak", "strong"))
    members, order = defaultdict(list), TopologicalSorter[int]()
    for n, bundle in enumerate(bundle_of):
        members[bundle].append(n)
        order.add(bundle)
    for first, second in arcs:
        if bundle_of[first] != bundle_of[second]:
            order.add(bundle_of[second], bundle_of[first])
    groups = defaultdict(list)
    for bundle in order.static_order():
        groups[group_of[members[bundle][0]]].append([problem.visits[n] for n in members[bundle]])
    return list(groups.values())


def _parts(travel: Travel, visit: Visit) -> list[int]:
    """Full days and then the rest, where nobody could do the visit in one day."""
    problem = travel.problem
    able = qualified(problem, visit)
    if not all(outlasts_a_day(employee, visit) for employee in able):
        return [visit.duration]
    open_for = max((closes - opens for opens, closes in open_spans(problem, problem.site[visit.site])), default=0)
    days = [(room, first) for e in able for room, first in [_room(travel, e, visit, open_for)] if first]
    if not days or (visit.is_a_rest and _fits_a_day_of_anyones(travel, able, visit, open_for)):
        return [visit.duration]
    room, first = median_low(room for room, _ in days), median_low(first for _, first in days)
    full_days, rest = divmod(max(0, visit.duration - first), room)
    parts = [min(first, visit.duration), *[room] * full_days, *([rest] if rest else [])]
    return parts if len(parts) <= len(problem.days) else [visit.duration]


def _fits_a_day_of_anyones(travel: Travel, able: Iterable[Employee], visit: Visit, open_for: int) -> bool:
    """Whoever is off on all of its days does not count, since that is often why it was broken off."""
    problem = travel.problem

    def has_room(employee: Employee) -> bool:
        is_for_the_evening = employee.is_evening(visit) and visit.earliest_end <= employee.latest_end(visit)
        return is_for_the_evening or _room(travel, employee, visit, open_for)[1] >= visit.duration

    whole_days = (shift for each in filter(has_room, able) for shift in shifts(problem, each) if not shift.time_off)
    return any(visit.allows(problem.days[shift.day]) for shift in whole_days)


def _room(travel: Travel, employee: Employee, visit: Visit, open_for: int) -> tuple[int, int]:
    """The part of the duration that fits in a day, and in the first day, in round quarters of an hour."""
    site = travel.problem.site[visit.site]
    opens, closes = employee.work_hours
    shared = [min(closes, o.closes) - max(opens, o.opens) for o in site.openings] or [open_for]
    room = min(room_in_a_day(travel, employee, visit.site), max(shared) - employee.break_length)
    first = room - max(0, (visit.earliest_start or 0) - opens)
    room, first = (max(0, int(time / employee.pace)) // _SHORTEST_PART * _SHORTEST_PART for time in (room, first))
    return room, first
