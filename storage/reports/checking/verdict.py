"""What the checker finds of a plan."""

from collections.abc import Sequence
from typing import Any

from core.rules.violation import Violation
from storage.formats.report import Report
from storage.formats.table import Table

_IN_JSON = "rule", "message", "employee", "visit", "day"


class VerdictReport(Report):
    title = "Check"

    def __init__(self, violations: Sequence[Violation], figures: dict[str, Any]) -> None:
        self.violations, self.figures = violations, figures

    def as_json(self) -> dict[str, Any]:
        violations = [
            {name: str(value) for name in _IN_JSON if (value := getattr(violation, name))}
            for violation in self.violations
        ]
        return {"format": 1, "faults": violations, **self.figures}

    def tables(self) -> list[Table]:
        rows = [
            [violation.rule, violation.employee, violation.visit, violation.message] for violation in self.violations
        ]
        parts = ((name, figure if isinstance(figure, dict) else {"": figure}) for name, figure in self.figures.items())
        figures = [
            [f"{name} {part}".replace("_", " ").strip(), value]
            for name, amount in parts
            for part, value in amount.items()
        ]
        return [
            Table("Broken rules", ["Rule", "Employee", "Visit", "What is wrong"], rows),
            Table("Figures", ["", "Value"], figures),
        ]
