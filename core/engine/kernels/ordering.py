"""Keep a short list of tasks in order, for both searches."""

from core.engine.kernels.numba_patches import inlined
from core.engine.layout import Array


@inlined
def sort_in(tasks: Array, keys: Array, n: int, key: float) -> None:
    """Give the task at n this key, and move it to its place among those before it, which are in order."""
    t, i = tasks[n], n
    while i and keys[i - 1] > key:
        keys[i], tasks[i] = keys[i - 1], tasks[i - 1]
        i -= 1
    keys[i], tasks[i] = key, t
