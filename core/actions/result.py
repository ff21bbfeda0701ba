"""What an action answers."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from core.model.diary.project import Project

if TYPE_CHECKING:
    from core.planners.checked_plan import CheckedPlan


class RefusedError(ValueError):
    """Says why an action cannot be done. Nothing has changed."""


@dataclass(frozen=True)
class Result:
    label: str  # for undo
    project: Project
    notes: tuple[str, ...] = ()  # what it touched beyond what was asked, and where it had no effect
    checked: "CheckedPlan | None" = None  # the days shown, if they have been checked already
