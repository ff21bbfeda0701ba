"""The question before the first plan: whether to ask it, the sensible answer, and what an answer changes."""

from dataclasses import replace
from datetime import timedelta
from functools import cached_property

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.problem import Problem
from core.model.planning.trip_limits import LONGEST_DRIVE, SUNDAY, may_go_on_trips, with_answer
from core.model.wanted.trip_answer import TripAnswer, Trips
from core.model.wanted.visit import Visit
from core.planners.preparing.local_settings import LocalSettings, local_settings
from core.planners.preparing.trip_needs import evening_visits, far_visits, needs_the_day_before, way_home
from core.travel.legs import Travel
from core.travel.long_visits import outlasts_a_day

_FEW = 0.03  # so small a share of far visits is more likely a wrong address than an office that travels
_MOST_LOOKED_AT = 1500  # of the visits, to tell whether to ask. So a very large week does not wait for it
_LEAST_WAY_HOME = HOUR
_ROUNDED_TO = 30 * MINUTE


class TripQuestion:
    def __init__(self, week: Problem, *, are_days_fixed: bool = False, is_reopened: bool = False) -> None:
        """`are_days_fixed`: the first day must not move. `is_reopened`: both parts are asked, needed or not."""
        self.week, self.earlier = week, week.settings.trip_answer
        self._are_days_fixed, self._is_reopened = are_days_fixed, is_reopened

    @cached_property
    def asks_about_trips(self) -> bool:
        spread = self.week.visits[:: len(self.week.visits) // _MOST_LOOKED_AT + 1]
        is_settled = self.earlier.trips or any(e.goes_on_trips for e in self.week.employees)
        return self._is_reopened or (not is_settled and bool(far_visits(self._travel, spread)))

    @cached_property
    def asks_about_evenings(self) -> bool:
        has_column = any(employee.evenings_until is not None for employee in self.week.employees)
        is_settled = self.earlier.works_evenings is not None or has_column
        return self._is_reopened or (not is_settled and bool(self.evenings))

    @property
    def is_needed(self) -> bool:
        return self.asks_about_trips or self.asks_about_evenings

    @cached_property
    def far(self) -> dict[Visit, int]:
        return far_visits(self._travel, self._travel.problem.visits)

    @cached_property
    def evenings(self) -> list[Visit]:
        return evening_visits(self._travel.problem)

    @cached_property
    def local(self) -> LocalSettings:
        """Only with the first answer, so that what the office puts back afterwards stays."""
        is_first = self.asks_about_trips and not self.earlier.trips and self.far
        return local_settings(self.week) if is_first else LocalSettings()

    def early_on_monday(self, trips: Trips | None) -> list[Visit]:
        if trips not in (Trips.FLY, Trips.DRIVE):
            return []
        return [visit for visit in self.far if needs_the_day_before(self._travel, visit, flies=trips is Trips.FLY)]

    @cached_property
    def can_begin_on_sunday(self) -> bool:
        """Whether the plan begins on a Sunday, or can without losing a working day or an earlier plan's place."""
        week = self.week
        is_free = not any(employee.works(week.days[-1]) for employee in week.employees)
        can_move = week.first_day.weekday() == 0 and len(week.days) % 7 == 0 and is_free and not self._are_days_fixed
        return can_move or week.first_day.weekday() == SUNDAY

    def suggested(self, trips: Trips | None = None) -> TripAnswer:
        """The earlier answer, with the sensible one in each part that is asked for the first time."""
        answer = self.earlier
        trips = trips or answer.trips or (self._sensible_trips() if self.asks_about_trips else None)
        if self.asks_about_evenings and not answer.works_evenings:
            works_evenings = bool(self.evenings) and answer.works_evenings is None
            answer = replace(answer, works_evenings=works_evenings, evenings_until=self._evenings_until(trips))
        if trips and not answer.stays_away:
            sets_out = self.can_begin_on_sunday and bool(self.early_on_monday(trips))
            pause = 0 if self._would_a_break_cut_a_visit() else TripAnswer().break_length
            answer = replace(answer, sets_out_on_sunday=sets_out, break_length=pause)
        return replace(answer, trips=trips)

    def answered(self, problem: Problem, answer: TripAnswer) -> Problem:
        """`problem` is the week, or all the data that it was taken from."""
        problem = with_answer(problem, answer)
        if answer.trips:
            problem = self.local.applied(problem)
        if answer.stays_away and answer.sets_out_on_sunday and self.can_begin_on_sunday:
            problem = problem.starting(self.week.first_day - timedelta(self.week.first_day.weekday() != SUNDAY))
        return problem

    @cached_property
    def _travel(self) -> Travel:
        """Of the week without what the earlier answer set, so that the question finds again what it found then."""
        return Travel(self.week if self.earlier == TripAnswer() else with_answer(self.week, TripAnswer()))

    def _sensible_trips(self) -> Trips:
        employees = self.week.employees
        if any(e.goes_on_trips for e in employees):
            return Trips.FLY if any(e.max_flights for e in employees) else Trips.DRIVE
        if len(self.far) <= _FEW * len(self.week.visits):
            return Trips.NO
        flown = (seconds > LONGEST_DRIVE and self.week.site[visit.site].point for visit, seconds in self.far.items())
        return Trips.FLY if any(flown) else Trips.DRIVE

    def _evenings_until(self, trips: Trips | None) -> int:
        """Late enough to get home, since the travel hours end then too. Those who may stay overnight need not."""
        stay = trips in (Trips.FLY, Trips.DRIVE) or any(employee.max_nights for employee in self.week.employees)
        ways = (0 if stay or visit in self.far else way_home(self._travel, visit) for visit in self.evenings)
        ends = (v.earliest_end + max(_LEAST_WAY_HOME, way) for v, way in zip(self.evenings, ways, strict=True))
        latest = max(ends, default=self.earlier.evenings_until)
        return min(-(-latest // _ROUNDED_TO) * _ROUNDED_TO, DAY - MINUTE)

    def _would_a_break_cut_a_visit(self) -> bool:
        """A visit that fills the whole working day would no longer fit into one."""
        visits = {visit.duration: visit for visit in self.week.visits}.values()
        lacking = (e for e in self.week.employees if may_go_on_trips(e) and not e.break_length)
        pairs = ((e, replace(e, break_length=TripAnswer().break_length)) for e in lacking)
        return any(outlasts_a_day(b, v) and not outlasts_a_day(a, v) for a, b in pairs for v in visits)
