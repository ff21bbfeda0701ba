"""How long a search may run, and how much of that it has spent."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from core.programs.solver import Limits

_NODES_WHEN_REPEATABLE = 30
_SLICE_SECONDS, _SLICE_ITERATIONS, _FIRST_SLICE = 0.02, 100, 5


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, slots=True)
class SearchLimit:
    """With neither seconds nor iterations, the planner picks its own time."""

    seconds: float | None = None
    iterations: int | None = None  # for each thread
    seed: int = 0
    threads: int = field(default_factory=cores)


class Budget:
    """A search's limit as it is spent: by the clock, or by counts that repeat exactly."""

    def __init__(self, search_limit: SearchLimit, should_stop: Callable[[], bool], usual_seconds: float) -> None:
        self.search_limit, self.should_stop = search_limit, should_stop
        self.is_counted = search_limit.iterations is not None
        self.seconds = usual_seconds if search_limit.seconds is None else search_limit.seconds
        self.began, self.counted = time.monotonic(), 0.0

    @property
    def fraction(self) -> float:
        if self.is_counted:
            return self.counted
        return min(1.0, (time.monotonic() - self.began) / self.seconds) if self.seconds else 1.0

    def is_overdue(self, grace: float) -> bool:
        """Whether Stop has been pressed, or the time is over by more than so many seconds."""
        return self.should_stop() or self.seconds_left < -grace

    @property
    def seconds_left(self) -> float:
        return math.inf if self.is_counted else self.began + self.seconds - time.monotonic()

    def skip_to(self, fraction: float) -> bool:
        """Give up the time until then, if it is the planner's own choice and not the user's."""
        if self.search_limit.seconds is None and not self.is_counted and fraction > self.fraction:
            self.seconds = (time.monotonic() - self.began) / fraction
            return True
        return False

    def spend(self, since: float, until: float, work: Callable[[int, float], object]) -> None:
        """Call `work` in short slices, with a count of iterations and how much of this stretch is over."""
        whole = self.search_limit.iterations or 0
        total, done, count = round(until * whole) - round(since * whole), 0, _FIRST_SLICE
        aim = min(_SLICE_SECONDS, (until - since) * self.seconds / 20)
        while not self.should_stop():
            if self.is_counted:
                part, count = done / total if total else 1, min(_SLICE_ITERATIONS, total - done)
            else:
                part = (self.fraction - since) / (until - since)
            if part >= 1:
                return
            began = time.perf_counter()
            work(count, max(0.0, part))
            done += count
            count = int(min(4 * count, 1 + count * aim / (time.perf_counter() - began + 1e-6)))

    def limits(self, share: float, gap: float = 0.0) -> Limits:
        """For a solver that may take so much of the whole."""
        if self.is_counted:
            return Limits(None, _NODES_WHEN_REPEATABLE, gap, self.should_stop)
        return Limits(min(share, 1 - self.fraction) * self.seconds, None, gap, self.should_stop)
