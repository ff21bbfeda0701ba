"""Call the compiled search. numba takes a second to load, so that waits until the first call."""

from core.engine.layout import Command, SearchState


def run(state: SearchState, command: Command, count: int = 0) -> bool:
    from core.engine.kernels import entry

    return entry.run(state, int(command), count)
