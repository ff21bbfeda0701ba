"""Insert a task, with all the unplanned tasks tied to it, where they add the least."""

import math

from core.engine.kernels.compiler import kernel
from core.engine.kernels.journal import has_room, roll_back, set_mark
from core.engine.kernels.recruit import recruit
from core.engine.kernels.scan import scan
from core.engine.kernels.settle import objective, settle
from core.engine.kernels.stops import put_in
from core.engine.layout import NEVER, NOBODY, NOWHERE, World

_TRIALS_PER_TASK = 8
_WIDE, _WIDE_TRIALS, _THOROUGH_TRIALS = 24, 24, 1000
_ROUNDING = 1e-4  # legs' costs are single precision


@kernel
def _try(w: World, t: int, r: int, position: int, ceiling: float) -> bool:
    if not has_room(w):
        return False
    if w.has_crews and not recruit(w, t, w.shifts[r].unit):
        return False
    put_in(w, t, r, position)
    return settle(w, t, ceiling)


@kernel
def _scan_level(w: World, depth: int, count: int, room: int, spent: float, best: float, is_wide: bool) -> None:
    """While a whole group is placed, a task must leave time for those that follow it."""
    task = w.tasks[w.levels[depth].task]
    is_whole_group = w.levels[count - 1].task >= task.end_of_bundle
    w.levels[depth].spent = spent
    scan(w, depth, room, best - spent, task.latest_for_group if is_whole_group else NEVER, is_wide)


@kernel
def _replay(w: World, count: int) -> bool:
    set_mark(w, w.marks[1])
    for depth in range(count):
        level = w.levels[depth]
        if not _try(w, level.task, level.best_shift, level.best_position, math.inf):
            roll_back(w, w.marks[1])
            return False
    return True


@kernel
def _place_levels(w: World, count: int, room: int, trials: int, is_wide: bool) -> bool:
    """Branch and bound over the candidates of the tasks in the first `count` levels."""
    base, depth, is_found = objective(w), 0, False
    best = w.tally[0].ceiling - base
    _scan_level(w, 0, count, room, 0.0, best, is_wide)
    while depth >= 0:
        level, mark = w.levels[depth], w.marks[depth + 1]
        candidate = w.candidates[depth, min(level.next, room - 1)]
        if level.next == level.count or not trials or level.spent + candidate.estimate >= best - _ROUNDING:
            depth -= 1
            if depth >= 0:
                roll_back(w, w.marks[depth + 1])
            continue
        level.next += 1
        trials -= 1
        set_mark(w, mark)
        if _try(w, level.task, candidate.shift, candidate.position, base + best):
            spent = objective(w) - base
            if depth + 1 < count:
                depth += 1
                _scan_level(w, depth, count, room, spent, best, is_wide)
                continue
            best, is_found = spent, True
            is_last = level.next == level.count or w.candidates[depth, level.next].estimate >= best - _ROUNDING
            if count == 1 and is_last:
                return True
            for n in range(count):
                chosen = w.candidates[n, w.levels[n].next - 1]
                w.levels[n].best_shift, w.levels[n].best_position = chosen.shift, chosen.position
        roll_back(w, mark)
    return is_found and _replay(w, count)


@kernel
def _list_free(w: World) -> None:
    tally = w.tally[0]
    tally.free = 0
    for p in range(len(w.shifts)):
        if w.shifts[p].unit == p and w.shifts[p].rides == NOBODY:
            w.free[tally.free] = p
            tally.free += 1


@kernel
def _gather(w: World, first: int, end: int) -> int:
    """Give each unplanned task of a range a level. None if one needs a task that stays unplanned."""
    count = 0
    for t in range(first, end):
        task = w.tasks[t]
        if task.shift != NOWHERE:
            continue
        if count == len(w.levels) or w.is_pinned[t]:
            return 0
        for n in range(task.first_tie, task.end_tie):
            other = w.ties[n].other
            if w.ties[n].is_needed and w.tasks[other].shift == NOWHERE and not first <= other < end:
                return 0
        w.levels[count].task = t
        count += 1
    return count


@kernel
def insert_range(w: World, first: int, end: int) -> bool:
    """Look nearby first. Only if that finds nothing, look further and try more."""
    count = _gather(w, first, end)
    if not count:
        return False
    if w.has_crews:
        _list_free(w)
    if _place_levels(w, count, w.breadth, _TRIALS_PER_TASK * count * min(count, 2), False):
        return True
    if w.tally[0].ceiling < math.inf:
        return False
    if w.tally[0].is_thorough:
        return _place_levels(w, count, w.candidates.shape[1], _THOROUGH_TRIALS * count, True)
    saw_all = w.scans_all and not w.tally[0].glances and count == 1 and w.levels[0].count < w.breadth
    room = min(_WIDE, w.candidates.shape[1])
    return not saw_all and _place_levels(w, count, room, _WIDE_TRIALS * count, True)


@kernel
def insert(w: World, t: int) -> None:
    """Plan the task's whole group if it can be, else as many of its bundles as can."""
    first, end = w.tasks[t].first_of_group, w.tasks[t].end_of_group
    if insert_range(w, first, end) or w.tasks[first].end_of_bundle == end:
        return
    while first < end:
        insert_range(w, first, w.tasks[first].end_of_bundle)
        first = w.tasks[first].end_of_bundle
