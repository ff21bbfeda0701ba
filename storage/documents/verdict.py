"""What the checker finds of a plan."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from core.planners.judge import Judged
from core.rules.fault import Fault
from storage.documents import plan_tables
from storage.documents.plan_json import cost_json
from storage.documents.report import Report
from storage.documents.table import Table


class VerdictReport(Report):
    title = "Check"

    def __init__(self, judged: Judged, faults: Sequence[Fault]) -> None:
        self.judged, self.faults = judged, faults

    def as_json(self) -> dict[str, Any]:
        faults = [{name: str(value) for name, value in asdict(fault).items() if value} for fault in self.faults]
        counts = {"planned": self.judged.figures.planned, "unplanned": len(self.judged.plan.unplanned)}
        return {"format": 1, "faults": faults, "cost": cost_json(self.judged.plan.cost), **counts}

    def tables(self) -> list[Table]:
        rows = [[fault.rule, fault.employee, fault.visit, fault.message] for fault in self.faults]
        return [
            Table("Broken rules", ["Rule", "Employee", "Visit", "What is wrong"], rows),
            plan_tables.costs(self.judged),
        ]
