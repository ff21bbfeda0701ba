"""The scheduler's own changes to a plan: where a visit fits, and moving it there."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from itertools import product

import numpy as np

from core.engine.arrays.goals import prices_for
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.arrays.workspace import copy_of
from core.engine.layout import NEVER, NOBODY, NOWHERE
from core.engine.readin import adopt_plan
from core.engine.readout import read_steps
from core.engine.search import Search
from core.model.clock import DAY, Span
from core.model.planning.plan import Itinerary, Plan, Step, StepKind, Unplanned
from core.model.planning.problem import Problem
from core.model.planning.working_day import shift_at, working_date
from core.model.reasons.reason import TakenOut
from core.model.wanted.settings import Goal
from core.model.wanted.visit import NOT_TOLD
from core.planners.checked_plan import CheckedPlan, checked_by
from core.planners.edits import by_hand
from core.planners.edits.drives_made import until_back_home, with_drives_home_kept
from core.planners.preparing import lacks_hubs, prepare_travel
from core.planners.steps import leg_step
from core.planners.week import Purpose, fix
from core.rules.check import Checker, known_part, measure
from core.rules.violation import new_or_worse
from core.rules.visits import has_another_length
from core.rules.workday import with_nights
from core.travel.legs import Travel


@dataclass(frozen=True, slots=True)
class Slot:
    employees: tuple[str, ...]  # one, or a crew
    day: date
    start: datetime
    extra: float  # what the move adds to the cost


class PlanEditor:
    """Serves any plan of one problem with the pins and holds of this one. What is pinned or held does not give way.

    A visit of the published plan keeps its time unless another needs the room.
    """

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        checker: Checker | None = None,
        published: Plan | None = None,
        since: datetime | None = None,
        untold: str = "",
        barred: Mapping[str, tuple[str, ...]] | None = None,
    ) -> None:
        """No visit is placed before `since`. Those that have begun by then must be held.

        The visit `untold` is not bound by what its customer was told. `barred` has, by visit, who may not get it.
        """
        is_reusable = checker and checker.problem is problem and not (lacks_hubs(problem) or problem.bookings)
        self.checker = checker if checker and is_reusable else Checker(prepare_travel(problem, plan.itineraries))
        self.problem, self.pins, self.published = self.checker.problem, plan.pins, published
        self._since, self.held = since, plan.held
        self._untold, travel = untold, self.checker.travel
        self._freer: dict[str, PlanEditor] = {}  # the last one made
        if untold:
            travel = travel.for_variant(self.problem.with_records([self.problem.visit[untold].but(**NOT_TOLD)]))
        fixed_part = fix(travel, plan, published, _now_for_the_engine(self.problem, plan, since), Purpose.EDIT)
        self._stay = {name: set(steps) for name, steps in fixed_part.steps.items()}
        by_cost = replace(fixed_part.problem.settings, goal=Goal.COST)
        prices = prices_for(by_cost, has_promises=False)
        travel = fixed_part.travel.for_variant(replace(fixed_part.problem, settings=by_cost))
        limits = dict(fixed_part.commitments.start_limits)
        for visit in fixed_part.problem.visit.keys() - fixed_part.commitments.required if since else ():
            least, most = limits.get(visit, (0, NEVER))
            limits[visit] = max(least, problem.moment(since or datetime.min)), most
        kept_away = dict(fixed_part.commitments.barred)
        kept_away |= {visit: (*kept_away.get(visit, ()), *names) for visit, names in (barred or {}).items()}
        commitments = replace(fixed_part.commitments, start_limits=limits, barred=kept_away)
        self._arrays = ProblemArrays(travel, commitments, prices, keeps_legs=False)
        self._search = Search(self._arrays, 0)
        self._plan: Plan | None = None
        has_bookings = bool(problem.bookings) and any(problem.current_bookings.values())
        self._has_other_prices = has_bookings or problem.settings.crews

    def get_ready_for(self, plan: Plan) -> None:
        """So that the first move is answered as soon as later ones."""
        self.checker.check(plan)
        self._adopt(known_part(self.problem, plan))

    def slots(self, plan: Plan, visit: str, holder: str = "") -> list[Slot]:
        """Each employee's day that can take the visit within the rules, the cheapest first.

        Those at another time than its customer was told come last.
        """
        slots = self._slots(plan, visit, holder)
        if freer := self._as_if_untold(plan, visit):
            known = {(slot.employees, slot.day) for slot in slots}
            slots += [slot for slot in freer.slots(plan, visit, holder) if (slot.employees, slot.day) not in known]
        return slots

    def _slots(self, plan: Plan, visit: str, holder: str) -> list[Slot]:
        found, freed = dict[int, Slot](), self._freed(plan, visit)
        for t in self._take_out(freed, visit, holder):
            search, saved = self._search, self._search.score.objective - self._cost + self._extra(plan, freed)
            offers, start = search.offers(t), copy_of(search.routes)
            for r in np.flatnonzero(np.isfinite(offers["cost"])).tolist():
                if r not in found:
                    day, site = int(start.shifts["day"][r]), self.problem.visit[visit].site
                    when = self.checker.travel.clocks.when(int(offers["start"][r]), site, day)
                    extra = self._true_extra(plan, t, r) if self._has_other_prices else offers["cost"][r] + saved
                    found[r] = Slot(self._people(t, r), self.problem.days[day], when, extra)
        distinct = {(s.employees, s.day): s for s in sorted(found.values(), key=lambda s: -s.extra)}
        reachable = filter(None, (self._from_now(plan, visit, holder, slot) for slot in distinct.values()))
        return sorted(reachable, key=lambda slot: (round(slot.extra, 2), slot.start))

    def earliest_arrival(self, plan: Plan, visit: str, name: str) -> int | None:
        return arrival_from(self.checker.travel, plan, visit, name, self._since) if self._since else None

    def _from_now(self, plan: Plan, visit: str, holder: str, slot: Slot) -> Slot | None:
        """The engine knows when a visit may start, and not that nobody can have set out for it already."""
        arrival = self.earliest_arrival(plan, visit, slot.employees[0])
        if arrival is None or self._since is None:
            return slot
        name, is_in_time = slot.employees[0], self.problem.moment(slot.start) >= arrival
        sets_out_again = slot.day <= self._since.date() and until_back_home(
            self.checker.travel, plan, name, self._since
        )
        if is_in_time and not sets_out_again:
            return slot
        if not is_in_time and slot.day != self.problem.time_of(arrival).date():
            return None
        before = self.checked(plan)
        after = self.moved(plan, visit, holder, name, slot.day, None if is_in_time else arrival)
        if new_or_worse(before.violations, after.violations):
            return None
        return replace(
            slot, start=after.plan.attendance[visit][0][1].start, extra=after.plan.cost.total - before.plan.cost.total
        )

    def moved(
        self, plan: Plan, visit: str, holder: str, employee: str, day: date, at: int | None = None
    ) -> CheckedPlan:
        """`holder` hands the visit over. `at` is a moment."""
        return self._with_drives_made(plan, self._moved(plan, visit, holder, employee, day, at))

    def taken(self, plan: Plan, visit: str, holder: str, slot: Slot) -> CheckedPlan:
        """At the slot's own time. Left to itself, the engine may take another shift of that day or start too soon."""
        name, start = slot.employees[0], self.problem.moment(slot.start)
        after = self.moved(plan, visit, holder, name, slot.day)
        if self.problem.moment(after.plan.attendance[visit][0][1].start) == start:
            return after
        return self.moved(plan, visit, holder, name, slot.day, start)

    def _with_drives_made(self, before: Plan, after: CheckedPlan) -> CheckedPlan:
        kept = (
            with_drives_home_kept(self.checker.travel, before, after.plan, self._since) if self._since else after.plan
        )
        return after if kept is after.plan else self.checked(kept)

    def _moved(self, plan: Plan, visit: str, holder: str, employee: str, day: date, at: int | None) -> CheckedPlan:
        if at is None:
            freed = self._freed(plan, visit)
            if any(self._place(t, employee, day) for t in self._take_out(freed, visit, holder)):
                return self._checked_whole(freed, visit)
            if freer := self._as_if_untold(plan, visit):
                return freer.moved(plan, visit, holder, employee, day)
        team = [employee, *(name for name in plan.team(visit) if name not in (holder, employee))]
        is_theirs = any(n == employee and self._date(n, step) == day for n, step in plan.attendance.get(visit, ()))
        if self.problem.settings.crews and is_theirs:  # only its time changes, so the crew stays as it is
            team, plan = plan.team(visit), by_hand.without_visit(self.checker.travel, plan, visit)
        else:
            plan = self.without(plan, visit).plan
        if self.problem.settings.crews and not is_theirs:
            their_visits = (
                s.visit for s in plan.itinerary.get(employee, Itinerary("")).steps if s.visit and s.start.date() == day
            )
            team = plan.team(next(their_visits, "")) or [employee]
        plan = by_hand.with_visit(self.checker.travel, plan, self.problem.visit[visit], team, day, at)
        return self.checked(plan)

    def without(self, plan: Plan, visit: str) -> CheckedPlan:
        freed = self._freed(plan, visit)
        if visit in freed.attendance:
            self._adopt(freed)
            self._search.load(self._base)
            holds = self._search.remove(self._arrays.tasks[self._arrays.first_task[visit]].of_visit)
            freed = (
                self._checked_whole(freed).plan if holds else by_hand.without_visit(self.checker.travel, freed, visit)
            )
        pins = tuple(pin for pin in plan.pins if pin.visit != visit)
        return self._with_drives_made(plan, self.checked(replace(freed, pins=pins)))

    def _as_if_untold(self, plan: Plan, visit: str) -> "PlanEditor | None":
        """None unless the visit is bound by what its customer was told."""
        if visit == self._untold or visit not in self._arrays.first_task or not self.problem.visit[visit].told_from:
            return None
        if visit not in self._freer:
            self._freer = {visit: PlanEditor(self.problem, plan, self.checker, self.published, self._since, visit)}
        return self._freer[visit]

    def _true_extra(self, plan: Plan, t: int, r: int) -> float:
        """The engine's own prices hold rewards for using bookings, which are no money, and lack a crew's wages."""
        search, before = self._search, copy_of(self._search.routes)
        search.place(t, r)
        moved = self._merged(self._plan or plan)
        search.load(before)
        return self._extra(plan, moved)

    def _extra(self, plan: Plan, moved: Plan) -> float:
        names = [name for name, itinerary in moved.itinerary.items() if itinerary != plan.itinerary.get(name)]
        if not names:
            return 0.0
        was, now = (
            measure(self.checker.travel, replace(each, itineraries=tuple(filter(None, map(each.itinerary.get, names)))))
            for each in (plan, moved)
        )
        return now[0].total - was[0].total

    def checked(self, plan: Plan) -> CheckedPlan:
        """With every visit that it lacks listed as unplanned."""
        reasons = {left.visit: left.reason for left in plan.unplanned}
        left = sorted((v for v in self.problem.visits if v.id not in plan.attendance), key=lambda v: v.priority)
        unplanned = tuple(Unplanned(visit.id, reasons.get(visit.id, TakenOut())) for visit in left)
        return checked_by(self.checker, replace(plan, unplanned=unplanned))

    def _checked_whole(self, plan: Plan, placed: str = "", anew: Collection[tuple[str, int]] = ()) -> CheckedPlan:
        """With the engine's changes. If they do not go with the plan's other times, with all the engine's times."""
        result = self.checked(self._merged(plan, placed, anew))
        if result.violations and not set(result.violations) <= set(self.checked(plan).violations):
            return self.checked(self._merged(plan, takes_all=True))
        return result

    def _place(self, t: int, name: str, day: date) -> bool:
        search, theirs = self._search, self._arrays.shifts_of.get((name, (day - self.problem.first_day).days), [])
        if not theirs or not self.problem.settings.crews:
            return any(search.place(t, r) for r in theirs)
        their_shift = theirs[0]
        start, unit = copy_of(search.routes), search.state.shifts["unit"][their_shift]
        for liked, r in product((unit, NOWHERE), self._vans_for(their_shift)):
            search.state.tasks["promised_shift"][t] = liked  # who is recruited first
            is_placed = search.place(t, r)
            search.state.tasks["promised_shift"][t] = NOWHERE
            if is_placed and search.state.shifts["rides"][unit] == start.shifts["unit"][r]:
                return True
            search.load(start)
        return False

    def _adopt(self, plan: Plan) -> None:
        """Days that the engine cannot take as they are, since they break a rule, are closed to it."""
        if plan is self._plan:
            return
        search, arrays, shifts = self._search, self._arrays, self._arrays.empty.shifts
        search.confine(None, None)
        adopt_plan(search, plan)
        is_in = np.array([task.visit.id in plan.attendance for task in arrays.tasks], bool)
        is_dropped = is_in & (search.state.tasks["shift"] == NOWHERE)
        dropped = {arrays.tasks[t].visit.id for t in np.flatnonzero(is_dropped)}
        self._closed = {(name, self._day(name, step)) for v in dropped for name, step in plan.attendance[v]}
        travellers = {name for name, _ in self._closed if self.problem.employee[name].max_nights}
        self._closed |= {(name, day) for name in travellers for day in range(len(self.problem.days))}
        self._closed |= {(name, day) for name, days in arrays.commitments.closed_days.items() for day in days}
        is_open = np.ones(len(shifts), bool)
        is_open[[r for closed in self._closed for r in arrays.shifts_of.get(closed, ())]] = False
        search.confine(~is_dropped, is_open)
        self._plan, self._base, self._cost = plan, copy_of(search.routes), search.score.objective

    def _day(self, name: str, step: Step) -> int:
        return (self._date(name, step) - self.problem.first_day).days

    def _shift(self, name: str, step: Step) -> tuple[date, Span | None]:
        """A traveller's shifts are not told apart, since one may end where the next begins."""
        employee, day = self.problem.employee[name], self._date(name, step)
        return day, None if employee.goes_on_trips else shift_at(employee, day, step.start).work_hours

    def _date(self, name: str, step: Step) -> date:
        return working_date(self.problem.employee[name], step.start)

    def _freed(self, plan: Plan, visit: str) -> Plan:
        """The plan, less the visit if that is on a day closed to the engine, or has another length than it needs."""
        plan = plan if plan is self._plan else known_part(self.problem, plan)
        self._adopt(plan)
        is_closed = any((name, self._day(name, step)) in self._closed for name, step in plan.attendance.get(visit, ()))
        is_closed |= visit in plan.attendance and visit not in self._arrays.first_task
        if is_closed or has_another_length(self.checker.travel, plan, visit):
            return by_hand.without_visit(self.checker.travel, plan, visit)
        return plan

    def _take_out(self, plan: Plan, visit: str, holder: str) -> Iterator[int]:
        """Takes out more and more: the holder's share, the visit, and all that must move with it."""
        self._adopt(plan)
        if visit not in self._arrays.first_task:
            return
        task, team = self._arrays.tasks[self._arrays.first_task[visit]], plan.team(visit)
        t = task.seats.start + (min(team.index(holder), len(task.seats) - 1) if holder in team else 0)
        for tasks in dict.fromkeys((range(t, t + 1), task.of_visit, task.bundle) if team else (range(0),)):
            self._search.load(self._base)
            self._search.counters["random"] = (
                0  # the same people leave a crew when a slot is offered and when it is taken
            )
            if self._search.remove(tasks):
                yield t

    def _vans_for(self, shift: int) -> list[int]:
        """The van that a person rides in that day, or else any, the empty ones first."""
        shifts = self._search.state.shifts
        van = shifts["rides"][shifts["unit"][shift]]
        is_theirs = (shifts["unit"] == van) | (van == NOBODY)
        return sorted(np.flatnonzero(is_theirs & (shifts["day"] == shifts["day"][shift])), key=shifts["heads"].item)

    def _people(self, t: int, r: int) -> tuple[str, ...]:
        """With crews that is known only once the visit is there, since it may bring more people in."""
        search, employees = self._search, [self._search.state.shifts["employee"][r]]
        if self.problem.settings.crews:
            before = copy_of(search.routes)
            search.place(t, r)
            shifts = search.state.shifts
            employees = shifts["employee"][shifts["rides"] == shifts["unit"][r]].tolist()
            search.load(before)
        return tuple(self.problem.employees[e].name for e in employees)

    def _stays(self, name: str, step: Step) -> bool:
        """The engine lays out only the rest of a day that it knows to have begun."""
        return step in self._stay.get(name, ()) or self.problem.moment(step.start) < self._arrays.commitments.now

    def _merged(
        self, plan: Plan, placed: str = "", anew: Collection[tuple[str, int]] = (), *, takes_all: bool = False
    ) -> Plan:
        """The plan, with each shift that the engine has changed since it adopted it, and with its days `anew`.

        The visit `placed` gets the engine's time also if the engine gave it that on adopting the plan.
        """
        old, new = self._base, self._search.routes
        in_use = np.arange(old.stops.shape[1]) <= new.shifts["size"][:, None] + 1
        stops, fields = ["task", "place", "start"], ["size", "rides", "crew_hash"]
        is_changed = (in_use & (old.stops[stops] != new.stops[stops])).any(axis=1) | (
            old.shifts[fields] != new.shifts[fields]
        )
        if placed:
            tasks = self._arrays.tasks[self._arrays.first_task[placed]].of_visit
            is_changed |= (in_use & np.isin(new.stops["task"], tasks)).any(axis=1)
        is_changed[[r for each in anew for r in self._arrays.shifts_of.get(each, ())]] = True
        is_changed |= np.isin(new.shifts["rides"], new.shifts["unit"][is_changed])
        travellers = {name for name, _ in anew}  # they may have no shift left on those days
        people = np.unique(new.shifts["employee"][is_changed | takes_all]).tolist()
        people = sorted({*people, *(n for n, each in enumerate(self.problem.employees) if each.name in travellers)})
        before, after = (read_steps(self._arrays, routes, people) for routes in (old, new))
        itineraries = []
        for name in after:
            days = {day for who, day in anew if who == name}
            if takes_all:
                days = {day for day in range(len(self.problem.days)) if (name, day) not in self._closed}
            steps = plan.itinerary[name].steps if name in plan.itinerary else ()
            changed = set(before[name]) ^ set(after[name])
            changed |= {s for s in after[name] if placed and s.visit == placed and s not in steps}
            shifts = {self._shift(name, step) for step in changed}
            old_ones, new_ones = (
                {s for s in own if self._day(name, s) in days or self._shift(name, s) in shifts}
                for own in (steps, after[name])
            )
            kept = [s for s in steps if s.kind is not StepKind.NIGHT and (s not in old_ones or self._stays(name, s))]
            kept += [step for step in after[name] if step in new_ones]
            itineraries.append(with_nights(self.problem.employee[name], sorted(kept, key=lambda step: step.start)))
        return plan.with_itineraries(itineraries)


def arrival_from(travel: Travel, plan: Plan, visit: str, name: str, since: datetime) -> int:
    """The moment at which they can be there if they set out at `since`, from where the plan has them by then."""
    problem = travel.problem
    employee, now = problem.employee[name], problem.moment(since)
    steps = plan.itinerary[name].steps if name in plan.itinerary else ()
    begun = (s for s in reversed(steps) if problem.moment(s.start) < now and not s.is_rest and s.visit != visit)
    last, site = next(begun, None), problem.visit[visit].site
    place = employee.start if last is None else problem.visit[last.visit].site if last.visit else last.destination
    leg = travel.overland(employee.transport, place, site) if place else None
    ways = leg_step(travel, employee, place, site, travel.clocks.when(now, place, now // DAY)) if place else []
    by_air = [problem.moment(step.end) for step in ways if step.is_flight]
    return min([*by_air, *([now + leg.seconds] if leg else [])], default=now)


def _now_for_the_engine(problem: Problem, plan: Plan, since: datetime | None) -> datetime | None:
    """What has begun stays, unless that is true of the visit to be moved, which is then the one that is not held."""
    if since is None:
        return None
    starts = ((visit, present[0][1].start.replace(tzinfo=None)) for visit, present in plan.attendance.items())
    begun = {visit for visit, start in starts if start < since and start.date() not in problem.surroundings.past_days}
    return since if begun <= plan.held else None
