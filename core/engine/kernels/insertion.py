"""Insert a task, with all the unplanned tasks tied to it, where they add the least."""

import math

from core.engine.kernels.journal import has_room, roll_back, set_mark
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.recruit import recruit
from core.engine.kernels.retiming import objective, retime
from core.engine.kernels.scan import scan
from core.engine.kernels.stops import put_in
from core.engine.layout import NEVER, NOBODY, NOWHERE, SearchState

_TRIALS_PER_TASK = 8
_WIDE, _WIDE_TRIALS, _THOROUGH_TRIALS = 24, 24, 1000
_ROUNDING = 1e-4  # legs' costs are single precision


@kernel
def _try(state: SearchState, t: int, r: int, position: int, turn: int, ceiling: float) -> bool:
    if not has_room(state):
        return False
    if state.has_crews and not recruit(state, t, state.shifts[r].unit):
        return False
    put_in(state, t, r, position, turn)
    return retime(state, t, ceiling)


@kernel
def _scan_level(
    state: SearchState, depth: int, count: int, room: int, spent: float, best: float, is_wide: bool
) -> None:
    """While a whole group is placed, a task must leave time for those that follow it."""
    task = state.tasks[state.levels[depth].task]
    is_whole_group = state.levels[count - 1].task >= task.end_of_bundle
    state.levels[depth].spent = spent
    scan(state, depth, room, best - spent, task.latest_for_group if is_whole_group else NEVER, is_wide)


@kernel
def _replay(state: SearchState, count: int) -> bool:
    set_mark(state, state.marks[1])
    for depth in range(count):
        level = state.levels[depth]
        if not _try(state, level.task, level.best_shift, level.best_position, level.best_turn, math.inf):
            roll_back(state, state.marks[1])
            return False
    return True


@kernel
def _place_levels(state: SearchState, count: int, room: int, trials: int, is_wide: bool) -> bool:
    """Branch and bound over the candidates of the tasks in the first `count` levels."""
    base, depth, is_found = objective(state), 0, False
    best = state.counters[0].ceiling - base
    most_wasted = NEVER if state.counters[0].aimed_task != NOWHERE else state.counters[0].wasted  # the scheduler may
    _scan_level(state, 0, count, room, 0.0, best, is_wide)
    while depth >= 0:
        level, mark = state.levels[depth], state.marks[depth + 1]
        candidate = state.candidates[depth, min(level.next, room - 1)]
        if level.next == level.count or not trials or level.spent + candidate.estimate >= best - _ROUNDING:
            depth -= 1
            if depth >= 0:
                roll_back(state, state.marks[depth + 1])
            continue
        level.next += 1
        trials -= 1
        set_mark(state, mark)
        is_in = _try(state, level.task, candidate.shift, candidate.position, candidate.turn, base + best)
        if is_in and state.counters[0].wasted <= most_wasted:
            spent = objective(state) - base
            if depth + 1 < count:
                depth += 1
                _scan_level(state, depth, count, room, spent, best, is_wide)
                continue
            best, is_found = spent, True
            is_last = level.next == level.count or state.candidates[depth, level.next].estimate >= best - _ROUNDING
            if count == 1 and is_last:
                return True
            for n in range(count):
                chosen = state.candidates[n, state.levels[n].next - 1]
                state.levels[n].best_shift, state.levels[n].best_position = chosen.shift, chosen.position
                state.levels[n].best_turn = chosen.turn
        roll_back(state, mark)
    return is_found and _replay(state, count)


@kernel
def _list_free(state: SearchState) -> None:
    counters = state.counters[0]
    counters.free = 0
    for p in range(len(state.shifts)):
        if state.shifts[p].unit == p and state.shifts[p].rides == NOBODY:
            state.free[counters.free] = p
            counters.free += 1


@kernel
def _gather(state: SearchState, first: int, end: int) -> int:
    """Give each unplanned task of a range a level. None if one needs a task that stays unplanned."""
    count = 0
    for t in range(first, end):
        task = state.tasks[t]
        if task.shift != NOWHERE:
            continue
        if count == len(state.levels) or state.is_pinned[t]:
            return 0
        for n in range(task.first_tie, task.end_tie):
            other = state.ties[n].other
            if state.ties[n].is_needed and state.tasks[other].shift == NOWHERE and not first <= other < end:
                return 0
        state.levels[count].task = t
        count += 1
    return count


@kernel
def insert_range(state: SearchState, first: int, end: int) -> bool:
    """Look nearby first. Only if that finds nothing, look further and try more."""
    count = _gather(state, first, end)
    if not count:
        return False
    if state.has_crews:
        _list_free(state)
    if _place_levels(state, count, state.breadth, _TRIALS_PER_TASK * count * min(count, 2), False):
        return True
    if state.counters[0].ceiling < math.inf:
        return False
    if state.counters[0].is_thorough:
        return _place_levels(state, count, state.candidates.shape[1], _THOROUGH_TRIALS * count, True)
    saw_all = (
        state.scans_all
        and not state.counters[0].scans_neighbours
        and count == 1
        and state.levels[0].count < state.breadth
    )
    room = min(_WIDE, state.candidates.shape[1])
    return not saw_all and _place_levels(state, count, room, _WIDE_TRIALS * count, True)


@kernel
def insert(state: SearchState, t: int) -> None:
    """Plan the task's whole group if it can be, else as many of its bundles as can."""
    first, end = state.tasks[t].first_of_group, state.tasks[t].end_of_group
    if insert_range(state, first, end) or state.tasks[first].end_of_bundle == end:
        return
    while first < end:
        insert_range(state, first, state.tasks[first].end_of_bundle)
        first = state.tasks[first].end_of_bundle
