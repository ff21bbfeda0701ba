"""The way home of someone who is out, and whom the search cannot bring home within the rules."""

from collections.abc import Container, Iterator, Sequence
from datetime import datetime, time, timedelta
from itertools import takewhile

from core.model.planning.plan import Itinerary, Step, StepKind
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.employee import Employee
from core.planners.steps import leg_step
from core.rules.itinerary import itinerary_violations
from core.rules.workday import workdays
from core.travel.departures import options_for
from core.travel.legs import Travel

_IMPOSSIBLE = "departure", "travel", "order", "route"


class WayHome:
    """`kept` are their steps that stay, and `ahead` is what the plan has left of their trip."""

    def __init__(self, travel: Travel, employee: Employee, kept: Sequence[Step], ahead: Sequence[Step]) -> None:
        self._travel, self._employee, self._kept, self._ahead = travel, employee, kept, ahead

    def best(self, place: str, last: datetime, ready: datetime, may_keep: Container[str]) -> list[Step]:
        """That with the fewest broken rules, then the most of the planned visits, then the soonest.

        Their last step ended at `last`, and they are at the place and free from `ready`. A crew that stays
        together leaves at once.
        """
        ways = self._from(place, last, ready)
        problem = self._travel.problem
        if problem.settings.crews and not problem.is_absent(self._employee.name, at := problem.moment(ready), at + 1):
            return next(ways)
        options, sound = list(ways), list(takewhile(lambda s: not s.visit or s.visit in may_keep, self._ahead))
        for n, step in ((n, step) for n, step in enumerate(sound) if step.visit):
            first = [*sound[: n + 1], *takewhile(lambda s: s.kind is StepKind.BREAK, sound[n + 1 :])]
            site = problem.visit[step.visit].site
            options += ([*first, *way] for way in self._from(site, first[-1].end, first[-1].end))
        return min(options, key=lambda steps: (self._faults(steps), -sum(bool(step.visit) for step in steps)))

    def _from(self, place: str, last: datetime, ready: datetime) -> Iterator[list[Step]]:
        """By their ticket or at once, and after another night."""
        employee = self._employee
        home = shift_at(employee, working_date(employee, last), last).finish
        rested = last + timedelta(seconds=employee.min_rest)
        if working_date(employee, last) < working_date(employee, ready):  # they are in a hotel
            ready = max(ready, rested, next_morning(employee, ready - timedelta(1)) or ready)
        yield leg_step(self._travel, employee, place, home, self._time_of_ticket(place, home, ready) or ready)
        if employee.max_nights and (morning := next_morning(employee, ready)):
            yield leg_step(self._travel, employee, place, home, max(morning, rested))

    def _time_of_ticket(self, place: str, home: str, ready: datetime) -> datetime | None:
        """When to set out, if the way home is booked and is all that the plan has left for them."""
        step = next((step for step in self._ahead if not step.is_rest and step.start >= ready), None)
        if step is None or not step.is_flight or (step.origin, step.destination) != (place, home):
            return None
        options = options_for(self._travel, self._employee.name, step)
        return next((other.start for ride, other in options.items() if ride.tickets and other.start >= ready), None)

    def _faults(self, steps: list[Step]) -> tuple[int, int]:
        """How many things cannot be done at all, and how many rules are broken."""
        itinerary = Itinerary(self._employee.name, tuple(sorted([*self._kept, *steps], key=lambda step: step.start)))
        rules = [each.rule for each in itinerary_violations(self._travel, workdays(self._employee, itinerary), set())]
        return sum(rule in _IMPOSSIBLE for rule in rules), len(rules)


def next_morning(employee: Employee, since: datetime) -> datetime | None:
    """When they may first travel on the next day, on the same clock. None if that is no day for work or travel."""
    tomorrow = working_date(employee, since) + timedelta(1)
    shifts = employee.shifts_on(tomorrow)
    midnight = datetime.combine(tomorrow, time(), since.tzinfo)
    return midnight + timedelta(seconds=shifts[0].travel_hours[0]) if shifts else None
