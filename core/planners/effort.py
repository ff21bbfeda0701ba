"""How hard a planner works, and how it tells of its progress."""

import os
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from core.planners.judge import Judged
from core.programs.solver import Limits

_NODES_WHEN_REPEATABLE = 30


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, slots=True)
class Effort:
    """With neither seconds nor iterations, the planner picks its own time."""

    seconds: float | None = None
    iterations: int | None = None  # for each thread
    seed: int = 0
    threads: int = field(default_factory=cores)


@dataclass(frozen=True, slots=True)
class Progress:
    stage: str
    fraction: float
    sketch: Judged | None = None  # a better plan than the last, unchecked and without reasons


@dataclass(frozen=True, slots=True)
class Watcher:
    report: Callable[[Progress], None] = lambda _progress: None
    should_stop: Callable[[], bool] = bool
    wants_plans: bool = False  # reading a plan out takes a moment from the search


class Budget:
    """The effort as it is spent: by the clock, or by counts that repeat exactly."""

    def __init__(self, effort: Effort, watcher: Watcher, usual_seconds: float) -> None:
        self.effort, self.watcher = effort, watcher
        self.is_counted = effort.iterations is not None
        self.seconds = usual_seconds if effort.seconds is None else effort.seconds
        self.began, self.counted = time.monotonic(), 0.0

    @property
    def fraction(self) -> float:
        if self.is_counted:
            return self.counted
        return min(1.0, (time.monotonic() - self.began) / self.seconds) if self.seconds else 1.0

    def skip_to(self, fraction: float) -> bool:
        """Give up the time until then, if it is the planner's own choice and not the user's."""
        if self.effort.seconds is None and not self.is_counted and fraction > self.fraction:
            self.seconds = (time.monotonic() - self.began) / fraction
            return True
        return False

    def limits(self, share: float, gap: float = 0.0) -> Limits:
        """For a solver that may take so much of the whole."""
        if self.is_counted:
            return Limits(None, _NODES_WHEN_REPEATABLE, gap, self.watcher.should_stop)
        return Limits(min(share, 1 - self.fraction) * self.seconds, None, gap, self.watcher.should_stop)
