"""Everything that a planner is given. A Problem that exists is valid."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

from core.model.clock import DAY, HOUR, Span, merged
from core.model.planning.commitments import Used
from core.model.planning.surroundings import Surroundings
from core.model.planning.visit_types import VisitTypes
from core.model.wanted.employee import Employee, TimeOff
from core.model.wanted.input_errors import InvalidProblemError, find_input_errors
from core.model.wanted.roads import RoadTimes, StreetMap
from core.model.wanted.rota import DatedShift
from core.model.wanted.settings import Continuity, Settings
from core.model.wanted.site import Site
from core.model.wanted.transport import Booking, Departure, Fare, Hub, TravelTable
from core.model.wanted.visit import Link, Visit
from core.model.wanted.visit_type import VisitType
from core.model.words import folded, in_order, natural_key

_GAP_AT_HOME = 3 * HOUR
_COLLECTIONS = {Employee: "employees", Site: "sites", Visit: "visits", TimeOff: "time_off", Booking: "bookings"}


@dataclass(frozen=True)
class Problem:
    employees: tuple[Employee, ...] = ()
    sites: tuple[Site, ...] = ()
    visits: tuple[Visit, ...] = ()
    links: tuple[Link, ...] = ()
    time_off: tuple[TimeOff, ...] = ()
    hubs: tuple[Hub, ...] = ()
    fares: tuple[Fare, ...] = ()
    travel_tables: tuple[TravelTable, ...] = ()
    settings: Settings = Settings()  # noqa: RUF009 (frozen)
    last_visitors: tuple[tuple[str, str], ...] = ()  # (site, employee), from earlier plans
    last_crews: tuple[tuple[str, ...], ...] = ()  # each employee's company at the end of the plan before
    street_maps: tuple[StreetMap, ...] = ()  # at most one
    road_times: tuple[RoadTimes, ...] = ()
    departures: tuple[Departure, ...] = ()
    bookings: tuple[Booking, ...] = ()
    shifts: tuple[DatedShift, ...] = ()
    known_faces: tuple[tuple[str, str], ...] = ()  # (site, employee), from the plan before
    usual_starts: tuple[tuple[str, int], ...] = ()  # each series' time of day in the plan before
    surroundings: Surroundings = Surroundings()  # noqa: RUF009 (frozen)
    visit_types: tuple[VisitType, ...] = ()  # the visits hold what these give, so no planner looks here

    def __post_init__(self) -> None:
        self._give_out_shifts()
        if input_errors := [*find_input_errors(self), *self.types.input_errors()]:
            raise InvalidProblemError(input_errors)

    def _give_out_shifts(self) -> None:
        """Each employee gets their dated shifts. Long time off inside a day whose hours count splits it in two."""
        if not (self.shifts or self.time_off or any(employee.dated_shifts for employee in self.employees)):
            return
        dated, absent = defaultdict(list), defaultdict(list)
        for shift in self.shifts:
            dated[shift.employee].append(shift)
        for off in () if self.settings.crews else self.time_off:
            absent[off.employee].append(off)

        def with_shifts(employee: Employee) -> Employee:
            given = tuple(dated[employee.name])
            employee = employee if given == employee.dated_shifts else replace(employee, dated_shifts=given)
            for off in absent[employee.name]:
                employee = _split_by(employee, off)
            return employee

        object.__setattr__(self, "employees", tuple(map(with_shifts, self.employees)))

    @cached_property
    def days_apart(self) -> dict[str, int]:
        """For visits of a series. Without a number of their own, more visits than working days may share days."""
        members = Counter((visit.series, visit.dates) for visit in self.visits if visit.series)
        working = [day for day in self.days if any(e.works(day) for e in self.employees)] if members else []
        room = {key: sum(key[1][0] <= day <= key[1][1] for day in working) for key in members}
        return {
            visit.id: int(members[visit.series, visit.dates] <= room[visit.series, visit.dates] or bool(visit.slot))
            if visit.min_days_apart is None
            else visit.min_days_apart
            for visit in self.visits
            if visit.series and not visit.date
        }

    @cached_property
    def employee(self) -> dict[str, Employee]:
        return {employee.name: employee for employee in self.employees}

    @cached_property
    def site(self) -> dict[str, Site]:
        return {site.name: site for site in self.sites}

    @cached_property
    def visit(self) -> dict[str, Visit]:
        return {visit.id: visit for visit in self.visits}

    @cached_property
    def types(self) -> VisitTypes:
        return VisitTypes(self.visit_types, self.site)

    @cached_property
    def type_names(self) -> list[str]:
        """Those that are listed, and those that only visits have."""
        names = (*(visit.type for visit in self.visits if visit.type), *(each.name for each in self.visit_types))
        return sorted({folded(name): name for name in dict.fromkeys(names)}.values(), key=natural_key)

    @property
    def street_map(self) -> StreetMap | None:
        return self.street_maps[0] if self.street_maps else None

    def employs(self, name: str, day: date) -> bool:
        return name in self.employee and self.employee[name].is_employed(day)

    def parking_at(self, site: str) -> int:
        seconds = self.site[site].parking
        return self.settings.parking if seconds is None else seconds

    @cached_property
    def skill_names(self) -> list[str]:
        lists = [*(e.skills for e in self.employees), *(v.needs for v in self.visits), *(s.needs for s in self.sites)]
        lists += (each.needs for each in self.visit_types)
        return sorted({skill.name for skills in lists for skill in skills})

    @cached_property
    def links_of(self) -> dict[str, list[Link]]:
        found = defaultdict(list)
        for link in self.links:
            found[link.first].append(link)
            found[link.second].append(link)
        return dict(found)

    @cached_property
    def first_day(self) -> date:
        return self.first_day_as_of(date.today())

    def first_day_as_of(self, today: date) -> date:
        """The setting, else the Monday of the week with most of the demand, else next Monday."""
        if self.settings.first_day:
            return self.settings.first_day
        dates = (v.date or v.earliest_date or v.latest_date or v.due_date for v in self.visits)
        mondays = Counter(monday_of(day) for day in dates if day)
        next_monday = monday_of(today) + timedelta(7)
        return max(sorted(mondays), key=mondays.__getitem__, default=next_monday)

    @cached_property
    def days(self) -> tuple[date, ...]:
        return tuple(self.first_day + timedelta(n) for n in range(self.settings.days))

    def week_of(self, day: date) -> int:
        """Which week's caps and fee a day counts toward. Up to seven days that stand alone are one week."""
        if self.surroundings.week_begins:
            return (day - self.surroundings.week_begins).days // 7
        return 0 if self.settings.days <= 7 else (day - self.calendar_week_begins).days // 7

    @cached_property
    def used_on_other_days(self) -> dict[tuple[str, int], Used]:
        """By employee and week."""
        used: dict[tuple[str, int], Used] = {}
        for other in self.surroundings.other_days if self.surroundings.week_begins else ():
            key = other.employee, self.week_of(other.day)
            used[key] = used.get(key, Used()) + Used(other.visits, other.seconds, other.flights, other.nights)
        return used

    def contracted(self, employee: Employee, week: int) -> int:
        """The seconds that are paid in these days of a week, whether they are worked or not."""
        share = 1.0
        if employee.employed_from or employee.employed_until:
            days = [day for day in self.days if self.week_of(day) == week]
            share = sum(map(employee.is_employed, days)) / max(1, len(days))
        elsewhere = self.used_on_other_days.get((employee.name, week), Used()).seconds
        return max(0, round(employee.min_time_per_week * share) - elsewhere)

    @cached_property
    def staff(self) -> tuple[Employee, ...]:
        """Those who are employed on any of the days."""
        return tuple(employee for employee in self.employees if any(map(employee.is_employed, self.days)))

    @cached_property
    def calendar_week_begins(self) -> date:
        """Weeks begin on Monday, or on Sunday if people travel then to be in place for Monday."""
        sets_out_on_sunday = any(span.weekday == 6 for e in self.employees for span in e.travels_on)
        return monday_of(self.first_day + timedelta(sets_out_on_sunday)) - timedelta(sets_out_on_sunday)

    def night_price(self, site: str) -> float:
        price = self.site[site].cost_per_night
        return self.settings.cost_per_night if price is None else price

    @cached_property
    def current_bookings(self) -> dict[str, list[Booking]]:
        """Each employee's that touch these days and are neither cancelled nor missed, in order of time."""
        found: dict[str, list[Booking]] = {name: [] for name in self.employee}
        for booking in sorted(self.bookings, key=lambda booking: booking.leaves or datetime.min):
            if not booking.is_off and self.share_of(booking):
                found[booking.employee].append(booking)
        return found

    @cached_property
    def bookings_as_told(self) -> tuple[Booking, ...]:
        """The current ones, as their travellers know them: without a price."""
        own = self.current_bookings.values() if self.bookings else ()
        return in_order(replace(booking, price=None) for each in own for booking in each)

    def share_of(self, booking: Booking) -> float:
        """How much of it lies in these days. A stay or a rental may reach into other weeks."""
        days = booking.days[:1] if booking.is_ticket else booking.days
        return sum(self.first_day <= day <= self.days[-1] for day in days) / len(days)

    def moment(self, when: datetime) -> int:
        """Seconds from the first day's midnight, on the clock that `when` is read from."""
        return round((when.replace(tzinfo=None) - self.first_midnight).total_seconds())

    def time_of(self, moment: int) -> datetime:
        return self.first_midnight + timedelta(seconds=moment)

    @cached_property
    def first_midnight(self) -> datetime:
        return datetime.combine(self.first_day, time())

    @cached_property
    def absences(self) -> dict[str, list[Span]]:
        """Each employee's time off, as moments."""
        spans: dict[str, list[Span]] = defaultdict(list)
        for off in self.time_off:
            spans[off.employee].append((self.moment(off.start), self.moment(off.end)))
        return {name: merged(spans[name] + spans[""]) for name in self.employee}

    def is_absent(self, name: str, start: int, end: int) -> bool:
        """Whether any of their time off lies between the two moments."""
        return any(opens < end and start < closes for opens, closes in self.absences[name])

    @cached_property
    def sudden_time_off(self) -> dict[str, list[TimeOff]]:
        sudden = [off for off in self.time_off if off.is_sudden]
        return {name: [off for off in sudden if off.employee in ("", name)] for name in self.employee if sudden}

    def site_on(self, day: date, name: str) -> Site:
        """A day that has passed has it as it was then."""
        return self._past_sites.get((day, name)) or self.site[name]

    @cached_property
    def _past_sites(self) -> dict[tuple[date, str], Site]:
        return {(day, site.name): site for day, site in self.surroundings.past_sites}

    def preferred_at(self, site: Site) -> tuple[str, ...]:
        """The site's own choice, or else whom the Continuity setting gives it."""
        if site.preferred or self.settings.continuity is Continuity.OFF:
            return site.preferred
        if self.settings.continuity is Continuity.LAST_VISITOR and site.name in self._last_visitors:
            return self._last_visitors[site.name]
        return (site.employee,) if site.employee else ()

    @cached_property
    def _last_visitors(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, tuple[str, ...]] = {}
        for site, employee in self.last_visitors:
            if employee in self.employee:
                found[site] = (*found.get(site, ()), employee)
        return found

    def with_records(self, records: Iterable[Employee | Site | Visit | TimeOff | Booking]) -> "Problem":
        """Each takes the place of the one with its key, or is added."""
        fields: dict[str, Any] = {}
        for record in records:
            name = _COLLECTIONS[type(record)]
            if name not in fields:
                fields[name] = {record.key: record for record in getattr(self, name)}
            fields[name][record.key] = record
        changes: dict[str, Any] = {name: in_order(by_key.values()) for name, by_key in fields.items()}
        return replace(self, **changes) if changes else self

    def starting(self, first_day: date) -> "Problem":
        if self.settings.first_day == first_day:
            return self
        return replace(self, settings=replace(self.settings, first_day=first_day))

    def covering(self, first_day: date, days: int) -> "Problem":
        if (self.settings.first_day, self.settings.days) == (first_day, days):
            return self
        return replace(self, settings=replace(self.settings, first_day=first_day, days=days))

    def without(self, visits: set[str]) -> "Problem":
        """The same problem less some visits and their links."""
        if not visits:
            return self
        return replace(
            self,
            visits=tuple(visit for visit in self.visits if visit.id not in visits),
            links=tuple(link for link in self.links if not {link.first, link.second} & visits),
            settings=replace(self.settings, first_day=self.first_day),
        )


def _split_by(employee: Employee, off: TimeOff) -> Employee:
    day, midnight = off.start.date(), datetime.combine(off.start.date(), time())
    begins, ends = (round((when - midnight).total_seconds()) for when in (off.start, off.end))
    are_hours_counted = employee.max_time_per_day is not None or employee.max_time_per_week is not None
    if not are_hours_counted or employee.max_nights or ends - begins < _GAP_AT_HOME or ends >= DAY:
        return employee
    shifts = employee.shifts_on(day) if employee.works(day) else ()
    if len(shifts) != 1 or not shifts[0].work_hours[0] < begins < ends < shifts[0].work_hours[1]:
        return employee
    (shift,) = shifts
    halves = (
        DatedShift(employee.name, day, *hours, shift.start, shift.end)
        for hours in ((shift.work_from, begins), (ends, shift.work_to))
    )
    return replace(employee, dated_shifts=(*(other for other in employee.dated_shifts if other.day != day), *halves))


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())
