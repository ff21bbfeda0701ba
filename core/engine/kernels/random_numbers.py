"""Random numbers that belong to one search, so that a seed repeats it."""

from typing import Protocol

from core.engine.kernels.numba_patches import kernel
from core.engine.layout import Array

_53_BITS = (1 << 53) - 1


class HasCounters(Protocol):
    @property
    def counters(self) -> Array: ...


@kernel
def uniform(state: HasCounters) -> float:
    """From 0 up to but not including 1: the high bits of Knuth's 64-bit congruential generator."""
    counters = state.counters[0]
    counters.random = counters.random * 6364136223846793005 + 1442695040888963407
    return ((counters.random >> 11) & _53_BITS) / (_53_BITS + 1.0)


@kernel
def below(state: HasCounters, limit: int) -> int:
    return int(uniform(state) * limit)


@kernel
def scrambled(number: int) -> int:
    mixed = (number + 1) * -7046029254386353131
    mixed = (mixed ^ (mixed >> 29)) * -4658895280553007687
    return mixed ^ (mixed >> 32)
