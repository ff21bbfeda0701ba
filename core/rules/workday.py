"""An itinerary read as working days, which is how the rules and the printouts see it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby, pairwise, takewhile

from core.model.clock import Span
from core.model.planning.commitments import Used
from core.model.planning.plan import Itinerary, Step, StepKind
from core.model.planning.problem import Problem
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.employee import Employee, TimeOff


@dataclass(frozen=True, slots=True)
class Workday:
    """One shift. A split day is two, and `employee` has the hours and the places of this one."""

    employee: Employee
    date: date
    steps: tuple[Step, ...]  # travel and visits only

    @property
    def visits(self) -> list[Step]:
        return [step for step in self.steps if step.kind is StepKind.VISIT]

    @property
    def legs(self) -> list[Step]:
        return [step for step in self.steps if step.kind is StepKind.TRAVEL]

    @property
    def length(self) -> int:
        """From the first departure to the last arrival."""
        return round((self.steps[-1].end - self.steps[0].start).total_seconds())

    def clock(self, step: Step) -> Span:
        """A step's start and end in seconds from this day's midnight, on the local clocks."""
        midnight = datetime.combine(self.date, time())
        start, end = (when.replace(tzinfo=None) - midnight for when in (step.start, step.end))
        return round(start.total_seconds()), round(end.total_seconds())


def is_evening(problem: Problem, employee: Employee, step: Step) -> bool:
    """Whether the step is a visit that is booked for the evening. A part of a visit that continues is not."""
    visit = problem.visit.get(step.visit)
    return visit is not None and employee.is_evening(visit) and step.seconds >= employee.paced(visit.duration)


def overtime(problem: Problem, day: Workday) -> int:
    """A visit that is booked for the evening is none."""
    employee = day.employee
    daytime = (step for step in day.visits if not is_evening(problem, employee, step))
    past = [day.clock(step)[1] - employee.work_hours[1] for step in daytime]
    past += [day.clock(step)[1] - employee.travel_hours[1] for step in day.legs]
    return max([0, *past])


def is_cut_short(problem: Problem, day: Workday) -> bool:
    """Whether time off has begun by the day's last step, as for someone who goes home sick."""
    absences = problem.absences[day.employee.name]
    return any(start <= problem.moment(day.steps[-1].end) < end for start, end in absences)


def going_home(problem: Problem, days: list[Workday]) -> set[Step]:
    """The steps that sudden time off allows: the one in hand when it began, and those after the outing's last visit."""
    found = set[Step]()
    for off in problem.sudden_time_off.get(days[0].employee.name, ()) if days else ():
        for outing in outings(days):
            steps = [step for day in outing for step in day.steps]
            begun = [step for step in steps if step.start.replace(tzinfo=None) < off.start]
            way_home = takewhile(lambda step: not step.visit, reversed(steps)) if begun else ()
            found |= {step for step in (*begun, *way_home) if _meets(step, off)}
    return found


def _meets(step: Step, off: TimeOff) -> bool:
    return step.start.replace(tzinfo=None) < off.end and off.start < step.end.replace(tzinfo=None)


def workdays(employee: Employee, itinerary: Itinerary) -> list[Workday]:
    steps = (s for s in itinerary.steps if s.kind in (StepKind.TRAVEL, StepKind.VISIT))

    def shift_of(step: Step) -> tuple[Employee, date]:
        day = working_date(employee, step.start)
        return shift_at(employee, day, step.start), day

    return [Workday(*shift, tuple(group)) for shift, group in groupby(steps, shift_of)]


def rounds_in(steps: Iterable[Step], home: str) -> list[list[Step]]:
    """A shift has several if its employee came home, and was sent out again."""
    rounds, last = [list[Step]()], None
    for step in steps:
        if last and home and last.destination == step.origin == home and any(each.visit for each in rounds[-1]):
            rounds.append([])
        rounds[-1].append(step)
        last = last if step.is_rest else step
    return rounds


def end_places(days: list[Workday]) -> Iterator[str]:
    """Where each day leaves the employee."""
    away = ""
    for day in days:
        place = away or day.employee.start
        if day.legs:
            last = day.legs[-1]  # a night on the way counts as one at the far end of the drive
            place = last.origin if last.goes_on and last.destination == day.employee.finish else last.destination
        yield place
        away = "" if place == day.employee.finish else place


def with_nights(employee: Employee, steps: Sequence[Step]) -> Itinerary:
    """An itinerary of these steps, with a night wherever a day ends away from home."""
    steps = [step for step in steps if step.kind is not StepKind.NIGHT]
    days = workdays(employee, Itinerary(employee.name, tuple(steps))) if employee.start else []
    for day, following, place in zip(days, days[1:], end_places(days), strict=False):
        if place not in (day.employee.start, day.employee.finish) and day.date != following.date:
            n = next(n for n, step in enumerate(steps) if working_date(employee, step.start) >= following.date)
            steps.insert(n, Step(StepKind.NIGHT, steps[n - 1].end, steps[n].start, destination=place))
    return Itinerary(employee.name, tuple(steps))


def nights_away(days: list[Workday]) -> Iterator[tuple[date, str]]:
    """The evening and the place of each night spent away from Start and End."""
    for (day, following), place in zip(pairwise(days), end_places(days), strict=False):
        if day.employee.start and place not in (day.employee.start, day.employee.finish):
            for n in range((following.date - day.date).days):
                yield day.date + timedelta(n), place


def used_on(days: list[Workday]) -> Used:
    """Without the nights, which lie between days."""
    flights = sum(step.is_flight for day in days for step in day.legs)
    return Used(sum(len(day.visits) for day in days), sum(day.length for day in days), flights)


def used_by_week(problem: Problem, days: list[Workday]) -> dict[int, Used]:
    """A night counts toward the week of its evening."""
    used = {week: used_on(list(own)) for week, own in groupby(days, lambda day: problem.week_of(day.date))}
    for week in (problem.week_of(evening) for evening, _ in nights_away(days)):
        used[week] = used.get(week, Used()) + Used(nights=1)
    return used


def outings(days: list[Workday]) -> Iterator[list[Workday]]:
    """An employee's days from leaving home to coming back."""
    own = []
    for day, place in zip(days, end_places(days), strict=True):
        own.append(day)
        if place in (day.employee.start, day.employee.finish) or not day.employee.start or day is days[-1]:
            yield own
            own = []
