"""Trips to sites that are more than a day's drive from everyone who could go, with a night on the way.

Each is a candidate. It is taken only if the visits that it brings matter more than those that it pushes out.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import islice

from core.model.planning.eligibility import qualified
from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.spacing import gaps_of
from core.model.planning.working_day import dated, working_date
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Visit
from core.planners.week.closed_days import EmployeeDay
from core.planners.week.road import day_of_driving, round_trip
from core.planners.week.troubles import days_of_visit
from core.rules.attendance import Attendance, attendances
from core.rules.itinerary import itinerary_violations
from core.rules.series import series_violations
from core.rules.spacing import spacing_violations
from core.rules.visits import visit_violations
from core.rules.workday import outings, with_nights, workdays
from core.travel.legs import Travel

_PEOPLE_TRIED = 6
_WEIGHED_PER_VISIT = 4
_WEIGHED_IN_ALL = 40  # beyond that each visit gets one try, since a try plans the whole week in outline


@dataclass(frozen=True)
class Trip:
    employee: Employee
    visits: tuple[Visit, ...]
    steps: tuple[Step, ...]

    @property
    def days(self) -> list[date]:
        first, last = (working_date(self.employee, step.start) for step in (self.steps[0], self.steps[-1]))
        return [first + timedelta(n) for n in range((last - first).days + 1)]


Trips = tuple[Trip, ...]


def days_of(trips: Trips) -> list[EmployeeDay]:
    return [(trip.employee.name, day) for trip in trips for day in trip.days]


def _pushes_nothing_out(lacking_before: tuple[int, ...], lacking: tuple[int, ...], brought_in: int) -> bool:
    return lacking < lacking_before and sum(lacking) + brought_in <= sum(lacking_before)


def _days_met(plan: Plan, trip: Trip) -> set[date]:
    days, name = set(trip.days), trip.employee.name
    for outing in outings(workdays(trip.employee, plan.itinerary.get(name, Itinerary(name)))):
        if outing[0].date <= trip.days[-1] and trip.days[0] <= outing[-1].date:
            days |= {day.date for day in outing}
    return days


def drivers_to_far_visits(travel: Travel) -> dict[str, list[str]]:
    """For each visit that nobody can reach within a day, who could drive there, the nearest first."""
    problem = travel.problem
    if problem.settings.crews or not any(each.max_nights and each.start for each in problem.employees):
        return {}
    single = (visit for visit in problem.visits if visit.team_size == 1 and visit.id not in problem.links_of)
    return {visit.id: names for visit in single if (names := _who_could_drive(travel, visit))}


def _who_could_drive(travel: Travel, visit: Visit) -> list[str]:
    drivers = []
    for employee in qualified(travel.problem, visit):
        leg = travel.leg(employee, employee.start, visit.site)
        if leg and (leg.flight or leg.seconds <= day_of_driving(employee)):
            return []
        drivers += [(leg.seconds, employee.name)] if leg and employee.max_nights else []
    return [name for _, name in sorted(drivers)][:_PEOPLE_TRIED]


class LongDrives:
    """`now` is a moment. A trip of the plan is the first choice if it has a held visit, or with `keeps_trips`."""

    def __init__(
        self,
        travel: Travel,
        drivers: Mapping[str, list[str]],
        plan: Plan,
        now: int,
        closed: set[EmployeeDay],
        *,
        keeps_trips: bool,
    ) -> None:
        self._travel, self._plan, self._now, self._closed = travel, plan, now, closed
        self._drivers = {visit: names for visit, names in drivers.items() if self._is_free(visit)}
        self._gaps = gaps_of(travel.problem)
        self._in_the_plan = list(self._trips())
        self._planned = [t for t in self._in_the_plan if keeps_trips or any(v.id in plan.held for v in t.visits)]

    def plan_with(self, trips: Trips) -> Plan:
        """They take the place of the plan's own long drives, and of the outings that they meet."""
        plan, itineraries = self._plan, []
        moved = {visit.id for trip in trips for visit in trip.visits}
        for name, employee in self._travel.problem.employee.items():
            own, were = ([trip for trip in some if trip.employee.name == name] for some in (trips, self._in_the_plan))
            gone = {day for trip in (*own, *were) for day in _days_met(plan, trip)}
            before = dated(employee, plan.itinerary.get(name, Itinerary(name)).steps)
            kept = [step for day, step in before if step.visit not in moved and day not in gone]
            steps = [*kept, *(step for trip in own for step in trip.steps)]
            itineraries.append(with_nights(employee, sorted(steps, key=lambda step: step.start)))
        return plan.with_itineraries(itineraries)

    def weighed(self, left_out: Callable[[Trips], tuple[int, ...]], ignored: set[str]) -> Trips:
        """`left_out` counts what a plan around these trips lacks, the most important first.

        Mostly all the trips fit and push nothing out. Only otherwise is each visit weighed by itself.
        """
        far = [self._travel.problem.visit[visit] for visit in self._drivers if visit not in ignored]
        far.sort(key=lambda visit: (visit.priority, visit.id not in self._plan.attendance))
        everything: Trips = ()
        for visit in far:
            everything = next(self._with(everything, visit), everything)
        if not everything:
            return ()
        taken: Trips = ()
        lacking, tries = left_out(taken), 0
        if _pushes_nothing_out(lacking, left_out(everything), sum(len(trip.visits) for trip in everything)):
            return everything
        for visit in far:
            without_it = lacking
            for trips in list(islice(self._with(taken, visit), _WEIGHED_PER_VISIT if tries < _WEIGHED_IN_ALL else 1)):
                tries += 1
                if (with_it := left_out(trips)) < lacking:
                    taken, lacking = trips, with_it
                    if _pushes_nothing_out(without_it, with_it, 1):
                        break
        return taken

    def is_far(self, visit: str) -> bool:
        return visit in self._drivers

    def chances(self, visit: str) -> set[EmployeeDay]:
        """Who could make it on which day, on a trip of its own."""
        trips = (trip for (trip,) in self._with((), self._travel.problem.visit[visit]))
        return {
            (t.employee.name, working_date(t.employee, s.start)) for t in trips for s in t.steps if s.visit == visit
        }

    def _is_free(self, visit: str) -> bool:
        problem = self._travel.problem
        has_begun = any(problem.moment(step.start) < self._now for _, step in self._plan.attendance.get(visit, ()))
        return not has_begun and self._closed.isdisjoint(days_of_visit(problem, self._plan, visit))

    def _trips(self) -> Iterator[Trip]:
        problem = self._travel.problem
        for itinerary in self._plan.itineraries:
            employee = problem.employee[itinerary.employee]
            for days in outings(workdays(employee, itinerary)):
                visits = tuple(problem.visit[step.visit] for day in days for step in day.visits)
                own = (step for day, step in dated(employee, itinerary.steps) if days[0].date <= day <= days[-1].date)
                if any(visit.id in self._drivers for visit in visits):
                    yield Trip(employee, visits, tuple(own))

    def _with(self, trips: Trips, visit: Visit) -> Iterator[Trips]:
        """As it is planned, or at the end of one of these trips, or as a new one that pushes out the least."""
        if any(visit in trip.visits for trip in trips):
            return
        names, problem = self._drivers[visit.id], self._travel.problem
        planned = [(*trips, trip) for trip in self._planned if visit in trip.visits]
        joined = (
            (*trips[:n], longer, *trips[n + 1 :])
            for n, trip in enumerate(trips)
            if trip.employee.name in names
            for longer in self._laid_out(trip.employee, (trip.days[0] - problem.first_day).days, (*trip.visits, visit))
        )
        yield from filter(self._are_possible, (*planned, *joined))
        people = (problem.employee[name] for name in names)
        new = (
            trip for each in people for day in range(len(problem.days)) for trip in self._laid_out(each, day, (visit,))
        )
        distinct = sorted(dict.fromkeys(new), key=lambda trip: (self._pushed_out(trip), self._is_on_another_day(trip)))
        yield from filter(self._are_possible, ((*trips, trip) for trip in distinct))

    def _laid_out(self, employee: Employee, day: int, visits: tuple[Visit, ...]) -> list[Trip]:
        steps = round_trip(self._travel, employee, day, visits, self._now)
        return [Trip(employee, visits, tuple(steps))] if steps else []

    def _steps_met(self, trip: Trip) -> list[Step]:
        days, name = _days_met(self._plan, trip), trip.employee.name
        steps = self._plan.itinerary.get(name, Itinerary(name)).steps
        return [step for step in steps if working_date(trip.employee, step.start) in days]

    def _pushed_out(self, trip: Trip) -> int:
        return sum(bool(step.visit) and step.visit not in self._drivers for step in self._steps_met(trip))

    def _is_on_another_day(self, trip: Trip) -> bool:
        were = ((step, self._plan.attendance.get(step.visit)) for step in trip.steps)
        return any(was[0][1].start.date() != step.start.date() for step, was in were if was)

    def _keep_their_distance(self, trips: Trips) -> bool:
        """The visits of a series or at one site, from each other and from those that cannot give way."""
        problem, gaps = self._travel.problem, self._gaps
        if not any(problem.days_apart.get(visit.id) or visit.site in gaps for trip in trips for visit in trip.visits):
            return True
        free = {visit for visit in self._plan.attendance if self._is_free(visit) and not self._plan.is_pinned(visit)}
        stay = attendances(problem, self._plan.without_visits(free))
        on_trips = Plan(problem.first_day, 0, tuple(Itinerary(trip.employee.name, trip.steps) for trip in trips))
        together = stay | attendances(problem, on_trips)

        def faults(visits: Collection[Attendance]) -> int:
            return len([*series_violations(problem, visits), *spacing_violations(problem, gaps, self._plan, visits)])

        return faults(together.values()) == faults(stay.values())

    def _are_possible(self, trips: Trips) -> bool:
        taken = days_of(trips)
        visits = [visit for trip in trips for visit in trip.visits]
        if len(set(taken)) < len(taken) or len(set(visits)) < len(visits) or not self._closed.isdisjoint(taken):
            return False
        if any(map(self._is_in_the_way, trips)) or not self._keep_their_distance(trips):
            return False
        return all(self._keeps_the_rules(employee, trips) for employee in {trip.employee for trip in trips})

    def _is_in_the_way(self, trip: Trip) -> bool:
        """Of what has begun or is pinned, or of a hold that it does not keep."""
        plan, moment = self._plan, self._travel.problem.moment
        return any(
            moment(step.start) < self._now
            or plan.is_pinned(step.visit)
            or (step.visit in plan.held and step not in trip.steps)
            for step in self._steps_met(trip)
        )

    def _keeps_the_rules(self, employee: Employee, trips: Trips) -> bool:
        """Together with the employee's days that cannot give way."""
        travel, problem, name = self._travel, self._travel.problem, employee.name
        own = [step for trip in trips if trip.employee == employee for step in trip.steps]
        stay = [
            step
            for days in outings(workdays(employee, self._plan.itinerary.get(name, Itinerary(name))))
            if (name, days[0].date) in self._closed or problem.moment(days[0].steps[0].start) < self._now
            for day in days
            for step in day.steps
        ]

        def broken(steps: list[Step]) -> set[object]:
            itinerary = Itinerary(name, tuple(sorted(steps, key=lambda step: step.start)))
            visits = attendances(problem, replace(self._plan, itineraries=(itinerary,))).values()
            of_visits = (violation for present in visits for violation in visit_violations(travel, present))
            return {*itinerary_violations(travel, workdays(employee, itinerary), set()), *of_visits}

        return broken([*own, *stay]) <= broken(stay)
