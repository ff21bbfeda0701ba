"""How far an employee's flights can move while their visits stay where they are."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Itinerary, Step
from core.model.planning.working_day import shift_at, working_date
from core.rules.itinerary import itinerary_violations
from core.rules.trips import leg_of
from core.rules.violation import Violation
from core.rules.workday import workdays
from core.travel.legs import Travel

_OF_THE_FLIGHT_ITSELF = "travel", "departure"  # rules that say nothing of the rest of the day
_WIDENINGS = HOUR, 30 * MINUTE, 15 * MINUTE, 5 * MINUTE  # each is used in turn until no window takes any more


class Leeway:
    """`steps` are the itinerary's legs and visits."""

    def __init__(self, travel: Travel, itinerary: Itinerary) -> None:
        self.travel, self.employee = travel, travel.problem.employee[itinerary.employee]
        self.steps = [step for step in itinerary.steps if not step.is_rest]
        self._known = {(found.rule, found.day, found.visit) for found in self._violations(self.steps)}

    def obstacle(self, moved: dict[int, Step]) -> Violation | None:
        """The first rule that would break, and does not now, with these steps in place of those at their positions."""
        for n, step in moved.items():
            day = working_date(self.employee, self.steps[n].start)
            if working_date(self.employee, step.start) != day:
                return Violation("day", "The plan has that journey on another day.", self.employee.name, "", day)
        return next(iter(self.new_faults(moved)), None)

    def new_faults(self, moved: dict[int, Step]) -> list[Violation]:
        """All such rules, also where a step goes to another day."""
        steps = [moved.get(n, step) for n, step in enumerate(self.steps)]
        return [new for new in self._violations(steps) if (new.rule, new.day, new.visit) not in self._known]

    def windows(self, now: datetime = datetime.min) -> dict[Step, Step]:
        """Each flight that is still to be found, and the same with all the time that it may take from door to door.

        Time that several could use, such as the rest of the longest day, is shared out, so that all hold together.
        None would have them set out before `now`, unless the plan does.
        """
        limits = {n: self._limits(n, now) for n, step in enumerate(self.steps) if self._is_open(step)}
        wide = {n: replace(self.steps[n], start=first, end=last) for n, (first, last) in limits.items()}
        if wide and self.obstacle(wide):
            wide = {n: self.steps[n] for n in limits}
            for seconds in _WIDENINGS:
                edges = [(n, is_start) for n in limits for is_start in (True, False)]
                while edges := [edge for edge in edges if self._widen(wide, limits, *edge, timedelta(seconds=seconds))]:
                    pass
        return {self.steps[n]: step for n, step in wide.items()}

    def _widen(
        self, wide: dict[int, Step], limits: dict[int, tuple[datetime, datetime]], n: int, is_start: bool, by: timedelta
    ) -> bool:
        step, (first, last) = wide[n], limits[n]
        wider = (
            replace(step, start=max(first, step.start - by))
            if is_start
            else replace(step, end=min(last, step.end + by))
        )
        if wider == step or self.obstacle(wide | {n: wider}):
            return False
        wide[n] = wider
        return True

    def _is_open(self, step: Step) -> bool:
        leg = leg_of(self.travel, self.employee, step) if step.is_flight else None
        return bool(leg and not leg.misses_departure and not (leg.ride and leg.ride.segments))

    def _limits(self, n: int, now: datetime) -> tuple[datetime, datetime]:
        """By the steps around it, and the hours for travel without overtime. A replacement leaves no earlier."""
        step = self.steps[n]
        day = working_date(self.employee, step.start)
        opens, closes = shift_at(self.employee, day, step.start).travel_hours
        first = datetime.combine(day, time(), step.start.tzinfo) + timedelta(seconds=opens)
        last = datetime.combine(day, time(), step.end.tzinfo) + timedelta(seconds=closes)
        first = max([first, *(before.end for before in self.steps[:n])])
        first = now.replace(tzinfo=step.start.tzinfo) if first.replace(tzinfo=None) < now else first
        last = min([last, *(after.start for after in self.steps[n + 1 :])])
        leg = leg_of(self.travel, self.employee, step)
        earlier, later = max(timedelta(), step.start - first), max(timedelta(), last - step.end)
        return step.start if leg and leg.ride else step.start - earlier, step.end + later

    def _violations(self, steps: Sequence[Step]) -> list[Violation]:
        days = workdays(self.employee, Itinerary(self.employee.name, tuple(steps)))
        return [
            found for found in itinerary_violations(self.travel, days, set()) if found.rule not in _OF_THE_FLIGHT_ITSELF
        ]
