"""When a visit can start and when an employee can work, as moments of the days planned."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from core.model.clock import DAY, Span, merged
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.site import Opening, Site
from core.model.wanted.visit import Visit


class Window(NamedTuple):
    """The visit may start from `opens` to `last_start`, if it is over by `closes`."""

    opens: int
    last_start: int
    closes: int
    due: int  # a start after this is late
    day: int  # the day that counts as the visit's date


class Shift(NamedTuple):
    """One employee's working day, less the time off at either end. Overtime is not included."""

    day: int
    work: Span
    travel: Span
    time_off: tuple[Span, ...]
    employee: Employee  # with this shift's hours and places

    def latest_end(self, visit: Visit) -> int:
        """The moment by which the visit must be over, with any overtime or evening."""
        return self.day * DAY + self.employee.latest_end(visit)


def open_spans(problem: Problem, site: Site) -> Sequence[Span]:
    """Includes the days before and after those planned, for what runs over midnight."""
    return _open_spans(problem.first_day, len(problem.days), site.openings, site.closed_on)


def is_open_throughout(site: Site, start: datetime, end: datetime) -> bool:
    midnight = datetime.combine(start.date(), time())
    first, last = ((when - midnight).total_seconds() for when in (start, end))
    spans = _open_spans(start.date(), 1, site.openings, site.closed_on)
    return any(opens <= first and last <= closes for opens, closes in spans)


@lru_cache(4096)
def _open_spans(
    first_day: date, days: int, openings: tuple[Opening, ...], closed_on: tuple[date, ...]
) -> Sequence[Span]:
    site = Site("", openings=openings, closed_on=closed_on)
    return merged(
        (n * DAY + opens, n * DAY + closes)
        for n in range(-1, days + 1)
        for opens, closes in site.spans_on(first_day + timedelta(n))
    )


def start_windows(problem: Problem, visit: Visit) -> list[Window]:
    """In order of time."""
    spans = open_spans(problem, problem.site[visit.site])
    first, last = visit.start_window
    hard_last = max(last, DAY - 1) if visit.may_be_late else last
    from_day, to_day = ((day - problem.first_day).days for day in visit.dates)
    windows = []
    # The day after the last is reached by a night shift.
    for day in range(max(0, from_day), min(len(problem.days), to_day) + 1):
        midnight, when = day * DAY, problem.first_day + timedelta(day)
        if when in visit.not_on:
            continue
        offered = (
            [(o.opens, o.closes) for o in visit.windows if o.weekday == when.weekday()]
            if visit.windows
            else [(0, 2 * DAY)]
        )
        for (since, until), (opens, closes) in product(merged(offered), spans):
            start, end = max(opens, midnight + max(first, since)), min(closes, midnight + min(hard_last, until))
            if start <= end and start < closes:
                windows.append(Window(start, end, closes, midnight + last, day))
    return windows


def continued(visit: Visit) -> Visit:
    """A long visit's later days, which its dates and its start window do not bind."""
    return replace(
        visit,
        date=None,
        earliest_date=None,
        latest_date=None,
        earliest_start=None,
        latest_start=None,
        windows=(),
        not_on=(),
    )


def shifts(problem: Problem, person: Employee) -> list[Shift]:
    found = []
    for day, employee in ((day, each) for day, when in enumerate(problem.days) for each in person.shifts_on(when)):
        work, travel = (
            (day * DAY + opens, day * DAY + closes) for opens, closes in (employee.work_hours, employee.travel_hours)
        )
        first, last = min(work[0], travel[0]), day * DAY + employee.widest_hours[1]
        off = [(a, b) for a, b in problem.absences[employee.name] if a < last and b > first]
        if off and off[0][0] <= first:
            back = off.pop(0)[1]
            work, travel = (max(work[0], back), work[1]), (max(travel[0], back), travel[1])
        if work[0] < work[1] and not any(a <= work[0] and b >= work[1] for a, b in off):
            found.append(Shift(day, work, travel, tuple(off), employee))
    return found
