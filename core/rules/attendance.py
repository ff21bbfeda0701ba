"""One planned visit, as the itineraries tell it: who attends, and when."""

import datetime as dt
from dataclasses import dataclass

from core.model.clock import DAY
from core.model.employee import Employee
from core.model.plan import Plan, Step
from core.model.problem import Problem
from core.model.visit import Visit


@dataclass(frozen=True, slots=True)
class Attendance:
    visit: Visit
    team: tuple[Employee, ...]
    parts: tuple[Step, ...]  # one, or one a day for a visit that continues
    is_in_step: bool  # whether all of the team have the same parts

    @property
    def start(self) -> dt.datetime:
        return self.parts[0].start

    @property
    def end(self) -> dt.datetime:
        return self.parts[-1].end

    @property
    def date(self) -> dt.date:
        """A start at 01:00 in a window of 22:00 to 02:00 counts as the day before."""
        past_midnight = self._clock(self.start.date()) <= self.visit.start_window[1] - DAY
        return self.start.date() - dt.timedelta(past_midnight)

    @property
    def start_time(self) -> int:
        return self._clock(self.date)

    @property
    def lateness(self) -> int:
        return max(0, self.start_time - self.visit.start_window[1])

    def _clock(self, day: dt.date) -> int:
        return round((self.start.replace(tzinfo=None) - dt.datetime.combine(day, dt.time())).total_seconds())


def attendances(problem: Problem, plan: Plan) -> dict[str, Attendance]:
    found = {}
    for visit, present in plan.attendance.items():
        steps: dict[str, list[Step]] = {}
        for name, step in present:
            steps.setdefault(name, []).append(step)
        first, *others = steps.values()
        team = tuple(problem.employee[name] for name in steps)
        found[visit] = Attendance(problem.visit[visit], team, tuple(first), all(o == first for o in others))
    return found
