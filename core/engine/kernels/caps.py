"""Weekly caps on visits, which the annealing may exceed for a while at a price."""

import math

from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.layout import SearchState


@inlined
def price_of_one_more(state: SearchState, n: int) -> float:
    """What tour n's fee and cap add for a further visit. Infinite if it can take none."""
    tour, counters = state.tours[n], state.counters[0]
    if tour.size >= tour.max_visits:
        return tour.over_cap if tour.size < tour.max_visits + counters.over_caps else math.inf
    return 0.0 if tour.size or n == counters.free_fee_tour else tour.fee


@kernel
def is_any_over_cap(state: SearchState) -> bool:
    for n in range(len(state.tours) if state.counters[0].over_caps else 0):
        if state.tours[n].size > state.tours[n].max_visits:
            return True
    return False
