"""Insert the tasks of an iteration one after another, in one of several orders."""

import math

from core.engine.kernels.chance import below, uniform
from core.engine.kernels.compiler import kernel
from core.engine.kernels.insertion import insert
from core.engine.kernels.ruin import handle
from core.engine.layout import NOWHERE, World

_BY_PRIORITY_RATE, _FIXED_FIRST_RATE, _UNPLANNED_FIRST_RATE = 0.7, 0.8, 0.5
_EXCUSE_A_FEE_RATE = 0.1
_TASTE = 3.0  # how much a recruit's other skills may count, for or against
_FIRST = 1e12  # outweighs any load, distance or window


@kernel
def _order(w: World) -> None:
    """Sort the handled tasks, by insertion: there are only a few."""
    tally, way = w.tally[0], below(w, 13)
    by_priority = tally.absent and uniform(w) < _BY_PRIORITY_RATE
    fixed_first, unplanned_first = uniform(w) < _FIXED_FIRST_RATE, uniform(w) < _UNPLANNED_FIRST_RATE
    for n in range(tally.handled):
        t = w.handled[n]
        task, key = w.tasks[t], uniform(w)
        if way >= 11:
            key += task.tightness
        elif way >= 10:
            key += task.remoteness
        elif way >= 8:
            key -= task.remoteness
        elif way >= 4:
            key -= task.load * 100 if task.load else task.duration
        key += _FIRST * (
            4 * (task.group_rank if by_priority else min(1, task.group_rank)) - 2 * (fixed_first and task.is_fixed)
        )
        key -= _FIRST * (unplanned_first and w.was_absent[t])
        i = n
        while i and w.order_keys[i - 1] > key:
            w.order_keys[i], w.handled[i] = w.order_keys[i - 1], w.handled[i - 1]
            i -= 1
        w.order_keys[i], w.handled[i] = key, t


@kernel
def recreate(w: World) -> None:
    """Gives up at the first task that finds no place under the ceiling."""
    tally = w.tally[0]
    _order(w)
    # No single visit is worth a weekly fee, so now and then one tour's fee is overlooked.
    tally.excused = below(w, len(w.tours)) if uniform(w) < _EXCUSE_A_FEE_RATE else -1
    if w.has_crews:
        tally.taste, tally.is_generous = _TASTE * (2 * uniform(w) - 1), uniform(w) < 0.5
    tried = -1
    for n in range(tally.handled):
        task = w.tasks[w.handled[n]]
        if task.shift != NOWHERE or task.first_of_group == tried:
            continue
        tried = task.first_of_group
        for t in range(task.first_of_group, task.end_of_group):
            if w.tasks[t].shift == NOWHERE:
                handle(w, t)
        insert(w, w.handled[n])
        if task.shift == NOWHERE and tally.ceiling < math.inf and not w.was_absent[w.handled[n]]:
            return
