"""The steps that stay as they are, and where each employee goes on from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property

from core.model.clock import DAY, days_from
from core.model.planning.commitments import Resumption
from core.model.planning.plan import Step, StepKind
from core.model.planning.working_day import dated, shift_at, working_date
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.planners.week.closed_days import ClosedDays, Purpose
from core.planners.week.replacements import can_go_on
from core.planners.week.second_rounds import may_go_out_again, without_anyone
from core.planners.week.way_home import WayHome
from core.rules.attendance import attendances
from core.rules.breaks import has_free_stretch
from core.rules.check import check
from core.rules.trips import at_the_wheel, leg_of, parked_cars
from core.rules.violation import Violation
from core.rules.visits import breaks_held, seconds_lacking
from core.rules.workday import Workday, going_home, outings
from core.travel.departures import options_for
from core.travel.legs import Travel


class UnderWay:
    """`now` is a moment, or 0 where nothing has begun. If it `keeps_sound_trips`, the search risks no car on them."""

    def __init__(self, travel: Travel, stays: ClosedDays, now: int, *, keeps_sound_trips: bool) -> None:
        self._keeps_sound_trips = keeps_sound_trips
        self._travel, self._problem, self._stays, self._now = travel, travel.problem, stays, now
        self._present = attendances(travel.problem, stays.plan) if now or stays.kept_until else {}
        self.steps: dict[str, list[Step]] = {}  # by employee: what has begun, and the closed days
        self.sent_home: set[str] = set()
        self._may_leave_car: set[str] = set()
        self._keep()

    def _keep(self) -> None:
        """What has started stays. A visit under way takes as long as the data now says."""
        problem = self._problem
        for each in (each for each in self._stays.plan.itineraries if each.employee not in self.sent_home):
            employee, closed = problem.employee[each.employee], self._stays.closed.get(each.employee, set())
            steps = [step for step in each.steps if step.kind is not StepKind.NIGHT]
            until = max(self._now, self._stays.kept_until.get(each.employee, 0))
            past = [
                s for s in steps if problem.moment(s.start) < until and working_date(employee, s.start) not in closed
            ]
            if past and self._is_flight_in_doubt(employee, past[-1]):
                past[-1:] = self._journey_under_way(employee, past[-1])
            if past and past[-1].visit and past[-1].visit not in self._stays.unfinished:
                overrun = seconds_lacking(self._travel, self._present[past[-1].visit])
                past[-1] = replace(past[-1], end=past[-1].end + timedelta(seconds=overrun))
            if kept := past + [step for step in steps if working_date(employee, step.start) in closed]:
                self.steps[each.employee] = sorted(kept, key=lambda step: step.start)

    def _is_flight_in_doubt(self, employee: Employee, step: Step) -> bool:
        """Someone whose flight has been delayed or cancelled since they set out for it goes on from where they were."""
        leg = leg_of(self._travel, employee, step) if step.is_flight else None
        return bool(leg and leg.misses_departure and self._problem.moment(step.end) > self._now)

    def _journey_under_way(self, employee: Employee, step: Step) -> list[Step]:
        """Whoever has flown a part of a connection, or set out for one whose first plane runs, goes on with it."""
        steps = options_for(self._travel, employee.name, step)
        booked, moment = [other for ride, other in steps.items() if ride.tickets], self._problem.moment
        begun = [other for other in booked if other.leaves and moment(other.leaves) <= self._now]
        set_out = [other for other in booked if moment(step.start) <= moment(other.start) < self._now]
        going_on = [other for ride, other in steps.items() if can_go_on(self._travel, ride, self._now)]
        return begun[-1:] or set_out[-1:] or going_on[:1]

    @cached_property
    def _waiting(self) -> list[Visit] | None:
        return None if self._stays.purpose is Purpose.EDIT else list(without_anyone(self._problem, self._stays.plan))

    def resumption(self, begun: list[Workday], steps: list[Step]) -> Resumption | None:
        problem, day = self._problem, begun[-1]
        employee, last = day.employee, day.steps[-1]
        place = problem.visit[last.visit].site if last.kind is StepKind.VISIT else last.destination
        is_home = place == employee.finish and last.kind is StepKind.TRAVEL
        if is_home and not may_go_out_again(problem, self._waiting, day, self._stays.days[employee.name], self._now):
            return None
        today = [step for step in steps if working_date(problem.employee[employee.name], step.start) == day.date]
        free_from = max(self._now, problem.moment(today[-1].end))
        until_now = last.end + timedelta(seconds=free_from - problem.moment(last.end))
        rest_of_day = replace(last, start=until_now, end=until_now + timedelta(1))
        held = (pair for step in day.visits for pair in breaks_held(self._travel, self._present[step.visit]))
        holds_break = any((other.name, when) == (employee.name, day.date) for other, when in held)
        visits = [
            step.visit
            for workday in self._stays.days[employee.name]
            if workday.date == day.date
            for step in workday.visits
        ]
        return Resumption(
            place,
            (day.date - problem.first_day).days,
            free_from,
            problem.moment(last.end) - day.length,  # on the clock of where they are now
            len(day.visits),
            sum(problem.visit[step.visit].load for step in day.visits),
            holds_break
            or self._stays.goes_without_a_break(day)
            or has_free_stretch(replace(day, steps=(*day.steps, rest_of_day))),
            min((tuple(self._stays.plan.team(visit)) for visit in visits), key=len) if visits else (employee.name,),
            [*parked_cars(problem, begun)][-1][2],
            at_the_wheel(self._travel, day),
            employee.work_from,
            is_home,
            employee.name in self._may_leave_car,
        )

    def has_turned_in(self, day: Workday, so_far: Resumption) -> bool:
        """Whether a day has ended at its hotel as planned, and cannot be taken up again without harm to the next."""
        employee = day.employee
        following = next((other for other in self._stays.days[employee.name] if other.date > day.date), None)
        if (
            following is None
            or day not in self._stays.days[employee.name]
            or so_far.place in (employee.start, employee.finish)
        ):
            return False
        is_late = so_far.free_from >= so_far.day * DAY + employee.evening_end + employee.overtime
        needs_rest = so_far.free_from + employee.min_rest > self._problem.moment(following.steps[0].start)
        is_long = so_far.free_from - so_far.left_at >= (employee.max_time_per_day or DAY)
        return bool(employee.start) and (is_late or needs_rest or is_long or employee.max_time_per_week is not None)

    def is_called_home(self, name: str, so_far: Resumption) -> bool:
        """Someone is out, and off for the rest of the day and of their trip. They can still get home that day.

        No travel is planned in time off, so the engine would have them wait in a hotel. Whoever has been off there
        since an earlier day goes on waiting, unless their way home is planned already.
        """
        if self._way_home(name, so_far):
            return True
        problem, employee = self._problem, self._problem.employee[name]
        off = next(((start, end) for start, end in problem.absences[name] if start <= so_far.free_from < end), None)
        if off is None or not employee.max_nights:
            return False
        now, until = problem.time_of(so_far.free_from), off[1]
        today = working_date(employee, now)
        if working_date(employee, problem.time_of(off[0])) < today:
            return False
        shift, midnight = shift_at(employee, today, now), (today - problem.first_day).days * DAY
        earliest, latest = (midnight + time for time in shift.widest_hours)
        trip = next(
            days for days in outings(self._stays.days[name]) if problem.days[so_far.day] in (d.date for d in days)
        )
        leg = self._travel.leg(employee, so_far.place, shift.finish)
        is_in_reach = leg is not None and earliest <= so_far.free_from <= latest - leg.seconds
        return is_in_reach and until >= latest and until > problem.moment(trip[-1].steps[-1].start)

    def _way_home(self, name: str, so_far: Resumption) -> Step | None:
        """Their next step, if they are suddenly off and it leads home."""
        days = self._stays.days[name]
        ahead = (s for day in days for s in day.steps if self._problem.moment(s.start) >= so_far.free_from)
        return step if (step := next(ahead, None)) in going_home(self._problem, days) else None

    def _waits_to_go_home(self, name: str, so_far: Resumption) -> bool:
        step = self._way_home(name, so_far)
        today = working_date(self._problem.employee[name], self._problem.time_of(so_far.free_from))
        return bool(step and working_date(self._problem.employee[name], step.start) == today)

    def settle(self, stranded: Mapping[str, Resumption]) -> None:
        """For those who are out, and could not get straight back within the rules.

        Their trip stays as it is planned if that breaks no rule, since it may lead home by way of its visits.
        Otherwise they take the `WayHome` that breaks the fewest rules.
        So does someone who is suddenly off, and was to leave later that day.
        A crew leaves together, unless one of them goes home for time off.
        """
        stays, faults = self._stays, check(self._travel, self._stays.plan).violations
        days = {name: self._problem.days[so_far.day] for name, so_far in stranded.items()}
        trips = {name: next(own for _, own in stays.outings(name) if day in own) for name, day in days.items()}
        broken = {f.employee for f in faults if f.employee in trips and f.day in (None, *trips[f.employee])}
        broken |= {name for f in faults if not f.day for name in stays.plan.team(f.visit) if name in trips}
        broken |= {name for name, so_far in stranded.items() if self._waits_to_go_home(name, so_far)}
        mates = {
            name: set(stranded[name].crew) & trips.keys() if self._problem.settings.crews else set() for name in broken
        }
        broken |= {mate for name, crew in mates.items() if not self._is_off(name, stranded[name]) for mate in crew}
        searched = {name for name in trips if name in broken or not self._keeps_sound_trips}
        searched = {name for name in searched if self._may_be_held_by_the_car(name, stranded[name])}
        self._may_leave_car |= searched
        if sound := trips.keys() - broken - searched - {mate for crew in mates.values() for mate in crew}:
            stays.close([(name, days[name]) for name in sorted(sound)])
            self._keep()
        for name in sorted(name for name in broken - searched if days[name] not in stays.closed[name]):
            self._send_home(self._problem.employee[name], stranded[name], trips[name], faults)

    def _may_be_held_by_the_car(self, name: str, so_far: Resumption) -> bool:
        """The straight way home may not lead past their car. The search then gets a try without that rule."""
        is_alone = not self._problem.settings.crews
        return bool(so_far.car_hub) and is_alone and not so_far.may_leave_car and not self._is_off(name, so_far)

    def _is_off(self, name: str, so_far: Resumption) -> bool:
        return self._problem.is_absent(name, so_far.free_from, so_far.free_from + 1)

    def _send_home(
        self, employee: Employee, so_far: Resumption, trip: Sequence[date], faults: Sequence[Violation]
    ) -> None:
        name, problem, plan = employee.name, self._problem, self._stays.plan
        last = max(step.end for step in self.steps[name] if problem.moment(step.start) < so_far.free_from)
        ready = last + timedelta(seconds=so_far.free_from - problem.moment(last))
        steps = (step for day, step in dated(employee, plan.itinerary[name].steps) if day in trip)
        ahead = [step for step in steps if step.start >= ready and step.kind is not StepKind.NIGHT]
        their_own = {step.visit for step in ahead if len(plan.attendance.get(step.visit, ())) == 1}
        may_keep = their_own - problem.links_of.keys() - {fault.visit for fault in faults}
        way_home = WayHome(self._travel, employee, self.steps[name], ahead).best(so_far.place, last, ready, may_keep)
        self.steps[name] = sorted([*self.steps[name], *way_home], key=lambda step: step.start)
        days = [working_date(employee, when) for when in (last, ready, *(step.start for step in way_home))]
        self._stays.closed[name] |= set(days_from(days[0], max(days)))
        self.sent_home.add(name)
