"""Make a whole plan: from nothing by insertion, or from a given order of tasks in shifts."""

import math

from core.engine.kernels.best import count_absent
from core.engine.kernels.insertion import insert
from core.engine.kernels.journal import commit, roll_back, set_mark
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.recruit import is_idle, release
from core.engine.kernels.retiming import enqueue, find_extremes, retime, retime_after_removal
from core.engine.kernels.riders import board, shortage
from core.engine.kernels.stops import prepare, put_in, take_out
from core.engine.kernels.sweeps import connect
from core.engine.kernels.ties import is_missed, suits_tied_tasks
from core.engine.layout import BARRED, NOBODY, NOWHERE, SearchState


@kernel
def start_empty(state: SearchState) -> None:
    """Closes the shifts of those who are out and cannot get home within the rules."""
    for r in range(len(state.shifts)):
        connect(state, r, 1)
        enqueue(state, r)
        state.is_closed[r] = not retime(state, -1, math.inf)
        commit(state)


@kernel
def insert_wanted(state: SearchState) -> None:
    """Insert the wanted tasks in their order, each where it adds the least."""
    tried = -1
    for t in state.wanted[: state.counters[0].wanted, 0]:
        if state.tasks[t].shift == NOWHERE and state.tasks[t].first_of_group != tried:
            tried = state.tasks[t].first_of_group
            insert(state, t)
            commit(state)
    find_extremes(state)
    count_absent(state)


@kernel
def _append(state: SearchState, first: int, end: int) -> bool:
    """Add a run of the wanted tasks to the ends of their shifts: all, or none."""
    set_mark(state, state.marks[0])
    is_allowed = True
    for n in range(first, end):
        t, r = state.wanted[n, 0], state.wanted[n, 1]
        task, shift = state.tasks[t], state.shifts[r]
        has_space = shift.size < shift.max_stops and shift.load + task.load <= shift.capacity
        is_able = (
            not shortage(state, t, shift.unit) if state.has_crews else state.may[task.profile, shift.employee] != BARRED
        )
        is_allowed = is_allowed and has_space and task.shift == NOWHERE and is_able
        is_allowed = is_allowed and suits_tied_tasks(state, t, r) and prepare(state, t, r, state.probe[0])
        if is_allowed:
            put_in(state, t, r, shift.size + 1, state.wanted[n, 2])
    holds = retime(state, -1, math.inf) and is_allowed
    if not holds:
        roll_back(state, state.marks[0])
    commit(state)
    return holds


@kernel
def _drop_dependants(state: SearchState) -> bool:
    """Take out what needs a task that could not be adopted."""
    is_changed = True
    while is_changed:
        is_changed = False
        for t in range(len(state.tasks)):
            task = state.tasks[t]
            if task.shift == NOWHERE and is_missed(state, t):
                for n in range(task.first_tie, task.end_tie):
                    if state.ties[n].is_needed_by and state.tasks[state.ties[n].other].shift != NOWHERE:
                        take_out(state, state.ties[n].other)
                        is_changed = True
    for van in range(len(state.shifts) if state.has_crews else 0):
        if state.shifts[van].first_rider != NOBODY and is_idle(state, van):
            release(state, van)
    holds = retime_after_removal(state)
    commit(state)
    return holds


@kernel
def adopt(state: SearchState) -> bool:
    """Fill an empty plan with the wanted tasks, which come shift by shift, less any that break a rule."""
    for p in range(len(state.shifts) if state.has_crews else 0):
        if state.wanted_vans[p] != NOBODY and state.shifts[p].rides == NOBODY:
            board(state, p, state.wanted_vans[p])
            commit(state)
    first, count = 0, state.counters[0].wanted
    while first < count:
        end = first + 1
        while end < count and state.shifts[state.wanted[end, 1]].tour == state.shifts[state.wanted[first, 1]].tour:
            end += 1
        if not _append(state, first, end):
            for n in range(first, end):
                _append(state, n, n + 1)
        first = end
    return _drop_dependants(state)
