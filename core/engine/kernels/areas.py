"""The price of a visit outside someone's areas. It is paid once, by one of those who come from outside."""

from core.engine.kernels.journal import save
from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.retiming import enqueue
from core.engine.layout import NOBODY, NOWHERE, Record, SearchState


@kernel
def price_outside(state: SearchState, t: int, r: int, stop: Record) -> None:
    task, shift = state.tasks[t], state.shifts[r]
    pays = state.is_outside[task.profile, shift.employee] and not state.has_crews
    p = state.shifts[shift.unit].first_rider if state.has_crews else NOBODY
    while p != NOBODY:
        pays = pays or state.is_outside[task.profile, state.shifts[p].employee]
        p = state.shifts[p].next_rider
    for seat in range(task.first_seat, task.end_seat):
        other = state.tasks[seat]
        if seat != t and other.shift != NOWHERE and state.stops[other.shift, other.position].pays_outside:
            pays = False
    stop.pays_outside = pays and task.first_seat == task.first_of_visit
    stop.price += state.rates.outside * stop.pays_outside


@kernel
def pass_the_price_on(state: SearchState, t: int) -> None:
    """From a task that is taken out to another of its team who is from outside."""
    task = state.tasks[t]
    for seat in range(task.first_seat, task.end_seat):
        other = state.tasks[seat]
        if seat != t and other.shift != NOWHERE and state.is_outside[task.profile, state.shifts[other.shift].employee]:
            save(state, other.shift)
            stop = state.stops[other.shift, other.position]
            stop.pays_outside = True
            stop.price += state.rates.outside
            enqueue(state, other.shift)
            return
