"""Make a whole plan: from nothing by insertion, or from a given order of tasks in shifts."""

import math

from core.engine.kernels.best import count_absent
from core.engine.kernels.compiler import kernel
from core.engine.kernels.day import connect
from core.engine.kernels.insertion import insert
from core.engine.kernels.journal import commit, roll_back, set_mark
from core.engine.kernels.recruit import is_idle, release
from core.engine.kernels.riders import board, shortage
from core.engine.kernels.settle import enqueue, find_extremes, settle, settle_after_removal
from core.engine.kernels.stops import prepare, put_in, take_out
from core.engine.kernels.ties import is_missed, suits_company
from core.engine.layout import BARRED, NOBODY, NOWHERE, World


@kernel
def start_empty(w: World) -> None:
    """Closes the shifts of those who are out and cannot get home within the rules."""
    for r in range(len(w.shifts)):
        connect(w, r, 1)
        enqueue(w, r)
        w.is_closed[r] = not settle(w, -1, math.inf)
        commit(w)


@kernel
def insert_wanted(w: World) -> None:
    """Insert the wanted tasks in their order, each where it adds the least."""
    tried = -1
    for t in w.wanted[: w.tally[0].wanted, 0]:
        if w.tasks[t].shift == NOWHERE and w.tasks[t].first_of_group != tried:
            tried = w.tasks[t].first_of_group
            insert(w, t)
            commit(w)
    find_extremes(w)
    count_absent(w)


@kernel
def _append(w: World, first: int, end: int) -> bool:
    """Add a run of the wanted tasks to the ends of their shifts: all, or none."""
    set_mark(w, w.marks[0])
    is_allowed = True
    for n in range(first, end):
        t, r = w.wanted[n, 0], w.wanted[n, 1]
        task, shift = w.tasks[t], w.shifts[r]
        has_space = shift.size < shift.max_stops and shift.load + task.load <= shift.capacity
        is_able = not shortage(w, t, shift.unit) if w.has_crews else w.may[task.profile, shift.employee] != BARRED
        is_allowed = is_allowed and has_space and task.shift == NOWHERE and is_able
        is_allowed = is_allowed and suits_company(w, t, r) and prepare(w, t, r, w.probe[0])
        if is_allowed:
            put_in(w, t, r, shift.size + 1)
    holds = settle(w, -1, math.inf) and is_allowed
    if not holds:
        roll_back(w, w.marks[0])
    commit(w)
    return holds


@kernel
def _drop_dependants(w: World) -> bool:
    """Take out what needs a task that could not be adopted."""
    is_changed = True
    while is_changed:
        is_changed = False
        for t in range(len(w.tasks)):
            task = w.tasks[t]
            if task.shift == NOWHERE and is_missed(w, t):
                for n in range(task.first_tie, task.end_tie):
                    if w.ties[n].is_needed_by and w.tasks[w.ties[n].other].shift != NOWHERE:
                        take_out(w, w.ties[n].other)
                        is_changed = True
    for van in range(len(w.shifts) if w.has_crews else 0):
        if w.shifts[van].first_rider != NOBODY and is_idle(w, van):
            release(w, van)
    holds = settle_after_removal(w)
    commit(w)
    return holds


@kernel
def adopt(w: World) -> bool:
    """Fill an empty plan with the wanted tasks, which come shift by shift, less any that break a rule."""
    for p in range(len(w.shifts) if w.has_crews else 0):
        if w.wanted_vans[p] != NOBODY and w.shifts[p].rides == NOBODY:
            board(w, p, w.wanted_vans[p])
            commit(w)
    first, count = 0, w.tally[0].wanted
    while first < count:
        end = first + 1
        while end < count and w.shifts[w.wanted[end, 1]].tour == w.shifts[w.wanted[first, 1]].tour:
            end += 1
        if not _append(w, first, end):
            for n in range(first, end):
                _append(w, n, n + 1)
        first = end
    return _drop_dependants(w)
