"""Where a visit stands. Every visit is in exactly one state."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum

from core.model.clock import DAY
from core.model.planning.plan import Step
from core.model.wanted.keys import VisitKey
from core.model.wanted.visit import Status, Visit


class State(StrEnum):
    PLANNED = "planned"
    UNPLANNED = "unplanned"
    DONE = "done"
    MISSED = "missed"
    CANCELLED = "cancelled"


@dataclass(frozen=True, slots=True)
class Standing:
    key: VisitKey
    visit: Visit  # with the id that it has in files
    days: tuple[date, ...] = ()  # to which it belongs. Without any it still waits for one
    present: tuple[tuple[str, Step], ...] = ()  # who is or was to be there, and when
    is_held: bool = False
    has_passed: bool = False
    is_closed: bool = False

    @property
    def state(self) -> State:
        if self.visit.status is Status.OPEN:
            return State.PLANNED if self.present else State.UNPLANNED
        return State(self.visit.status.value)

    @property
    def team(self) -> list[str]:
        """Who came, or is to come. A visit that was done without a plan had the employees that it asked for."""
        planned = list(dict.fromkeys(name for name, _ in self.present))
        asked_for = self.visit.employees if self.visit.status is Status.DONE else ()
        return list(self.visit.actual_employees or planned or asked_for)

    @property
    def day(self) -> date | None:
        return self.days[0] if self.days else self.visit.actual_date or self.visit.date

    @property
    def planned(self) -> tuple[datetime, datetime] | None:
        """Its start and its end."""
        steps = [step for _, step in self.present]
        return (min(step.start for step in steps), max(step.end for step in steps)) if steps else None

    @property
    def is_in_parts(self) -> bool:
        return len({step.start for _, step in self.present}) > 1

    @property
    def days_off_the_plan(self) -> timedelta:
        """How much later it began. A long visit whose only date is that of its end began as planned."""
        visit, planned = self.visit, self.planned
        is_of_its_end = self.is_in_parts and visit.actual_start is None and visit.actual_date == visit.actual_end_date
        return (
            visit.actual_date - planned[0].date()
            if planned and visit.actual_date and not is_of_its_end
            else timedelta()
        )

    @property
    def actual_start(self) -> datetime | None:
        """Without a date of its own, the time is on the day that brings it nearest to the plan."""
        visit, planned = self.visit, self.planned
        day = visit.actual_date or (planned[0].date() if planned else self.day)
        if day is None or visit.actual_start is None:
            return None
        start = datetime.combine(day, time(), planned[0].tzinfo if planned else None) + timedelta(
            seconds=visit.actual_start
        )
        if planned and not visit.actual_date and abs((start - planned[0]).total_seconds()) > 0.75 * DAY:
            start += timedelta(1 if start < planned[0] else -1)
        return start

    @property
    def times(self) -> tuple[datetime, datetime] | None:
        """The actual ones where they are known, and else the planned ones."""
        start = self.actual_start or (self.planned and self.planned[0] + self.days_off_the_plan)
        return (start, max(start, self._end(start))) if start else None

    @property
    def ends_before_its_start(self) -> bool:
        times, ends_on = self.times, self.visit.actual_end_date or date.max
        return times is not None and (self._end(times[0]) < times[0] or ends_on < times[0].date())

    @property
    def took_days(self) -> bool:
        """Whether there was a night between its start and its end that was not worked."""
        if self.is_in_parts or not (self.visit.actual_end_date and self.times):
            return self.is_in_parts
        start, end = self.times
        return end.date() > start.date() and (end - start).total_seconds() > self.visit.longest_stretch

    def _end(self, start: datetime) -> datetime:
        """Without a date, a long visit ends on its last day, and any other within 24 hours."""
        visit, planned = self.visit, self.planned
        if planned and self.is_in_parts:
            end = planned[1] + self.days_off_the_plan
            clock = end.time() if visit.actual_end is None else _as_time(visit.actual_end)
            return datetime.combine(visit.actual_end_date or end.date(), clock, end.tzinfo)
        if visit.actual_start is None or visit.actual_end is None:
            end = start + (planned[1] - planned[0] if planned else timedelta(seconds=visit.duration))
        else:
            end = start + timedelta(seconds=(visit.actual_end - visit.actual_start) % DAY)
        return max(end, datetime.combine(visit.actual_end_date or end.date(), end.timetz()))


def _as_time(seconds: int) -> time:
    return (datetime.min + timedelta(seconds=seconds)).time()
