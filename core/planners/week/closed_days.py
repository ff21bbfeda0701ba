"""The days and the visits that planning must leave alone, for a pin, a hold, or because they are out of reach.

An *outing* is an employee's days from leaving home to coming back. A pinned day or person keeps
whole outings step for step, even if they break a rule. A pinned visit that breaks none keeps its
people and its time, and the rest of its day is planned around it. So does a held visit, but that
gives way to a rule. So do the later days of a long visit that has begun. The days that have passed stay as they are.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from enum import Enum, auto
from functools import cached_property

from core.model.planning.plan import Pin, Plan
from core.model.planning.working_day import working_date
from core.planners.week.edges import bridging, out_of_reach, trips_over_a_weeks_end
from core.rules.check import check
from core.rules.trips import leg_of, unused_bookings
from core.rules.violation import Violation
from core.rules.workday import Workday, outings, workdays
from core.travel.legs import Travel

EmployeeDay = tuple[str, date]
Outing = tuple[str, tuple[date, ...]]

_LIMITS = "hours", "longest day", "rest", "driving", "visits per day", "capacity"  # that hold for one day


class Purpose(Enum):
    PLAN = auto()
    MEND = auto()  # for a proposal, which may change a pinned trip whose ticket does not fit
    EDIT = auto()  # by hand, which asks before it wastes a booking


class ClosedDays:
    """The plan has nothing that the problem lacks. The days `left_alone` are closed for the caller's own reasons.

    A search that `mends` keeps sound days by itself, so those of a long visit under way need not be closed to it.
    """

    def __init__(
        self,
        travel: Travel,
        plan: Plan,
        now: datetime | None,
        purpose: Purpose,
        left_alone: Iterable[EmployeeDay],
        *,
        mends: bool,
    ) -> None:
        problem = travel.problem
        self._travel, self._problem, self.purpose, self._mends = travel, problem, purpose, mends
        self._now = problem.moment(now) if now else 0
        self.plan = plan  # without the pins that are opened
        self.days = {each.employee: workdays(problem.employee[each.employee], each) for each in plan.itineraries}
        self.closed: dict[str, set[date]] = defaultdict(set)
        self.kept_until: dict[str, int] = {}  # for those whose steps stay beyond now
        self.opened: set[Pin] = set()  # of trips that are mended
        self.unfinished: set[str] = set()  # long visits that have begun, and whose later days are planned anew
        self._open_disrupted()
        for name, days in self.days.items() if now else ():  # a night shift that has passed ends after midnight
            for day in (day for day in days if day.date in problem.surroundings.past_days):
                self.kept_until[name] = max(self.kept_until.get(name, 0), problem.moment(day.steps[-1].start) + 1)
        self.pinned = {pin.visit for pin in self.plan.pins} & plan.attendance.keys()
        self.pinned |= {visit for visit in plan.attendance if problem.visit[visit].has_happened}
        self._close_pinned()
        self._close_long_drives()
        self.bridging = bridging(problem, self.days)
        by_week = {name: days for name, days in self.days.items() if name not in self.bridging}
        self.close([*left_alone, *out_of_reach(problem, self._now if now else None)])
        self.close(trips_over_a_weeks_end(travel, self.plan, by_week))
        self.pinned |= self._held()

    @cached_property
    def _faults(self) -> list[Violation]:
        return [fault for fault in check(self._travel, self.plan).violations if fault.rule != "unplanned"]

    def is_broken(self, visit: str) -> bool:
        """Whether a rule is against what is left of the visit, of its days or of its people's weeks."""
        present = self.plan.attendance.get(visit, ())
        ahead = [(name, step) for name, step in present if self._problem.moment(step.end) > self._now]
        days = {(name, day) for name, s in ahead for day in (None, working_date(self._problem.employee[name], s.start))}
        links = {link.second for link in self._problem.links_of.get(visit, ())}
        return any(
            fault.visit == visit
            or (fault.rule == "link" and fault.visit in links)
            or ((fault.day or not fault.visit) and (fault.employee, fault.day) in days)
            for fault in self._faults
        )

    def outings(self, name: str) -> Iterator[Outing]:
        return ((name, tuple(day.date for day in days)) for days in outings(self.days.get(name, [])))

    def _open_disrupted(self) -> None:
        """A pinned trip cannot stay as it is if its flight is cancelled, or if it is to be mended around a ticket."""
        plan, rides, opened = self.plan, self._travel.own_rides, self.opened
        disrupted = [*rides.cancelled, *(rides.booked if self.purpose is Purpose.MEND else ())] if plan.pins else []
        for journey in sorted(disrupted, key=lambda each: each.leaves):
            name, when = journey.employee, journey.leaves.date()
            that_day = (day for day in self.days.get(name, ()) if day.date == when)
            legs = (leg_of(self._travel, day.employee, step) for day in that_day for step in day.legs)
            if any(leg and leg.misses_departure for leg in legs):
                outing = next(own for _, own in self.outings(name) if when in own)
                pins = {Pin("", name, day) for day in outing}.intersection(plan.pins)
                if pins and opened.isdisjoint(pins):
                    self._keep_an_exception(name, [day for day in outing if day < when])
                opened |= pins
                if self.purpose is Purpose.MEND:
                    visits = (step for day in self.days[name] if day.date == when for step in day.visits)
                    opened |= {Pin(step.visit) for step in visits}.intersection(plan.pins)
        self.plan = replace(plan, pins=tuple(pin for pin in plan.pins if pin not in opened)) if opened else plan

    def _keep_an_exception(self, name: str, days: list[date]) -> None:
        """No search would find a broken rule again, so the week stays up to the last of these days if one has any.

        That cannot be if something else needs mending before then, or if colleagues' days would have to stay too.
        """
        earlier = [day for day in self.days[name] if days and day.date <= days[-1]]
        visits = {step.visit for day in earlier for step in day.visits}
        faults = [
            fault
            for fault in self._faults
            if fault.visit in visits or (fault.employee == name and any(fault.day == day.date for day in earlier))
        ]
        pinned = {day for day in days if Pin("", name, day) in self.plan.pins}
        are_accepted = faults and all(fault.day in pinned and fault.rule != "departure" for fault in faults)
        if are_accepted and all(len(self.plan.team(visit)) == 1 for visit in visits):
            self.kept_until[name] = self._problem.moment(earlier[-1].steps[-1].start) + 1

    def _close_pinned(self) -> None:
        problem, plan = self._problem, self.plan
        violations = self._faults if self.pinned else []
        broken = {
            (violation.employee, violation.day) for violation in violations if violation.day or not violation.visit
        }
        waiting = [
            (p.employee, day)
            for p in plan.pins
            if p.employee in problem.employee
            for day in ([p.day] if p.day else problem.days)
        ]
        for visit, present in plan.attendance.items():
            days = [(name, working_date(problem.employee[name], step.start)) for name, step in present]
            continues = len(present) > len(plan.team(visit))
            if all(problem.moment(step.start) < self._now for _, step in present):
                # It stays anyway. The rest of its day is free, unless that is what was pinned as an exception.
                waiting += [day for day in days if Pin(visit) in plan.pins and self._is_an_exception(visit, *day)]
                continue
            if visit in self.pinned:
                is_broken = any(f.visit == visit for f in violations) or any(
                    {closed_day, (closed_day[0], None)} & broken for closed_day in days
                )
                rounds = {tuple(s.visit for d in self.days[n] if d.date == day for s in d.visits) for n, day in days}
                is_joint = problem.settings.crews and (len(rounds) > 1 or problem.visit[visit].has_happened)
                waiting += days if is_broken or continues or is_joint else []
            elif continues and problem.moment(present[0][1].start) < self._now:
                may_change = self.purpose is not Purpose.EDIT and not plan.is_pinned(visit)
                if may_change and (self._mends or self.is_broken(visit)):
                    self.unfinished.add(visit)
                else:
                    waiting += days
        if problem.settings.crews and problem.bookings and self.purpose is not Purpose.EDIT:
            waiting += self._booked_crews()
        self.close(waiting)

    def _is_an_exception(self, visit: str, name: str, day: date) -> bool:
        """Whether the day breaks a limit with no visit left to hand on, and no other news has reached its outing."""
        steps = (step for each in self.days[name] if each.date == day for step in each.visits)
        if any(self._problem.moment(step.start) >= self._now for step in steps):
            return False
        outing = next(days for _, days in self.outings(name) if day in days)
        visits = {step.visit for each in self.days[name] if each.date in outing for step in each.visits}
        faults = [f for f in self._faults if f.visit in visits or (f.employee == name and f.day in outing)]
        limits = [f for f in faults if f.rule in _LIMITS and f.day == day + timedelta(f.rule == "rest")]
        others = (
            f for f in faults if f not in limits and f.rule != "break" and (f.visit != visit or f.rule == "duration")
        )
        return bool(limits) and not any(others)

    def goes_without_a_break(self, day: Workday) -> bool:
        """Whether a visit of this day so far is pinned as an exception that leaves no room for one."""
        is_pinned = any(Pin(step.visit) in self.plan.pins for step in day.visits)
        here = "break", day.employee.name, day.date
        return is_pinned and any((fault.rule, fault.employee, fault.day) == here for fault in self._faults)

    def _close_long_drives(self) -> None:
        """A trip with a night on the way keeps its drives, but not a visit ahead that a rule is against."""
        problem, plan = self._problem, self.plan
        split = (
            (name, day.date) for name, own in self.days.items() for day in own if any(s.share < 1 for s in day.steps)
        )
        trips = {(name, days) for name, day in split for _, days in self.outings(name) if day in days}
        trips = {(name, days) for name, days in trips if self._has_begun_or_is_pinned(name, days[0])}
        steps = (s for name, days in trips for day in self.days[name] if day.date in days for s in day.visits)
        ahead = {s.visit for s in steps if problem.moment(s.start) >= self._now and not plan.is_pinned(s.visit)}
        if ahead and self.purpose is not Purpose.EDIT:
            self.plan = plan.without_visits((ahead - self.pinned) & {fault.visit for fault in self._faults})
        self.close([(name, days[0]) for name, days in trips])

    def _held(self) -> set[str]:
        """The engine is told their people and times. One that now needs other people or breaks a link is not held."""
        held = self.plan.held & self.plan.attendance.keys() - self.pinned
        if not held:
            return set()
        faults = self._faults
        troubled = {name for fault in faults for name in (fault.visit, fault.employee)}
        whole_days = []
        for visit in held:  # the engine cannot be told the parts of a long visit, or that a crew must not grow
            team, present = self.plan.team(visit), self.plan.attendance[visit]
            if (len(present) > len(team) or self._problem.settings.crews) and troubled.isdisjoint((visit, *team)):
                whole_days += [(name, working_date(self._problem.employee[name], step.start)) for name, step in present]
        if self.purpose is not Purpose.EDIT:
            self.close(whole_days)
        gives_way_to = {"people", "fixed employee"} | (set() if self.purpose is Purpose.EDIT else {"link"})
        return set(held) - {fault.visit for fault in faults if fault.rule in gives_way_to}

    def _booked_crews(self) -> Iterator[tuple[str, date]]:
        """The engine sees only the bookings of a van's driver, so a crew's booked trip stays while it holds."""
        problem, plan = self._problem, self.plan
        faults = self._faults
        troubled = {name for fault in faults for name in (fault.employee, *plan.team(fault.visit))}
        troubled |= {booking.employee for booking in unused_bookings(self._travel, list(self.days.values()))}
        for name, bookings in problem.current_bookings.items():
            mates = {mate for day in self.days.get(name, ()) for step in day.visits for mate in plan.team(step.visit)}
            if len(mates) > 1 and troubled.isdisjoint(mates):
                booked = {day for booking in bookings for day in booking.days}
                yield from ((name, day.date) for day in self.days[name] if day.date in booked)

    def close(self, waiting: list[tuple[str, date]]) -> None:
        """The outings of these days. Whoever shares a visit that is not over with a kept outing keeps theirs too."""
        problem, plan = self._problem, self.plan
        for name, day in waiting:
            if day not in self.closed[name]:
                outing = next((days for _, days in self.outings(name) if days[0] <= day <= days[-1]), (day,))
                self.closed[name] |= {outing[0] + timedelta(n) for n in range((outing[-1] - outing[0]).days + 1)}
                steps = [step for own in self.days.get(name, ()) if own.date in outing for step in own.visits]
                steps = [
                    step
                    for step in steps
                    if step.visit not in self.unfinished or problem.moment(step.start) >= self._now
                ]
                attended = (plan.attendance[step.visit] for step in steps if step.visit in plan.attendance)
                present = [pair for own in attended if problem.moment(own[-1][1].end) > self._now for pair in own]
                waiting += [(other, working_date(problem.employee[other], step.start)) for other, step in present]

    def _has_begun_or_is_pinned(self, name: str, day: date) -> bool:
        outing = next(days for _, days in self.outings(name) if day in days)
        steps = [step for workday in self.days[name] if workday.date in outing for step in workday.steps]
        return self._problem.moment(steps[0].start) < self._now or any(step.visit in self.pinned for step in steps)
