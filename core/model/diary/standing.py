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
        visit, planned, later = self.visit, self.planned, self.days_off_the_plan
        if not (start := self.actual_start or (planned and planned[0] + later)):
            return None
        if self.is_in_parts and planned:
            end = planned[1] + later
        elif visit.actual_duration is not None:
            return start, start + timedelta(seconds=visit.actual_duration)
        else:
            end = start + (planned[1] - planned[0] if planned else timedelta(seconds=visit.duration))
        if self.is_in_parts or (visit.actual_end_date or date.min) > start.date():
            clock = (
                end.time() if visit.actual_end is None else (datetime.min + timedelta(seconds=visit.actual_end)).time()
            )
            end = datetime.combine(visit.actual_end_date or end.date(), clock, end.tzinfo)
        return start, max(start, end)

    @property
    def took_days(self) -> bool:
        """Whether there was a night between its start and its end that was not worked."""
        times, visit = self.times, self.visit
        ran_on = times and visit.actual_duration is None and (visit.actual_end_date or date.min) > times[0].date()
        return self.is_in_parts or bool(ran_on)
