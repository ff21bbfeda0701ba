"""Random numbers that belong to one search, so that a seed repeats it."""

from core.engine.kernels.numba_patches import kernel
from core.engine.layout import SearchState

_53_BITS = (1 << 53) - 1


@kernel
def uniform(state: SearchState) -> float:
    """From 0 up to but not including 1: the high bits of Knuth's 64-bit congruential generator."""
    counters = state.counters[0]
    counters.random = counters.random * 6364136223846793005 + 1442695040888963407
    return ((counters.random >> 11) & _53_BITS) / (_53_BITS + 1.0)


@kernel
def below(state: SearchState, limit: int) -> int:
    return int(uniform(state) * limit)
