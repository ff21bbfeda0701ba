"""One planned visit, as the itineraries tell it: who attends, and when."""

import datetime as dt
from dataclasses import dataclass

from core.model.clock import DAY, seconds_of_day
from core.model.planning.plan import Plan, Step
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Settings
from core.model.wanted.visit import Visit

_DAY = dt.timedelta(1)


@dataclass(frozen=True, slots=True)
class Attendance:
    visit: Visit
    team: tuple[Employee, ...]
    parts: tuple[Step, ...]  # one, or one a day for a visit that continues
    is_in_step: bool  # whether all of the team have the same parts
    steps: tuple[Step, ...]  # of all of the team
    start_time: int  # in seconds from the midnight of its date

    def is_joint(self, settings: Settings) -> bool:
        """Whether several crews may meet here as they do: at an urgent visit, and soon after each other."""
        starts = [step.start for step in self.steps]
        is_soon = (max(starts) - min(starts)).total_seconds() <= settings.crew_tolerance > 0
        return settings.crews and self.visit.priority == 1 and is_soon and len(starts) == len(self.team)

    @property
    def start(self) -> dt.datetime:
        return self.parts[0].start

    @property
    def end(self) -> dt.datetime:
        return self.parts[-1].end

    @property
    def date(self) -> dt.date:
        """A start at 01:00 in a window of 22:00 to 02:00 counts as the day before."""
        return self.parts[0].start.date() - _DAY if self.start_time >= DAY else self.parts[0].start.date()

    @property
    def lateness(self) -> int:
        return max(0, self.start_time - self.visit.start_window[1])


def attendances(problem: Problem, plan: Plan) -> dict[str, Attendance]:
    found = {}
    for visit, present in plan.attendance.items():
        steps: dict[str, list[Step]] = {}
        for name, step in present:
            steps.setdefault(name, []).append(step)
        first, *others = sorted(steps.values(), key=lambda their_steps: their_steps[0].start)
        team = tuple(problem.employee[name] for name in steps)
        is_in_step, everyones = all(their_steps == first for their_steps in others), tuple(step for _, step in present)
        start = first[0].start
        clock = seconds_of_day(start)
        clock += DAY * (clock <= problem.visit[visit].start_window[1] - DAY)
        found[visit] = Attendance(problem.visit[visit], team, tuple(first), is_in_step, everyones, clock)
    return found
