"""What a move by hand does to the other visits of a published plan, whose times people have been given."""

from datetime import datetime, timedelta
from typing import NamedTuple

from core.model.clock import day_text
from core.model.planning.plan import Plan

_WORTH_A_WORD = timedelta(minutes=15)


class Push(NamedTuple):
    visit: str
    was: datetime
    start: datetime
    is_a_later_day: bool  # of a visit that takes several

    def __str__(self) -> str:
        verb, day = "continues" if self.is_a_later_day else "starts", day_text(self.start.date())
        was = f"at {self.was:%H:%M}" if self.was.date() == self.start.date() else f"on {day_text(self.was.date())}"
        return f"{self.visit} now {verb} on {day} at {self.start:%H:%M}, and not {was}."


def pushes(before: Plan, after: Plan, published: Plan | None, moved: str) -> list[Push]:
    """In order of time."""
    found = []
    for name in published.attendance if published else ():
        if name != moved and before.attendance.get(name) != after.attendance.get(name):
            days = enumerate(zip(_starts(before, name), _starts(after, name), strict=False))
            found += [Push(name, was, start, n > 0) for n, (was, start) in days if abs(start - was) >= _WORTH_A_WORD]
    return sorted(found, key=lambda push: push.start)


def _starts(plan: Plan, visit: str) -> list[datetime]:
    return sorted({step.start.replace(tzinfo=None) for _, step in plan.attendance.get(visit, ())})
