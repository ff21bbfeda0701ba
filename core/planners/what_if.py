"""Plan scenarios beside the base, so that their differences are real and not the search's luck."""

from collections.abc import Sequence
from dataclasses import replace

from core.model.plan import Plan
from core.model.problem import Problem
from core.model.project import Project
from core.model.scenario import Change, ChangeKind, Scenario
from core.planners import questions
from core.planners.comparison import Comparison, Outcome, merit
from core.planners.desk import Desk
from core.planners.effort import Effort
from core.planners.judge import Judged, judged
from core.planners.progress import Progress, Watcher
from core.planners.scenarios import applied, only_loosens
from core.planners.week import Basis, plan_week, usual_seconds
from core.rules.reasons import explained

_LEAST_NOISE = 0.005  # of the base's cost
_LONGEST_USUAL = 8.0


class WhatIf:
    """The effort is for each plan. The base gets it twice over, and each scenario starts where the base did."""

    def __init__(self, project: Project, effort: Effort | None = None, watcher: Watcher | None = None) -> None:
        self._project, self._watcher, effort = project, watcher or Watcher(), effort or Effort()
        usual = min(_LONGEST_USUAL, usual_seconds(len(project.week.visits)))
        self._effort, self._stage = (
            replace(effort, seconds=usual if effort.seconds is None else effort.seconds),
            ("Planning the base", 0.0, 0.0),
        )
        self._start = project.plan
        if self._start is None:
            self._start = self._plan(project.week, replace(self._effort, seconds=2 * (self._effort.seconds or 0))).plan
        runs = sorted(
            (self._plan(project.week, replace(self._effort, seed=effort.seed + n)) for n in (1, 2)), key=merit
        )
        self.base, costs = runs[0], [run.plan.cost.total for run in runs]
        self._noise = max(abs(costs[0] - costs[1]), _LEAST_NOISE * costs[0])

    def compare(self, scenarios: Sequence[Scenario]) -> Comparison:
        """After Stop, with the scenarios that were finished."""
        week, found = self._project.week, []
        for n, scenario in enumerate(scenarios):
            self._stage = scenario.name, n / len(scenarios), 1 / len(scenarios)
            problem = applied(self._project, scenario).week
            result = self.base if problem == week else self._plan(problem, self._effort)
            if self._watcher.should_stop():
                break
            found.append(Outcome(scenario, result))
            self.base = _better(self.base, week, result.plan)
        outcomes = tuple(
            Outcome(
                outcome.scenario,
                _better(
                    outcome.judged,
                    outcome.judged.problem,
                    self.base.plan,
                    must_hold=not only_loosens(week, outcome.scenario),
                ),
            )
            for outcome in found
        )
        frees = any(change.kind is ChangeKind.FREE for outcome in found for change in outcome.scenario.changes)
        return Comparison(self.base, outcomes, self._noise, self._fixed_costs() if frees else ())

    def best_trainings(self) -> Comparison:
        self._stage = "Training everyone", 0.0, 0.0
        everyone = applied(self._project, Scenario("", (Change(ChangeKind.TRAIN),))).week
        return self._ranked(questions.trainings(self.base, self._plan(everyone, self._effort)))

    def best_hires(self) -> Comparison:
        return self._ranked(questions.hires(self.base))

    def _ranked(self, scenarios: list[Scenario]) -> Comparison:
        found = self.compare(scenarios)
        return replace(found, outcomes=tuple(sorted(found.outcomes, key=lambda outcome: merit(outcome.judged))))

    def _plan(self, problem: Problem, effort: Effort) -> Judged:
        (stage, since, share), watcher = self._stage, self._watcher

        def tell(progress: Progress) -> None:
            watcher.report(Progress(stage, since + share * progress.fraction))

        return plan_week(
            problem, effort, Watcher(tell, watcher.should_stop), Basis(self._start, is_good=self._start is not None)
        )

    def _fixed_costs(self) -> tuple[tuple[str, float], ...]:
        plan, freed = self.base.plan, applied(self._project, Scenario("", (Change(ChangeKind.FREE),))).week
        desk, fixed = (
            Desk(freed, plan),
            (v.id for v in self.base.problem.visits if v.employees and v.id in plan.attendance),
        )
        savings = {visit: max([0.0, *(-slot.extra for slot in desk.slots(plan, visit)[:1])]) for visit in fixed}
        return tuple(sorted(savings.items(), key=lambda saving: -saving[1]))


def _better(best: Judged, problem: Problem, plan: Plan, *, must_hold: bool = True) -> Judged:
    """Another problem's plan serves here too, if it keeps the rules and is better."""
    other = judged(problem, replace(plan, unplanned=()))
    other = judged(other.problem, explained(other.travel, other.plan), other.checker)
    return other if merit(other) < merit(best) and (not must_hold or len(other.faults) <= len(best.faults)) else best
