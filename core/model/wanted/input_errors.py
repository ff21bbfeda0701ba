"""What makes data unusable: names that lead nowhere, and values that contradict each other."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date, time
from difflib import get_close_matches
from itertools import pairwise
from typing import Protocol

from core.model.clock import DAY, clock_text, length_text
from core.model.memo import by_identity
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.rota import DatedShift, UsualShift, hours_text
from core.model.wanted.site import Site
from core.model.wanted.skill import fewest_people
from core.model.wanted.transport import Booking, Departure
from core.model.wanted.visit import LOWEST_PRIORITY, Link, Visit
from core.model.words import listed

MOST_PEOPLE_ON_A_VISIT = 20
_MOST_HOURS_BETWEEN_CLOCKS = 24
_MOST_SUGGESTIONS = 20  # each compares a name with all others

Complaint = tuple[str, str]  # the field, and what is wrong with it


@dataclass(frozen=True, slots=True)
class InputError:
    collection: str  # the field of Problem that holds the record
    key: str
    field: str
    message: str


class InvalidProblemError(ValueError):
    def __init__(self, input_errors: list[InputError]) -> None:
        super().__init__("\n".join(f"{input_error.key}: {input_error.message}" for input_error in input_errors))
        self.input_errors = input_errors


class Records(Protocol):
    """What is checked of a Problem."""

    @property
    def employees(self) -> tuple[Employee, ...]: ...
    @property
    def sites(self) -> tuple[Site, ...]: ...
    @property
    def visits(self) -> tuple[Visit, ...]: ...
    @property
    def links(self) -> tuple[Link, ...]: ...
    @property
    def time_off(self) -> tuple[TimeOff, ...]: ...
    @property
    def departures(self) -> tuple[Departure, ...]: ...
    @property
    def bookings(self) -> tuple[Booking, ...]: ...
    @property
    def shifts(self) -> tuple[DatedShift, ...]: ...
    @property
    def employee(self) -> Mapping[str, Employee]: ...
    @property
    def site(self) -> Mapping[str, Site]: ...
    @property
    def visit(self) -> Mapping[str, Visit]: ...


class _Names:
    """The names of one kind of record, for checking those that refer to them."""

    def __init__(self, kind: str, names: Collection[str]) -> None:
        self.kind, self.names, self.suggestions = kind, names, 0

    def missing(self, field: str, *names: str) -> Iterator[Complaint]:
        for name in names:
            if name and name not in self.names:
                self.suggestions += 1
                worth_it = self.suggestions <= _MOST_SUGGESTIONS
                close = get_close_matches(name, self.names, 1, 0.75) if worth_it else []
                branches = [other for other in self.names if other.startswith(f"{name} (")] if worth_it else []
                choices = listed((f'"{other}"' for other in branches or close), "or")
                hint = f" Did you mean {choices}?" if choices else ""
                yield field, f'There is no {self.kind} "{name}".{hint}'


@by_identity
def _is_sound(visit: Visit, _: None) -> bool:
    """Each variant of a problem has nearly all the visits of the last."""
    return not any(visit_complaints(visit))


def find_input_errors(problem: Records) -> Iterator[InputError]:
    sites, employees = _Names("site", problem.site), _Names("employee", problem.employee)
    visits = _Names("visit", problem.visit)

    def input_errors(collection: str, key: str, *complaints: Iterable[Complaint]) -> Iterator[InputError]:
        return (InputError(collection, key, *complaint) for each in complaints for complaint in each)

    for name in (
        "employees",
        "sites",
        "visits",
        "links",
        "time_off",
        "hubs",
        "fares",
        "departures",
        "bookings",
        "shifts",
    ):
        for key, count in Counter(record.key for record in getattr(problem, name)).items():
            if count > 1:
                yield InputError(name, key, "", f'"{key}" is there {count} times.')
    for employee in problem.employees:
        places = sites.missing("start", employee.start), sites.missing("end", employee.end)
        others = employees.missing("apart_from", *employee.apart_from)
        yield from input_errors("employees", employee.key, *places, others, _employee_complaints(employee))
        for other in (problem.employee.get(name) for name in employee.apart_from):
            if other and employee.crew and other.crew == employee.crew:
                yield InputError(
                    "employees", employee.key, "apart_from", f"{other.name} has the same Crew, and so cannot be apart."
                )
    for site in problem.sites:
        if site.preferred or site.not_allowed or site.employee:
            wanted, barred = (
                employees.missing("preferred", *site.preferred),
                employees.missing("not_allowed", *site.not_allowed),
            )
            yield from input_errors("sites", site.key, wanted, barred, employees.missing("employee", site.employee))
        if (site.latitude is None) != (site.longitude is None):
            field = "latitude" if site.latitude is None else "longitude"
            yield InputError("sites", site.key, field, "Give both Latitude and Longitude, or neither.")
    for visit in problem.visits:
        if visit.site in sites.names and not visit.employees and _is_sound(visit, None):
            continue
        named = sites.missing("site", visit.site), employees.missing("employees", *visit.employees)
        yield from input_errors("visits", visit.key, *named, visit_complaints(visit))
    for link in problem.links:
        ends = visits.missing("first", link.first), visits.missing("second", link.second)
        yield from input_errors("links", link.key, *ends, _link_complaints(link))
    for off in problem.time_off:
        yield from input_errors("time_off", off.key, employees.missing("employee", off.employee))
        if off.end <= off.start:
            yield InputError("time_off", off.key, "end", "The time off ends before it starts.")
    for shift in problem.shifts:
        places = sites.missing("start", shift.start), sites.missing("end", shift.end)
        yield from input_errors("shifts", shift.key, employees.missing("employee", shift.employee), *places)
        if (shift.opens is None) != (shift.closes is None):
            yield InputError("shifts", shift.key, "closes", "Give both From and To, or neither for a day off.")
    timed = sorted(
        (s.employee, s.day.toordinal() * DAY + s.hours[0], s.hours[1] - s.hours[0], s.key)
        for s in problem.shifts
        if s.hours
    )
    for (name, begins, length, _), (next_name, following, _, key) in pairwise(timed):
        if name == next_name and following < begins + length:
            yield InputError("shifts", key, "opens", f"{name}'s shift before this one is not over by then.")
    for departure in problem.departures:
        if departure.origin == departure.destination:
            yield InputError("departures", departure.key, "destination", "From and To are the same hub.")
    for booking in problem.bookings:
        who = employees.missing("employee", booking.employee)
        yield from input_errors("bookings", booking.key, who, _booking_complaints(booking))


def _booking_complaints(booking: Booking) -> Iterator[Complaint]:
    needed = {"origin": "From", "destination": "To", "arrives": "Arrives"} if booking.is_ticket else {}
    for field, heading in (needed | {"leaves": "Leaves"}).items():
        if not getattr(booking, field):
            yield field, f"A {booking.kind} booking needs {heading}."
    if booking.leaves and booking.arrives:
        hours = (booking.arrives - booking.leaves).total_seconds() / 3600
        if booking.is_ticket and booking.leaves.time() == booking.arrives.time() == time():
            yield "leaves", "A ticket needs its times as well as its dates."
        elif booking.is_ticket and hours < -_MOST_HOURS_BETWEEN_CLOCKS:
            yield "arrives", "Arrives is before Leaves."
        elif not booking.is_ticket and hours < 0:
            yield "arrives", f"The {booking.kind} booking ends before it begins."
        elif hours > (48 if booking.is_ticket else 366 * 24):
            yield "arrives", f"Arrives is {hours / 24:.0f} days after Leaves."


def _employee_complaints(employee: Employee) -> Iterator[Complaint]:
    first, last = employee.break_window
    if employee.break_length and last - first < employee.break_length:
        window = f"{clock_text(first % DAY)} and {clock_text(last % DAY)}"
        length = length_text(employee.break_length)
        yield "break_until", f"A break of {length} does not fit between {window}."
    if employee.longest_possible_day > DAY:
        yield "work_to", "With travel and overtime the working day is longer than 24 hours."
    usual = sorted(
        (s.week, s.weekday, s.hours or employee.work_hours) for s in employee.works_on if isinstance(s, UsualShift)
    )
    for before, after in pairwise(usual):
        if before[:2] == after[:2] and after[2][0] < before[2][1]:
            yield "works_on", f"The shifts {hours_text([before[2], after[2]])} overlap."
    if (employee.employed_from or date.min) > (employee.employed_until or date.max):
        yield "employed_until", "Employed until is before Employed from."
    if employee.pace <= 0:
        yield "pace", "Pace must be more than 0."
    most = employee.max_visits_per_day
    if most is not None and employee.min_visits_per_day > most:
        yield "min_visits_per_day", "Min visits per day is more than Max visits per day."


def visit_complaints(visit: Visit) -> Iterator[Complaint]:
    first, last = visit.dates
    if first > last:
        yield "latest_date", f"No day is left: it must be from {first} on, and by {last}."
    if visit.repeat and visit.repeat.every > 1 and not visit.series_start:
        yield "repeat", f"Give Repeat from, so that the {visit.repeat.period}s can be counted from it."
    if not 1 <= visit.priority <= LOWEST_PRIORITY:
        yield "priority", f"Priority runs from 1 to {LOWEST_PRIORITY}."
    if visit.people is not None:
        least = max(fewest_people(visit.needs), len(visit.employees))
        if visit.people < least:
            yield "people", f"People is {visit.people}, but Needs and Employee ask for {least}."
    if visit.team_size > MOST_PEOPLE_ON_A_VISIT:
        yield "people", f"At most {MOST_PEOPLE_ON_A_VISIT} people can share a visit."
    opens, closes = visit.start_window
    # 22:00 to 02:00 is a night call, but 14:00 to 10:00 is two cells mixed up.
    if closes > DAY and closes - opens > DAY // 2:
        yield "latest_start", "Latest start is before Earliest start."


def _link_complaints(link: Link) -> Iterator[Complaint]:
    if link.first == link.second:
        yield "second", "A visit cannot be linked to itself."
    if link.max_gap is not None and link.max_gap < link.min_gap:
        yield "max_gap", "Max gap is less than Min gap."
