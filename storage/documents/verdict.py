"""What the checker finds of a plan."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from core.rules.fault import Fault
from storage.documents.report import Report
from storage.documents.table import Table


class VerdictReport(Report):
    title = "Check"

    def __init__(self, faults: Sequence[Fault], figures: dict[str, Any]) -> None:
        self.faults, self.figures = faults, figures

    def as_json(self) -> dict[str, Any]:
        faults = [{name: str(value) for name, value in asdict(fault).items() if value} for fault in self.faults]
        return {"format": 1, "faults": faults, **self.figures}

    def tables(self) -> list[Table]:
        rows = [[fault.rule, fault.employee, fault.visit, fault.message] for fault in self.faults]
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
