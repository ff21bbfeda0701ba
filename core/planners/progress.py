"""How a planner tells of its progress, and hears of Stop."""

from collections.abc import Callable
from dataclasses import dataclass

from core.planners.checked_plan import CheckedPlan


@dataclass(frozen=True, slots=True)
class Progress:
    stage: str
    fraction: float
    sketch: CheckedPlan | None = None  # a better plan than the last, unchecked and without reasons


@dataclass(frozen=True, slots=True)
class ProgressListener:
    report: Callable[[Progress], None] = lambda _progress: None
    should_stop: Callable[[], bool] = bool
    wants_plans: bool = False  # reading a plan out takes a moment from the search
