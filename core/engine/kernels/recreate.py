"""Insert the tasks of an iteration one after another, in one of several orders."""

import math

from core.engine.kernels.insertion import insert
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.ordering import sort_in
from core.engine.kernels.random_numbers import below, uniform
from core.engine.kernels.retiming import timed_with
from core.engine.kernels.ruin import handle
from core.engine.layout import NOWHERE, SearchState

_BY_PRIORITY_RATE, _FIXED_FIRST_RATE, _UNPLANNED_FIRST_RATE = 0.7, 0.8, 0.5
_EXCUSE_A_FEE_RATE, _PUSH_RATE = 0.1, 0.5
_VERSATILITY_WEIGHT = 3.0  # how much a recruit's other skills may count, for or against
_WARM_ENOUGH = 0.15  # times the price of moving a promised visit. Any colder, such a move is never accepted
_FIRST = 1e12  # outweighs any load, distance or window


@kernel
def _order(state: SearchState) -> None:
    """Sort the handled tasks, by insertion: there are only a few."""
    counters, way = state.counters[0], below(state, 13)
    by_priority = counters.absent and uniform(state) < _BY_PRIORITY_RATE
    fixed_first, unplanned_first = uniform(state) < _FIXED_FIRST_RATE, uniform(state) < _UNPLANNED_FIRST_RATE
    for n in range(counters.handled):
        t = state.handled[n]
        task, key = state.tasks[t], uniform(state)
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
        key -= _FIRST * (unplanned_first and state.was_absent[t])
        sort_in(state.handled, state.order_keys, n, key)


@kernel
def _bar_the_way_back(state: SearchState, t: int) -> None:
    """Left alone, most iterations would only put everything back. This moves a whole trip to someone else, too."""
    counters, task = state.counters[0], state.tasks[t]
    may_leave = task.promised_shift == NOWHERE or counters.temperature >= _WARM_ENOUGH * state.rates.move
    if state.left[t] != NOWHERE and not task.is_fixed and may_leave:
        counters.barred_first, counters.barred_end = timed_with(state, state.left[t])


@kernel
def recreate(state: SearchState) -> None:
    """Gives up at the first task that finds no place under the ceiling."""
    counters = state.counters[0]
    _order(state)
    # No single visit is worth a weekly fee, so now and then one tour's fee is overlooked.
    counters.free_fee_tour = below(state, len(state.tours)) if uniform(state) < _EXCUSE_A_FEE_RATE else -1
    if state.has_crews:
        counters.versatility_weight, counters.recruits_for_speed = (
            _VERSATILITY_WEIGHT * (2 * uniform(state) - 1),
            uniform(state) < 0.5,
        )
    tried = -1
    for n in range(counters.handled):
        task = state.tasks[state.handled[n]]
        if task.shift != NOWHERE or task.first_of_group == tried:
            continue
        tried = task.first_of_group
        for t in range(task.first_of_group, task.end_of_group):
            if state.tasks[t].shift == NOWHERE:
                handle(state, t)
        if n == 0 and counters.ceiling < math.inf and uniform(state) < _PUSH_RATE:
            _bar_the_way_back(state, state.handled[n])
        insert(state, state.handled[n])
        counters.barred_end = 0
        if task.shift == NOWHERE and counters.ceiling < math.inf and not state.was_absent[state.handled[n]]:
            return
