"""What a move by hand does to the other visits whose times people have been given."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from core.model.clock import day_text
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.names import undated_name_of

_NOTICEABLE = timedelta(minutes=1)  # the least by which a visit counts as pushed
WORTH_A_WORD = timedelta(minutes=15)


class Push(NamedTuple):
    visit: str
    was: datetime
    start: datetime
    is_a_later_day: bool  # of a visit that takes several
    name: str  # by which people know the visit

    @property
    def by(self) -> timedelta:
        return abs(self.start - self.was)

    @property
    def is_worth_a_word(self) -> bool:
        return self.by >= WORTH_A_WORD

    @property
    def holds_up_a_long_visit(self) -> bool:
        """No window guards the times of its later days, though its customer is told them."""
        return self.is_a_later_day and self.start - self.was >= WORTH_A_WORD

    def __str__(self) -> str:
        verb, day = "continues" if self.is_a_later_day else "starts", day_text(self.start.date())
        was = f"at {self.was:%H:%M}" if self.was.date() == self.start.date() else f"on {day_text(self.was.date())}"
        return f"{self.name} now {verb} on {day} at {self.start:%H:%M}, and not {was}."


def promised_visits(problem: Problem, published: Plan | None) -> set[str]:
    """Those that are published, or whose customers have been told."""
    return {visit.id for visit in problem.visits if visit.told_from}.union(published.attendance if published else ())


def pushes_of(problem: Problem, visits: Iterable[str], before: Plan, after: Plan) -> list[Push]:
    """In order of time."""
    found = list[Push]()
    for name in (name for name in visits if before.attendance.get(name) != after.attendance.get(name)):
        days = enumerate(zip(_starts(before, name), _starts(after, name), strict=False))
        pushed = [(was, start, n > 0) for n, (was, start) in days if abs(start - was) >= _NOTICEABLE]
        called = undated_name_of(problem.visit[name]) if name in problem.visit else name
        found += [Push(name, *times, called) for times in pushed]
    return sorted(found, key=lambda push: (push.start, push.visit))


def _starts(plan: Plan, visit: str) -> list[datetime]:
    return sorted({step.start.replace(tzinfo=None) for _, step in plan.attendance.get(visit, ())})
