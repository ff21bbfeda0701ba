"""What planning must leave alone, taken out of the problem, and put back into the plan afterwards.

An *outing* is an employee's days from leaving home to coming back. A pinned day or person keeps
whole outings step for step, even if they break a rule. A pinned visit that breaks none keeps its
people and its time, and the rest of its day is planned around it. So does a held visit, but that
gives way to a rule. The days that have passed stay as they are.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, datetime, timedelta
from enum import Enum, auto
from functools import cached_property

from core.model.clock import DAY, Span
from core.model.planning.commitments import Commitments, Promise, Resumption, Used
from core.model.planning.plan import Itinerary, Pin, Plan, Step, StepKind
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.planners.steps import leg_step
from core.planners.week.edges import as_one_tour, bridging, out_of_reach, span_of, trips_over_a_weeks_end
from core.planners.week.remaining import remaining
from core.planners.week.replacements import can_go_on, with_pinned_on_replacements
from core.planners.week.second_rounds import may_go_out_again, without_anyone
from core.rules.attendance import attendances
from core.rules.breaks import has_free_stretch
from core.rules.check import check, known_part
from core.rules.trips import at_the_wheel, leg_of, parked_cars, unused_bookings
from core.rules.visits import breaks_held, seconds_lacking
from core.rules.workday import Workday, outings, used_by_week, used_on, with_nights, workdays
from core.travel.departures import options_for
from core.travel.legs import Travel

Outing = tuple[str, tuple[date, ...]]


class Purpose(Enum):
    PLAN = auto()
    MEND = auto()  # for a proposal, which may change a pinned trip whose ticket does not fit
    EDIT = auto()  # by hand, which asks before it wastes a booking


class FixedPart:
    """`plan` has the pins and the past. What `promised` has planned is moved as little as can be."""

    def __init__(
        self,
        travel: Travel,
        plan: Plan | None,
        promised: Plan | None = None,
        now: datetime | None = None,
        purpose: Purpose = Purpose.PLAN,
    ) -> None:
        problem = travel.problem
        self._whole, self._promised, self._now = problem, promised, problem.moment(now) if now else 0
        self._plan = known_part(problem, plan or Plan(problem.first_day, len(problem.days)))
        if purpose is not Purpose.EDIT:
            self._plan = with_pinned_on_replacements(travel, self._plan, self._now)
        self._travel, self._pins, self._purpose = travel, self._plan.pins, purpose
        self._days = {each.employee: workdays(problem.employee[each.employee], each) for each in self._plan.itineraries}
        self._closed: dict[str, set[date]] = defaultdict(set)
        self._kept: dict[str, list[Step]] = {}
        self._kept_until: dict[str, int] = {}  # for those whose steps stay beyond now
        self._opened: set[Pin] = set()  # of trips that are mended. Those of days and visits that remain are put back
        self._open_disrupted()
        for name, days in self._days.items() if now else ():  # a night shift that has passed ends after midnight
            for day in (day for day in days if day.date in problem.surroundings.past_days):
                self._kept_until[name] = max(self._kept_until.get(name, 0), problem.moment(day.steps[-1].start) + 1)
        self._pinned = {pin.visit for pin in self._plan.pins} & self._plan.attendance.keys()
        self._pinned |= {visit for visit in self._plan.attendance if problem.visit[visit].has_happened}
        self._present = attendances(problem, self._plan) if now or self._kept_until else {}
        self._close_pinned()
        self._bridging = bridging(problem, self._days)
        by_week = {name: days for name, days in self._days.items() if name not in self._bridging}
        self._close([*out_of_reach(problem, self._now if now else None)])
        self._close(trips_over_a_weeks_end(travel, self._plan, by_week))
        self._pinned |= self._held()
        self._keep()

    def called_home(self) -> set[str]:
        """No travel is planned in time off, so the engine would have these wait in a hotel."""
        return {name for name, so_far in self.commitments.resumptions.items() if self._is_called_home(name, so_far)}

    def _is_called_home(self, name: str, so_far: Resumption) -> bool:
        """Someone is out, and off for the rest of the day and of their trip. They can still get home that day."""
        problem, employee = self._whole, self._whole.employee[name]
        until = next((end for start, end in problem.absences[name] if start <= so_far.free_from < end), None)
        if until is None or not employee.max_nights:
            return False
        now = problem.time_of(so_far.free_from)
        today = working_date(employee, now)
        shift, midnight = shift_at(employee, today, now), (today - problem.first_day).days * DAY
        earliest, latest = (midnight + time for time in shift.widest_hours)
        trip = next(days for days in outings(self._days[name]) if problem.days[so_far.day] in (d.date for d in days))
        leg = self._travel.leg(employee, so_far.place, shift.finish)
        is_in_reach = leg is not None and earliest <= so_far.free_from <= latest - leg.seconds
        return is_in_reach and until >= latest and until > problem.moment(trip[-1].steps[-1].start)

    def settle_stranded(self, names: Collection[str]) -> None:
        """For those who are out, and could not get straight back within the rules.

        Their trip stays as it is planned if that breaks no rule, since it may lead home by way of its visits.
        Otherwise they leave at once, or wait for their ticket if nothing else is left of the trip.
        """
        faults = check(self._travel, self._plan).violations
        days = {name: self._whole.days[self.commitments.resumptions[name].day] for name in names}
        outings = {name: next(own for _, own in self._outings(name) if day in own) for name, day in days.items()}
        broken = {f.employee for f in faults if f.employee in names and f.day in (None, *outings[f.employee])}
        if len(broken) < len(names):
            self._close([(name, day) for name, day in days.items() if name not in broken])
            self._keep()
        self._send_home(broken & self.commitments.resumptions.keys())

    def _send_home(self, names: Collection[str]) -> None:
        for name in names:
            employee, so_far = self._whole.employee[name], self.commitments.resumptions[name]
            last = max(step.end for step in self._kept[name] if self._whole.moment(step.start) < so_far.free_from)
            leaves = last + timedelta(seconds=so_far.free_from - self._whole.moment(last))
            home = shift_at(employee, working_date(employee, last), last).finish
            leaves = self._time_of_ticket(employee, so_far.place, home, leaves) or leaves
            way_home = leg_step(self._travel, employee, so_far.place, home, leaves)
            self._kept[name] = sorted([*self._kept[name], *way_home], key=lambda step: step.start)
            first, final = working_date(employee, last), working_date(employee, leaves)
            self._closed[name] |= {first + timedelta(n) for n in range((final - first).days + 1)}
        self._reduce(set(names))

    def _time_of_ticket(self, employee: Employee, place: str, home: str, ready: datetime) -> datetime | None:
        """When to set out, if the way home is booked and is all that the plan has left for them."""
        steps = self._plan.itinerary[employee.name].steps
        step = next((step for step in steps if not step.is_rest and step.start >= ready), None)
        if step is None or not step.is_flight or (step.origin, step.destination) != (place, home):
            return None
        options = options_for(self._travel, employee.name, step)
        return next((other.start for ride, other in options.items() if ride.tickets and other.start >= ready), None)

    def whole(self, part: Plan) -> Plan:
        """A plan of the reduced problem, with the fixed part put back."""
        itineraries = []
        for each in part.itineraries:
            steps = sorted([*self._kept.get(each.employee, ()), *each.steps], key=lambda step: step.start)
            itineraries.append(
                with_nights(self._whole.employee[each.employee], steps if each.employee in self._kept else each.steps)
            )
        return replace(part, itineraries=tuple(itineraries), pins=self._pins_for(itineraries), held=self._plan.held)

    def _pins_for(self, itineraries: list[Itinerary]) -> tuple[Pin, ...]:
        """A pin that was opened is put back only if its day or its visit remains."""
        gone = set(self._opened)
        for each in itineraries if gone else ():
            employee = self._whole.employee[each.employee]
            for step in each.steps:
                gone -= {Pin(step.visit), Pin("", employee.name, working_date(employee, step.start))}
        return tuple(pin for pin in self._pins if pin not in gone)

    def _outings(self, name: str) -> Iterator[Outing]:
        return ((name, tuple(day.date for day in days)) for days in outings(self._days.get(name, [])))

    def _open_disrupted(self) -> None:
        """A pinned trip cannot stay as it is if its flight is cancelled, or if it is to be mended around a ticket."""
        plan, rides, opened = self._plan, self._travel.own_rides, self._opened
        disrupted = [*rides.cancelled, *(rides.booked if self._purpose is Purpose.MEND else ())] if plan.pins else []
        for journey in sorted(disrupted, key=lambda each: each.leaves):
            name, when = journey.employee, journey.leaves.date()
            that_day = (day for day in self._days.get(name, ()) if day.date == when)
            legs = (leg_of(self._travel, day.employee, step) for day in that_day for step in day.legs)
            if any(leg and leg.misses_departure for leg in legs):
                outing = next(own for _, own in self._outings(name) if when in own)
                pins = {Pin("", name, day) for day in outing}.intersection(plan.pins)
                if pins and opened.isdisjoint(pins):
                    self._keep_an_exception(name, [day for day in outing if day < when])
                opened |= pins
                if self._purpose is Purpose.MEND:
                    visits = (step for day in self._days[name] if day.date == when for step in day.visits)
                    opened |= {Pin(step.visit) for step in visits}.intersection(plan.pins)
        self._plan = replace(plan, pins=tuple(pin for pin in plan.pins if pin not in opened)) if opened else plan

    def _keep_an_exception(self, name: str, days: list[date]) -> None:
        """No search would find a broken rule again, so the week stays up to the last of these days if one has any.

        That cannot be if something else needs mending before then, or if colleagues' days would have to stay too.
        """
        earlier = [day for day in self._days[name] if days and day.date <= days[-1]]
        visits = {step.visit for day in earlier for step in day.visits}
        faults = [
            fault
            for fault in check(self._travel, self._plan).violations
            if fault.visit in visits or (fault.employee == name and any(fault.day == day.date for day in earlier))
        ]
        pinned = {day for day in days if Pin("", name, day) in self._plan.pins}
        are_accepted = faults and all(fault.day in pinned and fault.rule != "departure" for fault in faults)
        if are_accepted and all(len(self._plan.team(visit)) == 1 for visit in visits):
            self._kept_until[name] = self._whole.moment(earlier[-1].steps[-1].start) + 1

    def _close_pinned(self) -> None:
        problem, plan = self._whole, self._plan
        violations = check(self._travel, plan).violations if self._pinned else ()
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
                continue  # it stays anyway, and the rest of its day is free
            if visit in self._pinned:
                is_broken = any(f.visit == visit for f in violations) or any(
                    {closed_day, (closed_day[0], None)} & broken for closed_day in days
                )
                rounds = {tuple(s.visit for d in self._days[n] if d.date == day for s in d.visits) for n, day in days}
                is_joint = problem.settings.crews and (len(rounds) > 1 or problem.visit[visit].has_happened)
                waiting += days if is_broken or continues or is_joint else []
            elif continues and problem.moment(present[0][1].start) < self._now:
                waiting += days
        for name, days_of_one in self._days.items():  # a drive with a night on the way is kept whole
            split = (day for day in days_of_one if any(step.share < 1 for step in day.steps))
            waiting += [(name, day.date) for day in split if self._has_begun_or_is_pinned(name, day.date)]
        if problem.settings.crews and problem.bookings and self._purpose is not Purpose.EDIT:
            waiting += self._booked_crews()
        self._close(waiting)

    def _held(self) -> set[str]:
        """The engine is told their people and times. One that now asks for other people cannot be held."""
        held = self._plan.held & self._plan.attendance.keys() - self._pinned
        if not held:
            return set()
        faults = check(self._travel, self._plan).violations
        troubled = {name for fault in faults for name in (fault.visit, fault.employee)}
        whole_days = []
        for visit in held:  # the engine cannot be told the parts of a long visit, or that a crew must not grow
            team, present = self._plan.team(visit), self._plan.attendance[visit]
            if (len(present) > len(team) or self._whole.settings.crews) and troubled.isdisjoint((visit, *team)):
                whole_days += [(name, working_date(self._whole.employee[name], step.start)) for name, step in present]
        if self._purpose is not Purpose.EDIT:
            self._close(whole_days)
        return set(held) - {fault.visit for fault in faults if fault.rule in ("people", "fixed employee")}

    def _booked_crews(self) -> Iterator[tuple[str, date]]:
        """The engine sees only the bookings of a van's driver, so a crew's booked trip stays while it holds."""
        problem, plan = self._whole, self._plan
        faults = check(self._travel, plan).violations
        troubled = {name for fault in faults for name in (fault.employee, *plan.team(fault.visit))}
        troubled |= {booking.employee for booking in unused_bookings(self._travel, list(self._days.values()))}
        for name, bookings in problem.current_bookings.items():
            mates = {mate for day in self._days.get(name, ()) for step in day.visits for mate in plan.team(step.visit)}
            if len(mates) > 1 and troubled.isdisjoint(mates):
                booked = {day for booking in bookings for day in booking.days}
                yield from ((name, day.date) for day in self._days[name] if day.date in booked)

    def _close(self, waiting: list[tuple[str, date]]) -> None:
        """The outings of these days. Whoever shares a visit that is not over with a kept outing keeps theirs too."""
        problem, plan = self._whole, self._plan
        for name, day in waiting:
            if day not in self._closed[name]:
                outing = next((days for _, days in self._outings(name) if days[0] <= day <= days[-1]), (day,))
                self._closed[name] |= {outing[0] + timedelta(n) for n in range((outing[-1] - outing[0]).days + 1)}
                visits = (
                    step.visit
                    for workday in self._days.get(name, ())
                    if workday.date in outing
                    for step in workday.visits
                )
                attended = (plan.attendance[visit] for visit in visits)
                present = [pair for own in attended if problem.moment(own[-1][1].end) > self._now for pair in own]
                waiting += [(other, working_date(problem.employee[other], step.start)) for other, step in present]

    def _has_begun_or_is_pinned(self, name: str, day: date) -> bool:
        outing = next(days for _, days in self._outings(name) if day in days)
        steps = [step for workday in self._days[name] if workday.date in outing for step in workday.steps]
        return self._whole.moment(steps[0].start) < self._now or any(step.visit in self._pinned for step in steps)

    def _keep(self) -> None:
        """What has started stays. A visit under way takes as long as the data now says."""
        problem = self._whole
        for each in self._plan.itineraries:
            employee, closed = problem.employee[each.employee], self._closed.get(each.employee, set())
            steps = [step for step in each.steps if step.kind is not StepKind.NIGHT]
            until = max(self._now, self._kept_until.get(each.employee, 0))
            past = [
                s for s in steps if problem.moment(s.start) < until and working_date(employee, s.start) not in closed
            ]
            if past and self._is_flight_in_doubt(employee, past[-1]):
                past[-1:] = self._journey_under_way(employee, past[-1])
            if past and past[-1].visit:
                overrun = seconds_lacking(self._travel, self._present[past[-1].visit])
                past[-1] = replace(past[-1], end=past[-1].end + timedelta(seconds=overrun))
            if kept := past + [step for step in steps if working_date(employee, step.start) in closed]:
                self._kept[each.employee] = sorted(kept, key=lambda step: step.start)
        self._reduce(set())

    def _is_flight_in_doubt(self, employee: Employee, step: Step) -> bool:
        """Someone whose flight has been delayed or cancelled since they set out for it goes on from where they were."""
        leg = leg_of(self._travel, employee, step) if step.is_flight else None
        return bool(leg and leg.misses_departure and self._whole.moment(step.end) > self._now)

    def _journey_under_way(self, employee: Employee, step: Step) -> list[Step]:
        """Whoever has flown a part of a connection, or set out for one whose first plane runs, goes on with it."""
        steps = options_for(self._travel, employee.name, step)
        booked, moment = [other for ride, other in steps.items() if ride.tickets], self._whole.moment
        begun = [other for other in booked if other.leaves and moment(other.leaves) <= self._now]
        set_out = [other for other in booked if moment(step.start) <= moment(other.start) < self._now]
        going_on = [other for ride, other in steps.items() if can_go_on(self._travel, ride, self._now)]
        return begun[-1:] or set_out[-1:] or going_on[:1]

    def _has_turned_in(self, day: Workday, so_far: Resumption) -> bool:
        """Whether a day has ended at its hotel as planned, and cannot be taken up again without harm to the next."""
        employee = day.employee
        following = next((other for other in self._days[employee.name] if other.date > day.date), None)
        if (
            following is None
            or day not in self._days[employee.name]
            or so_far.place in (employee.start, employee.finish)
        ):
            return False
        is_late = so_far.free_from >= so_far.day * DAY + employee.evening_end + employee.overtime
        needs_rest = so_far.free_from + employee.min_rest > self._whole.moment(following.steps[0].start)
        is_long = so_far.free_from - so_far.left_at >= (employee.max_time_per_day or DAY)
        return bool(employee.start) and (is_late or needs_rest or is_long or employee.max_time_per_week is not None)

    def _reduce(self, sent_home: set[str]) -> None:
        problem, used, resumptions = self._whole, defaultdict(Used, self._whole.used_on_other_days), {}
        used_of_day, not_before = dict[tuple[str, int], Used](), dict[str, int]()
        kept_days: dict[str, tuple[Span, ...]] = {}
        over = defaultdict(set, {name: set(days) for name, days in self._closed.items()})
        for name, steps in self._kept.items():
            days = workdays(problem.employee[name], Itinerary(name, tuple(steps)))
            kept_days[name] = tuple(span_of(problem, d.date, d.steps[0].start, d.steps[-1].end) for d in days)
            for when in {day.date for day in days}:
                used_of_day[name, (when - problem.first_day).days] = used_on([day for day in days if day.date == when])
            begun = [day for day in days if day.date not in self._closed[name] and day.date in problem.days]
            # No nights away lead from the day under way to a later day that is kept.
            gap = days.index(begun[-1]) + 1 if begun else 0
            for week, here in (*used_by_week(problem, days[:gap]).items(), *used_by_week(problem, days[gap:]).items()):
                used[name, week] += here
            if begun and name not in sent_home and (so_far := self._resumption(begun, steps)):
                resumptions[name] = so_far
                if self._has_turned_in(begun[-1], so_far):
                    over[name].add(begun[-1].date)
                elif so_far.is_home or so_far.day == so_far.free_from // DAY:  # the wait so far is part of that day
                    week, waited = problem.week_of(begun[-1].date), so_far.free_from - so_far.left_at - begun[-1].length
                    used[name, week] = replace(used[name, week], seconds=used[name, week].seconds + waited)
                    today = name, so_far.day
                    used_of_day[today] = replace(used_of_day[today], seconds=used_of_day[today].seconds + waited)
            elif begun and begun[-1].employee not in problem.employee[name].shifts_on(begun[-1].date)[:-1]:
                over[name].add(begun[-1].date)
            elif begun:  # a later shift of a split day is still to come
                not_before[name] = (begun[-1].date - problem.first_day).days * DAY + begun[-1].employee.work_hours[1]
        yesterday = problem.first_day + timedelta(self._now // DAY - 1)
        for name in problem.employee.keys() - resumptions if yesterday in problem.surroundings.past_days else ():
            over[name].add(yesterday)  # though its night shift may not be over yet
        for other in problem.surroundings.other_days:
            span = span_of(problem, other.day, other.start, other.end)
            kept_days[other.employee] = *kept_days.get(other.employee, ()), span
        for name, most in self._bridging.items():
            used[name, 0] = as_one_tour(problem, name, used[name, 0] + used[name, 1], most)
        kept = {step.visit for steps in self._kept.values() for step in steps if step.kind is StepKind.VISIT}
        self.problem, limits, barred, required = remaining(problem, self._plan, self._pinned, self._kept)
        self.travel = self._travel.for_variant(self.problem)
        closed = {name: {(day - problem.first_day).days for day in days} for name, days in over.items()}
        promises = {} if self._promised is None else self._promises(self._promised, kept)
        crews = self._kept_crews(promises, kept) if problem.settings.crews else {}
        self.commitments = Commitments(
            self._now,
            required,
            limits,
            barred,
            promises,
            closed,
            resumptions,
            dict(used),
            crews,
            used_of_day=used_of_day,
            not_before=not_before,
            kept_days=kept_days,
            bridging=frozenset(self._bridging),
        )

    def _kept_crews(self, promises: dict[str, Promise], kept: set[str]) -> dict[tuple[str, int], tuple[str, ...]]:
        """Those of the published days. A move by hand keeps them as they now are, since they may have been changed."""
        days = {promise.day for promise in promises.values()}
        teams = self._promises(self._plan, kept) if self._purpose is Purpose.EDIT else promises
        return {(name, each.day): each.team for each in teams.values() if each.day in days for name in each.team}

    @cached_property
    def _waiting(self) -> list[Visit]:
        return list(without_anyone(self._whole, self._plan))

    def _resumption(self, begun: list[Workday], steps: list[Step]) -> Resumption | None:
        problem, day = self._whole, begun[-1]
        employee, last = day.employee, day.steps[-1]
        place = problem.visit[last.visit].site if last.kind is StepKind.VISIT else last.destination
        is_home = place == employee.finish and last.kind is StepKind.TRAVEL
        if is_home and not may_go_out_again(problem, self._waiting, day, self._days[employee.name], self._now):
            return None
        today = [step for step in steps if working_date(problem.employee[employee.name], step.start) == day.date]
        free_from = max(self._now, problem.moment(today[-1].end))
        until_now = last.end + timedelta(seconds=free_from - problem.moment(last.end))
        rest_of_day = replace(last, start=until_now, end=until_now + timedelta(1))
        held = (pair for step in day.visits for pair in breaks_held(self._travel, self._present[step.visit]))
        holds_break = any((other.name, when) == (employee.name, day.date) for other, when in held)
        visits = [
            step.visit for workday in self._days[employee.name] if workday.date == day.date for step in workday.visits
        ]
        return Resumption(
            place,
            (day.date - problem.first_day).days,
            free_from,
            problem.moment(last.end) - day.length,  # on the clock of where they are now
            len(day.visits),
            sum(problem.visit[step.visit].load for step in day.visits),
            holds_break or has_free_stretch(replace(day, steps=(*day.steps, rest_of_day))),
            min((tuple(self._plan.team(visit)) for visit in visits), key=len) if visits else (employee.name,),
            [*parked_cars(problem, begun)][-1][2],
            at_the_wheel(self._travel, day),
            employee.work_from,
            is_home,
        )

    def _promises(self, promised: Plan, kept: set[str]) -> dict[str, Promise]:
        problem, promises = self._whole, {}
        for visit, present in known_part(problem, promised).attendance.items():
            if visit not in kept:
                name, step = present[0]
                day = (working_date(problem.employee[name], step.start) - problem.first_day).days
                promises[visit] = Promise(tuple(promised.team(visit)), day, problem.moment(step.start))
        return promises
