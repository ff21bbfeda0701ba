"""Random numbers that belong to one search, so that a seed repeats it."""

from core.engine.kernels.compiler import kernel
from core.engine.layout import World

_53_BITS = (1 << 53) - 1


@kernel
def uniform(w: World) -> float:
    """From 0 up to but not including 1: the high bits of Knuth's 64-bit congruential generator."""
    tally = w.tally[0]
    tally.random = tally.random * 6364136223846793005 + 1442695040888963407
    return ((tally.random >> 11) & _53_BITS) / (_53_BITS + 1.0)


@kernel
def below(w: World, limit: int) -> int:
    return int(uniform(w) * limit)
