"""What someone can give so that a visit fits. Each kind knows its facts, its change to the data, and what it asks.

`asks` is in points, of which a customer's minute of waiting is one. They only put remedies in order.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import NamedTuple

from core.model.clock import DAY, MINUTE, Span, merged
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.rota import DatedShift
from core.model.wanted.site import Opening
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.edits.differences import Place

_MOVING_A_DRAFT = 20  # nobody has heard of the visit's time yet
_MOVING_A_KNOWN_VISIT = 75  # someone must be rung, which is worse than the widest window
_CHANGING_HOURS = 10  # and a point for each minute
_SOMEONE_ELSE = 90
_EACH_DAY_AWAY = 120
_A_DAY_OFF = 300
_ANOTHER_AREA = 450  # this and the next three last beyond the visit
_LONGER_DAYS = 500
_EVENINGS = 600
_TRAINING = 900
_LEAVING_OUT = 1_000_000  # always last


class _Concession:
    def on_visit(self, visit: Visit) -> Visit:
        return visit

    def on_staff(self, problem: Problem) -> Problem:
        return problem


@dataclass(frozen=True)
class WiderWindow(_Concession):
    seconds: int
    is_later: bool

    @property
    def asks(self) -> int:
        return self.seconds // MINUTE

    def on_visit(self, visit: Visit) -> Visit:
        sooner, later = (0, self.seconds) if self.is_later else (self.seconds, 0)
        first, last = visit.earliest_start, visit.latest_start
        if last is not None:
            last = min(last + later, DAY - MINUTE if visit.start_window[1] < DAY else visit.start_window[0] - MINUTE)
        if first is not None:
            first = max(first - sooner, 0 if last is None or last >= first else last + MINUTE)
        windows = tuple(
            Opening(w.weekday, max(0, w.opens - sooner), min(w.closes + later, max(DAY, w.closes)))
            for w in visit.windows
        )
        return visit.but(earliest_start=first, latest_start=last, windows=windows)


@dataclass(frozen=True)
class OtherDay(_Concession):
    day: date
    days_away: int  # from the nearest that was allowed. Less than 0 if it is sooner

    @property
    def asks(self) -> int:
        return _EACH_DAY_AWAY * abs(self.days_away)

    def on_visit(self, visit: Visit) -> Visit:
        first, last = visit.earliest_date, visit.latest_date
        return visit.but(
            date=visit.date and self.day,
            earliest_date=first and min(first, self.day),
            latest_date=last and max(last, self.day),
        )


@dataclass(frozen=True)
class SomeoneElse(_Concession):
    instead_of: tuple[str, ...]
    asks = _SOMEONE_ELSE

    def on_visit(self, visit: Visit) -> Visit:
        freed = visit.but(employees=tuple(name for name in visit.employees if name not in self.instead_of))
        return freed if freed.team_size == visit.team_size else freed.but(people=visit.team_size)


class Hours(NamedTuple):
    """One shift of one date."""

    employee: str
    day: date
    span: Span


@dataclass(frozen=True)
class LongerShift(_Concession):
    shifts: tuple[Hours, ...]  # as they are. There are several for a team or a crew
    seconds: int
    is_later: bool

    @property
    def asks(self) -> int:
        return len(self.shifts) * (_CHANGING_HOURS + self.seconds // MINUTE)

    def longer(self, span: Span) -> Span:
        return (span[0], span[1] + self.seconds) if self.is_later else (span[0] - self.seconds, span[1])

    def on_staff(self, problem: Problem) -> Problem:
        days, chosen = defaultdict(list), set(self.shifts)
        for name, day in dict.fromkeys((each.employee, each.day) for each in self.shifts):
            employee = problem.employee[name]
            for shift in employee.shifts_on(day):
                span = shift.work_hours
                span = self.longer(span) if Hours(name, day, span) in chosen else span
                days[name, day].append(_dated(employee, day, shift, span))
        return _with_days(problem, days)


@dataclass(frozen=True)
class CalledIn(_Concession):
    shifts: tuple[Hours, ...]  # on days that they have off by their rota, or most of which they have

    @property
    def asks(self) -> int:
        return _A_DAY_OFF * len({(each.employee, each.day) for each in self.shifts})

    def on_staff(self, problem: Problem) -> Problem:
        """Hours that they have on those days already stay."""
        asked, days = defaultdict(list), {}
        for name, day, span in self.shifts:
            asked[name, day].append(span)
        for (name, day), spans in asked.items():
            employee = problem.employee[name]
            own = employee.shifts_on(day) if employee.works(day) else ()
            joined = merged([*(shift.work_hours for shift in own), *spans])
            within = ([shift for shift in own if a <= shift.work_from < b] or [employee] for a, b in joined)
            days[name, day] = [_dated(employee, day, old[0], span) for old, span in zip(within, joined, strict=True)]
        return _with_days(problem, days)


@dataclass(frozen=True)
class Evenings(_Concession):
    employees: tuple[str, ...]
    until: int
    asks = _EVENINGS

    def on_staff(self, problem: Problem) -> Problem:
        return problem.with_records(replace(problem.employee[n], evenings_until=self.until) for n in self.employees)


@dataclass(frozen=True)
class LongerDays(_Concession):
    employees: tuple[str, ...]
    seconds: int  # more than their Max hours per day
    asks = _LONGER_DAYS

    def on_staff(self, problem: Problem) -> Problem:
        people = (problem.employee[name] for name in self.employees)
        return problem.with_records(
            replace(each, max_time_per_day=min(DAY, (each.max_time_per_day or DAY) + self.seconds)) for each in people
        )


@dataclass(frozen=True)
class AnotherArea(_Concession):
    employees: tuple[str, ...]
    area: str
    asks = _ANOTHER_AREA

    def on_staff(self, problem: Problem) -> Problem:
        people = (problem.employee[name] for name in self.employees)
        return problem.with_records(replace(each, areas=(*each.areas, self.area)) for each in people)


class Lesson(NamedTuple):
    employee: str
    held: Skill  # at too low a level, or no longer valid
    gained: Skill

    @property
    def is_renewal(self) -> bool:
        return self.held.level == self.gained.level


@dataclass(frozen=True)
class Training(_Concession):
    lessons: tuple[Lesson, ...]
    asks = _TRAINING

    def on_staff(self, problem: Problem) -> Problem:
        trained = {name: problem.employee[name] for name, _, _ in self.lessons}
        for name, _, gained in self.lessons:
            trained[name] = trained[name].trained(gained)
        return problem.with_records(trained.values())


@dataclass(frozen=True)
class AnotherMoved(_Concession):
    visit: str
    to: Place
    is_known: bool  # it is published, or its customer has been told
    keeps_its_day: bool

    @property
    def asks(self) -> int:
        if not self.is_known:
            return _MOVING_A_DRAFT
        return _MOVING_A_KNOWN_VISIT + (0 if self.keeps_its_day else _EACH_DAY_AWAY)


@dataclass(frozen=True)
class AnotherLeftOut(_Concession):
    visit: str
    priority: int
    asks = _LEAVING_OUT


Concession = (
    WiderWindow
    | OtherDay
    | SomeoneElse
    | LongerShift
    | CalledIn
    | AnotherArea
    | LongerDays
    | Evenings
    | Training
    | AnotherMoved
    | AnotherLeftOut
)


def _dated(employee: Employee, day: date, shift: Employee, span: Span) -> DatedShift:
    """With these hours, and the places of that shift."""
    start = "" if shift.start == employee.start else shift.start
    end = "" if shift.finish == employee.finish else shift.finish
    return DatedShift(employee.name, day, span[0], span[1] % DAY, start, end)


def _with_days(problem: Problem, days: Mapping[tuple[str, date], Sequence[DatedShift]]) -> Problem:
    """These shifts take the place of whatever those people had on those dates."""
    others = (shift for shift in problem.shifts if (shift.employee, shift.day) not in days)
    return replace(problem, shifts=in_order([*others, *(shift for own in days.values() for shift in own)]))
