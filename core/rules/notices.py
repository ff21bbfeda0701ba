"""Which customers need a new notice, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from core.model.diary.promises import Promises
from core.model.planning.plan import Plan, Step
from core.model.planning.problem import Problem
from core.model.wanted.visit import Status, Visit


class Cause(StrEnum):
    NEW = "not yet told"
    OTHER_DAY = "other day"
    OTHER_TIME = "other time"
    OTHER_PEOPLE = "other people"
    NOT_PLANNED = "no longer planned"
    CANCELLED = "cancelled"


@dataclass(frozen=True, slots=True)
class Notice:
    cause: Cause  # a visit that has both another time and other people counts by its time
    visit: Visit  # with the window that its customer was told
    expected: tuple[str, ...] = ()  # who the customer thinks will come. Empty if that is not known
    team: tuple[str, ...] = ()  # who comes now
    start: datetime | None = None  # None: nobody comes

    @property
    def has_other_people(self) -> bool:
        return bool(self.expected and self.team) and set(self.expected) != set(self.team)


def notices_due(
    problem: Problem, plan: Plan, promises: Promises | None = None, since: datetime | None = None
) -> list[Notice]:
    """One for each visit of which the customer does not know how it stands, in order of time.

    Visits that begin before `since` are left out. Without `promises`, only the problem's own visits are known.
    """
    promises = promises or Promises()
    visits: dict[str, tuple[Visit, Sequence[tuple[str, Step]]]] = {
        visit.id: (visit, plan.attendance.get(visit.id, ())) for visit in problem.visits
    }
    for each in (each for each in promises.gone if each.visit.site in problem.site):
        visits[each.visit.id] = each.visit, plan.attendance.get(each.visit.id, each.present)
    return sorted(
        (
            notice
            for visit, present in visits.values()
            if _is_ahead(problem, visit, present, since or datetime.min) and not is_in_the_past(problem, plan, visit.id)
            for notice in _notice_of(visit, present, promises.published)
        ),
        key=lambda notice: notice.visit.told_from or notice.start or datetime.min,
    )


def is_in_the_past(problem: Problem, plan: Plan, visit: str) -> bool:
    """Whether it is planned on a day that has passed. What starts after the last midnight belongs to the last day."""
    present = plan.attendance.get(visit)
    return bool(present and min(present[0][1].start.date(), problem.days[-1]) in problem.surroundings.past_days)


def _is_ahead(problem: Problem, visit: Visit, present: Sequence[tuple[str, Step]], since: datetime) -> bool:
    """A customer to whom nobody came is still owed a word: on that day, or for as long as the visit waits."""
    past = problem.surroundings.past_days
    if visit.status is Status.CANCELLED:
        day = (visit.told_until or visit.told_from or datetime.min).date()
        return day not in past and day >= since.date()
    if visit.status is not Status.OPEN:
        return False
    if not present:  # one that is only here for its links belongs to other days
        was_for_these_days = visit.told_from is not None and visit.told_from.date() in problem.days
        is_for_these_days = visit.dates[0] <= problem.days[-1] and visit.dates[1] >= problem.first_day
        return (was_for_these_days or is_for_these_days) and visit.dates[1] not in past
    start = present[0][1].start.replace(tzinfo=None)
    return start >= since and start.date() not in past


def _notice_of(visit: Visit, present: Sequence[tuple[str, Step]], published: Plan | None) -> Iterator[Notice]:
    expected = visit.told_employees or tuple(published.team(visit.id) if published else ())
    if visit.status is Status.CANCELLED or not present:
        if visit.told_from:
            yield Notice(Cause.NOT_PLANNED if visit.status is Status.OPEN else Cause.CANCELLED, visit, expected)
        return
    team, start = tuple(dict.fromkeys(name for name, _ in present)), present[0][1].start.replace(tzinfo=None)
    if not visit.told_from:
        yield Notice(Cause.NEW, visit, (), team, start)
    elif not visit.is_as_told(start):
        cause = Cause.OTHER_TIME if start.date() == visit.told_from.date() else Cause.OTHER_DAY
        yield Notice(cause, visit, expected, team, start)
    elif (notice := Notice(Cause.OTHER_PEOPLE, visit, expected, team, start)).has_other_people:
        yield notice
