"""Plan scenarios beside the base, so that their differences are real and not the search's luck."""

from collections.abc import Sequence
from dataclasses import replace

from core.engine.running.budget import SearchLimit
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from core.model.wanted.scenario import Change, ChangeKind, Scenario
from core.planners.checked_plan import CheckedPlan, checked
from core.planners.edits import PlanEditor
from core.planners.progress import Progress, ProgressListener
from core.planners.week import StartingPoint, plan_week, unprotected, usual_seconds
from core.planners.what_if import questions
from core.planners.what_if.comparison import Comparison, Outcome, merit
from core.planners.what_if.scenarios import applied, only_loosens
from core.rules.unplanned_reasons import explained

_LEAST_NOISE = 0.005  # of the base's cost
_ENOUGH_SECONDS, _SHARE_OF_USUAL, _LONGEST_USUAL = 2.3, 0.1, 8.0  # for each plan, which starts from a good one


class WhatIf:
    """The limit is for each plan. The base gets it twice over, and each scenario starts where the base did."""

    def __init__(
        self, project: Project, search_limit: SearchLimit | None = None, listener: ProgressListener | None = None
    ) -> None:
        self._project, self._listener, search_limit = (
            project,
            listener or ProgressListener(),
            search_limit or SearchLimit(),
        )
        usual = usual_seconds(len(project.week.visits))
        usual = min(usual, max(_ENOUGH_SECONDS, _SHARE_OF_USUAL * usual), _LONGEST_USUAL)
        self._search_limit, self._stage = (
            replace(search_limit, seconds=usual if search_limit.seconds is None else search_limit.seconds),
            ("Planning the base", 0.0, 0.0),
        )
        self._start = project.plan
        if self._start is None:
            self._start = self._plan(
                project.week, replace(self._search_limit, seconds=2 * (self._search_limit.seconds or 0))
            ).plan
        runs = sorted(
            (self._plan(project.week, replace(self._search_limit, seed=search_limit.seed + n)) for n in (1, 2)),
            key=merit,
        )
        self.base, costs = runs[0], [run.plan.cost.total for run in runs]
        self._noise = max(abs(costs[0] - costs[1]), _LEAST_NOISE * costs[0])

    def compare(self, scenarios: Sequence[Scenario]) -> Comparison:
        """After Stop, with the scenarios that were finished."""
        week, found = self._project.week, []
        for n, scenario in enumerate(scenarios):
            self._stage = scenario.name, n / len(scenarios), 1 / len(scenarios)
            problem = applied(self._project, scenario).week
            result = self.base if problem == week else self._plan(problem, self._search_limit)
            if self._listener.should_stop():
                break
            found.append(Outcome(scenario, result))
            self.base = _better(self.base, week, result.plan)
        outcomes = tuple(
            Outcome(
                outcome.scenario,
                _better(
                    outcome.checked,
                    outcome.checked.problem,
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
        return self._ranked(questions.trainings(self.base, self._plan(everyone, self._search_limit)))

    def best_hires(self) -> Comparison:
        return self._ranked(questions.hires(self.base))

    def _ranked(self, scenarios: list[Scenario]) -> Comparison:
        found = self.compare(scenarios)
        return replace(found, outcomes=tuple(sorted(found.outcomes, key=lambda outcome: merit(outcome.checked))))

    def _plan(self, problem: Problem, search_limit: SearchLimit) -> CheckedPlan:
        (stage, since, share), listener = self._stage, self._listener

        def tell(progress: Progress) -> None:
            listener.report(Progress(stage, since + share * progress.fraction))

        return plan_week(
            unprotected(problem),
            search_limit,
            ProgressListener(tell, listener.should_stop),
            StartingPoint(self._start, is_good=self._start is not None),
        )

    def _fixed_costs(self) -> tuple[tuple[str, float], ...]:
        plan, freed = self.base.plan, applied(self._project, Scenario("", (Change(ChangeKind.FREE),))).week
        plan_editor, fixed = (
            PlanEditor(freed, plan),
            (v.id for v in self.base.problem.visits if v.employees and v.id in plan.attendance),
        )
        savings = {visit: max([0.0, *(-slot.extra for slot in plan_editor.slots(plan, visit)[:1])]) for visit in fixed}
        return tuple(sorted(savings.items(), key=lambda saving: -saving[1]))


def _better(best: CheckedPlan, problem: Problem, plan: Plan, *, must_hold: bool = True) -> CheckedPlan:
    """Another problem's plan serves here too, if it keeps the rules and is better."""
    other = checked(problem, replace(plan, unplanned=()))
    other = checked(other.problem, explained(other.travel, other.plan), other.checker)
    return (
        other
        if merit(other) < merit(best) and (not must_hold or len(other.violations) <= len(best.violations))
        else best
    )
