"""The rules of one employee's days and weeks."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby, pairwise
from typing import NamedTuple

from core.model.clock import DAY, clock_text, day_text, length_text
from core.model.planning.commitments import Used
from core.model.planning.plan import Step, StepKind
from core.model.planning.problem import Problem
from core.model.words import counted
from core.rules.breaks import has_free_stretch
from core.rules.trips import leg_of, trip_breaches
from core.rules.violation import Violation, called
from core.rules.workday import Workday, going_home, is_cut_short, is_evening, used_by_week
from core.travel.legs import Travel

ROUNDING = 1  # seconds by which a leg may be shorter than its estimate


class Breach(NamedTuple):
    rule: str
    what: str
    visit: str = ""
    excess: int = 0


def itinerary_violations(travel: Travel, days: list[Workday], breaks_held: set[date]) -> Iterator[Violation]:
    """`breaks_held` are the days on which one of the employee's visits holds the break."""
    if not days:
        return
    name, excused = days[0].employee.name, going_home(travel.problem, days)
    for day in (day for day in days if day.date not in travel.problem.surroundings.past_days):
        breaches = [*_hours(travel, day, excused), *_legs(travel, day), *_daily_caps(travel, day)]
        rests = day.date in breaks_held or not day.employee.break_length or has_free_stretch(day)
        if day.visits and not rests and not is_cut_short(travel.problem, day):
            breaches.append(Breach("break", "there is no room for the break"))
        for rule, what, visit, excess in breaches:
            yield Violation(rule, f"{name}, {day_text(day.date)}: {what}.", name, visit, day.date, excess)
    for day, rule, what in trip_breaches(travel, days):
        yield Violation(rule, f"{name}, {day_text(day.date)}: {what}.", name, "", day.date)
    for when, what, visit in _route(travel, days):
        yield Violation("route", f"{name} {what}.", name, visit, when)
    for rule, what in _weekly_caps(travel.problem, days):
        yield Violation(rule, f"{name} {what}.", name)
    yield from _against_other_days(travel.problem, days)
    yield from _overlapping_days(travel.problem, days)
    yield from _split_days(days)
    if any(a.date > b.date or (a.date == b.date and a.steps[-1].end > b.steps[0].start) for a, b in pairwise(days)):
        yield Violation("order", f"{name}'s days are out of order.", name)


def _split_days(days: list[Workday]) -> Iterator[Violation]:
    """The caps on a day's hours and visits hold for its shifts together."""
    for when, group in groupby(days, lambda day: day.date):
        shifts = list(group)
        employee, visits, length = shifts[0].employee, sum(len(s.visits) for s in shifts), sum(s.length for s in shifts)
        about = f"{employee.name}, {day_text(when)}: the shifts together"
        if len(shifts) > 1 and employee.max_visits_per_day is not None and visits > employee.max_visits_per_day:
            yield Violation("visits per day", f"{about} have {counted(visits, 'visit')}.", employee.name, "", when)
        if len(shifts) > 1 and employee.max_time_per_day is not None and length > employee.max_time_per_day:
            yield Violation("longest day", f"{about} last {length_text(length)}.", employee.name, "", when)


def _named(problem: Problem, step: Step) -> str:
    return called(problem.visit[step.visit]) if step.kind is StepKind.VISIT else f"the way to {step.destination}"


def _hours(travel: Travel, day: Workday, excused: set[Step]) -> Iterator[Breach]:
    """The steps that are `excused` may be in time off."""
    problem, employee = travel.problem, day.employee
    if day.date not in problem.days:
        yield Breach("days", "this is not one of the days planned")
    elif not employee.shifts_on(day.date):
        yield Breach("working day", "this is not a working day")
    midnight = (day.date - problem.first_day).days * DAY
    for step in day.steps:
        start, end = day.clock(step)
        opens, closes = employee.work_hours if step.kind is StepKind.VISIT else employee.travel_hours
        limit = max(closes + employee.overtime, employee.evening_end * is_evening(problem, employee, step))
        if start < opens or end > limit:
            hours = f"{clock_text(opens)} to {clock_text(closes % DAY)}"
            what = f"{_named(problem, step)} is outside the hours {hours}"
            yield Breach("hours", what, step.visit, max(opens - start, end - limit))
        start, end = midnight + start, midnight + end
        off = [min(b, end) - max(a, start) for a, b in problem.absences[employee.name] if a < end and start < b]
        if off and step not in excused:
            yield Breach("time off", f"{_named(problem, step)} is during time off", step.visit, sum(off))
        if step.end < step.start:
            yield Breach("order", f"{_named(problem, step)} ends before it starts", step.visit)
    for before, after in pairwise(day.steps):
        if after.start < before.end:
            overlap = round((before.end - after.start).total_seconds())
            what = f"{_named(problem, after)} starts before {_named(problem, before)} is over"
            yield Breach("order", what, after.visit, overlap)


def _legs(travel: Travel, day: Workday) -> Iterator[Breach]:
    for step in day.legs:
        way = f"{step.origin} to {step.destination}"
        leg, limit = leg_of(travel, day.employee, step), travel.longest_drive(day.employee)
        if leg is None:
            yield Breach("travel", f"there is no {'flight' if step.is_flight else 'known way'} from {way}")
        elif leg.misses_departure:
            route = f"{leg.flight.origin} to {leg.flight.destination}" if leg.flight else way
            yield Breach("departure", f"no departure or ticket from {route} fits the time planned for it")
        elif not step.is_flight and limit is not None and int(leg.moving / step.share) > limit:
            yield Breach("max drive", f"{way} is too far to drive")
        elif step.seconds < leg.seconds - (ROUNDING if leg.is_estimate else 0):
            times = f"{length_text(leg.seconds)}, and {length_text(step.seconds)} is allowed for it"
            yield Breach("travel", f"{way} takes {times}")


def _daily_caps(travel: Travel, day: Workday) -> Iterator[Breach]:
    employee = day.employee
    load = sum(travel.problem.visit[step.visit].load for step in day.visits)
    if employee.capacity is not None and load > employee.capacity + 1e-6:
        yield Breach("capacity", f"the load is {load:g}, over the capacity of {employee.capacity:g}")
    most = employee.max_visits_per_day
    if most is not None and len(day.visits) > most:
        yield Breach("visits per day", f"{counted(len(day.visits), 'visit')}, and the most is {most}")
    most = employee.max_time_per_day
    if most is not None and day.length > most:
        yield Breach("longest day", f"the day lasts {length_text(day.length)}, over {length_text(most)}")


def _route(travel: Travel, week: list[Workday]) -> Iterator[tuple[date | None, str, str]]:
    """Every step begins where the one before ended, and the last day ends at home. Gives a day, words and a visit."""
    yield from ((None, what, "") for what in _split_drives([step for day in week for step in day.steps]))
    place, is_home = "", True
    for day, following in zip(week, [*week[1:], None], strict=True):
        employee = day.employee
        place = employee.start if is_home else place
        for step in day.steps:
            is_visit = step.kind is StepKind.VISIT
            here = travel.problem.visit[step.visit].site if is_visit else step.origin
            if place and here != place:
                when = f"on {day_text(day.date)} at {step.start:%H:%M}"
                yield day.date, f"is at {place}, not at {here}, {when}", step.visit
            place = here if is_visit or step.goes_on else step.destination
        is_home = place == employee.finish or not employee.start
        must_be_home = following is None or following.date == day.date or not employee.start
        if must_be_home and employee.finish and place != employee.finish:
            yield day.date, f"does not come home to {employee.finish}", ""


def _split_drives(steps: list[Step]) -> Iterator[str]:
    """The parts of a drive follow each other, and make the whole of it."""
    driven = 0.0
    for step, following in zip(steps, [*steps[1:], None], strict=True):
        driven += step.share
        way = step.origin, step.destination
        if step.goes_on and following and (following.origin, following.destination) == way:
            continue
        if step.goes_on or abs(driven - 1) > 1e-6:
            yield f"does not drive the whole way from {way[0]} to {way[1]}"
        driven = 0.0


def _weekly_caps(problem: Problem, days: list[Workday]) -> Iterator[tuple[str, str]]:
    """What the diary has on a week's other days counts too."""
    employee, past = days[0].employee, problem.surroundings.past_days
    weeks_ahead = {problem.week_of(day.date) for day in days if day.date not in past}
    for week, here in used_by_week(problem, days).items():
        used = here + problem.used_on_other_days.get((employee.name, week), Used())
        counts = (
            ("visits per week", "visit", used.visits, employee.max_visits_per_week),
            ("flights", "flight", used.flights, employee.max_flights),
            ("nights", "night", used.nights, employee.max_nights),
        )
        for rule, noun, count, most in counts if week in weeks_ahead else ():
            if most is not None and count > most:
                away = " away" if noun == "night" else ""
                yield rule, f"has {counted(count, noun)}{away} in a week, and the most is {most}"
        most = employee.max_time_per_week
        if most is not None and used.seconds > most and week in weeks_ahead:
            yield "hours per week", f"works {length_text(used.seconds)} in a week, over {length_text(most)}"


def _against_other_days(problem: Problem, days: list[Workday]) -> Iterator[Violation]:
    """Rest is owed to the days before and after those planned, and nobody is in two places."""
    name, least = days[0].employee.name, days[0].employee.min_rest
    for other in (other for other in problem.surroundings.other_days if other.employee == name):
        is_before = other.day < problem.first_day
        day = days[0] if is_before else days[-1]
        end, start = (other.end, day.steps[0].start) if is_before else (day.steps[-1].end, other.start)
        if (rest := problem.moment(start) - problem.moment(end)) < least:
            side = "before" if is_before else "after"
            what = f"the rest {side} it is {length_text(rest)}, and the least is {length_text(least)}"
            short = Violation("rest", f"{name}, {day_text(day.date)}: {what}.", name, "", day.date)
            yield _overlap(day, other.day, -rest) if rest < 0 else short


def _overlapping_days(problem: Problem, days: list[Workday]) -> Iterator[Violation]:
    for before, day in pairwise(days):
        overlap = round((before.steps[-1].end - day.steps[0].start).total_seconds())
        if overlap > 0 and before.date < day.date and day.date not in problem.surroundings.past_days:
            yield _overlap(day, before.date, overlap)


def _overlap(day: Workday, other: date, seconds: int) -> Violation:
    name = day.employee.name
    message = f"{name}, {day_text(day.date)}: it overlaps the work of {day_text(other)}."
    return Violation("order", message, name, "", day.date, seconds)
