"""A plan in words. The window, the printouts, Excel and the calendar files all say it this way."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, datetime
from functools import cached_property
from itertools import pairwise

from core.model.clock import length_text
from core.model.planning.filter import NO_FILTER, Filter
from core.model.planning.plan import Step, StepKind
from core.model.planning.working_day import break_within, dated, working_date
from core.model.wanted.employee import Employee, Transport
from core.model.wanted.journeys import Journey
from core.model.wanted.names import name_of, site_and_type
from core.model.wanted.particulars import ticked
from core.model.wanted.site import Site
from core.model.wanted.transport import Booking, BookingKind
from core.model.wanted.visit import Status, Visit
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from core.rules.trips import booking_at, leg_of, unused_bookings
from core.rules.workday import workdays
from core.travel.departures import seconds_by_road
from core.travel.gate_times import GateTimes, gate_times
from core.travel.legs import Leg
from storage.formats.style import seconds_shown

_VERBS = {"drive": "Drive", "bike": "Cycle", "walk": "Walk", "transit": "Travel"}


@dataclass(frozen=True, slots=True)
class Entry:
    employee: Employee
    day: date
    step: Step
    title: str
    site: Site | None = None  # where it is, or leads
    visit: Visit | None = None
    leg: Leg | None = None
    remarks: tuple[str, ...] = ()
    hotel: Booking | None = None
    gates: GateTimes | None = None  # of a flight
    replaces: Journey | None = None  # one that is cancelled

    @property
    def shown_start(self) -> datetime:
        """A flight is known by the time at which it leaves the gate."""
        return self.gates.leaves if self.gates else self.step.start

    @property
    def shown_seconds(self) -> int:
        return seconds_shown(self.step.start, self.step.end)

    @property
    def headline(self) -> str:
        """The title, with a visit's type."""
        return site_and_type(self.title, self.visit.type) if self.visit else self.title


class Schedule:
    """A filter decides what the reports take from it. An employee's `days` and `entries` are always whole."""

    def __init__(self, checked: CheckedPlan, only: Filter = NO_FILTER) -> None:
        self.checked, self.problem, self.plan = checked, checked.problem, checked.plan
        self.travel, self.filter = checked.travel, only
        self._days: dict[str, dict[date, list[Entry]]] = {}

    @cached_property
    def employees(self) -> list[str]:
        """Those that the filter takes."""
        return self.filter.employees(self.problem, self.plan) if self.filter else list(self.problem.employee)

    @cached_property
    def visits(self) -> set[str]:
        """Those that the filter takes, planned or not."""
        return self.filter.visits(self.problem, self.plan) if self.filter else set(self.problem.visit)

    def idle(self, only_day: date | None = None) -> list[str]:
        """The staff whom the filter takes and who have nothing planned, on that day or at all."""
        staff = {employee.name for employee in self.problem.staff}
        return [name for name in self.employees if name in staff and not self.is_at_work(name, only_day)]

    def is_at_work(self, name: str, only_day: date | None = None) -> bool:
        return any(only_day in (None, day) for day in self.days(name))

    def matching(self, entries: list[Entry]) -> list[Entry]:
        """Of one day. Where the filter leaves out a visit, the travel goes too, since it would lead nowhere."""
        if all(entry.step.visit in self.visits for entry in entries if entry.visit):
            return entries
        return [entry for entry in entries if entry.step.visit in self.visits]

    @cached_property
    def violations_at(self) -> dict[str, list[str]]:
        """What is wrong with each planned visit that breaks a rule."""
        found = defaultdict(list)
        for violation in self.checked.violations:
            if violation.visit in self.plan.attendance:
                found[violation.visit].append(violation.message)
        return dict(found)

    def days(self, name: str) -> dict[date, list[Entry]]:
        """An employee's entries by working day."""
        if name not in self._days:
            employee, days = self.problem.employee[name], defaultdict[date, list[Entry]](list)
            for day, step in dated(employee, self.plan.itinerary[name].steps if name in self.plan.itinerary else ()):
                entry = self._entry(employee, day, step)
                if step.kind is StepKind.NIGHT and days[day] and days[day][-1].step.goes_on:
                    entry = replace(entry, title=f"Hotel on the way to {days[day][-1].step.destination}", site=None)
                elif step.kind is StepKind.NIGHT and days[day] and days[day][-1].leg and not days[day][-1].gates:
                    drive = days[day][-1]
                    days[day][-1] = replace(
                        drive, title=f"{_VERBS.get(drive.step.mode, 'Travel')} to {town(drive.site)}"
                    )
                days[day].append(entry)
            for journey in self.cancelled(name):
                self._mark_replacement(journey, days)
            self._days[name] = dict(days)
        return self._days[name]

    @cached_property
    def unused_bookings(self) -> set[Booking]:
        """Without their prices, as travellers know them."""
        weeks = [workdays(self.problem.employee[each.employee], each) for each in self.plan.itineraries]
        return {replace(booking, price=None) for booking in unused_bookings(self.travel, weeks)}

    def cancelled(self, name: str) -> list[Journey]:
        return [journey for journey in self.travel.own_rides.cancelled if journey.employee == name]

    def rentals(self, name: str) -> Iterator[tuple[Entry, Entry]]:
        """Each landing away from the own car, with the next flight, for which the rental car goes back."""
        employee, site, parked_at = self.problem.employee[name], self.problem.site, ""
        flights = (entry for entry in self.entries(name) if entry.gates and employee.transport is Transport.CAR)
        for landing, next_flight in pairwise(flights):
            parked_at, place = parked_at or site[landing.step.origin].hub, landing.step.destination
            if site[place].hub == parked_at or place == employee.finish:
                parked_at = ""
            else:
                yield landing, next_flight

    def entries(self, name: str) -> list[Entry]:
        return [entry for day in self.days(name).values() for entry in day]

    def all_entries(self) -> list[Entry]:
        return [entry for employee in self.problem.employees for entry in self.entries(employee.name)]

    def printed_extras(self, entry: Entry) -> list[str]:
        """The office's own columns that are ticked for printing, such as "Gate code: 4711"."""
        columns = (*entry.visit.extras, *entry.site.extras) if entry.visit and entry.site else ()
        return [f"{heading}: {text}" for heading, text in ticked(columns, self.problem.settings)]

    def distance(self, leg: Leg) -> str:
        settings = self.problem.settings
        length = leg.km / settings.km_per_unit
        return f"{length:,.{int(length < 10)}f} {settings.distance_unit}"

    def _mark_replacement(self, journey: Journey, days: dict[date, list[Entry]]) -> None:
        """That is the next flight between the same places."""
        for entries in (entries for day, entries in days.items() if day >= journey.leaves.date()):
            for n, entry in enumerate(entries):
                if self._goes_the_way_of(entry, journey):
                    entries[n] = replace(entry, replaces=journey)
                    return

    def _goes_the_way_of(self, entry: Entry, journey: Journey) -> bool:
        if not (entry.gates and entry.leg) or entry.leg.misses_departure:
            return False
        is_a_part = any((plane.origin, plane.destination) == journey.route for plane in entry.gates.planes)
        whole, ends = self.travel.own_rides.whole_of(journey), (entry.step.origin, entry.step.destination)
        routes = {journey.route, whole.route} if set(whole.tickets).isdisjoint(entry.gates.tickets) else {journey.route}
        return is_a_part or any(seconds_by_road(self.travel, *ends, route) is not None for route in routes)

    def _entry(self, employee: Employee, day: date, step: Step) -> Entry:
        site = self.problem.site_on(day, step.destination) if step.destination in self.problem.site else None
        if step.kind is StepKind.VISIT:
            visit = self.problem.visit[step.visit]
            remarks = tuple(self._remarks(employee, visit, step))
            return Entry(employee, day, step, visit.site, self.problem.site_on(day, visit.site), visit, remarks=remarks)
        if step.kind is StepKind.BREAK:
            return Entry(employee, day, step, "Break")
        if step.kind is StepKind.NIGHT:
            return Entry(
                employee,
                day,
                step,
                f"Hotel in {town(site)}" if site and site.city else f"Hotel near {step.destination}",
                site,
                hotel=booking_at(self.travel, employee.name, BookingKind.HOTEL, day, step.destination),
            )
        leg = leg_of(self.travel, employee, step)
        if leg and leg.flight:
            gates = gate_times(self.travel, step, leg)
            title = f"{'Train' if gates.is_train else 'Fly'} {gates.origin} to {gates.destination}"
            number = leg.ride.number if leg.ride else ""
            return Entry(employee, day, step, f"{title} {number}".strip(), site, leg=leg, gates=gates)
        is_home = step.destination == employee.finish and "home" in step.destination.lower()
        where = f"toward {step.destination}" if step.goes_on else "home" if is_home else f"to {step.destination}"
        return Entry(employee, day, step, f"{_VERBS.get(step.mode, 'Travel')} {where}", site, leg=leg)

    def _remarks(self, employee: Employee, visit: Visit, step: Step) -> list[str]:
        """Whom one meets there, what it waits for, and whether it goes on."""
        plan, remarks = self.plan, [] if visit.status is Status.OPEN else [visit.status.capitalize()]
        if others := [name for name in plan.team(visit.id) if name != employee.name]:
            remarks.append(f"With {listed(others)}")
        for link in self.problem.links_of.get(visit.id, ()):
            other = link.first if link.second == visit.id else link.second
            if other in plan.attendance:
                who = listed("you" if name == employee.name else name for name in plan.team(other))
                is_there = link.is_mutual and self.problem.visit[other].site == visit.site
                how = "At the same time as" if link.is_mutual else "After" if other == link.first else "Before"
                what = _seen_from(visit, self.problem.visit[other])
                remarks.append(f"Meet {who} ({what})" if is_there else f"{how} {what} ({who})")
        parts = [part for name, part in plan.attendance[visit.id] if name == employee.name]
        if len(parts) > 1:
            remarks.append(f"Day {parts.index(step) + 1} of {len(parts)}")
        has_room_for_it = len(parts) > 1 or step.seconds >= employee.paced(visit.duration) + employee.break_length
        if has_room_for_it and break_within(employee, working_date(employee, step.start), step.start, step.end):
            remarks.append(f"Includes the break of {length_text(employee.break_length)}")
        late = step.start.hour * 3600 + step.start.minute * 60 - visit.start_window[1]
        if late >= 60 and step == parts[0]:
            remarks.append(f"{length_text(late)} late")
        return remarks


def _seen_from(visit: Visit, other: Visit) -> str:
    return name_of(other) if other.site == visit.site else f"{name_of(other)} at {other.site}"


def town(site: Site | None) -> str:
    return (", ".join(filter(None, (site.city, site.region))) if site.city else site.name) if site else ""
