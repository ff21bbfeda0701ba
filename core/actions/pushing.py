"""What a move by hand does to the other visits whose times people have been given."""

from collections.abc import Container
from datetime import datetime, timedelta
from typing import NamedTuple

from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.planners.edits.trials import NOTICEABLE

_WORTH_A_WORD = timedelta(minutes=15)


class Push(NamedTuple):
    visit: str
    was: datetime
    start: datetime
    is_a_later_day: bool  # of a visit that takes several

    @property
    def by(self) -> timedelta:
        return abs(self.start - self.was)

    @property
    def holds_up_a_long_visit(self) -> bool:
        """No window guards the times of its later days, though its customer is told them."""
        return self.is_a_later_day and self.start - self.was >= _WORTH_A_WORD

    def __str__(self) -> str:
        verb, day = "continues" if self.is_a_later_day else "starts", day_text(self.start.date())
        was = f"at {self.was:%H:%M}" if self.was.date() == self.start.date() else f"on {day_text(self.was.date())}"
        return f"{self.visit} now {verb} on {day} at {self.start:%H:%M}, and not {was}."


def every_push(project: Project, after: Plan, moved: Container[str]) -> list[Push]:
    """Of the visits that are published or told, in order of time. `moved` are those that are moved on purpose."""
    before, published, found = project.plan or after, project.published_plan, []
    told = (visit.id for visit in project.week.visits if visit.told_from)
    for name in dict.fromkeys((*(published.attendance if published else ()), *told)):
        if name not in moved and before.attendance.get(name) != after.attendance.get(name):
            days = enumerate(zip(_starts(before, name), _starts(after, name), strict=False))
            found += [Push(name, was, start, n > 0) for n, (was, start) in days if abs(start - was) >= NOTICEABLE]
    return sorted(found, key=lambda push: push.start)


def pushes(project: Project, after: Plan, moved: Container[str]) -> list[Push]:
    """Those that are worth a word afterwards."""
    return [push for push in every_push(project, after, moved) if push.by >= _WORTH_A_WORD]


def _starts(plan: Plan, visit: str) -> list[datetime]:
    return sorted({step.start.replace(tzinfo=None) for _, step in plan.attendance.get(visit, ())})
