"""A comparison of scenarios, to export or print."""

from dataclasses import asdict, replace
from typing import Any

from core.model.planning.plan import StepKind
from core.model.planning.problem import Problem
from core.model.planning.windows import shifts
from core.model.wanted.names import full_name_of
from core.model.wanted.scenario import Change, ChangeKind
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from core.planners.what_if import Comparison, Outcome
from storage.formats.plan_json import cost_json
from storage.formats.report import Report
from storage.formats.table import Money, Table, VisitCell
from storage.reports.office.plan_tables import cost_parts

BASE = "As it is"


def capacity_used(checked: CheckedPlan) -> float:
    """Of the visits available where everyone has a weekly limit, and else of the working hours."""
    problem, steps = checked.problem, [s for each in checked.plan.itineraries for s in each.steps if not s.is_rest]
    if all(e.max_visits_per_week is not None for e in problem.employees):
        weeks = len(set(map(problem.week_of, problem.days)))
        return sum(s.kind is StepKind.VISIT for s in steps) / max(
            1, weeks * sum(e.max_visits_per_week or 0 for e in problem.employees)
        )
    hours = sum(s.work[1] - s.work[0] - e.break_length for e in problem.employees for s in shifts(problem, e))
    return sum(step.seconds for step in steps) / max(1, hours)


def change_words(change: Change, problem: Problem) -> str:
    """A scenario keeps a visit by its id, and shows it by its name."""
    visit = problem.visit.get(change.what) if change.kind is ChangeKind.FREE else None
    return str(replace(change, what=full_name_of(visit)) if visit else change)


class ComparisonReport(Report):
    title = "What if"

    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.named = [
            (BASE, comparison.base),
            *((outcome.scenario.name, outcome.checked) for outcome in comparison.outcomes),
        ]

    def verdict(self, outcome: Outcome) -> str:
        base, result = self.comparison.base, outcome.checked
        if result.problem == base.problem:
            return "Changes nothing in this data"
        if not self.comparison.is_trusted(outcome):
            return "Too small to trust"
        more = result.figures.planned - base.figures.planned
        return (
            f"{abs(more)} {'more' if more > 0 else 'fewer'} planned"
            if more
            else "Cheaper"
            if result.plan.cost.total < base.plan.cost.total
            else "Dearer"
        )

    def as_json(self) -> dict[str, Any]:
        def figures(result: CheckedPlan) -> dict[str, Any]:
            return {
                "cost": cost_json(result.plan.cost),
                **asdict(result.figures),
                "capacity_used": round(capacity_used(result), 3),
            }

        scenarios = [
            {
                "name": outcome.scenario.name,
                "changes": [*map(str, outcome.scenario.changes)],
                "verdict": self.verdict(outcome),
                **figures(outcome.checked),
            }
            for outcome in self.comparison.outcomes
        ]
        fixed = {visit: round(saving, 2) for visit, saving in self.comparison.fixed_costs}
        return {
            "format": 1,
            "base": figures(self.comparison.base),
            "scenarios": scenarios,
            "noise": round(self.comparison.noise, 2),
            "cost_of_fixed_visits": fixed,
        }

    def summary(self) -> Table:
        base, verdicts = self.comparison.base.plan.cost.total, ["", *map(self.verdict, self.comparison.outcomes)]
        rows = [
            [
                name,
                round(result.plan.cost.total),
                round(result.plan.cost.total - base),
                f.planned,
                f.flights,
                f.nights,
                round(100 * capacity_used(result)),
                verdict,
            ]
            for (name, result), verdict in zip(self.named, verdicts, strict=True)
            for f in [result.figures]
        ]
        return Table(
            "Comparison",
            ["Scenario", "Cost", "Difference", "Planned", "Flights", "Nights", "Capacity %", "Verdict"],
            rows,
        )

    def costs_by_kind(self) -> dict[str, list[float]]:
        parts = [cost_parts(result.plan.cost) for _, result in self.named]
        return {kind: values for kind in parts[0] if any(values := [part[kind] for part in parts])}

    def fixed_visits(self) -> Table:
        visits = self.comparison.base.problem.visit
        rows = [
            [VisitCell.of(visits[v]), visits[v].site, listed(visits[v].employees), Money(round(saving, 2))]
            for v, saving in self.comparison.fixed_costs
        ]
        return Table("Cost of each fixed visit", ["Visit", "Site", "Fixed to", "Saved by moving it alone"], rows)

    def tables(self) -> list[Table]:
        kinds = self.costs_by_kind()
        rows = [
            [name, *(Money(round(values[n], 2)) for values in kinds.values())] for n, (name, _) in enumerate(self.named)
        ]
        changes = [
            [outcome.scenario.name, change_words(change, self.comparison.base.problem)]
            for outcome in self.comparison.outcomes
            for change in outcome.scenario.changes
        ]
        tables = (
            Table("Costs", ["Scenario", *kinds], rows),
            Table("Changes", ["Scenario", "Change"], changes),
            self.fixed_visits(),
        )
        return [self.summary(), *(table for table in tables if table.rows)]
